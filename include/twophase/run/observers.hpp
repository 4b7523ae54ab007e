// An observer is a callable that takes the solver. `advance_to` calls it on the initial state and
// after every step; it may return `control::stop`. The types here choose when to call one.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/run/clock.hpp>

#include <cstdint>
#include <utility>
#include <vector>

namespace twophase {

enum class control { proceed, stop };

template <class Observer, class Solver>
concept observer = std::invocable<Observer&, const Solver&>;

namespace detail {

template <class Solver, observer<Solver> Observer>
control notify(Observer& observer, const Solver& solver) {
  using result = std::invoke_result_t<Observer&, const Solver&>;
  static_assert(std::same_as<result, control> || std::is_void_v<result>,
                "an observer returns nothing, or a twophase::control");
  if constexpr (std::is_void_v<result>) {
    observer(solver);
    return control::proceed;
  } else {
    return observer(solver);
  }
}

struct move_only {
  move_only() = default;
  move_only(move_only&&) = default;
  move_only& operator=(move_only&&) = default;
};

/// The next time on which an observer wants a step to land.
template <class Observer>
double next_time(const Observer& observer, [[maybe_unused]] double now) {
  if constexpr (requires { observer.next_time(now); }) {
    return observer.next_time(now);
  } else {
    return infinity<double>();
  }
}

}  // namespace detail

/// Calls `action` when the count of steps is a multiple of `steps`.
template <class Action>
class every_n_steps {
 public:
  every_n_steps(std::int64_t steps, Action action) : steps_(steps), action_(std::move(action)) {
    detail::require_positive(static_cast<double>(steps), "the steps between observations");
  }

  control operator()(const auto& solver) const {
    return solver.statistics().steps % steps_ == 0 ? detail::notify(action_, solver)
                                                   : control::proceed;
  }

 private:
  std::int64_t steps_;
  mutable Action action_;
};

/// Lands on each multiple of `interval`, and calls `action` there.
template <class Action>
class every_interval {
 public:
  every_interval(double interval, Action action)
      : interval_(detail::require_positive(interval, "the time between observations")),
        action_(std::move(action)) {}

  double next_time(double now) const {
    const double nearest = std::round(now / interval_);
    const bool ahead = nearest * interval_ > now && !detail::same_time(nearest * interval_, now);
    return (ahead ? nearest : nearest + 1) * interval_;
  }

  control operator()(const auto& solver) const {
    const double now = solver.time();
    return detail::same_time(now, std::round(now / interval_) * interval_)
               ? detail::notify(action_, solver)
               : control::proceed;
  }

 private:
  double interval_;
  mutable Action action_;
};

/// Lands on each of `times`, and calls `action` there.
template <class Action>
class at_times {
 public:
  at_times(std::vector<double> times, Action action)
      : times_(std::move(times)), action_(std::move(action)) {
    for (const double time : times_) detail::require_finite(time, "an output time");
    std::sort(times_.begin(), times_.end());
  }

  double next_time(double now) const {
    auto next = first_from(now);
    while (next != times_.end() && detail::same_time(*next, now)) ++next;
    return next == times_.end() ? detail::infinity<double>() : *next;
  }

  control operator()(const auto& solver) const {
    const auto next = first_from(solver.time());
    const bool due = next != times_.end() && detail::same_time(*next, solver.time());
    return due ? detail::notify(action_, solver) : control::proceed;
  }

 private:
  auto first_from(double now) const {
    return std::partition_point(times_.begin(), times_.end(), [now](double time) {
      return time < now && !detail::same_time(time, now);
    });
  }

  std::vector<double> times_;
  mutable Action action_;
};

/// Records the state at `x` each time that it is called. A copy would record out of sight, so as an
/// action it needs `std::ref`.
template <class State>
struct probe {
  double x;
  std::vector<double> times{};
  std::vector<State> states{};
  detail::move_only no_copies{};

  void operator()(const auto& solver) {
    states.push_back(solver.at(x));
    times.push_back(solver.time());
  }
};

}  // namespace twophase
