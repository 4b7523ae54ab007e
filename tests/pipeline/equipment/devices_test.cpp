// Each device against its hand formula, in the steady line and in a run.
#include <support/equipment.hpp>
#include <support/lines.hpp>

using support::friction;
using support::is_near;
using support::line_of;
using support::line_run;
using support::uniform;

namespace {

using equipped = tp::settings<support::line>;

constexpr double rho_water = 998.2;
const double gas_per_pascal = tp::air().c_g;

double circle_of(double diameter) {
  return std::numbers::pi / 4 * diameter * diameter;
}

/// 100 m of level pipe in which the phases keep together, and the wall takes nothing.
const support::line smooth = line_of(0.2, tp::pipe_profile::straight(100), friction::no_slip);

/// The mass flux of gas and liquid at one speed through an isothermal nozzle: the greatest
/// √(2 ∫ v dp) / v over the pressures in its throat, with v = x / (C p) + (1 − x) / ρ.
double nozzle_flux(double gas_share, double before, double behind) {
  double greatest = 0;
  for (int k = 1; k <= 1000; ++k) {
    const double p = std::lerp(before, behind, k / 1000.0);
    const double work = gas_share / gas_per_pascal * std::log(before / p) +
                        (1 - gas_share) * (before - p) / rho_water;
    const double volume = gas_share / (gas_per_pascal * p) + (1 - gas_share) / rho_water;
    greatest = std::max(greatest, std::sqrt(2 * work) / volume);
  }
  return greatest;
}

/// A run that has gone on from a state at rest until it is steady.
line_run settled(const equipped& given, double pressure, double holdup, double time) {
  line_run run{smooth, {0, 100, 20}, uniform({pressure, holdup}), given};
  run.advance_to(time);
  return run;
}

/// These flows towards +x or −x, against a pressure at the far end.
equipped driven(double gas, double liquid, double way, double pressure, tp::placed_device device) {
  const tp::inlet_flows flows{way * gas, way * liquid};
  const tp::outlet_conditions open{pressure, gas == 0 ? 1 : 0};
  if (way > 0) return {.left = flows, .right = open, .equipment = {std::move(device)}};
  return {.left = open, .right = flows, .equipment = {std::move(device)}};
}

/// The pressure on the left of x = 50 and on its right, in the steady line and in the run.
std::array<std::array<double, 2>, 2> around_middle(const equipped& given, double holdup) {
  const auto steady = tp::steady_line(smooth, {0, 100, 20}, given);
  const line_run run = settled(given, 20e5, holdup, 1500);
  return {{{steady(30).pressure, steady(70).pressure}, {run.at(30).pressure, run.at(70).pressure}}};
}

}  // namespace

TEST_CASE("equipment: a valve passes what a nozzle does, either way, critical or not") {
  for (const double way : {1, -1}) {
    for (const double gas_share : {0.0, 0.02, 0.5, 1.0}) {
      for (const double before : {22e5, 80e5}) {
        const double flow = 0.5 * circle_of(0.03) * nozzle_flux(gas_share, before, 20e5);
        const equipped given =
            driven(gas_share * flow, (1 - gas_share) * flow, way, 20e5, {50, tp::valve{0.03}, 0.5});
        for (const auto& [left, right] : around_middle(given, gas_share == 0 ? 1 : 0)) {
          CAPTURE(way);
          CAPTURE(gas_share);
          CHECK(is_near(way * (left - right), before - 20e5, 0.01));
        }
      }
    }
  }
}

TEST_CASE("equipment: a valve of C_v 100 passes 100 gallons of water a minute at 1 psi") {
  const double flow = 100 * 3.785411784e-3 / 60 * 999;
  const auto steady =
      tp::steady_line(smooth, {0, 100, 20},
                      driven(0, flow, 1, 2e5, {50, tp::valve{tp::valve::diameter_for_cv(100)}}));
  CHECK(is_near(steady.devices[0].pressure, 6894.76, 1e-3));
}

TEST_CASE("equipment: a fitting takes K rho v^2 / 2") {
  for (const double way : {1, -1}) {
    for (const auto& [gas, liquid] : {std::pair{0.0, 60.0}, {1.0, 20.0}, {5.0, 0.0}}) {
      const double volume = gas / (gas_per_pascal * 20e5) + liquid / rho_water;
      const double loss = 8 * (gas + liquid) * volume / std::pow(circle_of(0.2), 2) / 2;
      for (const auto& [left, right] :
           around_middle(driven(gas, liquid, way, 20e5, {50, tp::fitting{8}}), gas == 0 ? 1 : 0))
        CHECK(is_near(way * (left - right), loss, 0.02));
    }
  }
}

