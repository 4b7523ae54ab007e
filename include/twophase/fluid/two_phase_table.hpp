// A PVT table as one gas and one liquid, both known everywhere. Oil and water become the liquid.
// Where the feed has one phase a cell may still hold the other, whose columns are then artificial:
// they are replaced by those of its nearest real state, carried over by simple laws.
#pragma once

#include <twophase/fluid/natural_gas.hpp>
#include <twophase/fluid/pvt_table.hpp>

#include <algorithm>
#include <functional>

namespace twophase::detail {

struct two_phase_point {
  pvt_phase gas;
  pvt_phase liquid;
  /// By mass.
  double gas_share;
};

inline std::string state_in_words(double p, double temperature) {
  return message(text_of(p, 7), " Pa and ", text_of(temperature, 6), " K");
}

/// A liquid at another state, with its composition. It stiffens under pressure (Murnaghan).
inline pvt_phase carried_over(pvt_phase liquid, double temperature, double higher, double warmer) {
  constexpr double stiffening = 7;
  // Near a critical point the slopes say little of states further on.
  const double softness = std::clamp(liquid.density_per_pressure / liquid.density, 1e-10, 2e-8);
  const double expansion = std::clamp(-liquid.density_per_temperature / liquid.density, 0.0, 3e-3);
  const double stiffer = 1 + stiffening * softness * std::max(higher, 0.0);
  liquid.enthalpy +=
      liquid.heat_capacity * warmer + (1 - expansion * temperature) * higher / liquid.density;
  liquid.density *= std::exp(std::log(stiffer) / stiffening + softness * std::min(higher, 0.0) -
                             expansion * warmer);
  liquid.density_per_pressure = liquid.density * softness / stiffer;
  liquid.density_per_temperature = -liquid.density * expansion;
  return liquid;
}

class two_phase_table {
 public:
  explicit two_phase_table(const pvt_table& table)
      : pressures(table.pressures), temperatures(table.temperatures), name_(table.name) {
    require_axis(pressures, "pressures");
    require_axis(temperatures, "temperatures");
    if (table.points.size() != pressures.size() * temperatures.size())
      throw input_error(name_ + " needs one point for each pressure and temperature");
    if (!(table.water_share >= 0 && table.water_share < 1))
      throw input_error(message(name_, " has a share of water of ", table.water_share));
    points_.reserve(table.points.size());
    for (std::size_t i = 0; i < pressures.size(); ++i) {
      for (std::size_t j = 0; j < temperatures.size(); ++j)
        points_.push_back(joined(table.at(i, j), table.water_share, i, j));
    }
    look_for_heat();
    fill_tension();
    fill_gas(table.standard_densities ? table.standard_densities->gas : 0);
    fill_liquid();
    for (two_phase_point& each : points_) {
      constexpr double most_alike = 0.9;  // a closure needs the gas to be the lighter
      if (each.gas_share == 0)
        each.gas.density = std::min(each.gas.density, most_alike * each.liquid.density);
      if (each.gas_share == 1)
        each.liquid.density = std::max(each.liquid.density, each.gas.density / most_alike);
    }
  }

  const two_phase_point& at(std::size_t i, std::size_t j) const {
    return points_[i * temperatures.size() + j];
  }

  std::vector<double> pressures;
  std::vector<double> temperatures;
  /// Why it serves only at given temperatures; empty if it has all that heat needs.
  std::string lack_for_heat;
  bool has_gas = true;
  bool has_liquid = true;

 private:
  void require_axis(const std::vector<double>& axis, std::string_view what) const {
    if (axis.size() < 2 || !(axis.front() > 0) || !std::isfinite(axis.back()) ||
        std::ranges::adjacent_find(axis, std::not_fn(std::less{})) != axis.end())
      throw input_error(message(name_, " needs two or more ", what, ", above 0 and rising"));
  }

  std::string fault(double value, std::string_view what, std::size_t i, std::size_t j) const {
    return message(name_, " has ", std::isnan(value) ? "NaN" : text_of(value), " for ", what,
                   " at ", state_in_words(pressures[i], temperatures[j]));
  }

