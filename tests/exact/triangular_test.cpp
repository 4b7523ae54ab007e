#include <doctest/doctest.h>

#include <support/weak_form.hpp>
#include <twophase/exact.hpp>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "checks.hpp"

namespace {

namespace tp = twophase;
using exact_test::cause_of;
using exact_test::near;
using state = tp::two_phase_state<double>;
using model = tp::triangular_model<double>;
using order = std::array<tp::wave_family, 4>;
using enum tp::wave_family;
using enum tp::wave_kind;

const model unit{{.c_g = 1.0, .rho_l = 1.0}};
const model si{{.c_g = 1e-5, .rho_l = 1000.0}};

constexpr std::array orders{order{lambda1, lambda2, mu1, mu2}, order{lambda1, mu1, lambda2, mu2},
                            order{lambda1, mu1, mu2, lambda2}, order{mu1, lambda1, lambda2, mu2},
                            order{mu1, lambda1, mu2, lambda2}, order{mu1, mu2, lambda1, lambda2}};

void check_state(const state& u, const state& expected, double tolerance) {
  CHECK(u.gas.m == near(expected.gas.m, tolerance));
  CHECK(u.gas.v == near(expected.gas.v, tolerance));
  CHECK(u.liquid.m == near(expected.liquid.m, tolerance));
  CHECK(u.liquid.v == near(expected.liquid.v, tolerance));
}

void check_waves(const tp::riemann_solution<>& s, const std::vector<tp::wave<>>& expected,
                 double tolerance) {
  CHECK(s.dropped().empty());
  REQUIRE(s.waves().size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const tp::wave<>& w = s.waves()[i];
    CHECK(w.family == expected[i].family);
    CHECK(w.kind == expected[i].kind);
    CHECK(w.from == near(expected[i].from, tolerance));
    CHECK(w.to == near(expected[i].to, tolerance));
    check_state(w.right, expected[i].right, tolerance);
  }
}

state mirror(const state& u) {
  return {{u.gas.m, -u.gas.v}, {u.liquid.m, -u.liquid.v}};
}

void check_weak_solution(const model& system, const tp::riemann_solution<>& s) {
  CHECK(support::weak_residual(system, s) <= 1e-10);
  for (const tp::wave<>& w : s.waves()) {
    const double xi = (w.from + w.to) / 2;
    if (w.kind == shock) {
      CHECK(tp::satisfies_lax(system, w.family, w.left, w.right, xi));
    } else {
      CHECK(tp::eigenvalue(system, w.family, s(xi, 1)) == near(xi));
    }
  }
}

std::vector<tp::wave_family> families_of(const tp::riemann_solution<>& s) {
  std::vector<tp::wave_family> families(s.waves().size());
  std::ranges::transform(s.waves(), families.begin(), &tp::wave<>::family);
  return families;
}

tp::riemann_solution<> solve_exactly(const model& system, const tp::riemann_problem<>& problem) {
  return tp::solve_riemann(system, problem, {.resonance_tolerance = 0});
}

struct ranges {
  const model* system;
  std::array<double, 2> gas_mass;
  std::array<double, 2> liquid_mass;
  double gas_speed;
  double liquid_speed;

