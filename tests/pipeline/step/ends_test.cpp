// A pipeline's ends, gases and changes of bore, against hand formulas.
#include <support/lines.hpp>

using support::friction;
using support::line_of;
using support::line_run;
using support::uniform;

TEST_CASE("pipeline: a blowdown through a critical choke is exponential") {
  // An isothermal nozzle passes a ρ c / √e.
  const auto pipe = line_of(0.3, tp::pipe_profile::straight(100));
  line_run run{
      pipe,
      {0, 100, 20},
      uniform({150e5, 0}),
      {.max_step = 0.5, .right = tp::outlet_conditions{.pressure = 1e5, .choke = tp::choke{0.02}}}};
  const double lifetime =
      100 * (0.3 * 0.3) / (0.02 * 0.02) * std::exp(0.5) / tp::air().sound_speed();
  run.advance_to(2 * lifetime);
  CHECK(std::abs(run.at(0).pressure / (150e5 * std::exp(-2)) - 1) < 0.015);
  run.advance_to(20 * lifetime);
  CHECK(std::abs(run.at(0).pressure / 1e5 - 1) < 1e-3);
}

TEST_CASE("pipeline: a choke loses the liquid's speed, and holds once it is closed") {
  const auto pipe = line_of(0.1, tp::pipe_profile::straight(10), friction::none);
  const tp::choke valve{0.05, {{20, 0.5}, {25, 0}}};
  line_run run{pipe,
               {0, 10, 10},
               uniform({3e5, 1}),
               {.max_step = 0.1,
                .left = tp::outlet_conditions{3e5, 1},
                .right = tp::outlet_conditions{.pressure = 1e5, .choke = valve}}};
  run.advance_to(20);
  CHECK(std::abs(run[5].liquid_velocity / (std::sqrt(2 * 2e5 / 998.2) / 8) - 1) < 0.01);
  run.advance_to(25);
  const double passed = run.passed(tp::phase::liquid).right;
  run.advance_to(30);
  CHECK(run.passed(tp::phase::liquid).right == passed);
}

TEST_CASE("pipeline: a choke passes the same flow into a line as out of it") {
  const auto pipe = line_of(0.3, tp::pipe_profile::straight(100), friction::patterns);
  const double throat = support::pi / 4 * 0.015 * 0.015;
  const auto flow = [&](bool inwards, double high, double low, double holdup) {
    const double inside = inwards ? low : high;
    line_run run{pipe,
                 {0, 100, 10},
                 uniform({inside, holdup}),
                 {.max_step = 0.1,
                  .left = tp::outlet_conditions{.pressure = inwards ? high : low,
                                                .backflow_holdup = holdup,
                                                .choke = tp::choke{0.015}},
                  .right = tp::outlet_conditions{inside, holdup}}};
    const tp::phase which = holdup > 0 ? tp::phase::liquid : tp::phase::gas;
    run.advance_to(50);
    const double passed = run.passed(which).left;
    run.advance_to(60);
    return (inwards ? 0.1 : -0.1) * (run.passed(which).left - passed) / throat;
  };
  const double sound = tp::air().sound_speed();
  for (const bool inwards : {true, false}) {
    CAPTURE(inwards);
    // An isothermal nozzle passes (p / c) r √(−2 ln r), down to the ratio r = 1 / √e.
    CHECK(std::abs(flow(inwards, 200e5, 5e5, 0) / (200e5 / sound / std::exp(0.5)) - 1) < 0.01);
    CHECK(
        std::abs(flow(inwards, 200e5, 160e5, 0) / (160e5 / sound * std::sqrt(-2 * std::log(0.8))) -
                 1) < 0.01);
    CHECK(std::abs(flow(inwards, 20e5, 5e5, 1) / std::sqrt(2 * 998.2 * 15e5) - 1) < 0.01);
  }
}

TEST_CASE("pipeline: a choke follows the gas's own law") {
  // For p = K ρⁿ the critical flux is √(n p ρ) (2 / (n + 1))^((n + 1) / (2 (n − 1))).
  for (const double n : {1.4, 3.0}) {
    const auto density = [n](double p) { return 700 * std::pow(p / 200e5, 1 / n); };
    const auto pipe =
        line_of(0.2, tp::pipe_profile::straight(1), friction::patterns, {.gas = {density, 5e-5}});
    const double flux = std::sqrt(n * 200e5 * 700) * std::pow(2 / (n + 1), (n + 1) / (2 * (n - 1)));
    const auto steady =
        tp::steady_line(pipe, {0, 1, 2}, {.gas = flux * support::pi * 1e-4, .liquid = 0},
                        {.pressure = 10e5, .choke = tp::choke{0.02}});
    CHECK(std::abs(steady.inlet_pressure / 200e5 - 1) < 2e-3);
  }
}

