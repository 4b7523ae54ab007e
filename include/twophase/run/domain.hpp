// One rank's part of the grid, with the boundaries of each phase.
#pragma once

#include <twophase/model/end_laws.hpp>
#include <twophase/run/grid_part.hpp>
#include <twophase/run/settings.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

template <real T, std::size_t Phases>
class domain : public grid_part {
 public:
  using state = std::array<rows<T>, Phases>;
  /// By phase and side.
  using end_states = std::array<std::array<end_state<T>, 2>, Phases>;
  using mass_ranges = std::array<mass_range<T>, Phases>;

  template <class Model>
  [[gnu::cold]] domain(const staggered_grid& whole, const settings<Model>& choices)
      : grid_part(whole, choices.execution, std::floating_point<T>),
        conditions_{by_phase(choices.left), by_phase(choices.right)} {
    is_periodic = kind(0, 0) == boundary_kind::periodic;
    for (std::size_t p = 0; p < Phases; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        if ((kind(p, side) == boundary_kind::periodic) != is_periodic) {
          throw_message<input_error>(
              {"a periodic boundary must hold at both ends and for all phases"});
        }
      }
    }
  }

  detail::layout layout() const {
    return {grid, cells, {kind(Phases - 1, 0), kind(Phases - 1, 1)}};
  }

  boundary_kind kind(std::size_t p, std::size_t side) const {
    return kind_of(conditions_[side][p]);
  }
  const boundary_rule<T>* rule(std::size_t p, std::size_t side) const {
    return rule_of(conditions_[side][p]);
  }
  grid_end end(std::size_t p, std::size_t side) const {
    return {location_of<Phases>(p), cells.size(), side == 0 ? 1 : -1};
  }

  /// Fills the ghost cells beyond the ends of the grid, and gives what the boundaries made of them.
  end_states fill_ghosts(const state& u, const mass_ranges& ranges, double time, double flux_time,
                         const stepper<T, Phases>& kernels) const {
    end_states made{};
    for (std::size_t p = 0; p < Phases; ++p) {
      const std::array beside{law_beside(u, p, 0, kernels), law_beside(u, p, 1, kernels)};
      const std::array frames{frame(u, beside[0], ranges[p]), frame(u, beside[1], ranges[p])};
      for (index depth = 1; depth <= ghost_width; ++depth) {
        for (std::size_t side = 0; side < 2; ++side) {
          if (touches(side) && depth <= frames[side].end.ghosts().size()) {
            const bool later = rule(p, side) != nullptr && rule(p, side)->at_flux_time;
            fill_ghost(u[p], conditions_[side][p], frames[side], depth, later ? flux_time : time,
                       made[p][side]);
          }
        }
      }
      fill_a_batch(u[p]);
    }
    return made;
  }

  /// Gives `look(view)` of the first ghost cell of one phase at an end that this rank touches.
  auto look_at_end(const state& u, const mass_ranges& ranges, std::size_t p, std::size_t side,
                   double time, const stepper<T, Phases>& kernels, const auto& look) const {
    const phase_law beside = law_beside(u, p, side, kernels);
    return look(surroundings(u[p], frame(u, beside, ranges[p]), 1, time));
  }

  /// Initial data that enter supersonic set the Mach number of a given inflow.
  [[gnu::cold]] void note_inflows(const state& u, const stepper<T, Phases>& kernels) {
    for (std::size_t side = 0; side < 2; ++side) {
      const grid_end here = end(Phases - 1, side);
      const primitive<T> edge = to_primitive(u.back().at(here.edge()));
      const T c2 = law_beside(u, Phases - 1, side, kernels)(edge.m).derivative;
      const T mach = T(here.inward) * edge.v / (math::sqrt(c2) + tiny<T>());
      inflow_mach_[side] = mach > 1 ? mach : T(1);
    }
  }

  /// Whether any end follows a callable.
  bool has_signals() const {
    for (const auto& phases : conditions_) {
      for (const boundary<T>& condition : phases) {
        if (rule_of(condition) != nullptr && !rule_of(condition)->signals.empty()) return true;
      }
    }
    return false;
  }

  /// The next corner of any table that an end follows.
  double next_corner(double now) const {
    double next = infinity<double>();
    for (const auto& phases : conditions_) {
      for (const boundary<T>& condition : phases) {
        if (rule_of(condition) == nullptr) continue;
        for (const auto& corner : rule_of(condition)->corners) next = std::min(next, corner(now));
      }
    }
    return next;
  }

  /// The model's pressure law for a mass at an end.
  law_values<T> (*end_laws)(const stepper<T, Phases>&, const staggered_grid&, const phase_end<T>&,
                            const T&) = nullptr;

 private:
  static std::array<boundary<T>, 1> by_phase(const boundary<T>& one) { return {one}; }
  static std::array<boundary<T>, 2> by_phase(const two_phase_boundary<T>& two) {
    return {two.gas, two.liquid};
  }

  struct phase_law : phase_end<T> {
    const domain& place;
    const stepper<T, Phases>& kernels;

    law_values<T> operator()(const T& m) const {
      return place.end_laws(kernels, place.grid, *this, m);
    }
  };

  phase_law law_beside(const state& u, std::size_t p, std::size_t side,
                       const stepper<T, Phases>& kernels) const {
    return {{p, side, u[0].m[end(0, side).edge()]}, *this, kernels};
  }

  /// It refers to `beside`.
  [[gnu::noinline]] auto frame(const state& u, const phase_law& beside,
                               const mass_range<T>& range) const {
    const auto share = [&u, &beside](index i) { return beside.kernels.share(u, beside.phase, i); };
    const grid_end here = end(beside.phase, beside.side);
    return ghost_frame<T, decltype(share)>{
        here,
        grid.x(here.where, cells.begin + here.edge()),
        grid.dx(),
        share,
        {beside, range.low, range.high * (1 - 4 * epsilon<T>()), inflow_mach_[beside.side]}};
  }

  std::array<std::array<boundary<T>, Phases>, 2> conditions_;
  std::array<T, 2> inflow_mach_{T(1), T(1)};
};

}  // namespace twophase::detail
