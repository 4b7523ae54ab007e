// Middle states are from the exact Riemann solutions of these data, computed separately.
#include <support/common.hpp>
#include <twophase/exact.hpp>

#define SCHEMES_AND_FLUXES \
  ALL_SCHEMES, tp::muscl_hancock<tp::hlle, tp::van_leer>, tp::first_order<tp::rusanov>

namespace {

/// Runs on [−5, 5], and checks what must hold for any data: the mass stays admissible and is
/// conserved, the step does not collapse, and the run is near the exact solution.
template <class Scheme, class Law>
auto run_jump(const Law& law, const support::jump& problem, double time,
              std::ptrdiff_t cells = 800) {
  tp::solver run{tp::single_phase_model{law}, {-5, 5, cells}, problem, Scheme{}};
  const double initial = run.total(tp::phase::fluid).m;
  const double first_step = run.stable_step();
  run.advance_to(time);
  CHECK(*std::ranges::min_element(run.fluid().mass()) >= 0);
  CHECK(support::mass_defect(run, tp::phase::fluid, initial) < 1e-13);
  CHECK(static_cast<double>(run.statistics().steps) < 3 * time / first_step);
  const auto exact = tp::solve_riemann(law, problem);
  CHECK(tp::measure_error(run.fluid(), [&](double x) { return exact(x, time); }).m.relative.l1 <
        0.03);
  return run;
}

}  // namespace

TEST_CASE_TEMPLATE("shallow water near and at vacuum", Scheme, SCHEMES_AND_FLUXES) {
  const tp::shallow_water earth{9.8};
  // The first steps leave a dip in a thin middle state, which finer grids fill.
  const auto check_middle = [](const tp::shallow_water<>& law, double speed, double time,
                               double middle) {
    const auto error_with = [&](std::ptrdiff_t cells) {
      return std::abs(
          run_jump<Scheme>(law, {{1, -speed}, {1, speed}}, time, cells).at(0.2).m / middle - 1);
    };
    CHECK(error_with(3200) < 0.6 * error_with(400));
  };
  check_middle(tp::shallow_water{1.0}, 1.5, 1.8, 0.0625);
  check_middle(earth, 5, 0.55, 0.0405636895);
  CHECK(run_jump<Scheme>(earth, {{0.1, -3}, {0.1, 3}}, 1).at(0).m < 1e-3);

  // Ritter's solution has 4/9 of the depth at the dam, and its front at the speed 6.2609903370.
  for (const double bed : {0.0, 1e-33}) {
    const auto right = run_jump<Scheme>(earth, {{1, 0}, {bed, 0}}, 0.6);
    const auto left = run_jump<Scheme>(earth, {{bed, 0}, {1, 0}}, 0.6);
    CHECK(std::abs(right.at(0).m - 4.0 / 9) < 0.01);
    CHECK(right.at(0.6 * 6.2609903370 * 0.75).m > 0.01);
    CHECK(right.at(0.6 * 6.2609903370 * 1.1).m < 1e-6);
    CHECK(std::abs(left.at(-1).m - right.at(1).m) < 1e-6);
  }
}

TEST_CASE_TEMPLATE("shallow water's middle states", Scheme, SCHEMES_AND_FLUXES) {
  const tp::primitive transonic =
      run_jump<Scheme>(tp::shallow_water{9.8}, {{1, 2.5}, {0.1, 0}}, 1).at(3);
  CHECK(std::abs(transonic.m - 0.6117527988) < 3e-3);
  CHECK(std::abs(transonic.v - 3.8639800537) < 1e-2);
  const tp::primitive middle = run_jump<Scheme>(tp::shallow_water{1.0}, support::dam, 2).at(1);
  CHECK(std::abs(middle.m - 1.8485766031) < 2e-3);
  CHECK(std::abs(middle.v - 0.7448542170) < 2e-3);
}

TEST_CASE_TEMPLATE("isothermal fans and shocks", Scheme, SCHEMES_AND_FLUXES) {
  const tp::ideal_gas gas{1.0};
  // Equal fluxes on both sides, yet a fan opens, with m = 2 exp(−1/2) at its sonic point.
  const auto fan = run_jump<Scheme>(gas, {{2, 0.5}, {0.5, 2}}, 1.5);
  CHECK(std::abs(fan.at(0).m - 2 * std::exp(-0.5)) < 0.02);
  CHECK(std::abs(fan.at(-0.02).m - fan.at(0.02).m) < 0.08);

  run_jump<Scheme>(gas, {{0.5, 2}, {2, 0.5}}, 1);

  // The two shocks move at 1/32, so a short grid shows the state between them.
  for (const int cells : {60, 61}) {
    tp::solver collision{
        support::air, {-0.02, 0.02, cells}, support::jump{{1, 32}, {1, -32}}, Scheme{}};
    collision.advance_to(0.4);
    const auto middle = collision.fluid().mass().subspan(18, 24);  // so slow a shock leaves ripples
    CHECK(std::abs(std::accumulate(middle.begin(), middle.end(), 0.0) / (24 * 1025.99902534) - 1) <
          0.05);
  }
}

