#include <support/pipes.hpp>

TEST_CASE("slow liquid falls out of an open end" * doctest::test_suite("long")) {
  // Gradually varied flow, integrated from the critical holdup 0.081 at the end, has 0.251 at the
  // inlet and holds 1,421 kg without drag on the interface. With it, 0.2576 and 1,449 kg.
  const support::round_pipe pipe{
      tp::circle{0.3}, tp::pipe_profile::straight(100), {.roughness = 4e-5}};
  tp::solver run{pipe,
                 {0, 100, 12},
                 support::everywhere({1e5, 0}),
                 {.left = tp::mass_flow_inlet(pipe, {.gas = 0, .liquid = 3e-3 * 998.2}),
                  .right = tp::pressure_outlet(pipe, {.pressure = 1e5, .level = 0})}};
  run.advance_to(1800);
  CHECK(std::abs(run.at(0).holdup / 0.2576 - 1) < 0.015);
  CHECK(std::abs(support::liquid_kilograms(run) / 1449 - 1) < 0.015);
}

TEST_CASE("every level below the critical one is the same free fall") {
  // Gradually varied flow has the critical holdup 0.345 at the end, and 0.377 a quarter of a metre
  // before it. Its slope is infinite at the end, so the last cell is held to 5 %.
  const support::round_pipe pipe{
      tp::circle{0.2}, tp::pipe_profile::straight(20), {.gas = {1e-3, 1.8e-5}}};
  const auto last_holdup = [&](double level, double way) {
    const auto inlet = tp::mass_flow_inlet(pipe, {.gas = 0, .liquid = way * 8});
    const auto outlet = tp::pressure_outlet(pipe, {.pressure = 1e3, .level = level});
    tp::solver run{pipe,
                   {0, 20, 40},
                   support::everywhere({1e3, 0.3}),
                   {.left = way > 0 ? inlet : outlet, .right = way > 0 ? outlet : inlet}};
    run.advance_to(200);
    return support::holdup(run, way > 0 ? 39 : 0);
  };
  const double falling = last_holdup(0, 1);
  CHECK(std::abs(falling / 0.377 - 1) < 0.05);
  CHECK(std::abs(last_holdup(0.02, 1) - falling) < 1e-6);
  CHECK(std::abs(last_holdup(0.04, -1) - falling) < 1e-6);
}

TEST_CASE("supercritical flow feels only a level that can hold a jump") {
  // The flow arrives 0.04 m deep. Its momentum flux is that of a level of 0.13 m.
  const support::round_pipe pipe{
      tp::circle{0.2}, tp::pipe_profile::straight(20, -0.03), {.gas = {1e-3, 1.8e-5}}};
  const auto last_holdup = [&](double level) {
    tp::solver run{pipe,
                   {0, 20, 20},
                   support::everywhere({1e3, 0.14, 0, 1.8}),
                   {.left = tp::mass_flow_inlet(pipe, {.gas = 0, .liquid = 8}),
                    .right = tp::pressure_outlet(pipe, {.pressure = 1e3, .level = level})}};
    run.advance_to(30);
    return support::holdup(run, 19);
  };
  CHECK(last_holdup(0.1) == last_holdup(0));
  CHECK(last_holdup(0.15) > 2 * last_holdup(0));
}

TEST_CASE("a channel drains over a free end as behind a broken dam") {
  const tp::two_fluid_model channel{tp::rectangle{1, 1},
                                    tp::pipe_profile::straight(10),
                                    {.gas = {.c_g = 1e-3, .viscosity = 1e-5}},
                                    tp::no_friction{}};
  // Ritter's flow is 8 h c / 27, and a level below 4 h / 9 does not change it.
  for (const double level : {0.0, 0.003}) {
    tp::solver run{channel,
                   {0, 10, 100},
                   support::everywhere({10, 0.01}),
                   tp::muscl_hancock{},
                   {.left = tp::pressure_outlet(channel, {.pressure = 10, .level = level}),
                    .right = tp::wall{}}};
    run.advance_to(15);
    CHECK(std::abs(-run.passed(tp::phase::liquid).left /
                       (15 * 998.2 * 8 / 27 * 0.01 * std::sqrt(0.0981)) -
                   1) < 0.02);
  }
}

