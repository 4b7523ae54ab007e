// One case, from its start or a checkpoint to its files.
#pragma once

#include <twophase/case/results/plots.hpp>
#include <twophase/case/results/run_series.hpp>
#include <twophase/case/results/state_files.hpp>
#include <twophase/case/results/summary.hpp>

namespace twophase::detail::cases {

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

inline initial_state in_any_state(const any_line& line, const pipeline_grid& /*grid*/,
                                  const line_settings& /*ends*/) {
  return [state = line.any_state()](double /*x*/) { return state; };
}

class single_run {
 public:
  single_run(const line_case& given, const case_options& options)
      : given_(given), options_(options) {
    const bool saves_midway = given.checkpoint_interval || given.series_interval;
    if (!has_hdf5 && (is_restart() || saves_midway))
      throw input_error("checkpoints and time series need a build with HDF5");
    if (saves_midway && options.output.empty())
      throw input_error("checkpoints and time series need a folder for the output");
    std::vector<std::string> names{"trends.csv", "profile.csv", "holdup.csv", "summary.txt",
                                   "checkpoint.h5"};
    if (given.series_interval) names.insert(names.end(), {"series.h5", "series.xdmf"});
    folder_ = folder_for(given, options, names);
    trends_.close_loops(run_);
    if (is_restart()) resume();
  }

  /// Delivers the results however the run ends, unless it fails before its first step.
  case_result go() {
    tell_warnings(given_, options_);
    try {
      advance();
    } catch (const error& failure) {
      if (steps_taken() == 0) throw;
      finish(message("FAILED: ", failure.what()));
      if (!folder_) throw;
      throw error(
          message(failure.what(), "; the results up to then are in ", folder_->path().string()));
    }
    if (run_.time() == given_.end_time) return finish("");
    return finish("STOPPED early." + way_on());
  }

 private:
  bool is_restart() const { return !given_.restart.empty(); }
  std::int64_t steps_taken() const { return run_.statistics().steps - first_step_; }

  std::string way_on() const {
    if (!folder_) return "";
    if (!has_hdf5) return " A checkpoint needs a build with HDF5.";
    return " To go on, add --restart \"" + (folder_->path() / "checkpoint.h5").string() + '"';
  }

  /// The results beside the checkpoint are the run's past.
  void resume() {
    results_folder::mend(given_.restart.has_parent_path() ? given_.restart.parent_path() : ".");
    if constexpr (has_hdf5) read_checkpoint(given_.restart, run_);
    first_step_ = run_.statistics().steps;
    if (run_.time() > given_.end_time) {
      throw input_error(message(given_.restart.string(), " is at ", run_.time(),
                                " s, beyond the case's run.time of ", given_.end_time, " s"));
    }
    const std::filesystem::path past = given_.restart.parent_path() / "trends.csv";
    past_series_ = past.parent_path() / "series.h5";
    if (trends_.resume(sheet::read(past), run_))
      return map_.resume(sheet::read(past.parent_path() / "holdup.csv"), run_.time());
    map_.resume({}, run_.time());
    if (folder_ && std::filesystem::exists(folder_->path() / "trends.csv")) {
      throw input_error(
          message("the trends beside ", given_.restart.string(),
                  " do not lead to it, or have other probes, devices or drain, and those in ",
                  folder_->path().string(), " would be lost: give another --output"));
    }
  }

  void advance() {
    const auto until_told = [&, from = run_.time()](const line_solver& now) {
      const bool enough = options_.stop_after && steps_taken() >= *options_.stop_after;
      const double share = (now.time() - from) / (given_.end_time - from);
      return is_told_to_stop(options_, share) || enough ? control::stop : control::proceed;
    };
    if (folder_) series_.emplace(*folder_, given_.series_interval.has_value(), past_series_);
    // A run that dies early can then be restarted, and one that fails at once replaces nothing.
    const bool saves_start = folder_ && !folder_->has_results();
    const auto save_midway = [&](const line_solver& /*run*/) {
      if (steps_taken() > 0 || saves_start) save("UNFINISHED: saved on the way." + way_on());
    };
    // A restarted solver does not show its first state again.
    trends_(run_);
    map_(run_);
    run_.advance_to(
        given_.end_time, trends_, map_,
        now_and_then(given_.series_interval, [&](const line_solver& now) { series_->add(now); }),
        now_and_then(given_.checkpoint_interval, save_midway), until_told);
  }

  case_result save(const std::string& ending) {
    const sheet rows = trends_.up_to(run_);
    case_result result{summary_of(given_, run_, rows, ending)};
    for (const std::string& name : rows.names) result.trends[name] = rows[name];
    if (!folder_) return result;
    const std::filesystem::path files = folder_->begin_save();
    rows.write(files / "trends.csv");
    map_.table().write(files / "holdup.csv");
    write_profile(files / "profile.csv", given_, run_);
    if constexpr (has_hdf5) write_checkpoint(files / "checkpoint.h5", run_);
    result.folder = folder_->path();
    result.plots = write_report(
        files, result.summary,
        {plot_trends(given_, rows), plot_profile(given_, run_), plot_holdup(given_, map_)}, given_);
    series_->commit_with(files);
    return result;
  }

  case_result finish(const std::string& ending) {
    case_result result = save(ending);
    if (options_.on_results) options_.on_results(result);
    return result;
  }

  const line_case& given_;
  const case_options& options_;
  std::unique_ptr<results_folder> folder_;
  std::filesystem::path past_series_;
  std::optional<run_series> series_;
  /// A checkpoint replaces the initial state, which then need not be worked out.
  line_solver run_ =
      solver_for(given_, given_.settings, is_restart() ? start_rule(in_any_state) : given_.start);
  std::int64_t first_step_ = 0;
  trends trends_{given_, run_};
  holdup_map map_{given_.grid.right(), given_.settings.start_time, given_.end_time};
};

}  // namespace twophase::detail::cases
