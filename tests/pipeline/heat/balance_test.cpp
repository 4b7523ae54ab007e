// What the step conserves and bounds, its safeguards, its errors and its files.
#include <support/common.hpp>
#include <support/heated_lines.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <support/series.hpp>
#endif

namespace {

/// The lowest and the highest of a member, over all cells and steps.
std::pair<double, double> extremes_until(
    support::heated_run& run, double time,
    double tp::thermal_state::*member = &tp::thermal_state::temperature) {
  std::pair found{HUGE_VAL, -HUGE_VAL};
  run.advance_to(time, [&](const support::heated_run& now) {
    for (std::ptrdiff_t i = 0; i < now.grid().cells(); ++i)
      found = {std::min(found.first, now[i].*member), std::max(found.second, now[i].*member)};
  });
  return found;
}

/// Hot oil and gas start to flow into a cold dip.
support::heated_run warming_dip(double conductivity = 0.17) {
  const tp::layered_wall wall{{{0.005, 45, 7850, 470}, {0.02, conductivity, 750, 2000}}, 50};
  const auto line = support::heated(0.1, {{0, 1}, {10, 0}, {15, 3}}, {wall, 280, {{0, 0}, {4, 5}}},
                                    support::plain_oil, {tp::natural_gas{0.6}});
  return support::started(line, 37, support::all_at({20e5, 0.4}, 290),
                          {.left = tp::inlet_flows{.gas = 0.1, .liquid = 2, .temperature = 340},
                           .right = tp::outlet_conditions{20e5}});
}

}  // namespace

TEST_CASE(
    "heat: random lines with random walls finish, conserve, and keep within what their work "
    "allows") {
  // In 669, gas breaks out from under standing liquid after a long step. In 250, a hot front enters
  // cold gas through a cell that the wall cools.
  for (const int seed : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 669, 250}) {
    const support::heated_outcome outcome = support::random_heated_line(seed).run();
    CAPTURE(seed);
    CHECK(outcome.verdict == "finished");
    CHECK(outcome.mass_defect < 1e-12);
    CHECK(outcome.energy_defect < 1e-10);
    CHECK(std::max(outcome.too_cold, outcome.too_hot) < 0.02);
  }
}

TEST_CASE("heat: one temperature stays while liquid fills a line and gas blows it dry") {
  auto water = support::plain_oil;
  water.viscosity = 1e-3;
  water.heat_capacity = 4200;
  for (const double u : {0.0, 1000.0}) {
    const auto line =
        support::heated(0.1, {{0, 0.3}, {10, 0}, {20, 0.2}}, {tp::u_value{u}, 300}, water);
    const tp::inlet_flows inlet{.gas = {{100, 0}, {110, 2}},
                                .liquid = {{0, 0}, {5, 10}, {90, 10}, {100, 0}},
                                .temperature = 300};
    auto run = support::started(line, 30, support::all_at({50e5, 0}, 300),
                                {.left = inlet, .right = tp::outlet_conditions{50e5}});
    const auto [low, high] = extremes_until(run, 90);
    CHECK(run[29].holdup > 0.99);
    const auto [later_low, later_high] = extremes_until(run, 400);
    CHECK(run[5].holdup < 1e-3);
    // Compression by a tenth of a bar warms this gas by 0.17 K.
    CHECK(std::max(high, later_high) - std::min(low, later_low) < 0.1);
  }
}

TEST_CASE("heat: a ring of two temperatures keeps its energy and its bounds") {
  const auto line = support::heated(0.1, {{0, 0}, {10, 0.1}, {20, 0}}, {tp::u_value{0}, 300});
  auto run = support::started(line, 24,
                              [](double x) {
                                return tp::thermal_state{{1e5, 0.5, 2, 2}, x < 7 ? 340.0 : 300.0};
                              },
                              {.left = tp::periodic{}, .right = tp::periodic{}});
  const tp::energy_balance start = run.energy();
  const auto [low, high] = extremes_until(run, 20);
  // The gas that warms can raise the pressure by 40/300 bar: 0.07 K at a holdup of a tenth.
  CHECK((low > 299.93 && high < 340.07));
  CHECK(run.energy().left > 1e5);
  CHECK(std::abs(run.energy().stored / start.stored - 1) < 1e-13);
}

TEST_CASE("heat: a flow that starts through hot and cold gas leaves no new extreme") {
  const auto line = support::heated(0.1, {{0, 0}, {10, 0}}, {tp::u_value{0}, 300});
  const tp::inlet_flows inlet{.gas = {{1, 0}, {1, 0.2}}, .liquid = 0, .temperature = 400};
  auto run = support::started(line, 20,
                              [](double x) {
                                return tp::thermal_state{{50e5, 0}, x < 5 ? 400.0 : 300.0};
                              },
                              {.left = inlet, .right = tp::outlet_conditions{50e5}});
  const auto [low, high] = extremes_until(run, 30);
  CHECK((low > 299.5 && high < 400.5));
}

