// What both phases of the two-fluid model need to know of a tile before either moves.
#pragma once

#include <twophase/model/source.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/scheme/terrain.hpp>

namespace twophase::detail {

/// The gas as its boundaries and its flux see it.
struct gas_rows {
  /// α_G on the cells. An end node is half of the last cell, so past an end this is mirrored.
  double* void_fraction;
  /// Density and velocity on the nodes.
  primitive_rows<double> node;
};

/// The gas on `nodes`, from the masses of both phases.
template <number V>
gas_rows see_gas(const tile<double, 2>& tile, const std::array<rows<double>, 2>& u, double rho_l,
                 interval nodes, scratch<double>& memory) {
  const interval cells = nodes.widened(1, 0);
  const gas_rows gas{memory.row(cells), {memory.row(nodes), memory.row(nodes)}};
  for_each<V>(cells, [=, m = u[1].m, per_density = 1 / rho_l](index i) {
    put(gas.void_fraction + i, V(V(1) - load<V>(m + i) * V(per_density)));
  });
  for (index depth = 1; depth <= -cells.begin; ++depth) {
    for (const auto& end : tile.phases[1].ends) {
      if (!end || end->periodic) continue;
      gas.void_fraction[end->end.ghost(depth)] = gas.void_fraction[end->end.mirror(depth)];
    }
  }
  for_each<V>(nodes, [=, masses = u[0]](index j) {
    const auto [m, q] = masses.at<V>(j);
    const V share = (load<V>(gas.void_fraction + j - 1) + load<V>(gas.void_fraction + j)) / 2;
    const V inverse = V(1) / (share * m);
    gas.node.set(j, primitive<V>{m * m * inverse, q * share * inverse});
  });
  return gas;
}

struct two_fluid_tile {
  terrain::tile_view ground;
  gas_rows gas;
  primitive_rows<double> liquid;

  // On the cells:
  /// The interface's height above the pipe's bottom, h cos φ.
  double* depth;
  /// ∫ α_L d(depth).
  double* head;
  /// The squared speed of the liquid's waves under gas at rest.
  double* c2;
  /// Δp.
  double* interface_pressure;
  double* liquid_drag;
  double* gas_drag;
  double* interface_drag;
};

/// The mean of a row's entries i and i + 1.
template <number V>
V midway(const double* row, index i) {
  return (load<V>(row + i) + load<V>(row + i + 1)) / 2;
}

template <number V, class Model>
two_fluid_tile survey(const Model& model, const tile<double, 2>& tile, terrain::tile_view ground,
                      interval cells, scratch<double>& memory) {
  const double rho_l = model.liquid().density;
  const std::array old{tile.phases[0].old, tile.phases[1].old};
  const two_fluid_tile at{.ground = ground,
                          .gas = see_gas<V>(tile, old, rho_l, cells.widened(0, 1), memory),
                          .liquid = primitives<V>(old[1], cells.widened(2), memory),
                          .depth = memory.row(cells),
                          .head = memory.row(cells),
                          .c2 = memory.row(cells),
                          .interface_pressure = memory.row(cells),
                          .liquid_drag = memory.row(cells),
                          .gas_drag = memory.row(cells),
                          .interface_drag = memory.row(cells)};
  for_each<V>(cells, [at, &model, per_density = 1 / rho_l](index i) {
    const auto [m, v_l] = at.liquid.at<V>(i);
    const V holdup = m * V(per_density);
    const V rho_g = midway<V>(at.gas.node.m, i);
    const V v_g = midway<V>(at.gas.node.v, i);
    const V cosine = load<V>(at.ground.cosine + i);
    const section_cut<V> cut = model.section().cut(holdup);
    const V dp = model.interface_pressure(holdup, rho_g, V(v_g - v_l));
    const drag_coefficients<V> drag = model.drag(cut, holdup, rho_g, v_g, v_l);
    put(at.depth + i, V(cut.level * cosine));
    put(at.head + i, V(cut.head * cosine));
    put(at.c2 + i, V(model.liquid_law(cosine).derivative(cut, holdup) + dp * V(per_density)));
    put(at.interface_pressure + i, dp);
    put(at.liquid_drag + i, drag.liquid_wall);
    put(at.gas_drag + i, drag.gas_wall);
    put(at.interface_drag + i, drag.interfacial);
  });
  return at;
}

/// Adds `impulse` to a transported state, and damps the change of its velocity from `v_old` where
/// the drag times the step, `drag_dt`, is stiff. A dry cell has no momentum.
template <number V>
conserved<V> accelerate(const conserved<V>& moved, const V& v_old, const V& impulse,
                        const V& drag_dt) {
  const V coasting = moved.m * v_old;
  const V damping = stiff_damping(V(drag_dt * inverse_mass(moved.m)));
  return {moved.m, math::select(moved.m < tiny<V>(), V(0),
                                V(coasting + damping * (moved.q + impulse - coasting)))};
}

}  // namespace twophase::detail
