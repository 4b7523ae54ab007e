// A folder of results holds one run, whole, whatever befalls the run.
#include <twophase/case.hpp>

#include <support/full_disk.hpp>
#include <support/program.hpp>

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <thread>

using support::changed;
using support::small_case;

namespace {

/// The calls that may still change the disk before one fails, or ends the process.
long calls_left = -1;
bool call_is_fatal = false;

template <class... Arguments>
int faulty_call(long number, Arguments... arguments) {
  if (calls_left < 0 || calls_left-- > 0) return static_cast<int>(syscall(number, arguments...));
  if (call_is_fatal) std::raise(SIGKILL);
  errno = ENOSPC;
  return -1;
}

/// By name. Those of HDF5 are not compared by their bytes.
std::map<std::string, std::string> files_of(const std::filesystem::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& path = entry.path();
    files[path.filename()] =
        path.extension() == ".h5" || is_directory(path) ? "" : support::contents(path);
  }
  return files;
}

}  // namespace

// These take the place of the C library's in this program. Each file of a save is synced once.
extern "C" int fsync(int file) {
  return faulty_call(SYS_fsync, file);
}
extern "C" int rename(const char* from, const char* to) noexcept {
  return faulty_call(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0);
}
extern "C" int mkdir(const char* path, mode_t mode) noexcept {
  return faulty_call(SYS_mkdirat, AT_FDCWD, path, mode);
}

#ifdef TWOPHASE_HAVE_HDF5
namespace {

/// An old run's folder, and a new case to run over it.
struct two_runs {
  support::workplace place;
  std::filesystem::path out = place / "out";
  tp::case_file line;

  explicit two_runs(const std::string& output) {
    support::overwrite(place / "case.toml",
                       changed(small_case, {{"plots = false", "series_interval = 2\n" + output},
                                            {"time = 20", "time = 2"}}));
    line = tp::case_file(place / "case.toml");
    line.run({.output = place / "old"});
    line.set("run.time", 4);
    line.run({.output = place / "new"});
  }

  void lay_out_the_old_run() const {
    remove_all(out);
    copy(place / "old", out);
  }
};

}  // namespace

TEST_CASE("a save replaces all or nothing, whichever of its writes fails" *
          doctest::test_suite("long")) {
  const two_runs runs("");
  const auto before = files_of(runs.place / "old");
  const auto after = files_of(runs.place / "new");
  const std::string old_checkpoint = runs.place.file("old/checkpoint.h5");
  int failures = 0;
  const auto attempt = [&](const auto& spoil) {
    runs.lay_out_the_old_run();
    try {
      const auto spoilt = spoil();
      runs.line.run({.output = runs.out});
    } catch (const tp::error&) {
      ++failures;
      if (runs.place.file("out/summary.txt").find("FAILED") != std::string::npos) return;
      CHECK(
          (files_of(runs.out) == before && runs.place.file("out/checkpoint.h5") == old_checkpoint));
      CHECK(runs.place.file("out/series.h5") == runs.place.file("old/series.h5"));
      return;
    }
    CHECK(files_of(runs.out) == after);
  };
  for (long call = 0; calls_left < 0; ++call) {
    CAPTURE(call);
    attempt([&] { return std::make_unique<long>(calls_left = call); });
  }
  calls_left = -1;
  CHECK(failures > 20);
  for (rlim_t bytes = 100; bytes < 2'000'000; bytes *= 3) {
    CAPTURE(bytes);
    attempt([&] { return std::make_unique<support::full_disk>(bytes); });
  }
}

TEST_CASE("a run that is killed at any change to the disk can be restarted" *
          doctest::test_suite("long")) {
  const two_runs runs("checkpoint_interval = 3\nplots = false");
  bool was_killed = true;
  for (long call = 0; was_killed; ++call) {
    CAPTURE(call);
    runs.lay_out_the_old_run();
    const pid_t child = fork();
    if (child == 0) {
      calls_left = call;
      call_is_fatal = true;
      runs.line.run({.output = runs.out});
      _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    was_killed = WIFSIGNALED(status);
    const tp::case_result result =
        runs.line.run({.output = runs.out, .restart = runs.out / "checkpoint.h5"});
    CHECK(result.trends.at("time") == std::vector<double>{0, 1, 2, 3, 4});
    CHECK(runs.place.file("out/trends.csv") == runs.place.file("new/trends.csv"));
    CHECK(runs.place.file("out/series.xdmf") == runs.place.file("new/series.xdmf"));
    CHECK(support::files_in(runs.out) == support::files_in(runs.place / "new"));
    CHECK((was_killed || call > 40));
  }
}

TEST_CASE("a run that is killed at seeded moments ends as if it never was") {
  const support::workplace place;
  support::overwrite(
      place / "case.toml",
      changed(small_case, {{"plots", "checkpoint_interval = 1\nseries_interval = 2\nplots"}}));
  const tp::case_file line(place / "case.toml");
  line.run({.output = place / "whole"});
  line.run({.output = place / "out", .stop_after = 1});
  const tp::case_options onward{.output = place / "out", .restart = place / "out/checkpoint.h5"};
  std::mt19937 random(23);
  for (int kill_number = 0; kill_number < 20; ++kill_number) {
    const pid_t child = fork();
    if (child == 0) _exit(line.run(onward).summary.empty() ? 1 : 0);
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 60'000));
    kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    CHECK((status == 0 || WTERMSIG(status) == SIGKILL));
  }
  line.run(onward);
  CHECK(files_of(place / "out") == files_of(place / "whole"));
}

TEST_CASE("a folder holds one run, and the user's own files") {
  const support::workplace place;
  const std::string probe = "[[probes]]\nx = 5\nname = 'riser '\n";
  place.run(changed(small_case, {{"plots = false", "series_interval = 5"}}) + probe,
            "--stop-after 30");
  // The trends may have that name without quotes.
  support::overwrite(
      place / "out/trends.csv",
      changed(place.file("out/trends.csv"), {{"\"pressure_at_riser \"", "pressure_at_riser "}}));
  CHECK(place.attempt(small_case + changed(probe, {{"x = 5", "x = 95"}}), "--restart out") == 1);
  CHECK(place.run(small_case + probe, "--restart out")["time"].size() == 21);
  CHECK((exists(place / "out/series.h5") && !exists(place / "out/trends.png")));

  support::overwrite(place / "out/sweep.csv", "my own\n");
  place.run(small_case);
  CHECK((support::files_in(place / "out") == 6 && place.file("out/sweep.csv") == "my own\n"));
  const std::string sweep = small_case + "[sweep]\ngas = [0.2, 0.3]\n";
  CHECK((place.attempt(sweep) == 0 && support::files_in(place / "out") == 2));

  const auto before = files_of(place / "out");
  CHECK(place.attempt(changed(sweep, {{"= 800", "= 0.85"}})) == 1);
  CHECK((place.says("stderr", "keeps its earlier results") && files_of(place / "out") == before));
}
#endif

TEST_CASE("a second run into a folder is refused while the first lives") {
  const support::workplace place;
  support::overwrite(place / "first.toml", small_case);
  int status = -1;
  const auto try_a_second = [&](double /*done*/) {
    if (status < 0) status = place.attempt(small_case);
    return tp::control::proceed;
  };
  tp::case_file(place / "first.toml").run({.output = place / "out", .on_progress = try_a_second});
  CHECK((status == 1 && place.says("stderr", "another run is writing to it")));
  CHECK(place.attempt(small_case) == 0);
}
