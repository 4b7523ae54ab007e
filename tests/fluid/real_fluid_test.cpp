// Black oils, and the equilibria of tables.
#include <support/common.hpp>
#include <support/pvt_tables.hpp>
#include <support/random_problems.hpp>
#include <twophase/fluid/black_oil.hpp>

namespace {

constexpr double psia = 6894.757;
/// In Sm³/Sm³, from 60 °F to 15 °C.
constexpr double scf_per_stb = 0.1781076 * 288.15 / 288.7056;
constexpr double at_180_f = 355.3722;

bool matches(double value, double expected, double share) {
  CAPTURE(value);
  return std::abs(value / expected - 1) < share;
}

}  // namespace

// pyrestoolbox gives these, but for the volume factor, which is by hand.
TEST_CASE("black oil: Standing's and Beggs and Robinson's values, also through its table") {
  const tp::black_oil oil({35, 0.75, 600 * scf_per_stb});
  const double bubble = oil.bubble_point(at_180_f);
  CHECK(matches(bubble, 2463.0 * psia, 1e-4));
  CHECK(matches(oil.dissolved_gas(1500 * psia, at_180_f), 332.7 * scf_per_stb, 2e-4));
  CHECK(matches(oil.volume_factor(bubble, at_180_f), 1.335, 2e-4));
  CHECK(matches(oil.dead_viscosity(at_180_f), 2.1833e-3, 1e-4));
  CHECK(matches(oil.oil_viscosity(bubble, at_180_f), 0.5776e-3, 1e-4));

  const tp::tabulated_fluid fluid(oil.table());
  CHECK(matches(fluid.gas_share(1500 * psia, at_180_f),
                fluid.standard_gas_share() * (1 - 332.73 / 600), 1e-3));
  const auto gas = fluid.gas(1500 * psia, at_180_f);
  CHECK(
      matches(gas.density, 1500 * psia * 0.75 * 0.0289647 / (0.86329 * 8.314463 * at_180_f), 1e-3));
  CHECK(matches(gas.viscosity, 0.015594e-3, 1e-3));
  const double mass = 141.5 / 166.5 * 999.016 + 600 * scf_per_stb * 0.75 * 1.22499;
  CHECK(matches(fluid.liquid(bubble, at_180_f).density, mass / 1.3352, 1e-3));
}

TEST_CASE("black oil: it passes through what was measured") {
  const tp::black_oil oil({.oil_api = 30,
                           .gas_gravity = 0.7,
                           .gas_oil_ratio = 90,
                           .bubble_point = {{200e5, 360, 1.1e-3}},
                           .dead_viscosities = {{280, 0.08}, {360, 4e-3}}});
  CHECK(matches(oil.bubble_point(360), 200e5, 1e-12));
  CHECK(matches(oil.dissolved_gas(199.999e5, 360), 90, 1e-4));
  CHECK(matches(oil.oil_viscosity(200e5, 360), 1.1e-3, 1e-9));
  CHECK(matches(oil.dead_viscosity(280), 0.08, 1e-9));
  for (const double t : {277.0, 330.0})
    CHECK(
        matches(tp::black_oil({.oil_api = 30, .gas_gravity = 0.7, .dead_viscosities = {{t, 0.05}}})
                    .dead_viscosity(t),
                0.05, 1e-9));
  CHECK(support::refused<tp::input_error>("within a factor of 3", [] {
    tp::black_oil(
        {.oil_api = 30, .gas_gravity = 0.7, .gas_oil_ratio = 90, .bubble_point = {{200, 360}}});
  }));
  CHECK(support::refused<tp::input_error>("API gravity", [] { tp::black_oil({0.85, 0.7, 90}); }));
}

