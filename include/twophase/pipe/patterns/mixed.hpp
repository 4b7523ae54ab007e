// Long bubbles between slugs that carry small ones. The liquid's rate relaxes to what the bubbles'
// speeds leave it, `carried` j − `drift` sin φ.
#pragma once

#include <twophase/pipe/patterns/mixture.hpp>
#include <twophase/pipe/patterns/slugs.hpp>
#include <twophase/pipe/patterns/thresholds.hpp>

namespace twophase::detail {

template <number V>
struct mixed_flow {
  /// From 0 to 1, where no long bubbles form.
  V bubbly;
  V carried;
  V drift;
  /// How much faster than the liquid a long bubble is.
  V lead;
  /// The share of the pipe that long bubbles take.
  V long_gas;

  explicit mixed_flow(const mixture_flow<V>& flow) {
    // Taitel, Barnea and Dukler (1980): above this share of gas, small bubbles merge.
    constexpr double densest_bubbles = 0.25;
    const long_bubble<V> bubble(flow, flow.speed);
    const V small_rise = small_bubble_rise(flow);
    // Bubbly flow needs a steep pipe (Barnea 1987) in which long bubbles outrun the small ones.
    bubbly = ramp(square(flow.sine), 0.6, 0.9) * beyond(V(bubble.rise / small_rise), 1) *
             beyond(V(V(densest_bubbles) / flow.beta), 1);
    const V rise = bubble.rise + bubbly * (small_rise - bubble.rise);
    const V body = math::max(holdup_in_slug(flow.speed), V(fitted::least_body));
    long_gas = math::max(V(body - flow.holdup), V(0));
    const V small_gas =
        math::min(flow.beta, V(V(1) - body)) * math::min(V(flow.holdup / body), V(1));
    // The lead fades with the flow that gives it its direction.
    carried =
        math::max(V(flow.holdup - long_gas * bubble.lead /
                                      math::max(flow.speed, V(V(0.25) * bubble.lead + tiny<V>()))),
                  V(0));
    lead = math::abs(V(math::select(flow.mixture < V(0), V(-bubble.lead), bubble.lead) +
                       rise * flow.sine)) *
           body / flow.holdup;
    drift = long_gas * rise + small_gas * small_rise + V(1e-12);
  }
};

template <number V>
struct mixed_friction {
  split_friction<V> friction{V(0), V(0), V(0), V(0)};
  /// The force on the liquid that `friction`, its tangent, leaves.
  V offset = V(0);

  mixed_friction() = default;

  mixed_friction(const friction_law auto& wall, const mixture_flow<V>& flow,
                 const mixed_flow<V>& mixed) {
    // The wall has the liquid's friction factor at j, and the density of the mixture that flows.
    const V per_bore = fast_inverse(flow.bore);
    const V rate =
        V(2 * flow.liquid_viscosity) * square(per_bore) / flow.liquid_density *
        poiseuille(wall, mixture_reynolds(flow, flow.speed), V(flow.roughness * per_bore));
    const V relaxation = flow.holdup * flow.beta * flow.buoyancy / mixed.drift;
    const V slope = math::max(
        mixed.carried, V(flow.holdup - V(0.05) * mixed.long_gas));  // of carried j, at the most
    offset = relaxation * (mixed.carried - slope) * flow.mixture;
    friction = {relaxation * slope * flow.beta, relaxation * (V(1) - slope) * flow.holdup,
                rate * flow.beta * flow.gas_density, rate * flow.holdup * flow.liquid_density};
  }
};

}  // namespace twophase::detail