  state pick(exact_test::draw& draw) const {
    return {
        {draw.log_uniform(gas_mass[0], gas_mass[1]), draw.uniform(-gas_speed, gas_speed)},
        {draw.uniform(liquid_mass[0], liquid_mass[1]), draw.uniform(-liquid_speed, liquid_speed)}};
  }
};

const std::array settings{
    ranges{&unit, {0.02, 2}, {0.05, 0.95}, 5, 1}, ranges{&si, {0.3, 10}, {50, 990}, 700, 10},
    ranges{&unit, {0.1, 2}, {2, 4}, 8, 1}, ranges{&unit, {0.1, 1}, {1.1, 1.4}, 8, 1}};

// Waves that change the distance to 0 or to the pole by up to a factor of 2; one in ten is empty.
tp::riemann_solution<> build_random(const ranges& setting, const order& families,
                                    exact_test::draw& draw) {
  const double rho = setting.system->parameters().rho_l;
  while (true) {
    tp::wave_builder builder{*setting.system, setting.pick(draw)};
    const auto add = [&](tp::wave_family family) {
      const double factor = draw.log_uniform(0.5, 2);
      const double m = builder.right().liquid.m;
      const double target = family == lambda1 || family == lambda2 ? factor * builder.right().gas.m
                            : m > rho / 2                          ? rho + factor * (m - rho)
                                                                   : factor * m;
      return draw.uniform(0, 1) < 0.1 ||
             !cause_of([&] { builder.append(family, shock, target); }) ||
             !cause_of([&] { builder.append(family, rarefaction, target); });
    };
    if (std::ranges::all_of(families, add)) return builder.solution();
  }
}

struct reference_case {
  tp::triangular_parameters<double> parameters;
  state left;
  std::vector<tp::wave<>> waves;
};

std::vector<reference_case> read_reference_cases() {
  std::ifstream file(TWOPHASE_TEST_DATA "/riemann_solutions.csv");
  std::vector<reference_case> cases;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#') || line.starts_with("case")) continue;
    std::istringstream row(line);
    std::vector<std::string> cells;
    for (std::string cell; std::getline(row, cell, ',');) cells.push_back(cell);
    const auto number = [&](std::size_t column) { return std::stod(cells.at(column)); };
    const state u{{number(7), number(8)}, {number(9), number(10)}};
    if (cells[3] == "left") cases.push_back({{number(1), number(2)}, u, {}});
    for (const tp::wave_family family : orders[0]) {
      if (name(family) != cells[3]) continue;
      cases.back().waves.push_back(
          {family, cells[4] == "shock" ? shock : rarefaction, number(5), number(6), {}, u});
    }
  }
  return cases;
}

}  // namespace

// The digits beyond the paper's four come from a separate computation.
TEST_CASE("Experiment 1, by Algorithm 1 and from its end states") {
  const state left{{2, 1.5}, {3, 1}};
  const tp::primitive gas{2.5, 1.276393202250021};
  const std::vector<tp::wave<>> expected{
      {mu1, shock, -2.266739299079, -2.266739299079, {}, {left.gas, {3.25, 0.748712361609296}}},
      {lambda1,
       shock,
       0.381966011250105,
       0.381966011250105,
       {},
       {gas, {3.499453028996312, 0.722569422352105}}},
      {mu2, shock, 3.576069977904, 3.576069977904, {}, {gas, {3, 0.247506257114370}}}};

  tp::wave_builder builder{unit, left};
  builder.append(mu1, shock, 3.25).append(lambda1, shock, 2.5).append(mu2, shock, 3);
  check_waves(builder.solution(), expected, 1e-12);
  check_waves(tp::solve_riemann(unit, {left, expected.back().right}), expected, 1e-12);
}

TEST_CASE("Experiment 2, by Algorithm 2 and from its end states") {
  const state left{{0.4, 1.5}, {0.7, 0.414084439230644}};
  const state first{left.gas, {0.5, 1}};
  const state second{{0.296327288272687, 1.8}, {0.569523122151, 0.956616802971}};
  const state right{second.gas, {0.7, 1.302063528265}};
  const auto mu = [](double sign, const state& u) {
    const double m = u.liquid.m;
    return u.liquid.v +
           sign * std::sqrt(u.gas.m * (1 / ((1 - m) * (1 - m)) + 0.5 - m) + 1.5 * m * m);
  };
  const std::vector<tp::wave<>> expected{
      {mu1, rarefaction, mu(-1, left), mu(-1, first), {}, first},
      {lambda1, rarefaction, 0.5, 0.8, {}, second},
      {mu2, rarefaction, mu(1, second), mu(1, right), {}, right}};

  tp::wave_builder builder{unit, first};
  builder.append(lambda1, rarefaction, 0.4 * std::exp(-0.3)).append(mu2, rarefaction, 0.7);
  builder.prepend(mu1, rarefaction, 0.7);
  check_state(builder.left(), left, 1e-12);
  check_waves(builder.solution(), expected, 1e-11);
  check_waves(tp::solve_riemann(unit, {left, right}), expected, 1e-11);
}

