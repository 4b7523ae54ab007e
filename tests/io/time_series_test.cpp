#include <support/common.hpp>
#include <support/series.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif

#include <sys/file.h>
#include <sys/wait.h>

#include <csignal>

namespace {

auto three_shocks() {
  return tp::solver{support::mixture, {-5, 5, 40}, support::shocks};
}

/// The number of frames, after a check that the last is complete.
std::size_t whole_frames(const std::filesystem::path& path) {
  const std::size_t frames = support::dataset(path, "time").size();
  REQUIRE(frames > 0);
  const std::vector<double> last =
      support::dataset(path, "frames/" + std::to_string(frames - 1) + "/m_liquid");
  REQUIRE(last.size() == 40);
  CHECK(std::ranges::min(last) > 2);
  return frames;
}

}  // namespace

TEST_CASE("each frame's view shows that frame") {
  const support::temporary_folder folder;
  auto run = three_shocks();
  std::vector<std::vector<double>> gas;
  const auto keep = [&](const auto& now) {
    gas.emplace_back(now.gas().mass().begin(), now.gas().mass().end());
  };
  run.advance_to(0.3, keep, tp::time_series{folder / "run.h5"});

  REQUIRE(whole_frames(folder / "run.h5") == gas.size());
  for (std::size_t k = 0; k < gas.size(); ++k) {
    const auto view = support::dataset(folder / "run.h5", "frames/" + std::to_string(k) + "/m_gas");
    REQUIRE(view.size() == 4 * 41);
    for (std::size_t i = 0; i < view.size(); ++i) CHECK(view[i] == gas[k][i % 41]);
  }
  CHECK(support::files_in(folder / ".") == 2);
}

TEST_CASE("a series goes on after a restart, as if there had been none") {
  const support::temporary_folder folder;
  const auto into = [&](const std::string& name) {
    return tp::every_interval{0.125, tp::time_series{folder / name}};
  };
  const auto save = [&](const auto& now) { tp::write_checkpoint(folder / "c.h5", now); };
  three_shocks().advance_to(1, into("whole.h5"));
  three_shocks().advance_to(0.75, into("run.h5"), tp::at_times{{0.25}, save});
  // This one was written in format 1, every 0.125 up to 0.5.
  std::filesystem::copy_file(TWOPHASE_TEST_DATA "/time_series_v1_triangular.h5", folder / "old.h5");
  const std::vector<double> stored = support::dataset(folder / "old.h5", "frames/2/v_liquid");

  for (const char* name : {"run.h5", "old.h5"}) {
    auto resumed = three_shocks();
    tp::read_checkpoint(folder / "c.h5", resumed);
    resumed.advance_to(1, into(name));
    CHECK(support::dataset(folder / name, "time") == support::dataset(folder / "whole.h5", "time"));
  }
  CHECK(support::dataset(folder / "run.h5", "v_gas") ==
        support::dataset(folder / "whole.h5", "v_gas"));
  CHECK(support::dataset(folder / "old.h5", "frames/2/v_liquid") == stored);
  CHECK(support::contents(folder / "run.xdmf").size() ==
        support::contents(folder / "old.xdmf").size());

  three_shocks().advance_to(0.125, into("run.h5"));
  CHECK(whole_frames(folder / "run.h5") == 2);
}

TEST_CASE("a reader's lock neither stops a series nor sees it change") {
  const support::temporary_folder folder;
  // So large that the series would use the reader's file again.
  tp::solver run{support::mixture, {-5, 5, 200000}, support::shocks};
  tp::time_series series{folder / "run.h5"};
  series(run);
  const std::string first = support::contents(folder / "run.h5");
  const tp::detail::file_handle reader = tp::detail::open_file(folder / "run.h5", "rb");
  REQUIRE(flock(fileno(reader.get()), LOCK_SH) == 0);
  std::vector<double> masses(run.liquid().mass().begin(), run.liquid().mass().end());
  for (int k = 0; k < 4; ++k) {
    support::take_steps(run, 1, 1);
    series(run);
    masses.insert(masses.end(), run.liquid().mass().begin(), run.liquid().mass().end());
  }

  CHECK((support::dataset(folder / "run.h5", "m_liquid") == masses));
  CHECK((support::contents("/dev/fd/" + std::to_string(fileno(reader.get()))) == first));
}

TEST_CASE("a growing series can always be read, and a kill costs no earlier frame") {
  for (const int reads : {1, 7, 30}) {
    const support::temporary_folder folder;
    const pid_t writer = fork();
    REQUIRE(writer >= 0);
    if (writer == 0) {
      try {
        tp::time_series series{folder / "run.h5"};
        const auto run = three_shocks();
        for (int k = 0; k < 5000; ++k) series(run);
      } catch (...) {
        _exit(1);
      }
      _exit(0);
    }
    for (int k = 0; k < 5000 && !std::filesystem::exists(folder / "run.xdmf"); ++k) usleep(1000);
    std::size_t seen = 0;
    for (int k = 0; k < reads; ++k) seen = whole_frames(folder / "run.h5");
    kill(writer, SIGKILL);
    int status = 0;
    waitpid(writer, &status, 0);
    CHECK(WIFSIGNALED(status));
    CHECK(whole_frames(folder / "run.h5") >= seen);
    CHECK(support::contents(folder / "run.xdmf").ends_with("</Xdmf>\n"));
  }
}

TEST_CASE("every name of a series has an XDMF file of its own, which names it plainly") {
  const support::temporary_folder folder;
  const auto run = three_shocks();
  for (const auto& [name, description] : {std::pair{"cfl_0.5", "cfl_0.5.xdmf"},
                                          {"cfl_0.9", "cfl_0.9.xdmf"},
                                          {"run_12:30.h5", "run_12:30.xdmf"},
                                          {"\xc3\xa9.h5", "\xc3\xa9.xdmf"}}) {
    tp::time_series{folder / name}(run);
    const std::string text = support::contents(folder / description);
    const std::size_t end = text.find(":/x_nodes");
    const std::size_t start = text.rfind('>', end) + 1;
    const std::string named = text.substr(start, end - start);
    CHECK(std::ranges::all_of(named, [](char c) { return c > ' ' && c < '~' && c != ':'; }));
    CHECK(std::filesystem::equivalent(folder / named, folder / name));
  }
}

#ifdef _OPENMP
TEST_CASE("an ensemble writes its series side by side") {
  const support::temporary_folder folder;
  const auto write = [&](std::size_t k) {
    auto run = three_shocks();
    run.advance_to(0.5, tp::time_series{folder / std::to_string(k)});
    return static_cast<std::size_t>(run.statistics().steps) + 1;
  };
  const std::vector<std::size_t> frames = tp::run_ensemble(8, write, 4);
  for (std::size_t k = 0; k < 8; ++k) CHECK(whole_frames(folder / std::to_string(k)) == frames[k]);
}
#endif