  void check(const pvt_phase& phase, std::string_view whose, std::size_t i, std::size_t j) {
    const auto fault_of = [&](double value, std::string_view what) {
      return fault(value, message("the ", whose, "'s ", what), i, j);
    };
    const auto is_positive = [](double value) { return value > 0 && std::isfinite(value); };
    if (!is_positive(phase.density)) throw input_error(fault_of(phase.density, "density"));
    if (!is_positive(phase.viscosity)) throw input_error(fault_of(phase.viscosity, "viscosity"));
    const double slopes = phase.density_per_pressure + phase.density_per_temperature;
    if (whose != "gas" && !std::isfinite(slopes))
      throw input_error(fault_of(slopes, "slopes of density"));
    if (!lack_for_heat.empty()) return;
    if (!is_positive(phase.conductivity))
      lack_for_heat = fault_of(phase.conductivity, "conductivity");
    if (!is_positive(phase.heat_capacity))
      lack_for_heat = fault_of(phase.heat_capacity, "heat capacity");
    if (!std::isfinite(phase.enthalpy)) lack_for_heat = fault_of(phase.enthalpy, "enthalpy");
  }

  /// Volumes and enthalpies add up. Viscosity, conductivity and tension are means by volume.
  static pvt_phase mixed(const pvt_phase& oil, const pvt_phase& water, double by_mass) {
    if (by_mass == 0 || by_mass == 1) return by_mass == 0 ? oil : water;
    const double density = 1 / std::lerp(1 / oil.density, 1 / water.density, by_mass);
    const auto mean = [&](double pvt_phase::*member, double share) {
      return std::lerp(oil.*member, water.*member, share);
    };
    const auto slope = [&](double pvt_phase::*member) {
      return std::lerp(oil.*member * square(density / oil.density),
                       water.*member * square(density / water.density), by_mass);
    };
    const double by_volume = by_mass * density / water.density;
    return {density,
            slope(&pvt_phase::density_per_pressure),
            slope(&pvt_phase::density_per_temperature),
            mean(&pvt_phase::heat_capacity, by_mass),
            mean(&pvt_phase::viscosity, by_volume),
            mean(&pvt_phase::enthalpy, by_mass),
            mean(&pvt_phase::conductivity, by_volume),
            mean(&pvt_phase::surface_tension, by_volume)};
  }

  two_phase_point joined(pvt_point point, double water_share, std::size_t i, std::size_t j) {
    constexpr double rounding = 1e-9;
    if (!(point.gas_share > -rounding && point.gas_share < 1 + rounding))
      throw input_error(fault(point.gas_share, "the gas's share of the mass", i, j));
    const double share = point.gas_share < rounding ? 0 : std::min(point.gas_share, 1.0);
    const double vapour = share > 0 && water_share > 0 ? point.vapour_share : 0;
    if (!(vapour > -rounding && vapour < 1))
      throw input_error(fault(vapour, "the water's share of the gas", i, j));
    // Gas and oil make up the feed but for its free water.
    const double dry = std::min((1 - water_share) / (1 - share * vapour), 1.0);
    // Tables have five or six digits, within which all the water may be vapour.
    const double water = 1 - dry > 1e-4 * water_share && point.water.density != 0 ? 1 - dry : 0;
    const double gas = share * (1 - water);
    if (gas > 0) check(point.gas, "gas", i, j);
    if (share < 1) check(point.oil, "oil", i, j);
    if (water > 0) check(point.water, "water", i, j);

    // Water is conserved by itself, so its enthalpy may have any zero. With the oil's, a liquid
    // does not seem to gain heat as its share of water changes.
    if (water > 0 && share < 1 && water_offset_ == 0)
      water_offset_ = point.oil.enthalpy - point.water.enthalpy;
    const double wet = water > 0 ? water / (water + (1 - share) * (1 - water)) : 0;
    waters_.push_back({gas > 0 ? std::min(vapour, water_share / gas) : 0, wet});
    return {point.gas, mixed(point.oil, point.water, wet), gas};
  }

  /// Without enthalpies, any will do that rise with the temperature.
  void look_for_heat() {
    const auto has_enthalpy = [](const two_phase_point& each) {
      return (each.gas_share > 0 ? each.gas : each.liquid).enthalpy != 0;
    };
    if (std::ranges::none_of(points_, has_enthalpy)) lack_for_heat = name_ + " has no enthalpies";
    for (std::size_t k = 0; k < points_.size(); ++k) {
      points_[k].gas.enthalpy += water_offset_ * waters_[k][0];
      points_[k].liquid.enthalpy += water_offset_ * waters_[k][1];
      if (lack_for_heat.empty()) continue;
      for (pvt_phase* each : {&points_[k].gas, &points_[k].liquid}) {
        each->heat_capacity = 2000;
        each->enthalpy =
            each->heat_capacity * (temperatures[k % temperatures.size()] - zero_celsius);
        each->conductivity = 0.1;
      }
    }
  }

