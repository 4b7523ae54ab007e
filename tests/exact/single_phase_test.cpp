#include <doctest/doctest.h>

#include <twophase/exact/godunov.hpp>
#include <twophase/flux/flux.hpp>
#include <twophase/pressure/incompressible_liquid.hpp>
#include <twophase/pressure/polytropic.hpp>
#include <twophase/pressure/pressure_law.hpp>
#include <twophase/pressure/shallow_water.hpp>
#include <twophase/pressure/tabulated_law.hpp>

#include <limits>
#include <sstream>

#include "checks.hpp"

namespace {

namespace tp = twophase;
using exact_test::cause_of;
using exact_test::near;
using state = tp::primitive<double>;
using enum tp::wave_family;
using enum tp::wave_kind;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
const tp::shallow_water water{9.8};
const tp::ideal_gas isothermal{1.0};

template <class Law>
auto solve(const Law& law, state left, state right) {
  return tp::solve_riemann(law, {left, right});
}

// The integral form of the equations on the triangle with the corners (0, 0), (a, 1) and (b, 1).
template <class Law>
void check_conservation(const Law& law, const tp::riemann_solution<state>& s, double a, double b) {
  const auto through_ray = [&](double xi) {
    return xi * tp::to_conserved(s(xi, 1)) - tp::physical_flux(law, s(xi, 1));
  };
  const auto inside = (b - a) * tp::to_conserved(s.average(a, b, 1));
  const auto crossed = through_ray(b) - through_ray(a);
  double mass = s.problem().left.m;
  for (const auto& w : s.waves()) mass = std::max(mass, w.right.m);
  const double speed =
      std::abs(a) + std::abs(b) + std::abs(s.waves().front().from) + std::abs(s.waves().back().to);
  CHECK(std::abs(inside.m - crossed.m) <= 1e-10 * mass * speed);
  CHECK(std::abs(inside.q - crossed.q) <= 1e-10 * mass * speed * speed);
}

template <class Law>
void check_random_problems(const Law& law, double least, double most, double fastest) {
  exact_test::draw draw;
  for (int i = 0; i < 60; ++i) {
    const state left{draw.log_uniform(least, most), draw.uniform(-fastest, fastest)};
    const state right{draw.log_uniform(least, most), draw.uniform(-fastest, fastest)};
    INFO("(", left.m, ", ", left.v, "), (", right.m, ", ", right.v, ")");
    const auto s = solve(law, left, right);
    REQUIRE(s.waves().size() == 2);
    for (const auto& w : s.waves()) {
      if (w.kind == shock) CHECK(tp::satisfies_lax(law, w.family, w.left, w.right, w.from));
    }
    const double a = s.waves().front().from - 0.1;
    const double b = s.waves().back().to + 0.1;
    const double cut = draw.uniform(a, b);
    check_conservation(law, s, a, cut);
    check_conservation(law, s, cut, b);

    const state image = solve(law, {right.m, -right.v}, {left.m, -left.v})(-cut, 1);
    CHECK(image.m == near(s(cut, 1).m, 1e-12));
    CHECK(image.v == near(-s(cut, 1).v, 1e-12));

    const auto flux = tp::godunov{}(law, left, right);
    CHECK(flux.m == near(tp::physical_flux(law, s(0, 1)).m, 1e-12));
    CHECK(flux.q == near(tp::physical_flux(law, s(0, 1)).q, 1e-12));
  }
}

}  // namespace

TEST_CASE("the wave curves of shallow water have their closed forms") {
  const state known{2, 0.5};
  const auto point = tp::hugoniot_locus(water, lambda1, known, 3.0);
  CHECK(point.state.v == near(0.5 - std::sqrt(4.9 * (1.0 / 2 + 1.0 / 3)), 1e-15));
  CHECK(point.speed == near(3 * point.state.v - 1, 1e-14));
  CHECK(tp::satisfies_lax(water, lambda1, known, point.state, point.speed));
  CHECK_FALSE(tp::satisfies_lax(water, lambda1, point.state, known, point.speed));
  for (const double m : {0.0, 1e-20, 0.3, 1.999, 2.0, 1e6}) {
    CHECK(tp::rarefaction_curve(water, lambda2, known, m).v ==
          near(0.5 + 2 * (std::sqrt(9.8 * m) - std::sqrt(19.6)), 1e-14));
  }
  CHECK(tp::eigenvalue(water, lambda1, known) == near(0.5 - std::sqrt(19.6), 1e-15));
  CHECK_THROWS_AS(tp::hugoniot_locus(water, lambda1, known, 0.0), tp::input_error);
  CHECK_THROWS_AS(tp::rarefaction_curve(water, lambda1, known, -1.0), tp::state_error);
}

