// What is stable in the two-fluid model stays so in its scheme, under any gas and between any ends.
#include <support/pipes.hpp>

namespace {

using support::round_pipe;

/// The largest difference in holdup.
double holdup_distance(const auto& a, const auto& b) {
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < a.grid().cells(); ++i) {
    largest = std::max(largest, std::abs(support::holdup(a, i) - support::holdup(b, i)));
  }
  return largest;
}

/// A straight pipe of 16 cells, at rest or in a stable flow.
struct random_line {
  static constexpr std::ptrdiff_t cells = 16;
  tp::two_fluid_parameters fluids = support::gas_field;
  double diameter = 0;
  double length = 0;
  double angle = 0;
  tp::flow_conditions rates;
  tp::steady_flow flow;

  round_pipe pipe() const {
    return {tp::circle{diameter}, tp::pipe_profile::straight(length, angle), fluids};
  }

  random_line(support::random_numbers& random, bool flowing) {
    while (!draw(random, flowing)) {
    }
  }

 private:
  bool draw(support::random_numbers& random, bool flowing) {
    rates.pressure =
        random.uniform(0, 1) < 0.5 ? random.log_uniform(1e5, 200e5) : random.uniform(1e5, 200e5);
    diameter = random.log_uniform(0.025, 1);
    length = cells * diameter * random.log_uniform(1, 1000);
    fluids.delta = random.uniform(0, 1) < 0.25 ? 1.2 : 0;
    flow.state = {rates.pressure, random.uniform(0.02, 0.95)};
    if (!flowing) return true;
    angle = random.uniform(-5, 5) * random.log_uniform(1e-3, 1) * support::pi / 180;
    rates.superficial_liquid_velocity = random.log_uniform(1e-3, 1);
    rates.superficial_gas_velocity = random.log_uniform(0.01, 10);
    flow = tp::steady_flows(pipe(), rates).at(0);
    // The steady state leaves out that the gas expands.
    return flow.stable && flow.state.holdup > 0.02 && flow.state.holdup < 0.95 &&
           std::abs(flow.pressure_gradient) * length < 1e-3 * rates.pressure;
  }
};

}  // namespace

TEST_CASE("a ripple under gas at 100 bar decays") {
  const round_pipe pipe{tp::circle{0.25}, tp::pipe_profile::straight(30), support::gas_field};
  const support::pipe_data ripple = [](double x) {
    return tp::pipe_state{100e5, x > 12 && x < 13 ? 0.5001 : 0.5};
  };
  for (const int cells : {30, 60, 120}) {
    tp::solver run{pipe, {0, 30, cells}, ripple, support::closed};
    run.advance_to(300.0 / cells);
    for (int i = 0; i < cells; ++i) CHECK(std::abs(support::holdup(run, i) - 0.5) < 0.6e-4);
  }
}

TEST_CASE("stable flows of dense gas stay between an inlet and an outlet" *
          doctest::test_suite("long")) {
  const round_pipe pipe{tp::circle{0.25}, tp::pipe_profile::straight(30), support::gas_field};
  for (const tp::flow_conditions rates : {tp::flow_conditions{0.02, 1, 10e5},
                                          {0.2, 0.1, 40e5},
                                          {0.05, 0.5, 60e5},
                                          {0.1, 0.3, 100e5}}) {
    const tp::steady_flow flow = tp::steady_flows(pipe, rates).at(0);
    REQUIRE(flow.stable);
    tp::solver run{pipe,
                   {0, 30, 16},
                   support::along(flow, 30),
                   {.left = tp::mass_flow_inlet(pipe, support::mass_flows(pipe, rates)),
                    .right = tp::pressure_outlet(pipe, {.pressure = rates.pressure})}};
    const auto before = run;
    run.advance_to(100);
    CHECK(holdup_distance(run, before) < 1e-4);
  }
}

TEST_CASE_TEMPLATE("the shortest waves decay on random lines", Scheme, tp::muscl_hancock<>,
                   tp::weno5<tp::hlle>) {
  support::random_numbers random(1);
  for (int k = 0; k < 16; ++k) {
    random_line line(random, k % 4 != 0);
    line.fluids.driving_gradient = line.flow.pressure_gradient;
    const double cells_a_wave = k % 8 < 4 ? 2 : 4;
    const auto start = [&](double amplitude) {
      const support::pipe_data data = [&](double x) {
        const double cell = std::floor(x / line.length * random_line::cells);
        tp::pipe_state u = line.flow.state;
        u.holdup += amplitude * std::cos(2 * support::pi * cell / cells_a_wave);
        return u;
      };
      return tp::solver{line.pipe(),
                        {0, line.length, random_line::cells},
                        data,
                        Scheme{},
                        {.left = tp::periodic{}, .right = tp::periodic{}}};
    };
    auto run = start(1e-6);
    support::take_steps(run, 1500, 1e6 * run.stable_step());
    CAPTURE(k);
    CHECK(holdup_distance(run, start(0)) < 1e-6);
  }
}

