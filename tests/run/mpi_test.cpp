// Runs under mpiexec. Each rank also runs the whole problem alone, and compares its own part.
#include <support/systems.hpp>
#include <twophase/mpi.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <support/series.hpp>
#endif
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

namespace {

template <class Field>
bool is_part_of(const Field& part, const Field& whole) {
  const auto same = [&](auto mine, auto all) {
    return std::equal(mine.begin(), mine.end(), all.begin() + part.first());
  };
  return same(part.mass(), whole.mass()) && same(part.momentum(), whole.momentum());
}

template <class Solver>
void check_same(const Solver& split, const Solver& serial) {
  CHECK(is_part_of(support::cells_of(split), support::cells_of(serial)));
  if constexpr (requires { split.gas(); }) CHECK(is_part_of(split.gas(), serial.gas()));
  CHECK(support::cells_of(split).size() <= serial.grid().cells() / split.execution().ranks() + 1);
  CHECK(split.time() == serial.time());
  CHECK(split.statistics().safe_fluxes == serial.statistics().safe_fluxes);
}

/// `make(execution)` gives a solver.
void check_split(const auto& make, tp::phase phase) {
  auto serial = make(tp::execution{});
  auto split = make(tp::mpi());
  support::take_steps(serial, 40);
  support::take_steps(split, 40);
  check_same(split, serial);
  CHECK(split.passed(phase).left == serial.passed(phase).left);
  CHECK(split.passed(phase).right == serial.passed(phase).right);
  CHECK(std::abs(split.total(phase).m / serial.total(phase).m - 1) < 1e-15);
}

auto rough_run(const tp::execution& execution) {
  return tp::solver{
      support::mixture, {0, 1, 101}, support::rough, tp::muscl_hancock{}, {.execution = execution}};
}

/// A path that all ranks agree on, in rank 0's folder.
std::filesystem::path shared_path(const support::temporary_folder& folder,
                                  const std::string& name) {
  std::array<char, 1024> letters{};
  (folder / name).string().copy(letters.data(), letters.size() - 1);
  return tp::detail::broadcast(tp::mpi(), letters, 0).data();
}

}  // namespace

TEST_CASE("a system gives the serial bits, with a table that keeps earlier stages") {
  for (const support::gas_settings& ends :
       {support::gas_settings{.left = tp::periodic{}, .right = tp::periodic{}},
        {.left = tp::wall{}}}) {
    const auto run_on = [&](const tp::execution& execution) {
      support::gas_settings choices = ends;
      choices.execution = execution;
      tp::solver run{support::gas_dynamics,
                     {0, 1, 101},
                     support::rough_gas,
                     tp::method_of_lines{tp::weno_z{}, tp::roe{}, tp::ssp_rk4},
                     choices};
      support::take_steps(run, 10);
      return run;
    };
    const auto serial = run_on({});
    const auto split = run_on(tp::mpi());
    CHECK(support::system_distance(split.fluid(), serial.fluid()) == 0);
    CHECK((split.at(0.5) == serial.at(0.5) && split.passed(2).right == serial.passed(2).right));
  }
}

TEST_CASE_TEMPLATE("every scheme and boundary gives the serial bits", Scheme, ALL_SCHEMES) {
  const auto own = [](const tp::ghost_cell<>& ghost) { return ghost.mirror; };
  const tp::given_state state{[](double t) { return tp::primitive{0.5 + t, 0.1}; }};
  using end = tp::two_phase_boundary<>;
  for (const auto& ends : {std::pair<end, end>{tp::periodic{}, tp::periodic{}},
                           {tp::wall{}, tp::open_end{}},
                           {{tp::mass_flow{0.01}, state}, {own, tp::wall{}}}}) {
    for (const std::ptrdiff_t cells : {49, 1001}) {
      check_split(
          [&](const tp::execution& execution) {
            return tp::solver{support::mixture,
                              {0, 1, cells},
                              support::rough,
                              Scheme{},
                              {.left = ends.first, .right = ends.second, .execution = execution}};
          },
          tp::phase::gas);
    }
  }
}

TEST_CASE("a single phase with a source gives the serial bits") {
  const tp::single_phase_model model{
      tp::shallow_water{1.0},
      [](auto x, double t, const auto& u, auto& rate) { rate.q = u.m * (x - t); }};
  check_split(
      [&](const tp::execution& execution) {
        return tp::solver{model,
                          {-1, 1, 101},
                          support::jump{{1, 0}, {0, 0}},
                          tp::muscl_hancock{},
                          {.execution = execution}};
      },
      tp::phase::fluid);
}

