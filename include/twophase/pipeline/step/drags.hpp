// The drags that the step adds to any closure's. docs/pipeline_scheme.md has the size of each.
#pragma once

#include <twophase/pipeline/step/state.hpp>

namespace twophase::detail {

/// The drag on a phase that is almost absent, per its volume and velocity, over its weight ρ_L g.
/// Without it, the velocities of traces would set the step.
template <number V>
per_fluid<V> drag_on_traces(const V& holdup) {
  // Gas below a hundredth is bubbles, which rise through the liquid at 0.25 m/s. Liquid below a
  // millionth clings to the wall, and creeps at 1 cm/s.
  constexpr per_fluid<double> share{trace_of_gas, 1e-6};
  constexpr per_fluid<double> speed{0.25, 1e-2};
  return {math::max(V(V(1) - (V(1) - holdup) * V(1 / share.gas)), V(0)) * V(1 / speed.gas),
          math::max(V(V(1) - holdup * V(1 / share.liquid)), V(0)) * V(1 / speed.liquid)};
}

/// The drag, per the gas's area and slip, with which a jet of gas through a step in the holdup
/// loses its head. It is of second order where the holdup is smooth.
template <number V, number P>
V drag_on_jet(const local_flow<V, P>& flow, const V& mean, const V& step) {
  const V contrast = step / (V(2) * (V(1) - mean) + V(least_fraction));
  return flow.holdup * square(contrast) * flow.gas_density *
         math::abs(V(flow.gas_velocity - flow.liquid_velocity));
}

/// The wall's drag on vapour, per its area and velocity. Vapour comes and goes on the spot and
/// has no mass, so the small differences of pressure in a cavity would drive it round for ever.
template <number V>
V drag_on_vapour(double vapour_pressure, const V& pressure) {
  constexpr double speed = 1;  // in m/s, at the most
  return math::max(V(V(2 * vapour_pressure) - pressure), V(0)) *
         V(1 / (cavity<V>::steepness * speed));
}

/// The drag on gas beyond twice its speed of sound, over its velocity and times the distance. A
/// tank beside a vacuum has no cell in which its gas could gain that speed, and would jet it out.
template <number V, number P>
V drag_beyond_sound(const local_flow<V, P>& flow, const V& pressure) {
  const V flux = flow.gas_density * math::abs(flow.gas_velocity);
  constexpr double free_mach = 2;
  const V sonic_squared = V(free_mach * free_mach) * flow.gas_density * pressure;
  if (!math::any(square(flux) > sonic_squared)) return V(0);
  return math::select(square(flux) > sonic_squared, V(flux - math::sqrt(sonic_squared)), V(0));
}

/// The closure's `friction`, with the drags on gas that do not depend on its traces. `mean` and
/// `step` are of the two cells' holdups.
template <number V, number P>
friction_matrix<V> with_drags_on_gas(const friction_matrix<V>& friction,
                                     const local_flow<V, P>& flow, double vapour_pressure,
                                     const row& pressure, index f, const V& mean, const V& step,
                                     const V& per_distance) {
  const V gas_per_distance = (V(1) - flow.holdup) * per_distance;
  const V lowest = math::min(pressure.at<V>(f - 1), pressure.at<V>(f));
  return with_drag(friction, drag_coefficients<V>{
                                 .liquid_wall = V(0),
                                 .gas_wall = gas_per_distance *
                                             (drag_on_vapour(vapour_pressure, lowest) +
                                              drag_beyond_sound(flow, pressure.mean_at<V>(f))),
                                 .interfacial = gas_per_distance * drag_on_jet(flow, mean, step)});
}

}  // namespace twophase::detail
