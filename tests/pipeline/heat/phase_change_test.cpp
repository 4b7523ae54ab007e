// Lines whose phases exchange mass.
#include <support/common.hpp>
#include <support/pvt_tables.hpp>
#include <support/real_fluids.hpp>

namespace {

using support::soda;

const tp::tabulated_fluid soda_fluid(soda::table());

tp::tabulated_fluid condensate() {
  return tp::tabulated_fluid(
      tp::read_pvt_table(TWOPHASE_TEST_DATA "/../../examples/cases/gas_condensate.tab"));
}

support::heated_line flashing(const tp::tabulated_fluid& fluid, const tp::pipe_profile& profile,
                              const tp::pipe_surroundings& around) {
  return {tp::circle{0.1}, profile, fluid, around};
}

tp::inlet_flows soda_feed(double mass, double temperature) {
  return {
      .gas = soda::light * mass, .liquid = (1 - soda::light) * mass, .temperature = temperature};
}

double whole_mass(const support::heated_run& run) {
  return run.inventory(tp::phase::gas) + run.inventory(tp::phase::liquid);
}

}  // namespace

TEST_CASE("phase change: a well crosses its bubble point, and carries the table's share of gas") {
  const auto line = flashing(soda_fluid, {{0, 0}, {2000, 2000}}, {tp::u_value{0}, 300});
  const tp::settings<support::heated_line> ends{.left = soda_feed(10, 340),
                                                .right = tp::outlet_conditions{30e5}};
  const tp::thermal_profile steady = tp::steady_line(line, tp::grid_along(line, 50), ends);
  auto run = support::started(line, 50, steady, ends);
  run.advance_to(8000);
  const tp::statistics before = run.statistics();
  double flicker = 0;
  run.advance_to(9000, [&, start = run.at(0).pressure](const support::heated_run& now) {
    flicker = std::max(flicker, std::abs(now.at(0).pressure / start - 1));
  });
  CHECK(flicker < 1e-6);
  CHECK(run.statistics().retries == before.retries);
  CHECK((run[0].holdup == 1 && run[49].holdup < 0.5));
  // The step's faces have the holdup of half a cell further down.
  CHECK(std::abs(run.at(0).pressure - steady.inlet_pressure) < 20 * 9.81 * 800);

  const auto& flows = tp::detail::solver_access::integrator_of(run).now.flow;
  for (std::ptrdiff_t i = 0; i < 50; ++i) {
    const double share = soda_fluid.gas_share(run[i].pressure, run[i].temperature);
    CHECK(std::abs(flows.gas[i + 1] / 10 - share) < 1e-5);
    const tp::thermal_state u = steady(run.grid().centre(i));
    const double gas = u.pressure / (soda::gas_constant * u.temperature) * (1 - u.holdup) *
                       u.gas_velocity * line.area_at(0);
    // Between two nodes the table rounds the bubble point off.
    CHECK(std::abs(gas / 10 - soda::gas_share(u.pressure, u.temperature)) < 2e-3);
  }
  // The enthalpy pays for the climb.
  const double paid = soda::enthalpy(steady.inlet_pressure, 340) - 9.81 * 2000;
  CHECK(std::abs(soda::enthalpy(30e5, steady.outlet_temperature) - paid) < 0.02 * 2000);
  CHECK(std::abs(run.at(2000).temperature - steady.outlet_temperature) < 0.1);
}

TEST_CASE("phase change: a feed that is throttled keeps its enthalpy and its composition") {
  const auto line = flashing(soda_fluid, {{0, 0}, {20, 0}}, {tp::u_value{0}, 300});
  for (const double before : {200e5, 60e5}) {
    const tp::settings<support::heated_line> ends{
        .left = tp::outlet_conditions{.pressure = before,
                                      .choke = tp::choke{0.01},
                                      .temperature = 330,
                                      .lets_in_feed = true},
        .right = tp::outlet_conditions{21e5}};
    const tp::thermal_profile steady = tp::steady_line(line, tp::grid_along(line, 10), ends);
    auto run = support::started(line, 10, steady, ends);
    run.advance_to(300);
    for (const double arrival : {steady.outlet_temperature, run[9].temperature})
      CHECK(std::abs(soda::enthalpy(21e5, arrival) - soda::enthalpy(before, 330)) < 0.05 * 2000);
    const double gas = run.standard_passed(tp::phase::gas).left;
    const double liquid = run.standard_passed(tp::phase::liquid).left;
    CHECK(std::abs(gas / (gas + liquid) - soda::light) < 1e-7);
    CHECK(std::abs(liquid / 300 / steady.liquid_flow - 1) < 0.01);
  }
}

