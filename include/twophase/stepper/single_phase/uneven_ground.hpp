// The ground as a tile's fluid feels it. Mass plus the ground's height is the surface, which is
// level at rest.
#pragma once

#include <twophase/flux/balanced.hpp>
#include <twophase/kernel/tile.hpp>

namespace twophase::detail {

/// A tile's old state, and the steps of the ground between its cells.
template <real T, class Law>
struct uneven_ground {
  held<Law> law;
  mass_range<T> range;
  rows<T> old;
  const T* climb;
  T* height;
  T* potential;

  template <number V>
  void measure(interval faces) const {
    for_each<V>(faces, [*this](index j) {
      const ground_step<V> found =
          step_between(law, load<V>(old.m + j - 1), load<V>(old.m + j), load<V>(climb + j));
      put(height + j, found.height);
      put(potential + j, found.potential);
    });
  }

  /// What the surface rises by at face j, beyond what the mass does.
  template <number V>
  V rise(index j) const {
    return wetted_height(load<V>(height + j), load<V>(old.m + j - 1), load<V>(old.m + j));
  }

  /// ∫ m g dz from one centre to the next, were the masses `left` and `right`. At rest it is −Δp.
  template <number V>
  V weight(index j, const V& left, const V& right) const {
    const V step = step_between(law, left, right, load<V>(climb + j)).height;
    return automatic_average{}(law, left, right) * wetted_height(step, left, right);
  }

  /// Whether cell i moves faster than `mach` times its sound.
  template <number V>
  auto is_faster(index i, double mach) const {
    const conserved<V> u = old.template at<V>(i);
    return square(V(u.q * inverse_mass(u.m))) >
           math::constant<V>(mach * mach) * law.derivative(u.m);
  }

  template <number V, class Flux>
  balanced_flux<V> first_order_flux(const Flux& flux, index j) const {
    return flux_over_step(flux, law, range, to_primitive(old.template at<V>(j - 1)),
                          to_primitive(old.template at<V>(j)),
                          {load<V>(height + j), load<V>(potential + j)});
  }
};

}  // namespace twophase::detail
