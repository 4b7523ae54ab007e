// Steady lines between all kinds of ends: against hand formulas, and as the start of a run.
#include <support/lines.hpp>
#include <support/random_lines.hpp>

using support::friction;
using support::line_of;
using support::line_run;

namespace {

using line_ends = tp::settings<support::line>;

/// The start, after checking that a run from it keeps its pressures and its liquid.
tp::steady_profile steady_start(const support::line& pipe, const line_ends& ends, double time,
                                double share = 0.01) {
  const tp::pipeline_grid grid = tp::grid_along(pipe);
  tp::steady_profile steady = tp::steady_line(pipe, grid, ends);
  line_run run{pipe, grid, support::pipe_data(steady), ends};
  const auto drop = [&] { return run[0].pressure - run[grid.cells() - 1].pressure; };
  const std::array before{drop(), run.inventory(tp::phase::liquid), run.inventory(tp::phase::gas)};
  run.advance_to(time);
  CHECK(std::abs(drop() - before[0]) <= share * std::abs(before[0]));
  CHECK(std::abs(run.inventory(tp::phase::liquid) - before[1]) <= share * before[1]);
  CHECK(std::abs(run.inventory(tp::phase::gas) - before[2]) <= share * before[2]);
  return steady;
}

/// Darcy's factor over the bore, for a mass flow.
double resistance_of(const support::line& pipe, double flow, double viscosity) {
  const tp::pipe_segment wall = pipe.segment_at(0);
  const double reynolds = std::abs(flow) / pipe.area_at(0) * wall.bore / viscosity;
  return 4 * tp::fanning_factor(tp::churchill{}, reynolds, wall.roughness / wall.bore) / wall.bore;
}

/// Isothermal gas has p₁² − p₂² = (G c)² (f L / D + 2 ln(p₁ / p₂)). This is their ratio.
double fanno_ratio(const support::line& pipe, double flow, double high, double low) {
  const double sonic = flow / pipe.area_at(0) * tp::air().sound_speed();
  return (high * high - low * low) / (sonic * sonic) /
         (resistance_of(pipe, flow, tp::air().viscosity) * pipe.profile().length() +
          2 * std::log(high / low));
}

double gas_flow_of(const support::line& pipe, const tp::steady_profile& steady) {
  const tp::pipe_state u = steady.cells.front().state;
  return pipe.area_at(0) * pipe.gas().density(u.pressure) * (1 - u.holdup) * u.gas_velocity;
}

bool has_no_gas(const support::line& pipe, const tp::steady_profile& steady) {
  return line_run{pipe, steady.grid, support::pipe_data(steady)}.inventory(tp::phase::gas) == 0;
}

}  // namespace

TEST_CASE("steady ends: gas follows the Fanno line between any ends, either way") {
  const auto pipe =
      line_of(0.5, tp::pipe_profile::straight(80e3), friction::patterns, {.roughness = 2e-5});
  const tp::outlet_conditions high{70e5};
  // The closure's trace of liquid takes 0.25 % of the wall from the gas.
  constexpr double close = 4e-3;
  const auto drawn = steady_start(pipe, {.left = high, .right = tp::inlet_flows{60, 0}}, 2e4);
  CHECK(std::abs(fanno_ratio(pipe, 60, 70e5, drawn.outlet_pressure) - 1) < close);
  const auto back = steady_start(pipe, {.left = tp::inlet_flows{-60, 0}, .right = high}, 2e4);
  CHECK(std::abs(fanno_ratio(pipe, 60, 70e5, back.inlet_pressure) - 1) < close);
  const auto fed = steady_start(pipe, {.left = high, .right = tp::inlet_flows{-60, 0}}, 2e4);
  CHECK(std::abs(fanno_ratio(pipe, 60, fed.outlet_pressure, 70e5) - 1) < close);

  for (const double other : {50e5, 69.99e5, 70.01e5, 200e5}) {
    CAPTURE(other);
    const auto steady =
        steady_start(pipe, {.left = high, .right = tp::outlet_conditions{other}}, 2e3);
    const double flow = gas_flow_of(pipe, steady);
    CHECK((flow > 0) == (other < 70e5));
    CHECK(std::abs(fanno_ratio(pipe, flow, std::max(other, 70e5), std::min(other, 70e5)) - 1) <
          close);
  }

  // It leaves at its speed of sound, above the pressure outside.
  const auto choked = steady_start(pipe, {.left = high, .right = tp::outlet_conditions{1e5}}, 2e2);
  const double flow = gas_flow_of(pipe, choked);
  const double critical = flow / pipe.area_at(0) * tp::air().sound_speed();
  CHECK(std::abs(choked.outlet_pressure / critical - 1) < 0.02);
  CHECK(std::abs(fanno_ratio(pipe, flow, 70e5, critical) - 1) < close);
}

