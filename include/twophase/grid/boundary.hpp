// What happens at the two ends of the grid.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/state.hpp>

#include <functional>
#include <optional>
#include <utility>

namespace twophase {

/// A value that is constant or a function of time.
template <class Value>
class time_function {
 public:
  time_function(Value constant) : function_([constant](double) { return constant; }) {}

  template <class Constant>
    requires std::is_arithmetic_v<Constant> && real<Value>
  time_function(Constant constant) : time_function(math::constant<Value>(constant)) {}

  template <class F>
    requires std::is_invocable_r_v<Value, const F&, double> && (!std::same_as<F, time_function>)
  time_function(F function) : function_(std::move(function)) {}

  Value operator()(double time) const { return function_(time); }

 private:
  std::function<Value(double)> function_;
};

/// Waves leave: the ghost cells repeat the last value.
struct open_end {};

/// The ghost cells mirror the inside. A gas node on the wall is at rest and counts half.
struct wall {};

/// Both ends and all phases must say so. Gas nodes 0 and N are one node.
struct periodic {};

/// The state outside: a `primitive`, or a function of time that gives one.
template <class State>
struct given_state {
  State state;
};

template <class State>
given_state(State) -> given_state<State>;
given_state(primitive<>) -> given_state<primitive<>>;

/// The exact mass flux m v through the end, positive towards +x: a number or a function of time.
template <class Rate>
struct mass_flow {
  Rate rate;
};

template <class Rate>
mass_flow(Rate) -> mass_flow<Rate>;

/// What a boundary of one's own gets to know; it returns the ghost cell's state.
template <real T = double>
struct ghost_cell {
  double x;
  /// The time of `edge` and `mirror`.
  double time;
  /// The last state inside.
  primitive<T> edge;
  /// The state at the ghost cell's mirror image.
  primitive<T> mirror;
  /// +1 at the left end and −1 at the right.
  int inward;
};

namespace detail {

enum class boundary_kind { open, wall, periodic, custom };

template <real T>
struct boundary_rule {
  boundary_kind kind = boundary_kind::custom;
  std::function<primitive<T>(const ghost_cell<T>&)> ghost{};
  /// The mass flux to impose, if any, given the first ghost cell's surroundings.
  std::function<std::optional<T>(const ghost_cell<T>&)> mass_flux{};
  /// Whether `ghost` gives values on the boundary itself, for the time of the fluxes. Otherwise it
  /// gives cells like any other, which a one-step scheme moves on by half a step.
  bool at_flux_time = false;
};

/// The ghost state that makes the mean momentum at the end equal to `rate`.
template <real T>
primitive<T> reflect_momentum(const ghost_cell<T>& ghost, const T& rate) {
  if (ghost.edge.m < tiny<T>() && rate != 0) {
    throw input_error(message("a mass flow cannot pass the dry end near x = ", ghost.x,
                              " at t = ", ghost.time, ": give the whole state there"));
  }
  return to_primitive(conserved<T>{ghost.edge.m, 2 * rate - to_conserved(ghost.mirror).q});
}

}  // namespace detail

/// The condition on one phase at one end: any of the above, or a callable from `ghost_cell` to
/// `primitive`.
template <real T = double>
class boundary {
 public:
  boundary(open_end /*kind*/ = {}) : rule_{.kind = detail::boundary_kind::open} {}
  boundary(wall /*kind*/) : rule_{.kind = detail::boundary_kind::wall} {}
  boundary(periodic /*kind*/) : rule_{.kind = detail::boundary_kind::periodic} {}
  explicit boundary(detail::boundary_rule<T> rule) : rule_(std::move(rule)) {}

  template <std::convertible_to<time_function<primitive<T>>> State>
  boundary(given_state<State> given) {
    rule_.ghost = [state = time_function<primitive<T>>(std::move(given.state))](
                      const ghost_cell<T>& ghost) { return state(ghost.time); };
    rule_.at_flux_time = true;
  }

  template <std::convertible_to<time_function<T>> Rate>
  boundary(mass_flow<Rate> flow) {
    const time_function<T> rate(std::move(flow.rate));
    rule_.ghost = [rate](const ghost_cell<T>& ghost) {
      return detail::reflect_momentum(ghost, rate(ghost.time));
    };
    rule_.mass_flux = [rate](const ghost_cell<T>& ghost) { return rate(ghost.time); };
    rule_.at_flux_time = true;
  }

  template <class F>
    requires std::is_invocable_r_v<primitive<T>, const F&, const ghost_cell<T>&>
  boundary(F ghost) : rule_{.ghost = std::move(ghost)} {}

  friend const detail::boundary_rule<T>& rule_of(const boundary& condition) {
    return condition.rule_;
  }

 private:
  detail::boundary_rule<T> rule_;
};

/// One end of a two-phase model: one condition for both phases, or `{gas, liquid}`.
template <real T = double>
struct two_phase_boundary {
  boundary<T> gas;
  boundary<T> liquid;

  two_phase_boundary() = default;
  two_phase_boundary(boundary<T> for_gas, boundary<T> for_liquid)
      : gas(std::move(for_gas)), liquid(std::move(for_liquid)) {}

  template <std::convertible_to<boundary<T>> Condition>
  two_phase_boundary(const Condition& both) : gas(both), liquid(both) {}
};

}  // namespace twophase
