// The code of docs/heat.md.
#include <doctest/doctest.h>

#include <twophase/pvt.hpp>

namespace tp = twophase;

namespace {

struct glycol {
  tp::phase_state<> operator()(double p, double temperature) const {
    return {.density = 1115 - 0.7 * (temperature - 293) + 3.7e-7 * p,
            .enthalpy = 2400 * temperature + 7.3e-4 * p,
            .viscosity = 0.02 * std::exp(3200 * (1 / temperature - 1 / 293.0)),
            .conductivity = 0.25};
  }
  double surface_tension(double /*p*/, double /*temperature*/) const { return 0.048; }
};

}  // namespace

TEST_CASE("the manual's line with heat") {
  const tp::thermal_liquid oil{
      {.density = 850, .viscosity = 5e-3, .heat_capacity = 2000, .conductivity = 0.13}};
  const tp::layered_wall coated{.layers = {{0.015, 45, 7850, 470}, {0.05, 0.17, 750, 2000}},
                                .outside_film = 500};
  const tp::thermal_pipeline line{tp::circle{0.2}, tp::pipe_profile{{0, 0}, {8000, 40}},
                                  tp::fluid_pair{oil, tp::natural_gas{0.7}},
                                  tp::pipe_surroundings{.wall = coated, .ambient = 277.15}};
  const tp::pipeline_grid grid = tp::grid_along(line, 40);
  const tp::inlet_flows inlet{.gas = 2, .liquid = 30, .temperature = 333.15};
  const tp::outlet_conditions outlet{.pressure = 20e5};

  const tp::thermal_profile steady = tp::steady_line(line, grid, inlet, outlet);
  tp::pipeline_solver solver{line, grid, steady, {.left = inlet, .right = outlet}};
  solver.advance_to(600);
  const double arrival = solver.at(8000).temperature;

  // Without friction and expansion: exp(−U π D L / Σ F c_p), with U = 4.65.
  CHECK(std::abs(arrival - (277.15 + 56 * std::exp(-4.65 * 0.6283 * 8000 / 64600))) < 0.5);
  CHECK(std::abs(arrival - steady.outlet_temperature) < 0.1);
  const tp::energy_balance energy = solver.energy();
  CHECK(std::abs((energy.left - energy.right) / energy.lost - 1) < 0.05);
}

TEST_CASE("the manual's own liquid") {
  const tp::thermal_gas gas{{.molar_mass = 0.029, .viscosity = 1.8e-5, .heat_capacity = 1005}};
  const tp::thermal_pipeline line{tp::circle{0.1},
                                  tp::pipe_profile{{0, 0}, {100, 0}},
                                  tp::fluid_pair{glycol{}, gas},
                                  tp::pipe_surroundings{tp::u_value{50}, 300},
                                  tp::thermal_parameters{},
                                  tp::stratified_friction{}};
  static_assert(tp::thermal_fluid<decltype(line)::fluid_type> && tp::wall_policy<tp::u_value>);
  tp::pipeline_solver closed{line, {0, 100, 4}, [](double) {
                               return tp::thermal_state{{10e5, 1}, 290};
                             }};
  static_assert(decltype(closed)::lanes == 1);
  closed.advance_to(5e4);
  // Trapped liquid keeps its density as it warms.
  CHECK(std::abs(closed[0].temperature - 300) < 1e-2);
  CHECK(std::abs((closed[0].pressure - 10e5) / (0.7 * 10 / 3.7e-7) - 1) < 1e-3);
}

TEST_CASE("the manual's black oil") {
  const tp::black_oil oil{{.oil_api = 35, .gas_gravity = 0.75, .gas_oil_ratio = 107}};
  const tp::tabulated_fluid fluid{oil.table()};
  const double share = fluid.standard_gas_share();
  const tp::inlet_flows feed{.gas = 20 * share, .liquid = 20 * (1 - share), .temperature = 350};

  const tp::stock_tank volumes = fluid.standard_volumes(feed.gas(0), feed.liquid(0));
  CHECK(std::abs(volumes.gas / volumes.oil - 107) < 1e-9);
}
