// A step works through the grid in tiles that fit the first-level cache. A tile reads its cells
// and up to `ghost_width` more on each side, and keeps all that it computes in scratch rows.
//
// Indices count from the tile's first cell. Face i lies between entries i − 1 and i of a phase.
#pragma once

#include <twophase/grid/ghosts.hpp>
#include <twophase/grid/loop.hpp>
#include <twophase/pressure/law.hpp>

#include <memory>

namespace twophase::detail {

inline constexpr index tile_cells = 256;

/// Hands out scratch rows. A copy is a mark: what it hands out is free again when it is dropped.
template <real T>
class scratch {
 public:
  scratch(T* memory, index stride) : next_(memory), stride_(stride) {}

  /// A row that holds the indices from `range.begin` on.
  T* row(interval range) { return std::exchange(next_, next_ + stride_) - range.begin; }
  rows<T> pair(interval range) { return {row(range), row(range)}; }

 private:
  T* next_;
  index stride_;
};

/// One thread's scratch memory, with each row on a cache line.
template <real T>
class workspace {
 public:
  explicit workspace(index cells)
      : stride_(std::min(tile_cells, (cells / widest_batch + 1) * widest_batch) + 2 * widest_batch),
        memory_(static_cast<std::size_t>(stride_ * (row_count + 1)), T(0)) {}

  scratch<T> start() {
    void* first = memory_.data() + 1;
    std::size_t room = memory_.size() * sizeof(T);
    if constexpr (std::floating_point<T>) std::align(64, sizeof(T), first, room);
    return {static_cast<T*>(first), stride_};
  }

 private:
  static constexpr index row_count = 40;

  index stride_;
  std::vector<T> memory_;
};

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
};

template <real T, std::size_t Phases>
struct tile {
  /// The number of the first cell in the whole grid.
  index first;
  /// The cells that the tile owns.
  index cells;
  double time;
  double dt;
  /// Δt / Δx.
  T lambda;
  /// The speed of the fastest wave on the whole grid.
  T speed;
  /// Whether the stage is a whole step, rather than one of a Runge–Kutta method.
  bool whole_step;
  bool last_stage;
  std::array<phase_tile<T>, Phases> phases;

  /// The cells to compute: those that the tile owns, or one batch if that is more.
  interval work() const { return {0, std::max(cells, widest_batch)}; }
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
};

/// The same law at every face.
template <class Law>
struct uniform_laws {
  static constexpr bool uniform = true;
  held<Law> law;

  template <number V>
  const Law& at(index /*i*/) const {
    return law;
  }
};

}  // namespace twophase::detail
