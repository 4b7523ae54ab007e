// What separated and mixed flow both start from, and the form in which they give their friction.
#pragma once

#include <twophase/pipe/closure.hpp>

namespace twophase::detail {

template <number V>
struct mixture_flow : local_flow<V> {
  /// α_G
  V beta;
  /// j, and its size.
  V mixture;
  V speed;
  /// Δρ g
  V buoyancy;
  /// ρ_G v² / (Δρ g) if the gas carried all of j.
  V gas_head;

  explicit mixture_flow(const local_flow<V>& flow)
      : local_flow<V>(flow),
        beta(V(1) - flow.holdup),
        mixture(flow.holdup * flow.liquid_velocity + beta * flow.gas_velocity),
        speed(math::abs(mixture)),
        buoyancy((flow.liquid_density - flow.gas_density) * V(flow.gravity)),
        gas_head(flow.gas_density * square(V(speed / beta)) / buoyancy) {}
};

/// Friction as the force between the phases that the pressure does not feel, and the wall's.
template <number V>
struct split_friction {
  /// On the liquid: `pull` v_G − `drag` v_L.
  V pull;
  V drag;
  /// On the mixture: −`gas_wall` v_G − `liquid_wall` v_L.
  V gas_wall;
  V liquid_wall;

  friction_matrix<V> matrix(const V& alpha) const {
    const V beta = V(1) - alpha;
    return {drag + alpha * liquid_wall, pull - alpha * gas_wall, drag - beta * liquid_wall,
            pull + beta * gas_wall};
  }
};

}  // namespace twophase::detail