TEST_CASE("steady ends: both phases pass from a holdup or given velocities, and through chokes") {
  const auto pipe = line_of(0.3, {{0, 0}, {3000, 30}, {5000, 0}}, friction::patterns);
  const tp::outlet_conditions outlet{.pressure = 50e5, .choke = tp::choke{0.1}};
  steady_start(pipe, {.left = tp::outlet_conditions{60e5, 0.1}, .right = outlet}, 3000);
  steady_start(pipe, {.left = outlet, .right = tp::outlet_conditions{60e5, 0.1}}, 3000);
  const auto given =
      steady_start(pipe, {.left = tp::inlet_velocities{0.2, 4, 1}, .right = outlet}, 3000);
  const tp::pipe_state u = given.faces.front();
  CHECK(std::abs((1 - u.holdup) * u.gas_velocity / 3.2 - 1) < 1e-6);
  CHECK(std::abs(u.holdup * u.liquid_velocity / 0.2 - 1) < 1e-6);
}

TEST_CASE("steady ends: a slack line has vapour behind its crest, and no gas") {
  const auto pipe =
      line_of(0.4, {{0, 0}, {10000, 400}, {20000, 0}, {22000, 20}}, friction::patterns,
              {.liquid = {.density = 850, .viscosity = 5e-3, .vapour_pressure = 30e3}});
  const auto steady = steady_start(
      pipe, {.left = tp::inlet_flows{0, 100}, .right = tp::outlet_conditions{10e5, 1}}, 1e4);
  const double flux = 100 / pipe.area_at(0);
  const double to_crest =
      850 * 9.81 * 400 + resistance_of(pipe, 100, 5e-3) * 10000 * flux * flux / (2 * 850);
  CHECK(std::abs(steady.inlet_pressure / (30e3 + to_crest) - 1) < 0.01);
  CHECK((has_no_gas(pipe, steady) && steady(13000).holdup < 0.5));
}

TEST_CASE("steady ends: an injector on vacuum has its level where the column bears the pressure") {
  const auto pipe = line_of(0.1, {{0, 0}, {2000, -2000}}, friction::patterns);
  for (const double rate : {2.0, 10.0}) {
    CAPTURE(rate);
    const auto steady = steady_start(
        pipe, {.left = tp::inlet_flows{0, rate}, .right = tp::outlet_conditions{150e5}}, 300);
    const double rho = 998.2 + 75e5 / (1400 * 1400);
    const double flux = rate / pipe.area_at(0);
    const double level =
        2000 - 150e5 / (rho * 9.81 - resistance_of(pipe, rate, 1.002e-3) * flux * flux / (2 * rho));
    CHECK((steady(level - 12).holdup < 0.3 && steady(level + 12).holdup == 1));
    CHECK(has_no_gas(pipe, steady));
  }
}

