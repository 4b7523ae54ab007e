// The standard cases of two-fluid codes, against their exact solutions.
#include <support/lines.hpp>

#include "../../../examples/support/hilly_setup.hpp"
#include "../../../examples/support/slug_setup.hpp"
#include "../../../examples/support/wave_setup.hpp"

using support::friction;
using support::line_of;
using support::line_run;
using support::uniform;

TEST_CASE("pipeline: the water faucet") {
  const auto pipe = line_of(1, tp::pipe_profile::straight(12, -support::pi / 2), friction::none,
                            {.liquid = {1000, 1e-3}, .gas = tp::gas_properties{1e-5, 1.8e-5}});
  line_run run{pipe,
               {0, 12, 400},
               uniform({1e5, 0.8, 0, 10}),
               {.left = tp::inlet_velocities{0.8, 0, 10}, .right = tp::outlet_conditions{1e5}}};
  run.advance_to(0.6);
  double error = 0;
  double norm = 0;
  for (std::ptrdiff_t i = 0; i < 400; ++i) {
    const double x = run.grid().centre(i);
    const double exact = x <= 6 + 9.81 * 0.18 ? 1 - 8 / std::sqrt(100 + 2 * 9.81 * x) : 0.2;
    error += std::abs(1 - run[i].holdup - exact);
    norm += exact;
  }
  CHECK(error / norm < 0.015);
}

TEST_CASE("pipeline: a manometer keeps its period and its speed") {
  const auto pipe = line_of(0.1, {{0, 10}, {10, 0}, {20, 10}}, friction::no_slip);
  const tp::pipeline_grid grid{0, 20, 200};
  const auto rest = tp::line_at_rest(pipe, grid, 5, 1e5);
  const support::pipe_data pushed = [&](double x) {
    return tp::pipe_state{rest(x).pressure, rest(x).holdup, 2.1, 2.1};
  };
  line_run run{pipe,
               grid,
               pushed,
               {.left = tp::outlet_conditions{1e5}, .right = tp::outlet_conditions{1e5}}};
  std::vector<double> turns;
  double last_speed = 2.1;
  double last_time = 0;
  double peak = 0;
  run.advance_to(19.5, [&](const line_run& now) {
    const double speed = now.at(10).liquid_velocity;
    if (last_speed > 0 && speed <= 0)
      turns.push_back(std::lerp(last_time, now.time(), last_speed / (last_speed - speed)));
    if (turns.size() == 4) peak = std::max(peak, speed);
    last_speed = speed;
    last_time = now.time();
  });
  REQUIRE(turns.size() == 5);
  CHECK(std::abs((turns[4] - turns[0]) / 4 / (2 * support::pi * std::sqrt(10 / (2 * 9.81))) - 1) <
        0.005);
  CHECK(std::abs(peak / 2.1 - 1) < 0.01);
}

TEST_CASE("pipeline: a mixture separates in free fall, and then stands") {
  const auto pipe = line_of(1, tp::pipe_profile::straight(7.5, support::pi / 2), friction::none);
  line_run run{pipe, {0, 7.5, 200}, uniform({1e5, 0.5})};
  run.advance_to(0.6);
  const double front = 9.81 * 0.18;
  double error = 0;
  for (std::ptrdiff_t i = 0; i < 200; ++i) {
    const double x = run.grid().centre(i);
    error += std::abs(run[i].holdup - (x < front ? 1 : x > 7.5 - front ? 0 : 0.5)) / 200;
  }
  CHECK(error < 0.01);
  run.advance_to(3);
  const double weight = 3.75 * 9.81 * (pipe.liquid().density + pipe.gas().density(1e5));
  CHECK(std::abs((run.at(0).pressure - run.at(7.5).pressure) / weight - 1) < 0.005);
}

TEST_CASE("pipeline: a wave has the frequency and growth of linear theory") {
  const example::growing_wave wave;
  const auto twin = example::wave_pipe(0);
  const auto pipe = line_of(0.078, twin.profile(), friction::stratified,
                            {.liquid = twin.liquid(),
                             .gas = twin.gas(),
                             .roughness = 1e-8,
                             .gravity = 9.8,
                             .delta = 0,
                             .driving_gradient = wave.flow.pressure_gradient});
  const support::pipe_data initial = [&](double x) {
    return wave.theory.added_to(wave.flow.state, 1e-5, x);
  };
  line_run run{pipe, {0, 1, 200}, initial, {.left = tp::periodic{}, .right = tp::periodic{}}};
  const auto amplitude = [&] {
    std::complex<double> sum;
    for (std::ptrdiff_t i = 0; i < 200; ++i)
      sum += run[i].holdup * std::polar(1.0, -2 * support::pi * run.grid().centre(i));
    return sum;
  };
  const auto before = amplitude();
  run.advance_to(0.37);
  const auto omega = wave.frequency(before, amplitude(), 0.37);
  CHECK(std::abs(omega.real() / wave.theory.frequency.real() - 1) < 0.05);
  CHECK(std::abs(omega.imag() / wave.theory.frequency.imag() - 1) < 0.05);
}

TEST_CASE("pipeline: a closing valve raises the pressure of a full pipe by Joukowsky's ρ c v") {
  const auto pipe = line_of(0.5, tp::pipe_profile::straight(1000), friction::none);
  const double flow = 998.2 * pipe.area_at(0);
  line_run run{pipe,
               {0, 1000, 200},
               uniform({5e5, 1, 1, 1}),
               {.max_step = 1e-3,
                .left = tp::outlet_conditions{5e5, 1},
                .right = tp::inlet_flows{0, {{0, flow}, {0.05, 0}}}}};
  run.advance_to(0.7);
  CHECK(std::abs((run.at(950).pressure - 5e5) / (998.2 * 1400) - 1) < 0.03);

  // The wave returns as a fall of 14 bar, which the liquid cannot bear.
  run.advance_to(2);
  CHECK(run[199].holdup < 1);
  CHECK((run[199].pressure > 0 && run[199].pressure < 2 * pipe.liquid().vapour_pressure));
}

TEST_CASE("pipeline: the hilly line gathers the water that the explicit scheme finds") {
  auto run = example::hilly_pipeline<support::any_closure>(200);
  run.advance_to(3600);
  // benchmarks/pipeline_speed.cpp has that scheme's run on 400 cells.
  CHECK(std::abs(run.inventory(tp::phase::liquid) / 2700 - 1) < 0.02);
}

TEST_CASE("pipeline: slugs grow from stratified flow") {
  auto run = example::slug_rig(462, support::any_closure{});
  example::slug_counter slugs;
  run.advance_to(70, slugs);
  // Bendiksen's 1.2 j, and Gregory and Scott's formula.
  CHECK(std::abs(slugs.speed() / 3.6 - 1) < 0.2);
  CHECK(std::abs(std::log2(slugs.frequency(70) / 0.47)) < 1);
}
