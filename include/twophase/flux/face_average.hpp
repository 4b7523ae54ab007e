// Roe's average c̃² as exactly as one face's flux needs it, from p and p′ on its two sides.
//
// In the flux c̃ only multiplies the jump of the state. So a relative error e of c̃² changes the flux
// by about e w of its size m c², with w² = (Δm / m)² + (Δv / c)². The two sides give
//
//   the mean of their p′,   with e below |Δp′| / c² + |Δm| / m,
//   the quotient Δp / Δm,   with e about the rounding of p over c² |Δm|.
//
// The first serves small jumps, and the second all others, unless v jumps far more than m or p has
// a large constant. Those faces get the `automatic_average`.
#pragma once

#include <twophase/flux/roe_average.hpp>

namespace twophase::detail {

/// The most that e w may be, in units of rounding. Both bounds on e are generous, so the flux is
/// off by a small part of this. Less would send more faces of a standing wave to the quadrature.
inline constexpr int face_roundings = 128;

/// A state beside a face, with its p and p′.
template <number V>
struct face_side : primitive<V>, law_values<V> {};

template <number V, law<V> Law>
face_side<V> side_of(const Law& law, const primitive<V>& u) {
  return {u, {law.pressure(u.m), law.derivative(u.m)}};
}

template <number V, law<V> Law, roe_average<Law, V> Average>
V average_at_face(const Average& average, const Law& law, const face_side<V>& left,
                  const face_side<V>& right) {
  return average(law, left.m, right.m);
}

template <number V, law<V> Law>
V average_at_face(const automatic_average& average, const Law& law, const face_side<V>& left,
                  const face_side<V>& right) {
  const V least = math::constant<V>(limits<V>::min());  // for dry states
  const V m = math::max(left.m, right.m);
  const V dm = right.m - left.m;
  const V mean = (left.derivative + right.derivative) / 2;
  const V spread = math::abs(V(right.derivative - left.derivative));
  const V per_c2 = rough_inverse(V(math::abs(mean) + least));
  const V jump = math::abs(dm) * rough_inverse(V(m + least));
  const V w2 = square(jump) + square(V(right.v - left.v)) * per_c2;
  const V allowed = square(V(epsilon<V>() * face_roundings));
  const auto is_small = square(V(spread * per_c2 + jump)) * w2 <= allowed;
  if (math::all(is_small)) return mean;

  // p is rounded at the size of its value, or of m p′ where its terms cancel. A quotient outside of
  // the two p′ shows that larger terms cancel, or that p′ turns between them.
  const V per_dm = V(1) / math::select(dm == V(0), V(1), dm);
  const V quotient = (right.pressure - left.pressure) * per_dm;
  const V noise = epsilon<V>() * math::abs(per_dm) *
                  (math::abs(left.pressure) + math::abs(right.pressure) + m * mean);
  const auto is_sharp = square(V(noise * per_c2)) * w2 <= allowed &&
                        math::abs(V(quotient - mean)) <= spread / 2 + noise;
  const V from_sides = math::select(is_small, mean, quotient);
  const auto is_settled = is_small || is_sharp;
  if (math::all(is_settled)) return from_sides;
  return math::select(is_settled, from_sides,
                      average(law, left.m, math::select(is_settled, left.m, right.m)));
}

}  // namespace twophase::detail
