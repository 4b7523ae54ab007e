#pragma once

#include <twophase/pipe/profile.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

/// The rise and the cosine of the inclination of each of a rank's cells and ghost cells.
class terrain {
 public:
  struct tile_view {
    const double* rise;
    const double* cosine;
  };

  terrain(const pipe_profile& profile, const layout& where) : first_(where.cells.begin - margin) {
    const staggered_grid& grid = where.grid;
    require_within(profile, grid.left(), grid.right());
    // Checked here for the fields too, as this is the first to allocate.
    require_memory(14.0 * sizeof(double) * static_cast<double>(where.cells.size()),
                   where.cells.size());
    for (index ghost = first_; ghost < where.cells.end + margin; ++ghost) {
      const auto [i, direction] = origin_of(ghost, where);
      const inclination slope = profile.inclination_between(grid.node(i), grid.node(i + 1));
      rise_.push_back(direction * slope.sine * grid.dx());
      cosine_.push_back(slope.cosine);
    }
  }

  /// Indexed from cell `first` of the whole grid.
  tile_view from(index first) const {
    return {rise_.data() + (first - first_), cosine_.data() + (first - first_)};
  }

 private:
  static constexpr index margin = ghost_width + widest_batch;

  /// The cell that a ghost cell copies. Behind a wall the pipe runs back; else it goes straight on.
  static std::pair<index, double> origin_of(index i, const layout& where) {
    const index n = where.grid.cells();
    double direction = 1;
    while (i < 0 || i >= n) {
      const boundary_kind kind = where.ends[i < 0 ? 0 : 1];
      if (kind == boundary_kind::periodic) {
        i += i < 0 ? n : -n;
      } else if (kind == boundary_kind::wall) {
        i = (i < 0 ? -1 : 2 * n - 1) - i;
        direction = -direction;
      } else {
        i = std::clamp<index>(i, 0, n - 1);
      }
    }
    return {i, direction};
  }

  index first_ = 0;
  std::vector<double> rise_;
  std::vector<double> cosine_;
};

}  // namespace twophase::detail
