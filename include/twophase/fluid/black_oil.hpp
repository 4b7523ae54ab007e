// A live oil from its gravities and its gas–oil ratio. The correlations are in their own units:
// psia, °F, scf/STB and cP. Its members take and give SI units.
#pragma once

#include <twophase/fluid/natural_gas.hpp>
#include <twophase/fluid/pvt_table.hpp>
#include <twophase/fluid/thermal_liquid.hpp>

namespace twophase {

class black_oil {
 public:
  struct measured_bubble_point {
    double pressure;
    double temperature;
    /// Of the oil there.
    std::optional<double> viscosity{};
  };

  struct parameters {
    double oil_api{};
    double gas_gravity{};
    /// In Sm³/Sm³.
    double gas_oil_ratio{};
    /// The water's share of the liquid's standard volume.
    double water_cut = 0;
    double water_gravity = 1;
    std::optional<measured_bubble_point> bubble_point{};
    /// Pairs of a temperature and a viscosity of the oil without gas. One scales the correlation,
    /// and more replace it.
    std::vector<std::pair<double, double>> dead_viscosities{};
  };

  explicit black_oil(parameters given)
      : given_(checked(std::move(given))),
        gas_(given_.gas_gravity),
        standard_{gas_.molar_mass() / detail::standard_molar_volume,
                  141.5 / (131.5 + given_.oil_api) * detail::density_of_water,
                  given_.water_gravity * detail::density_of_water},
        dead_(dead_oil(dead_factor_)) {
    if (const auto measured = given_.bubble_point) {
      pressure_factor_ = measured->pressure / bubble_point(measured->temperature);
      if (!(pressure_factor_ > 1.0 / 3 && pressure_factor_ < 3)) {
        throw input_error(detail::message(
            "the measured bubble point must be within a factor of 3 of Standing's, ",
            measured->pressure / pressure_factor_, " Pa, but is ", measured->pressure));
      }
      if (measured->viscosity) {
        if (!(*measured->viscosity < 3 * dead_viscosity(measured->temperature))) {
          throw input_error(detail::message(
              "the viscosity at the bubble point must be below three times the dead oil's, ",
              dead_viscosity(measured->temperature), " Pa s, but is ", *measured->viscosity));
        }
        live_factor_ = detail::require_positive(*measured->viscosity, "a measured viscosity") /
                       oil_viscosity(measured->pressure, measured->temperature);
      }
    }
  }

  /// Standing (1947). It is 0 for an oil with too little gas to have one.
  double bubble_point(double temperature) const {
    const double own = std::pow(given_.gas_oil_ratio / scf_per_stb / given_.gas_gravity, 0.83);
    return pressure_factor_ * detail::one_psi * 18.2 *
           std::max(own * volatility(temperature) - 1.4, 0.0);
  }

  /// R_s, in Sm³/Sm³.
  double dissolved_gas(double p, double temperature) const {
    return live_at(p, at(temperature)).dissolved;
  }

  /// B_o.
  double volume_factor(double p, double temperature) const {
    return live_at(p, at(temperature)).volume_factor;
  }

  double oil_viscosity(double p, double temperature) const {
    return live_at(p, at(temperature)).viscosity;
  }

  double dead_viscosity(double temperature) const {
    if (given_.dead_viscosities.size() > 1 || temperature < coldest_fit)
      return dead_(detail::atmosphere, temperature).viscosity;
    return dead_factor_ * beggs_robinson(temperature);
  }

