// The code that docs/equipment.md shows.
#include <support/equipment.hpp>
#include <support/lines.hpp>

namespace {

struct sand_filter {
  double resistance;
  double pressure_drop(const tp::face_conditions& face) const {
    return resistance * face.volume_flow;
  }
};

struct relief_valve {
  double set_pressure;
  tp::cell_inflow inflow(const tp::cell_conditions& cell) const {
    return cell.taken(1e-4 * std::max(cell.pressure - set_pressure, 0.0));
  }
};

}  // namespace

TEST_CASE("the manual's gas-lifted well") {
  using line = support::line;
  const line well = support::line_of(0.1, {{0, 0}, {2000, 2000}}, support::friction::patterns);
  const tp::pipeline_grid grid{0, 2000, 40};
  tp::settings<line> given{.right = tp::outlet_conditions{15e5}};
  given.equipment = {{0, tp::reservoir{180e5, tp::linear_inflow{3e-6}}},
                     {200, tp::source{.gas = 0.6, .liquid = 0}},
                     {1950, tp::valve{.diameter = 0.05}, 0.5, "wing"}};  // half open, and named
  const tp::inflow_and_lift curves = tp::operating_points(well, grid, given);

  tp::pipeline_solver run{well, grid, tp::steady_line(well, grid, given), given};
  run.add_controller({.acts_on = "wing", .set_point = 160e5, .gain = 1e-7, .integral_time = 300},
                     [](const auto& now) { return now.at(0).pressure; });
  run.advance_to(4 * 3600);
  const double rate = run.devices()[0].liquid_flow;

  CHECK(curves.points.size() == 1);
  CHECK(support::is_near(rate, 3e-6 * (180e5 - 160e5), 0.01));
  static_assert(tp::face_device<sand_filter> && tp::cell_device<relief_valve>);
}
