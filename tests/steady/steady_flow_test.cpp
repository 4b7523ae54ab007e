#include <doctest/doctest.h>

#include "../pipe/checks.hpp"

#include <twophase/steady/steady_flow.hpp>

#include <numbers>

namespace tp = twophase;
using namespace pipe_checks;

namespace {

using round_model = tp::two_fluid_model<tp::circle>;

round_model pipe_at(double degrees, double delta = 0) {
  return {tp::circle{0.1},
          tp::pipe_profile::straight(1, degrees / 180 * std::numbers::pi),
          {.liquid = {998, 1e-3}, .gas = {1.2e-5, 1.8e-5}, .delta = delta}};
}

/// The pressure gradient that each phase needs, from the stresses as they are defined.
std::array<double, 2> needed_gradients(const round_model& model, const tp::pipe_state& u) {
  const auto cut = model.section().cut(u.holdup);
  const double area = model.section().area();
  const double rho_g = model.gas().c_g * u.pressure;
  const double rho_l = model.liquid().density;
  const auto factor = [](double reynolds) {
    return reynolds == 0 ? 0 : fanning_factor(tp::churchill{}, std::abs(reynolds), 0);
  };
  const auto stress = [](double f, double rho, double v) { return f * rho * v * std::abs(v) / 2; };
  const double slip = u.gas_velocity - u.liquid_velocity;
  const double re_l = rho_l * u.liquid_velocity * liquid_hydraulic_diameter(cut, u.holdup, area) /
                      model.liquid().viscosity;
  const double re_g = rho_g * gas_hydraulic_diameter(cut, u.holdup, area) / model.gas().viscosity;
  const double f_i = factor(re_g * std::max(std::abs(u.gas_velocity), 0.01 * std::abs(slip)));
  const double pull = stress(std::max(f_i, 0.014), rho_g, slip) * cut.interface_width;
  const double liquid = stress(factor(re_l), rho_l, u.liquid_velocity) * cut.liquid_wall;
  const double gas = stress(factor(re_g * u.gas_velocity), rho_g, u.gas_velocity) * cut.gas_wall;
  const double g = model.gravity() * model.profile().inclination_at(0).sine;
  return {(pull - liquid) / (u.holdup * area) - rho_l * g,
          (-pull - gas) / ((1 - u.holdup) * area) - rho_g * g};
}

bool liquid_needs_more(const round_model& model, const tp::flow_conditions& given, double holdup) {
  const auto [liquid, gas] = needed_gradients(
      model, {given.pressure, holdup, given.superficial_gas_velocity / (1 - holdup),
              given.superficial_liquid_velocity / holdup});
  return liquid > gas;
}

/// Checks that the forces change sides within 1e-9 of each holdup, and gives the holdups.
std::vector<double> checked_holdups(const round_model& model, const tp::flow_conditions& given) {
  std::vector<double> holdups;
  for (const tp::steady_flow& flow : steady_flows(model, given)) {
    const double a = flow.state.holdup;
    holdups.push_back(a);
    CHECK(std::isfinite(flow.pressure_gradient));
    CHECK(flow.growth_rate >= 0);
    if (a == 0 || a == 1) continue;
    const double margin = 1e-9 * std::min(a, 1 - a) + 1e-15 * a;
    CHECK(liquid_needs_more(model, given, a - margin) !=
          liquid_needs_more(model, given, a + margin));
  }
  CHECK(std::is_sorted(holdups.begin(), holdups.end()));
  return holdups;
}

/// The two terms of a phase's mass equation and the six of its momentum equation, under a wave.
std::array<double, 8> terms(const round_model& model, const tp::steady_flow& flow,
                            const tp::linear_wave& wave, double amplitude, bool gas) {
  using state = tp::pipe_state;
  const double x = 0.7 / wave.wavenumber;
  const double dx = 2e-3 / wave.wavenumber;
  const double dt = 2e-3 / std::abs(wave.frequency);
  const auto slope = [&](const auto& f, double in_x, double in_t) {
    return (f(wave.added_to(flow.state, amplitude, x + in_x, in_t)) -
            f(wave.added_to(flow.state, amplitude, x - in_x, -in_t))) /
           (2 * (in_x + in_t));
  };
  const auto alpha = [&](const state& u) { return gas ? 1 - u.holdup : u.holdup; };
  const auto v = [&](const state& u) { return gas ? u.gas_velocity : u.liquid_velocity; };
  const auto m = [&](const state& u) {
    return alpha(u) * (gas ? model.gas().c_g * u.pressure : model.liquid().density);
  };
  const auto q = [&](const state& u) { return m(u) * v(u); };
  const auto level = [&](const state& u) { return model.section().cut(u.holdup).level; };
  const state here = wave.added_to(flow.state, amplitude, x);
  const double dp = model.interface_pressure(here.holdup, model.gas().c_g * here.pressure,
                                             here.gas_velocity - here.liquid_velocity);
  return {slope(m, 0, dt),
          slope(q, dx, 0),
          slope(q, 0, dt),
          slope([&](const state& u) { return q(u) * v(u); }, dx, 0),
          alpha(here) * slope([](const state& u) { return u.pressure; }, dx, 0),
          dp * slope(alpha, dx, 0),
          m(here) * model.gravity() * flow.slope.cosine * slope(level, dx, 0),
          alpha(here) * (flow.pressure_gradient - needed_gradients(model, here).at(gas ? 1 : 0))};
}

/// The part of each nonlinear equation that is odd in the amplitude must vanish.
void check_solves(const round_model& model, const tp::steady_flow& flow,
                  const tp::linear_wave& wave) {
  const double amplitude =
      3e-5 / std::max({1.0, std::abs(wave.pressure) / 1e5, std::abs(wave.gas_velocity) / 10,
                       std::abs(wave.liquid_velocity)});
  for (const bool gas : {false, true}) {
    // Of a difference quotient in time: sound moves the holdup by 1e-11 or so.
    const double rounding = 4e-16 * (gas ? 1.2 : 998) * std::abs(wave.frequency) / 2e-3;
    const auto up = terms(model, flow, wave, amplitude, gas);
    const auto down = terms(model, flow, wave, -amplitude, gas);
    for (const auto& [first, last] : {std::pair{0U, 2U}, std::pair{2U, 8U}}) {
      double sum = 0;
      double size = 0;
      for (auto i = first; i < last; ++i) {
        sum += up.at(i) - down.at(i);
        size += std::abs(up.at(i) - down.at(i));
      }
      INFO("holdup ", flow.state.holdup, ", frequency ", wave.frequency);
      CHECK(std::abs(sum) < 1e-5 * size + rounding);
    }
  }
}

}  // namespace

