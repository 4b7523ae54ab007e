// Fluids, the profile, the friction laws, and the pointwise functions of the model that joins them.
#include <doctest/doctest.h>

#include "checks.hpp"

#include <twophase/model/two_fluid.hpp>

#include <numbers>

namespace tp = twophase;
using namespace pipe_checks;

namespace {

constexpr double pi = std::numbers::pi;

static_assert(tp::friction_law<tp::haaland> && tp::friction_law<double (*)(double, double)>);
static_assert(!tp::friction_law<double> && !tp::friction_law<double (*)(double)>);

tp::two_fluid_model<tp::circle> round_pipe(const tp::two_fluid_parameters& parameters = {}) {
  return {tp::circle{0.1}, tp::pipe_profile::straight(1), parameters};
}

template <class Model, class V>
tp::drag_coefficients<V> drag(const Model& model, const V& holdup, const V& v_g, const V& v_l) {
  return model.drag(model.section().cut(holdup), holdup, V(1.2), v_g, v_l);
}

/// Each lane gives the scalar result, and the same bits whatever its neighbours hold.
template <class Model>
void check_lanes(const Model& model) {
  dice random;
  for (int trial = 0; trial < 300; ++trial) {
    lane_values holdup{};
    lane_values v_g{};
    lane_values v_l{};
    for (std::size_t i = 0; i < holdup.size(); ++i) {
      holdup[i] = trial % 3 == 0 ? random.logarithmic(1e-100, 1) : random.uniform(0, 1);
      v_g[i] = random.sign() * random.logarithmic(1e-4, 100);
      v_l[i] = random.sign() * random.logarithmic(1e-4, 10);
    }
    // Through a pointer, so that both calls run the same instructions.
    const volatile auto vector_drag = &drag<Model, pack>;
    const auto mixed = vector_drag(model, to_pack(holdup), to_pack(v_g), to_pack(v_l));
    for (std::size_t i = 0; i < holdup.size(); ++i) {
      const auto scalar = drag(model, holdup[i], v_g[i], v_l[i]);
      const auto alone = vector_drag(model, pack(holdup[i]), pack(v_g[i]), pack(v_l[i]));
      CHECK(lane(mixed.liquid_wall, i) == near(scalar.liquid_wall, 1e-12));
      CHECK(lane(mixed.gas_wall, i) == near(scalar.gas_wall, 1e-12));
      CHECK(lane(mixed.interfacial, i) == near(scalar.interfacial, 1e-12));
      CHECK(lane(mixed.liquid_wall, i) == lane(alone.liquid_wall, i));
      CHECK(lane(mixed.gas_wall, i) == lane(alone.gas_wall, i));
      CHECK(lane(mixed.interfacial, i) == lane(alone.interfacial, i));
    }
  }
}

template <class Model>
void check_finite_and_odd(const Model& model) {
  for (const double holdup : {0.0, 1e-100, 1e-9, 0.5, 1 - 1e-12, 1.0}) {
    for (const double v_g : {0.0, 1e-12, 1.0, 500.0}) {
      for (const double v_l : {0.0, 1e-12, -1e-12, 3.0}) {
        const auto ahead = drag(model, pack(holdup), pack(v_g), pack(v_l));
        const auto back = drag(model, pack(holdup), pack(-v_g), pack(-v_l));
        using result = tp::drag_coefficients<pack>;
        for (const auto k : {&result::liquid_wall, &result::gas_wall, &result::interfacial}) {
          CHECK(std::isfinite(lane(ahead.*k, 0)));
          CHECK(lane(ahead.*k, 0) >= 0);
          CHECK(lane(ahead.*k, 0) == near(lane(back.*k, 0), 1e-14));
        }
      }
    }
  }
}

/// Whether the determinant of the quasi-linear system changes sign four times as λ runs.
bool has_real_speeds(double a, double rho_g, double slip, double c, double b_l, double b_g) {
  const auto determinant = [&](double lambda) {
    const double u = slip - lambda;
    return (1 - a) * (1 - u * u / (c * c)) * (998.2 * lambda * lambda - b_l) +
           a * (rho_g * u * u + b_g);
  };
  int changes = 0;
  bool positive = false;
  for (int i = -20000; i <= 20000; ++i) {
    const bool now = determinant(1e-2 * std::sinh(i * 7e-4)) > 0;
    changes += now != positive ? 1 : 0;
    positive = now;
  }
  return changes == 4;
}

}  // namespace

