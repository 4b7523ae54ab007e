#include <support/common.hpp>
#include <support/full_disk.hpp>
#include <support/series.hpp>

#include <sys/wait.h>

namespace {

auto shock_run(std::ptrdiff_t cells = 40, double c_g = 1, double right = 5) {
  return tp::solver{
      tp::triangular_model{{.c_g = c_g, .rho_l = 1.0}}, {-5, right, cells}, support::shocks};
}

/// 100 steps against 37, a checkpoint, and 63.
void check_restart(const auto& make) {
  const support::temporary_folder folder;
  auto whole = make();
  support::take_steps(whole, 100);
  auto first = make();
  support::take_steps(first, 37);
  tp::write_checkpoint(folder / "c.h5", first);
  auto second = make();
  tp::read_checkpoint(folder / "c.h5", second);
  support::take_steps(second, 63);

  CHECK(support::distance_of_runs(second, whole) == 0);
  CHECK(second.time() == whole.time());
  CHECK(second.statistics().steps == 100);
  const tp::phase last = requires { whole.fluid(); } ? tp::phase::fluid : tp::phase::liquid;
  CHECK(second.passed(last).right == whole.passed(last).right);
}

auto pipe_run(double delta = 1.2) {
  const auto pipe = support::sagging_pipe(delta);
  const support::pipe_data flow = [](double) { return tp::pipe_state{1e5, 0.2, 1, 0.1}; };
  return tp::solver{
      pipe,
      {0, 10, 30},
      flow,
      tp::muscl_hancock{},
      {.left = tp::velocity_inlet(
           pipe, {.holdup = 0.2, .gas = [](double t) { return 1 + t; }, .liquid = 0.1}),
       .right = tp::pressure_outlet(pipe, {.pressure = 1e5})}};
}

template <class Solver>
tp::file_fault refusal(const std::filesystem::path& path, Solver run) {
  const Solver before = run;
  const auto failure = support::caught<tp::file_error>([&] { tp::read_checkpoint(path, run); });
  CHECK(support::distance_of_runs(run, before) == 0);
  CHECK(run.time() == 0);
  return failure.cause;
}

}  // namespace

TEST_CASE_TEMPLATE("a restart goes on with the same bits", Scheme, ALL_SCHEMES) {
  check_restart([] {
    return tp::solver{support::mixture,
                      {0, 1, 90},
                      support::rough,
                      Scheme{},
                      {.left = tp::mass_flow{[](double t) { return std::sin(t); }}}};
  });
}

TEST_CASE("every model restarts with the same bits") {
  check_restart([] {
    return tp::solver{support::water, {-5, 5, 90}, support::jump{{1, 0}, {0, 0}}};
  });
  check_restart([] {
    return tp::solver{tp::triangular_model<float>{{}}, {-5, 5, 90}, support::shocks};
  });
  check_restart([] { return pipe_run(); });
}

TEST_CASE("a checkpoint knows the elevation") {
  const auto run_over = [](double hill, double gravity = 1) {
    const auto z = [=](double x) { return std::exp(-(x - hill) * (x - hill)); };
    return tp::solver{tp::single_phase_model{tp::shallow_water{1.0}, tp::gravity_over{z, gravity}},
                      {-5, 5, 40},
                      support::dam,
                      tp::first_order{}};
  };
  check_restart([&] { return run_over(1); });

  const support::temporary_folder folder;
  tp::write_checkpoint(folder / "c.h5", run_over(1));
  constexpr auto mismatch = tp::file_fault::mismatch;
  CHECK(refusal(folder / "c.h5", run_over(-1)) == mismatch);
  CHECK(refusal(folder / "c.h5", run_over(1, 2)) == mismatch);
  CHECK(refusal(folder / "c.h5", tp::solver{support::water, {-5, 5, 40}, support::dam}) ==
        mismatch);
  CHECK(refusal(TWOPHASE_TEST_DATA "/checkpoint_v1_single_phase.h5", run_over(1)) == mismatch);
}

TEST_CASE("the version 1 checkpoints still open") {
  // Each holds uniform or known data, so its content follows from conservation.
  auto run = shock_run();
  const double mass = run.total(tp::phase::liquid).m;
  tp::read_checkpoint(TWOPHASE_TEST_DATA "/checkpoint_v1_triangular.h5", run);
  CHECK(run.time() == 0.25);
  CHECK(std::abs(run.total(tp::phase::liquid).m - (mass + 0.25 * 3 * (1 - 0.2475))) < 1e-12);
  CHECK(std::abs(run.passed(tp::phase::gas).left - 0.25 * 2 * 1.5) < 1e-12);
  CHECK_NOTHROW(run.advance_to(0.5));

  tp::solver dam{support::water, {-5, 5, 40}, support::dam};
  tp::read_checkpoint(TWOPHASE_TEST_DATA "/checkpoint_v1_single_phase.h5", dam);
  CHECK(std::abs(dam.total(tp::phase::fluid).q - 0.25 * (4.5 - 0.5)) < 1e-12);

  auto pipe = pipe_run();
  tp::read_checkpoint(TWOPHASE_TEST_DATA "/checkpoint_v1_two_fluid.h5", pipe);
  CHECK(std::abs(pipe.passed(tp::phase::liquid).left - 0.25 * 0.2 * 998.2 * 0.1) < 1e-12);
}

