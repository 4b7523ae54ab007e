#include <support/pipes.hpp>

namespace {

/// It falls by 5 m to its middle, and 0.42 m³ seal it there: 2 × D / sin φ × A / 2.
const support::round_pipe deep_dip{
    tp::circle{0.3}, {{0, 0}, {100, -5}, {200, 0}}, support::gas_field};

auto pool_in(const support::round_pipe& pipe, std::ptrdiff_t cells, double surface) {
  const tp::staggered_grid grid{0, pipe.profile().length(), cells};
  return tp::solver{pipe, grid, support::pipe_data(tp::pool_at_rest(pipe, grid, surface, 50e5)),
                    support::closed};
}

/// By the midpoint rule on the true profile.
double kilograms_below(const support::round_pipe& pipe, double surface, double from, double to) {
  const int points = 200000;
  double sum = 0;
  for (int k = 0; k < points; ++k) {
    const double x = from + (to - from) * (k + 0.5) / points;
    sum += pipe.section().holdup_at((surface - pipe.profile().elevation(x)) /
                                    pipe.profile().inclination_at(x).cosine);
  }
  return sum * (to - from) / points * pipe.section().area() * pipe.liquid().density;
}

}  // namespace

TEST_CASE_TEMPLATE("a pool in a sagging, closed pipe stays at rest", Scheme, tp::muscl_hancock<>,
                   tp::weno5<tp::hlle>) {
  const support::round_pipe pipe = support::sagging_pipe();
  const tp::staggered_grid grid{0, 10, 37};
  tp::solver run{pipe, grid, support::pipe_data(tp::pool_at_rest(pipe, grid, 0.06, 1e5)), Scheme{},
                 support::closed};
  run.advance_to(10);

  CHECK(support::largest_speed(run.liquid()) < 1e-6);
  CHECK(run.at(0).holdup == 0);
  CHECK(run.at(5).holdup > 0.5);
}

TEST_CASE("a pool holds the geometry's volume on any grid, and stays") {
  const double expected = kilograms_below(deep_dip, -4.8, 0, 200);
  CHECK(std::abs(expected - 137) < 0.5);
  for (const int cells : {1, 2, 10, 11, 37, 400}) {
    auto run = pool_in(deep_dip, cells, -4.8);
    CHECK(std::abs(support::liquid_kilograms(run) / expected - 1) < 1e-6);
    support::take_steps(run, 300, 1e3);
    CHECK(support::largest_speed(run.liquid(), 1e-6) < 1e-9);
  }
}

TEST_CASE("each dip holds its own pool") {
  const support::round_pipe pipe{
      tp::circle{0.3}, {{0, 1}, {33, 0.1}, {50, 2}, {71, 0}, {100, 3}}, support::gas_field};
  for (const int cells : {8, 20, 300}) {
    auto run = pool_in(pipe, cells, 0.25);
    support::take_steps(run, 300, 1e3);
    const auto first_half = run.liquid().mass().first(static_cast<std::size_t>(cells / 2));
    const double held = std::accumulate(first_half.begin(), first_half.end(), 0.0) *
                        run.grid().dx() * pipe.section().area();
    CHECK(std::abs(held / kilograms_below(pipe, 0.25, 0, 50) - 1) < 1e-5);
    CHECK(std::abs(support::liquid_kilograms(run) / kilograms_below(pipe, 0.25, 0, 100) - 1) <
          1e-5);
    CHECK(support::largest_speed(run.liquid(), 1e-6) < 1e-9);
  }
}

TEST_CASE("a pool that forms in a dip comes to rest, with a level surface" *
          doctest::test_suite("long")) {
  for (const auto& [dip, pressure] : {std::pair{20.0, 1e5}, {17.3, 100e5}}) {
    const support::round_pipe pipe{tp::circle{0.3}, {{0, 0}, {dip, -1}, {40, 0}}};
    tp::solver run{pipe, {0, 40, 20}, support::everywhere({pressure, 0.025}), support::closed};
    run.advance_to(400);

    // Films still creep down the banks.
    CHECK(support::largest_speed(run.liquid(), 10) < 1e-3);
    std::vector<double> surfaces;
    for (std::ptrdiff_t i = 0; i < 20; ++i) {
      const double from = run.grid().node(i);
      const double to = run.grid().node(i + 1);
      CHECK(std::abs(run.liquid().momentum()[static_cast<std::size_t>(i)]) * pipe.section().area() <
            0.01);
      if (support::holdup(run, i) < 0.01) continue;
      surfaces.push_back((pipe.profile().elevation(from) + pipe.profile().elevation(to)) / 2 +
                         pipe.section().cut(support::holdup(run, i)).level *
                             pipe.profile().inclination_between(from, to).cosine);
    }
    REQUIRE(surfaces.size() >= 2);
    CHECK(std::ranges::max(surfaces) - std::ranges::min(surfaces) < 1e-4);
  }
}

TEST_CASE("a dip that seals is named on any grid, with the cells that would show it") {
  // A cell may rise by a quarter of the bore: 200 m × 0.05 / 0.075 m.
  for (const int cells : {10, 11, 20, 134}) {
    tp::solver run{deep_dip, {0, 200, cells}, support::everywhere({50e5, 0.05}), support::closed};
    const auto failure = support::caught<tp::state_error>([&] { run.advance_to(600); });
    CHECK(failure.cause == tp::state_fault::bridging);
    CHECK(std::abs(failure.x - 100) < 2);
    CHECK(failure.reason.ends_with("134 cells") == (cells < 134));
  }
  // Half as much liquid leaves it open.
  tp::solver run{deep_dip, {0, 200, 10}, support::everywhere({50e5, 0.025}), support::closed};
  CHECK_NOTHROW(run.advance_to(600));
}

TEST_CASE("fast gas carries a film through a dip on coarse cells") {
  const support::round_pipe pipe{
      tp::circle{0.3},
      {{0, 0}, {1000, -30}, {2000, 0}},
      {.liquid = support::gas_field.liquid, .gas = support::gas_field.gas, .delta = 1.2}};
  const tp::flow_conditions rates{0.05, 5, 50e5, 1500};
  tp::solver run{pipe,
                 {0, 2000, 20},
                 support::everywhere({50e5, 0, 5}),
                 {.left = tp::mass_flow_inlet(pipe, support::mass_flows(pipe, rates)),
                  .right = tp::pressure_outlet(pipe, {.pressure = 50e5})}};
  run.advance_to(12000);
  const double steady = tp::steady_flows(pipe, rates).at(0).state.holdup;
  for (const double x : {1650.0, 1750.0, 1850.0, 1950.0})
    CHECK(std::abs(run.at(x).holdup / steady - 1) < 0.03);
}

TEST_CASE("a survey may repeat a point and start anywhere") {
  const tp::pipe_profile survey{{1200, 0}, {1200, 0}, {1300, -5}, {1300, -5}, {1400, 0}};
  REQUIRE(survey.points().size() == 3);
  for (const double x : {0.0, 70.0, 200.0})
    CHECK(survey.elevation(x) == deep_dip.profile().elevation(x));
  CHECK(tp::pipe_profile{{-1e6 - 0.1, 0}, {-1e6 + 0.2, 0.3}}.inclination_at(0).cosine == 0);
  CHECK(support::refused<tp::input_error>("must rise", [] {
    tp::pipe_profile{{0, 0}, {1, 0}, {1, 0.5}};
  }));
}
