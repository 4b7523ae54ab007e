// The equilibrium of one feed on a grid of pressures and temperatures, in SI units and kelvin.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace twophase {

/// It means nothing where the phase is absent. What a table lacks is 0.
struct pvt_phase {
  double density{};
  /// These three are at the phase's own, fixed composition.
  double density_per_pressure{};
  double density_per_temperature{};
  double heat_capacity{};
  double viscosity{};
  /// All phases have one zero.
  double enthalpy{};
  double conductivity{};
  /// Of a liquid, against the gas.
  double surface_tension{};
};

struct pvt_point {
  pvt_phase gas{};
  pvt_phase oil{};
  pvt_phase water{};
  /// By mass: the gas's share of gas and oil, and the water's share of the gas.
  double gas_share{};
  double vapour_share{};
};

/// One number for each part of a feed at standard conditions.
struct stock_tank {
  double gas{};
  double oil{};
  double water{};
};

struct pvt_table {
  /// For messages.
  std::string name = "the table";
  /// Both rise.
  std::vector<double> pressures{};
  std::vector<double> temperatures{};
  /// The temperature runs fastest.
  std::vector<pvt_point> points{};
  /// Of the feed's mass.
  double water_share = 0;
  /// In kg/Sm³, and Sm³/Sm³. By default they are the table's own at 1 atm and 15 °C.
  std::optional<stock_tank> standard_densities{};
  double gas_oil_ratio = 0;

  const pvt_point& at(std::size_t pressure, std::size_t temperature) const {
    return points[pressure * temperatures.size() + temperature];
  }
};

}  // namespace twophase
