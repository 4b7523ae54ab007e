// Wells, steady lines with equipment, and controllers.
#include <support/equipment.hpp>
#include <support/lines.hpp>
#include <support/random_lines.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

using support::friction;
using support::is_near;
using support::line_of;
using support::line_run;
using support::uniform;

namespace {

using well_ends = tp::settings<support::line>;

const support::line tubing =
    line_of(0.076, {{0, 0}, {2000, 2000}}, friction::patterns,
            {.liquid = {850, 3e-3, 0.025},
             .gas = tp::gas_properties::from_molar_mass(0.019, 330, 1.3e-5),
             .roughness = 3e-5});

well_ends well(double reservoir, double gas_share, double lift_gas) {
  return {.right = tp::outlet_conditions{15e5},
          .equipment = {{0, tp::reservoir{reservoir, tp::linear_inflow{2e-6}, gas_share}},
                        {200, tp::source{lift_gas, 0}, 1, "lift"}}};
}

const support::line spool = line_of(0.2, tp::pipe_profile::straight(100), friction::none);

/// Water at 10 kg/s through a valve that is half open, and so takes 2.08 bar.
line_run throttled_water(const tp::pi_controller& law, double tank = 0) {
  const well_ends given{.left = tp::inlet_flows{.gas = 0, .liquid = 10, .gas_volume = tank},
                        .right = tp::outlet_conditions{2e5, 1},
                        .equipment = {{50, tp::valve{0.0353}, 0.5, "valve"}}};
  line_run run{spool, {0, 100, 10}, tp::steady_line(spool, {0, 100, 10}, given), given};
  run.add_controller(law, [](const line_run& now) { return now.at(0).pressure; });
  return run;
}

}  // namespace

TEST_CASE("wells: the rate rises with the lift gas, peaks and falls, and a run settles on it") {
  const tp::pipeline_grid grid{0, 2000, 100};
  std::vector<double> rates;
  for (const double lift_gas : {0.1, 0.3, 0.8, 2.0, 3.0}) {
    const well_ends given = well(150e5, 0.01, lift_gas);
    const auto steady = tp::steady_line(tubing, grid, given);
    rates.push_back(steady.devices[0].liquid_flow);
    CHECK(is_near(rates.back(), 0.99 * 2e-6 * (150e5 - steady.inlet_pressure), 1e-5));
    line_run run{tubing, grid, tp::line_at_rest(tubing, grid, 1000, 15e5), given};
    run.advance_to(3 * 3600);
    CAPTURE(lift_gas);
    CAPTURE(rates.back());
    CAPTURE(run.devices()[0].liquid_flow);
    CHECK(is_near(run.devices()[0].liquid_flow, rates.back(), 0.01));
  }
  CHECK((rates[0] < rates[1] && rates[1] < rates[2] && rates[2] > rates[3] && rates[3] > rates[4]));
}

TEST_CASE("wells: a well has one operating point, two, or none") {
  const tp::pipeline_grid grid{0, 2000, 50};
  const auto points_of = [&](double reservoir) {
    return tp::operating_points(tubing, grid, well(reservoir, 0.03, 0)).points;
  };
  // A column of liquid needs 182 bar.
  CHECK(points_of(200e5).size() == 1);
  const auto two = points_of(160e5);
  REQUIRE(two.size() == 2);
  CHECK((two[0].is_stable && !two[1].is_stable && two[0].liquid_flow > two[1].liquid_flow));
  for (const tp::well_point& point : two) {
    const auto given = tp::steady_line(tubing, grid, {point.gas_flow, point.liquid_flow}, {15e5});
    CHECK(is_near(given.inlet_pressure, point.inflow_pressure, 1e-5));
  }
  CHECK(is_near(tp::steady_line(tubing, grid, well(160e5, 0.03, 0)).devices[0].liquid_flow,
                two[0].liquid_flow, 1e-4));
  CHECK(points_of(60e5).empty());
  CHECK_THROWS_WITH_AS(tp::steady_line(tubing, grid, well(60e5, 0.03, 0)),
                       doctest::Contains("no operating point"), tp::input_error);
}

TEST_CASE("wells: zones share a well, and the weaker one takes from the stronger") {
  // Without friction the well has the outlet's pressure and the water's weight.
  const auto shaft = line_of(0.5, {{0, 0}, {100, 100}}, friction::none);
  const auto pressure_at = [](double x) { return 10e5 + 998.9 * 9.81 * (100 - x); };
  const well_ends given{.right = tp::outlet_conditions{10e5, 1},
                        .equipment = {{13, tp::reservoir{30e5, tp::linear_inflow{1e-5}}},
                                      {61, tp::reservoir{12e5, tp::linear_inflow{2e-5}}}}};
  const auto steady = tp::steady_line(shaft, {0, 100, 10}, given);
  line_run run{shaft, {0, 100, 10}, steady, given};
  run.advance_to(100);
  for (const auto& zones : {std::span(steady.devices), run.devices()}) {
    CHECK(is_near(zones[0].liquid_flow, 1e-5 * (30e5 - pressure_at(13)), 0.005));
    CHECK(is_near(zones[1].liquid_flow, 2e-5 * (12e5 - pressure_at(61)), 0.005));
  }
  CHECK(steady(5).holdup == 1);
}

