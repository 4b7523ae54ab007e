// The gas of the two-fluid model. Its faces lie at the centres of the liquid cells, where α_G is
// constant, so the flux there is α_G times the flux of (ρ_G, ρ_G v_G).
//
// With η the elevation of the interface, pressure and gravity act as α_G (∂x p + ρ_G g ∂x η).
// Only the part of ρ_G that is not hydrostatic is reconstructed, so gas at rest stays at rest.
//
// The flux damps jumps at the speed of sound. A jump in v_G comes with every wave on the interface,
// and damping that would act as a huge friction that makes short waves grow. So the velocity comes
// from the mixture's flow α_G v_G + α_L v_L, which only sound changes.
#pragma once

#include <twophase/scheme/two_fluid_tile.hpp>

namespace twophase::detail {

/// The fall of the density across each of `cells` in gas at rest: ρ_G C_G g Δη.
template <number V>
const double* hydrostatic_drops(const two_fluid_tile& at, double c_g_gravity, interval cells,
                                scratch<double>& memory) {
  // Weighted by mass, the interface at a shore is that of the pool; in a dry pipe, the bottom.
  double* const height = memory.row(cells);
  for_each<V>(cells.widened(0, 1), [=](index j) {
    const V m_left = load<V>(at.liquid.m + j - 1);
    const V m_right = load<V>(at.liquid.m + j);
    const V left = load<V>(at.depth + j - 1) - load<V>(at.ground.rise + j - 1) / 2;
    const V right = load<V>(at.depth + j) + load<V>(at.ground.rise + j) / 2;
    put(height + j, V((m_left * left + m_right * right) / (m_left + m_right + V(1e-15))));
  });
  double* const drop = memory.row(cells);
  for_each<V>(cells, [=](index i) {
    const V climb = load<V>(at.ground.rise + i) + differences<V>(height, i)(0);
    put(drop + i, V(V(c_g_gravity) * midway<V>(at.gas.node.m, i) * climb));
  });
  return drop;
}

/// Fills the gas's fluxes at the faces of `nodes`.
template <number V, class Model, class Scheme>
void gas_fluxes(const Model& model, const Scheme& scheme, const two_fluid_tile& at,
                const double* drop, interval nodes, const rows<double>& flux,
                scratch<double> memory) {
  const interval edged = nodes.widened(1);
  const interval stencil = edged.widened(2);
  double* const liquid_flow = memory.row(stencil);
  double* const mixture_flow = memory.row(stencil);
  for_each<V>(stencil, [=, per_density = 1 / model.liquid().density](index j) {
    const V liquid = (to_conserved(at.liquid.at<V>(j - 1)).q + to_conserved(at.liquid.at<V>(j)).q) *
                     V(per_density / 2);
    const V gas = midway<V>(at.gas.void_fraction, j - 1) * load<V>(at.gas.node.v + j);
    put(liquid_flow + j, liquid);
    put(mixture_flow + j, V(liquid + gas));
  });

  // These hold the gas's density and the mixture's flow.
  const primitive_rows<double> at_left{memory.row(edged), memory.row(edged)};
  const primitive_rows<double> at_right{memory.row(edged), memory.row(edged)};
  const ideal_gas law{model.gas().c_g};
  for_each<V>(edged, [=, &scheme](index j) {
    const V rho = load<V>(at.gas.node.m + j);
    const V flow = load<V>(mixture_flow + j);
    const face_offsets<V> drho = reconstruct<V>(scheme, [&](index k) -> V {
      return differences<V>(at.gas.node.m, j)(k) + load<V>(drop + j + k);
    });
    const face_offsets<V> dflow =
        reconstruct<V>(scheme, differences<V>(mixture_flow, j))
            .unless(in_strong_shock(mixture_flow, j, law.derivative(rho)));
    at_left.set(j, primitive<V>{rho + load<V>(drop + j - 1) / 2 + drho.left, flow + dflow.left});
    at_right.set(j, primitive<V>{rho - load<V>(drop + j) / 2 + drho.right, flow + dflow.right});
  });

  for_each<V>(nodes.widened(0, 1), [=, &scheme](index j) {
    const V share = load<V>(at.gas.void_fraction + j - 1);
    const auto gas_of = [&](const primitive<V>& mixture) {
      return primitive<V>{mixture.m, (mixture.v - midway<V>(liquid_flow, j - 1)) * (V(1) / share)};
    };
    flux.set(j, share * scheme.flux(law, gas_of(at_right.at<V>(j - 1)), gas_of(at_left.at<V>(j))));
  });
}

template <number V, class Model, class Scheme>
phase_result<double> advance_gas(const Model& model, const Scheme& scheme,
                                 const tile<double, 2>& tile, const two_fluid_tile& at,
                                 const rows<double>& updated, scratch<double> memory) {
  const interval nodes = tile.work().widened(0, 1);
  const ideal_gas law{model.gas().c_g};
  const double* const drop =
      hydrostatic_drops<V>(at, model.gas().c_g * model.gravity(), nodes.widened(3, 2), memory);
  const rows<double> flux = memory.pair(nodes);
  gas_fluxes<V>(model, scheme, at, drop, nodes, flux, memory);
  impose_end_fluxes(tile.phases[0], flux);

  const conservative_update<double> update{tile.phases[0].old, flux, updated, tile.lambda};
  for_each<V>(nodes, [=, dt = tile.dt, drive = model.driving_gradient()](index j) {
    const auto [rho, v] = at.gas.node.at<V>(j);
    const V void_left = load<V>(at.gas.void_fraction + j - 1);
    const V void_right = load<V>(at.gas.void_fraction + j);
    // What the fluxes would be in gas at rest: p ∂x α_G and gravity.
    const V balance = void_right * law.pressure(V(rho - load<V>(drop + j) / 2)) -
                      void_left * law.pressure(V(rho + load<V>(drop + j - 1) / 2));
    const V push = balance - midway<V>(at.interface_pressure, j - 1) * (void_right - void_left);

    const auto pull_of = [&](index i) -> V {
      return load<V>(at.interface_drag + i) * load<V>(at.liquid.v + i);
    };
    const V drag = midway<V>(at.gas_drag, j - 1) + midway<V>(at.interface_drag, j - 1);
    const V force =
        (pull_of(j - 1) + pull_of(j) - V(drive) * (void_left + void_right)) / 2 - drag * v;
    updated.set(j, accelerate(update.value<V>(j), v, V(V(update.lambda) * push + V(dt) * force),
                              V(V(dt * Model::drag_steepness) * drag)));
  });
  return {updated, nodes, end_fluxes_of(tile.phases[0], flux)};
}

}  // namespace twophase::detail
