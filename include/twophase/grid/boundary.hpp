// What happens at the two ends of the grid.
#pragma once

#include <twophase/grid/end_wave.hpp>
#include <twophase/grid/sampling.hpp>
#include <twophase/grid/staggered_grid.hpp>
#include <twophase/grid/time_function.hpp>

#include <optional>

namespace twophase {

/// Waves leave: the ghost cells repeat the last value.
struct open_end {};

/// The ghost cells mirror the inside. A gas node on the wall is at rest and counts half.
struct wall {};

/// Both ends and all phases must say so. Gas nodes 0 and N are one node.
struct periodic {};

/// The state outside: a `primitive`, or a `time_function` that gives one.
template <class State>
struct given_state {
  State state;
};

template <class State>
given_state(State) -> given_state<State>;
given_state(primitive<>) -> given_state<primitive<>>;
given_state(time_function<primitive<>>) -> given_state<time_function<primitive<>>>;

/// The exact mass flux m v through the end, positive towards +x: a number or a `time_function`.
template <class Rate>
struct mass_flow {
  Rate rate;
};

template <class Rate>
mass_flow(Rate) -> mass_flow<Rate>;
mass_flow(time_function<double>) -> mass_flow<time_function<double>>;

/// What a boundary of one's own gets to know; it returns the ghost cell's state.
template <real T = double, class State = primitive<T>>
struct ghost_cell {
  double x;
  /// The time of `edge` and `mirror`.
  double time;
  /// The last state inside.
  State edge;
  /// The state at the ghost cell's mirror image.
  State mirror;
  /// +1 at the left end and −1 at the right.
  int inward;
};

namespace detail {

enum class boundary_kind { open, wall, periodic, custom };

/// All that the library's own boundaries get to know.
template <real T>
struct end_view : ghost_cell<T> {
  location where;
  /// The share of the cross-section that the phase fills at the edge.
  T share;
  const end_law<T>& law;
  /// The length of a cell, and the ghost cell's distance from the edge in cells.
  double dx;
  index depth;

  /// Turns a velocity towards +x into one that counts inwards, and back.
  primitive<T> turned(const primitive<T>& u) const {
    return {u.m, this->inward > 0 ? u.v : T(-u.v)};
  }
};

/// What a boundary makes of one ghost cell. The first one's flux and choking count.
template <real T>
struct end_state {
  primitive<T> outside;
  /// Per area of the whole section, if the boundary imposes it.
  std::optional<T> mass_flux{};
  bool choked = false;
  /// Whether all ghost cells are like the first.
  bool uniform = false;
  /// Whether the flow outside is the image of that inside, as it is under a given pressure.
  bool mirrors_flow = false;
};

template <real T>
struct boundary_rule {
  std::function<end_state<T>(const end_view<T>&)> ghost{};
  /// Whether `ghost` gives values on the boundary itself, for the time of the fluxes. Otherwise it
  /// gives cells like any other, which a one-step scheme moves on by half a step.
  bool at_flux_time = false;
  /// The next corner of each table that the boundary follows.
  std::vector<std::function<double(double)>> corners{};
  /// For all else that it follows: the `straight_part` of a step within a run.
  std::vector<std::function<double(ghost_cell<T>, const time_span&, const time_span&)>> signals{};

  template <class Value>
  boundary_rule& follow(const time_function<Value>& input) {
    corners.emplace_back([input](double now) { return input.next_time(now); });
    if (is_opaque(input)) sample([input](const ghost_cell<T>& cell) { return input(cell.time); });
    return *this;
  }

