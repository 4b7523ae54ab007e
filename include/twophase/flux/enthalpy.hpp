// Fluid at rest under gravity has h(m) + g z = const, with the enthalpy h = ∫ p′(m) / m dm. So the
// mean of h′ between two masses turns a climb g Δz into the drop in mass that balances it.
#pragma once

#include <twophase/flux/roe_average.hpp>
#include <twophase/grid/loop.hpp>
#include <twophase/pressure/shallow_water.hpp>

namespace twophase::detail {

/// A dry state counts as the least mass that is not dry. A table has none, and must not get that
/// mass in the place of NaN.
template <class Law, number V>
V wet_mass(const V& m) {
  return table_law<Law> ? m : math::max(m, tiny<V>());
}

/// h′(m).
template <number V, law<V> Law>
V enthalpy_slope(const Law& law, const V& m) {
  const V wet = wet_mass<Law>(m);
  return law.derivative(wet) / wet;
}

template <number V, real T>
V enthalpy_slope(const shallow_water<T>& law, const V& /*m*/) {
  return law.derivative(V(1));
}

/// A law as a function of s = ln(m / least), for its mean: dh = p′ ds.
template <real T, class Law>
struct law_in_logarithm {
  const Law& law;
  T least;

  T pressure(const T& s) const { return law.pressure(T(least * math::exp(s))); }
  T derivative(const T& s) const { return law.derivative(T(least * math::exp(s))); }
};

/// The same as `mean_enthalpy_slope`, for masses upper apart, where p′ / m may be singular.
template <real T, class Law>
[[gnu::noinline]] T enthalpy_slope_by_refinement(const Law& law, const T& least, const T& most) {
  const T span = math::log(most) - math::log(least);
  const T mean_c2 = refined_gauss_legendre{}(law_in_logarithm<T, Law>{law, least}, T(0), span);
  return mean_c2 * span / (most - least);
}

/// (h(b) − h(a)) / (b − a), to rounding.
template <number V, law<V> Law>
V mean_enthalpy_slope(const Law& law, const V& a, const V& b) {
  const V least = wet_mass<Law>(math::min(a, b));
  const V most = wet_mass<Law>(math::max(a, b));
  const auto slope = [&](const V& m) { return enthalpy_slope(law, m); };
  const V fine = gauss_mean<5, V>(slope, least, most);
  // Five points have about the error of three to the power 5/3, which this keeps below rounding.
  const V tolerance = math::sqrt(epsilon<V>()) / 16;
  const auto doubtful = math::abs(V(fine - gauss_mean<3, V>(slope, least, most))) >
                        tolerance * fine + square(tiny<V>());
  if (!math::any(doubtful)) return fine;
  const V upper = math::select(doubtful, most, least);
  return gather<V>(0, [&](index k) {
    if (lane(upper, k) == lane(least, k)) return lane(fine, k);
    return enthalpy_slope_by_refinement(law, lane(least, k), lane(upper, k));
  });
}

template <number V, real T>
V mean_enthalpy_slope(const shallow_water<T>& law, const V& a, const V& /*b*/) {
  return enthalpy_slope(law, a);
}

}  // namespace twophase::detail
