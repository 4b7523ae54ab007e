// Rusanov's flux: F = (f_L + f_R) / 2 − a (u_R − u_L) / 2, with a the larger |v| + c.
#pragma once

#include <twophase/flux/hlle.hpp>

namespace twophase {

struct rusanov {
  template <number V, law<V> Law>
  conserved<V> operator()(const Law& law, const primitive<V>& left,
                          const primitive<V>& right) const {
    const V speed = math::max(V(math::abs(left.v) + sound_speed(law, left.m)),
                              V(math::abs(right.v) + sound_speed(law, right.m)));
    return detail::two_wave_flux(law, left, right, V(-speed), speed);
  }
};

}  // namespace twophase
