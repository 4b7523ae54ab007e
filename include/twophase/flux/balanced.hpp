// A face at a step of the ground, by hydrostatic reconstruction: the lower state is lifted onto the
// step as if it were at rest, the flux is that of the two states up there, and the step bears the
// rest of the lower state's pressure.
//
// Heights are measured as the drop in mass that they cause at rest; for shallow water that is Δz.
#pragma once

#include <twophase/flux/enthalpy.hpp>

namespace twophase::detail {

/// A film below this part of a step's height has no weight. It would else speed up for as long as
/// it takes to drain to nothing, and set the size of the time step.
inline constexpr double thinnest_film = 1e-6;

/// The part of a wall's pressure m c v with which a bank brakes the fluid. All of it would also
/// hold back a shore that runs up a beach.
inline constexpr double rebound_share = 1.0 / 16;

template <number V>
struct ground_step {
  /// Positive if the ground rises to the right.
  V height;
  /// The potential g Δz of a unit of height.
  V potential;
};

/// The step between the masses `left` and `right`, where the potential rises by `climb`.
template <number V, law<V> Law>
ground_step<V> step_between(const Law& law, const V& left, const V& right, const V& climb) {
  const V potential = math::max(mean_enthalpy_slope(law, left, right), tiny<V>());
  return {climb / potential, potential};
}

/// The height of a step as far as the fluid reaches: a dry bank ends at the surface.
template <number V>
V wetted_height(const V& height, const V& left, const V& right) {
  const V film = math::constant<V>(thinnest_film) * math::abs(height);
  const auto bank = (height > left && right < film) || (-height > right && left < film);
  return math::select(bank, V(left - right), height);
}

/// A flux, and what the ground adds to its momentum flux for the cell on each side.
template <number V>
struct balanced_flux {
  conserved<V> shared;
  V for_left;
  V for_right;
};

/// The mass `lower` on top of a step, where it meets `upper`. It may be negative.
///
/// A step's height holds for the mean of h′. Where h′ is greater at the top, that would overstate
/// each departure from rest, and make it grow. So the departure is scaled down to h′ there, as far
/// as it is the step that parts the two masses.
template <number V, law<V> Law>
V lifted_mass(const Law& law, const mass_range<scalar_t<V>>& range, const V& lower, const V& upper,
              const V& height, const V& potential) {
  const V lifted = lower - height;
  const V at_top = enthalpy_slope(law, V((math::max(lifted, V(range.low)) + upper) / 2));
  if (!math::any(at_top > potential)) return lifted;
  const V share = height / (math::max(height, math::abs(V(lower - upper))) + tiny<V>());
  const V excess = share * math::max(V(at_top - potential), V(0));
  return math::min(lower, V(lifted - (lifted - upper) * (excess / (potential + excess))));
}

/// A step that stops more than half of the fluid brakes it, or a puddle would keep its speed.
template <number V, law<V> Law>
V rebound(const Law& law, const V& m, const V& passing, const V& approach) {
  const V stopped = m - passing * 2;
  const auto thrown = stopped > V(0) && approach > V(0);
  if (!math::any(thrown)) return V(0);
  return math::select(
      thrown, V(math::constant<V>(rebound_share) * stopped * sound_speed(law, m) * approach), V(0));
}

/// The weight of fluid that runs down a step, less the part that the lower side's pressure stands
/// for. With it, a sheet of any depth feels its whole weight. Near rest it is of second order, or
/// it would drive a flow through an open end.
template <number V>
V spill(const V& upper, const V& passing, const V& height, const V& shortfall) {
  const V overhang = math::max(V(upper - passing), V(0));
  return math::select(upper > math::constant<V>(thinnest_film) * height,
                      V(upper * shortfall + math::min(height, overhang) * overhang / 2), V(0));
}

template <number V, law<V> Law, class Flux>
balanced_flux<V> flux_over_step(const Flux& flux, const Law& law,
                                const mass_range<scalar_t<V>>& range, const primitive<V>& left,
                                const primitive<V>& right, const ground_step<V>& step) {
  const auto rises = step.height > V(0);
  const V height = math::abs(step.height);
  const V lower = math::select(rises, left.m, right.m);
  const V upper = math::select(rises, right.m, left.m);
  // A law without dry states keeps half of the room that the lighter side has. Rest needs less.
  const V least = range.dry ? V(0) : V((V(range.low) + math::min(lower, upper)) / 2);
  const V passing = math::max(lifted_mass(law, range, lower, upper, height, step.potential), least);
  const V shortfall = math::max(V(least - (lower - height)), V(0));

  const V for_lower = (law.pressure(lower) - law.pressure(passing)) +
                      rebound(law, lower, passing, math::select(rises, left.v, V(-right.v)));
  const V for_upper = -step.potential * spill(upper, passing, height, shortfall);
  return {flux(law, primitive<V>{math::select(rises, passing, upper), left.v},
               primitive<V>{math::select(rises, upper, passing), right.v}),
          math::select(rises, for_lower, for_upper), math::select(rises, for_upper, for_lower)};
}

}  // namespace twophase::detail