TEST_CASE("equipment: a pump gives the head of its curve, by the affinity laws") {
  const tp::pump pump({{0, 120}, {0.05, 100}, {0.1, 40}});
  struct duty {
    double volume;
    double speed;
    double head;
  };
  // On the curve, at half speed, beyond its end, against the flow, and standing still.
  for (const auto [volume, speed, head] : {duty{0.05, 1, 100},
                                           {0.075, 1, 70},
                                           {0.025, 0.5, 25},
                                           {0.15, 1, -60},
                                           {-0.05, 1, 140},
                                           {0.05, 0, -20}}) {
    for (const double gas_by_volume : {0.0, 0.5, 1.0}) {
      const double way = volume > 0 ? 1 : -1;
      // The flows are those at the pressure upstream, which depends on their density.
      double density = 0;
      double upstream = 20e5;
      for (int round = 0; round < 50; ++round) {
        density = std::lerp(rho_water, gas_per_pascal * upstream, gas_by_volume);
        upstream = 20e5 - way * density * 9.81 * head;
      }
      const equipped given =
          driven(gas_by_volume * way * volume * gas_per_pascal * upstream,
                 (1 - gas_by_volume) * way * volume * rho_water, way, 20e5, {50, pump, speed});
      for (const auto& [left, right] : around_middle(given, gas_by_volume == 0 ? 1 : 0)) {
        CAPTURE(upstream);
        CAPTURE(gas_by_volume);
        CHECK(is_near(right - left, density * 9.81 * head, 0.02));
      }
    }
  }
}

TEST_CASE("equipment: a pump between two pressures finds its duty point") {
  const equipped given{.left = tp::outlet_conditions{2e5, 1},
                       .right = tp::outlet_conditions{2e5 + rho_water * 9.81 * 70, 1},
                       .equipment = {{10, tp::pump({{0, 120}, {0.05, 100}, {0.1, 40}})}}};
  CHECK(is_near(tp::steady_line(smooth, {0, 100, 20}, given).liquid_flow, 0.075 * rho_water, 0.01));
  CHECK(is_near(settled(given, 2e5, 1, 60).devices()[0].liquid_flow, 0.075 * rho_water, 0.01));
}

TEST_CASE("equipment: a leak passes what a nozzle does, out and in") {
  for (const auto& [gas, liquid] : {std::pair{0.0, 30.0}, {1.0, 20.0}, {5.0, 0.0}}) {
    const double gas_share = gas / (gas + liquid);
    for (const double outside : {1e5, 18e5, 25e5, 90e5}) {
      const bool enters = outside > 20e5;
      const double void_outside = gas / (gas_per_pascal * outside);
      const double holdup = liquid / (liquid + rho_water * void_outside);
      const equipped given = driven(gas, liquid, 1, 20e5, {52, tp::leak{0.005, outside, holdup}});
      const double flow = circle_of(0.005) * (enters ? nozzle_flux(gas_share, outside, 20e5)
                                                     : -nozzle_flux(gas_share, 20e5, outside));
      for (const tp::device_reading& seen :
           {tp::steady_line(smooth, {0, 100, 20}, given).devices[0],
            settled(given, 20e5, gas == 0 ? 1 : 0, 600).devices()[0]}) {
        CAPTURE(outside);
        CHECK(is_near(seen.gas_flow, gas_share * flow, 0.01));
        CHECK(is_near(seen.liquid_flow, (1 - gas_share) * flow, 0.01));
      }
    }
  }
}

TEST_CASE("equipment: a leak empties a closed line exponentially, down to the pressure outside") {
  const double lifetime =
      100 * circle_of(0.2) / circle_of(0.01) * std::exp(0.5) / tp::air().sound_speed();
  line_run run{
      smooth, {0, 100, 20}, uniform({150e5, 0}), {.equipment = {{30, tp::leak{0.01, 1e5}}}}};
  const double start = run.inventory(tp::phase::gas);
  run.advance_to(lifetime);
  CHECK(is_near(run.at(0).pressure, 150e5 / std::exp(1), 0.02));
  run.advance_to(30 * lifetime);
  CHECK(is_near(run.at(0).pressure, 1e5, 1e-4));
  CHECK(is_near(run.inventory(tp::phase::gas) - run.added(tp::phase::gas), start, 1e-13));

  // In liquid nothing cushions the nozzle's root.
  line_run stiff{
      smooth, {0, 100, 20}, uniform({150e5, 1}), {.equipment = {{30, tp::leak{0.01, 5e5}}}}};
  stiff.advance_to(1000);
  CHECK(is_near(stiff.at(0).pressure, 5e5, 1e-4));
  CHECK(stiff.statistics().steps < 300);
}

