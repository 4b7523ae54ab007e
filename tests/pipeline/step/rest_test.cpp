// Liquid at rest in a pipeline, and liquid that comes to rest.
#include <support/lines.hpp>

using support::friction;
using support::line_of;
using support::line_run;

TEST_CASE("pipeline: a pool, a sealed dip and a column under gas stay at rest") {
  for (const auto& [cells, depth, surface, pressure] : {std::tuple{20, 1.0, 0.2, 1e5},
                                                        {21, 1.0, 0.8, 1e7},
                                                        {60, 20.0, 8.03, 1e5},
                                                        {11, 8.0, 1.0, 5e6}}) {
    for (const friction kind : {friction::stratified, friction::patterns}) {
      const auto pipe = line_of(0.3, {{0, depth}, {20, 0}, {40, depth}}, kind);
      const tp::pipeline_grid grid{0, 40, cells};
      line_run run{pipe, grid, tp::line_at_rest(pipe, grid, surface, pressure)};
      run.advance_to(100);
      CHECK(support::fastest_liquid(run) < 1e-8);
    }
  }
}

TEST_CASE("pipeline: liquid that is spread over a dip gathers in it, with one level") {
  for (const auto& [depth, holdup] : {std::pair{1.0, 0.05}, {1.0, 0.5}, {20.0, 0.4}}) {
    for (const friction kind : {friction::stratified, friction::patterns}) {
      const auto pipe = line_of(0.3, {{0, depth}, {20, 0}, {40, depth}}, kind);
      line_run run{pipe, {0, 40, 40}, [mean = holdup](double x) {
                     return tp::pipe_state{1e6, mean * (1.02 - x / 1000)};
                   }};
      run.advance_to(3000);
      CHECK(support::fastest_liquid(run) < 5e-3);
      CHECK(run[0].holdup + run[39].holdup < 1e-3);
    }
  }
}

TEST_CASE("pipeline: the foot of a slowly filling riser feels the head, and no spikes") {
  for (const auto& [cells, step] : {std::pair{20, 1e9}, {20, 0.02}, {100, 1e9}}) {
    for (const friction kind : {friction::stratified, friction::patterns}) {
      const auto pipe = line_of(0.05, tp::pipe_profile::straight(10, support::pi / 2), kind);
      const tp::pipeline_grid grid{0, 10, cells};
      line_run run{pipe,
                   grid,
                   tp::line_at_rest(pipe, grid, -1, 1e5),
                   {.max_step = step,
                    .left = support::rates_of(pipe, 0.1, 0, 1e5),
                    .right = tp::outlet_conditions{1e5}}};
      double miss = 0;
      run.advance_to(120, [&](const line_run& now) {
        const double head = (now.at(0).pressure - 1e5) / (998.2 * 9.81);
        miss = std::max(miss, std::abs(head - std::min(0.1 * now.time(), 10.0)));
      });
      CHECK(miss < 0.05 * 10);
    }
  }
}
