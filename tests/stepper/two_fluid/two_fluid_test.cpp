#include <support/pipes.hpp>

#include "../../../examples/support/faucet_setup.hpp"
#include "../../../examples/support/wave_setup.hpp"

#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

#define PIPE_SCHEMES tp::muscl_hancock<>, tp::weno5<tp::hlle>

namespace {

using support::closed;
using support::round_pipe;

/// A straight line with fixed rates, started from `factor` times its steady holdup.
struct steady_line {
  round_pipe pipe;
  tp::flow_conditions rates;
  tp::steady_flow flow = tp::steady_flows(pipe, rates).at(0);

  auto start(double factor, std::ptrdiff_t cells) const {
    const double length = pipe.profile().length();
    tp::steady_flow wrong = flow;
    wrong.state.holdup *= factor;
    return tp::solver{pipe,
                      {0, length, cells},
                      support::along(wrong, length),
                      tp::muscl_hancock{},
                      {.left = tp::mass_flow_inlet(pipe, support::mass_flows(pipe, rates)),
                       .right = tp::pressure_outlet(pipe, {.pressure = rates.pressure})}};
  }

  /// The largest relative error of the holdup and of the pressure gradient.
  double error_of(const auto& run) const {
    const double length = pipe.profile().length();
    double error = std::abs(
        (run.at(length).pressure - run.at(0).pressure) / (length * flow.pressure_gradient) - 1);
    for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
      error =
          std::max(error, std::abs(run.at(run.grid().centre(i)).holdup / flow.state.holdup - 1));
    }

    return error;
  }
};

steady_line line_of(double degrees, double usl, double usg, double pressure = 1e5,
                    tp::liquid_properties liquid = tp::water()) {
  return {{tp::circle{0.1},
           tp::pipe_profile::straight(20, degrees * support::pi / 180),
           {.liquid = liquid}},
          {usl, usg, pressure}};
}

}  // namespace

TEST_CASE("the water faucet is within 2 %, and no worse on a finer grid" *
          doctest::test_suite("long")) {
  const auto error_with = [](std::ptrdiff_t cells) {
    auto run = example::faucet(cells);
    const auto before = run;
    run.advance_to(0.6);
    for (const tp::phase phase : {tp::phase::gas, tp::phase::liquid}) {
      CHECK(support::mass_defect(run, phase, before.total(phase).m) < 1e-12);
    }

    return example::faucet_error(run.liquid(), 0.6);
  };
  const double coarse = error_with(400);
  CHECK(coarse < 0.02);
  CHECK(error_with(1600) <= coarse);
}

TEST_CASE("a wave has the frequency and growth of linear theory, at second order") {
  const example::growing_wave wave;
  const auto rows = tp::convergence_study({50, 100}, [&](std::ptrdiff_t cells) {
    auto run = wave.start(cells, 1e-5);
    const auto before = example::growing_wave::amplitude(run.liquid());
    run.advance_to(0.37);
    const auto omega = wave.frequency(before, example::growing_wave::amplitude(run.liquid()), 0.37);
    CHECK(std::abs(omega.real() / wave.theory.frequency.real() - 1) < 0.02);
    CHECK(std::abs(omega.imag() / wave.theory.frequency.imag() - 1) < 0.02);
    return std::abs(omega - wave.theory.frequency);
  });
  CHECK(rows[1].order.value_or(0) >= 1.9);
}

TEST_CASE("a level line settles from a wrong holdup, with its masses accounted for" *
          doctest::test_suite("long")) {
  for (const auto& [line, factor] :
       {std::pair{line_of(0, 0.02, 4), 1.5}, std::pair{line_of(0, 0.02, 1, 30e5), 0.6}}) {
    REQUIRE(line.flow.stable);
    auto run = line.start(factor, 16);
    const auto before = run;
    run.advance_to(500);
    CHECK(line.error_of(run) < 0.01);
    for (const tp::phase phase : {tp::phase::gas, tp::phase::liquid}) {
      CHECK(support::mass_defect(run, phase, before.total(phase).m) < 1e-12);
    }
  }
}

TEST_CASE("a run from the steady state stays there") {
  // The gas expands by up to 0.2 % along these lines, which the steady state leaves out.
  for (const steady_line& line :
       {line_of(0, 0.02, 4), line_of(-0.3, 0.01, 4), line_of(0.1, 0.005, 9)}) {
    auto run = line.start(1, 20);
    run.advance_to(20);
    CHECK(line.error_of(run) < 0.005);
  }
}