TEST_CASE("wells: an injector needs no open end") {
  const well_ends given{.left = tp::inlet_flows{0, 10},
                        .equipment = {{100, tp::reservoir{50e5, tp::linear_inflow{1e-5}}}}};
  const auto steady = tp::steady_line(spool, {0, 100, 10}, given);
  CHECK(is_near(steady.inlet_pressure, 60e5, 1e-6));
  line_run run{spool, {0, 100, 10}, steady, given};
  run.advance_to(100);
  CHECK(is_near(run.at(0).pressure, 60e5, 1e-3));
  CHECK(is_near(run.passed(tp::phase::liquid).right, 1000, 1e-2));
}

TEST_CASE("equipment: a steady line rests on either side of a valve that is shut") {
  for (const tp::placed_device& shut : {tp::placed_device{50, tp::valve{0.1}, 0},
                                        {50, tp::valve{.diameter = 0.1, .check = true}}}) {
    well_ends given{.left = tp::outlet_conditions{5e5, 1},
                    .right = tp::outlet_conditions{9e5, 1},
                    .equipment = {shut}};
    const auto steady = tp::steady_line(spool, {0, 100, 10}, given);
    CHECK((steady(45).pressure == 5e5 && steady(55).pressure == 9e5));
    CHECK(steady.devices[0].pressure == -4e5);
    given.left = tp::inlet_flows{0, -1};
    CHECK_THROWS_AS(tp::steady_line(spool, {0, 100, 10}, given), tp::input_error);
  }
}

TEST_CASE("equipment: a shut valve may leave one cell of a steady line") {
  const well_ends given{
      .right = tp::outlet_conditions{9e5},
      .equipment = {{0, tp::reservoir{50e5, tp::back_pressure_inflow{1e-6, 0.5}, 1}},
                    {90, tp::valve{0.1}, 0}}};
  const auto steady = tp::steady_line(spool, {0, 100, 10}, given);
  CHECK((is_near(steady(85).pressure, 50e5, 1e-6) && steady(95).pressure == 9e5));
}

TEST_CASE("control: the integral finds the opening that gives the set point") {
  line_run run = throttled_water({"valve", 3e5, 1e-6, 20});
  run.advance_to(1000);
  const double area = 10 / std::sqrt(2 * 998.3 * 1e5);
  CHECK(is_near(run.setting("valve"), area / (std::numbers::pi / 4 * 0.0353 * 0.0353), 1e-3));
  CHECK(is_near(run.at(0).pressure, 3e5, 1e-4));
}

TEST_CASE("control: a gain that would chatter in long steps gets shorter ones") {
  // The loop's gain is 4, and the tank's gas follows in a second. The flow would allow steps of 15.
  line_run run = throttled_water({"valve", 4e5, 5e-6}, 0.01);
  run.advance_to(100);
  double worst = 0;
  run.advance_to(200, [&](const line_run& now) {
    worst =
        std::max(worst, std::abs(now.setting("valve") - 0.5 - 5e-6 * (now.at(0).pressure - 4e5)));
  });
  CHECK(worst < 0.02);
}

TEST_CASE("control: it keeps its stroke time and its limits, and does not wind up") {
  line_run run = throttled_water({.acts_on = "valve",
                                  .set_point = {{5000, 1e5}, {5000, 4e5}},
                                  .gain = 1e-6,
                                  .integral_time = 20,
                                  .highest = 0.9,
                                  .stroke_time = 100,
                                  .from = 10});
  run.advance_to(10);
  CHECK(run.setting("valve") == 0.5);
  run.advance_to(30);
  CHECK(is_near(run.setting("valve"), 0.7, 1e-9));
  run.advance_to(5000);
  CHECK(run.setting("valve") == 0.9);
  run.advance_to(5010);
  CHECK(is_near(run.setting("valve"), 0.8, 0.01));
}

TEST_CASE("control: bad controllers are named") {
  const auto refused = [](const tp::pi_controller& law, const char* words) {
    CHECK_THROWS_WITH_AS(throttled_water(law), doctest::Contains(words), tp::input_error);
  };
  refused({"pump", 1, 1}, "no device has the name");
  refused({"outlet", 1, 1}, "neither a choke nor");
  refused({"valve", 1, 1, 0}, "integral time");
  refused({"valve", 1, 1, 1, 0.5, 0.5}, "highest");
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("control: a checkpoint has its state, and a run goes on with the same bits") {
  const support::temporary_folder folder;
  const tp::pi_controller law{"valve", 3e5, 1e-6, 200};
  line_run whole = throttled_water(law);
  whole.advance_to(100);
  tp::write_checkpoint(folder / "control.h5", whole);
  line_run resumed = throttled_water(law);
  tp::read_checkpoint(folder / "control.h5", resumed);
  CHECK(resumed.setting("valve") == whole.setting("valve"));
  for (line_run* each : {&whole, &resumed}) each->advance_to(300);
  CHECK(support::same_cells(whole, resumed));
  CHECK(resumed.devices()[0].liquid_passed == whole.devices()[0].liquid_passed);
}
#endif

TEST_CASE("equipment: random lines with random devices finish, and keep their mass") {
  for (int seed = 0; seed < 16; ++seed) {
    const auto outcome =
        support::run_random_line(seed, support::any_closure{friction::patterns}, true);
    CAPTURE(seed);
    CHECK(outcome.verdict == "finished");
    CHECK(outcome.mass_defect < 1e-12);
  }
}
