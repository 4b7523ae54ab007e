// One case, from its start or a checkpoint to its files.
#pragma once

#include "../support/interrupt.hpp"
#include "plots.hpp"
#include "progress.hpp"
#include "results_folder.hpp"
#include "summary.hpp"

#ifdef EXAMPLES_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

namespace example {

#ifdef EXAMPLES_HAVE_HDF5
inline constexpr bool has_hdf5 = true;
using tp::read_checkpoint;
using tp::time_series;
using tp::write_checkpoint;
#else
inline constexpr bool has_hdf5 = false;
// Declared for the branches that are then discarded.
void read_checkpoint(const std::filesystem::path&, line_solver&);
void write_checkpoint(const std::filesystem::path&, const line_solver&);
struct time_series {
  explicit time_series(const std::filesystem::path& /*path*/) {}
  void operator()(const line_solver& /*run*/) {}
};
#endif

inline void write_profile(const std::filesystem::path& path, const line_solver& run) {
  tp::detail::atomic_file file(path);
  file.write("x,elevation,pressure,holdup,gas_velocity,liquid_velocity,pattern\n");
  for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
    const double x = run.grid().centre(i);
    const tp::pipe_state u = run[i];
    std::string row = csv_row({x, run.model().profile().elevation(x), u.pressure, u.holdup,
                               u.gas_velocity, u.liquid_velocity});
    row.back() = ',';
    file.write(message(row, name(run.pattern(i)), "\n"));
  }
  file.commit();
}

/// `every_interval`, or never.
struct now_and_then {
  std::optional<tp::every_interval<std::function<void(const line_solver&)>>> observer;

  now_and_then(std::optional<double> interval, std::function<void(const line_solver&)> action) {
    if (interval) observer.emplace(*interval, std::move(action));
  }
  double next_time(double now) const { return observer ? observer->next_time(now) : HUGE_VAL; }
  void operator()(const line_solver& run) const {
    if (observer) (*observer)(run);
  }
};

class single_run {
 public:
  single_run(const line_case& given, std::filesystem::path folder)
      : given_(given), folder_(std::move(folder)) {
    if (!has_hdf5 && (is_restart() || given.checkpoint_interval || given.series_interval))
      throw tp::input_error("checkpoints and time series need a build with HDF5");
    if (is_restart()) resume();
  }

  /// Writes the results however the run ends, unless it fails before its first step.
  void go(std::optional<std::int64_t> stop_after) {
    catch_interrupts();
    prepare_folder(folder_, given_,
                   {"trends.csv", "profile.csv", "holdup.csv", "summary.txt", "checkpoint.h5"});
    try {
      advance(stop_after);
    } catch (const tp::error& failure) {
      if (steps_taken() == 0) throw;
      finish(message("FAILED: ", failure.what()));
      throw tp::error(
          message(failure.what(), "; the results up to then are in ", folder_.string()));
    }
    if (run_.time() == given_.end_time) return finish("");
    finish(message("STOPPED early. ", has_hdf5 ? "To go on, add --restart \"" +
                                                     (folder_ / "checkpoint.h5").string() + '"'
                                               : "A checkpoint needs a build with HDF5."));
  }

 private:
  bool is_restart() const { return !given_.restart.empty(); }
  std::int64_t steps_taken() const { return run_.statistics().steps - first_step_; }

  /// The results beside the checkpoint are the run's past.
  void resume() {
    if constexpr (has_hdf5) read_checkpoint(given_.restart, run_);
    first_step_ = run_.statistics().steps;
    if (run_.time() > given_.end_time) {
      throw tp::input_error(message(given_.restart.string(), " is at ", run_.time(),
                                    " s, beyond the case's run.time of ", given_.end_time, " s"));
    }
    const std::filesystem::path past = given_.restart.parent_path() / "trends.csv";
    if (trends_.resume(sheet::read(past), run_))
      return map_.resume(sheet::read(past.parent_path() / "holdup.csv"), run_.time());
    map_.resume({}, run_.time());
    if (std::filesystem::exists(folder_ / "trends.csv")) {
      throw tp::input_error(
          message("the trends beside ", given_.restart.string(),
                  " do not lead to it, or have other probes or another drain, and those in ",
                  folder_.string(), " would be lost: give another --output"));
    }
  }

  void advance(std::optional<std::int64_t> stop_after) {
    progress shown;
    const auto until_told = [&, from = run_.time()](const line_solver& now) {
      shown.show((now.time() - from) / (given_.end_time - from));
      const bool enough = stop_after && steps_taken() >= *stop_after;
      return interrupted || enough ? tp::control::stop : tp::control::proceed;
    };
    time_series series(folder_ / "series.h5");
    const auto save_midway = [&](const line_solver& /*run*/) {
      if (steps_taken() > 0) save(trends_.up_to(run_));
    };
    // A restarted solver does not show its first state again.
    trends_(run_);
    map_(run_);
    run_.advance_to(given_.end_time, trends_, map_,
                    now_and_then(given_.series_interval, std::ref(series)),
                    now_and_then(given_.checkpoint_interval, save_midway), until_told);
  }

  /// The checkpoint comes last, so that the trends always lead to it.
  void save(const sheet& rows) const {
    rows.write(folder_ / "trends.csv");
    map_.table().write(folder_ / "holdup.csv");
    write_profile(folder_ / "profile.csv", run_);
    if constexpr (has_hdf5) write_checkpoint(folder_ / "checkpoint.h5", run_);
  }

  void finish(const std::string& ending) const {
    const sheet rows = trends_.up_to(run_);
    save(rows);
    const std::string summary = summary_of(given_, run_, rows, ending);
    write_text(folder_ / "summary.txt", summary);
    std::cout << summary << "\nThe results are in " << folder_.string() << std::endl;
    // None is left from an earlier run.
    for (const char* name : {"trends.png", "profile.png", "holdup.png"})
      std::filesystem::remove(folder_ / name);
    if (!given_.plots) return;
    if (rows.rows() > 1) plot_trends(folder_, given_, rows);
    plot_profile(folder_, given_, run_);
    plot_holdup(folder_, given_, map_);
  }

  const line_case& given_;
  std::filesystem::path folder_;
  /// A checkpoint replaces the initial state, which then need not be worked out.
  line_solver run_ = solver_for(
      given_, given_.settings,
      is_restart() ? at_rest(-HUGE_VAL, given_.line.liquid().vapour_pressure) : given_.start);
  std::int64_t first_step_ = 0;
  trends trends_{given_, run_};
  holdup_map map_{given_.grid.right(), given_.settings.start_time, given_.end_time};
};

}  // namespace example
