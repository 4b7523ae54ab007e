// What both phases of the two-fluid model need to know of a tile before either moves.
#pragma once

#include <twophase/model/source.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/stepper/two_fluid/terrain.hpp>

namespace twophase::detail {

/// The entries that each part of a stage fills, for a tile of n cells. A reconstruction reads two
/// more on each side. Node j lies between the cells j − 1 and j, and is the liquid's face j.
struct two_fluid_reach {
  /// The new gas: 0 … n.
  interval nodes;
  /// The gas's faces, of which face j is the centre of cell j − 1: 0 … n + 1.
  interval gas_faces = nodes.widened(0, 1);
  /// The nodes beside those faces: −1 … n + 1.
  interval gas_slopes = nodes.widened(1);
  /// The new liquid, whose fluxes the gas needs at each of its faces: −1 … n.
  interval cells = nodes.widened(1, 0);
  /// The liquid's faces, with the margin for repairs: −3 … n + 3.
  interval liquid_faces = faces_for(cells);
  /// The cells beside those faces, which are also those surveyed: −4 … n + 3.
  interval liquid_slopes = liquid_faces.widened(1, 0);
};

/// How far a reconstruction reads on each side of its entry.
inline constexpr index stencil_reach = 2;

/// The gas as its boundaries and its flux see it.
struct gas_rows {
  /// α_G on the cells. An end node is half of the last cell, so past an end this is mirrored.
  double* void_fraction;
  /// Density and velocity on the nodes.
  primitive_rows<double> node;
};

/// The mean of a row's entries i and i + 1.
template <number V>
V midway(const double* row, index i) {
  return (load<V>(row + i) + load<V>(row + i + 1)) / 2;
}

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
    const V share = midway<V>(gas.void_fraction, j - 1);
    const V inverse = V(1) / (share * m);
    gas.node.set(j, primitive<V>{m * m * inverse, q * share * inverse});
  });
  return gas;
}

/// Beyond an end the mixture's flow is what the gas's boundary makes of it. Taken from the ghost
/// cells of both phases, it would jump with every wave on the interface and send it back as sound.
inline void continue_mixture(const phase_tile<double>& phase, const gas_rows& gas, index depths,
                             double* flow) {
  for (index depth = 1; depth <= depths; ++depth) {
    for (const auto& end : phase.ends) {
      if (!end || end->periodic) continue;
      const index edge = end->end.edge();
      const index ghost = end->end.ghost(depth);
      const double image = flow[end->end.mirror(depth)];
      const double gain = gas.node.v[ghost] - gas.node.v[edge];
      flow[ghost] = end->imposed_flux   ? 2 * flow[edge] - image
                    : end->mirrors_flow ? image
                                        : flow[edge] + gas.void_fraction[edge] * gain;
    }
  }
}

/// The mixture's flow α_G v_G + α_L v_L on `nodes`, which only sound changes.
template <number V>
const double* see_mixture(const tile<double, 2>& tile, const gas_rows& gas, double rho_l,
                          interval nodes, scratch<double>& memory) {
  double* const flow = memory.row(nodes);
  for_each<V>(nodes, [=, liquid = tile.phases[1].old.q, per_density = 1 / rho_l](index j) {
    put(flow + j, V(midway<V>(liquid, j - 1) * V(per_density) +
                    midway<V>(gas.void_fraction, j - 1) * load<V>(gas.node.v + j)));
  });
  continue_mixture(tile.phases[0], gas, -nodes.begin, flow);
  return flow;
}

struct two_fluid_tile {
  two_fluid_reach reach;
  terrain::tile_view ground;
  gas_rows gas;
  primitive_rows<double> liquid;
  const double* mixture_flow;

  // On the cells:
  /// The interface's height above the pipe's bottom, h cos φ.
  double* depth;
  /// ∫ α_L d(depth).
  double* head;
  /// The squared speed of the liquid's waves under gas at rest.
  double* c2;
  /// Δp.
  double* interface_pressure;
  /// The force of the wall and the interface on each phase, and its k + k_I.
  double* liquid_friction;
  double* gas_friction;
  double* liquid_drag;
  double* gas_drag;
};

template <number V, class Model>
two_fluid_tile survey(const Model& model, const tile<double, 2>& tile, terrain::tile_view ground,
                      scratch<double>& memory) {
  const double rho_l = model.liquid().density;
  const std::array old{tile.phases[0].old, tile.phases[1].old};
  const two_fluid_reach reach{tile.work().widened(0, 1)};
  const interval cells = reach.liquid_slopes;
  const gas_rows gas = see_gas<V>(tile, old, rho_l, cells.widened(0, 1), memory);
  const two_fluid_tile at{
      .reach = reach,
      .ground = ground,
      .gas = gas,
      .liquid = primitives<V, true>(old[1], cells.widened(stencil_reach), memory),
      .mixture_flow = see_mixture<V>(tile, gas, rho_l, cells.widened(0, 1), memory),
      .depth = memory.row(cells),
      .head = memory.row(cells),
      .c2 = memory.row(cells),
      .interface_pressure = memory.row(cells),
      .liquid_friction = memory.row(cells),
      .gas_friction = memory.row(cells),
      .liquid_drag = memory.row(cells),
      .gas_drag = memory.row(cells)};
  for_each<V>(cells, [at, &model, per_density = 1 / rho_l](index i) {
    const auto [m, v_l] = at.liquid.at<V>(i);
    const V holdup = m * V(per_density);
    const V rho_g = midway<V>(at.gas.node.m, i);
    // The mean of the nodes' velocities would miss that the gas speeds up over a short crest. On
    // long cells that is what holds a film on a slope, and without it such crests grow.
    const V v_g = (midway<V>(at.mixture_flow, i) - holdup * v_l) / (V(1) - holdup);
    const V cosine = load<V>(at.ground.cosine + i);
    const section_cut<V> cut = model.section().cut(holdup);
    const V dp = model.interface_pressure(holdup, rho_g, V(v_g - v_l));
    const drag_coefficients<V> k = model.drag(cut, holdup, rho_g, v_g, v_l);
    put(at.depth + i, V(cut.level * cosine));
    put(at.head + i, V(cut.head * cosine));
    put(at.c2 + i, V(model.liquid_law(cosine).derivative(cut, holdup) + dp * V(per_density)));
    put(at.interface_pressure + i, dp);
    put(at.liquid_friction + i, V(k.interfacial * (v_g - v_l) - k.liquid_wall * v_l));
    put(at.gas_friction + i, V(k.interfacial * (v_l - v_g) - k.gas_wall * v_g));
    put(at.liquid_drag + i, V(k.liquid_wall + k.interfacial));
    put(at.gas_drag + i, V(k.gas_wall + k.interfacial));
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