TEST_CASE("black oil: water adds its volume to the liquid") {
  const tp::tabulated_fluid fluid(tp::black_oil({35, 0.75, 0, 0.25, 1.07}).table());
  const tp::stock_tank volumes = fluid.standard_volumes(0, 1);
  CHECK(matches(volumes.water / (volumes.oil + volumes.water), 0.25, 1e-12));
  CHECK(matches(fluid.liquid(101325.0, 288.15).density, 0.75 * 849.0 + 0.25 * 1069.0, 3e-3));
}

TEST_CASE("a table: mixtures that are not its feed follow Henry's law, and keep their gas") {
  using support::soda;
  const tp::tabulated_fluid fluid(soda::table());
  support::random_numbers random(1);
  for (int k = 0; k < 300; ++k) {
    const double p = random.uniform(5e5, 90e5);
    const double t = random.uniform(280, 360);
    const double light = k % 2 == 0 ? random.uniform(0, 1) : random.uniform(0, 0.1);
    const auto state = fluid.equilibria()->at(p, t, light - soda::light);
    const double x = std::min(soda::saturation(p, t), light);
    CHECK(std::abs(state.gas_share() - (light - x) / (1 - x)) < 2e-5);
    CHECK(matches(state.liquid.density * soda::liquid_volume(p, x), 1, 1e-3));
    CHECK(std::abs(state.liquid.enthalpy - (2000 * t + p / 850 - soda::heat_of_solution * x)) <
          300);
  }
}

TEST_CASE("a table: no mixture swells under pressure, and a batch gives what its lanes do") {
  using batch = tp::vector_path<>::pack<double>;
  support::random_numbers random(2);
  for (const tp::pvt_table& table :
       {tp::read_pvt_table(TWOPHASE_TEST_DATA "/../../examples/cases/gas_condensate.tab"),
        tp::black_oil({15, 0.6, 10, 0.8}).table(), tp::black_oil({45, 0.9, 600, 0.2}).table()}) {
    const tp::tabulated_fluid fluid(table);
    const tp::detail::flash_table& own = *fluid.equilibria();
    const auto volume = [](const tp::detail::equilibrium<double>& state) {
      return std::lerp(1 / state.liquid.density, 1 / state.gas.density, state.gas_share());
    };
    for (int k = 0; k < 2000; ++k) {
      const double p = random.uniform(1e5, 170e5);
      const double t = random.uniform(275, 355);
      const auto before = own.at(random.uniform(1e5, 170e5), t, 0.0);
      const double excess = before.of_gas.value - before.gap * (1 - random.log_uniform(1e-6, 1));
      CHECK(volume(own.at(p + 1, t, excess)) < volume(own.at(p, t, excess)));

      const auto pressure_in = [=](std::ptrdiff_t lane) {
        return p / static_cast<double>(1 + lane % 3);
      };
      const auto all = own.at(tp::detail::gather<batch>(0, pressure_in), batch(t), batch(excess));
      const std::ptrdiff_t lane = k % tp::detail::lanes<batch>;
      CHECK(matches(tp::detail::lane(all.liquid.density, lane),
                    own.at(pressure_in(lane), t, excess).liquid.density, 1e-12));
    }
  }
}

TEST_CASE("a table: what it lacks is named with its place") {
  const auto refused = [](const char* words, const std::function<void(tp::pvt_point&)>& change) {
    tp::pvt_table table = support::soda::table(4, 3);
    change(table.points[1]);
    return support::refused<tp::input_error>(words, [&] { tp::tabulated_fluid{table}; });
  };
  CHECK(refused("NaN for the oil's viscosity at 100000 Pa and 313.15 K",
                [](auto& point) { point.oil.viscosity = NAN; }));
  CHECK(refused("0 for the gas's density", [](auto& point) { point.gas.density = 0; }));
  CHECK(refused("NaN for the gas's share", [](auto& point) { point.gas_share = NAN; }));
  const tp::tabulated_fluid fluid(support::soda::table(4, 3));
  CHECK(support::refused<tp::input_error>("lie outside the table, which goes from 100000 Pa",
                                          [&] { fluid.gas_share(400e5, 300); }));
}
