// The code of docs/own_model.md, and the orders that reconstructions and tables reach.
#include <support/systems.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

namespace {

struct third_order {
  static constexpr int radius = 1;

  template <tp::number V>
  V operator()(const std::array<V, 3>& u) const {
    return (5 * u[1] + 2 * u[2] - u[0]) / 6;
  }
};

using third_order_scheme = tp::method_of_lines<third_order>;

constexpr tp::runge_kutta three_eighths{{{1 / 3.0}, {-1 / 3.0, 1}, {1, -1, 1}},
                                        {1 / 8.0, 3 / 8.0, 3 / 8.0, 1 / 8.0}};

const std::array<std::pair<tp::runge_kutta, int>, 6> tables_and_orders{
    {{tp::runge_kutta{{{0}}, {1}}, 1},
     {tp::ssp_rk2, 2},
     {tp::ssp_rk3, 3},
     {tp::ssp_rk4, 4},
     {tp::classical_rk4, 4},
     {three_eighths, 4}}};

/// Its density moves at the speed 1.
const support::gas_data density_wave = [](double x) {
  return support::gas_with(1 + 0.2 * std::sin(2 * support::pi * x), 1, 1);
};

}  // namespace

TEST_CASE("docs: a system of one's own") {
  const auto start = [](double x) {
    return std::array{x < 0.5 ? 1.0 : 0.125, 0.0, x < 0.5 ? 2.5 : 0.25};
  };
  tp::solver run{tp::system_model{euler{}}, {0, 1, 400}, start, tp::nessyahu_tadmor{}};
  run.advance_to(0.2);
  const double density = run.fluid()[240][0];  // at run.fluid().x(240)
  CHECK(std::abs(density - 0.42632) < 2e-3);

  const tp::method_of_lines scheme{third_order{}, tp::roe{}};
  const tp::method_of_lines finer_in_time{third_order{}, tp::roe{}, tp::ssp_rk4};
  CHECK((scheme.method == tp::ssp_rk3 && finer_in_time.method.stages() == 10));
}

TEST_CASE("docs: one step on one's own fields") {
  const tp::staggered_grid grid{0, 1, 100};
  auto gas = tp::sample<tp::location::nodes>(grid, [](double x) {
    return tp::primitive{2 - x, 0.0};
  });
  auto liquid = tp::sample<tp::location::cells>(grid, [](double) {
    return tp::primitive{0.5, 0.0};
  });
  tp::field_stepper stepper{tp::triangular_model{{.c_g = 1.0, .rho_l = 1.0}},
                            tp::nessyahu_tadmor{}};

  const double time = 0;
  stepper.do_step(gas, liquid, time, 1e-3);
  liquid.momentum()[7] = 0;
  stepper.do_step(gas, liquid, time + 1e-3, stepper.stable_step(gas, liquid));
  CHECK(gas[50].v > 0);

  const auto before = liquid;
  CHECK(support::refused<tp::cfl_error>("limit", [&] { stepper.do_step(gas, liquid, 0, 1); }));
  CHECK(support::refused<tp::input_error>("positive", [&] { stepper.do_step(gas, liquid, 0, 0); }));
  tp::cell_field<> other({0, 1, 50});
  CHECK(support::refused<tp::input_error>("same grid",
                                          [&] { stepper.do_step(gas, other, 0, 1e-3); }));
  gas.mass()[3] = -1;
  CHECK(support::caught<tp::state_error>([&] { stepper.do_step(gas, liquid, 0, 1e-3); }).x == 0.03);
  CHECK(support::distance(liquid, before) == 0);
}

TEST_CASE_TEMPLATE("steps on one's own fields are the solver's", Scheme, ALL_SCHEMES) {
  constexpr double dt = 1.0 / 4096;
  const tp::settings<tp::triangular_model<>> ends{
      .fixed_step = dt, .left = tp::wall{}, .right = tp::mass_flow{[](double t) { return t; }}};
  tp::solver run{support::mixture, {0, 1, 40}, support::ripples, Scheme{}, ends};
  auto gas = run.gas();
  auto liquid = run.liquid();
  tp::field_stepper stepper{support::mixture, Scheme{}, ends};
  tp::solver system{
      support::gas_dynamics, {0, 1, 40}, support::rough_gas, Scheme{}, {.fixed_step = dt}};
  auto state = tp::sample<tp::location::cells>(system.grid(), support::rough_gas);
  tp::field_stepper of_system{support::gas_dynamics, Scheme{}};
  for (int k = 0; k < 8; ++k) {
    stepper.do_step(gas, liquid, k * dt, dt);
    of_system.do_step(state, k * dt, dt);
  }
  run.advance_to(8 * dt);
  system.advance_to(8 * dt);
  CHECK(support::distance(gas, run.gas()) + support::distance(liquid, run.liquid()) == 0);
  CHECK(support::system_distance(state, system.fluid()) == 0);
}