TEST_CASE("fluids: air, and the two ways to give a gas") {
  CHECK(tp::air().density(101325.0) == near(1.2041, 1e-4));
  const auto gas = tp::gas_properties::from_density(2, 2e5, 1e-5);
  CHECK(gas.density(1e5) == near(1, 1e-15));
  CHECK(gas.sound_speed() == near(std::sqrt(1e5), 1e-15));
  CHECK(refuses([] { return tp::gas_properties::from_molar_mass(0.016, -5, 1); }, "temperature"));
  CHECK(refuses([] { return tp::gas_properties::from_density(1, 0, 1); }, "pressure"));
}

TEST_CASE("profile: elevations and inclinations") {
  const tp::pipe_profile line{{0, 10}, {5, 7}, {10, 11}, {12, 11}};
  CHECK(line.length() == 12);
  CHECK(line.elevation(2.5) == 8.5);
  CHECK(line.elevation(12) == 11);
  CHECK(line.elevation(-5) == 13);
  CHECK(line.inclination_at(0).sine == near(-0.6, 1e-15));
  CHECK(line.inclination_at(5).cosine == near(0.6, 1e-15));
  CHECK(line.inclination_at(12).cosine == 1);
  CHECK(line.inclination_between(4, 6).sine == near(0.1, 1e-14));
  CHECK(line.inclination_between(4, 5).sine == line.inclination_at(4).sine);
  CHECK(tp::pipe_profile::straight(10, pi / 6).elevation(10) == near(5, 1e-15));
}

TEST_CASE("profile: a vertical pipe is vertical in spite of rounding") {
  const tp::pipe_profile riser{{0, 1000.1}, {0.1, 1000.2}, {0.1 + 0.2, 1000.4}};
  for (const tp::inclination slope : {riser.inclination_at(0), riser.inclination_at(0.2),
                                      riser.inclination_between(0.09, 0.11)}) {
    CHECK(slope.sine == 1);
    CHECK(slope.cosine == 0);
  }
  CHECK(tp::pipe_profile::straight(12, -pi / 2).inclination_at(3).sine == -1);
}

TEST_CASE("profile: bad points are refused") {
  CHECK(refuses([] { return tp::pipe_profile{{0, 0}}; }, "2 points"));
  CHECK(refuses([] { return tp::pipe_profile{{1, 0}, {1, 0}}; }, "2 points"));
  CHECK(refuses([] { return tp::pipe_profile{{0, 0}, {2, 0}, {2, 1}}; }, "must rise"));
  CHECK(refuses([] { return tp::pipe_profile{{0, 0}, {1, 1.001}}; }, "steeper"));
  CHECK(refuses([] { return tp::pipe_profile{{0, 0}, {1, std::nan("")}}; }, "elevation"));
  CHECK(refuses([] { return tp::pipe_profile::straight(1, 2); }, "angle"));
  CHECK(refuses([] { return tp::pipe_profile::straight(0); }, "length"));
}

