// One rank's part of the grid, and all that lies beyond it: its neighbours and the boundaries.
#pragma once

#include <twophase/run/settings.hpp>
#include <twophase/scheme/stepper.hpp>

namespace twophase::detail {

/// The cells that a rank holds.
inline interval part_of(const staggered_grid& grid, int rank, int ranks) {
  if (ranks > 1 && grid.cells() < widest_batch * ranks) {
    throw input_error(message(grid.cells(), " cells are too few for ", ranks,
                              " ranks: each needs at least ", widest_batch));
  }
  return interval{0, grid.cells()}.share(rank, ranks);
}

template <real T, std::size_t Phases>
class domain {
 public:
  using state = std::array<rows<T>, Phases>;
  /// By phase and side.
  using end_fluxes = std::array<std::array<std::optional<T>, 2>, Phases>;

  template <class Model>
  [[gnu::cold]] domain(const staggered_grid& whole, const settings<Model>& choices)
      : grid(whole),
        policy(choices.execution),
        cells(part_of(whole, policy.rank(), policy.ranks())),
        conditions_{by_phase(choices.left), by_phase(choices.right)} {
    if (policy.ranks() > 1 && !std::floating_point<T>) {
      throw input_error("MPI runs need float, double or long double states");
    }
    for (std::size_t p = 0; p < Phases; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        if ((rule(p, side).kind == boundary_kind::periodic) != is_periodic()) {
          throw input_error("a periodic boundary must hold at both ends and for all phases");
        }
      }
    }
  }

  detail::layout layout() const {
    return {grid, cells, {rule(Phases - 1, 0).kind, rule(Phases - 1, 1).kind}};
  }

  bool is_periodic() const { return rule(0, 0).kind == boundary_kind::periodic; }
  bool touches(std::size_t side) const {
    return side == 0 ? cells.begin == 0 : cells.end == grid.cells();
  }
  const boundary_rule<T>& rule(std::size_t p, std::size_t side) const {
    return rule_of(conditions_[side][p]);
  }
  grid_end end(std::size_t p, std::size_t side) const {
    return {location_of<Phases>(p), cells.size(), side == 0 ? 1 : -1};
  }

  /// Copies the neighbours' entries, or those of the other periodic end, into the ghost cells.
  void exchange(const state& u) const {
    if (policy.ranks() > 1) {
      if constexpr (std::floating_point<T>) exchange_with_ranks(u);
    } else if (is_periodic()) {
      const index n = cells.size();
      for (const rows<T>& phase : u) {
        for (index k = 0; k < ghost_width; ++k) {
          phase.set(-1 - k, phase.at(n - 1 - k));
          phase.set(n + k, phase.at(k));
        }
      }
    }
  }

  /// Fills the ghost cells beyond the ends of the grid.
  void fill_ghosts(const state& u, double time, double flux_time,
                   const stepper<T, Phases>& kernels) const {
    for (std::size_t p = 0; p < Phases; ++p) {
      const std::array frames{frame(u, p, 0, kernels), frame(u, p, 1, kernels)};
      for (index depth = 1; depth <= ghost_width; ++depth) {
        for (std::size_t side = 0; side < 2; ++side) {
          if (touches(side) && depth <= frames[side].end.ghosts().size()) {
            fill_ghost(u[p], rule(p, side), frames[side], depth,
                       rule(p, side).at_flux_time ? flux_time : time);
          }
        }
      }
      // A grid shorter than a batch is computed as a whole batch.
      for (index i = cells.size(); i < widest_batch; ++i) {
        u[p].set(i + ghost_width, u[p].at(i + ghost_width - 1));
      }
    }
  }

  end_fluxes imposed_fluxes(const state& u, double time, const stepper<T, Phases>& kernels) const {
    end_fluxes fluxes;
    for (std::size_t p = 0; p < Phases; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (touches(side))
          fluxes[p][side] = imposed_flux(u[p], rule(p, side), frame(u, p, side, kernels), time);
      }
    }
    return fluxes;
  }

  staggered_grid grid;
  execution policy;
  interval cells;

 private:
  static std::array<boundary<T>, 1> by_phase(const boundary<T>& one) { return {one}; }
  static std::array<boundary<T>, 2> by_phase(const two_phase_boundary<T>& two) {
    return {two.gas, two.liquid};
  }

  auto frame(const state& u, std::size_t p, std::size_t side,
             const stepper<T, Phases>& kernels) const {
    const auto of_phase = [&kernels, &u, p](index i) { return kernels.share(u, p, i); };
    const grid_end here = end(p, side);
    return ghost_frame<decltype(of_phase)>{here, grid.x(here.where, cells.begin + here.edge()),
                                           grid.dx(), of_phase};
  }

  void exchange_with_ranks(const state& u) const {
    using packet = std::array<std::array<conserved<T>, ghost_width>, Phases>;
    const auto pack = [&](index from) {
      packet values;
      for (std::size_t p = 0; p < Phases; ++p) {
        for (index i = from; conserved<T> & value : values[p]) value = u[p].at(i++);
      }
      return values;
    };
    const std::array sent{pack(0), pack(cells.size() - ghost_width)};
    std::array<packet, 2> received;
    plan_of(policy).ranks->exchange(
        {std::as_bytes(std::span(sent[0])), std::as_bytes(std::span(sent[1]))},
        {std::as_writable_bytes(std::span(received[0])),
         std::as_writable_bytes(std::span(received[1]))},
        is_periodic());
    for (std::size_t side = 0; side < 2; ++side) {
      if (touches(side) && !is_periodic()) continue;
      for (std::size_t p = 0; p < Phases; ++p) {
        index i = side == 0 ? -ghost_width : cells.size();
        for (const conserved<T>& value : received[side][p]) u[p].set(i++, value);
      }
    }
  }

  std::array<std::array<boundary<T>, Phases>, 2> conditions_;
};

}  // namespace twophase::detail