TEST_CASE("a reconstruction of one's own has its order, for a system and for the built-in models") {
  const auto wave_error = [](int cells) {
    tp::solver run{support::gas_dynamics,
                   {0, 1, cells},
                   density_wave,
                   third_order_scheme{},
                   {.left = tp::periodic{}, .right = tp::periodic{}}};
    const auto start = run.fluid();
    run.advance_to(1);
    return support::system_distance(run.fluid(), start);
  };
  CHECK(std::abs(std::log2(wave_error(40) / wave_error(80)) - 3) < 0.05);

  const auto liquid_on = [](int cells) {
    tp::solver run{support::mixture,
                   {0, 1, cells},
                   support::ripples,
                   third_order_scheme{},
                   {.left = tp::periodic{}, .right = tp::periodic{}}};
    run.advance_to(0.1);
    return run.liquid();
  };
  CHECK(std::abs(std::log2(support::distance_to_finer(liquid_on(80), liquid_on(160)) /
                           support::distance_to_finer(liquid_on(160), liquid_on(320))) -
                 3) < 0.1);
}

TEST_CASE("each table has its order in time, and counts what passes the ends") {
  for (const auto& each : tables_and_orders) {
    const third_order_scheme scheme{{}, {}, each.first};
    CAPTURE(scheme.method.stages());
    // An end that changes in time tries the stages' times too.
    const auto with_step = [&](double step) {
      const tp::given_state inflow{[](double t) { return support::gas_with(1 + 9 * t * t, 3, 1); }};
      const support::gas_data start = [](double x) { return support::gas_with(1 + x * x, 3, 1); };
      tp::solver run{
          support::gas_dynamics, {0, 1, 20}, start, scheme, {.fixed_step = step, .left = inflow}};
      const double mass = run.total(0);
      run.advance_to(0.128);
      CHECK(std::abs(run.total(0) - run.passed(0).left + run.passed(0).right - mass) < 1e-13);
      return run.fluid();
    };
    const double gain = support::system_distance(with_step(2e-3), with_step(1e-3)) /
                        support::system_distance(with_step(1e-3), with_step(5e-4));
    CHECK(std::abs(std::log2(gain) - each.second) < 0.1);

    const auto phases = [&](double step) {
      tp::solver run{support::mixture,
                     {0, 1, 20},
                     support::ripples,
                     scheme,
                     {.fixed_step = step, .left = tp::periodic{}, .right = tp::periodic{}}};
      run.advance_to(0.064);
      return run.liquid();
    };
    CHECK(std::abs(std::log2(support::distance(phases(4e-3), phases(2e-3)) /
                             support::distance(phases(2e-3), phases(1e-3))) -
                   each.second) < 0.1);
  }
}

TEST_CASE("the SSP method of order 4 takes its long steps through rough data, in any tiles") {
  const auto run_on = [](const tp::execution& execution) {
    tp::solver run{support::mixture,
                   {0, 1, 4200},
                   support::rough,
                   third_order_scheme{{}, {}, tp::ssp_rk4},
                   {.left = tp::wall{}, .execution = execution}};
    const double mass = run.total(tp::phase::gas).m;
    CHECK(run.stable_step() * 4200 > 3.5 / 7);  // the fastest wave is below 7
    support::take_steps(run, 10);
    CHECK(std::abs((run.total(tp::phase::gas).m + run.passed(tp::phase::gas).right) / mass - 1) <
          1e-14);
    return run;
  };
  const auto serial = run_on({});
  CHECK(serial.statistics().safe_fluxes > 0);
#ifdef _OPENMP
  CHECK(support::distance_of_runs(run_on(tp::threads(2)), serial) == 0);
#endif
}

TEST_CASE("a pipe takes a reconstruction and a table of one's own") {
  const auto run_with = [](const auto& scheme) {
    const support::pipe_data start = [](double x) {
      return tp::pipe_state{1e5 + 100 * std::cos(support::pi * x / 10), 0.3, 0, 0};
    };
    tp::solver run{support::sagging_pipe(),
                   {0, 10, 200},
                   start,
                   scheme,
                   {.left = tp::wall{}, .right = tp::wall{}}};
    run.advance_to(0.05);
    return run.at(1).pressure;
  };
  const double usual = run_with(tp::muscl_hancock{});
  for (const tp::runge_kutta& table : {tp::ssp_rk4, tp::classical_rk4})
    CHECK(std::abs(run_with(third_order_scheme{{}, {}, table}) - usual) < 1);
}

TEST_CASE("a table that is none is refused") {
  CHECK(support::refused<tp::input_error>("explicit", [] { tp::runge_kutta{{{0.5}}, {1}}; }));
  CHECK(support::refused<tp::input_error>("a row of a", [] {
    tp::runge_kutta{{{1}}, {0.5, 0.25, 0.25}};
  }));
  CHECK(support::refused<tp::input_error>("add up to 1", [] {
    tp::solver{support::mixture,
               {0, 1, 9},
               support::ripples,
               third_order_scheme{{}, {}, {{{1}}, {0.5, 0.4}}}};
  }));
}
