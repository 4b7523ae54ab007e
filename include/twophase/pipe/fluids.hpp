// The two fluids, in SI units. Viscosities are dynamic, in Pa s.
#pragma once

#include <twophase/core/constants.hpp>
#include <twophase/core/error.hpp>

namespace twophase {

struct liquid_properties {
  double density{};
  double viscosity{};
  // Only a `pipeline` uses the rest. In the other models the liquid is incompressible.
  double surface_tension = 0.072;
  /// In the pipe, with the give of its wall. The `density` is that at one atmosphere.
  double sound_speed = 1400;
  /// A cavity opens below it.
  double vapour_pressure = 1000;
};

/// An isothermal ideal gas, whose density is c_g times its pressure.
struct gas_properties {
  double c_g{};
  double viscosity{};

  /// The molar mass is in kg/mol, the temperature in K.
  static gas_properties from_molar_mass(double molar_mass, double temperature, double viscosity) {
    detail::require_positive(molar_mass, "the gas's molar mass");
    detail::require_positive(temperature, "the gas's temperature");
    return {molar_mass / (detail::gas_constant * temperature),
            detail::require_positive(viscosity, "the gas's viscosity")};
  }

  /// The gas that has `density` at the absolute `pressure`.
  static gas_properties from_density(double density, double pressure, double viscosity) {
    detail::require_positive(density, "the gas's density");
    detail::require_positive(pressure, "the gas's reference pressure");
    return {density / pressure, detail::require_positive(viscosity, "the gas's viscosity")};
  }

  template <number V>
  V density(const V& pressure) const {
    return V(c_g) * pressure;
  }

  double sound_speed() const { return 1 / std::sqrt(c_g); }
};

/// Water at 20 °C.
inline liquid_properties water() {
  return {.density = 998.2, .viscosity = 1.002e-3};
}

/// Dry air at 20 °C.
inline gas_properties air() {
  return gas_properties::from_molar_mass(0.028965, 293.15, 1.82e-5);
}

}  // namespace twophase
