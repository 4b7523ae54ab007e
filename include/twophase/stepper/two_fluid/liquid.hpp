// The liquid of the two-fluid model:
//
//   ∂t m + ∂x (m v) = 0,
//   ∂t (m v) + ∂x (m v²) = −α ∂x p − Δp ∂x α − m g ∂x η − k_L v + k_I (v_G − v).
//
// The numerical flux gives the left-hand sides, with the upwinding of the surface's waves.
#pragma once

#include <twophase/kernel/parting_faces.hpp>
#include <twophase/stepper/two_fluid/surface.hpp>

namespace twophase::detail {

/// The hydrostatic law, linearised at a face.
template <number V>
struct linear_law {
  V c2;

  V pressure(const V& m) const { return c2 * m; }
  V derivative(const V& /*m*/) const { return c2; }
  V divided_difference(const V& /*a*/, const V& /*b*/) const { return c2; }
};

/// In m²/s². A vertical pipe has no surface waves, and a flux divides by their speed.
inline constexpr double least_wave_speed_squared = 1e-12;

struct linear_laws {
  const double* c2;

  template <number V>
  linear_law<V> at(index j) const {
    return {midway<V>(c2, j - 1) + V(least_wave_speed_squared)};
  }
};

/// The flux at face j, without the mean pressure.
///
/// Liquid spreads by the slope of its surface, not of its depth. So the flux does not see the part
/// of the deeper side that lies below the other's bottom, or it would pump a pool uphill for ever.
/// That part crosses only where its own velocity carries it.
template <number V, class Flux>
conserved<V> liquid_flux(const Flux& flux, const two_fluid_tile& at, const surface_rows& surface,
                         index j, primitive<V> left, primitive<V> right) {
  const V below = surface_step<V>(at, j).balanced_share() * (right.m - left.m);
  const V below_left = -math::min(below, V(0));
  const V below_right = math::max(below, V(0));
  const V from_left = below_left * load<V>(surface.exposed_left + j) * math::max(left.v, V(0));
  const V from_right = below_right * load<V>(surface.exposed_right + j) * math::min(right.v, V(0));
  left.m = left.m - below_left;
  right.m = right.m - below_right;

  const linear_law<V> law = linear_laws{at.c2}.at<V>(j);
  const conserved<V> above = flux(law, left, right);
  return {above.m + (from_left + from_right), above.q - law.pressure(V((left.m + right.m) / 2)) +
                                                  (from_left * left.v + from_right * right.v)};
}

/// Whether a neighbour of cell i is a mere film beside it. That film's velocity says nothing of the
/// cell's, and a slope towards it would hide a pool's motion from the flux that damps it.
template <number V>
auto at_shore(const two_fluid_tile& at, index i) {
  const double* const m = at.liquid.m + i;
  return math::min(load<V>(m - 1), load<V>(m + 1)) * V(square(film_contrast)) < load<V>(m);
}

/// Moves the liquid by its fluxes alone, and leaves them in `flux`.
template <number V, class Scheme>
phase_result<double> transport_liquid(const Scheme& scheme, const tile<double, 2>& tile,
                                      const two_fluid_tile& at, const surface_rows& surface,
                                      const rows<double>& flux, const rows<double>& moved,
                                      scratch<double> memory) {
  const interval sloped = at.reach.liquid_slopes;
  const primitive_rows<double> at_left{memory.row(sloped), memory.row(sloped)};
  const primitive_rows<double> at_right{memory.row(sloped), memory.row(sloped)};
  for_each<V>(sloped, [=, &scheme, range = tile.phases[1].range](index i) {
    const primitive<V> mean = at.liquid.at<V>(i);
    const auto flat = in_strong_shock(at.liquid.v, i, load<V>(at.c2 + i));
    const face_offsets<V> dm = reconstruct<V>(scheme, differences<V>(at.liquid.m, i)).unless(flat);
    const face_offsets<V> dv =
        reconstruct<V>(scheme, differences<V>(at.liquid.v, i)).unless(flat || at_shore<V>(at, i));
    const V spread = math::max(math::abs(dm.left), math::abs(dm.right));
    const V m = unless_inadmissible(range.contains_around(mean.m, spread), mean.m);
    at_left.set(i, primitive<V>{m + dm.left, mean.v + dv.left});
    at_right.set(i, primitive<V>{m + dm.right, mean.v + dv.right});
  });

  for_each<V>(at.reach.liquid_faces, [=, &scheme](index j) {
    flux.set(j, liquid_flux(scheme.flux, at, surface, j, at_right.at<V>(j - 1), at_left.at<V>(j)));
  });
  const auto hold_back = [&](index j, double share) {
    // Where the bottom steps by more than the depth, it is gravity that parts the liquid.
    if (std::abs(surface_step<double>(at, j).bottom) >= midway<double>(at.depth, j - 1)) return;
    const parting_flux parting{Scheme::traits.parting_tension};
    flux.set(j, mixed(flux.at(j),
                      liquid_flux(parting, at, surface, j, at.liquid.at(j - 1), at.liquid.at(j)),
                      share));
  };
  mend_parting_faces<V>(linear_laws{at.c2}, tile.phases[1].old, at.reach.liquid_faces, tile.cells,
                        hold_back);
  return update_phase<V>(tile, tile.phases[1], flux, moved, at.reach.cells, [&](index j) {
    return liquid_flux(rusanov{}, at, surface, j, at.liquid.at(j - 1), at.liquid.at(j));
  });
}

/// α ∂x p + Δp ∂x α + m g ∂x η in cell i, times its length.
template <number V>
V push_on_liquid(const two_fluid_tile& at, const surface_rows& surface, index i,
                 const ideal_gas<>& gas, double per_density, double gravity) {
  const V m = load<V>(at.liquid.m + i);
  const V holdup_step =
      (load<V>(at.liquid.m + i + 1) - load<V>(at.liquid.m + i - 1)) * V(per_density / 2);
  return m * V(per_density) * gas.pressure(differences<V>(at.gas.node.m, i)(0)) +
         load<V>(at.interface_pressure + i) * holdup_step +
         m * V(gravity) * surface.climb_across<V>(i);
}

template <number V, class Model, class Scheme>
phase_result<double> advance_liquid(const Model& model, const Scheme& scheme,
                                    const tile<double, 2>& tile, const two_fluid_tile& at,
                                    const rows<double>& flux, const rows<double>& updated,
                                    scratch<double> memory) {
  const surface_rows surface = see_surface<V>(model, at, memory);
  const rows<double> moved = memory.pair(at.reach.liquid_faces);
  phase_result<double> result = transport_liquid<V>(scheme, tile, at, surface, flux, moved, memory);

  for_each<V>(at.reach.cells, [=, gas = ideal_gas{model.gas().c_g}, gravity = model.gravity(),
                               drive = model.driving_gradient(), dt = tile.dt, lambda = tile.lambda,
                               per_density = 1 / model.liquid().density](index i) {
    const auto [m, v] = at.liquid.at<V>(i);
    const V push = push_on_liquid<V>(at, surface, i, gas, per_density, gravity);
    const V drag = load<V>(at.liquid_drag + i);
    const V force = load<V>(at.liquid_friction + i) - m * V(per_density * drive);
    updated.set(i, accelerate(moved.at<V>(i), v, V(V(dt) * force - V(lambda) * push),
                              V(V(dt * Model::drag_steepness) * drag)));
  });
  result.updated = updated;
  return result;
}

}  // namespace twophase::detail