TEST_CASE("a real pipe gives the serial bits, and the serial files") {
  const support::temporary_folder folder;
  const auto pipe = support::sagging_pipe(1.2);
  const support::pipe_data wavy = [](double x) {
    return tp::pipe_state{1e5 + 50 * std::sin(x), std::max(0.0, 0.3 * std::cos(2 * x)), 1, 0.2};
  };
  using end = tp::two_phase_boundary<>;
  for (const auto& ends : {std::pair<end, end>{tp::periodic{}, tp::periodic{}},
                           {tp::wall{}, tp::wall{}},
                           {tp::mass_flow_inlet(pipe, {.gas = 0.01, .liquid = 0.4}),
                            tp::pressure_outlet(pipe, {.pressure = 1e5})}}) {
    const auto make = [&](const tp::execution& execution) {
      return tp::solver{pipe,
                        {0, 10, 101},
                        wavy,
                        tp::muscl_hancock{},
                        {.left = ends.first, .right = ends.second, .execution = execution}};
    };
    check_split(make, tp::phase::liquid);

    const auto split = make(tp::mpi());
    const auto serial = make({});
    for (const double x : {0.0, 3.27, 4.96, 10.0})
      CHECK(split.at(x).pressure == serial.at(x).pressure);
    const auto path = shared_path(folder, "split.csv");
    tp::write_csv(path, split);
    tp::write_csv(folder / "serial.csv", serial);
    CHECK(support::contents(path) == support::contents(folder / "serial.csv"));
  }
  MPI_Barrier(MPI_COMM_WORLD);  // before rank 0 removes the folder
}

TEST_CASE("an error on one rank is raised on all") {
  const tp::execution ranks = tp::mpi();
  const bool last = ranks.rank() == ranks.ranks() - 1;
  const support::two_phase_data bad = [](double x) {
    return x > 0.99 ? tp::two_phase_state<>{{1, 0}, {-1, 0}} : support::ripples(x);
  };
  const auto failure = support::caught<tp::state_error>([&] {
    tp::solver{support::mixture, {0, 1, 100}, bad, tp::muscl_hancock{}, {.execution = ranks}};
  });
  CHECK(failure.x == 0.995);

  const auto breaks = [](const tp::ghost_cell<>& ghost) {
    return ghost.time > 0.01 ? throw tp::input_error("broken end") : ghost.edge;
  };
  tp::solver run{support::mixture,
                 {0, 1, 100},
                 support::ripples,
                 tp::muscl_hancock{},
                 {.right = breaks, .execution = ranks}};
  CHECK(support::refused<tp::input_error>("broken end", [&] { run.advance_to(1); }));

  auto observed = rough_run(ranks);
  CHECK(support::refused<std::runtime_error>("mine", [&] {
    observed.advance_to(1, [&](const auto&) {
      if (last) throw std::runtime_error("mine");
    });
  }));
  observed.advance_to(1,
                      [&](const auto&) { return last ? tp::control::stop : tp::control::proceed; });
  CHECK(observed.statistics().steps == 1);
  CHECK(support::refused<tp::file_error>(
      "cannot be written", [&] { tp::write_csv("no/such/folder.csv", observed.gas()); }));

  if (ranks.ranks() > 1) {
    CHECK(support::refused<tp::input_error>("too few", [&] {
      tp::solver{
          support::mixture, {0, 1, 2}, support::ripples, tp::muscl_hancock{}, {.execution = ranks}};
    }));
  }
}

TEST_CASE("an observer that throws on one rank ends the others' collective calls") {
  const tp::execution ranks = tp::mpi();
  auto run = rough_run(ranks);
  const std::vector<std::function<void()>> calls{
      [&] { run.at(0.1); },
      [&] { run.total(tp::phase::gas); },
      [&] { run.passed(tp::phase::gas); },
      [&] { tp::write_csv("/dev/null", run.gas()); },
      [&] { tp::measure_error(run.gas(), run.gas()); },
      [&] {
        CHECK_THROWS(run.at(0.1));  // to swallow the error changes nothing
        run.total(tp::phase::gas);
      }};
  for (const auto& call : calls) {
    for (const int thrower : {0, ranks.ranks() - 1}) {
      const auto failure = support::caught<tp::riemann_error>([&] {
        run.advance_to(1, [&](const auto&) {
          if (ranks.rank() == thrower)
            throw tp::riemann_error(tp::riemann_fault::resonance, "mine");
          call();
        });
      });
      CHECK(failure.cause == tp::riemann_fault::resonance);
      CHECK(std::string(failure.what()) == "resonance: mine");
    }
  }
  if (ranks.ranks() == 1) return;
  CHECK(support::refused<tp::input_error>("only some ranks", [&] {
    run.advance_to(1, [&](const auto& now) {
      if (ranks.rank() == 0) now.total(tp::phase::gas);
    });
  }));
}

