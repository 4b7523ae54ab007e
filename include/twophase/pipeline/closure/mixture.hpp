// What separated and mixed flow both start from, and the form in which they give their friction.
#pragma once

#include <twophase/pipeline/closure/closure.hpp>
#include <twophase/pipeline/closure/constants.hpp>

namespace twophase::detail {

/// Rises smoothly from 0 at `from` to 1 at `to`.
template <number V>
V ramp(const V& x, double from, double to) {
  const V t = unit_clamp(V((x - V(from)) * V(1 / (to - from))));
  return t * t * (V(3) - V(2) * t);
}

template <number V>
V between(const V& a, const V& b, const V& part) {
  return (V(1) - part) * a + part * b;
}

/// The flow in terms of the holdup and j. The slip is no part of it, since it is the result.
template <number V, const pattern_constants& Fit, number P = double>
struct mixture_flow : local_flow<V, P> {
  /// α_G
  V beta;
  /// j, its size, and the sine of the slope along it.
  V mixture;
  V speed;
  V climb;
  /// Δρ g
  V buoyancy;
  V per_bore;
  /// 1 / ℓ
  V per_capillary_length;
  /// ρ_G / ρ_L, and its root.
  V density_ratio;
  V root_ratio;
  /// ρ_G j² / (Δρ g), which is Fr² D and Ku² ℓ.
  V gas_head;
  /// From 1 for air at one bar to 0 for dense gas.
  V light_gas;
  /// From 0 for water to 1 for heavy oil.
  V viscous_liquid;

  [[gnu::always_inline]] explicit mixture_flow(const local_flow<V, P>& flow)
      : local_flow<V, P>(flow),
        beta(V(1) - flow.holdup),
        mixture(flow.holdup * flow.liquid_velocity + beta * flow.gas_velocity),
        speed(math::abs(mixture)),
        climb(math::select(settled() < V(0), V(-flow.sine), flow.sine)),
        buoyancy((flow.liquid_density - flow.gas_density) * V(flow.gravity)),
        per_bore(fast_inverse(flow.bore)),
        per_capillary_length(fast_sqrt(V(buoyancy * V(P(1) / flow.surface_tension)))),
        density_ratio(flow.gas_density * fast_inverse(flow.liquid_density)),
        root_ratio(fast_sqrt(density_ratio)),
        gas_head(flow.gas_density * square(speed) * fast_inverse(buoyancy)),
        light_gas(fast_inverse(V(V(1) + square(V(density_ratio * V(1 / Fit.dense_gas)))))),
        viscous_liquid(fast_inverse(
            V(V(1) + flow.liquid_density * flow.bore * fast_sqrt(V(V(flow.gravity) * flow.bore)) *
                         V(P(Fit.viscous_liquid) / flow.liquid_viscosity)))) {}

  /// The j that tells whether the mixture moves, and which way.
  V settled() const { return mixture + this->mixture_lag; }

  V squared_kutateladze() const { return gas_head * per_capillary_length; }

  /// Fr, in which the bore of a wide, steep pipe no longer counts.
  V lifting_froude() const {
    return fast_sqrt(V(gas_head * math::max(per_bore, V(square(this->sine) * per_capillary_length *
                                                        V(1 / chosen::widest_steep_pipe)))));
  }

  /// From 0 to 1 round a threshold.
  static V beyond(const V& x, double threshold, double width = Fit.width) {
    return ramp(x, (1 - width) * threshold, (1 + width) * threshold);
  }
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