TEST_CASE("steady flow: two horizontal flows and their growing waves") {
  const round_model model{
      tp::circle{0.078},
      tp::pipe_profile::straight(1),
      {.liquid = {1000, 8.9e-4}, .gas = {1.1614e-5, 1.8e-5}, .roughness = 1e-8, .gravity = 9.8}};
  // Holdup, v_G, dp/dx, frequency and growth rate, from a separate computation.
  for (const auto& [holdup, v_g, gradient, frequency, growth] :
       {std::array{0.5, 13.815107, -74.225308, 8.500175, 0.341267},
        std::array{0.9, 8.009823, -87.872547, 10.255694, 1.606278}}) {
    const auto flows = steady_flows(model, {holdup, (1 - holdup) * v_g});
    REQUIRE(flows.size() == 1);
    const tp::steady_flow& flow = flows.front();
    CHECK(flow.state.holdup == near(holdup, 1e-7));
    CHECK(flow.pressure_gradient == near(gradient, 1e-7));
    CHECK(flow.well_posed);
    CHECK_FALSE(flow.stable);

    const auto waves = linear_waves(model, flow, 1, tp::gas_response::incompressible);
    REQUIRE(waves.size() == 2);
    CHECK(std::abs(waves.front().frequency.real() - frequency) < 1e-6);
    CHECK(std::abs(waves.front().frequency.imag() - growth) < 1e-6);

    // Short waves grow fastest, and travel at the characteristic speeds.
    const tp::linear_wave ripple = linear_waves(model, flow, 1e-4).front();
    CHECK(ripple.frequency.imag() == near(flow.growth_rate, 1e-6));
    CHECK(ripple.frequency.real() / ripple.wavenumber == near(flow.wave_speeds[2].real(), 1e-6));
  }
}