TEST_CASE("known middle states of one phase") {
  const auto middle = [](const auto& s) { return s.waves().at(0).right; };
  CHECK(middle(solve(tp::shallow_water{1.0}, {1, -1.5}, {1, 1.5})).m == near(0.0625, 1e-15));
  CHECK(middle(solve(water, {1, -5}, {1, 5})).m == near(0.0405636895));
  CHECK(middle(solve(isothermal, {1, 32}, {1, -32})).m == near(1025.99902534, 1e-11));

  const auto dam = solve(tp::shallow_water{1.0}, {3, 0}, {1, 0});
  CHECK(middle(dam).m == near(1.8485766031));
  CHECK(middle(dam).v == near(0.7448542170));

  const auto transonic = solve(water, {1, 2.5}, {0.1, 0});
  CHECK(middle(transonic).m == near(0.6117527988));
  CHECK(middle(transonic).v == near(3.8639800537));
  CHECK(transonic(0, 1).v == near((2.5 + 2 * std::sqrt(9.8)) / 3, 1e-14));
}

TEST_CASE("a dam break onto a dry bed is Ritter's solution") {
  const double c = std::sqrt(9.8);
  for (const double bed : {0.0, 1e-300, 1e-100, 1e-33}) {
    for (const double side : {1.0, -1.0}) {
      INFO(bed, " ", side);
      const auto s = side > 0 ? solve(water, {1, 0}, {bed, 0}) : solve(water, {bed, 0}, {1, 0});
      // A bed of depth h slows the front by about h^(1/4).
      CHECK((side > 0 ? s.waves().back().to : -s.waves().front().from) ==
            near(6.2609903370, bed > 1e-50 ? 1e-7 : 1e-10));
      for (const double xi : {-3.0, 0.0, 2.0, 6.25}) {
        CHECK(s(side * xi, 1).m == near((2 * c - xi) * (2 * c - xi) / (9 * 9.8), 1e-14));
        CHECK(s(side * xi, 1).v == near(side * 2 * (c + xi) / 3, 1e-14));
      }
      CHECK(s(side * 7, 1).m == bed);
      CHECK(s.average(-10, 10, 1).m == near(0.5, 1e-13));
    }
  }
}

TEST_CASE("a vacuum opens between fans that cannot meet") {
  const auto s = solve(water, {0.1, -3}, {0.1, 3});
  CHECK(s.waves().at(0).to == near(-1.0201010127));
  CHECK(s.waves().at(1).from == near(1.0201010127));
  CHECK(s(0.5, 1).m == 0);
  CHECK(s(0.5, 1).v == 0);
  CHECK(solve(water, {0, 1}, {0, -1}).average(-1, 1, 1).m == 0);

  // The fronts move at v ± 2c / (γ − 1), also where c vanishes very slowly or very fast.
  for (const double gamma : {1.01, 1.4, 3.0, 7.0}) {
    const tp::polytropic law{gamma};
    const double escape = 2 * std::sqrt(gamma) / (gamma - 1);
    const auto apart = solve(law, {1, -escape - 1}, {1, escape + 1});
    CHECK(apart.waves().at(0).to == near(-1, 1e-10));
    check_conservation(law, apart, -escape, 0.5);
    CHECK(solve(law, {1, -escape}, {1, escape})(0, 1).m < 1e-4);
  }
}

TEST_CASE("waves of zero strength are left out") {
  CHECK(solve(water, {2, 1}, {2, 1}).waves().empty());
  CHECK(solve(water, {2, 1}, {2, 1})(0, 1).m == 2);

  const auto standing = solve(isothermal, {0.5, 2}, {2, 0.5});
  REQUIRE(standing.waves().size() == 1);
  CHECK(standing.waves()[0].kind == shock);
  CHECK(standing.waves()[0].from == near(0, 1e-14));

  // The same states the other way round have equal fluxes too, but must open into a fan.
  CHECK(solve(isothermal, {2, 0.5}, {0.5, 2}).waves().at(0).kind == rarefaction);
  CHECK(tp::godunov{}(isothermal, {2, 0.5}, {0.5, 2}).m == near(2 * std::exp(-0.5), 1e-14));
}