TEST_CASE("both experiments are solved from their printed digits") {
  const auto shocks = tp::solve_riemann(unit, {{{2, 1.5}, {3, 1}}, {{2.5, 1.2764}, {3, 0.2475}}});
  check_state(shocks(1, 1), {{2.5, 1.2764}, {3.4995, 0.7226}}, 5e-5);
  check_weak_solution(unit, shocks);

  const tp::riemann_problem<> problem{{{0.4, 1.5}, {0.7, 0.4141}}, {{0.2963, 1.8}, {0.7, 1.3021}}};
  const auto fans = tp::solve_riemann(unit, problem);
  CHECK(fans.waves().size() == 3);
  REQUIRE(fans.dropped().size() == 1);
  CHECK(fans.dropped()[0].family == lambda2);
  check_state(fans(1, 1), {{0.2963, 1.8}, {0.5695, 0.9566}}, 5e-5);
  CHECK(fans(4, 1).gas.m == 0.2963);
  std::ostringstream table;
  table << fans;
  CHECK(table.str().find("dropped: a weak resonant lambda2") != std::string::npos);

  const auto image = tp::solve_riemann(unit, {mirror(problem.right), mirror(problem.left)});
  CHECK(image.dropped().at(0).family == lambda1);
  check_state(mirror(image(-3, 1)), fans(3, 1), 1e-12);

  const auto whole = solve_exactly(unit, problem);
  CHECK(whole.dropped().empty());
  CHECK(std::ranges::count(families_of(whole), lambda2) == 1);
  check_weak_solution(unit, whole);
  for (const double xi : {-3.0, -1.0, 0.6, 1.0, 2.6, 3.0, 4.0})
    check_state(whole(xi, 1), fans(xi, 1), 1e-3);
}

TEST_CASE("the reference solutions follow from their end states") {
  const std::vector<reference_case> cases = read_reference_cases();
  REQUIRE(cases.size() == 13);
  for (const auto& [parameters, left, waves] : cases) {
    check_waves(tp::solve_riemann(model{parameters}, {left, waves.back().right}), waves, 1e-10);
  }
}

TEST_CASE("a solution built in any of the six orders is found again") {
  exact_test::draw draw;
  for (const ranges& setting : settings) {
    for (const order& families : orders) {
      for (int i = 0; i < 10; ++i) {
        const auto built = build_random(setting, families, draw);
        INFO(built);
        const auto found = tp::solve_riemann(*setting.system, built.problem());
        check_waves(found, built.waves(), 1e-10);
        check_weak_solution(*setting.system, found);
      }
    }
  }
}

TEST_CASE("random data are solved, or beyond the pole refused by name, and alike in a mirror") {
  exact_test::draw draw;
  for (const ranges& setting : settings) {
    int solved = 0;
    for (int i = 0; i < 30; ++i) {
      const tp::riemann_problem<> data{setting.pick(draw), setting.pick(draw)};
      const tp::riemann_problem<> image{mirror(data.right), mirror(data.left)};
      const auto solve = [&](const auto& problem) {
        return solve_exactly(*setting.system, problem);
      };
      const auto cause = cause_of([&] { solve(data); });
      REQUIRE(cause == cause_of([&] { solve(image); }));
      if (cause) continue;
      ++solved;
      const auto s = solve(data);
      INFO(s);
      check_weak_solution(*setting.system, s);
      const double xi = draw.uniform(s.waves().front().from, s.waves().back().to);
      check_state(mirror(solve(image)(-xi, 1)), s(xi, 1), 1e-11);
    }
    const bool below_pole = setting.liquid_mass[1] < setting.system->parameters().rho_l;
    CHECK(solved >= (below_pole ? 30 : 10));
  }
}