TEST_CASE("equipment: a reservoir gives what its law says, and takes it back") {
  struct law {
    std::function<double(double, double)> own;
    double rate;
    double pressure;
  };
  // The well is at 20 bar. Vogel at r = 0.4 gives 1 − 0.08 − 0.128 of J p_r / 1.8.
  for (const auto& [own, rate, pressure] :
       {law{tp::linear_inflow{2e-6}, 6, 50e5},
        {tp::vogel_inflow{2e-6}, 0.792 * 10 / 1.8, 50e5},
        {tp::vogel_inflow{2e-6, 40e5}, 2 + 0.7 * 8 / 1.8, 50e5},
        {tp::back_pressure_inflow{1e-9, 0.75}, 1e-9 * std::pow(21e12, 0.75), 50e5},
        {tp::linear_inflow{2e-6}, -1, 15e5},
        {tp::back_pressure_inflow{1e-9, 0.75}, -1e-9 * std::pow(1.75e12, 0.75), 15e5}}) {
    for (const double gas_share : {0.0, 0.1, 1.0}) {
      for (const double x : {0, 40}) {
        const equipped given = driven(4 * gas_share, 4 * (1 - gas_share), 1, 20e5,
                                      {x, tp::reservoir{pressure, own, gas_share}});
        const line_run run = settled(given, 20e5, gas_share == 0 ? 1 : 0, 3000);
        for (const tp::device_reading& seen :
             {tp::steady_line(smooth, {0, 100, 20}, given).devices[0], run.devices()[0]}) {
          CAPTURE(x);
          CHECK(is_near(seen.gas_flow, gas_share * rate, 0.01));
          CHECK(is_near(seen.liquid_flow, (1 - gas_share) * rate, 0.01));
        }
        CHECK((run.added(tp::phase::gas) + run.added(tp::phase::liquid) == 0) == (x == 0));
      }
    }
  }
}

TEST_CASE("equipment: a source adds its rates, and one that draws too much is named") {
  const equipped given = driven(0, 10, 1, 20e5, {40, tp::source{0.5, -4}, 0.5});
  line_run run = settled(given, 20e5, 1, 1000);
  const double gas = run.passed(tp::phase::gas).right;
  const double liquid = run.passed(tp::phase::liquid).right;
  run.advance_to(1100);
  CHECK(is_near(run.passed(tp::phase::gas).right - gas, 25, 1e-4));
  CHECK(is_near(run.passed(tp::phase::liquid).right - liquid, 800, 1e-4));
  CHECK(is_near(run.added(tp::phase::liquid), -2200, 1e-12));
  CHECK_THROWS_WITH_AS(settled(driven(0, 10, 1, 20e5, {40, tp::source{-0.5, 0}}), 20e5, 1, 10),
                       doctest::Contains("a device draws more"), tp::state_error);
}

TEST_CASE("equipment: a shut valve parts a line into two that each keep their mass") {
  // Liquid stands on the valve, with gas at a higher pressure below it.
  const auto riser = line_of(0.1, {{0, 0}, {40, 40}}, friction::patterns);
  const auto start = [](double x) {
    return x < 20 ? tp::pipe_state{30e5, 0.3} : tp::pipe_state{2e5, 0.6};
  };
  line_run run{
      riser, {0, 40, 40}, start, {.equipment = {{20, tp::valve{0.08}, {{200, 0}, {201, 1}}}}}};
  run.advance_to(200);
  CHECK((run.devices()[0].gas_passed == 0 && run.devices()[0].liquid_passed == 0));
  CHECK(is_near(run.at(19.9).pressure, 30e5, 0.01));
  CHECK(is_near(run.at(20.1).pressure, 2e5 + 12 * 9.81 * rho_water, 0.05));
  CHECK((run[19].holdup < 1e-3 && run[20].holdup > 0.999));

  // Once it is open, the liquid drains through it against the gas.
  run.advance_to(2000);
  CHECK((run[16].holdup > 0.99 && run[20].holdup < 0.01));
}