TEST_CASE("an outlet holds a given level, from above and below") {
  const support::round_pipe pipe{tp::circle{0.1},
                                 tp::pipe_profile::straight(2, -0.01),
                                 {.liquid = {900, 0.1}, .gas = {1e-3, 1e-5}}};
  for (const double holdup : {0.0, 0.6}) {
    tp::solver run{
        pipe,
        {0, 2, 5},
        support::everywhere({1e4, holdup}),
        {.left = tp::wall{}, .right = tp::pressure_outlet(pipe, {.pressure = 1e4, .level = 0.05})}};
    run.advance_to(80);
    for (const double x : {0.2, 1.0, 1.8}) {
      CHECK(std::abs(pipe.section().cut(run.at(x).holdup).level - (0.05 - 0.01 * (2 - x))) < 1e-4);
    }
  }
  CHECK(support::refused<tp::input_error>("outlet's level", [&] {
    tp::solver{pipe,
               {0, 2, 10},
               support::everywhere({1e5, 0}),
               {.right = tp::pressure_outlet(pipe, {.pressure = 1e5, .level = 0.2})}};
  }));
}

TEST_CASE("a pipe that cannot deliver names the end, and keeps a sane state") {
  const support::round_pipe pipe{tp::circle{0.2}, tp::pipe_profile::straight(200),
                                 support::gas_field};
  const auto drawn = [&](double holdup, const tp::inlet_flows& flows) {
    tp::solver run{pipe,
                   {0, 200, 50},
                   support::everywhere({10e5, holdup}),
                   {.left = tp::wall{}, .right = tp::mass_flow_inlet(pipe, flows)}};
    const auto failure = support::caught<tp::state_error>([&] { run.advance_to(500); });
    CHECK((failure.cause == tp::state_fault::choked && failure.x == 200));
    CHECK(failure.reason.find("right end") != std::string::npos);
    CHECK(support::largest_speed(run.liquid()) < 2);
    return std::pair(failure.phase, run.at(200).gas_velocity / pipe.gas().sound_speed());
  };
  const auto [phase, mach] = drawn(0, {.gas = 3, .liquid = 0});
  CHECK(phase == tp::phase::gas);
  CHECK(std::abs(mach - 1) < 0.05);
  CHECK(drawn(0.3, {.gas = 0, .liquid = {{0, 0}, {20, 5}}}).first == tp::phase::liquid);
}

TEST_CASE("any inflow enters a dry pipe of any slope, at either end") {
  for (const double angle : {0.0, -0.05, -0.8, -support::pi / 2}) {
    for (const double flow : {0.01, 3.0}) {
      const auto fed = [&](double way) {
        const support::round_pipe pipe{
            tp::circle{0.1}, tp::pipe_profile::straight(10, way * angle), {.delta = 1.2}};
        const auto inlet =
            tp::mass_flow_inlet(pipe, {.gas = 0, .liquid = {{0.1, 0}, {0.2, way * flow}}});
        const auto outlet = tp::pressure_outlet(pipe, {.pressure = 1e5, .level = 0});
        tp::solver run{pipe,
                       {0, 10, 20},
                       support::everywhere({1e5, 0}),
                       {.left = way > 0 ? inlet : outlet, .right = way > 0 ? outlet : inlet}};
        run.advance_to(1);
        CHECK(std::abs(support::liquid_kilograms(run) / (0.85 * flow) - 1) < 1e-3);
        // No faster than critical inflow onto a dry bed, and free fall from there.
        CHECK(support::largest_speed(run.liquid(), 1e-3) < 3 - 9.81 * std::sin(angle) * 1.5);
        return run.at(5 - way * 4.5).holdup;
      };
      CAPTURE(angle);
      CHECK(std::abs(fed(1) - fed(-1)) < 1e-6);
    }
  }
}