TEST_CASE("resonant data have the particle path of the reference solutions") {
  std::ifstream file(TWOPHASE_TEST_DATA "/resonant_solutions.csv");
  int count = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#') || line.starts_with("left")) continue;
    std::ranges::replace(line, ',', ' ');
    std::istringstream row(line);
    std::array<double, 10> x{};
    for (double& number : x) row >> number;
    const auto s =
        solve_exactly(unit, {{{x[0], x[1]}, {x[2], x[3]}}, {{x[4], x[5]}, {x[6], x[7]}}});
    INFO(s);
    CHECK(std::abs(s(x[8], 1).liquid.v - x[8]) < 1e-4);
    CHECK(std::abs(s(x[8], 1).liquid.m - x[9]) < 1e-4);
    check_weak_solution(unit, s);
    ++count;
  }
  CHECK(count == 23);
}

TEST_CASE("a liquid fan is attached to a gas shock at the speed of sound") {
  // Both gas shocks move at −1. The first is a widening for the liquid, and the second chokes it.
  const auto widening = solve_exactly(unit, {{{0.4, -1.5}, {0.6, 0}}, {{0.1, -3}, {0.05, 0}}});
  REQUIRE(families_of(widening) == std::vector{mu1, lambda2, mu1, mu2});
  CHECK(widening.waves()[0].to == near(-1));
  CHECK(tp::eigenvalue(unit, mu1, widening.waves()[1].left) == near(-1));
  check_weak_solution(unit, widening);

  const auto choked = solve_exactly(unit, {{{0.1, 1}, {0.6, 0}}, {{0.4, -0.5}, {0.05, 0.5}}});
  REQUIRE(families_of(choked) == std::vector{mu1, lambda1, mu1, mu2});
  CHECK(choked.waves()[2].from == near(-1));
  CHECK(tp::eigenvalue(unit, mu1, choked.waves()[1].right) == near(-1));
  check_weak_solution(unit, choked);
}

TEST_CASE("any two states of a solution have the part between them as theirs") {
  // Such data are sonic, or choked, to the last digit, and have waves of zero strength.
  exact_test::draw draw;
  const ranges strong{&unit, {0.01, 100}, {0.001, 0.99}, 8, 8};
  for (const ranges& setting : {settings[0], settings[1], strong}) {
    for (int i = 0; i < 25; ++i) {
      const auto whole = solve_exactly(*setting.system, {setting.pick(draw), setting.pick(draw)});
      const auto somewhere = [&] {
        const auto count = static_cast<double>(whole.waves().size());
        const tp::wave<>& w = whole.waves()[static_cast<std::size_t>(draw.uniform(0, count))];
        return std::lerp(w.from, w.to, std::clamp(draw.uniform(-1, 2), 0.0, 1.0));
      };
      const auto [a, b] = std::minmax({somewhere(), somewhere()});
      const auto part = solve_exactly(*setting.system, {whole(a, 1), whole(b, 1)});
      INFO(whole);
      const double xi = std::lerp(a, b, 0.37);
      if (b - a > 1e-6) CHECK(part(xi, 1).liquid.m / whole(xi, 1).liquid.m == near(1));
    }
  }
}

TEST_CASE("under a very thin gas a liquid fan runs through a gas fan as if it were alone") {
  // Without gas c = √(3/2) m, so that v + c is constant in a μ1 fan, and c = (v₀ + c₀ − ξ) / 2.
  const double c = std::sqrt(1.5) * 0.8;
  for (const double m_g : {1e-6, 1e-10, 1e-14}) {
    for (const double factor : {0.5, 2.0}) {
      const tp::primitive gas{m_g, factor < 1 ? 0.4 : -1.6};
      const auto far =
          tp::rarefaction_curve(unit.gas_law(), factor < 1 ? lambda1 : lambda2, gas, factor * m_g);
      const auto s = solve_exactly(unit, {{gas, {0.8, 0}}, {far, {0.05, 0.9}}});
      INFO(s);
      for (const double xi : {-0.7, -0.5, -0.2, 0.2}) {
        CHECK(std::abs(s(xi, 1).liquid.m - (c - xi) / 2 / std::sqrt(1.5)) < 20 * m_g + 1e-12);
      }
      check_weak_solution(unit, s);
    }
  }
}