  /// Calls `carry(from, to)` for the points that are not known: along each isotherm, and then
  /// across to those that have none. Returns whether any was known.
  bool fill(const auto& is_known, const auto& carry) {
    const std::size_t width = temperatures.size();
    std::vector<char> known(points_.size());
    std::ranges::transform(points_, known.begin(), is_known);
    const auto pass_on = [&](std::size_t from, std::size_t to) {
      if (known[from] == 0 || known[to] != 0) return;
      carry(from, to);
      known[to] = 1;
    };
    for (std::size_t k = width; k < known.size(); ++k) pass_on(k - width, k);
    for (std::size_t k = known.size(); k-- > width;) pass_on(k, k - width);
    for (std::size_t k = 1; k < known.size(); ++k) {
      if (k % width > 0) pass_on(k - 1, k);
    }
    for (std::size_t k = known.size(); k-- > 0;) {
      if (k % width > 0) pass_on(k, k - 1);
    }
    return known[0] != 0;
  }

  double pressure_of(std::size_t k) const { return pressures[k / temperatures.size()]; }
  double temperature_of(std::size_t k) const { return temperatures[k % temperatures.size()]; }

  void fill_tension() {
    const auto has_both = [](const two_phase_point& each) {
      return each.gas_share > 0 && each.gas_share < 1;
    };
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const double tension = points_[k].liquid.surface_tension;
      if (has_both(points_[k]) && !std::isfinite(tension))
        throw input_error(fault(tension, "the surface tension", k / temperatures.size(),
                                k % temperatures.size()));
    }
    const auto is_known = [&](const two_phase_point& each) {
      return has_both(each) && each.liquid.surface_tension > 0;
    };
    const auto copy = [&](std::size_t from, std::size_t to) {
      points_[to].liquid.surface_tension = points_[from].liquid.surface_tension;
    };
    if (fill(is_known, copy)) return;
    if (std::ranges::any_of(points_, has_both))
      throw input_error(name_ + " has two phases, but no surface tension");
    for (two_phase_point& each : points_) each.liquid.surface_tension = 0.072;
  }

  /// It changes as a natural gas does, and is one if the table has none.
  void fill_gas(double standard_density) {
    constexpr double of_air = molar_mass_of_air / standard_molar_volume;
    const natural_gas like(standard_density > 0 ? std::clamp(standard_density / of_air, 0.56, 1.2)
                                                : 0.65);
    const auto like_at = [&](std::size_t k) {
      const double t = std::clamp(temperature_of(k), 1.04 * like.critical_temperature(),
                                  2.9 * like.critical_temperature());
      const double p = std::min(pressure_of(k), 1200e5);
      const sloped_phase<double> own = like(p, t);
      return pvt_phase{
          .density = own.density * t / temperature_of(k) * std::cbrt(pressure_of(k) / p),
          .viscosity = own.viscosity,
          .enthalpy = own.enthalpy + 2000 * (temperature_of(k) - t),
          .conductivity = own.conductivity};
    };
    has_gas = fill([](const two_phase_point& each) { return each.gas_share > 0; },
                   [&](std::size_t from, std::size_t to) {
                     const pvt_phase before = like_at(from);
                     const pvt_phase after = like_at(to);
                     pvt_phase& gas = points_[to].gas = points_[from].gas;
                     gas.density *= after.density / before.density;
                     gas.viscosity *= after.viscosity / before.viscosity;
                     gas.enthalpy += after.enthalpy - before.enthalpy;
                   });
    for (std::size_t k = 0; !has_gas && k < points_.size(); ++k) points_[k].gas = like_at(k);
  }

  /// It is water if the table has none.
  void fill_liquid() {
    const auto carry = [&](std::size_t from, std::size_t to) {
      const double tension = points_[to].liquid.surface_tension;
      points_[to].liquid = carried_over(points_[from].liquid, temperature_of(from),
                                        pressure_of(to) - pressure_of(from),
                                        temperature_of(to) - temperature_of(from));
      points_[to].liquid.surface_tension = tension;
    };
    has_liquid = fill([](const two_phase_point& each) { return each.gas_share < 1; }, carry);
    if (has_liquid) return;
    points_[0].liquid = {998, 4.6e-7, -0.2, 4180, 1e-3, 0, 0.6, 0.072};
    for (std::size_t k = 1; k < points_.size(); ++k) carry(0, k);
  }

  std::string name_;
  std::vector<two_phase_point> points_;
  /// The water's share of each point's gas and liquid.
  std::vector<std::array<double, 2>> waters_;
  double water_offset_ = 0;
};

}  // namespace twophase::detail
