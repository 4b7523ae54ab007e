#include <support/common.hpp>

TEST_CASE_TEMPLATE("one bad cell is named with its phase, place and time", Scheme, ALL_SCHEMES) {
  const auto fault_of = [](tp::two_phase_state<> bad) {
    const support::two_phase_data data = [=](double x) {
      return x > 0.69 && x < 0.76 ? bad : tp::two_phase_state<>{{1, 0}, {0.5, 0}};
    };
    const auto failure = support::caught<tp::state_error>([&] {
      tp::solver{support::mixture, {0, 1, 10}, tp::point_values{data}, Scheme{}, {.start_time = 3}};
    });
    CHECK(std::abs(failure.x - (failure.phase == tp::phase::gas ? 0.7 : 0.75)) < 1e-15);
    CHECK(failure.time == 3);
    return std::pair{failure.phase, failure.cause};
  };
  using enum tp::state_fault;
  CHECK(fault_of({{std::nan(""), 0}, {0.5, 0}}) == std::pair{tp::phase::gas, not_finite});
  CHECK(fault_of({{0, 0}, {0.5, 0}}) == std::pair{tp::phase::gas, not_positive});
  CHECK(fault_of({{1, 0}, {0.5, HUGE_VAL}}) == std::pair{tp::phase::liquid, not_finite});
  CHECK(fault_of({{1, 0}, {-0.5, 0}}) == std::pair{tp::phase::liquid, not_positive});
  CHECK(fault_of({{1, 0}, {1, 0}}) == std::pair{tp::phase::liquid, across_pole});
  CHECK(fault_of({{1, 0}, {3, 0}}) == std::pair{tp::phase::liquid, across_pole});
}

TEST_CASE_TEMPLATE("a run that loses hyperbolicity keeps its last good state", Scheme,
                   ALL_SCHEMES) {
  // At m_L = 0.7 and C_G = 100, P_m = 0.735 − 0.089 m_G: the colliding gas takes it below 0.
  const tp::riemann_problem<> collision{{{7, 1}, {0.7, 0}}, {{7, -1}, {0.7, 0}}};
  tp::solver run{
      tp::triangular_model{{.c_g = 100.0, .rho_l = 1.0}}, {-1, 1, 40}, collision, Scheme{}};
  auto last = run;
  const auto failure = support::caught<tp::state_error>(
      [&] { run.advance_to(5, [&](const auto& now) { last = now; }); });
  CHECK(failure.cause == tp::state_fault::not_hyperbolic);
  CHECK(failure.phase == tp::phase::liquid);
  CHECK(std::max(run.at(failure.x - 0.025).gas.m, run.at(failure.x + 0.025).gas.m) > 7);
  CHECK(failure.time > run.time());
  CHECK(run.time() == last.time());
  CHECK(support::distance_of_runs(run, last) == 0);
}

TEST_CASE("a law with no rising pressure is not hyperbolic") {
  for (const double slope : {0.0, -1.0}) {
    const tp::pressure_law law{[=](double m) { return slope * m; }, [=](double) { return slope; }};
    CHECK(support::refused<tp::state_error>("not hyperbolic", [&] {
      tp::solver{
          tp::single_phase_model{law}, {-1, 1, 10}, support::dam, tp::first_order{tp::rusanov{}}};
    }));
  }
}

TEST_CASE("settings and end times that make no sense are refused") {
  using settings = tp::settings<std::remove_const_t<decltype(support::water)>>;
  const auto run = [](const settings& choices, double end) {
    return [=] {
      tp::solver{support::water, {-1, 1, 10}, support::dam, tp::muscl_hancock{}, choices}
          .advance_to(end);
    };
  };
  CHECK(support::refused<tp::input_error>("in the past", run({.start_time = 2}, 1)));
  CHECK(support::refused<tp::input_error>("finite", run({}, std::nan(""))));
  CHECK(support::refused<tp::input_error>("limit of 1", run({.cfl = 1.5}, 1)));
  CHECK(support::refused<tp::input_error>("positive", run({.cfl = 0}, 1)));
  CHECK(support::refused<tp::input_error>("positive", run({.fixed_step = -1}, 1)));
  CHECK(support::refused<tp::input_error>("not both", run({.cfl = 0.5, .fixed_step = 0.01}, 1)));
  CHECK(support::refused<tp::limit_error>("limit of 1000000000 steps", run({}, 1e300)));
  CHECK(support::refused<tp::limit_error>("limit of 5 steps", run({.max_steps = 5}, 1)));
  CHECK(support::refused<tp::limit_error>("too small for the clock",
                                          run({.start_time = 1e16}, 1e16 + 1e6)));
}
