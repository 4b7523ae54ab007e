// Roots and reciprocals for the inner loops. With AVX-512 the divider is many times slower than the
// other arithmetic, so there they are the processor's estimates of 14 bits, refined to within two
// units in the last place. Elsewhere they are the plain operations.
#pragma once

#include <twophase/core/math.hpp>

TWOPHASE_BEGIN_INTRINSICS

namespace twophase::detail {

// The refinements rely on fused products and sums, which every processor with estimates has.

/// 1 / x from an estimate y: with e = x y − 1 it is y (1 − e + e² − e³), up to e⁴.
template <number V>
V refined_inverse(const V& x, const V& y) {
  using std::fma;
  const V e = fma(x, y, V(-1));
  return fma(V(y * e), fma(e, V(V(1) - e), V(-1)), y);
}

/// √x from an estimate y of 1 / √x: with e = x y² − 1 it is x y (1 + e)^(−1/2), up to e⁴.
template <number V>
V refined_root(const V& x, const V& y) {
  using std::fma;
  const V root = x * y;
  const V e = fma(root, y, V(-1));
  return fma(V(root * e), fma(e, fma(e, V(-5.0 / 16), V(3.0 / 8)), V(-0.5)), root);
}

/// 1 / x for a finite x that is not 0.
template <number V>
V fast_inverse(const V& x) {
  return V(1) / x;
}

/// √x for a finite x. It may be as large as 1e-145 for an x below 1e-290, and for 0.
template <number V>
V fast_sqrt(const V& x) {
  return math::sqrt(x);
}

template <number V>
scalar_t<V> largest_lane(const V& values) {
  std::array<scalar_t<V>, lanes<V>> each{};
  put(each.data(), values);
  for (std::size_t half = each.size() / 2; half > 0; half /= 2) {
    for (std::size_t k = 0; k < half; ++k) each[k] = std::max(each[k], each[k + half]);
  }
  return each[0];
}

#if defined(TWOPHASE_HAS_SIMD) && defined(__AVX512F__)

template <class V>
concept has_estimates = double_batch<V> && sizeof(V) == 64;

template <number V>
  requires has_estimates<V>
V fast_inverse(const V& x) {
  return refined_inverse(x, V(_mm512_rcp14_pd(x)));
}

template <number V>
  requires has_estimates<V>
V fast_sqrt(const V& x) {
  const V positive = x + V(limits<V>::min());
  return refined_root(positive, V(_mm512_rsqrt14_pd(positive)));
}

template <number V>
  requires has_estimates<V>
double largest_lane(const V& values) {
  return _mm512_reduce_max_pd(values);
}

#endif

}  // namespace twophase::detail

TWOPHASE_END_INTRINSICS