TEST_CASE("ends that change in time, or choke, do so on all ranks") {
  const auto make = [](const tp::execution& execution) {
    const tp::mass_flow pulse{[](double t) { return t > 0.1 ? 0.5 * std::sin(9 * t) : 0; }};
    return tp::solver{support::water,
                      {0, 10, 60},
                      support::jump{{1, 0}, {1, 0}},
                      {.right = pulse, .execution = execution}};
  };
  auto serial = make({});
  auto split = make(tp::mpi());
  for (auto* run : {&serial, &split}) {
    CHECK(support::refused<tp::state_error>("right end", [&] { run->advance_to(50); }));
  }
  check_same(split, serial);
}

#ifdef _OPENMP
TEST_CASE("threads within ranks give the serial bits") {
  const auto make = [](const tp::execution& execution) {
    return tp::solver{support::mixture,
                      {0, 1, 13001},
                      support::rough,
                      tp::muscl_hancock{},
                      {.execution = execution}};
  };
  auto serial = make({});
  auto split = make(tp::mpi(tp::threads(2)));
  support::take_steps(serial, 5, 1);
  support::take_steps(split, 5, 1);
  check_same(split, serial);
}

TEST_CASE("threads are refused by an MPI that does not allow them" * doctest::test_suite("alone")) {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SINGLE, &level);
  REQUIRE(level == MPI_THREAD_SINGLE);
  CHECK(support::refused<tp::input_error>("MPI_THREAD_FUNNELED", [] { tp::mpi(tp::threads(2)); }));
  CHECK(rough_run(tp::mpi()).total(tp::phase::gas).m > 0);
  MPI_Finalize();
}
#endif

// It must not pass: leaves_early.sh expects the program to be ended, with the cause.
TEST_CASE("the last rank leaves early" * doctest::test_suite("alone")) {
  auto run = rough_run(tp::mpi());
  if (run.execution().rank() == run.execution().ranks() - 1) return;
  run.advance_to(1);
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("a checkpoint restarts on another number of ranks") {
  const support::temporary_folder folder;
  const auto path = shared_path(folder, "c.h5");
  auto whole = rough_run({});
  support::take_steps(whole, 100);

  auto split = rough_run(tp::mpi());
  support::take_steps(split, 37);
  tp::write_checkpoint(path, split);
  auto serial = rough_run({});
  tp::read_checkpoint(path, serial);
  support::take_steps(serial, 30);

  const auto second = shared_path(folder, "d.h5");
  tp::detail::on_first_rank(split.execution(), [&] { tp::write_checkpoint(second, serial); });
  tp::read_checkpoint(second, split);
  support::take_steps(split, 33);
  check_same(split, whole);
  CHECK(split.passed(tp::phase::gas).right == whole.passed(tp::phase::gas).right);
  CHECK(support::refused<tp::file_error>("cannot be read",
                                         [&] { tp::read_checkpoint(path.string() + "x", split); }));

  tp::time_series{path}(split);
  tp::time_series{folder / "serial.h5"}(whole);
  for (const char* name : {"time", "m_gas", "v_liquid", "frames/0/m_gas", "frames/0/v_liquid"}) {
    CHECK(support::dataset(path, name) == support::dataset(folder / "serial.h5", name));
  }
  MPI_Barrier(MPI_COMM_WORLD);  // before rank 0 removes the folder
}
#endif

TEST_CASE("an ensemble is shared among the ranks, and each gets all results") {
  const tp::execution world = tp::mpi();
  std::size_t mine = 0;
  const auto copies = [&](std::size_t k) {
    ++mine;
    return std::vector<std::size_t>(k, k);
  };
  const auto results = tp::run_ensemble(7, copies, world);
  for (std::size_t k = 0; k < 7; ++k) CHECK(results.at(k) == std::vector<std::size_t>(k, k));
  CHECK(mine <= 1 + 6 / static_cast<std::size_t>(world.ranks()));

  const auto failing = [](std::size_t k) { return k == 4 ? throw tp::input_error("run 4") : 1.0; };
  CHECK(support::refused<tp::input_error>("run 4", [&] { tp::run_ensemble(7, failing, world); }));
}