TEST_CASE("steady flow: three holdups uphill") {
  const std::vector<double> holdups = checked_holdups(pipe_at(1), {0.0005, 10});
  REQUIRE(holdups.size() == 3);
  CHECK(std::abs(holdups[0] - 0.0019915) < 5e-8);
  CHECK(std::abs(holdups[1] - 0.0428256) < 5e-8);
  CHECK(std::abs(holdups[2] - 0.4380142) < 5e-8);
}

TEST_CASE("steady flow: the levels of Taitel and Dukler") {
  // They neglect v_L in the interface's stress, which is right for a very dense liquid.
  const double rho_l = 1e20;
  const tp::two_fluid_model model{tp::circle{1},
                                  tp::pipe_profile::straight(1),
                                  {.liquid = {rho_l, std::sqrt(rho_l) * 1e-6}, .gas = {1e-5, 1e-6}},
                                  tp::taitel_dukler{}};
  for (const auto& [level, martinelli] : {std::array{0.1, 0.070280}, std::array{0.25, 0.331754},
                                          std::array{0.5, 1.583862}, std::array{0.75, 8.330092}}) {
    // With these viscosities X² = (√ρ_L u_sL / u_sG)^1.8.
    const auto flows = steady_flows(model, {std::pow(martinelli, 1 / 0.9) / std::sqrt(rho_l), 1});
    REQUIRE(flows.size() == 1);
    CHECK(std::abs(flows.front().level - level) < 1e-6);
  }
}

TEST_CASE("steady flow: two holdups are told apart until they merge") {
  const round_model model = pipe_at(1);
  double three = 0.0005;
  double one = 0.01;
  for (int i = 0; i < 36; ++i) {
    const double rate = (three + one) / 2;
    (steady_flows(model, {rate, 10}).size() == 3 ? three : one) = rate;
  }
  const auto flows = steady_flows(model, {three, 10});
  CHECK(flows[0].state.holdup == near(flows[1].state.holdup, 1e-4));
  CHECK(liquid_needs_more(model, {three, 10}, (flows[0].state.holdup + flows[1].state.holdup) / 2));
}

TEST_CASE("steady flow: any rates at any angle give the roots of a fine scan, mirrored too") {
  dice random;
  for (int trial = 0; trial < 120; ++trial) {
    const double degrees = random.sign() * (trial % 10 == 0 ? 90 : random.logarithmic(0.01, 90));
    const double usl = trial % 11 == 0 ? 0 : random.sign() * random.logarithmic(1e-8, 3);
    const double usg = trial % 7 == 0 ? 0 : random.sign() * random.logarithmic(1e-3, 50);
    CAPTURE(trial);
    const round_model model = pipe_at(degrees);
    const std::vector<double> holdups = checked_holdups(model, {usl, usg});

    const auto at = [](int i) { return 1 / (1 + std::exp(-0.02 * i)); };
    int changes = 0;
    for (int i = -1000; i < 1000; ++i) {
      changes += static_cast<int>(liquid_needs_more(model, {usl, usg}, at(i)) !=
                                  liquid_needs_more(model, {usl, usg}, at(i + 1)));
    }
    CHECK(changes == std::count_if(holdups.begin(), holdups.end(),
                                   [&](double a) { return a > at(-1000) && a < at(1000); }));

    const auto mirrored = steady_flows(pipe_at(-degrees), {-usl, -usg});
    REQUIRE(mirrored.size() == holdups.size());
    for (std::size_t i = 0; i < holdups.size(); ++i) {
      CHECK(mirrored[i].state.holdup == near(holdups[i], 1e-12));
    }
  }
}

TEST_CASE("steady flow: the holdup falls with the liquid rate, with no floor") {
  const round_model model = pipe_at(0);
  // A laminar film under a fixed stress has v_L ∝ h ∝ α^(2/3), and so α ∝ u_sL^(3/5).
  const double film = checked_holdups(model, {1e-30, 5}).at(0);
  CHECK(checked_holdups(model, {1e-80, 5}).at(0) == near(1e-30 * film, 1e-5));
  CHECK(checked_holdups(model, {1e-130, 5}).at(0) == near(1e-60 * film, 1e-5));
  CHECK(steady_flows(model, {1e-80, 5}).front().stable);
  CHECK_THROWS_AS(steady_flows(model, {1e-200, 5}), tp::limit_error);
  CHECK(checked_holdups(model, {1, 1e-5}).at(0) > 0.9999);
}