TEST_CASE("equipment: a check valve passes nothing back") {
  for (const double holdup : {0.0, 0.5, 1.0}) {
    const tp::time_function<double> swinging = [](double time) {
      return 20e5 + 3e5 * std::sin(time / 5);
    };
    line_run run{smooth,
                 {0, 100, 20},
                 uniform({20e5, holdup}),
                 {.left = tp::outlet_conditions{swinging, holdup},
                  .right = tp::outlet_conditions{20e5, holdup},
                  .equipment = {{50, tp::valve{.diameter = 0.05, .check = true}}}}};
    double least = 0;
    run.advance_to(100, [&](const line_run& now) {
      least = std::min({least, now.devices()[0].gas_flow, now.devices()[0].liquid_flow});
    });
    CHECK(least == 0);
    CHECK(run.devices()[0].gas_passed + run.devices()[0].liquid_passed > 100);
  }
}

TEST_CASE("equipment: a valve that closes gives Joukowsky's rise and fall") {
  const auto pipe = line_of(0.2, tp::pipe_profile::straight(2000), friction::none);
  const double drop = rho_water / 2 * std::pow(0.2 / 0.1, 4);  // at 1 m/s
  const equipped given{.max_step = 2e-3,
                       .left = tp::outlet_conditions{40e5 + drop, 1},
                       .right = tp::outlet_conditions{40e5, 1},
                       .equipment = {{1000, tp::valve{0.1}, {{0.1, 1}, {0.15, 0}}}}};
  const tp::pipeline_grid grid{0, 2000, 200};
  line_run run{pipe, grid, tp::steady_line(pipe, grid, given), given};
  run.advance_to(0.8);
  const double blow = rho_water * pipe.liquid().sound_speed * 1;
  CHECK(is_near(run.at(999).pressure - 40e5 - drop, blow, 0.01));
  CHECK(is_near(run.at(1001).pressure - 40e5, -blow, 0.01));
}

TEST_CASE("equipment: a user's own devices are solved with the pressure") {
  struct filter {
    double pressure_drop(const tp::face_conditions& face) const { return 1e9 * face.volume_flow; }
  };
  struct relief {
    tp::cell_inflow inflow(const tp::cell_conditions& cell) const {
      return cell.taken(1e-2 * std::max(cell.pressure - 30e5, 0.0));
    }
  };
  static_assert(tp::face_device<filter> && !tp::cell_device<filter>);
  static_assert(tp::cell_device<relief> && !tp::face_device<relief>);
  // The filter passes a litre a second at 10 bar, and the relief takes the rest.
  equipped given = driven(0, 5, 1, 20e5, {50, filter{}});
  given.equipment.emplace_back(20, relief{});
  const line_run run = settled(given, 20e5, 1, 1000);
  CHECK(is_near(run.devices()[0].liquid_flow, 1, 0.01));
  CHECK(run.statistics().steps < 200);
  CHECK(is_near(tp::steady_line(smooth, {0, 100, 20}, given).devices[1].liquid_flow, -4, 0.01));
}

TEST_CASE("equipment: bad input is named") {
  const auto refused = [](const tp::placed_device& device, const char* words) {
    CHECK_THROWS_WITH_AS(settled(driven(1, 1, 1, 20e5, device), 20e5, 0.5, 1),
                         doctest::Contains(words), tp::input_error);
  };
  refused({101, tp::valve{0.1}}, "outside the grid");
  refused({50, tp::valve{0.1}, 1.5}, "a valve's opening");
  refused({50, tp::valve{-1}}, "a valve's diameter");
  refused({50, tp::valve{0.1}, 1, "outlet"}, "a name of its own");
  refused({50, tp::fitting{1}, -1}, "setting");
  refused({50, tp::leak{0.01, 0}}, "outside a leak");
  refused({50, tp::source{std::nan(""), 0}}, "no finite rate");
  refused({50, tp::source{1, 0, 300}}, "thermal_pipeline");
  refused({50, tp::reservoir{50e5, tp::linear_inflow{-1}}}, "productivity");
  CHECK_THROWS_AS(tp::pump({{0, 10}}), tp::input_error);
  CHECK_THROWS_AS(tp::pump({{0, 10}, {1, 20}}), tp::input_error);
  CHECK_THROWS_AS(tp::pump({{1, 10}, {0.5, 5}}), tp::input_error);
}
