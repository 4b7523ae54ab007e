// The closure for all flow patterns: the point model, the steady line, and the transient with them.
#include <support/lines.hpp>

#include <support/risers.hpp>
#include "../../../examples/support/hilly_setup.hpp"

using support::friction;
using support::line_of;
using support::line_run;

namespace {

support::line straight_line(double bore, double degrees, double length = 1) {
  return line_of(bore, tp::pipe_profile::straight(length, degrees / 180 * support::pi),
                 friction::patterns);
}

struct pattern_case {
  double bore;
  double degrees;
  double usl;
  double usg;
  tp::flow_pattern pattern;
};

// Far inside their regions of the maps of Taitel and Dukler (1976) and of Barnea (1987).
constexpr std::array<pattern_case, 9> plain_cases{
    {{0.05, 0, 0.01, 1, tp::flow_pattern::stratified},
     {0.1, -5, 0.1, 2, tp::flow_pattern::stratified},
     {0.05, 0, 1, 2, tp::flow_pattern::intermittent},
     {0.1, 5, 0.1, 1, tp::flow_pattern::intermittent},
     {0.05, 90, 0.3, 1, tp::flow_pattern::intermittent},
     {0.05, 90, 0.05, 25, tp::flow_pattern::annular},
     {0.05, -90, 0.1, 5, tp::flow_pattern::annular},
     {0.1, 90, 0.5, 0.05, tp::flow_pattern::bubbly},
     {0.05, 0, 6, 0.3, tp::flow_pattern::dispersed}}};

}  // namespace

TEST_CASE("patterns: a straight line settles on the point model, in each of them") {
  for (const auto& [bore, degrees, usl, usg, pattern] : plain_cases) {
    const std::array rates{usl, usg};
    INFO("usl = ", rates[0], ", usg = ", rates[1]);
    const double length = 1000 * bore;
    const auto pipe = straight_line(bore, degrees, length);
    const tp::point_flow guess = tp::flow_at_point(pipe, {usl, usg, 3e5});
    CHECK(guess.pattern == pattern);
    tp::pipe_state start = guess.state;
    start.holdup *= 0.8;
    line_run run{
        pipe,
        {0, length, 21},
        support::uniform(start),
        {.left = support::rates_of(pipe, usl, usg, 3e5), .right = tp::outlet_conditions{3e5}}};
    run.advance_to(10 * length / start.liquid_velocity);
    const double pressure = run[10].pressure;
    const tp::point_flow expected = tp::flow_at_point(pipe, {usl, usg * 3e5 / pressure, pressure});
    double miss = 0;
    run.advance_to(1.05 * run.time(), [&](const line_run& now) {
      const double gradient = (now[11].pressure - now[9].pressure) / (2 * length / 21);
      miss = std::max({miss, std::abs(now[10].holdup / expected.state.holdup - 1),
                       std::abs(gradient / expected.pressure_gradient - 1)});
    });
    CHECK(miss < 0.02);
  }
}

TEST_CASE("patterns: one phase alone has the wall's friction and its weight") {
  for (const double degrees : {0, 30, 90}) {
    const auto pipe = straight_line(0.1, degrees);
    for (const bool liquid : {true, false}) {
      const double rho = liquid ? 998.2 : pipe.gas().density(101325);
      const double speed = liquid ? 2 : 15;
      const double factor = tp::fanning_factor(
          tp::churchill{},
          rho * speed * 0.1 / (liquid ? pipe.liquid().viscosity : pipe.gas().viscosity()), 0);
      const tp::point_flow flow =
          tp::flow_at_point(pipe, {liquid ? speed : 0, liquid ? 0 : speed, 101325});
      const double fall = 2 * factor * rho * speed * speed / 0.1 +
                          rho * 9.81 * std::sin(degrees / 180 * support::pi);
      CHECK(flow.state.holdup == (liquid ? 1 : 0));
      CHECK(std::abs(flow.pressure_gradient / fall + 1) < 0.01);
    }
  }
}

TEST_CASE("patterns: gas rises through standing liquid as the drift-flux law says") {
  // Nicklin, Wilkes and Davidson (1962): v_G = 1.2 j + 0.35 √(g D).
  const tp::point_flow flow = tp::flow_at_point(straight_line(0.05, 90), {0, 0.3, 1e5});
  CHECK(std::abs(flow.state.gas_velocity / (1.2 * 0.3 + 0.35 * std::sqrt(9.81 * 0.05)) - 1) < 0.02);
}