TEST_CASE("phase change: a closed line that is warmed has the pressure of Henry's law") {
  const auto line =
      flashing(soda_fluid, {{0, 0}, {10, 0}}, {tp::given_temperature{}, 290, {{0, 0}, {100, 60}}});
  for (const double holdup : {0.05, 0.5, 0.98}) {
    auto run = support::started(line, 8, support::all_at({40e5, holdup}, 290));
    run.advance_to(200);
    const double x = soda::saturation(40e5, 290);
    const double heavy = (1 - x) * holdup / soda::liquid_volume(40e5, x);
    const double light = heavy * x / (1 - x) + (1 - holdup) * 40e5 / (soda::gas_constant * 290);
    const auto room_left = [&](double p) {
      const double own = soda::saturation(p, 350);
      return 1 - heavy / (1 - own) * soda::liquid_volume(p, own) -
             (light - heavy * own / (1 - own)) * soda::gas_constant * 350 / p;
    };
    CHECK(std::abs(run[3].pressure / tp::detail::zero_of_rising(room_left, 40e5, 1e5, 1e5, 1e7) -
                   1) < 1e-3);
  }
}

TEST_CASE(
    "phase change: a closed line of any holdup that is cooled and warmed returns to its state") {
  const tp::pipe_surroundings swing{
      tp::u_value{500}, 330, {{0, 0}, {2e3, -45}, {6e3, -45}, {8e3, 0}}};
  for (const tp::tabulated_fluid& fluid :
       {condensate(), tp::tabulated_fluid(tp::black_oil({35, 0.75, 100, 0.2}).table())}) {
    const auto line = flashing(fluid, {{0, 0}, {50, 0}}, swing);
    for (const double holdup : {0.0, 1e-3, 0.3, 0.9, 0.999, 1.0}) {
      CAPTURE(holdup);
      auto run = support::started(line, 8, support::all_at({100e5, holdup}, 330));
      const double mass = whole_mass(run);
      run.advance_to(6e3);
      CHECK(run[3].pressure < 90e5);
      run.advance_to(2e4);
      CHECK(std::abs(run[3].pressure / 100e5 - 1) < 1e-4);
      CHECK(std::abs(run[3].holdup - holdup) < 1e-5);
      CHECK(std::abs(whole_mass(run) / mass - 1) < 1e-12);
      CHECK(run.statistics().retries < 20);
    }
  }
}

TEST_CASE("phase change: live oil that is let down stops at its bubble point, and comes back") {
  const auto line = flashing(soda_fluid, {{0, 0}, {100, 0}}, {tp::given_temperature{}, 303.15});
  const tp::inlet_flows drawn{.gas = 0, .liquid = {{10, -2}, {10, 0}}};
  auto run = support::started(line, 10, support::all_at({200e5, 1}, 303.15), {.left = drawn});
  double lowest = HUGE_VAL;
  run.advance_to(100, [&](const auto& now) { lowest = std::min(lowest, now[0].pressure); });
  const double left = line.area_at(0) * 100 / soda::liquid_volume(200e5, soda::light) - 20;
  const auto room_left = [&](double p) {
    const double x = soda::saturation(p, 303.15);
    return line.area_at(0) * 100 / left - std::lerp(soda::liquid_volume(p, x),
                                                    soda::gas_constant * 303.15 / p,
                                                    soda::gas_share(p, 303.15));
  };
  const double expected = tp::detail::zero_of_rising(room_left, 90e5, 1e5, 1e5, 100e5);
  CHECK(std::abs(run[5].pressure / expected - 1) < 2e-3);
  CHECK(lowest > 0.99 * expected);
  CHECK(run.statistics().steps < 200);
}

TEST_CASE("phase change: random lines finish or name the table's edge, and conserve") {
  int finished = 0;
  for (int seed = 0; seed < 14; ++seed) {
    const support::flashing_outcome outcome =
        support::run_flashing_line(seed, {condensate(), soda_fluid});
    CAPTURE(outcome.message);
    CHECK(outcome.verdict != "failed");
    CHECK((outcome.mass_defect < 1e-12 && outcome.energy_defect < 1e-10));
    finished += outcome.verdict == "finished" ? 1 : 0;
  }
  CHECK(finished > 7);
}

