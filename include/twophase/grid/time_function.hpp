#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/state.hpp>

#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace twophase {

namespace detail {

template <real T>
T part_way(const T& from, const T& to, double part) {
  return from + math::constant<T>(part) * (to - from);
}

template <real T>
primitive<T> part_way(const primitive<T>& from, const primitive<T>& to, double part) {
  return {part_way(from.m, to.m, part), part_way(from.v, to.v, part)};
}

template <real T, std::size_t N>
std::array<T, N> part_way(std::array<T, N> from, const std::array<T, N>& to, double part) {
  for (std::size_t k = 0; k < N; ++k) from[k] = part_way(from[k], to[k], part);
  return from;
}

/// The times of a table, checked. A time that stands twice is a jump, which becomes a ramp of
/// negligible length: no step then sees both of its sides.
inline std::vector<double> table_times(std::vector<double> times) {
  if (times.empty()) throw input_error("a table of times and values is empty");
  for (std::size_t k = 0; k < times.size(); ++k) {
    require_finite(times[k], "a table's time");
    if (k > 0 && times[k] < times[k - 1]) {
      throw input_error(
          message("a table's times must not fall, but ", times[k], " follows ", times[k - 1]));
    }
    if (k > 1 && times[k] == times[k - 2]) {
      throw input_error(message("a table has the time ", times[k], " more than twice"));
    }
  }
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] != times[k - 1]) continue;
    const double room = k > 1 ? (times[k] - times[k - 2]) / 2 : 1;
    times[k - 1] -= std::min(1e-13 * std::max(std::abs(times[k]), room), room);
  }
  return times;
}

}  // namespace detail

/// A constant, a function of time, or a table of (time, value). A table is joined by straight
/// lines, and keeps its first and last value beyond them.
template <class Value>
class time_function {
 public:
  time_function(Value constant) : function_([constant](double) { return constant; }) {}

  template <class Constant>
    requires std::is_arithmetic_v<Constant> && real<Value>
  time_function(Constant constant) : time_function(math::constant<Value>(constant)) {}

  template <class F>
    requires std::is_invocable_r_v<Value, const F&, double> && (!std::same_as<F, time_function>)
  time_function(F function) : function_(std::move(function)), opaque_(true) {}

  template <std::convertible_to<Value> Other>
  time_function(time_function<Other> other)
      : corners_(other.corners_), function_(std::move(other.function_)), opaque_(other.opaque_) {}

  time_function(std::initializer_list<std::pair<double, Value>> table)
      : time_function(std::vector(table)) {}

  template <std::convertible_to<Value> Other>
  time_function(const std::vector<std::pair<double, Other>>& table) {
    std::vector<double> times;
    std::vector<Value> values;
    for (const auto& [time, value] : table) {
      times.push_back(time);
      values.push_back(static_cast<Value>(value));
    }
    corners_ = std::make_shared<const std::vector<double>>(detail::table_times(std::move(times)));
    function_ = [corners = corners_, values = std::move(values)](double time) {
      const std::vector<double>& at = *corners;
      const auto k =
          static_cast<std::size_t>(std::upper_bound(at.begin(), at.end(), time) - at.begin());
      if (k == 0 || k == at.size()) return k == 0 ? values.front() : values.back();
      return detail::part_way(values[k - 1], values[k], (time - at[k - 1]) / (at[k] - at[k - 1]));
    };
  }

  Value operator()(double time) const { return function_(time); }

  /// A table's first corner after `now`, beyond rounding; else infinity.
  double next_time(double now) const {
    if (!corners_) return detail::infinity<double>();
    const auto next = std::upper_bound(corners_->begin(), corners_->end(),
                                       now + 4 * detail::epsilon<double>() * std::abs(now));
    return next == corners_->end() ? detail::infinity<double>() : *next;
  }

  friend time_function scaled(time_function function, double factor) {
    function.function_ = [own = std::move(function.function_), factor](double time) {
      return own(time) * factor;
    };
    return function;
  }

  /// Whether only sampling can tell how it changes.
  friend bool is_opaque(const time_function& function) { return function.opaque_; }

 private:
  template <class>
  friend class time_function;

  std::shared_ptr<const std::vector<double>> corners_;
  std::function<Value(double)> function_;
  bool opaque_ = false;
};

}  // namespace twophase
