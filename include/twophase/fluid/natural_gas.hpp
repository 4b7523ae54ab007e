// A sweet natural gas from its gravity. Z is that of Dranchuk and Abou-Kassem (1975) at Sutton's
// (1985) pseudo-critical point, and the viscosity that of Lee, Gonzalez and Eakin (1966). With the
// reduced density r = 0.27 p_r / (Z T_r) and τ = 1 / T_r,
//
//   Z = 1 + B r + C r² + D r⁵ + E r² (1 + a r²) exp(−a r²),
//
// where B to E are polynomials in τ. The enthalpy follows from it:
//
//   (h − h_ideal) / (R T) = Z − 1 + τ ∫ ∂Z/∂τ dr / r.
#pragma once

#include <twophase/core/fast_math.hpp>
#include <twophase/fluid/thermal_gas.hpp>

namespace twophase {

namespace detail {

/// The terms of Z, or their derivatives.
template <number V>
struct gas_terms {
  V b;
  V c;
  V d;
  V e;

  V dot(const gas_terms& other) const {
    return b * other.b + c * other.c + d * other.d + e * other.e;
  }

  /// B to E, after `Order` times τ d/dτ.
  template <int Order>
  static gas_terms coefficients(const V& tau) {
    const auto term = [](double a, int power) {
      return V(Order == 0 ? a : Order == 1 ? a * power : a * power * power);
    };
    const V tau2 = tau * tau;
    const V shared = tau * (term(-0.7361, 1) + tau * term(0.1844, 2));
    return {term(0.3265, 0) + tau * (term(-1.0700, 1) +
                                     tau2 * (term(-0.5339, 3) +
                                             tau * (term(0.01569, 4) + tau * term(-0.05165, 5)))),
            term(0.5475, 0) + shared, V(-0.1056) * shared, term(0.6134, 3) * tau2 * tau};
  }
};

/// What B to E multiply.
template <number V>
struct density_powers {
  static constexpr double a = 0.7210;

  V r;
  V r2 = r * r;
  V r5 = r2 * r2 * r;
  V decay = fast_exp(V(V(-a) * r2));

  gas_terms<V> in_z() const { return {r, r2, r5, r2 * (V(1) + V(a) * r2) * decay}; }

  /// In d(r Z)/dr.
  gas_terms<V> in_slope() const {
    const V s = V(a) * r2;
    return {V(2) * r, V(3) * r2, V(6) * r5, r2 * (V(3) + s * (V(3) - V(2) * s)) * decay};
  }

  /// In ∫ (Z − 1) dr / r.
  gas_terms<V> in_integral() const {
    return {r, V(0.5) * r2, V(0.2) * r5, V(1 / a) - (V(1 / a) + V(0.5) * r2) * decay};
  }
};

}  // namespace detail

/// Its range is a reduced pressure up to 30 and a reduced temperature of 1.03 to 3, and down to 0.7
/// while it is a vapour.
class natural_gas {
 public:
  /// The gravity is its molar mass over that of air.
  explicit natural_gas(double gravity)
      : molar_mass_(gravity * detail::molar_mass_of_air),
        critical_temperature_((169.2 + gravity * (349.5 - 74.0 * gravity)) / rankine),
        critical_pressure_((756.8 - gravity * (131.0 + 3.6 * gravity)) * detail::one_psi) {
    if (!(gravity >= 0.55 && gravity <= 1.7)) {
      throw input_error(detail::message(
          "a natural gas's gravity must be from 0.55 (methane) to 1.7, but is ", gravity));
    }
    // J/(mol K) as cubics in T / 100 K, within 0.2 % of CoolProp's ideal gases from 180 to 480 K.
    // Per mole, the heat capacity of alkanes is nearly linear in their molar mass.
    constexpr std::array methane{41.655, -9.6687, 3.23777, -0.221756};
    constexpr std::array ethane{39.718, -7.5484, 5.34867, -0.463506};
    const double heavier = (molar_mass_ - 0.016043) / (0.030069 - 0.016043);
    for (std::size_t k = 0; k < methane.size(); ++k) {
      const auto power = static_cast<double>(k);
      ideal_capacity_[k] =
          std::lerp(methane[k], ethane[k], heavier) / (molar_mass_ * std::pow(100, power));
      ideal_enthalpy_[k] = ideal_capacity_[k] / (power + 1);
    }
    enthalpy_at_zero_ =
        detail::zero_celsius * detail::polynomial(ideal_enthalpy_, detail::zero_celsius);
  }

  double molar_mass() const { return molar_mass_; }
  /// Sutton's pseudo-critical one.
  double critical_temperature() const { return critical_temperature_; }

