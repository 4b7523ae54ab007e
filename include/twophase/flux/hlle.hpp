// The flux of Harten, Lax and van Leer with Einfeldt's wave speeds, which keep the mass positive.
#pragma once

#include <twophase/flux/face_average.hpp>
#include <twophase/flux/roe.hpp>

namespace twophase {

namespace detail {

/// The flux at x = 0 of one constant state between the speeds `slow` ≤ 0 ≤ `fast`:
/// (fast (f_L − slow u_L) − slow (f_R − fast u_R)) / (fast − slow).
template <number V>
conserved<V> two_wave_flux(const face_side<V>& left, const face_side<V>& right, const V& slow,
                           const V& fast) {
  const auto relative_flux = [](const face_side<V>& u, const V& speed) {
    const V mass_flux = u.m * (u.v - speed);
    return conserved<V>{mass_flux, mass_flux * u.v + u.pressure};
  };
  const V scale = V(1) / (fast - slow + square(tiny<V>()));
  return V(fast * scale) * relative_flux(left, slow) - V(slow * scale) * relative_flux(right, fast);
}

template <number V>
conserved<V> hlle_flux(const face_side<V>& left, const face_side<V>& right, const V& c2) {
  const roe_matrix<V> matrix = matrix_between<V>(left, right, c2);
  const V slow = math::min(V(left.v - math::sqrt(left.derivative)), matrix.slow());
  const V fast = math::max(V(right.v + math::sqrt(right.derivative)), matrix.fast());
  return two_wave_flux(left, right, math::min(slow, V(0)), math::max(fast, V(0)));
}

}  // namespace detail

struct hlle {
  template <number V, law<V> Law>
  conserved<V> operator()(const Law& law, const primitive<V>& left,
                          const primitive<V>& right) const {
    return detail::hlle_flux(detail::side_of(law, left), detail::side_of(law, right),
                             automatic_average{}(law, left.m, right.m));
  }
};

namespace detail {

template <number V, law<V> Law>
conserved<V> flux_between(hlle /*flux*/, const Law& law, const face_side<V>& left,
                          const face_side<V>& right) {
  return hlle_flux(left, right, average_at_face(automatic_average{}, law, left, right));
}

}  // namespace detail
}  // namespace twophase
