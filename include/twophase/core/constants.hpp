#pragma once

namespace twophase::detail {

/// In J/(mol K).
inline constexpr double gas_constant = 8.31446261815324;

/// Of dry air, in kg/mol.
inline constexpr double molar_mass_of_air = 0.0289647;

/// The pressure at which a liquid has its stated density.
inline constexpr double atmosphere = 101325;

}  // namespace twophase::detail
