#include <support/common.hpp>

#ifdef _OPENMP
#include <twophase/threads.hpp>

#include <atomic>

TEST_CASE_TEMPLATE("any number of threads gives the same bits", Scheme, ALL_SCHEMES) {
  const auto run_on = [](int count) {
    tp::solver run{support::mixture,
                   {0, 1, 11003},
                   support::rough,
                   Scheme{},
                   {.left = tp::wall{}, .execution = tp::threads(count)}};
    support::take_steps(run, 12, 1);
    return run;
  };
  const auto serial = run_on(1);
  for (const int count : {2, 3, 5}) {
    const auto parallel = run_on(count);
    CHECK(support::distance_of_runs(parallel, serial) == 0);
    CHECK(parallel.time() == serial.time());
    CHECK(parallel.statistics().safe_fluxes == serial.statistics().safe_fluxes);
  }
}

TEST_CASE("each of the threads takes a part of the grid") {
  std::array<std::atomic<int>, 3> calls{};
  const tp::single_phase_model model{tp::shallow_water{1.0},
                                     [&](double, double, const auto&, auto&) {
                                       ++calls.at(static_cast<std::size_t>(omp_get_thread_num()));
                                     }};
  tp::solver run{model,
                 {-1, 1, 9000},
                 support::dam,
                 tp::first_order{},
                 {.fixed_step = 1e-5, .execution = tp::threads(3)}};
  run.advance_to(1e-5);
  for (const auto& count : calls) CHECK(count > (calls[0] + calls[1] + calls[2]) / 4);

  const auto team = tp::run_ensemble(
      4, [](std::size_t) { return omp_get_num_threads(); }, 2);
  CHECK(team == std::vector{2, 2, 2, 2});
}

TEST_CASE("an error in a thread arrives as the usual exception") {
  const tp::single_phase_model model{tp::shallow_water{1.0},
                                     [](double x, double t, const auto&, auto& rate) {
                                       if (x > 0.9 && t > 1e-4) throw std::range_error("mine");
                                       if (x > 0.8 && t < 0) rate.q = std::nan("");
                                     }};
  const auto solver_from = [&](double start) {
    return tp::solver{model,
                      {0, 1, 9000},
                      support::dam,
                      tp::first_order{},
                      {.execution = tp::threads(2), .start_time = start}};
  };
  auto run = solver_from(0);
  CHECK(support::refused<std::range_error>("mine", [&] { run.advance_to(1); }));
  CHECK(run.time() <= 1e-4);
  CHECK(support::refused<tp::state_error>("not finite at x = 0.8000",
                                          [&] { solver_from(-1).advance_to(1); }));
  CHECK(support::refused<tp::input_error>("thread", [] { tp::threads(0); }));
}

TEST_CASE("an ensemble keeps its order, and passes on the first error") {
  CHECK(tp::run_ensemble(
            4, [](std::size_t k) { return k * k; }, 3) == std::vector<std::size_t>{0, 1, 4, 9});
  CHECK(support::refused<tp::input_error>("3", [] {
    tp::run_ensemble(
        9, [](std::size_t k) { return k < 3 ? 0 : throw tp::input_error(std::to_string(k)); });
  }));
}
#endif
