// The liquid of the two-fluid model. Its level term and gravity together are m g ∂x η, with η the
// elevation of the interface, and are differenced as that: a pool at rest stays at rest, and in a
// level pipe they add up to the difference of the section's pressure law. The numerical flux adds
// convection and upwinding.
#pragma once

#include <twophase/scheme/two_fluid_tile.hpp>

namespace twophase::detail {

/// The hydrostatic law, linearised at a face.
template <number V>
struct linear_law {
  V c2;

  V pressure(const V& m) const { return c2 * m; }
  V derivative(const V& /*m*/) const { return c2; }
  V divided_difference(const V& /*a*/, const V& /*b*/) const { return c2; }
};

template <number V>
V unit_clamp(const V& x) {
  return math::max(V(0), math::min(V(1), x));
}

/// The step of the pipe's bottom, and of the depth, from cell j − 1 to cell j.
template <number V>
std::pair<V, V> steps_at(const two_fluid_tile& at, index j) {
  return {midway<V>(at.ground.rise, j - 1), differences<V>(at.depth, j)(-1)};
}

/// The flux at face j, without the mean pressure.
template <number V, class Flux>
conserved<V> liquid_flux(const Flux& flux, const two_fluid_tile& at, index j, primitive<V> left,
                         primitive<V> right) {
  const linear_law<V> law{midway<V>(at.c2, j - 1) + V(1e-12)};  // a vertical pipe has c = 0

  // Slow liquid spreads by the slope of its surface, not of its depth: keep only that share of
  // the jump in mass. From a Froude number of 0.1 to 0.7 this fades into plain upwinding.
  const auto [bottom_step, depth_step] = steps_at<V>(at, j);
  const V unbalanced = math::select(depth_step == V(0), V(1), V(V(1) + bottom_step / depth_step));
  const V froude2 = (square(left.v) + square(right.v)) / (law.c2 * 2);
  const V cut_off = V(1) - unit_clamp(math::max(unbalanced, V(froude2 * 2 - V(0.02))));
  const V jump = right.m - left.m;
  left.m = left.m + cut_off * math::min(jump, V(0));
  right.m = right.m - cut_off * math::max(jump, V(0));

  const conserved<V> whole = flux(law, left, right);
  return {whole.m, whole.q - law.pressure(V((left.m + right.m) / 2))};
}

/// Fills, for each face, the climb Δη that acts on the cell to its left and to its right.
template <number V>
void surface_climbs(const two_fluid_tile& at, double rho_l, interval faces, double* on_left,
                    double* on_right) {
  for_each<V>(faces, [=](index j) {
    const auto [bottom_step, depth_step] = steps_at<V>(at, j);
    const V m_left = load<V>(at.liquid.m + j - 1);
    const V m_right = load<V>(at.liquid.m + j);
    const V depth_left = load<V>(at.depth + j - 1);
    const V depth_right = load<V>(at.depth + j);

    // The mean of the mass over the depth, rather than over the two cells, makes it conservative.
    const auto resolved = math::abs(depth_step) > V(1e-5) * (depth_left + depth_right) &&
                          m_left + m_right > tiny<V>() &&
                          load<V>(at.ground.cosine + j - 1) == load<V>(at.ground.cosine + j);
    const V weight = math::select(
        resolved,
        V(V(2 * rho_l) * differences<V>(at.head, j)(-1) / (depth_step * (m_left + m_right))), V(1));

    // A dry bank above the surface does not push; a film that runs down it does.
    const auto dry_bank = [](const V& height, const V& m_above, const V& inverse_m) -> V {
      return math::max(height, V(0)) * (V(1) - math::min(V(1), V(m_above * inverse_m * 4)));
    };
    const V climb = bottom_step + depth_step;
    put(on_left + j, V(weight * (climb - dry_bank(bottom_step - depth_left, m_right,
                                                  load<V>(at.liquid.inverse_m + j - 1)))));
    put(on_right + j, V(weight * (climb + dry_bank(-bottom_step - depth_right, m_left,
                                                   load<V>(at.liquid.inverse_m + j)))));
  });
}

template <number V, class Scheme>
phase_result<double> transport_liquid(const Scheme& scheme, const tile<double, 2>& tile,
                                      const two_fluid_tile& at, interval cells,
                                      const rows<double>& moved, scratch<double> memory) {
  const interval faces = faces_for(cells);
  const interval edged = faces.widened(1, 0);
  const primitive_rows<double> at_left{memory.row(edged), memory.row(edged)};
  const primitive_rows<double> at_right{memory.row(edged), memory.row(edged)};
  for_each<V>(edged, [=, &scheme, range = tile.phases[1].range](index i) {
    const primitive<V> mean = at.liquid.at<V>(i);
    const auto flat = in_strong_shock(at.liquid.v, i, load<V>(at.c2 + i));
    const face_offsets<V> dm = reconstruct<V>(scheme, differences<V>(at.liquid.m, i)).unless(flat);
    const face_offsets<V> dv = reconstruct<V>(scheme, differences<V>(at.liquid.v, i)).unless(flat);
    const V reach = math::max(math::abs(dm.left), math::abs(dm.right));
    const V m = unless_inadmissible(range.contains_around(mean.m, reach), mean.m);
    at_left.set(i, primitive<V>{m + dm.left, mean.v + dv.left});
    at_right.set(i, primitive<V>{m + dm.right, mean.v + dv.right});
  });

  const rows<double> flux = memory.pair(faces);
  for_each<V>(faces, [=, &scheme](index j) {
    flux.set(j, liquid_flux(scheme.flux, at, j, at_right.at<V>(j - 1), at_left.at<V>(j)));
  });
  return update_phase<V>(tile, tile.phases[1], flux, moved, cells, [&](index j) {
    return liquid_flux(rusanov{}, at, j, at.liquid.at(j - 1), at.liquid.at(j));
  });
}

template <number V, class Model, class Scheme>
phase_result<double> advance_liquid(const Model& model, const Scheme& scheme,
                                    const tile<double, 2>& tile, const two_fluid_tile& at,
                                    interval cells, const rows<double>& updated,
                                    scratch<double> memory) {
  const rows<double> moved = memory.pair(cells.widened(repair_rounds));
  phase_result<double> result = transport_liquid<V>(scheme, tile, at, cells, moved, memory);

  const double rho_l = model.liquid().density;
  double* const climb_on_left = memory.row(cells);
  double* const climb_on_right = memory.row(cells);
  surface_climbs<V>(at, rho_l, cells.widened(0, 1), climb_on_left, climb_on_right);

  for_each<V>(cells, [=, gas = ideal_gas{model.gas().c_g}, gravity = model.gravity(),
                      drive = model.driving_gradient(), per_density = 1 / rho_l, dt = tile.dt,
                      lambda = tile.lambda](index i) {
    const auto [m, v] = at.liquid.at<V>(i);
    const V holdup = m * V(per_density);
    const V climb = (load<V>(climb_on_right + i) + load<V>(climb_on_left + i + 1)) / 2;
    const V holdup_step =
        (load<V>(at.liquid.m + i + 1) - load<V>(at.liquid.m + i - 1)) * V(per_density / 2);
    const V push = holdup * gas.pressure(differences<V>(at.gas.node.m, i)(0)) +
                   load<V>(at.interface_pressure + i) * holdup_step + m * V(gravity) * climb;

    const V drag = load<V>(at.liquid_drag + i) + load<V>(at.interface_drag + i);
    const V force =
        load<V>(at.interface_drag + i) * midway<V>(at.gas.node.v, i) - drag * v - holdup * V(drive);
    updated.set(i, accelerate(moved.at<V>(i), v, V(V(dt) * force - V(lambda) * push),
                              V(V(dt * Model::drag_steepness) * drag)));
  });
  result.updated = updated;
  return result;
}

}  // namespace twophase::detail
