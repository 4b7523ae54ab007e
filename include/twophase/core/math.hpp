// One spelling of each elementary function for every `number`. Comparing two numbers gives a
// mask (a bool for scalars), which `select`, `any` and `all` consume.
#pragma once

#include <twophase/core/fast_math.hpp>
#include <twophase/core/number.hpp>

#include <array>
#include <cmath>

TWOPHASE_BEGIN_INTRINSICS

// xsimd's functions by argument-dependent look-up, from where ours are out of sight.
namespace twophase::detail::simd {
auto blend(const auto& mask, const auto& a, const auto& b) {
  return select(mask, a, b);
}
bool any_lane(const auto& mask) {
  return any(mask);
}
bool all_lanes(const auto& mask) {
  return all(mask);
}
}  // namespace twophase::detail::simd

namespace twophase::detail {

/// `function(x...)`, for a function that reduces its argument by sums in a fixed order. Where the
/// compiler would regroup those, a batch takes the C library's, lane by lane.
template <number V, std::same_as<V>... More>
V elementary(const auto& function, const V& x, const More&... more) {
  if constexpr (reassociates && requires { typename V::arch_type; }) {
    std::array<scalar_t<V>, lanes<V>> values{};
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = function(x.get(k), more.get(k)...);
    return load<V>(values.data());
  } else {
    return function(x, more...);
  }
}

}  // namespace twophase::detail

namespace twophase::math {

/// `value` in every lane, without a detour through double for the types that are wider.
template <number V, class C>
V constant(const C& value) {
  using scalar = detail::scalar_t<V>;
  if constexpr (std::floating_point<scalar> || !std::is_arithmetic_v<C>) {
    return V(static_cast<scalar>(value));
  } else {
    return V(static_cast<detail::plain_t<V>>(value));
  }
}

template <class Mask, class V>
V select(const Mask& condition, const V& if_true, const V& if_false) {
  if constexpr (std::same_as<Mask, bool>) {
    return condition ? if_true : if_false;
  } else {
    return detail::simd::blend(condition, if_true, if_false);
  }
}

template <class Mask>
bool any(const Mask& condition) {
  if constexpr (std::same_as<Mask, bool>) {
    return condition;
  } else {
    return detail::simd::any_lane(condition);
  }
}

template <class Mask>
bool all(const Mask& condition) {
  if constexpr (std::same_as<Mask, bool>) {
    return condition;
  } else {
    return detail::simd::all_lanes(condition);
  }
}

template <number V>
V min(const V& a, const V& b) {
  using std::min;
  return min(a, b);
}

template <number V>
V max(const V& a, const V& b) {
  using std::max;
  return max(a, b);
}

template <number V>
V abs(const V& x) {
  using std::fabs;
  return fabs(x);
}

template <number V>
V sqrt(const V& x) {
  using std::sqrt;
  if constexpr (std::same_as<detail::plain_t<V>, detail::scalar_t<V>>) {
    return sqrt(x);
  } else {
    // The slope at a dry state is infinite, and would turn every derivative of a run into NaN.
    return x == 0 ? V(0) : V(sqrt(x));
  }
}

template <number V>
V exp(const V& x) {
  using std::exp;
  return detail::elementary([](const auto& y) { return exp(y); }, x);
}

template <number V>
V log(const V& x) {
  using std::log;
  return detail::elementary([](const auto& y) { return log(y); }, x);
}

template <number V>
V sin(const V& x) {
  using std::sin;
  return detail::elementary([](const auto& y) { return sin(y); }, x);
}

template <number V>
V cos(const V& x) {
  using std::cos;
  return detail::elementary([](const auto& y) { return cos(y); }, x);
}

}  // namespace twophase::math

namespace twophase::detail {

template <number V>
V expm1_of(const V& x) {
  using std::expm1;
  return elementary([](const auto& y) { return expm1(y); }, x);
}

template <number V>
V log1p_of(const V& x) {
  using std::log1p;
  return elementary([](const auto& y) { return log1p(y); }, x);
}

template <number V>
V atan_of(const V& x) {
  using std::atan;
  return elementary([](const auto& y) { return atan(y); }, x);
}

template <number V>
V tanh_of(const V& x) {
  using std::tanh;
  return elementary([](const auto& y) { return tanh(y); }, x);
}

template <number V>
V power_of_zero(const V& exponent) {
  return math::select(
      exponent > V(0), V(0),
      math::select(exponent == V(0), V(1), math::constant<V>(limits<V>::infinity())));
}

/// Batches and autodiff variables have no answer of their own at the base 0.
template <number V>
V any_power(const V& base, const V& exponent) {
  using std::pow;
  return math::select(
      base == V(0), power_of_zero(exponent),
      elementary([](const auto& x, const auto& y) { return pow(x, y); }, base, exponent));
}

/// A pure function of registers, so that the compiler merges the calls of p, p′ and their average.
template <double_batch V>
[[gnu::const, gnu::cold, gnu::noinline]] typename V::register_type rare_power(
    typename V::register_type x, typename V::register_type y) {
  const V base(x);
  // xsimd would cast a NaN, the mark of a failed reconstruction, to an integer.
  const auto failed = isnan(base);
  return math::select(failed, base, any_power(math::select(failed, V(1), base), V(y)));
}

template <double_batch V>
V batch_power(const V& base, const V& exponent) {
  const V logarithm = fast_log2_of_power(base, exponent);
  const auto ordinary = base > V(1e-300) && base < V(1e300) && math::abs(logarithm) < V(1000);
  const V power = fast_exp2(logarithm);
  if (math::all(ordinary)) return power;
  return math::select(ordinary, power, V(rare_power<V>(base, exponent)));
}

}  // namespace twophase::detail

namespace twophase::math {

template <number V>
V pow(const V& base, const std::type_identity_t<V>& exponent) {
  if constexpr (detail::double_batch<V>) {
    return detail::batch_power<V>(base, exponent);
  } else {
    return detail::any_power(base, exponent);
  }
}

}  // namespace twophase::math

namespace twophase::detail {

/// numerator / denominator to the full precision of V.
template <number V>
V ratio(int numerator, int denominator) {
  return math::constant<V>(static_cast<plain_t<V>>(numerator) /
                           static_cast<plain_t<V>>(denominator));
}

template <number V>
V square(const V& x) {
  return x * x;
}

template <number V>
V unit_clamp(const V& x) {
  return math::max(V(0), math::min(V(1), x));
}

template <number V>
V epsilon() {
  return math::constant<V>(limits<V>::epsilon());
}

template <number V>
V infinity() {
  return math::constant<V>(limits<V>::infinity());
}

template <number V>
V not_a_number() {
  return math::constant<V>(limits<V>::quiet_NaN());
}

template <number V>
auto is_finite(const V& x) {
  return math::abs(x) < infinity<V>();
}

/// A positive number that is negligible in any units, yet whose square does not underflow.
template <number V>
V tiny() {
  return math::constant<V>(std::same_as<plain_t<V>, float> ? 1e-18 : 1e-100);
}

}  // namespace twophase::detail

TWOPHASE_END_INTRINSICS
