#include <support/common.hpp>

namespace {

const tp::single_phase_model river{tp::shallow_water{9.81}};

support::jump still(double mass) {
  return {{mass, 0}, {mass, 0}};
}

}  // namespace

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

TEST_CASE_TEMPLATE("a strong inflow drives the bore of the jump conditions", Scheme, ALL_SCHEMES) {
  // q² / h + g h² / 2 − g h₀² / 2 = q² / (h − h₀) has the root 0.2113 for q = 0.2 and h₀ = 0.1.
  for (const int cells : {50, 400}) {
    tp::solver run{river, {0, 100, cells}, still(0.1), Scheme{}, {.left = tp::mass_flow{0.2}}};
    run.advance_to(20);
    for (const double x : {0.0, 15.0}) CHECK(std::abs(run.at(x).m / 0.2113 - 1) < 0.01);
  }
}

TEST_CASE_TEMPLATE("a mass flow enters a dry bed at the critical depth", Scheme, ALL_SCHEMES) {
  // The fan from the critical state has c = c* − x / 3t, with c*³ = g q.
  const auto fan = [](double x) {
    const double c = std::max(std::cbrt(9.81 * 0.2) - (100 - x) / 60, 0.0);
    return tp::primitive{c * c / 9.81, 0};
  };
  tp::solver run{river, {0, 100, 400}, still(0), Scheme{}, {.right = tp::mass_flow{-0.2}}};
  run.advance_to(20);
  CHECK(std::abs(run.total(tp::phase::fluid).m - 4) < 1e-13);
  CHECK(tp::measure_error(run.fluid(), fan).m.relative.l1 < 0.03);
}

TEST_CASE_TEMPLATE("a stream stays as it is between its own mass flows", Scheme, ALL_SCHEMES) {
  for (const double v : {0.3, 1.0, 4.0, -4.0}) {
    tp::solver run{support::water,
                   {0, 1, 20},
                   support::jump{{1, v}, {1, v}},
                   Scheme{},
                   {.left = tp::mass_flow{v}, .right = tp::mass_flow{v}}};
    const auto before = run;
    run.advance_to(1);
    CHECK(support::distance_of_runs(run, before) < 1e-6);
  }
}

TEST_CASE_TEMPLATE("an outflow passes up to the sonic one, and is choked beyond", Scheme,
                   ALL_SCHEMES) {
  // From rest, shallow water gives at most 8 h c / 27, and isothermal gas m c / e.
  const auto check = [](const auto& model, const auto& data, const auto& end_of, double most,
                        tp::phase phase) {
    tp::solver run{model, {0, 1, 100}, data, Scheme{}, {.right = end_of(0.9 * most)}};
    run.advance_to(0.5);
    CHECK(std::abs(run.passed(phase).right - 0.45 * most) < 1e-14);

    run = {model, {0, 1, 100}, data, Scheme{}, {.right = end_of(1.2 * most)}};
    const auto failure = support::caught<tp::state_error>([&] { run.advance_to(0.5); });
    CHECK((failure.cause == tp::state_fault::choked && failure.phase == phase && failure.x == 1));
    CHECK(run.stable_step() > 0.01 * 0.45 / 4);
  };
  const auto drawn = [](double q) { return tp::mass_flow{q}; };
  check(support::water, still(1), drawn, 8.0 / 27, tp::phase::fluid);
  check(support::air, still(1), drawn, std::exp(-1), tp::phase::fluid);
  const tp::two_phase_state<> rest{{1, 0}, {0.01, 0}};
  const auto gas_drawn = [](double q) {
    return tp::two_phase_boundary<>{tp::mass_flow{q}, tp::open_end{}};
  };
  check(support::mixture, tp::riemann_problem<>{rest, rest}, gas_drawn, std::exp(-1),
        tp::phase::gas);
}

TEST_CASE_TEMPLATE("a pulse at an end is not stepped over", Scheme, ALL_SCHEMES) {
  for (const double width : {300.0, 2.0}) {
    const auto pulse = [=](double t) {
      return t > 100 && t < 100 + width
                 ? 0.2 * std::pow(std::sin(support::pi * (t - 100) / width), 2)
                 : 0;
    };
    const auto entered = [](double depth, const tp::boundary<>& left) {
      tp::solver run{
          river, {0, 5000, 50}, still(depth), Scheme{}, {.left = left, .right = tp::wall{}}};
      run.advance_to(1800);
      return run.passed(tp::phase::fluid).left;
    };
    CHECK(std::abs(entered(1e-3, tp::mass_flow{pulse}) / (0.1 * width) - 1) < 1e-3);
    // A supersonic state enters with its own flux. NT's diffusion adds to that.
    if constexpr (!std::same_as<Scheme, tp::nessyahu_tadmor<>>) {
      const auto stream = [=](double t) { return tp::primitive{pulse(t) / 2, 2}; };
      CAPTURE(width);
      const auto own = [=](const tp::ghost_cell<>& ghost) { return stream(ghost.time); };
      CHECK(std::abs(entered(0, tp::given_state{stream}) / (0.1 * width) - 1) < 0.01);
      CHECK(std::abs(entered(0, own) / (0.1 * width) - 1) < 0.02);
    }
  }
}

TEST_CASE_TEMPLATE("steps land on the corners of a table", Scheme, ALL_SCHEMES) {
  // A ramp, a jump and a ramp, too short for any sampling: 0.1 × 1e-3 + 0.05 × 2e-3.
  const tp::mass_flow table{{{100, 0}, {100.001, 0.2}, {100.001, 0.1}, {100.003, 0}}};
  tp::solver run{river, {0, 5000, 50}, still(1e-3), Scheme{}, {.left = table}};
  tp::probe<tp::primitive<>> gauge{0};
  run.advance_to(1800, gauge);
  CHECK(std::abs(run.passed(tp::phase::fluid).left / 2e-4 - 1) < 1e-8);
  for (const double corner : {100.0, 100.001, 100.003})
    CHECK(std::ranges::count(gauge.times, corner) == 1);
}

TEST_CASE("a table is joined by straight lines, and refused if it makes no sense") {
  using table = tp::time_function<double>;
  const table ramp{{1, 10}, {3, 20}};
  CHECK((ramp(0) == 10 && ramp(1.5) == 12.5 && ramp(9) == 20 && ramp.next_time(1) == 3));
  CHECK(tp::time_function<float>(ramp).next_time(0) == 1);
  const tp::given_state states{{{0, {1, 0}}, {2, {3, 1}}}};
  CHECK((states.state(1).m == 2 && states.state(1).v == 0.5));
  CHECK(support::refused<tp::input_error>("empty",
                                          [] { table{std::vector<std::pair<double, double>>{}}; }));
  CHECK(support::refused<tp::input_error>("1 follows 2", [] { table{{2, 0}, {1, 0}}; }));
  CHECK(support::refused<tp::input_error>("twice", [] { table{{1, 0}, {1, 1}, {1, 2}}; }));
  CHECK(support::refused<tp::input_error>("finite", [] { table{{0, 0}, {std::nan(""), 1}}; }));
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
  CHECK(support::refused<tp::state_error>("left end cannot deliver",
                                          [&] { run_with({}, tp::mass_flow{-1.0}); }));
  CHECK(support::refused<tp::state_error>("not positive in mass at x = -1", [&] {
    run_with(support::dam, tp::given_state{tp::primitive{-1.0, 0.0}});
  }));
  CHECK(support::refused<tp::state_error>(
      "not finite", [&] { run_with(support::dam, tp::mass_flow{std::nan("")}); }));
}
