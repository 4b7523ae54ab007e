// Rusanov's flux: F = (f_L + f_R) / 2 − a (u_R − u_L) / 2, with a the larger |v| + c.
#pragma once

#include <twophase/flux/hlle.hpp>

namespace twophase {

struct rusanov;

namespace detail {

template <number V, law<V> Law>
conserved<V> flux_between(const rusanov& /*flux*/, const Law& /*law*/, const face_side<V>& left,
                          const face_side<V>& right) {
  const V speed = math::max(V(math::abs(left.v) + math::sqrt(left.derivative)),
                            V(math::abs(right.v) + math::sqrt(right.derivative)));
  return two_wave_flux(left, right, V(-speed), speed);
}

}  // namespace detail

struct rusanov {
  template <number V, law<V> Law>
  conserved<V> operator()(const Law& law, const primitive<V>& left,
                          const primitive<V>& right) const {
    return detail::flux_between(*this, law, detail::side_of(law, left),
                                detail::side_of(law, right));
  }
};

}  // namespace twophase