TEST_CASE("hard data from random searches are solved") {
  using problem = tp::riemann_problem<>;
  for (const problem& data :
       {// The liquid between the gas fans is 4e-10 from the pole.
        problem{{{0.154092, -3.824}, {0.810107, -0.019089}},
                {{0.00577708, 19.8326}, {0.864061, -21.4412}}},
        // A shock of the wrong region also joins the wave curves.
        problem{{{37.0435, -2.60108}, {0.100234, -3.69516}},
                {{0.116635, -8.0474}, {0.811173, -0.839741}}},
        // Beyond the pole: the liquid crosses the inflection inside both gas shocks.
        problem{{{0.955518, 2.79537}, {1.2768, 0.570411}},
                {{0.542204, -4.31621}, {1.36775, -0.605692}}}}) {
    const auto s = solve_exactly(unit, data);
    INFO(s);
    // Rounding a mass changes its pressure by ε over its distance from the pole.
    double nearest = 1;
    for (const tp::wave<>& w : s.waves())
      nearest = std::min(nearest, std::abs(1 - w.right.liquid.m));
    CHECK(support::weak_residual(unit, s) < 1e-10 + 2e-16 / nearest);
  }
  // The liquid's hydrostatic pressure counts in the first hundredth of a fan that ends at 1e-236.
  check_weak_solution(si, solve_exactly(si, {{{2, 0}, {17, 0}}, {{2, 0}, {987.7, 15600}}}));
  // A liquid fan of 1 m/s in a gas fan of 600 m/s, with a mass that falls to 1e-252.
  check_weak_solution(si, solve_exactly(si, {{{0.767867, -4110.84}, {18.287, -57.6071}},
                                             {{1.81042e-4, 288.75}, {4.91067, -0.177289}}}));
}

TEST_CASE("under a constant gas the liquid has its own solution") {
  const tp::primitive gas{0.01, 0.0};
  const auto s = tp::solve_riemann(unit, {{gas, {0.9, 2}}, {gas, {0.9, -2}}, 1.0});
  REQUIRE(s.waves().size() == 2);
  CHECK(s(1, 1).liquid.m < 1);
  CHECK(s(1, 1).liquid.v == near(0, 1e-12));
  CHECK(tp::solve_riemann(unit, {{gas, {0.5, 1}}, {gas, {0.5, 1}}}).waves().empty());
}

TEST_CASE("a fan that starts next to the pole under a very thin gas is integrated in full") {
  // Without gas c = √(3/2) m, and the pole's own share of the integral is below 1e-13.
  const state full{{1e-30, 0}, {1 - 1e-9, 0}};
  CHECK(tp::rarefaction_curve(unit, mu1, full, 1e-6).liquid.v ==
        near(std::sqrt(1.5) * (1 - 1e-9 - 1e-6), 1e-12));
}

TEST_CASE("a weak liquid shock that reaches into a gas fan is dropped") {
  // Here λ2 = 1 and c² = 1.175. A μ1 just above λ2 falls below it in the weakest of shocks.
  const state edge{{0.2, 0}, {0.5, 1 + std::sqrt(1.175) + 2e-4}};
  const tp::riemann_problem<> data{tp::rarefaction_curve(unit, lambda2, edge, 0.18),
                                   tp::hugoniot_locus(unit, mu1, edge, 0.5001).state};
  const auto s = tp::solve_riemann(unit, data);
  CHECK(s.waves().size() == 1);
  REQUIRE(s.dropped().size() == 1);
  CHECK(s.dropped()[0].family == mu1);
  CHECK(s.dropped()[0].from < 1);

  const auto whole = tp::solve_riemann(unit, data, {.resonance_tolerance = 1e-4});
  CHECK(families_of(whole) == std::vector{lambda2, mu1, lambda2});  // μ2 is of the third order.
  check_weak_solution(unit, whole);
}