  /// From below the vapour pressure to 1,000 bar, and from −60 °C, if the gas is one there, to 200.
  /// A narrower range of temperatures takes less time.
  pvt_table table(double coldest = 0, double warmest = HUGE_VAL) const {
    pvt_table found{.name = "the black oil's table",
                    .standard_densities = standard_,
                    .gas_oil_ratio = given_.gas_oil_ratio};
    found.pressures = {500, 2e4, 5e4};
    // The steps are finest round the bubble points, where a kink lies between two nodes.
    const double lowest = bubble_point(std::max(coldest, 260.0));
    const double highest = bubble_point(std::min(warmest, 440.0));
    for (double p = 1e5; p < 0.98e8;) {
      found.pressures.push_back(p);
      p += p > lowest / 1.1 && p < highest ? 0.012 * p + 2e3 : 0.06 * p + 3e4;
    }
    found.pressures.push_back(1e8);
    constexpr int step = 5;
    for (int celsius = -60; celsius <= 200; celsius += step) {
      const double t = celsius + detail::zero_celsius;
      if (t > 1.04 * gas_.critical_temperature() && t > coldest - 1.5 * step &&
          t < warmest + 1.5 * step)
        found.temperatures.push_back(t);
    }
    if (found.temperatures.size() < 2)
      throw input_error(
          detail::message("a black oil has no state from ", coldest, " to ", warmest, " K"));
    const double water = standard_.water * given_.water_cut / (1 - given_.water_cut);
    found.water_share = water / (water + standard_.oil + standard_.gas * given_.gas_oil_ratio);
    const std::size_t width = found.temperatures.size();
    found.points.resize(found.pressures.size() * width);
    for (std::size_t j = 0; j < width; ++j) {
      const isotherm own = at(found.temperatures[j]);
      for (std::size_t i = 0; i < found.pressures.size(); ++i)
        found.points[i * width + j] = point_at(found.pressures[i], own);
    }
    return found;
  }

 private:
  /// In Sm³/Sm³: a standard cubic foot is at 60 °F, and a standard cubic metre at 15 °C.
  static constexpr double scf_per_stb = 0.178107606679 * 288.15 / (519.67 / 1.8);
  /// 70 °F, where Beggs and Robinson's data end. Their formula has a pole at 0 °F.
  static constexpr double coldest_fit = 294.26;
  /// The fit's compressibility would go to infinity at low pressures, and to 0 or below at high
  /// ones and in the cold. It stays as at 100 bar, and at least that of a heavy dead oil.
  static constexpr double low_for_softness = 100e5;
  static constexpr double least_softness = 5e-10;
  /// From a lower bubble point, their viscosity would grow without bound.
  static constexpr double low_for_thickening = 10e5;

  static parameters checked(parameters given) {
    const auto require = [](double value, double low, double high, std::string_view what) {
      if (!(value >= low && value <= high)) {
        throw input_error(
            detail::message(what, " must be from ", low, " to ", high, ", but is ", value));
      }
    };
    require(given.oil_api, 8, 70, "an oil's API gravity");
    require(given.gas_gravity, 0.55, 1.4, "a black oil's gas gravity");
    require(given.gas_oil_ratio, 0, 1e5, "the gas–oil ratio, in Sm³/Sm³,");
    require(given.water_cut, 0, 0.999, "the water cut");
    require(given.water_gravity, 0.95, 1.4, "the water's gravity");
    if (given.bubble_point)
      require(given.bubble_point->temperature, 233, 474, "the bubble point's temperature, in K,");
    if (given.dead_viscosities.size() == 1)
      require(given.dead_viscosities[0].first, 233, 474, "a viscosity's temperature, in K,");
    const auto thickens = [](const auto& a, const auto& b) {
      return b.first > a.first && b.second > a.second;
    };
    if (std::ranges::adjacent_find(given.dead_viscosities, thickens) !=
        given.dead_viscosities.end())
      throw input_error("a dead oil's viscosity must not rise with the temperature");
    return given;
  }

  static double fahrenheit(double kelvin) { return 1.8 * kelvin - 459.67; }

  double volatility(double temperature) const {
    return std::pow(10, 0.00091 * fahrenheit(temperature) - 0.0125 * given_.oil_api);
  }

  double softness_times_pressure(double ratio, double temperature) const {
    return std::max(1e-5 * (-1433 + 5 * ratio + 17.2 * fahrenheit(temperature) -
                            1180 * given_.gas_gravity + 12.61 * given_.oil_api),
                    least_softness * low_for_softness);
  }

