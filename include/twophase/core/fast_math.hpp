// Elementary functions for the inner loops. On batches of double they skip the special cases and
// the integer conversions that make xsimd's own slow, and are good to about 1e-15.
#pragma once

#include <twophase/core/number.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

TWOPHASE_BEGIN_INTRINSICS

namespace twophase::detail {

/// Σ c[i] xⁱ, split into even and odd powers again and again to keep the dependency chain short.
template <std::size_t First = 0, std::size_t Stride = 1, number V, std::size_t N>
[[gnu::always_inline]] inline V polynomial(const std::array<double, N>& c, const V& x) {
  if constexpr (First + Stride >= N) {
    return V(c[First]);
  } else {
    const V x2 = x * x;
    const V even = polynomial<First, 2 * Stride>(c, x2);
    const V odd = polynomial<First + Stride, 2 * Stride>(c, x2);
    if constexpr (batch<V>) {
      return fma(x, odd, even);
    } else {
      return x * odd + even;
    }
  }
}

/// The same by Estrin's scheme, for batches: the sums start before the powers of x are known.
template <batch V, std::size_t N, std::size_t First = 0, std::size_t Count = std::bit_ceil(N)>
[[gnu::always_inline]] inline V polynomial_by_halves(const std::array<double, N>& c, const V& x) {
  constexpr std::size_t half = Count / 2;
  if constexpr (Count == 1) {
    return V(c[First]);
  } else if constexpr (First + half >= N) {
    return polynomial_by_halves<V, N, First, half>(c, x);
  } else {
    V power = x;
    for (std::size_t k = 1; k < half; k *= 2) power *= power;
    return fma(power, polynomial_by_halves<V, N, First + half, half>(c, x),
               polynomial_by_halves<V, N, First, half>(c, x));
  }
}

/// The coefficients term(0), …, term(N − 1) of a power series.
template <std::size_t N>
constexpr std::array<double, N> series(auto term) {
  std::array<double, N> c{};
  for (std::size_t i = 0; i < N; ++i) c[i] = term(static_cast<int>(i));
  return c;
}

/// xⁿ / n!.
constexpr double taylor_term(double x, int n) {
  double term = 1;
  for (int i = 1; i <= n; ++i) term *= x / i;
  return term;
}

constexpr double alternating(int n) {
  return n % 2 == 0 ? 1 : -1;
}

template <class V>
concept double_batch = std::same_as<scalar_t<V>, double> && requires { typename V::arch_type; };

#ifdef TWOPHASE_HAS_SIMD
template <double_batch V>
using bits_t = xsimd::batch<std::uint64_t, typename V::arch_type>;
#else
template <double_batch V>
using bits_t = V;  // never instantiated
#endif

// The last bit of 2⁵² + n is worth 1, so its mantissa holds the integer n, for 0 ≤ n < 2⁵².
inline constexpr double two_to_52 = 0x1p52;

/// The bits of x, shifted to the right, as a number.
template <double_batch V>
V leading_bits(const bits_t<V>& bits, int shift) {
  const bits_t<V> offset(std::bit_cast<std::uint64_t>(two_to_52));
  return rounded(V(std::bit_cast<V>((bits >> shift) | offset) - V(two_to_52)));
}

/// The double whose bits are the integer nearest to n, shifted to the left.
template <double_batch V>
V from_leading_bits(const V& n, int shift) {
  return std::bit_cast<V>(std::bit_cast<bits_t<V>>(n + V(two_to_52)) << shift);
}

/// From 1 / x to 1.125 / x, for 1e-300 < x < 1e300: a scale that need not be exact.
template <number V>
V rough_inverse(const V& x) {
  if constexpr (double_batch<V>) {
    const bits_t<V> twice_the_bias(std::uint64_t{2046} << 52);
    return std::bit_cast<V>(twice_the_bias - std::bit_cast<bits_t<V>>(x));
  } else {
    return V(1) / x;
  }
}

/// x = 2ᵏ m with 1/√2 ≤ m < √2, and ln m = 2 artanh s with s = (m − 1) / (m + 1).
template <double_batch V>
struct octave {
  V k;
  V s;