TEST_CASE("steady flow: one phase alone, and flooding") {
  const auto dry = steady_flows(pipe_at(0), {0, 0.01});
  REQUIRE(dry.size() == 1);
  CHECK(dry.front().state.holdup == 0);
  CHECK(dry.front().pressure_gradient == near(-32 * 1.8e-5 * 0.01 / 0.01, 1e-12));
  const auto full = steady_flows(pipe_at(90), {0.001, 0});
  REQUIRE(full.size() == 1);
  CHECK(full.front().state.holdup == 1);
  CHECK(full.front().pressure_gradient == near(-998 * 9.81 - 32 * 1e-3 * 0.001 / 0.01, 1e-12));
  CHECK(steady_flows(pipe_at(5), {-0.01, 1}).size() == 2);
  CHECK(steady_flows(pipe_at(5), {-1, 30}).empty());
}

TEST_CASE("steady flow: the inclination is that of the place") {
  const round_model line{tp::circle{0.1}, {{0, 0}, {100, -2}, {200, 0}}};
  CHECK(steady_flows(line, {0.01, 1, 1e5, 50}).at(0).state.holdup < 0.1);
  CHECK(steady_flows(line, {0.01, 1, 1e5, 150}).at(0).state.holdup > 0.5);
}

TEST_CASE("steady flow: stable means that no wavelength grows") {
  dice random;
  std::array<int, 3> seen{};
  for (int trial = 0; trial < 150; ++trial) {
    const round_model model = pipe_at(random.uniform(-3, 1));
    const tp::flow_conditions given{random.logarithmic(1e-3, 1), random.logarithmic(0.1, 30)};
    for (const tp::steady_flow& flow : steady_flows(model, given)) {
      CAPTURE(trial);
      ++seen.at(flow.stable ? 0 : flow.well_posed ? 1 : 2);
      CHECK(flow.well_posed == (flow.wave_speeds[1].imag() == 0));
      if (!flow.well_posed) {
        CHECK(std::isinf(flow.growth_rate));
        continue;
      }
      for (const double wavelength : {0.01, 1.0, 100.0}) {
        const auto waves = linear_waves(model, flow, wavelength, tp::gas_response::incompressible);
        CHECK(flow.stable == (waves.front().frequency.imag() < 0));
        CHECK(waves.front().frequency.imag() <= 1.02 * flow.growth_rate);
      }
    }
  }
  CHECK(*std::min_element(seen.begin(), seen.end()) > 10);
}

TEST_CASE("linear waves: all four solve the compressible equations") {
  for (const round_model& model : {pipe_at(0), pipe_at(-2, 1.2), pipe_at(30, 1.2)}) {
    const tp::steady_flow flow = steady_flows(model, {0.3, 6}).at(0);
    for (const double wavelength : {1.0, 300.0}) {
      const auto waves = linear_waves(model, flow, wavelength);
      REQUIRE(waves.size() == 4);
      for (const tp::linear_wave& wave : waves) check_solves(model, flow, wave);
    }
  }
}

TEST_CASE("steady flow: bad input is refused by name") {
  const round_model model = pipe_at(0);
  CHECK(refuses([&] { steady_flows(model, {std::nan(""), 1}); }, "liquid velocity"));
  CHECK(refuses([&] { steady_flows(model, {1, HUGE_VAL}); }, "gas velocity"));
  CHECK(refuses([&] { steady_flows(model, {1e200, 1}); }, "not finite"));
  CHECK(refuses([&] { steady_flows(model, {1, 1, -1}); }, "pressure"));
  CHECK(refuses([&] { steady_flows(model, {1, 1, 1e9}); }, "below the liquid's"));
  CHECK(refuses([&] { steady_flows(model, {1, 1, 1e5, 2}); }, "outside the pipe"));
  CHECK(refuses([&] { steady_flows(model, {0, 0}); }, "every holdup"));
  CHECK(refuses([&] { linear_waves(model, steady_flows(model, {1, 1}).at(0), 0); }, "wavelength"));
  CHECK(refuses([&] { linear_waves(model, steady_flows(model, {0, 1}).at(0), 1); }, "both phases"));
}
