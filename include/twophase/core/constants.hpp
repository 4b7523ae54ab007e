#pragma once

namespace twophase::detail {

/// In J/(mol K).
inline constexpr double gas_constant = 8.31446261815324;

/// Of dry air, in kg/mol.
inline constexpr double molar_mass_of_air = 0.0289647;

/// At 60 °F and 1 atm (API MPMS 11.1).
inline constexpr double density_of_water = 999.016;

inline constexpr double one_psi = 6894.757293168;

/// The pressure at which a liquid has its stated density.
inline constexpr double atmosphere = 101325;

/// 15 °C, and the m³ that a mole of ideal gas has there at one atmosphere.
inline constexpr double standard_temperature = 288.15;
inline constexpr double standard_molar_volume = gas_constant * standard_temperature / atmosphere;

}  // namespace twophase::detail
