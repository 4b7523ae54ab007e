#pragma once

#include <twophase/pressure/law.hpp>

namespace twophase {

/// p = κ m^γ.
template <real T = double>
class polytropic {
 public:
  using value_type = T;

  explicit polytropic(const T& gamma, const std::type_identity_t<T>& kappa = T(1))
      : gamma_(detail::require_positive(gamma, "gamma")),
        kappa_(detail::require_positive(kappa, "kappa")) {}

  template <number V>
  V pressure(const V& m) const {
    return values(m).pressure;
  }

  template <number V>
  V derivative(const V& m) const {
    return values(m).derivative;
  }

  template <number V>
  detail::law_values<V> values(const V& m) const {
    const V share = per_mass(m);
    return {m * share, V(gamma_) * share};
  }

  /// κ M^(γ−1) ((1 + r)^γ − 1) / r, with M the larger mass and M (1 + r) the smaller.
  template <number V>
    requires std::floating_point<detail::scalar_t<V>>
  V divided_difference(const V& a, const V& b) const {
    const V r = -math::abs(V(b - a)) / math::max(math::max(a, b), V(detail::limits<V>::min()));
    return math::select(a > b, per_mass(a), per_mass(b)) * growth(r);
  }

 private:
  template <number V>
  V per_mass(const V& m) const {
    return V(kappa_) * math::pow(m, V(gamma_ - 1));
  }

  /// ((1 + r)^γ − 1) / r. For the small jumps of most faces its binomial series is far cheaper.
  template <number V>
  V growth(const V& r) const {
    const auto term = [&](int k) -> V { return V((gamma_ - T(k)) / T(k + 1)) * r; };
    const V series =
        V(gamma_) * (V(1) + term(1) * (V(1) + term(2) * (V(1) + term(3) * (V(1) + term(4)))));
    const V last = V(gamma_ + 1) * r;
    const auto converged = -last * detail::square(detail::square(last)) < detail::epsilon<V>();
    if (math::all(converged)) return series;
    // Beside dry ground it is 1. xsimd would cast the logarithm of 0 to an integer.
    const auto wet = r > V(-1);
    const V logarithm = detail::log1p_of(math::select(wet, r, V(0)));
    return math::select(converged, series,
                        math::select(wet, V(detail::expm1_of(V(V(gamma_) * logarithm)) / r), V(1)));
  }

  T gamma_;
  T kappa_;
};

template <real T>
inline constexpr detail::law_nature detail::nature_of<polytropic<T>>{.is_plain = true,
                                                                     .is_costly = true};

polytropic(int) -> polytropic<double>;
polytropic(int, double) -> polytropic<double>;

}  // namespace twophase
