// Flows with heat against formulas and separate computations.
#include <support/common.hpp>
#include <support/heated_lines.hpp>

#include <boost/math/distributions/non_central_chi_squared.hpp>

namespace {

using support::all_at;
using support::heated;
using support::heated_line;
using support::heated_run;
using support::started;
using line_ends = tp::settings<heated_line>;

/// The steady line, and a run from it that has lasted so long.
std::pair<tp::thermal_profile, heated_run> settled(const heated_line& line, std::ptrdiff_t cells,
                                                   const line_ends& ends, double time) {
  const tp::thermal_profile steady = tp::steady_line(line, tp::grid_along(line, cells), ends);
  heated_run run = started(line, cells, steady, ends);
  run.advance_to(time);
  return {steady, run};
}

const tp::pipe_surroundings insulated{tp::u_value{0}, 300};

}  // namespace

TEST_CASE("heat: oil cools as Shukhov's formula with friction has it, in either direction") {
  auto oil = support::plain_oil;
  oil.density = 860;
  const heated_line line = heated(0.25, {{0, 0}, {30000, 0}}, {tp::u_value{5}, 277.15}, oil);
  const tp::outlet_conditions open{10e5};
  for (const std::ptrdiff_t cells : {10, 50}) {
    const auto [steady, run] = settled(
        line, cells,
        {.left = tp::inlet_flows{.gas = 0, .liquid = 60, .temperature = 333.15}, .right = open},
        5e4);
    // Without the heat of friction it would be 298.13 K.
    CHECK(std::abs(steady.outlet_temperature - 299.20) < 0.01);
    CHECK(std::abs(run.at(30000).temperature - 299.20) < 0.06);
    CHECK(run.at(0).temperature == 333.15);
  }
  const auto [steady, run] = settled(
      line, 50,
      {.left = open, .right = tp::inlet_flows{.gas = 0, .liquid = -60, .temperature = 333.15}},
      5e4);
  CHECK(std::abs(steady.inlet_temperature - 299.20) < 0.01);
  CHECK(std::abs(run.at(0).temperature - 299.20) < 0.02);
}

TEST_CASE("heat: a heavy oil's pressure follows its viscosity along the line") {
  auto oil = support::plain_oil;
  oil.viscosities = {{280, 5}, {350, std::exchange(oil.viscosity, 0) * 10}};
  const double bore = 0.2;
  const double rate = 10;
  // Poiseuille's gradient, and its heat, in small steps.
  double temperature = 350;
  double drop = 0;
  for (int metre = 0; metre < 10000; ++metre) {
    const double viscosity =
        0.2 * std::pow(25, (1 / temperature - 1 / 350.0) / (1 / 280.0 - 1 / 350.0));
    const double gradient = 128 * viscosity * rate / (850 * support::pi * std::pow(bore, 4));
    drop += gradient;
    temperature += (gradient / 850 - 4 * support::pi * bore * (temperature - 280) / rate) / 2000;
  }
  const heated_line line = heated(bore, {{0, 0}, {10000, 0}}, {tp::u_value{4}, 280}, oil);
  const auto [steady, run] =
      settled(line, 50,
              {.left = tp::inlet_flows{.gas = 0, .liquid = rate, .temperature = 350},
               .right = tp::outlet_conditions{2e5}},
              6e4);
  for (const double pressure : {steady.inlet_pressure, run.at(0).pressure})
    CHECK(std::abs((pressure - 2e5) / drop - 1) < 0.005);
  for (const double arrival : {steady.outlet_temperature, run.at(10000).temperature})
    CHECK(std::abs(arrival - temperature) < 0.05);
}

TEST_CASE("heat: gas that climbs cools by g z / c_p") {
  const heated_line line = heated(0.1, {{0, 0}, {3000, 3000}}, insulated, support::plain_oil,
                                  {tp::thermal_gas{{0.016, 1e-5, 2200}}});
  const auto [steady, run] =
      settled(line, 10,
              {.left = tp::inlet_flows{.gas = 0.3, .liquid = 0, .temperature = 350},
               .right = tp::outlet_conditions{50e5}},
              1e4);
  for (const double arrival : {steady.outlet_temperature, run.at(3000).temperature})
    CHECK(std::abs(350 - arrival - 9.81 * 3000 / 2200) < 0.01);
}

TEST_CASE("heat: a day's cool-down of a pool and a riser takes few steps, and loses no accuracy") {
  const heated_line line =
      heated(0.2, {{0, 0}, {1500, -20}, {3000, 0}, {3200, 200}}, {tp::u_value{2}, 277});
  const tp::pipeline_grid grid = tp::grid_along(line, 100);
  heated_run run = started(line, 100, tp::line_at_rest(line, grid, 100, 50e5, 337.0));
  run.advance_to(86400);
  CHECK(run.statistics().steps < 1000);
  // The time constant of a full pipe is ρ c D / (4 U).
  CHECK(std::abs(run.at(1500).temperature - 277 - 60 * std::exp(-86400 / (850 * 2000 * 0.2 / 8))) <
        0.2);
}

TEST_CASE("heat: a hot front passes a riser's short cells without overshoot") {
  const heated_line line = heated(0.2, {{0, 0}, {2000, 0}, {2100, 100}}, insulated);
  heated_run run = started(line, 60, all_at({20e5, 1, 1, 1}, 290),
                           {.left = tp::inlet_flows{.gas = 0, .liquid = 26.7, .temperature = 330},
                            .right = tp::outlet_conditions{20e5}});
  double miss = 0;
  run.advance_to(3000, [&](const heated_run& now) {
    miss = std::max(miss, std::abs(now[59].temperature - 310) - 20);
  });
  CHECK(miss < 1);  // friction adds 0.2 K
  CHECK(run[59].temperature > 329);
}