TEST_CASE("heat: a very short step after a long one gives a hot front in oil no blow") {
  auto oil = support::plain_oil;
  oil.expansion = 1e-3;
  const auto line = support::heated(0.1, {{0, 0}, {100, 0}}, {tp::u_value{0}, 300}, oil);
  auto run = support::started(line, 20, support::all_at({10e5, 1, 0.3, 0.3}, 290),
                              {.left = tp::inlet_flows{.gas = 0, .liquid = 2, .temperature = 360},
                               .right = tp::outlet_conditions{10e5, 1}});
  run.advance_to(100);
  for (int k = 1; k <= 20; ++k) {
    const auto [low, high] = extremes_until(run, 100 + 1e-3 * k, &tp::thermal_state::pressure);
    CHECK((low > 9.9e5 && high < 10.1e5));
  }
}

TEST_CASE("heat: a cavity with nothing in it has a temperature") {
  const auto line = support::heated(0.1, {{0, 0}, {60, 60}}, {tp::u_value{0}, 300});
  const tp::pipeline_grid grid = tp::grid_along(line, 20);
  auto run = support::started(line, 20, tp::line_at_rest(line, grid, HUGE_VAL, 1e5),
                              {.left = tp::outlet_conditions{1e5, 1}});
  // Until the column returns. Its blows then heat the drops that spurt into the cavity.
  const auto [low, high] = extremes_until(run, 10);
  CHECK(run[6].holdup < 1e-3);
  CHECK((low > 299 && high < 301));

  // A column of 9 m rises by one more, under cells that are empty from the start.
  const double vacuum = tp::detail::cavity<double>::pressure_for(1, line.vapour_pressure());
  const auto start = [=](double x) {
    return tp::thermal_state{x < 9 ? tp::pipe_state{85e3 - 9300 * x, 1} : tp::pipe_state{vacuum, 0},
                             300};
  };
  auto empty = support::started(line, 20, start, {.left = tp::outlet_conditions{85e3, 1}});
  const auto [coldest, hottest] = extremes_until(empty, 100);
  CHECK(empty[5].holdup < 1e-6);
  CHECK((coldest > 299 && hottest < 301));
}

TEST_CASE("heat: what is missing, and a fluid beyond its range, are named") {
  using support::refused;
  const auto line = support::heated(0.2, {{0, 0}, {100, 0}}, {tp::u_value{0}, 300},
                                    support::plain_oil, {tp::natural_gas{0.9}});
  const tp::settings<support::heated_line> nameless{.left = tp::inlet_flows{1, 1},
                                                    .right = tp::outlet_conditions{20e5}};
  CHECK(refused<tp::input_error>("left end needs a temperature", [&] {
    tp::steady_line(line, {0, 100, 10}, nameless);
  }));
  CHECK(refused<tp::input_error>("left end needs a temperature", [&] {
    support::started(line, 10, support::all_at({20e5, 0}, 300), nameless).advance_to(1);
  }));
  CHECK(refused<tp::input_error>("gas is outside its range at 6000000 Pa and 200 K, at x = 5", [&] {
    support::started(line, 10, support::all_at({60e5, 0}, 200));
  }));

  auto vented =
      support::started(line, 10, support::all_at({200e5, 0}, 270),
                       {.right = tp::outlet_conditions{.pressure = 1e5, .choke = tp::choke{0.01}}});
  CHECK(refused<tp::state_error>("gas is outside its range", [&] { vented.advance_to(1e4); }));
  CHECK(vented.statistics().retries < 100);
  CHECK(std::abs(vented[9].temperature - 1.03 * 235.5) < 1);

  const tp::pipeline cold{tp::circle{0.2}, {{0, 0}, {100, 0}}};
  CHECK(refused<tp::input_error>("thermal_pipeline", [&] {
    tp::steady_line(cold, {0, 100, 10}, {.gas = 1, .liquid = 1, .temperature = 300}, {20e5});
  }));
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("heat: a restart goes on with the same bits, and the files have the temperature") {
  const support::temporary_folder folder;
  auto whole = warming_dip();
  whole.advance_to(2, tp::every_interval{1.0, tp::time_series{folder / "run.h5"}});
  tp::write_checkpoint(folder / "line.h5", whole);
  whole.advance_to(5);

  auto resumed = warming_dip();
  tp::read_checkpoint(folder / "line.h5", resumed);
  resumed.advance_to(5);
  for (std::ptrdiff_t i = 0; i < 37; ++i)
    CHECK((resumed[i].temperature == whole[i].temperature &&
           resumed[i].pressure == whole[i].pressure));
  CHECK((resumed.energy().stored == whole.energy().stored &&
         resumed.energy().lost == whole.energy().lost));

  CHECK(support::dataset(folder / "run.h5", "frames/0/temperature").at(36) == 290);
  tp::write_csv(folder / "line.csv", whole);
  CHECK(support::contents(folder / "line.csv")
            .starts_with("x,holdup,pressure,gas_velocity,liquid_velocity,elevation,temperature\n"));

  auto other = warming_dip(0.2);
  CHECK(support::refused<tp::file_error>("the wall's conductance",
                                         [&] { tp::read_checkpoint(folder / "line.h5", other); }));
  CHECK(other.time() == 0);
}
#endif
