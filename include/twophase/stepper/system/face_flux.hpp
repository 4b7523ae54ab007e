// A system's numerical flux between two states.
#pragma once

#include <twophase/flux/rusanov.hpp>
#include <twophase/model/system.hpp>

namespace twophase::detail {

template <number V, class Equations>
components<V, Equations::size> flux_of(const Equations& equations,
                                       const state_of<Equations, V>& u) {
  return equations.flux(u);
}

/// `value`, or NaN if `a` or `b` is. A maximum would pass on only one of the two.
template <number V>
V unless_nan_in(const V& a, const V& b, const V& value) {
  return math::select(is_finite(V(a + b)), value, not_a_number<V>());
}

/// (f_L + f_R) / 2 − a (u_R − u_L) / 2, with a the larger `max_speed`.
template <class Equations, number V, std::size_t N>
components<V, N> system_flux(rusanov /*flux*/, const Equations& equations,
                             const components<V, N>& left, const components<V, N>& right) {
  const V a = equations.max_speed(state_of<Equations, V>(left));
  const V b = equations.max_speed(state_of<Equations, V>(right));
  return ratio<V>(1, 2) * (flux_of<V>(equations, left) + flux_of<V>(equations, right) -
                           unless_nan_in(a, b, math::max(a, b)) * (right - left));
}

/// One constant state between the slowest and the fastest wave of the two sides (Davis, 1988).
template <class Equations, number V, std::size_t N>
components<V, N> system_flux(hlle /*flux*/, const Equations& equations,
                             const components<V, N>& left, const components<V, N>& right) {
  static_assert(has_wave_speeds<Equations, V>,
                "for hlle, a system needs the member wave_speeds(u) const");
  const auto [slow_left, fast_left] = equations.wave_speeds(state_of<Equations, V>(left));
  const auto [slow_right, fast_right] = equations.wave_speeds(state_of<Equations, V>(right));
  // They stay apart where nothing moves.
  const V slow = math::min(math::min<V>(slow_left, slow_right), V(-tiny<V>()));
  const V fast = math::max(math::max<V>(fast_left, fast_right), tiny<V>());
  const V scale = unless_nan_in<V>(fast_left, fast_right, V(1) / (fast - slow));
  return V(fast * scale) * (flux_of<V>(equations, left) - slow * left) -
         V(slow * scale) * (flux_of<V>(equations, right) - fast * right);
}

/// The schemes' default. A system's Roe matrix is not known, so it stands for the sharpest flux
/// that the system has.
template <class Fix, class Average, class Equations, number V, std::size_t N>
components<V, N> system_flux(const roe<Fix, Average>& /*flux*/, const Equations& equations,
                             const components<V, N>& left, const components<V, N>& right) {
  if constexpr (has_own_flux<Equations, V>) {
    return equations.numerical_flux(state_of<Equations, V>(left), state_of<Equations, V>(right));
  } else {
    return system_flux(std::conditional_t<has_wave_speeds<Equations, V>, hlle, rusanov>{},
                       equations, left, right);
  }
}

template <class Flux>
inline constexpr bool serves_systems = std::same_as<Flux, rusanov> || std::same_as<Flux, hlle>;

template <class Fix, class Average>
inline constexpr bool serves_systems<roe<Fix, Average>> = true;

}  // namespace twophase::detail
