// What holds for any pipeline.
#include <support/lines.hpp>
#include <support/random_lines.hpp>

TEST_CASE("pipeline: random lines are started, shut in and restarted") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const support::any_closure closure{seed % 2 == 0 ? support::friction::stratified
                                                     : support::friction::patterns};
    const support::line_outcome outcome = support::run_random_line(seed, closure);
    CHECK(outcome.verdict == "finished");
    CHECK(outcome.mass_defect < 1e-12);
    CHECK(outcome.pressure_share < 1);
  }
}

// Its full line falls away from the inlet, and leaves a vacuum above cells that are 40 m high.
TEST_CASE("pipeline: liquid in free fall does not suck gas after it") {
  const support::any_closure closure{support::friction::patterns};
  CHECK(support::run_random_line(168, closure).verdict == "finished");
}

TEST_CASE("pipeline: the steady drop of a random line lies between those of its phases") {
  int compared = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const auto found = support::steady_drop_of(
        support::random_pipeline(seed, support::any_closure{support::friction::patterns}));
    if (!found) continue;
    ++compared;
    CHECK(found->holds());
  }
  CHECK(compared > 90);
}

TEST_CASE("pipeline: a mirrored line has the mirrored flow") {
  const auto pipe = support::line_of(0.1, {{0, 3}, {5, 0}, {15, 1}});
  support::line_run mirrored{
      pipe,
      {0, 15, 37},
      support::uniform({2e5, 0.4}),
      {.left = tp::outlet_conditions{2e5}, .right = tp::inlet_flows{{{0, 0}, {1, -0.01}}, -1.0}}};
  auto run = support::sloshing();
  run.advance_to(0.5);
  mirrored.advance_to(0.5);
  for (std::ptrdiff_t i = 0; i < 37; ++i)
    CHECK(std::abs(run[i].holdup - mirrored[36 - i].holdup) < 1e-6);
}