TEST_CASE("patterns: slugs have Bendiksen's speed and Gregory and Scott's frequency") {
  const tp::slug_train slugs =
      tp::flow_at_point(straight_line(0.078, 0), {1, 2, 1e5}).slugs.value();
  CHECK(std::abs(slugs.speed - 3.62) < 0.01);
  CHECK(std::abs(slugs.frequency - 0.47) < 0.005);
}

TEST_CASE("patterns: the forces are continuous, and mirror with the pipe") {
  support::random_numbers random(14);
  for (int k = 0; k < 2000; ++k) {
    const auto pipe = straight_line(random.log_uniform(0.025, 1), 0);
    const std::array<double, 5> u{random.uniform(-1.57, 1.57), random.uniform(0.001, 0.999),
                                  random.log_uniform(1, 200), random.uniform(-20, 20),
                                  random.uniform(-3, 3)};
    const auto force = [&](double way, double nudge) {
      const double angle = way * u[0] * nudge;
      const auto flow = pipe.flow_at(pipe.place_at(0, {std::sin(angle), std::cos(angle)}),
                                     u[1] * nudge, u[2], 900.0, way * u[3] * nudge, way * u[4]);
      return way * pipe.friction()(flow).on_liquid(flow.gas_velocity, flow.liquid_velocity);
    };
    const double scale = std::abs(force(1, 1)) + 1;
    CHECK(std::abs(force(-1, 1) - force(1, 1)) < 1e-9 * scale);
    CHECK(std::abs(force(1, 1 + 1e-9) - force(1, 1)) < 1e-4 * scale);
  }
}

TEST_CASE("patterns: a steady gas line follows the isothermal law, and its choke") {
  const auto pipe = straight_line(0.2, 0, 20e3);
  const double flux = 8 / pipe.area_at(0);
  const auto steady = tp::steady_line(pipe, {0, 20e3, 40}, {.gas = 8, .liquid = 0}, {10e5});
  const double factor = tp::fanning_factor(tp::churchill{}, flux * 0.2 / pipe.gas().viscosity(), 0);
  const double p = steady.inlet_pressure;
  const double expected =
      flux * flux / tp::air().c_g * (4 * factor * 20e3 / 0.2 + 2 * std::log(p / 10e5));
  CHECK(std::abs((p * p - 1e12) / expected - 1) < 0.01);

  const auto choked = tp::steady_line(straight_line(0.2, 0), {0, 1, 2}, {.gas = 1, .liquid = 0},
                                      {.pressure = 1e5, .choke = tp::choke{0.02}});
  CHECK(std::abs(choked.inlet_pressure * support::pi * 1e-4 /
                     (tp::air().sound_speed() * std::exp(0.5)) -
                 1) < 1e-3);
  CHECK(support::refused<tp::input_error>("critical", [&] {
    tp::steady_line(pipe, {0, 20e3, 40}, {.gas = 80, .liquid = 0}, {1e5});
  }));
}

TEST_CASE("patterns: a steady start on the hilly line stays") {
  const example::hilly_case hills;
  const auto pipe = line_of(0.2, hills.pipe.profile(), friction::patterns);
  const tp::pipeline_grid grid{0, 1000, 100};
  for (const double usg : {6, 1}) {
    const tp::inlet_flows inlet = support::rates_of(pipe, 0.02, usg, 5e5);
    line_run run{pipe,
                 grid,
                 tp::steady_line(pipe, grid, inlet, {5e5}),
                 {.left = inlet, .right = tp::outlet_conditions{5e5}}};
    const double water = run.inventory(tp::phase::liquid);
    run.advance_to(5000);
    CHECK(std::abs(run.inventory(tp::phase::liquid) / water - 1) < 0.01);
  }
}

TEST_CASE("patterns: severe slugging in the riser of Fabre et al. (1990)") {
  for (const std::ptrdiff_t cells : {75, 150}) {
    const cases::cycle cycle = support::cycle_of(support::fabre, cells, 0.13, 0.2, 700,
                                                 support::any_closure{friction::patterns});
    CHECK(std::abs(cycle.period() / 137 - 1) < 0.2);
    CHECK(std::abs(cycle.swing() / (235e3 - 126e3) - 1) < 0.2);
  }
}

TEST_CASE("patterns: severe slugging in the choked riser of Jansen et al. (1996)") {
  const cases::cycle cycle = support::cycle_of(support::jansen, 75, 0.0959, 0.0753, 400,
                                               support::any_closure{friction::patterns});
  CHECK(std::abs(cycle.period() / 46.6 - 1) < 0.2);
  CHECK(std::abs(cycle.swing() / 22e3 - 1) < 0.35);
  CHECK(std::abs(cycle.high / 133e3 - 1) < 0.005);
}