  template <std::invocable<ghost_cell<T>> F>
  void sample(const F& input) {
    if constexpr (real<std::invoke_result_t<const F&, ghost_cell<T>>>) {
      signals.emplace_back(
          [input](ghost_cell<T> cell, const time_span& step, const time_span& run) {
            const auto at = [&](double time) {
              cell.time = time;
              return std::array{to_double(input(cell)), 0.0};
            };
            return straight_part(at, step, run, samples_of_an_end);
          });
    } else {
      sample([input](const ghost_cell<T>& cell) { return primitive<T>(input(cell)).m; });
      sample([input](const ghost_cell<T>& cell) { return primitive<T>(input(cell)).v; });
    }
  }
};

/// Whether an end node, which carries the given flow itself, has been emptied beyond the speed of
/// sound. A stream that arrives supersonic passes, until the node runs well ahead of it.
template <real T>
bool node_is_choked(const end_view<T>& end, const T& flux) {
  const T speed = T(-end.inward) * flux / (end.share * end.edge.m);
  return speed > 0 && square(speed) > end.law.at(end.edge.m).derivative &&
         speed * 4 > T(-end.inward) * end.mirror.v * 5;
}

/// The end of a phase that carries `flux` towards +x.
template <real T>
end_state<T> carry_flow(const end_view<T>& end, const end_law<T>& law, const T& flux) {
  if (end.where == location::nodes || !is_finite(flux)) {
    // The mean momentum at the end is the given one.
    const conserved<T> image{end.edge.m, 2 * flux / end.share - to_conserved(end.mirror).q};
    return {{image.m, image.q / image.m}, flux, end.depth == 1 && node_is_choked(end, flux)};
  }
  const auto [state, choked] =
      end_wave<T>(law, end.turned(end.edge)).carrying(T(end.inward) * flux);
  return {end.turned(state), flux, choked, true};
}

}  // namespace detail

/// The condition on one phase at one end: any of the above, or a callable from `ghost_cell` to
/// `primitive`.
template <real T = double>
class boundary {
 public:
  boundary(open_end /*kind*/ = {}) {}
  boundary(wall /*kind*/) : kind_(detail::boundary_kind::wall) {}
  boundary(periodic /*kind*/) : kind_(detail::boundary_kind::periodic) {}
  explicit boundary(detail::boundary_rule<T> rule)
      : kind_(detail::boundary_kind::custom),
        rule_(std::make_shared<const detail::boundary_rule<T>>(std::move(rule))) {}

  template <std::convertible_to<time_function<primitive<T>>> State>
  boundary(given_state<State> given)
      : boundary(rule_for(time_function<primitive<T>>(std::move(given.state)))) {}

  template <std::convertible_to<time_function<T>> Rate>
  boundary(mass_flow<Rate> flow) : boundary(rule_for(time_function<T>(std::move(flow.rate)))) {}

  template <class F>
    requires std::is_invocable_r_v<primitive<T>, const F&, const ghost_cell<T>&>
  boundary(F ghost) : boundary(rule_for(std::make_shared<const F>(std::move(ghost)))) {}

  // Out of line, for a solver holds many.
  [[gnu::noinline]] boundary(const boundary&) = default;
  boundary(boundary&&) noexcept = default;
  boundary& operator=(const boundary&) = default;
  boundary& operator=(boundary&&) noexcept = default;
  [[gnu::noinline]] ~boundary() = default;

  friend detail::boundary_kind kind_of(const boundary& condition) { return condition.kind_; }
  /// Null unless its kind is `custom`.
  friend const detail::boundary_rule<T>* rule_of(const boundary& condition) {
    return condition.rule_.get();
  }

 private:
  static detail::boundary_rule<T> rule_for(const time_function<primitive<T>>& state) {
    detail::boundary_rule<T> rule{.at_flux_time = true};
    rule.follow(state).ghost = [state](const detail::end_view<T>& end) {
      return detail::end_state<T>{.outside = state(end.time), .uniform = true};
    };
    return rule;
  }

  static detail::boundary_rule<T> rule_for(const time_function<T>& rate) {
    detail::boundary_rule<T> rule{.at_flux_time = true};
    rule.follow(rate).ghost = [rate](const detail::end_view<T>& end) {
      return detail::carry_flow(end, end.law, rate(end.time));
    };
    return rule;
  }

  template <class F>
  static detail::boundary_rule<T> rule_for(const std::shared_ptr<const F>& own) {
    const auto state = [own](const ghost_cell<T>& cell) -> primitive<T> { return (*own)(cell); };
    detail::boundary_rule<T> rule{
        .ghost = [state](const ghost_cell<T>& cell) { return detail::end_state<T>{state(cell)}; }};
    rule.sample(state);
    return rule;
  }

  detail::boundary_kind kind_ = detail::boundary_kind::open;
  std::shared_ptr<const detail::boundary_rule<T>> rule_;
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
