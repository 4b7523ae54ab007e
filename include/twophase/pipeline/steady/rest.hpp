#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/pipeline/step/face_surface.hpp>

namespace twophase {

namespace detail {

/// Initial data that are constant in each cell.
struct cell_states {
  pipeline_grid grid;
  std::vector<pipe_state> states;

  pipe_state operator()(double x) const {
    return states[static_cast<std::size_t>(grid.cell_at(x))];
  }
};

/// The holdup of cell i under a surface at the elevation `surface`.
template <pipeline_model Line>
double standing_holdup(const Line& line, const line_mesh& mesh, index i, double surface) {
  const auto above = [&](double alpha) {
    return mesh.elevation[i] + line.section().cut(alpha).level * mesh.depth_scale[i] +
           mesh.span[i] * (alpha - 0.5) - surface;
  };
  return zero_of_rising(above, 0.5, 0.5, 0.0, 1.0);
}

template <pipeline_model Line>
cell_states states_at_rest(const Line& line, const fluids_along& along, const pipeline_grid& grid,
                           double surface, double pressure) {
  if (std::isnan(surface))
    throw input_error("the elevation of the liquid's surface is not a number");
  const line_mesh mesh(line, grid, false);
  row holdup(mesh.count);
  row depth(mesh.count);
  for (index i = 0; i < mesh.count; ++i) {
    holdup[i] = standing_holdup(line, mesh, i, surface);
    depth[i] = line.section().cut(holdup[i]).level * mesh.depth_scale[i];
  }
  holdup.extend(false);
  depth.extend(false);

  // From face to face, by the momentum equation of a phase that is on both sides.
  std::vector<pipe_state> states(static_cast<std::size_t>(mesh.count));
  double right = require_above_vapour(pressure, along.vapour_pressure(), "the pressure at rest");
  for (index f = mesh.count; f > 0; --f) {
    const local_fluids& fluids = along.at_face(f);
    const bool wet = holdup[f - 1] + holdup[f] > 1;
    const auto before = standing_heads<double>(mesh, holdup, f - 1);
    const auto after = standing_heads<double>(mesh, holdup, f);
    const double head_step = wet ? after.liquid - before.liquid : after.gas - before.gas;
    const auto surplus = [&](double left) {
      const double other = f == mesh.count ? left : right;
      const double rho_g = (fluids.gas.density(left) + fluids.gas.density(other)) / 2;
      const double rho_l = liquid_density(fluids.liquid, (left + other) / 2);
      return left - right -
             line.gravity() *
                 ((wet ? rho_l : rho_g) * (mesh.rise_at<double>(f) + depth.step_at<double>(f)) -
                  (rho_l - rho_g) * head_step);
    };
    const double least = along.vapour_pressure();
    right = zero_of_rising(surplus, right, right / 64, least, std::max(1e10, right));
    states[static_cast<std::size_t>(f - 1)] = {right, holdup[f - 1]};
  }
  return {grid, std::move(states)};
}

}  // namespace detail

/// Initial data at rest on this grid: liquid up to the elevation `surface`, which may be −∞ for an
/// empty line and ∞ for a full one, and `pressure` at the right end. Liquid that would be under
/// tension stands at its vapour pressure, and will part there.
template <detail::isothermal_line Line>
auto line_at_rest(const Line& line, const pipeline_grid& grid, double surface, double pressure) {
  return detail::states_at_rest(detail::course_of(line), detail::fluids_along(line.fluids()), grid,
                                surface, pressure);
}

}  // namespace twophase
