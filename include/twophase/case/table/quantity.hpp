// What a number can stand for, and the way from a unit to SI.
#pragma once

#include <twophase/case/table/text.hpp>

#include <twophase/core/constants.hpp>

namespace twophase::detail::cases {

/// The powers of kg, m, s, K, mol and the degree of angle.
using dimension = std::array<int, 6>;

/// In long double, so that 0.0385 km rounds to the same double as 38.5 m.
struct unit {
  long double factor = 1;
  dimension powers{};
  long double offset = 0;
  /// As degrees API are, which fall as the density rises.
  bool is_reciprocal = false;

  long double in_si(long double number) const {
    return is_reciprocal ? factor / (number + offset) : number * factor + offset;
  }
  bool operator==(const unit&) const = default;
};

/// What a number stands for.
struct quantity {
  std::string_view name;
  /// The first is that of a bare number.
  std::string_view usual_units;
  dimension powers;
  /// Of the fluid, if it may be given by mole or by volume.
  double molar_mass = 0;
  double density = 0;
  /// What has a specific gravity of 1, if that is clear.
  double unit_gravity = 0;
  /// Whether a degree counts as a step, and not from its scale's zero.
  bool is_of_heat = false;

  bool is(const quantity& other) const { return powers == other.powers; }
};

namespace kind {

inline constexpr quantity number{"a plain number", "%", {}};
inline constexpr quantity length{"a length", "m, mm, km, in or ft", {0, 1}};
inline constexpr quantity time{"a time", "s, min, h or d", {0, 0, 1}};
inline constexpr quantity temperature{"a temperature", "K, °C or °F", {0, 0, 0, 1}};
inline constexpr quantity angle{"an angle", "deg or rad", {0, 0, 0, 0, 0, 1}};
inline constexpr quantity volume{"a volume", "m³, L or bbl", {0, 3}};
inline constexpr quantity velocity{"a velocity", "m/s or ft/s", {0, 1, -1}};
inline constexpr quantity acceleration{"an acceleration", "m/s² or ft/s²", {0, 1, -2}};
inline constexpr quantity pressure{"a pressure", "Pa, bar, barg, psi or psig", {1, -1, -2}};
inline constexpr quantity gradient{"a pressure gradient", "Pa/m or bar/km", {1, -2, -2}};
inline constexpr quantity density{"a density", "kg/m³, g/cm³ or lb/ft³", {1, -3}};
inline constexpr quantity viscosity{"a dynamic viscosity", "Pa s or cP", {1, -1, -1}};
inline constexpr quantity tension{"a surface tension", "N/m, mN/m or dyn/cm", {1, 0, -2}};
inline constexpr quantity kinematic_viscosity{"a kinematic viscosity", "m²/s or cSt", {0, 2, -1}};
inline constexpr quantity molar_mass{
    "a molar mass", "kg/mol, g/mol or SG", {1, 0, 0, 0, -1}, 0, 0, molar_mass_of_air};
inline constexpr quantity mass_flow{"a mass flow", "kg/s, kg/h or t/d", {1, 0, -1}};
inline constexpr quantity volume_flow{"a flow of actual volume", "m³/s", {0, 3, -1}};
inline constexpr quantity molar_flow{"a flow of standard gas", "mol/s", {0, 0, -1, 0, 1}};

inline constexpr quantity gas_oil_ratio{"a gas–oil ratio (Sm³/Sm³ or scf/STB)", "", {}};

constexpr quantity of_heat(std::string_view name, std::string_view units, dimension powers) {
  return {name, units, powers, 0, 0, 0, true};
}

inline constexpr quantity temperature_change =
    of_heat("a change of temperature", "K, °C or °F", temperature.powers);
inline constexpr quantity expansion = of_heat("an expansion", "1/K or 1/°F", {0, 0, 0, -1});
inline constexpr quantity heat_capacity =
    of_heat("a heat capacity", "J/(kg K), kJ/(kg K) or Btu/(lb °F)", {0, 2, -2, -1});
inline constexpr quantity conductivity =
    of_heat("a conductivity", "W/(m K) or Btu/(h ft °F)", {1, 1, -3, -1});
inline constexpr quantity film =
    of_heat("a coefficient of heat transfer", "W/(m² K) or Btu/(h ft² °F)", {1, 0, -3, -1});

inline constexpr std::array all{
    number,   length,       time,      temperature, angle,      volume,
    velocity, acceleration, pressure,  gradient,    density,    viscosity,
    tension,  molar_mass,   mass_flow, volume_flow, molar_flow, kinematic_viscosity};

inline constexpr quantity liquid_density{
    "a density", "kg/m³, g/cm³, lb/ft³, SG or API", density.powers, 0, 0, density_of_water};

inline quantity liquid_viscosity(double kg_per_m3) {
  return {"a viscosity", "Pa s, cP or cSt", viscosity.powers, 0, kg_per_m3};
}

inline quantity gas_rate(double kg_per_mole) {
  return {"a gas rate", "kg/s, kg/h, Sm³/d or MMscf/d", mass_flow.powers, kg_per_mole, 0};
}

inline quantity liquid_rate(double kg_per_m3) {
  return {"a liquid rate", "kg/s, kg/h, m³/h or bbl/d", mass_flow.powers, 0, kg_per_m3};
}

}  // namespace kind

/// "a length (m, mm, km, in or ft)"
inline std::string described(const quantity& wanted) {
  if (wanted.powers == dimension{}) return std::string(wanted.name);
  return message(wanted.name, " (", wanted.usual_units, ")");
}

}  // namespace twophase::detail::cases
