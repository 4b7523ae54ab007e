// Published laws of slugs and bubbles. j is the mixture's velocity, and φ the slope.
#pragma once

#include <twophase/pipe/drag.hpp>

namespace twophase::detail {

/// A long bubble rises in a vertical pipe at this times √(g D) (Bendiksen, 1984).
inline constexpr double rise_of_long_bubble = 0.35;

template <number V, number P>
V mixture_reynolds(const local_flow<V, P>& flow, const V& speed) {
  return flow.liquid_density * speed * flow.bore * V(P(1) / flow.liquid_viscosity);
}

/// A long bubble moves at j + `lead` with the flow, and at `rise` sin φ uphill.
template <number V>
struct long_bubble {
  V lead;
  V rise;

  /// Bendiksen (1984), with the larger of his two branches and the buoyancy in √(g D).
  template <number P>
  long_bubble(const local_flow<V, P>& flow, const V& speed) {
    const V scale =
        fast_sqrt(V(V(flow.gravity) * flow.bore * (V(1) - flow.gas_density / flow.liquid_density)));
    lead = math::max(
        V((V(0.05) + V(0.15) * square(flow.sine)) * speed + V(0.54) * flow.cosine * scale),
        V(V(0.2) * speed));
    // Fabre and Liné (1992): in laminar flow it is 2.27 j and not 1.2 j.
    lead += V(1.07) * speed / (V(1) + square(V(mixture_reynolds(flow, speed) * V(1e-3))));
    rise = V(rise_of_long_bubble) * scale;
  }
};

/// Harmathy (1960): 1.53 (g σ Δρ / ρ_L²)^¼.
template <number V, number P>
V small_bubble_rise(const local_flow<V, P>& flow) {
  const V fourth = V(P(flow.gravity) * flow.surface_tension) *
                   (flow.liquid_density - flow.gas_density) / square(flow.liquid_density);
  return V(1.53) * fast_sqrt(fast_sqrt(fourth));
}

/// The superficial velocity of a film that falls freely down an upright pipe. With its depth δ it
/// moves at ρ g δ² / (3 μ) if laminar (Nusselt), and else at √(2 g δ / f) with Wallis's f = 0.005.
template <number V, number P>
V falling_film_rate(const local_flow<V, P>& flow) {
  const V depth = V(0.25) * flow.holdup * flow.bore;
  const V pull = V(flow.gravity) * depth;
  return flow.holdup *
         math::min(V(pull * depth * flow.liquid_density * V(P(1) / (P(3) * flow.liquid_viscosity))),
                   fast_sqrt(V(pull * V(2 / 0.005))));
}

/// The share of gas at which round bubbles touch, in a cubic lattice (Barnea 1986).
inline constexpr double densest_packing = 0.52;

/// Gregory, Nicholson and Aziz (1978): 1 / (1 + (j / 8.66 m/s)^1.39).
template <number V>
[[gnu::always_inline]] inline V holdup_in_slug(const V& speed) {
  return V(1) / (V(1) + fast_pow(V(speed * V(1 / 8.66) + V(1e-30)), 1.39));
}

/// Gregory and Scott (1969), in SI units.
inline double slug_frequency(double liquid_rate, double speed, double gravity, double bore) {
  return 0.0226 * std::pow(liquid_rate / (gravity * bore) * (19.75 / speed + speed), 1.2);
}

/// Barnea (1986): turbulence breaks the gas into bubbles that neither merge nor gather at the top.
inline bool is_dispersed(const local_flow<>& flow, double speed) {
  const double fanning = 0.046 * std::pow(mixture_reynolds(flow, speed), -0.2);
  const double gas = 1 - flow.holdup;
  const double buoyancy = (flow.liquid_density - flow.gas_density) * flow.gravity;
  const double largest = (0.725 + 4.15 * std::sqrt(gas)) *
                         std::pow(flow.surface_tension / flow.liquid_density, 0.6) *
                         std::pow(2 * fanning * speed * speed * speed / flow.bore, -0.4);
  return gas < densest_packing && largest < 2 * std::sqrt(0.4 * flow.surface_tension / buoyancy) &&
         largest * buoyancy * flow.cosine < 0.375 * flow.liquid_density * fanning * speed * speed;
}

}  // namespace twophase::detail