TEST_CASE("steady ends: a change of bore follows Bernoulli's equation, in a run too") {
  for (const double bore : {0.05, 0.08, 0.2}) {
    const auto pipe =
        line_of(0.1, tp::pipe_profile::straight(10), friction::none, {.segments = {{5, bore}}});
    const auto head = [&](double flow, double x) {
      return std::pow(flow / pipe.area_at(x), 2) / (2 * 998.4);
    };
    for (const double flow : {25.0, -25.0}) {
      CAPTURE(bore * flow);
      const auto steady = steady_start(
          pipe, {.left = tp::inlet_flows{0, flow}, .right = tp::outlet_conditions{5e5, 1}}, 5,
          1e-3);
      // The pressure is that at the crown.
      const double expected = head(flow, 10) - head(flow, 0) + 998.4 * 9.81 * (bore - 0.1);
      CHECK(std::abs((steady.inlet_pressure - 5e5) / expected - 1) < 2e-3);
    }
    // Isothermal gas has c² ln(p₁ / p₂) = (v₂² − v₁²) / 2.
    const auto steady = steady_start(
        pipe, {.left = tp::inlet_flows{1, 0}, .right = tp::outlet_conditions{5e5}}, 2, 0.03);
    const double gain = std::pow(steady(9).gas_velocity, 2) - std::pow(steady(1).gas_velocity, 2);
    CHECK(std::abs(2 * std::log(steady.inlet_pressure / 5e5) / tp::air().c_g / gain - 1) < 5e-3);
  }
}

TEST_CASE("steady ends: liquid stands against gas, and falls out of a level pipe") {
  const auto riser = line_of(0.2, {{0, 0}, {100, 0}, {120, 20}}, friction::patterns);
  const auto standing = steady_start(
      riser, {.left = tp::outlet_conditions{2e5, 1}, .right = tp::outlet_conditions{1e5}}, 100);
  CHECK((standing(109).holdup == 1 && standing(112).holdup == 0));

  const auto channel = line_of(0.2, tp::pipe_profile::straight(20));
  const auto falling = steady_start(
      channel,
      {.left = tp::inlet_flows{0, 8}, .right = tp::outlet_conditions{.pressure = 1e5, .level = 0}},
      300, 0.02);
  // Critical flow has Q² T = g A³, at a holdup of 0.34.
  CHECK((falling(19.9).holdup > 0.34 && falling(19.9).holdup < 0.39));
}

TEST_CASE("steady ends: random lines give their flows back from their pressures") {
  int tried = 0;
  for (int seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const support::random_pipeline<support::any_closure> drawn(seed, {friction::patterns});
    const tp::pipeline_grid grid = tp::grid_along(drawn.line, 16);
    const bool is_gas = seed % 2 == 0;
    const tp::inlet_flows flows = support::rates_of(drawn.line, is_gas ? 0 : drawn.usl,
                                                    is_gas ? drawn.usg : 0, drawn.pressure);
    const tp::outlet_conditions outlet{drawn.pressure, is_gas ? 0 : 1};
    const auto fed = tp::steady_line(drawn.line, grid, {.left = flows, .right = outlet});
    // A slack line's inlet does not know of its outlet.
    if (std::ranges::any_of(fed.cells, [](const auto& cell) { return cell.state.pressure <= 1e3; }))
      continue;
    ++tried;
    const tp::outlet_conditions inlet{fed.inlet_pressure, is_gas ? 0 : 1};
    const auto pulled = tp::steady_line(drawn.line, grid, {.left = inlet, .right = flows});
    CHECK(std::abs(pulled.outlet_pressure / drawn.pressure - 1) < 1e-5);
    const auto driven = tp::steady_line(drawn.line, grid, {.left = inlet, .right = outlet});
    const auto speed = [](const tp::steady_profile& steady) {
      return steady.faces.back().gas_velocity + steady.faces.back().liquid_velocity;
    };
    CHECK(std::abs(speed(driven) / speed(fed) - 1) < 1e-2);
  }
  CHECK(tried >= 20);
}

TEST_CASE("steady ends: those with no steady state are refused with the reason") {
  const auto pipe = line_of(0.3, tp::pipe_profile::straight(5000), friction::patterns);
  const auto refused = [&](const char* words, const line_ends& ends) {
    return support::refused<tp::input_error>(words, [&] {
      tp::steady_line(pipe, {0, 5000, 10}, ends);
    });
  };
  const tp::outlet_conditions open{20e5};
  CHECK(refused("open to a pressure", {.left = tp::inlet_flows{1, 0}}));
  CHECK(refused("cannot deliver", {.left = open, .right = tp::inlet_flows{100, 0}}));
  CHECK(refused("holdup of 0", {.left = open, .right = tp::inlet_flows{5, 1}}));
  CHECK(refused("level",
                {.left = tp::outlet_conditions{.pressure = 20e5, .level = 0.1}, .right = open}));
}
