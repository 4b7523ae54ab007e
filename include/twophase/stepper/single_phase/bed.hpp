// The ground under one phase, as the climb g Δz from each cell's centre to the next.
#pragma once

#include <twophase/model/gravity.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

template <real T>
class bed {
 public:
  template <class Source>
  [[gnu::cold]] bed(const gravity_over<Source>& forces, const layout& where)
      : first_(where.cells.begin - margin), ends_(where.ends) {
    // Checked here for the fields too, as this is the first to allocate.
    require_memory(5.0 * sizeof(T) * static_cast<double>(where.cells.size()), where.cells.size());
    const auto z = [&](double x) { return forces.elevation(x); };
    for (index face = first_; face <= where.cells.end + margin; ++face) {
      const T climb = math::constant<T>(forces.gravity() * rise_at(face, z, where));
      climb_.push_back(require_finite(climb, "gravity times the rise from one cell to the next"));
    }
  }

  bool is_open(std::size_t side) const { return ends_[side] == boundary_kind::open; }

  /// Indexed by the tile's faces.
  const T* climbs(const tile<T, 1>& tile) const { return climb_.data() + (tile.first - first_); }

  /// The same on `faces`. An end that is open or has its flow imposed makes its outer state from
  /// the last cell's, and `slope_share(end, climb)` of the last climb towards it goes on beyond it.
  const T* climbs_between_states(const tile<T, 1>& tile, interval faces, scratch<T>& memory,
                                 const std::invocable<grid_end, T> auto& slope_share) const {
    const auto& ends = tile.phases[0].ends;
    const auto follows_edge = [&](std::size_t side) {
      return ends[side] &&
             (is_open(side) || (ends[side]->imposed_flux && ends_[side] != boundary_kind::wall));
    };
    if (!follows_edge(0) && !follows_edge(1)) return climbs(tile);
    T* const continued = memory.row(faces);
    std::copy_n(climbs(tile) + faces.begin, faces.size(), continued + faces.begin);
    for (std::size_t side = 0; side < 2; ++side) {
      if (!follows_edge(side)) continue;
      const grid_end& end = ends[side]->end;
      const index outer = ends[side]->outer_face();
      const T last = end.cells > 1 ? climbs(tile)[outer + end.inward] : T(0);
      const T beyond = last * slope_share(end, T(T(-end.inward) * last));
      for (index j = outer; faces.contains(j); j -= end.inward) continued[j] = beyond;
    }
    return continued;
  }

 private:
  static constexpr index margin = ghost_width + widest_batch;

  /// Behind a wall the ground is mirrored, and between periodic ends its slope repeats. Beyond an
  /// open end it is level with the last cell, and beyond any other with the end itself.
  static double rise_at(index face, const std::function<double(double)>& z, const layout& where) {
    const staggered_grid& grid = where.grid;
    const index n = grid.cells();
    if (face > 0 && face < n) return z(grid.centre(face)) - z(grid.centre(face - 1));

    const index end = face <= 0 ? 0 : n;
    const boundary_kind kind = where.ends[face <= 0 ? 0 : 1];
    if (kind == boundary_kind::wall) return face == end ? 0 : -rise_at(2 * end - face, z, where);
    if (kind == boundary_kind::periodic && face != end) {
      return rise_at(face < 0 ? face + n : face - n, z, where);
    }
    if (kind == boundary_kind::open || face != end) return 0;
    const double from_left = z(grid.centre(0)) - z(grid.left());
    const double to_right = z(grid.right()) - z(grid.centre(n - 1));
    if (kind == boundary_kind::periodic) return to_right + from_left;
    return face == 0 ? from_left : to_right;
  }

  index first_;
  std::array<boundary_kind, 2> ends_;
  std::vector<T> climb_;
};

}  // namespace twophase::detail