TEST_CASE("stiff friction on a film of oil does not shrink the step") {
  const steady_line line = line_of(0, 1e-8, 5, 1e5, {.density = 900, .viscosity = 5});
  const auto& u = line.flow.state;
  const double drag =
      line.pipe
          .drag(line.pipe.section().cut(u.holdup), u.holdup, 1.2, u.gas_velocity, u.liquid_velocity)
          .liquid_wall;
  auto run = line.start(1, 16);
  REQUIRE(drag / (900 * u.holdup) * run.stable_step() > 10);
  run.advance_to(10);
  CHECK(line.error_of(run) < 0.005);
  CHECK(run.statistics().retries == 0);
  CHECK(run.statistics().last_step > 0.4 * 1.25 / 300);
}

TEST_CASE_TEMPLATE("a film drains into the dip, and the pipe runs dry", Scheme, PIPE_SCHEMES) {
  const support::pipe_data film = [](double x) {
    return tp::pipe_state{.pressure = 1e5, .holdup = x < 8 ? 0.08 : 0};
  };
  tp::solver run{support::sagging_pipe(), {0, 10, 25}, film, Scheme{}, closed};
  const double before = run.total(tp::phase::liquid).m;
  run.advance_to(25);
  CHECK(run.at(0).holdup < 1e-3);
  CHECK(run.at(5).holdup > 0.2);
  CHECK(*std::ranges::min_element(run.liquid().mass()) >= 0);
  CHECK(std::abs(run.total(tp::phase::liquid).m / before - 1) < 1e-12);
}

TEST_CASE("a dam break in a channel is that of shallow water") {
  // Depths 3 and 1 in units of 1 cm, under a light gas.
  const tp::two_fluid_model channel{tp::rectangle{1, 1},
                                    tp::pipe_profile::straight(10),
                                    {.gas = {.c_g = 1e-3, .viscosity = 1e-5}},
                                    tp::no_friction{}};
  const tp::riemann_problem<tp::pipe_state> dam{
      {.pressure = 10, .holdup = 0.03}, {.pressure = 10, .holdup = 0.01}, 5};
  tp::solver run{
      channel, {0, 10, 200}, dam, tp::muscl_hancock{}, {.left = tp::wall{}, .right = tp::wall{}}};
  run.advance_to(5);
  CHECK(std::abs(run.at(5.5).holdup / 0.018485766031 - 1) < 2e-3);
  CHECK(std::abs(run.at(5.5).liquid_velocity / (0.7448542170 * std::sqrt(0.0981)) - 1) < 5e-3);
}

TEST_CASE("streams that part leave the plateau of shallow water, and no hole") {
  const tp::two_fluid_model channel{tp::rectangle{1, 100},
                                    tp::pipe_profile::straight(40),
                                    {.gas = {.c_g = 1e-3, .viscosity = 1e-5}},
                                    tp::no_friction{}};
  const tp::riemann_problem<tp::pipe_state> data{{1, 0.023, 0, -7.1}, {1, 0.017, 0, 6.4}, 20};
  tp::solver run{channel, {0, 40, 200}, data, tp::muscl_hancock{}};
  run.advance_to(1);
  CHECK(std::ranges::min(run.liquid().mass()) / 9.982 > 0.1107 / 2);
}

TEST_CASE("fast streams that collide inside a cell part into two jumps") {
  const tp::two_fluid_model channel{tp::rectangle{1, 1},
                                    tp::pipe_profile::straight(2),
                                    {.gas = {.c_g = 1e-3, .viscosity = 1e-5}},
                                    tp::no_friction{}};
  const auto collide = [&](const tp::pipe_state& u, std::ptrdiff_t cells, double time) {
    const tp::riemann_problem<tp::pipe_state> data{
        u, {u.pressure, u.holdup, -u.gas_velocity, -u.liquid_velocity}, 1};
    tp::solver run{channel, {0, 2, cells}, data};
    run.advance_to(time);
    return run.at(1.1);
  };
  // The jump conditions: Froude² = (r − 1)² (r + 1) / 2r and Mach² = (r − 1)² / r, for the ratio r.
  CHECK(std::abs(collide({10, 1e-3, 0, std::sqrt(9.81e-3 * 81 * 11 / 20)}, 101, 4).holdup / 1e-2 -
                 1) < 0.05);
  CHECK(std::abs(collide({10, 0, std::sqrt(1e3 * 576 / 25), 0}, 100, 0.06).pressure / 250 - 1) <
        0.05);
}

