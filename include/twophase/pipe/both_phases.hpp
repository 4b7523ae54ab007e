// A friction law is one long chain of dependent operations, longer than a processor looks ahead.
// Run on the liquid and the gas in step, the two chains overlap.
#pragma once

#include <twophase/core/estimates.hpp>

// A namespace of its own, so that only argument-dependent look-up finds these functions.
namespace twophase::detail::paired {

/// A `number` with the operations that the friction laws need.
template <number V>
struct both_phases {
  V liquid;
  V gas;

  both_phases(const V& of_liquid, const V& of_gas) : liquid(of_liquid), gas(of_gas) {}
  explicit both_phases(double constant) : liquid(constant), gas(constant) {}

  friend both_phases operator+(const both_phases& a, const both_phases& b) {
    return {a.liquid + b.liquid, a.gas + b.gas};
  }
  friend both_phases operator*(const both_phases& a, const both_phases& b) {
    return {a.liquid * b.liquid, a.gas * b.gas};
  }
  friend both_phases operator/(const both_phases& a, const both_phases& b) {
    return {a.liquid / b.liquid, a.gas / b.gas};
  }
  friend both_phases min(const both_phases& a, const both_phases& b) {
    return {math::min(a.liquid, b.liquid), math::min(a.gas, b.gas)};
  }
  friend both_phases max(const both_phases& a, const both_phases& b) {
    return {math::max(a.liquid, b.liquid), math::max(a.gas, b.gas)};
  }
  friend both_phases sqrt(const both_phases& x) {
    return {math::sqrt(x.liquid), math::sqrt(x.gas)};
  }
};

}  // namespace twophase::detail::paired

namespace twophase::detail {

using paired::both_phases;

template <class V>
struct lane_traits<both_phases<V>> {
  using scalar = scalar_t<V>;
  static constexpr std::ptrdiff_t count = 2 * lanes<V>;
};

template <number V>
[[gnu::always_inline]] inline both_phases<V> fast_log(const both_phases<V>& x) {
  return {fast_log(x.liquid), fast_log(x.gas)};
}

template <number V>
[[gnu::always_inline]] inline both_phases<V> fast_exp(const both_phases<V>& x) {
  return {fast_exp(x.liquid), fast_exp(x.gas)};
}

template <number V>
both_phases<V> fast_inverse(const both_phases<V>& x) {
  return {fast_inverse(x.liquid), fast_inverse(x.gas)};
}

template <number V>
both_phases<V> fast_sqrt(const both_phases<V>& x) {
  return {fast_sqrt(x.liquid), fast_sqrt(x.gas)};
}

}  // namespace twophase::detail
