// The code that the docs show, unless an example has it, with what it must give.
#include <doctest/doctest.h>

#include <support/common.hpp>
#include <twophase/exact.hpp>
#include <twophase/steady.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif
#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

#include <iostream>

namespace {

/// p = m + m³, with its Roe average in closed form.
struct stiffening_gas {
  template <tp::number V>
  V pressure(const V& m) const {
    return m + m * m * m;
  }
  template <tp::number V>
  V derivative(const V& m) const {
    return divided_difference(m, m);
  }
  template <tp::number V>
  V divided_difference(const V& a, const V& b) const {
    return V(1) + a * a + a * b + b * b;
  }
};

/// The flux of Lax and Friedrichs, with one speed for the whole grid.
struct lax_friedrichs {
  double speed;

  template <tp::number V, tp::law<V> Law>
  tp::conserved<V> operator()(const Law& law, const tp::primitive<V>& left,
                              const tp::primitive<V>& right) const {
    const tp::conserved<V> jump = to_conserved(right) - to_conserved(left);
    return V(0.5) * (physical_flux(law, left) + physical_flux(law, right) - V(speed) * jump);
  }
};

struct van_albada {
  template <tp::number V>
  V operator()(const V& a, const V& b) const {
    return tp::math::select(a * b > V(0), V(a * b * (a + b) / (a * a + b * b)), V(0));
  }
};

/// The docs write their files where they run.
struct in_temporary_folder {
  support::temporary_folder folder;
  std::filesystem::path before = std::filesystem::current_path();

  in_temporary_folder() { std::filesystem::current_path(folder / "."); }
  in_temporary_folder(const in_temporary_folder&) = delete;
  in_temporary_folder& operator=(const in_temporary_folder&) = delete;
  ~in_temporary_folder() {
    std::error_code ignored;
    std::filesystem::current_path(before, ignored);
  }
};

}  // namespace

TEST_CASE("the manual: policies") {
  const tp::single_phase_model model{stiffening_gas{}};
  const tp::muscl_hancock scheme{lax_friedrichs{.speed = 4}, van_albada{}};

  const support::jump data{{1, 0}, {0.5, 0}};
  tp::solver solver{model, {-5, 5, 100}, data, scheme, {.cfl = 0.4}};
  solver.advance_to(1);
  CHECK(std::abs(solver.at(0).m - tp::solve_riemann(model.law(), data)(0, 1).m) < 2e-3);
  CHECK(decltype(solver)::lanes == tp::detail::lanes<support::batch>);

  const tp::pressure_law tait{[](auto m) { return 3 * (pow(m, 7) - 1); }};
  const tp::pressure_law cubic{[](double m) { return m * m * m; },
                               [](double m) { return 3 * m * m; }};
  CHECK(tait.derivative(2.0) == 21 * 64);
  const tp::single_phase_model<decltype(tait), float> in_float{tait};
  CHECK(in_float.law().derivative(2.0F) == 21 * 64);
  CHECK(cubic.derivative(2.0) == 12);
}

TEST_CASE("the manual: a table") {
  const tp::tabulated_law gas{[](double m) { return std::pow(m, 1.3) + std::erf(m); }, 0.01, 100};
  const tp::tabulated_law<float> measured{{0.5, 1, 2, 4}, {0.25, 1, 4, 16}};
  CHECK(std::abs(gas.pressure(1.0) - (1 + std::erf(1))) < 1e-7);

  // The points are those of shallow water with g = 2.
  tp::solver solver{tp::single_phase_model{measured}, {-5, 5, 100}, support::dam};
  solver.advance_to(1);
  const double exact = tp::solve_riemann(tp::shallow_water{2.0}, support::dam)(0, 1).m;
  CHECK(std::abs(double{solver.at(0).m} / exact - 1) < 2e-3);
}

TEST_CASE("the manual: gravity") {
  const auto bed = [](double x) { return 1.4 * std::exp(-(x - 12) * (x - 12) / 4); };
  const auto drag = [](auto /*x*/, double /*t*/, const auto& state, auto& rate) {
    rate.q = -(state.m * state.v) / 10;
  };
  const tp::single_phase_model model{tp::shallow_water{9.81}, tp::gravity_over{bed, 9.81, drag}};

  const auto lake = [&](double x) { return tp::primitive{std::max(0.0, 1 - bed(x)), 0.0}; };
  tp::solver solver{model, {0, 25, 100}, lake};
  solver.advance_to(10);
  CHECK(
      std::ranges::all_of(solver.fluid().momentum(), [](double q) { return std::abs(q) < 1e-13; }));

  // On an endless slope the drag balances the weight: v = 10 g |dz/dx| (1 − exp(−t / 10)).
  const tp::gravity_over slope{[](double x) { return -x / 100; }, 9.81, drag};
  const auto sheet = [](double /*x*/) { return tp::primitive{1.0, 0.0}; };
  tp::solver river{tp::single_phase_model{model.law(), slope},
                   {0, 10, 20},
                   sheet,
                   {.left = tp::periodic{}, .right = tp::periodic{}}};
  river.advance_to(10);
  CHECK(std::abs(river.at(5).v - 0.981 * (1 - std::exp(-1))) < 1e-4);
}

