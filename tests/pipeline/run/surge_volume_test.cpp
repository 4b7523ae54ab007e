#include <support/lines.hpp>

TEST_CASE("the surge volume is the area of a flow above the drain rate") {
  // A full, short pipe passes on what enters: a triangle of 6 kg/s over 20 s, and again later.
  const support::line pipe = support::line_of(0.1, {{0, 0}, {0.5, 0.5}});
  const tp::time_function<double> rate{{0, 0}, {10, 6}, {20, 0}, {100, 0}, {105, 4}, {110, 0}};
  const tp::pipeline_grid grid{0, 0.5, 10};
  support::line_run run{
      pipe,
      grid,
      support::pipe_data(tp::line_at_rest(pipe, grid, HUGE_VAL, 1e5)),
      {.max_step = 0.02, .left = tp::inlet_flows{0, rate}, .right = tp::outlet_conditions{1e5, 1}}};
  tp::surge_volume surge{2};
  tp::surge_volume undrained{0};
  const auto near = [](double volume, double mass) {
    return std::abs(volume * 998.2 - mass) < 2e-3;
  };

  run.advance_to(50, surge, undrained);
  CHECK(near(surge.largest(), 4 * (20 * 4.0 / 6) / 2));
  CHECK(surge.present() == 0);

  // The idle time gives no credit.
  run.advance_to(107.5, surge, undrained);
  CHECK(near(surge.present(), 2 * 5.0 / 2));
  CHECK(near(surge.largest(), 80.0 / 3));
  CHECK(near(undrained.largest(), 60 + 20 - 2.5));
  CHECK(support::refused<tp::input_error>("drain rate", [] { tp::surge_volume{-1}; }));
}

TEST_CASE("each cell of a steady line has the point model's pattern") {
  const support::line pipe =
      support::line_of(0.1, {{0, 0}, {200, -10}, {250, 40}}, support::friction::patterns);
  const tp::pipeline_grid grid{0, 250, 25};
  const tp::inlet_flows inlet = support::rates_of(pipe, 0.3, 1, 10e5);
  const tp::steady_profile steady = tp::steady_line(pipe, grid, inlet, {10e5});
  const support::line_run run{pipe, grid, support::pipe_data(steady)};
  for (const int i : {5, 10}) CHECK(run.pattern(i) == tp::flow_pattern::stratified);
  CHECK(run.pattern(22) == tp::flow_pattern::intermittent);
  CHECK(run.pattern(22) == steady.cells[22].pattern);
}