TEST_CASE_TEMPLATE("random collisions put their mass where the exact solution has it", Scheme,
                   SCHEMES_AND_FLUXES) {
  const tp::ideal_gas gas{1.0};
  const tp::staggered_grid grid{-1, 1, 50};
  support::random_numbers random(7);
  for (int k = 0; k < 12; ++k) {
    const double ratio = random.log_uniform(0.5, 2);
    const double mach = random.uniform(1, 20);
    const support::jump data{
        {1, mach}, {ratio, -mach / std::sqrt(ratio)}, random.uniform(0, grid.dx())};
    const auto exact = tp::solve_riemann(gas, data);
    const double time = 0.5 / std::max(-exact.waves().front().from, exact.waves().back().to);
    tp::solver run{support::air, grid, data, Scheme{}};
    run.advance_to(time);

    // The mean number of cells by which the mass would have to move to be right.
    double surplus = 0;
    double work = 0;
    for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) {
      surplus += run.fluid()[i].m - exact.average(grid.node(i), grid.node(i + 1), time).m;
      work += std::abs(surplus) * grid.dx();
    }
    CHECK(work / run.total(tp::phase::fluid).m < 1.5);
  }
}

TEST_CASE("first-order Roe keeps a shock at rest exactly") {
  tp::solver run{support::air, {-5, 5, 50}, support::jump{{0.5, 2}, {2, 0.5}}, tp::first_order{}};
  const tp::cell_field<> before = run.fluid();
  run.advance_to(3);
  CHECK(support::distance(run.fluid(), before) == 0);
}

TEST_CASE_TEMPLATE("equal states stay, and a single wave stays single", Scheme, ALL_SCHEMES) {
  tp::solver still{support::mixture,
                   {-5, 5, 37},
                   tp::riemann_problem<>{support::shocks.left, support::shocks.left},
                   Scheme{}};
  const auto before = still;
  still.advance_to(1);
  CHECK(support::distance_of_runs(still, before) == 0);

  // From (2, v) to (1, 0) with v² = [m][p] / (m_L m_R) there is one shock, to the right.
  const auto shock = run_jump<Scheme>(tp::shallow_water{1.0}, {{2, std::sqrt(0.75)}, {1, 0}}, 2);
  CHECK(std::abs(shock.at(1).m - 2) < 1e-3);
}

TEST_CASE_TEMPLATE("colliding liquid stays below the pole", Scheme, ALL_SCHEMES) {
  const tp::riemann_problem<> collision{{{0.01, 0}, {0.9, 2}}, {{0.01, 0}, {0.9, -2}}};
  tp::solver run{support::mixture, {-5, 5, 100}, collision, Scheme{}};
  run.advance_to(
      0.2, [](const auto& now) { REQUIRE(*std::ranges::max_element(now.liquid().mass()) < 1); });
  const double gap = 1 - tp::solve_riemann(support::mixture.liquid_law(0.01),
                                           support::jump{{0.9, 2}, {0.9, -2}})(0, 1)
                             .m;
  CHECK(std::abs((1 - run.at(0).liquid.m) / gap - 1) < 0.3);
  CHECK(run.statistics().retries > 0);
  CHECK(run.statistics().safe_fluxes > 0);
  CHECK_NOTHROW(run.advance_to(1));
}

TEST_CASE_TEMPLATE("random hard data end admissible and conservative", Scheme, ALL_SCHEMES) {
  CHECK(support::random_census<Scheme>(36).outcomes["solved"] == 36);
  CHECK(support::random_census<Scheme>(60, 1000).outcomes["solved"] == 60);
}

TEST_CASE("Godunov's flux runs in a solver") {
  using scheme = tp::first_order<tp::godunov>;
  tp::solver run{support::water, {-5, 5, 200}, support::dam, scheme{}};
  run.advance_to(2);
  CHECK(decltype(run)::lanes == 1);
  CHECK(std::abs(run.at(1).m - 1.8485766031) < 5e-3);
}
