// A gas of constant Z and heat capacity. Its enthalpy does not depend on the pressure, so it has no
// Joule–Thomson effect.
#pragma once

#include <twophase/core/constants.hpp>
#include <twophase/core/estimates.hpp>
#include <twophase/fluid/fluid.hpp>

#include <optional>

namespace twophase {

namespace detail {

/// Eucken's estimate for a dilute gas: μ (c_p + 5 R / 4), with R for a kilogram.
template <number V>
V gas_conductivity(const V& viscosity, const V& heat_capacity, double specific_constant) {
  return viscosity * (heat_capacity + V(1.25 * specific_constant));
}

}  // namespace detail

class thermal_gas {
 public:
  struct parameters {
    /// In kg/mol.
    double molar_mass{};
    double viscosity{};
    /// At constant pressure.
    double heat_capacity{};
    /// By default Eucken's.
    std::optional<double> conductivity{};
    /// Z.
    double compressibility = 1;
  };

  explicit thermal_gas(const parameters& given)
      : constant_(detail::gas_constant /
                  detail::require_positive(given.molar_mass, "the gas's molar mass")),
        viscosity_(detail::require_positive(given.viscosity, "the gas's viscosity")),
        heat_capacity_(given.heat_capacity),
        conductivity_(given.conductivity.value_or(
            detail::gas_conductivity(viscosity_, heat_capacity_, constant_))) {
    constant_ *= detail::require_positive(given.compressibility, "the compressibility factor");
    if (!(detail::require_finite(heat_capacity_, "the gas's heat capacity") > constant_)) {
      throw input_error(detail::message(
          "the gas's heat capacity at constant pressure must be above Z R / M = ", constant_,
          " J/(kg K), but is ", heat_capacity_));
    }
    detail::require_positive(conductivity_, "the gas's conductivity");
  }

  template <number V>
  detail::sloped_phase<V> operator()(const V& p, const V& temperature) const {
    const V slope = detail::fast_inverse(V(V(constant_) * temperature));
    return {{p * slope, V(heat_capacity_) * (temperature - V(detail::zero_celsius)), V(viscosity_),
             V(conductivity_)},
            slope,
            -p * slope * slope * V(constant_),
            V(0),
            V(heat_capacity_)};
  }

 private:
  /// Z R / M.
  double constant_;
  double viscosity_;
  double heat_capacity_;
  double conductivity_;
};

}  // namespace twophase