TEST_CASE("the liquid's jump across a gas shock is the root of H that fades with the shock") {
  const state known{{2, 1.5}, {3.25, 0.75}};
  for (const double rise : {1e-9, 1e-3, 0.5, 3.0}) {
    const auto [far, speed] = tp::hugoniot_locus(unit, lambda1, known, 2 + rise);
    CHECK(support::imbalance(unit, {lambda1, shock, speed, speed, known, far}, known) <= 1e-10);
    CHECK(std::abs(far.liquid.m - known.liquid.m) < rise);
  }
}

TEST_CASE("the builder refuses a wave with the reason, and stays as it was") {
  using enum tp::riemann_fault;
  tp::wave_builder builder{unit, {{2, 1.5}, {3, 1}}};
  CHECK(cause_of([&] { builder.append(mu1, shock, 2.8); }) == lax_condition);
  CHECK(cause_of([&] { builder.append(mu1, rarefaction, 3.2); }) == lax_condition);
  CHECK(cause_of([&] { builder.prepend(lambda1, shock, 2.5); }) == lax_condition);
  CHECK(cause_of([&] { builder.append(mu1, rarefaction, 1.7); }) == not_genuinely_nonlinear);
  CHECK_THROWS_AS(builder.append(mu1, shock, 0.5), tp::state_error);
  CHECK_THROWS_AS(builder.append(lambda1, rarefaction, 0), tp::state_error);
  builder.append(lambda1, shock, 2.5);
  CHECK(cause_of([&] { builder.append(mu1, shock, 3.5); }) == wave_order);
  CHECK(cause_of([&] { builder.prepend(mu2, shock, 3.5); }) == wave_order);
  CHECK(builder.solution().waves().size() == 1);

  // The fan would widen from λ2 = 1 to beyond μ2 = 1.09.
  tp::wave_builder close{unit, {{0.2, 0}, {0.5, 0}}};
  CHECK(cause_of([&] { close.append(lambda2, rarefaction, 0.4); }) == resonance);
}

TEST_CASE("the general solver names what stands in the way") {
  using enum tp::riemann_fault;
  const auto cause = [](const state& left, const state& right) {
    return cause_of([&] { tp::solve_riemann(unit, {left, right}); });
  };
  // Beyond the pole: inside a gas fan the liquid would turn sonic at the law's inflection, and
  // inside a gas shock where its sound speed vanishes.
  CHECK(cause({{0.96571, 2.09636}, {1.51919, -0.720149}},
              {{1.9101, 2.20069}, {1.45103, -0.112658}}) == resonance);
  CHECK(cause({{0.211332, 3.72846}, {1.27474, -0.934843}},
              {{0.857331, -6.36769}, {1.1571, 0.637479}}) == resonance);
  // The liquid between the fans would be thinner than 1e-280.
  CHECK(cause({{0.01, -10}, {0.1, -10}}, {{0.01, 10}, {0.1, 10}}) == out_of_range);
  CHECK(cause({{2, 0}, {1.2, 0}}, {{2, 0}, {3, 0}}) == not_genuinely_nonlinear);
  CHECK(cause({{20, 0}, {14, -9}}, {{20, 0}, {14, 9}}) == not_hyperbolic);
  CHECK(cause({{1, -1000}, {0.5, 0}}, {{1, 1000}, {0.5, 0}}) == out_of_range);

  const auto fault = [](const state& right) {
    return cause_of<tp::state_error>([&] { tp::solve_riemann(unit, {{{1, 0}, {3, 0}}, right}); });
  };
  CHECK(fault({{1, 0}, {0.5, 0}}) == tp::state_fault::across_pole);
  CHECK(fault({{1, 0}, {1, 0}}) == tp::state_fault::across_pole);
  CHECK(fault({{0, 0}, {3, 0}}) == tp::state_fault::not_positive);
  CHECK(fault({{20, 0}, {3, 0}}) == tp::state_fault::not_hyperbolic);
  CHECK(fault({{1, 0}, {3, std::nan("")}}) == tp::state_fault::not_finite);
  const state rest{{1, 0}, {0.5, 0}};
  CHECK_THROWS_AS(tp::solve_riemann(unit, {rest, rest}, {.resonance_tolerance = -1}),
                  tp::input_error);
}