  /// The integral of the compressibility up to this pressure.
  static double shrinkage(double a, double p) {
    const double within =
        std::clamp(p, low_for_softness, std::max(a / least_softness, low_for_softness));
    return a * std::log(within) + (p - within) * a / within;
  }

  double beggs_robinson(double temperature) const {
    const double x =
        std::pow(10, 3.0324 - 0.02023 * given_.oil_api) * std::pow(fahrenheit(temperature), -1.163);
    return 1e-3 * (std::pow(10, x) - 1);
  }

  /// Its viscosity is Andrade's, through the measured ones, or the fit's at 70 and 150 °F.
  thermal_liquid dead_oil(double factor) const {
    constexpr double warm = 338.7;
    std::vector<std::pair<double, double>> pairs{
        {coldest_fit, factor * beggs_robinson(coldest_fit)}, {warm, factor * beggs_robinson(warm)}};
    if (given_.dead_viscosities.size() > 1) pairs = given_.dead_viscosities;
    return thermal_liquid(
        {.density = standard_.oil, .heat_capacity = 1, .conductivity = 1, .viscosities = pairs});
  }

  double find_dead_factor() const {
    if (given_.dead_viscosities.size() != 1) return 1;
    const auto [t, viscosity] = given_.dead_viscosities[0];
    return detail::require_positive(viscosity, "a measured viscosity") /
           (t < coldest_fit ? dead_oil(1)(detail::atmosphere, t).viscosity : beggs_robinson(t));
  }

  /// What does not depend on the pressure.
  struct isotherm {
    double temperature;
    double volatility;
    double bubble_point;
    double dead_viscosity;
  };

  isotherm at(double temperature) const {
    return {temperature, volatility(temperature), bubble_point(temperature),
            dead_viscosity(temperature)};
  }

  struct live_oil {
    double dissolved;
    double volume_factor;
    double softness;
    double viscosity;
  };

  /// Standing's R_s and B_o, and the viscosity of Beggs and Robinson (1975). Above the bubble
  /// point, the compressibility A / p and the viscosity of Vazquez and Beggs (1980).
  live_oil live_at(double p, const isotherm& own) const {
    const double reduced = (p / (pressure_factor_ * detail::one_psi * 18.2) + 1.4) / own.volatility;
    const double dissolved = std::min(
        scf_per_stb * given_.gas_gravity * std::pow(reduced, 1 / 0.83), given_.gas_oil_ratio);
    const double ratio = dissolved / scf_per_stb;
    const double lightness =
        std::sqrt(given_.gas_gravity * detail::density_of_water / standard_.oil);
    // Below 0 °F the power has no value, and goes on as a line.
    const double sum = ratio * lightness + 1.25 * fahrenheit(own.temperature);
    const double a = softness_times_pressure(ratio, own.temperature);
    live_oil found{dissolved, 0.9759 + 1.2e-4 * (sum > 0 ? std::pow(sum, 1.2) : sum),
                   std::max(a / std::max(p, low_for_softness), least_softness),
                   1e-3 * 10.715 * std::pow(ratio + 100, -0.515) *
                       std::pow(1e3 * own.dead_viscosity, 5.44 * std::pow(ratio + 150, -0.338))};
    if (dissolved > 0) found.viscosity *= std::pow(live_factor_, dissolved / given_.gas_oil_ratio);
    if (p <= own.bubble_point) return found;

    found.volume_factor *= std::exp(shrinkage(a, own.bubble_point) - shrinkage(a, p));
    const double psia = p / detail::one_psi;
    const double pressed = std::max(p / std::max(own.bubble_point, low_for_thickening), 1.0);
    found.viscosity *=
        std::pow(pressed, 2.6 * std::pow(psia, 1.187) * std::exp(-11.513 - 8.98e-5 * psia));
    return found;
  }

