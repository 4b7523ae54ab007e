#pragma once

#include <twophase/grid/staggered_grid.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase {

/// Initial data at rest: liquid up to the elevation `surface` in every dip, under gas that has
/// `pressure` there. It is in balance on this grid to the last bits.
template <detail::pipe_model Pipe>
auto pool_at_rest(const Pipe& pipe, const staggered_grid& grid, double surface, double pressure) {
  detail::require_finite(surface, "the elevation of a pool's surface");
  const auto holdup = [=](std::ptrdiff_t cell) {
    const std::ptrdiff_t i = std::clamp<std::ptrdiff_t>(cell, 0, grid.cells() - 1);
    const pipe_profile& profile = pipe.profile();
    const double depth =
        surface - (profile.elevation(grid.node(i)) + profile.elevation(grid.node(i + 1))) / 2;
    const double full = pipe.section().height() *
                        profile.inclination_between(grid.node(i), grid.node(i + 1)).cosine;
    if (depth <= 0) return 0.0;
    return depth >= full ? 1.0 : pipe.section().holdup_at(pipe.section().height() * depth / full);
  };
  return [=](double x) {
    const double position = (x - grid.left()) / grid.dx();
    const auto node = static_cast<std::ptrdiff_t>(std::round(position));
    const bool wet = holdup(node - 1) > 0 || holdup(node) > 0;
    const double above_surface = wet ? 0 : pipe.profile().elevation(grid.node(node)) - surface;
    return pipe_state{
        .pressure = pressure * std::exp(-pipe.gas().c_g * pipe.gravity() * above_surface),
        .holdup = holdup(static_cast<std::ptrdiff_t>(position))};
  };
}

}  // namespace twophase
