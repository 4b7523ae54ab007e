// Ruptures and swings, which the default steps must resolve.
#include <support/lines.hpp>

using support::friction;
using support::line_of;
using support::line_run;

TEST_CASE("pipeline: a ruptured line with no friction releases ρ c / e, at either end") {
  const auto pipe = line_of(0.4, tp::pipe_profile::straight(2000), friction::none);
  const tp::outlet_conditions open{1e5};
  for (const bool left : {true, false}) {
    tp::settings<support::line> ends;
    (left ? ends.left : ends.right) = open;
    line_run run{pipe, tp::grid_along(pipe), support::uniform({200e5, 0}), ends};
    const double before = run.inventory(tp::phase::gas);
    run.advance_to(3);
    const double exact = 3 * pipe.area_at(0) * 200e5 / tp::air().sound_speed() / std::numbers::e;
    CHECK(std::abs((before - run.inventory(tp::phase::gas)) / exact - 1) < 0.03);
  }
}

TEST_CASE("pipeline: a column that swings on a gas pocket peaks as a rigid one does") {
  // The liquid is made too stiff to give way itself.
  const auto pipe = line_of(0.2, {{0, 0}, {100, 0}, {120, 20}}, friction::none,
                            {.liquid = {.density = 1000, .viscosity = 1e-3, .sound_speed = 1e5}});
  const tp::pipeline_grid grid = tp::grid_along(pipe);
  for (const double drive : {2.2e5, 3e5, 5e5}) {
    CAPTURE(drive);
    line_run run{pipe,
                 grid,
                 tp::line_at_rest(pipe, grid, 10, 1e5),
                 {.left = tp::outlet_conditions{drive, 1}}};
    const double start = run.at(0).pressure;
    const double pocket =
        run.inventory(tp::phase::gas) / (pipe.gas().density(1e5) * pipe.area_at(0));
    double peak = 0;
    run.advance_to(
        20, [&](const line_run& now) { peak = std::max(peak, now[grid.cells() - 1].pressure); });
    double rigid = 1e5;
    constexpr double dt = 1e-4;
    for (double lift = 0, speed = 0; speed >= 0; lift += dt * speed) {
      rigid = 1e5 * pocket / (pocket - lift);
      speed += dt * (drive - start - (rigid - 1e5) - 9810 * lift) / (1000 * (120 - pocket + lift));
    }
    CHECK(std::abs((peak - 1e5) / (rigid - 1e5) - 1) < 0.05);
  }
}
