// Equipment with heat, and with a fluid that changes phase.
#include <support/common.hpp>
#include <support/real_fluids.hpp>

using support::heated_line;
using support::heated_run;
using support::is_near;

namespace {

using heated_ends = tp::settings<heated_line>;

const tp::pipe_surroundings lagged{tp::u_value{0}, 280};

/// The state at x in the steady line, and in a run that starts cold.
std::array<tp::thermal_state, 2> both_ways(const heated_line& line, const heated_ends& given,
                                           double holdup, double x, double time) {
  heated_run run = support::started(line, 20, support::all_at({20e5, holdup}, 290), given);
  const tp::energy_balance start = run.energy();
  run.advance_to(time);
  CHECK(support::energy_defect(start, run.energy()) < 1e-12);
  return {tp::steady_line(line, run.grid(), given)(x), run.at(x)};
}

heated_ends oil_at(double temperature, std::vector<tp::placed_device> devices) {
  return {.left = tp::inlet_flows{.gas = 0, .liquid = 17, .temperature = temperature},
          .right = tp::outlet_conditions{20e5, 1},
          .equipment = std::move(devices)};
}

const heated_line short_spool = support::heated(0.3, tp::pipe_profile::straight(20), lagged);

}  // namespace

TEST_CASE("equipment with heat: a source mixes in, and a leak changes nothing") {
  for (const auto& u :
       both_ways(short_spool, oil_at(300, {{7.5, tp::source{0, 8.5, 360}}}), 1, 18, 600))
    CHECK(std::abs(u.temperature - 320) < 0.01);
  // Without a temperature it has the ambient's.
  for (const auto& u : both_ways(short_spool, oil_at(300, {{7.5, tp::source{0, 17}}}), 1, 18, 600))
    CHECK(std::abs(u.temperature - 290) < 0.01);
  for (const auto& u :
       both_ways(short_spool, oil_at(300, {{7.5, tp::leak{0.01, 1e5}}}), 1, 18, 900))
    CHECK(std::abs(u.temperature - 300) < 0.01);
}

TEST_CASE("equipment with heat: a valve turns a liquid's pressure into heat, and a pump its loss") {
  // 0.02 m³/s through 20 mm lose v² / 2 of each kilogram.
  const double speed = 0.02 / (std::numbers::pi / 4 * 0.02 * 0.02);
  for (const auto& u : both_ways(short_spool, oil_at(300, {{10, tp::valve{0.02}}}), 1, 18, 900))
    CHECK(is_near(u.temperature - 300, speed * speed / 2 / 2000, 0.01));
  const tp::pump pump({{0, 250}, {0.02, 200}, {0.04, 0}}, 0.5);
  for (const auto& u : both_ways(short_spool, oil_at(300, {{10, pump}}), 1, 18, 900))
    CHECK(is_near(u.temperature - 300, 9.81 * 200 / 2000, 0.01));
}

TEST_CASE("equipment with heat: gas is critical in a valve as with gamma = 1.4") {
  const double flux = 80e5 * std::sqrt(1.4 / (support::air_constant * 300)) / std::pow(1.2, 3);
  const heated_ends given{.left = tp::inlet_flows{.gas = flux * std::numbers::pi / 4 * 0.02 * 0.02,
                                                  .liquid = 0,
                                                  .temperature = 300},
                          .right = tp::outlet_conditions{20e5},
                          .equipment = {{10, tp::valve{0.02}}}};
  for (const auto& u : both_ways(short_spool, given, 0, 5, 300))
    CHECK(is_near(u.pressure, 80e5, 0.005));
  for (const auto& u : both_ways(short_spool, given, 0, 18, 300))
    CHECK(std::abs(u.temperature - 300) < 0.05);
}

TEST_CASE("equipment with heat: gas that leaks from a closed line leaves the rest on its adiabat") {
  heated_run run = support::started(short_spool, 10, support::all_at({50e5, 0}, 300),
                                    {.equipment = {{5, tp::leak{0.005, 1e5}}}});
  run.advance_to(1e4, [](const heated_run& now) {
    return now.at(15).pressure < 10e5 ? tp::control::stop : tp::control::proceed;
  });
  CHECK(std::abs(run.at(15).temperature - 300 * std::pow(run.at(15).pressure / 50e5, 2 / 7.0)) < 1);
}

TEST_CASE("equipment with phase change: a run stays on the steady line of a gas-lifted oil well") {
  const tp::tabulated_fluid fluid(tp::black_oil({32, 0.7, 40, 0.4}).table());
  const heated_line line{tp::circle{0.1},
                         {{0, 0}, {2000, 2000}, {2500, 2000}},
                         fluid,
                         tp::pipe_surroundings{tp::u_value{10}, {{0, 350}, {2000, 285}}}};
  const heated_ends given{.right = tp::outlet_conditions{15e5},
                          .equipment = {{0, tp::reservoir{180e5, tp::linear_inflow{3e-6}}},
                                        {300, tp::source{0.4, 0, 330}},
                                        {2000, tp::valve{0.03}},
                                        {2200, tp::leak{0.005, 1e5}}}};
  const tp::pipeline_grid grid{0, 2500, 125};
  const auto steady = tp::steady_line(line, grid, given);
  heated_run run{line, grid, steady, given};
  run.advance_to(3 * 3600);
  for (std::size_t k = 0; k < 4; ++k) {
    CAPTURE(k);
    const tp::device_reading& seen = run.devices()[k];
    CHECK(is_near(seen.pressure, steady.devices[k].pressure, 0.02));
    if (k < 2) CHECK(is_near(seen.gas_flow, steady.devices[k].gas_flow, 0.015));
    CHECK(is_near(seen.gas_flow + seen.liquid_flow,
                  steady.devices[k].gas_flow + steady.devices[k].liquid_flow, 0.015));
  }
  CHECK(std::abs(run.at(2500).temperature - steady.outlet_temperature) < 0.5);
  const double share = fluid.standard_gas_share();
  const double rate = steady.devices[0].gas_flow + steady.devices[0].liquid_flow;
  CHECK(is_near(steady(1000).standard_gas_share.value_or(0), (share * rate + 0.4) / (rate + 0.4),
                1e-9));
}

TEST_CASE("equipment: random lines with heat or phase change finish, and keep mass and energy") {
  for (int seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    const support::heated_outcome heated = support::random_heated_line(seed, true).run();
    CHECK(heated.verdict == "finished");
    CHECK((heated.mass_defect < 1e-12 && heated.energy_defect < 1e-10));
    const support::flashing_outcome flashing = support::run_flashing_line(seed, {}, true);
    CHECK(flashing.verdict != "failed");
    CHECK((flashing.mass_defect < 1e-12 && flashing.energy_defect < 1e-10));
  }
}