  /// Of the gas: less than the free gas's by T Δv dp/dT along Standing's bubble points (Clapeyron).
  double enthalpy_in_solution(double p, const isotherm& own,
                              detail::sloped_phase<double> gas) const {
    constexpr double volume_in_solution = 2.2e-3;  // in m³/kg
    constexpr double steepness = 0.00091 * 1.8 * std::numbers::ln10;
    const double saturated = std::min(p, std::max(own.bubble_point, 1e4));
    if (saturated < p) gas = gas_(saturated, own.temperature);
    return gas.enthalpy + volume_in_solution / 2 * (p - saturated) -
           own.temperature * std::max(1 / gas.density - volume_in_solution, 0.0) * steepness *
               saturated;
  }

  /// Heat capacity and conductivity are Cragoe's (1929), and the tension is that of Abdul-Majeed
  /// and Abu Al-Soof (2000).
  pvt_phase oil_at(double p, double temperature, const live_oil& live, double in_solution) const {
    constexpr double of_dissolved_gas = 2400;  // in J/(kg K)
    constexpr double expansion = 9e-4;
    const double celsius = temperature - detail::zero_celsius;
    const double gravity = standard_.oil / detail::density_of_water;
    const double mass = standard_.oil + standard_.gas * live.dissolved;
    const double light = 1 - standard_.oil / mass;
    const double density = mass / live.volume_factor;
    const auto heat_capacity = [&](double at_celsius) {
      return (1685 + 3.39 * at_celsius) / std::sqrt(gravity);
    };
    const double dead_enthalpy = heat_capacity(celsius / 2) * celsius +
                                 (1 - expansion * detail::standard_temperature) * p / standard_.oil;
    const double dead_tension =
        1e-3 * (1.17013 - 1.694e-3 * fahrenheit(temperature)) * (38.085 - 0.259 * given_.oil_api);
    return {.density = density,
            .density_per_pressure = live.softness * density,
            .density_per_temperature = -expansion * density,
            .heat_capacity = std::lerp(heat_capacity(celsius), of_dissolved_gas, light),
            .viscosity = live.viscosity,
            .enthalpy = std::lerp(dead_enthalpy, in_solution, light),
            .conductivity = 0.1172 * (1 - 5.4e-4 * celsius) / gravity,
            .surface_tension =
                dead_tension *
                (0.056379 + 0.94362 * std::exp(-3.8491e-3 * live.dissolved / scf_per_stb))};
  }

  /// Its volume is a parabola through pure water's at 15, 100 and 200 °C, its viscosity Vogel's
  /// formula, and it holds no gas.
  pvt_phase water_at(double p, double temperature) const {
    constexpr double softness = 4.4e-10;
    constexpr double heat_capacity = 4180;
    const double warmer = temperature - detail::standard_temperature;
    const double volume = 1 + warmer * (2.1e-4 + 3.4e-6 * warmer);
    const double expansion = (2.1e-4 + 6.8e-6 * warmer) / volume;
    const double density = standard_.water / volume * (1 + softness * (p - detail::atmosphere));
    return {density,
            softness * density,
            -expansion * density,
            heat_capacity,
            2.414e-5 * std::pow(10, 247.8 / (temperature - 140)),
            heat_capacity * (temperature - detail::zero_celsius) +
                (1 - expansion * temperature) * p / density,
            0.62,
            0.0735 - 1.8e-4 * warmer};
  }

  pvt_point point_at(double p, const isotherm& own) const {
    const detail::sloped_phase<double> gas = gas_(p, own.temperature);
    const live_oil live = live_at(p, own);
    const double free = standard_.gas * (given_.gas_oil_ratio - live.dissolved);
    return {{gas.density, gas.density_per_pressure, gas.density_per_temperature, gas.heat_capacity,
             gas.viscosity, gas.enthalpy, gas.conductivity},
            oil_at(p, own.temperature, live, enthalpy_in_solution(p, own, gas)),
            given_.water_cut > 0 ? water_at(p, own.temperature) : pvt_phase{},
            free / (standard_.oil + standard_.gas * given_.gas_oil_ratio)};
  }

  parameters given_;
  natural_gas gas_;
  stock_tank standard_;
  double dead_factor_ = find_dead_factor();
  thermal_liquid dead_;
  /// Of the measured over the correlation's.
  double pressure_factor_ = 1;
  double live_factor_ = 1;
};

}  // namespace twophase
