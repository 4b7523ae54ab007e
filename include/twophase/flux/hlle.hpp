// The flux of Harten, Lax and van Leer with Einfeldt's wave speeds, which keep the mass positive.
#pragma once

#include <twophase/flux/roe.hpp>

namespace twophase {

namespace detail {

/// The flux at x = 0 of one constant state between the speeds `slow` ≤ 0 ≤ `fast`:
/// (fast (f_L − slow u_L) − slow (f_R − fast u_R)) / (fast − slow).
template <number V, law<V> Law>
conserved<V> two_wave_flux(const Law& law, const primitive<V>& left, const primitive<V>& right,
                           const V& slow, const V& fast) {
  const auto relative_flux = [&](const primitive<V>& u, const V& speed) {
    const V mass_flux = u.m * (u.v - speed);
    return conserved<V>{mass_flux, mass_flux * u.v + law.pressure(u.m)};
  };
  const V scale = V(1) / (fast - slow + square(tiny<V>()));
  return V(fast * scale) * relative_flux(left, slow) - V(slow * scale) * relative_flux(right, fast);
}

}  // namespace detail

struct hlle {
  template <number V, law<V> Law>
  conserved<V> operator()(const Law& law, const primitive<V>& left,
                          const primitive<V>& right) const {
    const roe_matrix<V> matrix = linearise(law, left, right);
    const V slow = math::min(V(left.v - sound_speed(law, left.m)), matrix.slow());
    const V fast = math::max(V(right.v + sound_speed(law, right.m)), matrix.fast());
    return detail::two_wave_flux(law, left, right, math::min(slow, V(0)), math::max(fast, V(0)));
  }
};

}  // namespace twophase
