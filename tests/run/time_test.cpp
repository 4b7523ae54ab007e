#include <support/common.hpp>

TEST_CASE_TEMPLATE("output every 0.1 comes once each, and the last at exactly 1", Scheme,
                   ALL_SCHEMES) {
  tp::solver run{support::water, {-5, 5, 77}, support::dam, Scheme{}};
  std::vector<double> times;
  double smallest = 1;
  const tp::every_interval output{0.1, [&](const auto& now) { times.push_back(now.time()); }};
  const auto steps = [&](const auto& now) {
    if (now.statistics().steps > 0) smallest = std::min(smallest, now.statistics().last_step);
  };
  for (const double end : {0.3, 0.7, 1.0}) run.advance_to(end, output, steps);

  REQUIRE(times.size() == 11);
  for (std::size_t k = 0; k < 11; ++k)
    CHECK(std::abs(times[k] - 0.1 * static_cast<double>(k)) < 1e-15);
  CHECK(times.back() == 1);
  CHECK(smallest > 0.4 * run.stable_step());
}

TEST_CASE_TEMPLATE("a largest step is never exceeded, and leaves no sliver", Scheme, ALL_SCHEMES) {
  for (const double end : {1.2e-3, 1.2001e-3}) {
    tp::solver run{support::water, {-5, 5, 20}, support::dam, Scheme{}, {.max_step = 1e-4}};
    run.advance_to(end, [&](const auto& now) {
      if (now.statistics().steps == 0) return;
      CHECK(now.statistics().last_step <= 1e-4);
      CHECK(now.statistics().last_step >= 0.5e-4);
      CHECK(now.time() <= end);
    });
    CHECK(run.time() == end);
    CHECK(run.statistics().steps == (end == 1.2e-3 ? 12 : 13));
  }
}

TEST_CASE("M fixed steps of T / M are M steps") {
  for (const int steps : {7, 150, 999, 20000}) {
    tp::solver run{
        support::water, {-50, 50, 4}, support::dam, tp::first_order{}, {.fixed_step = 0.7 / steps}};
    run.advance_to(0.7);
    CHECK(run.statistics().steps == steps);
  }
}

TEST_CASE_TEMPLATE("fluid at rest and a dry grid come to an end", Scheme, ALL_SCHEMES) {
  for (const double m : {1.0, 0.0}) {
    tp::solver run{support::water, {0, 1, 20}, support::jump{{m, 0}, {m, 0}}, Scheme{}};
    run.advance_to(2);
    CHECK(run.time() == 2);
    CHECK(run.at(0.5).m == m);
    CHECK(run.at(0.5).v == 0);
  }
}

TEST_CASE_TEMPLATE("a fixed step above the limit gives the number and the limit", Scheme,
                   ALL_SCHEMES) {
  tp::solver run{
      support::water, {0, 1, 10}, support::jump{{4, 1}, {4, 1}}, Scheme{}, {.fixed_step = 0.05}};
  const auto failure = support::caught<tp::cfl_error>([&] { run.advance_to(1); });
  CHECK(std::abs(failure.number - 1.5) < 1e-14);
  CHECK(failure.limit == (std::same_as<Scheme, tp::nessyahu_tadmor<>> ? 0.5 : 1));
  CHECK(run.time() == 0);
}

TEST_CASE("observers: every n steps, given times, probes and an early stop") {
  tp::solver run{support::water, {-5, 5, 200}, support::dam};
  std::vector<std::int64_t> counts;
  std::vector<double> times;
  tp::probe<tp::primitive<>> gauge{1.0};
  run.advance_to(
      5, tp::every_n_steps{20, [&](const auto& now) { counts.push_back(now.statistics().steps); }},
      tp::at_times{{0.75, 0.25, 0.25, 9.0}, [&](const auto& now) { times.push_back(now.time()); }},
      gauge,
      [](const auto& now) { return now.time() > 1.2 ? tp::control::stop : tp::control::proceed; });

  CHECK(run.time() > 1.2);
  CHECK(run.time() < 1.25);
  CHECK(counts == std::vector<std::int64_t>{0, 20, 40});
  CHECK(times == std::vector{0.25, 0.75});
  CHECK(std::ssize(gauge.states) == run.statistics().steps + 1);
  CHECK(gauge.states.front().m == 1);
  CHECK(std::abs(gauge.states.back().m - 1.8485766031) < 2e-3);
}