TEST_CASE("the manual: running") {
  const auto friction = [](auto /*x*/, double /*t*/, const auto& state, auto& rate) {
    rate.q = -(state.m * state.v) * 2;
  };
  const tp::single_phase_model model{tp::shallow_water{9.81}, friction};

  const auto still = [](double /*x*/) { return tp::primitive{1.0, 0.0}; };
  const tp::mass_flow tide{[](double t) { return 0.1 * std::sin(t); }};
  tp::solver solver{model,
                    tp::staggered_grid{0, 10, 50},
                    still,
                    tp::muscl_hancock{tp::hlle{}, tp::van_leer{}},
                    {.cfl = 0.8, .left = tide, .right = tp::wall{}}};

  const tp::mass_flow flood{{{100, 0}, {250, 0.2}, {400, 0}}};
  CHECK(flood.rate(175) == 0.1);

  const auto own_wall = [](const tp::ghost_cell<>& ghost) {
    return tp::primitive{ghost.mirror.m, -ghost.mirror.v};
  };
  CHECK(own_wall({.x = 0, .time = 0, .edge = {}, .mirror = {1, 2}, .inward = 1}).v == -2);

  tp::probe<tp::primitive<>> gauge{.x = 7.5};
  const auto report = [](const auto& now) { std::cout << now.total(tp::phase::fluid).m << '\n'; };
  const auto until_flooded = [](const auto& now) {
    return now.at(10).m > 1.2 ? tp::control::stop : tp::control::proceed;
  };
  solver.advance_to(3, gauge, tp::every_interval{0.5, report}, until_flooded);

  CHECK(std::abs(solver.total(tp::phase::fluid).m - (10 + 0.1 * (1 - std::cos(3)))) < 1e-4);
  CHECK(std::ssize(gauge.times) == solver.statistics().steps + 1);
}

TEST_CASE("the manual: exact solutions") {
  const tp::triangular_model model{{.c_g = 1e-5, .rho_l = 1000.0}};
  const tp::riemann_problem<> problem{.left = {.gas = {0.6, 10}, .liquid = {500, 1}},
                                      .right = {.gas = {0.5, 8}, .liquid = {400, 0.5}}};
  const auto solution = tp::solve_riemann(model, problem);
  std::cout << solution << solution(0.0, 0.1).liquid.m << '\n';

  const auto rows = tp::convergence_study({100, 200, 400}, [&](std::ptrdiff_t cells) {
    tp::solver solver{model, {-50, 50, cells}, problem};
    solver.advance_to(0.1);
    const auto exact = [&](double x) { return solution(x, 0.1).liquid; };
    return tp::measure_error(solver.liquid(), exact).m.relative.l1;
  });
  CHECK(rows[2].error < rows[0].error / 2);

  using enum tp::wave_family;
  using enum tp::wave_kind;
  tp::wave_builder builder{tp::triangular_model{{.c_g = 1.0, .rho_l = 1.0}}, {{2, 1.5}, {3, 1}}};
  builder.append(mu1, shock, 3.25).append(lambda1, shock, 2.5).append(mu2, shock, 3);
  std::cout << builder.solution();
  CHECK(std::abs(builder.right().liquid.v - 0.247506257114370) < 1e-10);
}

TEST_CASE_FIXTURE(in_temporary_folder, "the manual: threads and files") {
  const auto& model = support::mixture;
  const tp::staggered_grid grid{-5, 5, 20};
  const auto& shocks = support::shocks;
#ifdef _OPENMP
  tp::solver solver{model, grid, shocks, tp::muscl_hancock{}, {.execution = tp::threads(2)}};
#else
  tp::solver solver{model, grid, shocks};
#endif
#ifdef TWOPHASE_HAVE_HDF5
  solver.advance_to(1.0, tp::every_interval{0.1, tp::time_series{"run.h5"}});
  CHECK(std::filesystem::exists("run.xdmf"));

  tp::write_checkpoint("state.h5", solver);

  tp::solver resumed{model, grid, shocks};
  tp::read_checkpoint("state.h5", resumed);
  resumed.advance_to(2.0);
  solver.advance_to(2.0);
  CHECK(support::distance_of_runs(solver, resumed) == 0);
#endif
  CHECK(solver.execution().ranks() == 1);
}
