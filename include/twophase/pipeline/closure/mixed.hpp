// Long bubbles between slugs that carry small ones. The liquid's rate relaxes to what the bubbles'
// speeds leave it, `carried` j − `drift` sin φ.
#pragma once

#include <twophase/pipeline/closure/mixture.hpp>
#include <twophase/pipeline/closure/slugs.hpp>

namespace twophase::detail {

template <number V, const pattern_constants& Fit>
struct mixed_flow {
  /// From 0 to 1, where no long bubbles form.
  V bubbly;
  V carried;
  /// The steepest slope of `carried` × j in j, which Newton's method needs.
  V steepest;
  V drift;
  /// How much faster than the liquid a long bubble is.
  V lead;

  /// `mist` is the share of a film that this gas would tear into drops, which have no slip.
  template <number P>
  [[gnu::always_inline]] mixed_flow(const mixture_flow<V, Fit, P>& flow, const V& mist) {
    const long_bubble<V> bubble(flow, flow.speed);
    const V small_rise = small_bubble_rise(flow);
    // Bubbly flow needs a steep pipe (Barnea 1987) in which long bubbles outrun the small ones.
    bubbly = ramp(square(flow.sine), chosen::steep_from, chosen::steep_to);
    if (math::any(bubbly > V(0))) {
      bubbly *= flow.beyond(V(bubble.rise / small_rise), Fit.bubble_escape) *
                flow.beyond(V(V(Fit.densest_bubbles) / flow.beta), 1);
    }
    const V rise = between(bubble.rise, small_rise, bubbly);
    // Ishii (1977): the lead falls with 1 − √(ρ_G / ρ_L).
    const V slip_share = (V(1) - flow.root_ratio) * (V(1) - mist);
    const V ahead = bubble.lead * slip_share;

    const V body = math::max(holdup_in_slug(flow.speed), V(Fit.least_body));
    const V long_gas = math::max(V(body - flow.holdup), V(0));
    const V small_gas =
        math::min(flow.beta, V(V(1) - body)) * math::min(V(flow.holdup * fast_inverse(body)), V(1));
    // The lead fades with the flow that gives it its direction.
    const V lead_share = ahead * fast_inverse(V(math::max(flow.speed, ahead) + tiny<V>()));
    carried = math::max(V(flow.holdup - long_gas * lead_share), V(0));
    steepest = math::max(carried, V(flow.holdup - V(chosen::least_lead) * slip_share * long_gas));
    lead = math::abs(V(ahead + rise * flow.climb)) * body * fast_inverse(flow.holdup);
    // Bubbles rise no faster than the liquid can fall past them.
    drift = math::min(V(long_gas * rise + small_gas * small_rise), falling_film_rate(flow)) +
            V(chosen::least_drift);
  }
};

template <number V>
struct mixed_friction {
  split_friction<V> friction;
  /// The force on the liquid that `friction`, its tangent, leaves.
  V offset;

  template <const pattern_constants& Fit, number P>
  mixed_friction(const friction_law auto& wall, const mixture_flow<V, Fit, P>& flow,
                 const mixed_flow<V, Fit>& mixed, const V& gas_stress) {
    // Slugs rub the wall as a full pipe at j would, over the share of it that carries the liquid.
    const V rate =
        V(P(2) * flow.liquid_viscosity) * square(flow.per_bore) *
        poiseuille(wall, mixture_reynolds(flow, flow.speed), V(flow.roughness * flow.per_bore)) *
        (V(1) + V(4 * Fit.slug_fronts) * (V(1) - flow.density_ratio) * flow.holdup * flow.beta);
    const V relaxation = flow.holdup * flow.beta * flow.buoyancy * fast_inverse(mixed.drift);
    const V& slope = mixed.steepest;
    offset = relaxation * (mixed.carried - slope) * flow.mixture;
    friction = {relaxation * slope * flow.beta, relaxation * (V(1) - slope) * flow.holdup,
                V(4) * flow.per_bore * gas_stress * flow.beta, rate * flow.holdup};
  }
};

}  // namespace twophase::detail
