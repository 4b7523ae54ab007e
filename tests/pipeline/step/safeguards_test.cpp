// A case for each safeguard of docs/pipeline_scheme.md that no other test needs. Those that show
// only in violent flow have one of the random lines, on which they matter by a factor of two or
// more.
#include <support/lines.hpp>
#include <support/random_lines.hpp>

using support::friction;
using support::line_of;
using support::line_run;

namespace {

struct straight_flow {
  double bore;
  double length;
  double sine;
  double pressure;
  double usl;
  double usg;
  double viscosity = 2e-3;
  friction kind = friction::patterns;
};

/// How far the holdup is from the steady one, three passages of the liquid after a dip in its rate.
double unrest_of(const straight_flow& flow) {
  const auto pipe =
      line_of(flow.bore, tp::pipe_profile::straight(flow.length, std::asin(flow.sine)), flow.kind,
              {.liquid = {800, flow.viscosity, 0.03}});
  const tp::pipeline_grid grid{0, flow.length, 30};
  tp::inlet_flows inlet = support::rates_of(pipe, flow.usl, flow.usg, flow.pressure);
  const tp::steady_profile steady = tp::steady_line(pipe, grid, inlet, {flow.pressure});
  const double passage = flow.length * steady.cells[15].state.holdup / flow.usl;
  const double rate = inlet.liquid(0);
  inlet.liquid = {{0.1 * passage, 0.7 * rate}, {0.2 * passage, rate}};
  line_run run{pipe,
               grid,
               support::pipe_data(steady),
               {.left = inlet, .right = tp::outlet_conditions{flow.pressure}}};
  run.advance_to(3 * passage);
  double unrest = 0;
  run.advance_to(4 * passage, [&](const line_run& now) {
    for (std::ptrdiff_t i = 3; i < 27; ++i)
      unrest = std::max(unrest, std::abs(now[i].holdup / steady(grid.centre(i)).holdup - 1));
  });
  return unrest;
}

support::line_outcome random_line(int seed, friction kind) {
  support::line_outcome outcome = support::run_random_line(seed, support::any_closure{kind});
  CHECK(outcome.verdict == "finished");
  return outcome;
}

double share_retried(int seed, friction kind) {
  const tp::statistics counts = random_line(seed, kind).counts;
  return static_cast<double>(counts.retries) / static_cast<double>(counts.steps);
}

}  // namespace

TEST_CASE("safeguards: the slopes of a film yield to the Courant number of its waves") {
  CHECK(unrest_of({0.5025, 4050, -0.1874, 59.7e5, 0.052, 0.337, 0.2}) < 1e-3);
}

TEST_CASE("safeguards: slugs are upwinded, and their waves bound the step") {
  CHECK(unrest_of({0.3091, 616.8, 0.06667, 20.37e5, 0.1177, 5.579}) < 1e-2);
}

TEST_CASE("safeguards: friction is taken for steeper than it is") {
  CHECK(unrest_of({0.1768, 1737, -0.004768, 3.45e5, 0.186, 6.029}) < 1e-2);
}

TEST_CASE("safeguards: neither traces nor cells of one phase bound the step of a line at rest") {
  const auto pipe = line_of(0.1, tp::pipe_profile::straight(100, support::pi / 2), friction::none);
  const tp::pipeline_grid grid{0, 100, 20};
  line_run run{
      pipe, grid, tp::line_at_rest(pipe, grid, 50, 1e5), {.right = tp::outlet_conditions{1e5}}};
  run.advance_to(1000, [](const line_run& now) {
    return now.statistics().steps < 500 ? tp::control::proceed : tp::control::stop;
  });
  CHECK(run.time() == 1000);
}

TEST_CASE(
    "safeguards: a tank beside a vacuum jets its gas at little over twice the speed of sound") {
  const auto pipe = line_of(0.2, tp::pipe_profile::straight(50));
  const support::pipe_data start = [](double x) {
    return tp::pipe_state{x < 2.5 ? 100e5 : 2e3, 0};
  };
  line_run run{
      pipe, {0, 50, 20}, start, {.left = tp::inlet_flows{.gas = 0, .liquid = 0, .gas_volume = 50}}};
  double fastest = 0;
  run.advance_to(0.2, [&](const line_run& now) {
    for (std::ptrdiff_t i = 0; i < 20; ++i) fastest = std::max(fastest, now[i].gas_velocity);
  });
  CHECK(fastest < 2.5 * tp::air().sound_speed());
}

TEST_CASE("safeguards: gas enters an open end at its own density and its speed of sound") {
  const auto pipe = line_of(0.3, tp::pipe_profile::straight(500), friction::none);
  line_run run{
      pipe, {0, 500, 50}, support::uniform({1e5, 0}), {.left = tp::outlet_conditions{50e5}}};
  run.advance_to(0.4);
  const double sonic = pipe.area_at(0) * 50e5 / tp::air().sound_speed();
  CHECK(std::abs(run.passed(tp::phase::gas).left / (0.4 * sonic) - 1) < 0.01);
}

TEST_CASE("safeguards: a blow after a long rest acts as one at the start") {
  const auto pipe = line_of(0.2, {{0, 0}, {100, 0}, {120, 20}}, friction::patterns);
  const tp::pipeline_grid grid = tp::grid_along(pipe, 50);
  const support::pipe_data rest = tp::line_at_rest(pipe, grid, 10, 1e5);
  const double before = line_run{pipe, grid, rest}.at(0).pressure;
  const auto peak_after = [&](double start, double ramp) {
    const tp::outlet_conditions drive{{{start, before}, {start + ramp, 5e5}}, 1};
    line_run run{pipe, grid, rest, {.left = drive}};
    double peak = 0;
    run.advance_to(start + 8,
                   [&](const line_run& now) { peak = std::max(peak, now[49].pressure); });
    return peak;
  };
  for (const double ramp : {0.0, 0.1, 1.0}) {
    CAPTURE(ramp);
    CHECK(std::abs(peak_after(1000, ramp) / peak_after(0, ramp) - 1) < 0.05);
  }
}

TEST_CASE("safeguards: a face's holdup and its flow do not turn each other round") {
  CHECK(share_retried(74, friction::patterns) < 0.05);
}

TEST_CASE("safeguards: only a thin film runs back") {
  CHECK(share_retried(956, friction::patterns) < 0.02);
}

TEST_CASE("safeguards: a jet of gas loses its head") {
  CHECK(share_retried(935, friction::stratified) < 0.01);
}

TEST_CASE("safeguards: liquid comes to rest, if it spills with the mixture") {
  CHECK(random_line(147, friction::stratified).speed_when_shut < 0.03);
}

TEST_CASE("safeguards: liquid comes to rest, if momentum and supplies follow each phase") {
  CHECK(random_line(263, friction::stratified).speed_when_shut < 0.4);
}

TEST_CASE("safeguards: Newton's method keeps the pressure positive") {
  random_line(69, friction::stratified);
}

TEST_CASE("safeguards: the weight of standing liquid expands no gas at an end") {
  random_line(73, friction::stratified);
}
