// A place between the centres of a grid, or beyond the last.
#pragma once

#include <twophase/core/callback.hpp>
#include <twophase/pipe/profile.hpp>
#include <twophase/pipeline/line/pipeline_grid.hpp>
#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

struct grid_place {
  index cell;
  /// The two cells that tell of it, which are one if no neighbour can, and its part of the way from
  /// the first to the second.
  index first;
  index second;
  double part = 0;
  /// From its cell's centre.
  double climb;

  /// Nothing is told across a face that `is_cut`.
  grid_place(const pipeline_grid& grid, const pipe_profile& profile, double x,
             callback<bool(index)> is_cut)
      : cell(grid.cell_at(x)),
        first(cell),
        second(cell),
        climb(profile.elevation(x) - profile.elevation(grid.centre(cell))) {
    const index nearer = x < grid.centre(cell) ? cell : cell + 1;
    for (const index face : {nearer, 2 * cell + 1 - nearer}) {
      if (face == 0 || face == grid.cells() || is_cut(face)) continue;
      first = face - 1;
      second = face;
      part = (x - grid.centre(first)) / (grid.centre(second) - grid.centre(first));
      return;
    }
  }

  bool is_between() const { return first < second && part >= 0 && part <= 1; }

  /// Beyond the two cells it goes on with the weight of its own and the friction between them.
  double pressure(callback<double(index)> pressure_in, callback<double(index)> density_in,
                  double gravity, double vapour_pressure) const {
    const double a = pressure_in(first);
    const double b = pressure_in(second);
    if (is_between()) return std::lerp(a, b, part);
    const double counted = first < second ? (density_in(first) + density_in(second)) / 2 : 0;
    return std::max(std::lerp(a, b, part) - (density_in(cell) - counted) * gravity * climb,
                    std::min({a, b, vapour_pressure}));
  }
};

}  // namespace twophase::detail