TEST_CASE("phase change: the table's edge and its lack of enthalpies are named") {
  const auto cooled = flashing(soda_fluid, {{0, 0}, {10, 0}}, {tp::u_value{100}, 230});
  auto run = support::started(cooled, 8, support::all_at({40e5, 0.5}, 290));
  CHECK(support::refused<tp::state_error>("253.1", [&] { run.advance_to(1e6); }));
  CHECK(support::refused<tp::input_error>("K lie outside the table", [&] {
    tp::steady_line(cooled, {0, 10, 8}, soda_feed(0.01, 300), {40e5});
  }));

  tp::pvt_table table = soda::table(4, 3);
  for (tp::pvt_point& point : table.points) point.gas.enthalpy = point.oil.enthalpy = 0;
  CHECK(support::refused<tp::input_error>("has no enthalpies", [&] {
    flashing(tp::tabulated_fluid(table), {{0, 0}, {10, 0}}, {tp::u_value{1}, 300});
  }));
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("phase change: a restart goes on with the same bits") {
  const support::temporary_folder folder;
  const auto start = [](const tp::tabulated_fluid& fluid) {
    return support::started(flashing(fluid, {{0, 0}, {30, 20}}, {tp::u_value{50}, 280}), 21,
                            support::all_at({20e5, 0.3}, 290),
                            {.left = soda_feed(4, 330), .right = tp::outlet_conditions{20e5}});
  };
  auto whole = start(soda_fluid);
  whole.advance_to(3);
  tp::write_checkpoint(folder / "line.h5", whole);
  whole.advance_to(6);
  auto resumed = start(soda_fluid);
  tp::read_checkpoint(folder / "line.h5", resumed);
  resumed.advance_to(6);
  for (std::ptrdiff_t i = 0; i < 21; ++i) CHECK(resumed[i].holdup == whole[i].holdup);
  CHECK(resumed.standard_passed(tp::phase::gas).right ==
        whole.standard_passed(tp::phase::gas).right);
  auto other = start(condensate());
  CHECK_THROWS_AS(tp::read_checkpoint(folder / "line.h5", other), tp::file_error);
}
#endif

TEST_CASE("phase change: oil that is packed beyond its bubble point has no spike") {
  const auto line = flashing(soda_fluid, {{0, 0}, {100, 0}}, {tp::given_temperature{}, 303.15});
  auto run = support::started(line, 8, support::all_at({100e5, 0.995}, 303.15),
                              {.max_step = 2.0, .left = soda_feed(0.02, 303.15)});
  double worst = 0;
  run.advance_to(600, [&](const support::heated_run& now) {
    const auto& cells = tp::detail::solver_access::integrator_of(now).stepper.cells;
    for (std::ptrdiff_t i = 0; i < 8; ++i)
      worst = std::max(
          worst,
          std::abs((cells.volume.gas[i] + cells.volume.liquid[i]) / (12.5 * line.area_at(0)) - 1));
  });
  CHECK((run[7].holdup == 1 && run[7].pressure > 150e5));
  // As much would take 0.1 bar.
  CHECK(worst < 1e-5);
}

TEST_CASE("phase change: live oil that displaces dead oil leaves the temperature alone") {
  const auto line = flashing(soda_fluid, {{0, 0}, {20, 0}}, {tp::u_value{0}, 300});
  auto run =
      support::started(line, 20,
                       [](double) {
                         return tp::thermal_state{{150e5, 1}, 300, 0.01};
                       },
                       {.left = soda_feed(2, 300), .right = tp::outlet_conditions{150e5, 1}});
  run.advance_to(30);
  CHECK((run[2].standard_gas_share > 0.09 && run[19].standard_gas_share < 0.02));
  for (std::ptrdiff_t i = 0; i < 20; ++i) CHECK(std::abs(run[i].temperature - 300) < 0.1);
}

TEST_CASE("phase change: a closed line returns to its state though its liquid's density jumps") {
  // As when oil condenses into water.
  tp::pvt_table table = soda::table();
  for (std::size_t k = 0; k < table.points.size(); ++k)
    table.points[k].oil.density *=
        table.temperatures[k % table.temperatures.size()] > 315 ? 1 : 0.7;
  const tp::pipe_surroundings swing{tp::u_value{500}, 330, {{0, 0}, {2e3, -30}, {4e3, 0}}};
  const auto line = flashing(tp::tabulated_fluid(table), {{0, 0}, {800, 0}}, swing);
  for (const double holdup : {0.05, 0.5, 0.6}) {
    auto run = support::started(line, 8, support::all_at({60e5, holdup}, 330));
    run.advance_to(2e4);
    CHECK(std::abs(run[3].pressure / 60e5 - 1) < 1e-3);
  }
}

TEST_CASE("phase change: an iteration that strays from the table does not blame its edge") {
  // Between two isotherms, a cell of much gas gains enthalpy as it cools.
  tp::pvt_table table = soda::table();
  for (std::size_t k = 0; k < table.points.size(); ++k) {
    table.points[k].gas_share *= table.temperatures[k % table.temperatures.size()] > 310 ? 1 : 0.1;
    table.points[k].gas.enthalpy += 3e6;
  }
  const auto line =
      flashing(tp::tabulated_fluid(table), {{0, 0}, {800, 0}}, {tp::u_value{50}, 300});
  auto run = support::started(line, 8, support::all_at({60e5, 0.05}, 330));
  CHECK(support::refused<tp::convergence_error>("does not converge", [&] { run.advance_to(2e4); }));
}