  template <number V>
  detail::sloped_phase<V> operator()(const V& p, const V& temperature) const {
    using terms = detail::gas_terms<V>;
    const double constant = detail::gas_constant / molar_mass_;
    const V per_kelvin = detail::fast_inverse(temperature);
    const V tau = V(critical_temperature_) * per_kelvin;
    const V reduced = p * V(1 / critical_pressure_);
    const auto in_range = is_in_range(reduced, tau);
    // Lanes outside the range get harmless numbers, so that they do not keep the others waiting.
    const terms own = terms::template coefficients<0>(math::select(in_range, tau, V(0.5)));
    const detail::density_powers<V> powers =
        solve(own, math::select(in_range, V(V(0.27) * reduced * tau), V(0)));

    const terms first = terms::template coefficients<1>(tau);
    const terms integrals = powers.in_integral();
    const V z = V(1) + own.dot(powers.in_z());
    const V per_stiffness = detail::fast_inverse(V(V(1) + own.dot(powers.in_slope())));
    // (∂p/∂T)_ρ / (ρ R), and the internal energy that the attraction takes, over R T.
    const V warming = z - first.dot(powers.in_z());
    const V attraction = first.dot(integrals);
    const V density = math::select(
        in_range, V(powers.r * V(critical_pressure_ / (0.27 * constant * critical_temperature_))),
        detail::not_a_number<V>());
    const V expansivity = warming * per_stiffness * per_kelvin;

    const V ideal = detail::polynomial(ideal_capacity_, temperature);
    const V viscosity = viscosity_at(density, temperature, per_kelvin);
    return {
        {density,
         temperature * (detail::polynomial(ideal_enthalpy_, temperature) +
                        V(constant) * (z - V(1) + attraction)) -
             V(enthalpy_at_zero_),
         viscosity, detail::gas_conductivity(viscosity, ideal, constant)},
        per_stiffness * per_kelvin * V(1 / constant),
        -density * expansivity,
        (V(1) - expansivity * temperature) * detail::fast_inverse(density),
        ideal + V(constant) * (attraction - terms::template coefficients<2>(tau).dot(integrals) +
                               warming * warming * per_stiffness - V(1))};
  }

 private:
  static constexpr double rankine = 1.8;

  template <number V>
  static auto is_in_range(const V& reduced, const V& tau) {
    const auto bounded =
        reduced > V(0) && reduced <= V(30) && tau >= V(1 / 3.0) && tau <= V(1 / 0.7);
    if (!math::any(tau > V(1 / 1.03))) return bounded;
    // A little below the vapour pressure of a simple fluid, ln p_r = 5.37 (1 − τ).
    return bounded &&
           (tau <= V(1 / 1.03) || reduced <= V(0.9) * math::exp(V(V(5.37) * (V(1) - tau))));
  }

  /// Newton's method for r Z(r) = `ideal`, which has an inflection near r = 1.
  template <number V>
  static detail::density_powers<V> solve(const detail::gas_terms<V>& own, const V& ideal) {
    constexpr int most_rounds = 50;
    constexpr double longest = 0.5;
    constexpr double converged = 1e-9;
    V r = math::min(ideal, V(V(0.8) + V(0.2) * ideal));
    for (int round = 0; round < most_rounds; ++round) {
      const detail::density_powers<V> powers{r};
      const V step = (ideal - r * (V(1) + own.dot(powers.in_z()))) *
                     detail::fast_inverse(V(V(1) + own.dot(powers.in_slope())));
      const V bound = V(longest) * math::min(r, V(1));
      r += math::min(math::max(step, V(-bound)), bound);
      if (!math::any(step * step > V(converged) * r * r)) break;
    }
    return {r};
  }

  /// The correlation has °R, g/mol, g/cm³ and 1e-4 cP.
  template <number V>
  V viscosity_at(const V& density, const V& temperature, const V& per_kelvin) const {
    const double molar = 1000 * molar_mass_;
    const V t = V(rankine) * temperature;
    const V dilute = V(9.379 + 0.01607 * molar) * t * detail::fast_sqrt(t) *
                     detail::fast_inverse(V(V(209.2 + 19.26 * molar) + t));
    const V x = V(3.448 + 0.01009 * molar) + V(986.4 / rankine) * per_kelvin;
    const V y = V(2.447) - V(0.2224) * x;
    return V(1e-7) * dilute *
           detail::fast_exp(V(x * detail::fast_exp(V(y * detail::fast_log(V(density * V(1e-3)))))));
  }

  double molar_mass_;
  double critical_temperature_;
  double critical_pressure_;
  /// Polynomials in T: c_p, and the enthalpy over T.
  std::array<double, 4> ideal_capacity_{};
  std::array<double, 4> ideal_enthalpy_{};
  double enthalpy_at_zero_;
};

}  // namespace twophase
