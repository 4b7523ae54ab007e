// The gas of the two-fluid model, with η the elevation of the interface:
//
//   ∂t m + ∂x (m v) = 0,
//   ∂t (m v) + ∂x (m v² + α p) = (p − Δp) ∂x α − m g ∂x η − k_G v − k_I (v − v_L).
//
// Its faces lie at the centres of the liquid cells, where α is constant, so the flux there is α
// times the flux of (ρ, ρ v). Only the part of ρ that is not hydrostatic is reconstructed, so gas
// at rest stays at rest.
//
// The flux damps jumps at the speed of sound. A jump in v comes with every wave on the interface,
// and damping that would act as a huge friction that makes short waves grow. So the velocity comes
// from the mixture's flow α v + α_L v_L, which only sound changes, less what the liquid's own flux
// has moved. Any other flow of the liquid would be a source of volume, which dense gas amplifies.
#pragma once

#include <twophase/stepper/two_fluid/tile.hpp>

namespace twophase::detail {

/// The interface's height above the pipe's bottom at node j. Weighted by mass, that at a shore is
/// the pool's; in a dry pipe it is 0.
template <number V>
V interface_height(const two_fluid_tile& at, index j) {
  constexpr double negligible_mass = 1e-6;  // in kg/m³: traces that rounding leaves on a dry bank
  const V m_left = load<V>(at.liquid.m + j - 1);
  const V m_right = load<V>(at.liquid.m + j);
  const V left = load<V>(at.depth + j - 1) - load<V>(at.ground.rise + j - 1) / 2;
  const V right = load<V>(at.depth + j) + load<V>(at.ground.rise + j) / 2;
  return (m_left * left + m_right * right) / math::max(V(m_left + m_right), V(negligible_mass));
}

/// The fall of the density across each cell in gas at rest: ρ C_G g Δη.
template <number V>
const double* hydrostatic_drops(const two_fluid_tile& at, double c_g_gravity,
                                scratch<double>& memory) {
  const interval nodes = at.reach.gas_slopes.widened(stencil_reach);
  double* const height = memory.row(nodes);
  for_each<V>(nodes, [=](index j) { put(height + j, interface_height<V>(at, j)); });
  double* const drop = memory.row(nodes);
  for_each<V>(nodes.widened(0, -1), [=](index i) {
    const V climb = load<V>(at.ground.rise + i) + differences<V>(height, i)(0);
    put(drop + i, V(V(c_g_gravity) * midway<V>(at.gas.node.m, i) * climb));
  });
  return drop;
}

/// Fills the gas's fluxes, given the liquid's mass fluxes.
template <number V, class Model, class Scheme>
void gas_fluxes(const Model& model, const Scheme& scheme, const two_fluid_tile& at,
                const double* drop, const double* liquid_flux, const rows<double>& flux,
                scratch<double> memory) {
  const ideal_gas law{model.gas().c_g};
  const double per_density = 1 / model.liquid().density;
  const interval sloped = at.reach.gas_slopes;

  // These hold the gas's density and the mixture's flow.
  const primitive_rows<double> at_left{memory.row(sloped), memory.row(sloped)};
  const primitive_rows<double> at_right{memory.row(sloped), memory.row(sloped)};
  for_each<V>(sloped, [=, &scheme](index j) {
    const V rho = load<V>(at.gas.node.m + j);
    const V flow = load<V>(at.mixture_flow + j);
    const face_offsets<V> drho = reconstruct<V>(scheme, [&](index k) -> V {
      return differences<V>(at.gas.node.m, j)(k) + load<V>(drop + j + k);
    });
    const face_offsets<V> dflow =
        reconstruct<V>(scheme, differences<V>(at.mixture_flow, j))
            .unless(in_strong_shock(at.mixture_flow, j, law.derivative(rho)));
    at_left.set(j, primitive<V>{rho + load<V>(drop + j - 1) / 2 + drho.left, flow + dflow.left});
    at_right.set(j, primitive<V>{rho - load<V>(drop + j) / 2 + drho.right, flow + dflow.right});
  });

  for_each<V>(at.reach.gas_faces, [=, &scheme](index j) {
    const V share = load<V>(at.gas.void_fraction + j - 1);
    const V liquid_flow = midway<V>(liquid_flux, j - 1) * V(per_density);
    const auto gas_of = [&](const primitive<V>& mixture) {
      return primitive<V>{mixture.m, (mixture.v - liquid_flow) * (V(1) / share)};
    };
    flux.set(j, share * scheme.flux(law, gas_of(at_right.at<V>(j - 1)), gas_of(at_left.at<V>(j))));
  });
}

/// (p − Δp) ∂x α − m g ∂x η at node j, times its length. The terms in p and g are what the fluxes
/// would be in gas at rest.
template <number V>
V push_on_gas(const two_fluid_tile& at, const double* drop, index j, const ideal_gas<>& law) {
  const V rho = load<V>(at.gas.node.m + j);
  const V void_left = load<V>(at.gas.void_fraction + j - 1);
  const V void_right = load<V>(at.gas.void_fraction + j);
  return void_right * law.pressure(V(rho - load<V>(drop + j) / 2)) -
         void_left * law.pressure(V(rho + load<V>(drop + j - 1) / 2)) -
         midway<V>(at.interface_pressure, j - 1) * (void_right - void_left);
}

/// An end node stands for a whole cell whose outer half mirrors the inner one, so the liquid's flux
/// runs straight on through the end.
inline void continue_through_ends(const phase_tile<double>& liquid, double* mass_flux) {
  for (const auto& end : liquid.ends) {
    if (!end || end->periodic) continue;
    double* const through = mass_flux + end->outer_face();
    through[-end->end.inward] = 2 * through[0] - through[end->end.inward];
  }
}

template <number V, class Model, class Scheme>
phase_result<double> advance_gas(const Model& model, const Scheme& scheme,
                                 const tile<double, 2>& tile, const two_fluid_tile& at,
                                 double* liquid_flux, const rows<double>& updated,
                                 scratch<double> memory) {
  const double* const drop = hydrostatic_drops<V>(at, model.gas().c_g * model.gravity(), memory);
  const rows<double> flux = memory.pair(at.reach.gas_faces);
  continue_through_ends(tile.phases[1], liquid_flux);
  gas_fluxes<V>(model, scheme, at, drop, liquid_flux, flux, memory);
  impose_end_fluxes(tile.phases[0], flux);

  const conservative_update<double> update{tile.phases[0].old, flux, updated, tile.lambda};
  for_each<V>(at.reach.nodes, [=, law = ideal_gas{model.gas().c_g}, dt = tile.dt,
                               drive = model.driving_gradient()](index j) {
    const V v = load<V>(at.gas.node.v + j);
    const V drag = midway<V>(at.gas_drag, j - 1);
    const V force =
        midway<V>(at.gas_friction, j - 1) - V(drive) * midway<V>(at.gas.void_fraction, j - 1);
    const V impulse = V(update.lambda) * push_on_gas<V>(at, drop, j, law) + V(dt) * force;
    updated.set(
        j, accelerate(update.value<V>(j), v, impulse, V(V(dt * Model::drag_steepness) * drag)));
  });
  return {updated, at.reach.nodes, end_fluxes_of(tile.phases[0], flux)};
}

}  // namespace twophase::detail