TEST_CASE("friction: published factors") {
  // Darcy factors from the documentation of the Python package `fluids`.
  CHECK(4 * fanning_factor(tp::churchill{}, 1e5, 1e-4) == near(0.018462624566280075, 1e-13));
  CHECK(4 * fanning_factor(tp::haaland{}, 1e5, 1e-4) == near(0.018265053014793857, 1e-13));
  CHECK(fanning_factor(tp::taitel_dukler{}, 1e5, 0) == near(0.0046, 1e-13));
  CHECK(fanning_factor(tp::no_friction{}, 1e5, 0) == 0);
  for (const double re : {1e-200, 1.0, 500.0}) {
    CHECK(fanning_factor(tp::churchill{}, re, 0.01) == near(16 / re, 1e-13));
    CHECK(fanning_factor(tp::haaland{}, re, 0.01) == near(16 / re, 1e-13));
    CHECK(fanning_factor(tp::taitel_dukler{}, re, 0.01) == near(16 / re, 1e-13));
  }
  CHECK(refuses([] { return fanning_factor(tp::churchill{}, 0, 0); }, "Reynolds"));
}

TEST_CASE("friction: Churchill's formula as printed, through the transition") {
  for (int i = 0; i < 200; ++i) {
    const double re = std::pow(10, i / 20.0);
    for (const double rough : {0.0, 1e-4, 0.05}) {
      const double a = std::pow(2.457 * std::log(1 / (std::pow(7 / re, 0.9) + 0.27 * rough)), 16);
      const double b = std::pow(37530 / re, 16);
      const double f = 2 * std::pow(std::pow(8 / re, 12) + std::pow(a + b, -1.5), 1.0 / 12);
      CHECK(lane(tp::churchill{}.poiseuille(pack(re), pack(rough)), 0) == near(f * re, 1e-13));
    }
  }
}

TEST_CASE("friction: the stress rises with the velocity, within the model's bound") {
  const auto check = [](const auto& law) {
    for (const double rough : {0.0, 1e-3, 0.5}) {
      for (int i = 0; i < 1500; ++i) {
        const double re = std::exp(0.01 * i);
        const double power = 2 + 100 * std::log(fanning_factor(law, re * std::exp(0.01), rough) /
                                                fanning_factor(law, re, rough));
        CHECK(power > 1 - 1e-9);
        CHECK(power < tp::two_fluid_model<tp::circle>::drag_steepness + 1e-9);
      }
    }
  };
  check(tp::churchill{});
  check(tp::haaland{});
  check(tp::taitel_dukler{});
}

TEST_CASE("model: drag is Hagen and Poiseuille's in slow flow, and has the interface's floor") {
  const auto model = round_pipe();
  CHECK(drag(model, 1.0, 0.0, 1e-12).liquid_wall == near(32 * 1.002e-3 / 0.01, 1e-13));
  CHECK(drag(model, 0.0, 0.0, 0.0).gas_wall == near(32 * 1.82e-5 / 0.01, 1e-13));
  const double per_factor = 1.2 / 2 * 0.1 / model.section().area();
  CHECK(drag(model, 0.5, 11.0, 1.0).interfacial == near(0.014 * 10 * per_factor, 1e-13));
  const double reynolds_at_rest = 1.2 * 0.01 * (0.1 * pi / (pi + 2)) / 1.82e-5;
  CHECK(drag(model, 0.5, 0.0, 1.0).interfacial == near(16 / reynolds_at_rest * per_factor, 1e-13));
}

TEST_CASE("model: drag is finite and even at rest and in films, and the same on every path") {
  const auto check = [](const auto& model) {
    check_finite_and_odd(model);
    check_lanes(model);
  };
  check(round_pipe({.roughness = 1e-3}));
  check(tp::two_fluid_model{tp::rectangle{0.2, 0.1},
                            tp::pipe_profile::straight(1),
                            {.roughness = 1e-4},
                            tp::haaland{},
                            tp::taitel_dukler{}});
}