TEST_CASE("pipeline: a choke holds back a standing column that spills through it") {
  const auto pipe =
      line_of(0.05, tp::pipe_profile::straight(3, support::pi / 2), friction::patterns);
  const tp::pipeline_grid grid{0, 3, 20};
  line_run run{pipe,
               grid,
               tp::line_at_rest(pipe, grid, 2.9, 1e5),
               {.max_step = 0.05,
                .left = tp::inlet_flows{0, 0.3},
                .right = tp::outlet_conditions{.pressure = 1e5, .choke = tp::choke{0.01}}}};
  run.advance_to(10);
  const double speed = 0.3 / 998.2 / (support::pi / 4 * 1e-4);
  CHECK(std::abs((run.at(3).pressure - 1e5) / (998.2 / 2 * speed * speed) - 1) < 0.02);
}

TEST_CASE("pipeline: two phases pass a choke mixed, or each at its own speed") {
  const auto pipe = line_of(0.1, tp::pipe_profile::straight(20), friction::patterns);
  const tp::inlet_flows inlet = support::rates_of(pipe, 1, 2, 50e5);
  const tp::pipeline_grid grid{0, 20, 10};
  // The loss is a hundredth of the pressure, so Bernoulli's equation holds for the gas too.
  const double rho_g = pipe.gas().density(50e5);
  const double mixed = (998.2 + 2 * rho_g) * 3 / 2 * 16;
  const double apart = std::pow(std::sqrt(998.2) + 2 * std::sqrt(rho_g), 2) / 2 * 16;
  for (const bool slip : {false, true}) {
    const tp::outlet_conditions outlet{.pressure = 50e5, .choke = tp::choke{0.05, 1, slip}};
    const tp::steady_profile steady = tp::steady_line(pipe, grid, inlet, outlet);
    line_run run{pipe, grid, support::pipe_data(steady), {.left = inlet, .right = outlet}};
    const double at_start = run.at(20).pressure;
    run.advance_to(100);
    for (const double pressure : {at_start, run.at(20).pressure})
      CHECK(std::abs((pressure - 50e5) / (slip ? apart : mixed) - 1) < 0.02);
  }
}

TEST_CASE("pipeline: a closed line and its tank are packed by the gas's law") {
  const tp::gas_properties ideal = tp::air();
  const auto root = [](double p) { return std::sqrt(p) / 100; };
  const std::vector<std::pair<tp::real_gas, std::function<double(double)>>> gases{
      {ideal, [&](double p) { return ideal.c_g * p; }},
      {{ideal, 0.8}, [&](double p) { return ideal.c_g * p / 0.8; }},
      {tp::real_gas::from_factors(ideal, {{0, 1}, {4e7, 0.6}}),
       [&](double p) { return ideal.c_g * p / (1 - p / 1e8); }},
      {tp::real_gas::from_densities({{1e5, 1}, {4e7, 400}}, 1e-5),
       [](double p) { return p / 1e5; }},
      {{root, 1e-5}, root}};
  for (const auto& [gas, density] : gases) {
    const auto pipe =
        line_of(0.2, tp::pipe_profile::straight(50), friction::stratified, {.gas = gas});
    const double added = (density(200e5) - density(10e5)) * (50 * pipe.area_at(0) + 3);
    const tp::inlet_flows feed{
        .gas = {{0, 0}, {100, added / 100}, {200, 0}}, .liquid = 0, .gas_volume = 3};
    line_run run{pipe, {0, 50, 12}, uniform({10e5, 0}), {.left = feed}};
    run.advance_to(250);
    CHECK(std::abs(run[6].pressure / 200e5 - 1) < 1e-6);
  }
}

