// The gas of the two-fluid model. Its faces lie at the centres of the liquid cells, where α_G is
// constant, so the flux there is α_G times the flux of (ρ_G, ρ_G v_G).
//
// With η the elevation of the interface, pressure and gravity act as α_G (∂x p + ρ_G g ∂x η).
// Only the part of ρ_G that is not hydrostatic is reconstructed, so gas at rest stays at rest.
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

template <number V, class Model, class Scheme>
phase_result<double> advance_gas(const Model& model, const Scheme& scheme,
                                 const tile<double, 2>& tile, const two_fluid_tile& at,
                                 const rows<double>& updated, scratch<double> memory) {
  const interval nodes = tile.work().widened(0, 1);
  const interval faces = nodes.widened(0, 1);
  const interval edged = nodes.widened(1);
  const ideal_gas law{model.gas().c_g};
  const double* const drop =
      hydrostatic_drops<V>(at, model.gas().c_g * model.gravity(), edged.widened(2, 1), memory);

  const primitive_rows<double> at_left{memory.row(edged), memory.row(edged)};
  const primitive_rows<double> at_right{memory.row(edged), memory.row(edged)};
  for_each<V>(edged, [=, &scheme](index j) {
    const auto [rho, v] = at.gas.node.at<V>(j);
    const face_offsets<V> drho = reconstruct<V>(scheme, [&](index k) -> V {
      return differences<V>(at.gas.node.m, j)(k) + load<V>(drop + j + k);
    });
    const face_offsets<V> dv = reconstruct<V>(scheme, differences<V>(at.gas.node.v, j));
    at_left.set(j, primitive<V>{rho + load<V>(drop + j - 1) / 2 + drho.left, v + dv.left});
    at_right.set(j, primitive<V>{rho - load<V>(drop + j) / 2 + drho.right, v + dv.right});
  });

  const rows<double> flux = memory.pair(faces);
  for_each<V>(faces, [=, &scheme](index j) {
    flux.set(j, load<V>(at.gas.void_fraction + j - 1) *
                    scheme.flux(law, at_right.at<V>(j - 1), at_left.at<V>(j)));
  });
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
