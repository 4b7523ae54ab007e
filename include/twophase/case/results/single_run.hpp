// One case, from its start or a checkpoint to its files.
#pragma once

#include <twophase/case/results/plots.hpp>
#include <twophase/case/results/results_folder.hpp>
#include <twophase/case/results/summary.hpp>

#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

namespace twophase::detail::cases {

#ifdef TWOPHASE_HAVE_HDF5
inline constexpr bool has_hdf5 = true;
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
  atomic_file file(path);
  file.write("x,elevation,pressure,holdup,gas_velocity,liquid_velocity,pattern\n");
  for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
    const double x = run.grid().centre(i);
    const pipe_state u = run[i];
    std::string row;
    for (const double value : {x, run.model().profile().elevation(x), u.pressure, u.holdup,
                               u.gas_velocity, u.liquid_velocity})
      row += text_of(value) + ',';
    file.write(message(row, name(run.pattern(i)), "\n"));
  }
  file.commit();
}

/// `every_interval`, or never.
struct now_and_then {
  std::optional<every_interval<std::function<void(const line_solver&)>>> observer;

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
  single_run(const line_case& given, const case_options& options)
      : given_(given), options_(options) {
    const bool saves_midway = given.checkpoint_interval || given.series_interval;
    if (!has_hdf5 && (is_restart() || saves_midway))
      throw input_error("checkpoints and time series need a build with HDF5");
    if (saves_midway && folder_.empty())
      throw input_error("checkpoints and time series need a folder for the output");
    if (is_restart()) resume();
  }

  /// Delivers the results however the run ends, unless it fails before its first step.
  case_result go() {
    accept(given_, options_,
           {"trends.csv", "profile.csv", "holdup.csv", "summary.txt", "checkpoint.h5"});
    try {
      advance();
    } catch (const error& failure) {
      if (steps_taken() == 0) throw;
      finish(message("FAILED: ", failure.what()));
      if (folder_.empty()) throw;
      throw error(message(failure.what(), "; the results up to then are in ", folder_.string()));
    }
    if (run_.time() == given_.end_time) return finish("");
    if (folder_.empty()) return finish("STOPPED early.");
    return finish(
        message("STOPPED early. ",
                has_hdf5 ? "To go on, add --restart \"" + (folder_ / "checkpoint.h5").string() + '"'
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
      throw input_error(message(given_.restart.string(), " is at ", run_.time(),
                                " s, beyond the case's run.time of ", given_.end_time, " s"));
    }
    const std::filesystem::path past = given_.restart.parent_path() / "trends.csv";
    if (trends_.resume(sheet::read(past), run_))
      return map_.resume(sheet::read(past.parent_path() / "holdup.csv"), run_.time());
    map_.resume({}, run_.time());
    if (!folder_.empty() && std::filesystem::exists(folder_ / "trends.csv")) {
      throw input_error(
          message("the trends beside ", given_.restart.string(),
                  " do not lead to it, or have other probes or another drain, and those in ",
                  folder_.string(), " would be lost: give another --output"));
    }
  }

  void advance() {
    const auto until_told = [&, from = run_.time()](const line_solver& now) {
      const bool enough = options_.stop_after && steps_taken() >= *options_.stop_after;
      const double share = (now.time() - from) / (given_.end_time - from);
      return is_told_to_stop(options_, share) || enough ? control::stop : control::proceed;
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

  case_result finish(const std::string& ending) const {
    const sheet rows = trends_.up_to(run_);
    if (!folder_.empty()) save(rows);
    case_result result{summary_of(given_, run_, rows, ending)};
    for (const std::string& name : rows.names) result.trends[name] = rows[name];
    return deliver(
        std::move(result),
        {plot_trends(given_, rows), plot_profile(given_, run_), plot_holdup(given_, map_)}, given_,
        options_);
  }

  const line_case& given_;
  const case_options& options_;
  std::filesystem::path folder_ = options_.output;
  /// A checkpoint replaces the initial state, which then need not be worked out.
  line_solver run_ = solver_for(
      given_, given_.settings,
      is_restart() ? at_rest(-HUGE_VAL, given_.line.liquid().vapour_pressure) : given_.start);
  std::int64_t first_step_ = 0;
  trends trends_{given_, run_};
  holdup_map map_{given_.grid.right(), given_.settings.start_time, given_.end_time};
};

}  // namespace twophase::detail::cases
