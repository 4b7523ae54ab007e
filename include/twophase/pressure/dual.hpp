// First derivatives in forward mode. Boost's autodiff cannot hold a SIMD batch; this can, and it
// can hold one of Boost's variables too.
#pragma once

#include <twophase/core/math.hpp>

// A namespace of its own, so that only argument-dependent look-up finds these functions.
namespace twophase::detail::differentiation {

template <class C, class V>
concept constant_for = std::is_arithmetic_v<C> || std::same_as<C, scalar_t<V>>;

template <number V>
struct dual {
  V value{};
  V slope{};

  dual() = default;
  dual(const V& f, const V& derivative) : value(f), slope(derivative) {}

  template <constant_for<V> C>
  dual(const C& c) : value(math::constant<V>(c)), slope(0) {}

  /// g(x) from g and g′ at x.value.
  dual chain(const V& g, const V& g_prime) const { return {g, g_prime * slope}; }

  friend dual operator+(const dual& a) { return a; }
  friend dual operator-(const dual& a) { return {-a.value, -a.slope}; }
  friend dual operator+(const dual& a, const dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend dual operator-(const dual& a, const dual& b) {
    return {a.value - b.value, a.slope - b.slope};
  }
  friend dual operator*(const dual& a, const dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend dual operator/(const dual& a, const dual& b) {
    const V inverse = V(1) / b.value;
    const V quotient = a.value * inverse;
    return {quotient, (a.slope - quotient * b.slope) * inverse};
  }
  friend dual operator*(const dual& a, const constant_for<V> auto& c) {
    return a.chain(a.value * math::constant<V>(c), math::constant<V>(c));
  }
  friend dual operator*(const constant_for<V> auto& c, const dual& a) { return a * c; }

  dual& operator+=(const dual& b) { return *this = *this + b; }
  dual& operator-=(const dual& b) { return *this = *this - b; }
  dual& operator*=(const dual& b) { return *this = *this * b; }
  dual& operator/=(const dual& b) { return *this = *this / b; }

  friend auto operator==(const dual& a, const dual& b) { return a.value == b.value; }
  friend auto operator<(const dual& a, const dual& b) { return a.value < b.value; }
  friend auto operator>(const dual& a, const dual& b) { return b < a; }
  friend auto operator<=(const dual& a, const dual& b) { return a.value <= b.value; }
  friend auto operator>=(const dual& a, const dual& b) { return b <= a; }

  friend dual select(const decltype(value < slope)& condition, const dual& a, const dual& b) {
    return {math::select(condition, a.value, b.value), math::select(condition, a.slope, b.slope)};
  }
  friend dual min(const dual& a, const dual& b) { return select(a < b, a, b); }
  friend dual max(const dual& a, const dual& b) { return select(a < b, b, a); }
  friend dual abs(const dual& x) { return max(x, -x); }
  friend dual fabs(const dual& x) { return abs(x); }

  friend dual sqrt(const dual& x) {
    // m √m has the slope 0 at m = 0, which 0 · ∞ would lose.
    const V root = math::sqrt(x.value);
    return x.chain(root, V(1) / math::max(V(root + root), tiny<V>()));
  }
  friend dual exp(const dual& x) { return x.chain(math::exp(x.value), math::exp(x.value)); }
  friend dual log(const dual& x) { return x.chain(math::log(x.value), V(1) / x.value); }
  friend dual pow(const dual& x, const dual& y) { return exp(y * log(x)); }
  friend dual pow(const dual& x, const constant_for<V> auto& c) {
    const V exponent = math::constant<V>(c);
    const V lower = math::pow(x.value, V(exponent - V(1)));
    return x.chain(math::select(x.value == V(0), power_of_zero(exponent), V(lower * x.value)),
                   exponent * lower);
  }
  friend dual cbrt(const dual& x) { return pow(x, ratio<scalar_t<V>>(1, 3)); }
};

template <number V>
dual<V> expm1(const dual<V>& x) {
  return x.chain(expm1_of(x.value), math::exp(x.value));
}

template <number V>
dual<V> log1p(const dual<V>& x) {
  return x.chain(log1p_of(x.value), V(1) / (V(1) + x.value));
}

template <number V>
dual<V> sin(const dual<V>& x) {
  return x.chain(math::sin(x.value), math::cos(x.value));
}

template <number V>
dual<V> cos(const dual<V>& x) {
  return x.chain(math::cos(x.value), -math::sin(x.value));
}

template <number V>
dual<V> tan(const dual<V>& x) {
  return sin(x) / cos(x);
}

template <number V>
dual<V> atan(const dual<V>& x) {
  return x.chain(atan_of(x.value), V(1) / (V(1) + x.value * x.value));
}

template <number V>
dual<V> sinh(const dual<V>& x) {
  return (expm1(x) - expm1(-x)) / 2;
}

template <number V>
dual<V> cosh(const dual<V>& x) {
  return (exp(x) + exp(-x)) / 2;
}

template <number V>
dual<V> tanh(const dual<V>& x) {
  return x.chain(tanh_of(x.value), V(1) / square(cosh(x).value));
}

}  // namespace twophase::detail::differentiation

namespace twophase::detail {

// This makes a dual a `number`, so that the functions of `math` take it.
template <class V>
struct lane_traits<differentiation::dual<V>> : lane_traits<V> {};

}  // namespace twophase::detail

namespace twophase::math {

/// A constant exponent keeps the slope right for bases of 0 and less.
template <number V>
auto pow(const detail::differentiation::dual<V>& base,
         const detail::differentiation::constant_for<V> auto& exponent) {
  using std::pow;
  return pow(base, exponent);
}

}  // namespace twophase::math
