#include <support/common.hpp>

TEST_CASE_TEMPLATE("a mass flow passes exactly, for each end and phase", Scheme, ALL_SCHEMES) {
  const auto ramp = [](double t) { return 0.1 * t; };
  tp::solver run{
      support::mixture,
      {0, 1, 50},
      support::ripples,
      Scheme{},
      {.left = {tp::mass_flow{ramp}, tp::wall{}}, .right = {tp::open_end{}, tp::mass_flow{-0.02}}}};
  const auto before = run;
  run.advance_to(1);

  CHECK(std::abs(run.passed(tp::phase::gas).left - 0.05) < 1e-14);
  CHECK(std::abs(run.total(tp::phase::liquid).m - before.total(tp::phase::liquid).m - 0.02) <
        1e-14);
  CHECK(support::mass_defect(run, tp::phase::gas, before.total(tp::phase::gas).m) < 1e-14);
}

TEST_CASE_TEMPLATE("a given state floods a dry grid", Scheme, ALL_SCHEMES) {
  const auto stream = [](double t) { return tp::primitive{std::min(t, 0.25), 2.0}; };
  tp::solver run{
      support::water, {0, 1, 50}, support::jump{}, Scheme{}, {.left = tp::given_state{stream}}};
  run.advance_to(3);
  CHECK(std::abs(run.at(0.9).m - 0.25) < 1e-6);
  CHECK(std::abs(run.at(0.9).v - 2) < 1e-6);
}

TEST_CASE("a boundary of one's own can be a wall") {
  const auto reflect = [](const tp::ghost_cell<>& ghost) {
    return tp::primitive{ghost.mirror.m, -ghost.mirror.v};
  };
  tp::solver own{support::water,
                 {-1, 1, 40},
                 support::dam,
                 tp::muscl_hancock{},
                 {.fixed_step = 0.01, .left = reflect, .right = reflect}};
  tp::solver walls{support::water,
                   {-1, 1, 40},
                   support::dam,
                   tp::muscl_hancock{},
                   {.fixed_step = 0.01, .left = tp::wall{}, .right = tp::wall{}}};
  own.advance_to(2);
  walls.advance_to(2);
  CHECK(support::distance_of_runs(own, walls) < 1e-12);
}

TEST_CASE("boundaries that make no sense are refused") {
  const auto run_with = [](const support::jump& data, const tp::boundary<>& left) {
    tp::solver{support::water, {-1, 1, 10}, data, tp::muscl_hancock{}, {.left = left}}.advance_to(
        1);
  };
  CHECK(support::refused<tp::input_error>("both ends",
                                          [&] { run_with(support::dam, tp::periodic{}); }));
  CHECK(support::refused<tp::input_error>("dry end", [&] { run_with({}, tp::mass_flow{1.0}); }));
  CHECK(support::refused<tp::state_error>("not positive in mass at x = -1", [&] {
    run_with(support::dam, tp::given_state{tp::primitive{-1.0, 0.0}});
  }));
  CHECK(support::refused<tp::state_error>(
      "not finite", [&] { run_with(support::dam, tp::mass_flow{std::nan("")}); }));
}
