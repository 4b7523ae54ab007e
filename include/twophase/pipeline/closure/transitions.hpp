// Where separated flow gives way to mixed flow. Each criterion is a share from 0 to 1.
#pragma once

#include <twophase/pipeline/closure/mixture.hpp>

namespace twophase::detail {

/// Barnea (1987): a ring of this holdup blocks a rising pipe.
inline constexpr double blocking_holdup = 0.24;

/// How far the mixture moves at all. Until it does, no way is up or down.
template <number V, const pattern_constants& Fit, number P>
V moves(const mixture_flow<V, Fit, P>& flow) {
  return ramp(V(square(flow.settled()) * flow.per_bore * V(1 / flow.gravity)), 0,
              chosen::least_flow);
}

/// Liquid that wets the whole wall blocks the pipe: when it fills half of a level one, and sooner
/// in a steep one. A flat layer never does.
template <number V, const pattern_constants& Fit, number P>
V blockage(const mixture_flow<V, Fit, P>& flow, const V& ring, const V& moving) {
  const V rising(blocking_holdup / (1 - blocking_holdup));
  const V falling = V(Fit.falling_blockage) + V(Fit.falling_blockage_narrow) * flow.per_bore *
                                                  fast_inverse(flow.per_capillary_length);
  const V upright = between(rising, falling, math::select(flow.climb < V(0), moving, V(0)));
  const V sine2 = square(flow.sine);
  const V steep = math::max(sine2, V((V(1) - moving) * V(chosen::still_steepness)));
  const V odds = flow.holdup * fast_inverse(V(flow.beta * upright));
  return flow.beyond(V(odds * math::max(steep, V((ring - sine2) * upright))), 1);
}

/// Slugs start from waves that bridge the pipe, or in any flow uphill, if there is enough liquid.
/// Waves grow by the suction of the gas (Taitel and Dukler 1976), and by the liquid's own inertia
/// against its friction, as in the viscous theory of Barnea and Taitel (1993).
template <number V, const pattern_constants& Fit, number P>
V slugs_can_start(const mixture_flow<V, Fit, P>& flow, const V& uphill) {
  const V needed =
      V(Fit.slug_holdup) + V(Fit.slug_holdup_viscous) * flow.viscous_liquid * flow.root_ratio;
  const V enough = flow.beyond(V(flow.holdup * fast_inverse(needed)), 1, Fit.slug_holdup_width);

  const V headroom = V(1) - flow.cut.level * flow.per_bore;
  const V suction = V(Fit.suction) * flow.gas_density * square(flow.gas_velocity) *
                    fast_inverse(V(flow.beta * square(headroom) + tiny<V>()));
  const V inertia = V(Fit.rolling) * flow.liquid_density * square(flow.liquid_velocity);
  const V restoring = flow.buoyancy * flow.cosine * flow.cut.level_slope;
  const V growth = fast_sqrt(V((suction + inertia) * fast_inverse(V(restoring + tiny<V>()))));
  return between(V(enough * flow.beyond(growth, 1)),
                 flow.beyond(flow.holdup, Fit.slug_holdup_uphill), uphill);
}

}  // namespace twophase::detail