TEST_CASE("damaged and foreign files are refused by name") {
  using enum tp::file_fault;
  const support::temporary_folder folder;
  tp::write_checkpoint(folder / "c.h5", shock_run());
  const std::string good = support::contents(folder / "c.h5");
  const auto refusal_of = [&](const std::string& bytes) {
    support::overwrite(folder / "bad.h5", bytes);
    return refusal(folder / "bad.h5", shock_run());
  };

  for (const std::size_t size :
       {std::size_t{0}, std::size_t{10}, std::size_t{600}, good.size() - 1}) {
    CHECK(refusal_of(good.substr(0, size)) == truncated);
  }
  for (std::size_t place = 40; place < good.size(); place += 97) {
    std::string flipped = good;
    flipped[place] ^= 4;
    CHECK(refusal_of(flipped) == corrupted);
  }
  CHECK(refusal_of(good + "more") == corrupted);
  CHECK(refusal_of("x,m,v\n0,1,0\n") == foreign);
  CHECK(refusal_of(good.substr(512)) == foreign);
  CHECK(refusal_of("twophase checkpoint 2" + good.substr(21)) == newer);
  CHECK(refusal(folder / "none.h5", shock_run()) == unreadable);
  CHECK(refusal(folder / ".", shock_run()) == unreadable);
}

TEST_CASE("a checkpoint of another run is refused") {
  using enum tp::file_fault;
  const support::temporary_folder folder;
  const auto path = folder / "c.h5";
  tp::write_checkpoint(path, shock_run());
  CHECK(refusal(path, shock_run(41)) == mismatch);
  CHECK(refusal(path, shock_run(40, 1.0000001)) == mismatch);
  CHECK(refusal(path, shock_run(40, 1, 6)) == mismatch);
  CHECK(refusal(path, tp::solver{tp::triangular_model<float>{{}}, {-5, 5, 40}, support::shocks}) ==
        mismatch);
  CHECK(refusal(path, tp::solver{support::water, {-5, 5, 40}, support::dam}) == mismatch);

  tp::write_checkpoint(path, tp::solver{support::water, {-5, 5, 40}, support::dam});
  CHECK(refusal(path, tp::solver{tp::single_phase_model{tp::shallow_water{2.0}},
                                 {-5, 5, 40},
                                 support::dam}) == mismatch);
  tp::write_checkpoint(path, pipe_run());
  CHECK(refusal(path, pipe_run(1.5)) == mismatch);
}

TEST_CASE("a sealed file that claims an absurd size is refused before any allocation") {
  const support::temporary_folder folder;
  const auto path = folder / "c.h5";
  tp::write_checkpoint(path, shock_run());
  auto file = tp::detail::hdf5_file::open(path, true);
  file.write<std::int64_t>("kind", {2}, std::array{std::int64_t{1} << 60});
  file.close();
  support::overwrite(path, tp::detail::seal_for(path, 1) + support::contents(path).substr(512));
  CHECK(refusal(path, shock_run()) == tp::file_fault::mismatch);
}

TEST_CASE("after a full disk or a kill in mid-write, the checkpoint before still opens") {
  const support::temporary_folder folder;
  const auto path = folder / "c.h5";
  auto run = shock_run(20000);
  tp::write_checkpoint(path, run);
  const std::string before = support::contents(path);

  for (const rlim_t room : {0UL, 1000UL, 300000UL}) {
    const auto failure = support::caught<tp::file_error>([&] {
      const support::full_disk disk(room);
      tp::write_checkpoint(path, run);
    });
    CHECK(failure.cause == tp::file_fault::unwritable);
    CHECK(support::contents(path) == before);
  }

  for (const unsigned microseconds : {3000U, 11000U, 29000U}) {
    const pid_t writer = fork();
    REQUIRE(writer >= 0);
    if (writer == 0) {
      try {
        for (int k = 0; k < 1000; ++k) tp::write_checkpoint(path, run);
      } catch (...) {
        _exit(1);
      }
      _exit(0);
    }
    usleep(microseconds);
    kill(writer, SIGKILL);
    waitpid(writer, nullptr, 0);
    CHECK_NOTHROW(tp::read_checkpoint(path, run));
  }
}

TEST_CASE("a time series holds every frame, and survives a full disk") {
  const support::temporary_folder folder;
  auto run = pipe_run();
  tp::time_series series{folder / "run.h5"};
  run.advance_to(0.02, tp::every_interval{0.01, std::ref(series)});
  CHECK(support::caught<tp::file_error>([&] {
          const support::full_disk disk(std::filesystem::file_size(folder / "run.h5"));
          series(run);
        }).cause == tp::file_fault::unwritable);

  CHECK(tp::detail::hdf5_file::open(folder / "run.h5").read_array<double>("time", 3) ==
        std::vector{0.0, 0.01, 0.02});
  const std::vector<double> values = support::dataset(folder / "run.h5", "holdup");
  REQUIRE(values.size() == 3 * 30);
  CHECK(std::abs(values.front() - 0.2) < 1e-15);
  CHECK(values.back() == run.liquid()[29].m / 998.2);
  CHECK(support::contents(folder / "run.xdmf").find("<Time Value=\"0.02\"/>") != std::string::npos);
}