TEST_CASE("a closing valve raises the pressure by Joukowsky's amount") {
  const round_pipe pipe{tp::circle{0.5}, tp::pipe_profile::straight(100)};
  const double rho = pipe.gas().density(1e5);
  const auto valve = [&](double t) {
    return rho * pipe.section().area() * std::max(0.0, 1 - t / 0.02);
  };
  const support::pipe_data dry = [](double) {
    return tp::pipe_state{.pressure = 1e5, .gas_velocity = 1};
  };
  tp::solver run{pipe,
                 {0, 100, 200},
                 dry,
                 tp::muscl_hancock{},
                 {.left = tp::pressure_outlet(pipe, {.pressure = 1e5}),
                  .right = tp::mass_flow_inlet(pipe, {.gas = valve, .liquid = 0})}};
  run.advance_to(0.2);
  CHECK(std::abs((run.at(90).pressure - 1e5) / (rho * pipe.gas().sound_speed()) - 1) < 0.02);
}

TEST_CASE("flow that reverses at an outlet brings in what is specified") {
  const round_pipe pipe{tp::circle{0.1}, tp::pipe_profile::straight(10, 0.02)};
  const support::pipe_data backwards = [](double) { return tp::pipe_state{1e5, 0.2, -0.7, -0.7}; };
  for (const double holdup : {0.0, 0.3}) {
    tp::solver run{
        pipe,
        {0, 10, 40},
        backwards,
        tp::muscl_hancock{},
        {.left = tp::pressure_outlet(pipe, {.pressure = 1e5}),
         .right = tp::pressure_outlet(pipe, {.pressure = 1e5, .backflow_holdup = holdup})}};
    run.advance_to(0.02);
    CHECK(std::abs(run.passed(tp::phase::liquid).right + 0.02 * 0.7 * holdup * 998.2) <=
          0.02 * 0.02 * 0.7 * holdup * 998.2);
    CHECK(run.passed(tp::phase::gas).right < 0);
    CHECK_NOTHROW(run.advance_to(3));
  }
}

TEST_CASE("liquid enters a dry pipe") {
  const round_pipe pipe{tp::circle{0.1}, tp::pipe_profile::straight(10, -0.02), {.delta = 1.2}};
  const support::pipe_data dry = [](double) { return tp::pipe_state{.pressure = 1e5}; };
  tp::solver run{pipe,
                 {0, 10, 20},
                 dry,
                 tp::muscl_hancock{},
                 {.left = tp::mass_flow_inlet(pipe, {.gas = 0.01, .liquid = 0.3}),
                  .right = tp::pressure_outlet(pipe, {.pressure = 1e5})}};
  run.advance_to(40);
  const double area = pipe.section().area();
  const tp::steady_flow flow =
      tp::steady_flows(pipe, {0.3 / (998.2 * area), 0.01 / (pipe.gas().density(1e5) * area)}).at(0);
  CHECK(std::abs(run.at(8).holdup / flow.state.holdup - 1) < 0.01);
}

TEST_CASE("the model's limits are named, and the last good state is kept") {
  auto faucet = [] { example::faucet(50, 0); };
  CHECK(support::caught<tp::state_error>(faucet).cause == tp::state_fault::not_hyperbolic);

  // The gas speeds up past the Kelvin-Helmholtz slip.
  const round_pipe level{tp::circle{0.1}, tp::pipe_profile::straight(5)};
  const support::pipe_data half = [](double) {
    return tp::pipe_state{.pressure = 1e5, .holdup = 0.5};
  };
  tp::solver fast{level,
                  {0, 5, 20},
                  half,
                  tp::muscl_hancock{},
                  {.left = tp::velocity_inlet(
                       level, {.holdup = 0.5, .gas = [](double t) { return 30 * t; }, .liquid = 0}),
                   .right = tp::pressure_outlet(level, {.pressure = 1e5})}};
  const auto ill_posed = support::caught<tp::state_error>([&] { fast.advance_to(2); });
  CHECK(ill_posed.cause == tp::state_fault::not_hyperbolic);
  CHECK(std::abs(ill_posed.time - 0.6) < 0.1);  // the slip is 18 m/s there
  CHECK(fast.time() < ill_posed.time);

  // Too much liquid runs into the dip.
  const support::pipe_data full = [](double) {
    return tp::pipe_state{.pressure = 1e5, .holdup = 0.7};
  };
  tp::solver slug{support::sagging_pipe(1.2), {0, 10, 40}, full, tp::muscl_hancock{}, closed};
  const auto bridged = support::caught<tp::state_error>([&] { slug.advance_to(60); });
  CHECK(bridged.cause == tp::state_fault::bridging);
  CHECK(std::abs(bridged.x - 4.8) < 1.5);
  CHECK(*std::ranges::max_element(slug.liquid().mass()) < 998.2);

  CHECK(support::refused<tp::input_error>("pipe's length", [&] {
    tp::solver{level, {0, 6, 10}, half};
  }));
}

