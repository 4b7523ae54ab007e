// The state of one phase, in its two forms, and of gas and liquid together.
#pragma once

#include <twophase/core/estimates.hpp>

namespace twophase {

/// Mass and velocity.
template <number V = double>
struct primitive {
  V m{};
  V v{};
};

template <class V>
primitive(V, V) -> primitive<V>;
primitive(double, double) -> primitive<double>;

/// Mass and momentum q = m v. Fluxes have this type too.
template <number V = double>
struct conserved {
  V m{};
  V q{};

  friend conserved operator+(const conserved& a, const conserved& b) {
    return {a.m + b.m, a.q + b.q};
  }
  friend conserved operator-(const conserved& a, const conserved& b) {
    return {a.m - b.m, a.q - b.q};
  }
  friend conserved operator*(const V& factor, const conserved& u) {
    return {factor * u.m, factor * u.q};
  }
};

template <class V>
conserved(V, V) -> conserved<V>;

template <number V = double>
struct two_phase_state {
  primitive<V> gas;
  primitive<V> liquid;
};

template <number V>
conserved<V> to_conserved(const primitive<V>& u) {
  return {u.m, u.m * u.v};
}

/// A state with a mass below 1e-100 (1e-18 in float) counts as dry, and is at rest.
template <number V>
primitive<V> to_primitive(const conserved<V>& u) {
  return {u.m, math::select(u.m < detail::tiny<V>(), V(0), V(u.q / u.m))};
}

namespace detail {

/// p and p′ at one mass.
template <number V>
struct law_values {
  V pressure;
  V derivative;
};

template <real T, number V>
primitive<T> in_precision(const primitive<V>& u) {
  return {math::constant<T>(u.m), math::constant<T>(u.v)};
}

/// 1 / m, and 0 for a dry state.
template <number V>
V inverse_mass(const V& m) {
  return math::select(m < tiny<V>(), V(0), fast_inverse(m));
}

template <class Mask, number V>
conserved<V> select(const Mask& condition, const conserved<V>& a, const conserved<V>& b) {
  return {math::select(condition, a.m, b.m), math::select(condition, a.q, b.q)};
}

}  // namespace detail
}  // namespace twophase