TEST_CASE("the liquid stays on its side of the pole") {
  const tp::incompressible_liquid liquid{1.0, 1.0, 0.01};
  const double m = solve(liquid, {0.9, 2}, {0.9, -2})(0, 1).m;
  CHECK(m < 1);
  CHECK((liquid.pressure(m) - liquid.pressure(0.9)) * (1 / 0.9 - 1 / m) == near(4));
  CHECK(cause_of<tp::state_error>([&] {
          solve(liquid, {0.9, 0}, {3, 0});
        }) == tp::state_fault::across_pole);

  // Just beyond the pole the law is concave, and streams that part do so through shocks.
  const auto concave = solve(liquid.under(2.0), {1.3, -0.5}, {1.3, 0.5});
  CHECK(concave.waves().at(0).kind == shock);
  CHECK(concave(0, 1).m < 1.3);
}

TEST_CASE("random problems of one phase are conservative, admissible and mirror-symmetric") {
  check_random_problems(water, 1e-6, 1e3, 30);
  check_random_problems(isothermal, 1e-4, 1e4, 30);
  check_random_problems(tp::polytropic{1.4}, 1e-4, 1e4, 20);
  check_random_problems(tp::polytropic{0.5}, 1e-2, 1e2, 2);
  check_random_problems(tp::incompressible_liquid{1e-5, 1000.0, 0.6}, 1, 999, 50);
  check_random_problems(tp::incompressible_liquid{1.0, 1.0, 2.0}, 2.8, 6, 0.3);
  check_random_problems(tp::incompressible_liquid{1.0, 1.0, 2.0}, 1.01, 1.2, 1);
  check_random_problems(tp::pressure_law{[](auto m) { return m * m * m + m * m; }}, 1e-3, 1e2, 20);
}

TEST_CASE("a problem of one phase that has no solution is refused by name") {
  using enum tp::riemann_fault;
  const tp::incompressible_liquid liquid{1.0, 1.0, 2.0};
  CHECK(cause_of([&] { solve(liquid, {1.2, 0}, {3, 0}); }) == not_genuinely_nonlinear);
  CHECK(cause_of([&] { tp::godunov{}(liquid, {1.2, 0}, {3, 0}); }) == not_genuinely_nonlinear);
  // Under this much gas p′ is negative from about m = 2 to 12.
  CHECK(cause_of([&] { solve(liquid.under(20.0), {14, -9}, {14, 9}); }) == not_hyperbolic);
  CHECK(cause_of([&] { solve(liquid.under(20.0), {1.1, 0}, {14, 0}); }) == not_hyperbolic);
  // The middle masses would be exp(−1000), and within 1e-20 of the pole.
  CHECK(cause_of([&] { solve(isothermal, {1, -1000}, {1, 1000}); }) == out_of_range);
  CHECK(cause_of([&] { solve(liquid, {0.5, 1e10}, {0.5, -1e10}); }) == out_of_range);
}

TEST_CASE("invalid data of one phase are refused by name") {
  using enum tp::state_fault;
  const tp::incompressible_liquid liquid{1.0, 1.0, 2.0};
  CHECK(cause_of<tp::state_error>([] { solve(water, {1, 0}, {-1, 0}); }) == not_positive);
  CHECK(cause_of<tp::state_error>([] { solve(isothermal, {0, 0}, {1, 0}); }) == not_positive);
  CHECK(cause_of<tp::state_error>([] { solve(water, {1, not_a_number}, {1, 0}); }) == not_finite);
  CHECK(cause_of<tp::state_error>([&] {
          solve(liquid.under(20.0), {5, 0}, {5, 0});
        }) == not_hyperbolic);
}