TEST_CASE("the two-fluid vector path equals the scalar path, for any number of cells") {
  const support::pipe_data wavy = [](double x) {
    return tp::pipe_state{1e5 + 50 * std::sin(x), 0.3 + 0.1 * std::cos(2 * x), 1, 0.2};
  };
  for (const std::ptrdiff_t n : {1, 2, 5, 17, 531}) {
    tp::solver vector{support::sagging_pipe(1.2), {0, 10, n}, wavy, tp::muscl_hancock{}, closed};
    tp::solver scalar{support::sagging_pipe(1.2), {0, 10, n}, wavy,
                      tp::muscl_hancock{},        closed,     tp::scalar_path{}};
    vector.advance_to(0.02);
    scalar.advance_to(0.02);
    CHECK(support::distance_of_runs(vector, scalar) < 1e-9);
  }
}

#ifdef _OPENMP
TEST_CASE_TEMPLATE("a real pipe has the same bits on any number of threads", Scheme, PIPE_SCHEMES) {
  const round_pipe pipe = support::sagging_pipe(1.2);
  const support::pipe_data puddles = [](double x) {
    return tp::pipe_state{1e5 + 50 * std::sin(x), std::max(0.0, 0.3 * std::cos(2 * x)), 1, 0.2};
  };
  const auto run_on = [&](int threads) {
    tp::solver run{pipe,
                   {0, 10, 6301},
                   puddles,
                   Scheme{},
                   {.left = tp::mass_flow_inlet(pipe, {.gas = 0.01, .liquid = 0.4}),
                    .right = tp::pressure_outlet(pipe, {.pressure = 1e5}),
                    .execution = tp::threads(threads)}};
    support::take_steps(run, 10);
    return run;
  };
  const auto serial = run_on(1);
  for (const int threads : {2, 3}) CHECK(support::distance_of_runs(serial, run_on(threads)) == 0);
}
#endif

TEST_CASE("a pipe's friction and gravity drive the triangular model to the pipe's steady state") {
  // With no pressure gradient, uniform flow downhill settles where friction holds each phase.
  const round_pipe pipe{
      tp::circle{0.1}, tp::pipe_profile::straight(100, -0.5), {.liquid = {900, 5}}};
  const tp::triangular_model model{{.c_g = pipe.gas().c_g, .rho_l = 900.0}, tp::pipe_forces{pipe}};
  const tp::riemann_problem<> rest{{{1.2, 0}, {9, 0}}, {{1.2, 0}, {9, 0}}};
  tp::solver run{model,
                 {0, 100, 4},
                 rest,
                 tp::first_order{},
                 {.left = tp::periodic{}, .right = tp::periodic{}}};
  run.advance_to(30);

  const auto [gas, liquid] = run.at(50);
  const auto k = pipe.drag(pipe.section().cut(0.01), 0.01, 1.2 / 0.99, gas.v, liquid.v);
  const double weight = 9.81 * std::sin(0.5);
  REQUIRE(k.liquid_wall / 9 * run.stable_step() > 10);
  CHECK(std::abs((k.liquid_wall * liquid.v - k.interfacial * (gas.v - liquid.v)) / (9 * weight) -
                 1) < 1e-6);
  CHECK(std::abs((k.gas_wall * gas.v + k.interfacial * (gas.v - liquid.v)) / (1.2 * weight) - 1) <
        1e-6);
}
