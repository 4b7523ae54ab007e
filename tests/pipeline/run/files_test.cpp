#include <support/lines.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <support/series.hpp>
#endif

TEST_CASE("pipeline: a CSV file has a row for each cell") {
  const support::temporary_folder folder;
  tp::write_csv(folder / "line.csv", support::sloshing());
  const std::string text = support::contents(folder / "line.csv");
  CHECK(text.starts_with("x,holdup,pressure,gas_velocity,liquid_velocity,elevation\n"));
  CHECK(std::ranges::count(text, '\n') == 38);
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("pipeline: a restart goes on with the same bits, and so does its series") {
  const support::temporary_folder folder;
  auto whole = support::sloshing();
  whole.advance_to(2, tp::every_interval{1.0, tp::time_series{folder / "run.h5"}});
  tp::write_checkpoint(folder / "line.h5", whole);
  whole.advance_to(5);

  auto resumed = support::sloshing();
  tp::read_checkpoint(folder / "line.h5", resumed);
  resumed.advance_to(5);
  CHECK(support::same_cells(whole, resumed));
  CHECK(resumed.statistics().steps == whole.statistics().steps);
  CHECK(resumed.passed(tp::phase::gas).right == whole.passed(tp::phase::gas).right);

  CHECK(support::dataset(folder / "run.h5", "time") == std::vector{0.0, 1.0, 2.0});
  CHECK(std::abs(support::dataset(folder / "run.h5", "frames/0/holdup").at(36) - 0.4) < 1e-14);

  for (auto other : {support::sloshing(38), support::sloshing(37, 0.11)}) {
    CHECK_THROWS_AS(tp::read_checkpoint(folder / "line.h5", other), tp::file_error);
    CHECK(other.time() == 0);
  }
}

TEST_CASE("pipeline: a checkpoint knows its closure") {
  using support::friction;
  const support::temporary_folder folder;
  const auto run_with = [](friction kind) {
    return support::line_run{support::line_of(0.1, tp::pipe_profile::straight(10), kind),
                             {0, 10, 8},
                             support::uniform({2e5, 0.4})};
  };
  const std::array kinds{friction::stratified, friction::patterns, friction::none};
  for (const friction written : kinds) {
    tp::write_checkpoint(folder / "line.h5", run_with(written));
    for (const friction kind : kinds) {
      auto run = run_with(kind);
      if (kind == written) {
        CHECK_NOTHROW(tp::read_checkpoint(folder / "line.h5", run));
      } else {
        CHECK_THROWS_AS(tp::read_checkpoint(folder / "line.h5", run), tp::file_error);
      }
    }
  }
}
#endif