TEST_CASE("heat: vented gas follows its adiabat") {
  const heated_line line = heated(0.2, {{0, 0}, {100, 0}}, insulated);
  const tp::outlet_conditions falling{{{0, 50e5}, {1000, 10e5}}};
  const tp::outlet_conditions choked{.pressure = 1e5, .choke = tp::choke{0.005}};
  for (const tp::outlet_conditions& outlet : {falling, choked}) {
    heated_run run = started(line, 20, all_at({50e5, 0}, 300), {.right = outlet});
    double worst = 0;
    run.advance_to(2000, [&](const heated_run& now) {
      for (const std::ptrdiff_t i : {0, 10, 19})
        worst = std::max(
            worst, std::abs(now[i].temperature - 300 * std::pow(now[i].pressure / 50e5, 2.0 / 7)));
      return now[0].pressure < 10.1e5 ? tp::control::stop : tp::control::proceed;
    });
    CHECK(run[0].pressure < 10.1e5);
    CHECK(worst < 0.1);
  }
}

TEST_CASE("heat: a critical choke passes the isentropic flow") {
  const double throat = support::pi / 4 * 0.02 * 0.02;
  const double rate =
      throat * 40e5 * std::sqrt(1.4 / (support::air_constant * 320)) * std::pow(1.2, -3);
  const auto [steady, run] =
      settled(heated(0.2, {{0, 0}, {100, 0}}, insulated), 10,
              {.left = tp::inlet_flows{.gas = rate, .liquid = 0, .temperature = 320},
               .right = tp::outlet_conditions{.pressure = 1e5, .choke = tp::choke{0.02}}},
              600);
  for (const double pressure : {steady.outlet_pressure, run[9].pressure})
    CHECK(std::abs(pressure / 40e5 - 1) < 0.002);
}

TEST_CASE("heat: natural gas keeps its enthalpy through a choke, and so cools") {
  const tp::natural_gas gas{0.65};
  const auto [steady, run] = settled(
      heated(0.3, {{0, 0}, {100, 0}}, insulated, support::plain_oil, {gas}), 10,
      {.left =
           tp::outlet_conditions{.pressure = 150e5, .choke = tp::choke{0.01}, .temperature = 320},
       .right = tp::outlet_conditions{50e5}},
      600);
  for (const double arrival : {steady.outlet_temperature, run[9].temperature}) {
    CHECK(arrival < 290);
    CHECK(std::abs(gas(50e5, arrival).enthalpy - gas(150e5, 320.0).enthalpy) < 0.01 * 2500);
  }
  CHECK(std::abs(run.passed(tp::phase::gas).left / 600 / steady.gas_flow - 1) < 0.005);
}

TEST_CASE("heat: a hot front in a steel pipe is that of Anzelius and Schumann") {
  const double bore = 0.05;
  const double film = 3000;
  const double steel = 2500;  // J/(K m)
  const auto wall = [&](double radius) {
    return tp::wall_ladder{.rings = {{1 / (2 * support::pi * radius * film), steel}}};
  };
  const heated_line line =
      heated(bore, {{0, 0}, {40, 0}}, {wall, 290},
             {.density = 1000, .viscosity = 1e-3, .heat_capacity = 4200, .conductivity = 0.6});
  const double speed = 1 / (1000 * support::pi / 4 * bore * bore);
  heated_run run = started(line, 100, all_at({2e5, 1, speed, speed}, 290),
                           {.left = tp::inlet_flows{.gas = 0, .liquid = 1, .temperature = 330},
                            .right = tp::outlet_conditions{2e5, 1}});
  // The outlet has the share J(a, b) of the step, which is a tail of a noncentral χ².
  const double conductance = support::pi * bore * film;
  const double a = conductance * 40 / 4200;
  for (const double time : {90.0, 100.0, 110.0, 130.0}) {
    run.advance_to(time);
    const double b = conductance / steel * (time - 40 / speed);
    const double share = 1 - cdf(boost::math::non_central_chi_squared(2, 2 * b), 2 * a);
    CHECK(std::abs(run.at(40).temperature - (290 + 40 * share)) < 0.6);
  }
}

TEST_CASE("heat: two phases in hills keep the temperatures of their steady line") {
  auto oil = support::plain_oil;
  oil.expansion = 8e-4;
  const tp::layered_wall wall{{{0.012, 45, 7850, 470}, {0.02, 0.17, 750, 2000}}, 500};
  const heated_line line = heated(0.2, {{0, 0}, {2500, 20}, {4500, 5}, {4700, 150}}, {wall, 278},
                                  oil, {tp::natural_gas{0.7}});
  const auto [steady, run] =
      settled(line, 60,
              {.left = tp::inlet_flows{.gas = 4, .liquid = 10, .temperature = 340},
               .right = tp::outlet_conditions{30e5}},
              8000);
  CHECK(steady.outlet_temperature < 315);
  for (std::ptrdiff_t i = 0; i < 60; ++i)
    CHECK(std::abs(run[i].temperature - steady.temperatures.begin()[i]) < 0.15);
  CHECK(std::abs((run.at(0).pressure - 30e5) / (steady.inlet_pressure - 30e5) - 1) < 0.02);
}