TEST_CASE("model: friction laws of the user's, generic or scalar, and none") {
  const tp::rectangle channel{1, 1};
  const auto line = tp::pipe_profile::straight(1);
  const tp::two_fluid_model own{channel,
                                line,
                                {},
                                [](auto re, auto) { return 24.0 / re; },
                                [](double, double rough) { return 0.02 + rough; }};
  CHECK(drag(own, 0.5, 3.0, 0.0).liquid_wall == near(24 * 1.002e-3, 1e-13));
  CHECK(drag(own, 0.5, 3.0, 1.0).interfacial == near(0.02 * 1.2, 1e-13));
  check_lanes(own);

  const auto none = drag(tp::two_fluid_model{channel, line, {}, tp::no_friction{}}, 0.5, 3.0, 1.0);
  CHECK(none.liquid_wall + none.gas_wall + none.interfacial == 0);
}

TEST_CASE("model: well-posed just where the wave speeds are real and the slip is subsonic") {
  dice random;
  int real_ones = 0;
  constexpr int trials = 600;
  for (int trial = 0; trial < trials; ++trial) {
    const double delta = std::array{0.0, 0.5, 1.2}.at(static_cast<std::size_t>(trial % 3));
    const auto model = round_pipe({.delta = delta});
    const double a = random.uniform(0.02, 0.98);
    const double rho_g = random.logarithmic(1, 200);
    const double slip = random.sign() * random.logarithmic(1, delta == 0 ? 900 : 250);
    const double cosine = random.uniform(0, 1);
    const double weight = 9.81 * cosine * model.section().cut(a).level_slope;
    const double dp =
        delta * a * (1 - a) * rho_g * 998.2 * slip * slip / (rho_g * a + 998.2 * (1 - a));
    CHECK(model.interface_pressure(a, rho_g, slip) == near(dp, 1e-14));
    const bool expected = std::abs(slip) < model.gas().sound_speed() &&
                          has_real_speeds(a, rho_g, slip, model.gas().sound_speed(),
                                          a * 998.2 * weight + dp, (1 - a) * rho_g * weight - dp);
    real_ones += expected ? 1 : 0;
    CHECK(tp::math::all(model.well_posed(model.section().cut(pack(a)), pack(a), pack(rho_g),
                                         pack(slip), pack(cosine))) == expected);
  }
  CHECK(real_ones > trials / 5);
  CHECK(real_ones < trials * 4 / 5);
}

TEST_CASE("model: well-posedness of dry and vertical pipes") {
  const auto vertical = [](double delta, double holdup, double slip) {
    const auto model = round_pipe({.delta = delta});
    return model.well_posed(model.section().cut(holdup), holdup, 1.2, slip, 0.0);
  };
  CHECK(vertical(0, 0, 10));
  CHECK(vertical(0, 1e-100, 10));
  for (const double holdup : {1e-90, 1e-9, 0.2, 0.8, 1 - 1e-9}) {
    CAPTURE(holdup);
    CHECK(vertical(0, holdup, 0));
    CHECK(vertical(0, holdup, 1e-14));
    CHECK_FALSE(vertical(0, holdup, 0.01));
    CHECK_FALSE(vertical(0.9, holdup, 10));
    CHECK(vertical(1, holdup, 30));
    CHECK(vertical(1.2, holdup, 100));
  }
}

TEST_CASE("model: bad parameters are refused by name") {
  CHECK(refuses([] { round_pipe({.liquid = {-1, 1}}); }, "liquid's density"));
  CHECK(refuses([] { round_pipe({.liquid = {1000, 0}}); }, "liquid's viscosity"));
  CHECK(refuses([] { round_pipe({.gas = {0, 1}}); }, "C_G"));
  CHECK(refuses([] { round_pipe({.gas = {1e-5, std::nan("")}}); }, "gas's viscosity"));
  CHECK(refuses([] { round_pipe({.roughness = -1}); }, "roughness"));
  CHECK(refuses([] { round_pipe({.roughness = 0.06}); }, "roughness"));
  CHECK(refuses([] { round_pipe({.gravity = -9.81}); }, "gravity"));
  CHECK(refuses([] { round_pipe({.delta = -1}); }, "delta"));
}
