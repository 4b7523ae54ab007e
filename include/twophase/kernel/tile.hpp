// A step works through the grid in tiles that stay in the nearest caches. A tile reads its cells
// and up to `ghost_width` more on each side, and keeps all that it computes in scratch rows.
//
// Indices count from the tile's first cell. Face i lies between entries i − 1 and i of a phase.
#pragma once

#include <twophase/grid/ghosts.hpp>
#include <twophase/kernel/bounds.hpp>
#include <twophase/pressure/law.hpp>

#include <bit>
#include <cstdint>
#include <optional>

namespace twophase::detail {

inline constexpr index tile_cells = 512;

/// Hands out scratch rows. A copy is a mark: what it hands out is free again when it is dropped.
template <real T>
class scratch {
 public:
  scratch(T* memory, index stride) : next_(memory), stride_(stride) {}

  /// A row that holds the indices of `range`, with 0 at the start of a cache line.
  T* row(interval range) {
    return std::exchange(next_, next_ + stride_) - (range.begin & -widest_batch);
  }
  rows<T> pair(interval range) { return {row(range), row(range)}; }

 private:
  T* next_;
  index stride_;
};

/// One thread's scratch memory, with each row on a cache line.
template <real T>
class workspace {
 public:
  workspace(index cells, index row_count)
      : stride_(std::min(tile_cells, (cells / widest_batch + 1) * widest_batch) + 3 * widest_batch),
        memory_(static_cast<std::size_t>(stride_ * (row_count + 1)), T(0)) {}

  scratch<T> start() { return {memory_.data() + widest_batch, stride_}; }

 private:
  index stride_;
  aligned_vector<T> memory_;
};

/// Asks memory for the place of `entry` in the next tile. The loops of a step share the four rows
/// of a phase among them, which keeps memory busy throughout and overwhelms it nowhere.
template <real T>
void fetch_ahead([[maybe_unused]] const T* entry) {
#ifdef __GNUC__
  // The address may lie beyond the row, which a pointer must not.
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(entry) + tile_cells * sizeof(T);
  __builtin_prefetch(std::bit_cast<const void*>(address), 0, 2);
#endif
}

/// What a tile knows of an end of the grid that it touches.
template <real T>
struct tile_end {
  grid_end end;
  bool periodic = false;
  std::optional<T> imposed_flux{};
  bool mirrors_flow = false;

  /// An end node is half a cell, so the flux through the end is the mean of its two faces'.
  T flux_through(const T* mass_flux) const {
    const index edge = end.edge();
    if (end.where == location::nodes) return (mass_flux[edge] + mass_flux[edge + 1]) / 2;
    return mass_flux[outer_face()];
  }

  void impose(T* mass_flux) const {
    if (!imposed_flux) return;
    const index outer = outer_face();
    mass_flux[outer] = end.where == location::nodes
                           ? T(2 * *imposed_flux - mass_flux[outer + end.inward])
                           : *imposed_flux;
  }

  index outer_face() const { return end.inward > 0 ? 0 : end.edge() + 1; }
};

/// One phase of a tile at the start of a stage.
template <real T>
struct phase_tile {
  rows<T> old;
  mass_range<T> range;
  std::array<std::optional<tile_end<T>>, 2> ends;
  /// Where the new states end up.
  rows<T> out{};
  /// Of the new masses and momenta, for their inspection.
  state_bounds<T> fresh{};
};

/// What a tile of any model knows of its stage.
template <real T>
struct tile_frame {
  /// The number of the first cell in the whole grid.
  index first;
  /// The cells that the tile owns.
  index cells;
  double time;
  /// Of the stage's forward step.
  double dt;
  /// Δt / Δx.
  T lambda;
  /// The speed of the fastest wave on the whole grid.
  T speed;
  /// Whether the stage is a whole step, rather than one of a Runge–Kutta method.
  bool whole_step;
  bool last_stage;
  /// Of a wave that other tiles have found in this stage.
  T known_speed = T(0);
  /// Whether the stage's result is that of its forward step, with no blend.
  bool is_direct = false;
  /// How often the step has failed, and been halved.
  int halvings = 0;

  /// The cells to compute: those that the tile owns, or one batch if that is more.
  interval work() const { return {0, std::max(cells, widest_batch)}; }

  /// Whether a step may write the phase on the cells straight to `out`. A short tile computes more
  /// cells than it owns.
  bool can_write_out() const { return cells >= widest_batch; }
};

template <real T, std::size_t Phases>
struct tile : tile_frame<T> {
  std::array<phase_tile<T>, Phases> phases{};
};

/// One phase after a forward step.
template <real T>
struct phase_result {
  rows<T> updated;
  /// The entries of `updated` that are filled.
  interval range;
  /// The mass flux through the left and right end of the grid, where the tile touches them.
  std::array<T, 2> end_flux{T(0), T(0)};
  index safe_fluxes = 0;
  /// Of the sources, as far as the step must resolve it.
  T stiffness = T(0);
  /// Of the old masses, and of the new masses and momenta, if they are known.
  bounds<T> old_masses{};
  state_bounds<T> fresh{};
};

/// The same law at every face.
template <class Law>
struct uniform_laws {
  held<Law> law;

  template <number V>
  const Law& at(index /*i*/) const {
    return law;
  }

  /// ∂p/∂m in cell i, and half the change of p across it that comes from the change of its law.
  template <number V>
  std::pair<V, V> slopes_in(index /*i*/, const V& m) const {
    return {law.derivative(m), V(-0.0)};  // the compiler drops an addition of −0, but not of 0
  }
};

}  // namespace twophase::detail
