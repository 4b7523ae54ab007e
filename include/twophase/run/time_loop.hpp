// The way from one time to another: the steps, the observers between them, and the limit on both.
#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/grid/sampling.hpp>
#include <twophase/run/observers.hpp>

#include <optional>

namespace twophase::detail {

/// What takes a solver's steps.
template <class Driver>
concept step_driver = requires(Driver& driver, double time, const time_span& run) {
  /// One step towards a time.
  driver.step(time, run);
  /// The size of the steps on the way to a time, and the reason for it.
  { driver.expected_step(time) } -> std::same_as<double>;
  { driver.bound_on_step() } -> std::same_as<std::string>;
  /// Called after an error, to leave a sane state.
  driver.undo_collapse();
};

class time_loop {
 public:
  time_loop(double start_time, std::int64_t max_steps)
      : start_time_(require_finite(start_time, "the start time")), max_steps_(max_steps) {
    require_positive(static_cast<double>(max_steps), "the limit on steps");
  }

  /// `corner(now)` is a further time to land on.
  template <class Solver, step_driver Driver, observer<Solver>... Observers>
  void advance(const Solver& run, Driver& driver, double end_time, const auto& corner,
               Observers&... observers) {
    meet(run.execution());
    if (require_finite(end_time, "the end time") < run.time()) {
      throw_message<input_error>(
          {"the end time ", end_time, " lies in the past: the time is ", run.time()});
    }
    if (end_time > run.time())
      check_steps(driver, {run.time(), end_time}, driver.expected_step(end_time));
    if (!std::exchange(started_, true) && notify_all(run, observers...) == control::stop) return;

    double review_time = run.time();
    for (std::int64_t steps = 0; run.time() < end_time; ++steps) {
      const double now = run.time();
      if (steps == max_steps_) {
        throw_message<limit_error>({"the limit of ", max_steps_, " steps ran out at t = ", now});
      }
      const double next = std::min({end_time, corner(now), next_time(observers, now)...});
      try {
        if (steps > 0 && steps % review_steps == 0) {
          // A step that has collapsed is reported now, rather than when the steps run out.
          check_steps(driver, {now, end_time},
                      (now - std::exchange(review_time, now)) / review_steps);
        }
        driver.step(same_time(next, end_time) ? end_time : next, {start_time_, end_time});
      } catch (const error&) {
        driver.undo_collapse();
        throw;
      }
      if (notify_all(run, observers...) == control::stop) return;
    }
  }

  /// Observers have seen the state that a checkpoint gave.
  void restart_at(double time) {
    started_ = true;
    restart_time_ = time;
  }

  std::optional<double> restart_time() const { return restart_time_; }

 private:
  static constexpr std::int64_t review_steps = 16384;

  [[gnu::cold]] void check_steps(const auto& driver, const time_span& left, double step) const {
    if (left.length() / step <= static_cast<double>(max_steps_) * (1 + 1e-12)) return;
    throw_message<limit_error>({"going from t = ", left.start, " to ", left.end, " in steps of ",
                                step, " would take more than the limit of ", max_steps_,
                                " steps: ", driver.bound_on_step()});
  }

  template <class Solver, class... Observers>
  static control notify_all(const Solver& run, Observers&... observers) {
    bool stop = false;
    [[maybe_unused]] const auto call = [&](auto& each) {
      together(run.execution(), [&] { stop = notify(each, run) == control::stop || stop; });
    };
    (call(observers), ...);
    return sizeof...(observers) > 0 && on_any_rank(run.execution(), stop) ? control::stop
                                                                          : control::proceed;
  }

  double start_time_;
  std::int64_t max_steps_;
  bool started_ = false;
  std::optional<double> restart_time_;
};

/// What files need of a solver.
struct solver_access {
  /// The state at the centre of this rank's cell i.
  static auto at_centre(const auto& run, index i) { return run.at_centre(i); }
  static auto& integrator_of(auto& run) { return run.run_; }
  static auto& loop_of(auto& run) { return run.loop_; }
};

}  // namespace twophase::detail