  /// Of ln m / s, in s².
  static constexpr auto artanh = series<9>([](int i) { return 2.0 / (2 * i + 1); });

  [[gnu::always_inline]] explicit octave(const V& x) {
    const auto bits = std::bit_cast<bits_t<V>>(x * V(std::numbers::sqrt2));
    const V power = std::bit_cast<V>(bits & bits_t<V>(~std::uint64_t{0} << 52));
    k = rounded(V(leading_bits<V>(bits, 52) - V(1023)));
    s = (x - power) / (x + power);
  }
};

/// ln x for 1e-300 < x < 1e300.
template <number V>
[[gnu::always_inline]] inline V fast_log(const V& x) {
  if constexpr (double_batch<V>) {
    const auto [k, s] = octave<V>(x);
    return fma(s, polynomial(octave<V>::artanh, V(s * s)), k * V(std::numbers::ln2));
  } else {
    using std::log;
    return log(x);
  }
}

/// eˣ for |x| < 700.
template <number V>
[[gnu::always_inline]] inline V fast_exp(const V& x) {
  if constexpr (double_batch<V>) {
    constexpr auto taylor = series<13>([](int i) { return taylor_term(1, i); });
    // Adding 2⁵² rounds to an integer. xsimd's `nearbyint` does so too, but -ffast-math undoes it.
    const V shifted = rounded(fma(x, V(std::numbers::log2e), V(two_to_52 + 1023)));
    const V k = rounded(V(shifted - V(two_to_52 + 1023)));
    return polynomial(taylor, fma(k, V(-std::numbers::ln2), x)) *
           std::bit_cast<V>(std::bit_cast<bits_t<V>>(shifted) << 52);
  } else {
    using std::exp;
    return exp(x);
  }
}

/// y log₂ x for 1e-300 < x < 1e300. With `fast_exp2` it is a power whose chain of dependent
/// operations is a quarter shorter than through `fast_log` and `fast_exp`.
template <double_batch V>
[[gnu::always_inline]] inline V fast_log2_of_power(const V& x, const V& y) {
  const auto [k, s] = octave<V>(x);
  return fma(y * V(std::numbers::log2e) * s, polynomial_by_halves(octave<V>::artanh, V(s * s)),
             y * k);
}

/// 2ˣ for |x| < 1000.
template <double_batch V>
[[gnu::always_inline]] inline V fast_exp2(const V& x) {
  constexpr auto taylor = series<13>([](int i) { return taylor_term(std::numbers::ln2, i); });
  const V shifted = rounded(V(x + V(two_to_52 + 1023)));
  const V k = rounded(V(shifted - V(two_to_52 + 1023)));
  return polynomial_by_halves(taylor, V(x - k)) *
         std::bit_cast<V>(std::bit_cast<bits_t<V>>(shifted) << 52);
}

/// ∛x for x = 0 or x > 1e-300, without a division.
template <number V>
[[gnu::always_inline]] inline V fast_cbrt(const V& x) {
  if constexpr (double_batch<V>) {
    // A double's bits are nearly its logarithm, which gives y = 1 / ∛x to 4 %. With e = 1 − x y³
    // the root is x y² (1 − e)^(−2/3), and two binomial series leave only rounding.
    constexpr std::array minus_third{1.0, 1.0 / 3, 2.0 / 9, 14.0 / 81, 35.0 / 243};
    constexpr std::array minus_two_thirds{1.0, 2.0 / 3, 5.0 / 9};
    constexpr double bias = (1023 - 0.05) * 0x1p40 * 4 / 3;
    const V leading = leading_bits<V>(std::bit_cast<bits_t<V>>(x), 12);
    V y = from_leading_bits(fma(leading, V(-1.0 / 3), V(bias)), 12);
    y *= polynomial(minus_third, fnma(x * y, y * y, V(1)));
    const V root = x * y * y;
    return root * polynomial(minus_two_thirds, fnma(root, y, V(1)));
  } else {
    using std::cbrt;
    return cbrt(x);
  }
}

}  // namespace twophase::detail

TWOPHASE_END_INTRINSICS