TEST_CASE("rest and stable flow stay between every kind of end" * doctest::test_suite("long")) {
  support::random_numbers random(2);
  for (std::size_t k = 0; k < 36; ++k) {
    const bool flowing = k % 3 != 0;
    const random_line line(random, flowing);
    const round_pipe pipe = line.pipe();
    const tp::pipe_state& u = line.flow.state;
    const auto outlet = tp::pressure_outlet(pipe, {.pressure = u.pressure});
    const std::array<tp::two_phase_boundary<>, 4> inlets{
        tp::mass_flow_inlet(pipe, support::mass_flows(pipe, line.rates)),
        tp::velocity_inlet(pipe, {u.holdup, u.gas_velocity, u.liquid_velocity}),
        tp::mass_flow_inlet(pipe, support::mass_flows(pipe, line.rates)), tp::wall{}};
    const std::array<tp::two_phase_boundary<>, 4> outlets{
        outlet,
        tp::pressure_outlet(pipe,
                            {.pressure = u.pressure, .level = pipe.section().cut(u.holdup).level}),
        outlet, tp::open_end{}};
    std::array<double, random_line::cells + 1> noise{};
    for (double& each : noise) each = random.uniform(-1, 1);
    const auto start = [&](double amplitude) {
      const support::pipe_data data = [&,
                                       steady = support::along(line.flow, line.length)](double x) {
        tp::pipe_state state = steady(x);
        state.holdup +=
            amplitude * noise.at(static_cast<std::size_t>(x / line.length * random_line::cells));
        return state;
      };
      return tp::solver{pipe,
                        {0, line.length, random_line::cells},
                        data,
                        {.left = inlets.at(k % (flowing ? 2 : 4)),
                         .right = outlets.at(k / 3 % (flowing ? 2 : 4))}};
    };
    auto run = start(1e-5);
    support::take_steps(run, 4000, 1e6 * run.stable_step());
    CAPTURE(k);
    // A flow drifts with its gas's density, which varies by up to 1e-3.
    CHECK(holdup_distance(run, start(0)) < (flowing ? 1e-3 : 3e-5));
  }
}

TEST_CASE("pools stay at rest in random inclined pipes") {
  support::random_numbers random(3);
  for (int k = 0; k < 12; ++k) {
    random_line line(random, false);
    line.angle = random.uniform(-5, 5) * support::pi / 180;
    line.length = std::min(line.length, 3 * line.diameter / std::abs(std::sin(line.angle)));
    const round_pipe pipe = line.pipe();
    const tp::staggered_grid grid{0, line.length, random_line::cells};
    const double surface = std::min(pipe.profile().elevation(line.length), 0.0) +
                           pipe.section().cut(line.flow.state.holdup).level;
    tp::solver run{pipe, grid,
                   support::pipe_data(tp::pool_at_rest(pipe, grid, surface, line.rates.pressure)),
                   support::closed};
    const auto before = run;
    support::take_steps(run, 2000, 1e4);
    CAPTURE(k);
    CHECK(holdup_distance(run, before) < 1e-9);
    CHECK(support::largest_speed(run.liquid(), 1e-6) < 1e-8);
  }
}

TEST_CASE("a condensate line settles at its new rate, at 20 and 150 bar" *
          doctest::test_suite("long")) {
  const round_pipe pipe{tp::circle{0.15},
                        {{0, 0}, {120, 0}, {200, -0.5}},
                        {.liquid = {750, 6e-4},
                         .gas = tp::gas_properties::from_molar_mass(0.019, 288, 1.2e-5),
                         .roughness = 5e-5}};
  for (const double pressure : {20e5, 150e5}) {
    tp::solver run{
        pipe,
        {0, 200, 20},
        support::along(tp::steady_flows(pipe, {0.01, 2, pressure}).at(0), 200),
        {.left = tp::mass_flow_inlet(pipe, support::mass_flows(pipe, {0.03, 2, pressure})),
         .right = tp::pressure_outlet(pipe, {.pressure = pressure})}};
    run.advance_to(700);
    for (const double x : {5.0, 60.0, 195.0}) {
      CHECK(std::abs(run.at(x).holdup /
                         tp::steady_flows(pipe, {0.03, 2, pressure, x}).at(0).state.holdup -
                     1) < 0.01);
    }
  }
}
