#include <doctest/doctest.h>

#include <support/common.hpp>
#include <support/random_problems.hpp>
#include <twophase/fluid/natural_gas.hpp>
#include <twophase/fluid/thermal_liquid.hpp>

namespace {

bool agrees(double value, double expected, double share) {
  return value == doctest::Approx(expected).epsilon(share).scale(0);
}

}  // namespace

TEST_CASE("a natural gas has the Z and the viscosity that pyrestoolbox gives") {
  const tp::natural_gas gas{0.75};
  const double p = 1500 * 6894.757;
  const double temperature = (180 + 459.67) / 1.8;
  CHECK(agrees(p * gas.molar_mass() / (gas(p, temperature).density * 8.314462 * temperature),
               0.86329, 1e-5));
  CHECK(agrees(gas(p, temperature).viscosity, 0.015594e-3, 1e-4));
}

TEST_CASE("the lightest natural gas is near CoolProp's methane") {
  struct reference {
    double p, temperature, density, heat_capacity, viscosity, conductivity;
  };
  const tp::natural_gas gas{0.5539};
  for (const reference& methane : {reference{1e5, 300, 0.64425, 2235.8, 1.114e-5, 0.03439},
                                   reference{50e5, 280, 38.532, 2622.6, 1.150e-5, 0.03612},
                                   reference{100e5, 283.15, 83.624, 3193.1, 1.359e-5, 0.04400},
                                   reference{200e5, 330, 131.21, 3269.6, 1.812e-5, 0.05990}}) {
    const auto found = gas(methane.p, methane.temperature);
    CHECK(agrees(found.density, methane.density, 0.02));
    CHECK(agrees(found.heat_capacity, methane.heat_capacity, 0.05));
    CHECK(agrees(found.viscosity, methane.viscosity, 0.06));
    CHECK(agrees(found.conductivity, methane.conductivity, 0.1));
  }
  // Throttled from 100 to 50 bar, it cools from 283.15 to 261.08 K.
  const double before = gas(100e5, 283.15).enthalpy;
  CHECK((gas(50e5, 259.5).enthalpy < before && before < gas(50e5, 262.6).enthalpy));
}

TEST_CASE("each phase's slopes are those of its values, and its enthalpy fits its density") {
  support::random_numbers random(5);
  const auto check = [&](const auto& law, double p, double temperature) {
    const auto own = law(p, temperature);
    const auto values = [&](double a, double b) { return tp::phase_state<>(law(a, b)); };
    const auto secants = tp::detail::with_slopes(values, p, temperature);
    CHECK(agrees(secants.density_per_pressure, own.density_per_pressure, 1e-3));
    CHECK(agrees(secants.density_per_temperature, own.density_per_temperature, 1e-3));
    CHECK(agrees(secants.heat_capacity, own.heat_capacity, 1e-3));
    // Maxwell's relation, ∂h/∂p = (1 − β T) / ρ.
    const double maxwell = 1 + temperature * secants.density_per_temperature / own.density;
    CHECK(std::abs(own.density * secants.enthalpy_per_pressure - maxwell) < 2e-3);
    CHECK(std::abs(own.density * own.enthalpy_per_pressure - maxwell) < 2e-3);
  };
  for (int k = 0; k < 300; ++k) {
    const double p = random.log_uniform(1e4, 1000e5);
    const double temperature = random.uniform(260, 450);
    check(tp::natural_gas{random.uniform(0.55, 1)}, p, temperature);
    check(
        tp::thermal_gas{
            {.molar_mass = 0.02, .viscosity = 1e-5, .heat_capacity = 2000, .compressibility = 0.9}},
        p, temperature);
    check(tp::thermal_liquid{{.density = 800,
                              .viscosity = 1e-3,
                              .heat_capacity = 2000,
                              .conductivity = 0.1,
                              .expansion = 9e-4}},
          p, temperature);
  }
}

TEST_CASE("a natural gas has no state where it would be a liquid, or beyond its correlation") {
  const tp::natural_gas gas{0.7};  // critical at 210 K and 45.7 bar
  for (const auto& [p, temperature] :
       {std::pair{60e5, 205.0}, {30e5, 180.0}, {1e5, 140.0}, {1500e5, 400.0}, {1e5, 700.0}})
    CHECK(std::isnan(gas(p, temperature).density));
  CHECK(agrees(gas(1e4, 160.0).density, 1e4 * gas.molar_mass() / (8.314462 * 160), 0.01));
}

TEST_CASE("a liquid's viscosity passes through its pairs, and follows Andrade between and beyond") {
  const tp::thermal_liquid oil{{.density = 900,
                                .heat_capacity = 2000,
                                .conductivity = 0.1,
                                .viscosities = {{280, 1}, {300, 0.1}, {350, 0.01}}}};
  const auto viscosity = [&](double temperature) { return oil(1e5, temperature).viscosity; };
  CHECK((agrees(viscosity(280), 1, 1e-12) && agrees(viscosity(300), 0.1, 1e-12) &&
         agrees(viscosity(350), 0.01, 1e-12)));
  CHECK(agrees(viscosity(2 / (1 / 280.0 + 1 / 300.0)), std::sqrt(0.1), 1e-12));
  CHECK(agrees(viscosity(1 / (2 / 280.0 - 1 / 300.0)), 10, 1e-12));
  CHECK(agrees(viscosity(1 / (2 / 350.0 - 1 / 300.0)), 0.001, 1e-12));
}

TEST_CASE("fluids name the parameter that is wrong") {
  using support::refused;
  CHECK(refused<tp::input_error>("gravity", [] { tp::natural_gas{19}; }));
  CHECK(refused<tp::input_error>("above Z R / M", [] { tp::thermal_gas{{0.016, 1e-5, 2.2}}; }));
  CHECK(refused<tp::input_error>("heat capacity", [] { tp::thermal_liquid{{800, 1e-3, 0, 0.1}}; }));
  CHECK(refused<tp::input_error>("rising temperatures", [] {
    tp::thermal_liquid{{.density = 800,
                        .heat_capacity = 2000,
                        .conductivity = 0.1,
                        .viscosities = {{300, 0.1}, {280, 1}}}};
  }));
  static_assert(!tp::thermal_fluid<tp::natural_gas>);
}
