// Admissible is not right: runs against the exact solutions of their Riemann problems.
#include <support/accuracy_census.hpp>
#include <support/common.hpp>

TEST_CASE_TEMPLATE("two fans leave no hole between them", Scheme, ALL_SCHEMES,
                   tp::muscl_hancock<tp::hlle, tp::van_leer>, tp::first_order<tp::rusanov>,
                   tp::first_order<tp::godunov>) {
  // v + 2c comes from the left and v − 2c from the right, which gives the depth 0.1107.
  const double g = 9.81;
  const double c = (std::sqrt(g * 2.3) + std::sqrt(g * 1.7)) / 2 - (6.4 + 7.1) / 4;
  tp::solver run{tp::single_phase_model{tp::shallow_water{g}},
                 {-20, 20, 200},
                 support::jump{{2.3, -7.1}, {1.7, 6.4}},
                 Scheme{}};
  run.advance_to(1);
  const double least = *std::ranges::min_element(run.fluid().mass());
  CHECK(least > c * c / g / 2);
  CHECK(least < c * c / g * 2);
}

TEST_CASE("both phases of the triangular model keep the mass between their fans") {
  const tp::riemann_problem<> apart{{{1, -3}, {0.3, -3}}, {{1, 3}, {0.3, 3}}};
  tp::solver run{support::mixture, {-5, 5, 200}, apart};
  run.advance_to(1);
  const tp::two_phase_state<> middle = run.at(0);
  CHECK(std::abs(std::log(middle.gas.m / std::exp(-3))) < std::log(2));

  const tp::riemann_problem<> under_still_gas{{{1, 0}, {0.3, -3}}, {{1, 0}, {0.3, 3}}};
  tp::solver liquid{support::mixture, {-5, 5, 200}, under_still_gas};
  liquid.advance_to(1);
  const double exact =
      tp::solve_riemann(support::mixture.liquid_law(1), support::jump{{0.3, -3}, {0.3, 3}})(0, 1).m;
  CHECK(std::abs(std::log(liquid.at(0).liquid.m / exact)) < std::log(2));
}

TEST_CASE("the default scheme gets the plateau between random fans") {
  const tp::shallow_water law{9.81};
  support::random_numbers random(11);
  int plateaus = 0;
  for (int k = 0; k < 60; ++k) {
    const auto receding = [&](double direction) {
      const double m = random.log_uniform(0.3, 3);
      return tp::primitive{m, direction * random.uniform(1, 1.7) * tp::sound_speed(law, m)};
    };
    const support::reference exact(tp::solve_riemann(law, support::jump{receding(-1), receding(1)}),
                                   200);
    const auto found = exact.judge<tp::muscl_hancock<>>(tp::single_phase_model{law});
    plateaus += found.plateaus + found.thin_plateaus;
    CHECK(found.wrong_plateaus + found.wrong_thin_plateaus == 0);
  }
  CHECK(plateaus > 50);
}

// A resonant problem whose liquid has a plateau of 20 times its neighbours, on 3 % of the grid.
constexpr int spike_of_liquid = 10;

TEST_CASE("random hard data converge to their exact solutions, with the right plateaus") {
  const auto all = support::random_accuracy<ALL_SCHEMES>(48);
  for (const auto& counts : all) {
    CHECK(counts.compared >= 40);  // 24 are of one phase
    CHECK(counts.refused == 0);
    CHECK(counts.not_converging == counts.not_converging_hidden);
    CHECK(counts.total.plateaus >= 20);
    const bool is_nessyahu_tadmor = &counts == &all[2];
    for (const int number : counts.with_wrong_plateau)
      CHECK((is_nessyahu_tadmor && number == spike_of_liquid));
  }
}

TEST_CASE("Nessyahu-Tadmor needs 800 cells for a spike of liquid between two shocks") {
  support::with_random_problem(spike_of_liquid, [](const auto& model, const auto& problem) {
    const support::reference exact(tp::solve_riemann(model, problem), 800);
    const auto found = exact.template judge<tp::nessyahu_tadmor<>>(model);
    CHECK(found.plateaus == 4);
    CHECK(found.wrong_plateaus == 0);
  });
}

TEST_CASE("the criteria find a hole") {
  const support::exact_phase exact{std::vector(40, 0.5), {{9.5, 29.5, 0.5}}, 1};
  std::vector masses = exact.masses;
  std::fill_n(masses.begin() + 12, 11, 0.2);
  support::findings found;
  support::compare(
      masses, [](std::size_t i) { return static_cast<double>(i); }, exact, found);
  CHECK(found.wrong_plateaus == 1);
  CHECK(std::abs(found.error - 11 * 0.3 / 20) < 1e-14);
}