TEST_CASE("sampling and averaging") {
  const auto s = tp::solve_riemann(isothermal, {.left = {2, 0}, .right = {1, 0}, .position = 3});
  CHECK(s(2.9, 0).m == 2);
  CHECK(s(3, 0).m == 1);
  CHECK(s(-std::numeric_limits<double>::infinity(), 1).m == 2);
  CHECK(s(std::numeric_limits<double>::infinity(), 1).m == 1);
  CHECK(s.average(2, 6, 0).m == 1.25);
  CHECK(s.average(-5, -4, 2).m == 2);

  // Inside the fan m = 2 exp(−1 − ξ).
  CHECK(s(1.4, 2).m == near(2 * std::exp(-0.2), 1e-14));
  for (const double width : {0.2, 1e-6, 1e-13}) {
    CHECK(s.average(1.4, 1.4 + width, 2).m ==
          near(2 * std::exp(-0.2) * -std::expm1(-width / 2) / (width / 2), 1e-14));
  }

  CHECK_THROWS_AS(s(0, -1), tp::input_error);
  CHECK_THROWS_AS(s(not_a_number, 1), tp::input_error);
  CHECK_THROWS_AS(s.average(1, 0, 1), tp::input_error);
  CHECK_THROWS_AS(s.average(0, not_a_number, 1), tp::input_error);

  std::ostringstream table;
  table << solve(tp::shallow_water{1.0}, {3, 0}, {1, 0});
  CHECK(table.str().find("lambda1  rarefaction      -1.732050808") != std::string::npos);
  CHECK(table.str().find("1.848576603") != std::string::npos);
}

TEST_CASE("Godunov's flux") {
  static_assert(tp::numerical_flux<tp::godunov>);
  static_assert(!tp::numerical_flux<tp::godunov, tp::ideal_gas<float>>);
  const tp::godunov flux;

  // Between close states it is the upwind flux of sound waves, up to the square of the jump.
  const double c = std::sqrt(9.8);
  for (const double jump : {0.0, 1e-16, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3}) {
    const auto f = flux(water, {1, 0}, {1 + jump, 0});
    CHECK(std::abs(f.m + c * jump / 2) <= 3 * jump * jump + 1e-15);
    CHECK(std::abs(f.q - 4.9 * (1 + jump)) <= 9 * jump * jump + 4e-15);
  }

  CHECK(flux(water, {1, 0}, {0, 0}).m == near(8 * c / 27, 1e-14));
  CHECK(flux(water, {0, 0}, {1, 0}).m == near(-8 * c / 27, 1e-14));
  CHECK(flux(water, {0, 1}, {0, -1}).q == 0);
  CHECK(flux(water, {0.1, -3}, {0.1, 3}).q == 0);
  CHECK(flux(isothermal, {1, 0}, {0, 0}).m == near(std::exp(-1.0), 1e-14));
  CHECK(flux(isothermal, {1, -1000}, {1, 1000}).q == 0);

  for (const state bad : {state{-1, 0}, state{not_a_number, 0}, state{1, not_a_number}}) {
    CHECK(std::isnan(flux(water, bad, {1, 0}).m));
    CHECK(std::isnan(flux(water, {1, 0}, bad).q));
  }
  CHECK(std::isnan(flux(tp::incompressible_liquid{1.0, 1.0, 1.0}, {0.9, 0}, {1.1, 0}).m));
}

TEST_CASE("Godunov's flux is finite for any pair of depths") {
  exact_test::draw draw;
  for (int i = 0; i < 2000; ++i) {
    const auto any_state = [&] {
      return state{draw.log_uniform(1e-300, 1e3),
                   draw.uniform(-1, 1) * draw.log_uniform(1e-9, 1e2)};
    };
    const auto f = tp::godunov{}(water, any_state(), any_state());
    REQUIRE(std::isfinite(f.m + f.q));
  }
}

TEST_CASE("a table has the solutions of its callable, as far as its range goes") {
  const tp::polytropic gas{1.4};
  const tp::tabulated_law table{[&](double m) { return gas.pressure(m); }, 0.01, 10};
  check_random_problems(table, 0.5, 2, 0.5);
  for (const auto& [left, right] :
       {std::pair<state, state>{{10, 0}, {0.01, 0}}, {{1, -2}, {1, 2}}}) {
    for (const double xi : {-1.5, -0.5, 0.0, 2.5})
      CHECK(solve(table, left, right)(xi, 1).m == near(solve(gas, left, right)(xi, 1).m, 1e-6));
  }
  CHECK(cause_of([&] { solve(table, {5, 3}, {5, -3}); }) == tp::riemann_fault::out_of_range);
  CHECK(cause_of([&] { solve(table, {1, -4}, {1, 4}); }) == tp::riemann_fault::out_of_range);
  CHECK(cause_of<tp::state_error>([&] {
          solve(table, {11, 0}, {1, 0});
        }) == tp::state_fault::outside_table);
}
