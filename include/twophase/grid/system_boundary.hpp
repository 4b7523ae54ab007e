// What happens to a system at one end of the grid.
#pragma once

#include <twophase/grid/boundary.hpp>
#include <twophase/grid/system_field.hpp>

namespace twophase::detail {

template <real T, std::size_t N>
struct system_end {
  using state = std::array<T, N>;

  boundary_kind kind = boundary_kind::open;
  /// If its kind is `custom`.
  std::function<state(const ghost_cell<T, state>&)> ghost{};
  /// If that is a given state, which holds on the boundary itself at the time of the fluxes.
  std::optional<time_function<state>> given{};

  bool needs_samples() const { return ghost && (!given || is_opaque(*given)); }
};

/// Converts the conditions that a system can have.
template <real T, std::size_t N, bool Reflects>
struct system_boundary : system_end<T, N> {
  using state = std::array<T, N>;

  system_boundary(open_end /*kind*/ = {}) {}
  system_boundary(periodic /*kind*/) { this->kind = boundary_kind::periodic; }

  system_boundary(wall /*kind*/) {
    static_assert(Reflects, "at a wall, a system needs the member reflect(u) const");
    this->kind = boundary_kind::wall;
  }

  template <std::convertible_to<time_function<state>> State>
  system_boundary(given_state<State> outside) {
    this->kind = boundary_kind::custom;
    this->given.emplace(std::move(outside.state));
    this->ghost = [in_time = *this->given](const ghost_cell<T, state>& cell) {
      return in_time(cell.time);
    };
  }

  template <class F>
    requires std::is_invocable_r_v<state, const F&, const ghost_cell<T, state>&>
  system_boundary(F own) {
    this->kind = boundary_kind::custom;
    this->ghost = [shared = std::make_shared<const F>(std::move(own))](
                      const ghost_cell<T, state>& cell) -> state { return (*shared)(cell); };
  }
};

}  // namespace twophase::detail
