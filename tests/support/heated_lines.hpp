// What the tests of lines with heat share, and the random lines with random walls. They all use one
// solver, which compiles once.
#pragma once

#include <twophase/fluid/either_fluid.hpp>
#include <twophase/pvt.hpp>

#include <variant>

#include "random_lines.hpp"

namespace support {

struct either_gas {
  std::variant<tp::thermal_gas, tp::natural_gas> law;

  template <class V>
  auto operator()(const V& p, const V& temperature) const {
    return std::visit([&](const auto& each) { return each(p, temperature); }, law);
  }
};

using heated_fluid = tp::detail::either_fluid<tp::thermal_liquid, either_gas>;
using heated_line = tp::thermal_pipeline<tp::circle, heated_fluid>;
using heated_run = tp::pipeline_solver<heated_line>;

inline const tp::thermal_liquid::parameters plain_oil{
    .density = 850, .viscosity = 0.02, .heat_capacity = 2000, .conductivity = 0.13};

/// γ = 1.4.
inline constexpr double air_constant = 8.314462618 / 0.029;
inline const either_gas plain_air{tp::thermal_gas{{0.029, 1.8e-5, 3.5 * air_constant}}};

inline heated_line heated(double bore, const tp::pipe_profile& profile,
                          const tp::pipe_surroundings& around,
                          const tp::thermal_liquid::parameters& liquid = plain_oil,
                          const either_gas& gas = plain_air) {
  return {tp::circle{bore}, profile, {tp::thermal_liquid{liquid}, gas}, around};
}

inline heated_run started(const heated_line& line, std::ptrdiff_t cells,
                          const std::function<tp::thermal_state(double)>& start,
                          const tp::settings<heated_line>& ends = {}) {
  return {line, tp::grid_along(line, cells), start, ends};
}

inline std::function<tp::thermal_state(double)> all_at(const tp::pipe_state& state,
                                                       double temperature) {
  return [=](double) { return tp::thermal_state{state, temperature}; };
}

/// The change of the energy that the ends and the wall do not explain, over what they have passed.
inline double energy_defect(const tp::energy_balance& start, const tp::energy_balance& end) {
  const double left = end.left - start.left;
  const double right = end.right - start.right;
  const double lost = end.lost - start.lost;
  const double added = end.added - start.added;
  return std::abs(end.stored - start.stored - left + right + lost - added) /
         (std::abs(left) + std::abs(right) + std::abs(lost) + std::abs(added));
}

struct heated_outcome : line_outcome {
  double energy_defect = 0;
  /// By how much a temperature has left what the ends, the ambient and the work done can give, in
  /// K.
  double too_cold = 0;
  double too_hot = 0;
};

class random_heated_line {
 public:
  explicit random_heated_line(int seed, bool has_devices = false) : drawn_(seed) {
    if (has_devices) drawn_.seed_of_devices = seed;
  }

  heated_outcome run() {
    auto [grid, inlet, outlet, surface] = drawn_.draw_events();
    const heated_line line = draw_line();
    inlet.temperature = given_temperature(280, 370);
    heated_run solver{
        line,
        grid,
        tp::line_at_rest(line, grid, surface, drawn_.pressure, given_temperature(275, 350)),
        {.left = inlet, .right = outlet, .equipment = drawn_.devices()}};
    const tp::energy_balance start = solver.energy();

    extent pressures;
    extent temperatures;
    heated_outcome outcome{run_to_end(drawn_, solver, [&](const heated_run& now) {
      for (std::ptrdiff_t i = 0; i < now.grid().cells(); ++i) {
        pressures.add(now[i].pressure);
        temperatures.add(now[i].temperature);
      }
    })};
    outcome.energy_defect = energy_defect(start, solver.energy());

    // Gas follows an adiabat, or keeps its enthalpy, between the extreme pressures. Liquid gains
    // what it loses of its pressure and its height.
    const double adiabat = std::pow(pressures.high / pressures.low, largest_exponent);
    const auto [bottom, top] =
        std::ranges::minmax(line.profile().points(), {}, &tp::profile_point::elevation);
    const double work = ((pressures.high - pressures.low) / drawn_.line.liquid().density +
                         9.81 * (top.elevation - bottom.elevation + drawn_.bore)) /
                        least_heat_capacity;
    outcome.too_cold = given_.low / adiabat - work - temperatures.low;
    outcome.too_hot = temperatures.high - given_.high * adiabat - work;
    return outcome;
  }

 private:
  struct extent {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void add(double value) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  };

  /// R / c_p, and c_p, of all gases and liquids here.
  static constexpr double largest_exponent = 0.3;
  static constexpr double least_heat_capacity = 900;

  double uniform(double low, double high) { return drawn_.random.uniform(low, high); }

  /// A fifth of the lines have one temperature everywhere.
  double given_temperature(double low, double high) {
    const double temperature = is_even_ ? 300 : uniform(low, high);
    given_.add(temperature);
    return temperature;
  }

  tp::pipe_surroundings draw_surroundings(double from) {
    const double ambient = given_temperature(270, 300);
    if (drawn_.chance(0.4))
      return {tp::u_value{drawn_.chance(0.25) ? 0 : drawn_.random.log_uniform(0.5, 2000)}, ambient,
              0, from};
    tp::layered_wall wall{{{drawn_.bore * uniform(0.02, 0.1), 45, 7850, 470}}, uniform(5, 1000)};
    if (drawn_.chance(0.6))
      wall.layers.push_back({uniform(0.005, 0.08), uniform(0.03, 0.3), 500, 1500});
    if (drawn_.chance(0.3))
      wall.layers.push_back({0, uniform(0.5, 2.5), 1800, 1200, 1.2 + uniform(0, 1)});
    if (drawn_.chance(0.25)) wall.inside_film = uniform(50, 2000);
    return {wall, ambient, 0, from};
  }

  heated_line draw_line() {
    const auto& cold = drawn_.line;
    const tp::liquid_properties& liquid = cold.liquid();
    tp::thermal_liquid::parameters oil{liquid.density, liquid.viscosity, uniform(1800, 4200),
                                       uniform(0.1, 0.6), liquid.surface_tension};
    if (drawn_.chance(0.5)) {
      oil.expansion = uniform(2e-4, 1e-3);
      oil.viscosities = {{290, std::exchange(oil.viscosity, 0)},
                         {350, liquid.viscosity * uniform(0.1, 0.5)}};
    }
    const double molar_mass = uniform(0.0162, 0.03);
    either_gas gas{tp::thermal_gas{{molar_mass, 1.5e-5, uniform(3.5, 5) * 8.314 / molar_mass}}};
    if (drawn_.chance(0.5)) gas.law = tp::natural_gas{uniform(0.56, 0.7)};

    std::vector around{draw_surroundings(0)};
    if (drawn_.chance(0.5))
      around.push_back(draw_surroundings(cold.profile().length() * uniform(0.1, 0.9)));
    return {cold.section(),
            cold.profile(),
            {tp::thermal_liquid{oil}, gas},
            around,
            {.roughness = cold.segment_at(0).roughness, .segments = cold.segments()}};
  }

  random_pipeline<tp::flow_patterns<>> drawn_;
  bool is_even_ = std::lround(1e6 * drawn_.usl) % 5 == 0;
  extent given_;
};

}  // namespace support