TEST_CASE("pipeline: each stretch has the friction of its own bore and roughness, either way") {
  const auto pipe = line_of(0.2, tp::pipe_profile::straight(1000), friction::stratified,
                            {.segments = {{430, 0.1, 1e-4}}});
  for (const double flow : {10.0, -10.0}) {
    line_run run{
        pipe,
        tp::grid_along(pipe, 30),
        uniform({20e5, 1}),
        {.max_step = 1, .left = tp::inlet_flows{0, flow}, .right = tp::outlet_conditions{20e5, 1}}};
    run.advance_to(300);
    for (const auto& [x, bore, roughness] : {std::tuple{100.0, 0.2, 0.0}, {700.0, 0.1, 1e-4}}) {
      const double flux = flow / (support::pi / 4 * bore * bore);
      const double factor = tp::fanning_factor(
          tp::churchill{}, std::abs(flux) * bore / pipe.liquid().viscosity, roughness / bore);
      const double fall = 200 * 2 * factor * flux * std::abs(flux) / (998.2 * bore);
      CHECK(std::abs((run.at(x).pressure - run.at(x + 200).pressure) / fall - 1) < 0.005);
    }
  }
}

TEST_CASE("pipeline: a long flowline and its riser share one grid") {
  const auto pipe = line_of(0.25, {{0, 0}, {20000, -50}, {20100, 50}});
  const tp::pipeline_grid grid = tp::grid_along(pipe);
  const std::ptrdiff_t foot = grid.cell_at(20000) + 1;
  CHECK((grid.cells() <= 400 && grid.node(foot) == 20000 && grid.cells() - foot >= 20));
  for (std::ptrdiff_t i = 1; i < grid.cells(); ++i)
    CHECK(std::abs(std::log(grid.length(i) / grid.length(i - 1))) < 0.5);
}

TEST_CASE("pipeline: the default grid of a rough survey has the steady flow of a far finer one") {
  support::random_numbers random(5);
  std::vector<tp::profile_point> points{{0, 0}};
  for (double sine = 0; points.size() <= 300;) {
    sine = 0.6 * sine + random.uniform(-0.04, 0.04);
    points.push_back({points.back().distance + 20, points.back().elevation + 20 * sine});
  }
  const auto pipe =
      line_of(0.4, tp::pipe_profile(points), friction::patterns, {.liquid = {720, 6e-4, 0.012}});
  const auto volume_and_drop = [&](const tp::pipeline_grid& grid) {
    const auto steady = tp::steady_line(pipe, grid, {25, 2}, {80e5});
    double volume = 0;
    for (std::ptrdiff_t i = 0; i < grid.cells(); ++i)
      volume += steady(grid.centre(i)).holdup * grid.length(i);
    return std::pair{volume, steady.inlet_pressure - 80e5};
  };
  const auto [volume, drop] = volume_and_drop(tp::grid_along(pipe));
  const auto [fine_volume, fine_drop] = volume_and_drop({0, 6000, 4000});
  CHECK(std::abs(volume / fine_volume - 1) < 0.05);
  CHECK(std::abs(drop / fine_drop - 1) < 0.05);
}

TEST_CASE("pipeline: bad input is named") {
  const auto pipe = line_of(0.1, tp::pipe_profile::straight(10));
  const auto run = [&](const tp::pipe_state& state, const tp::settings<support::line>& settings) {
    return [=] { line_run{pipe, {0, 10, 10}, uniform(state), settings}.advance_to(1); };
  };
  const auto refused = support::refused<tp::input_error>;
  CHECK(refused("holdup", run({1e5, 1.1}, {})));
  CHECK(refused("vapour pressure", run({10, 0.5}, {})));
  CHECK(refused("below the liquid's", run({1e9, 0.5}, {})));
  CHECK(refused("opening", run({1e5, 0.5}, {.right = tp::outlet_conditions{
                                                .pressure = 1e5, .choke = tp::choke{0.01, 2}}})));
  CHECK(refused("must rise", [] { tp::pipeline_grid({0, 2, 2, 3}); }));
  CHECK(refused("must rise", [] { tp::real_gas::from_densities({{1e5, 2}, {2e5, 1}}, 1e-5); }));
  CHECK(refused("segments", [] {
    line_of(0.1, tp::pipe_profile::straight(10), friction::none, {.segments = {{11, 0.1}}});
  }));
  CHECK(support::caught<tp::state_error>(run({1e5, 0}, {.right = tp::inlet_flows{0, 1}})).cause ==
        tp::state_fault::choked);
}
