// A PI controller. With e the measured value less the set point,
//
//   setting = I + K e,   dI/dt = K e / T_i,
//
// and I starts as the setting that it takes over.
#pragma once

#include <twophase/grid/time_function.hpp>

namespace twophase {

struct pi_controller {
  /// The name of a device. "inlet" and "outlet" are the left and the right end: the opening of a
  /// choke there, or the share of given flows.
  std::string acts_on;
  time_function<double> set_point;
  /// K: what the setting gains for each unit above the set point.
  double gain;
  double integral_time = detail::infinity<double>();
  /// The limits of the setting.
  double lowest = 0;
  double highest = 1;
  /// In which the setting can change by 1.
  double stroke_time = 0;
  /// Until then the setting follows its schedule.
  double from = -detail::infinity<double>();
};

namespace detail {

struct control_state {
  double integral;
  double setting;
  /// What the setting has gained in the last step.
  double move = 0;
};

inline void require_controller(const pi_controller& given) {
  require_finite(given.gain, "a controller's gain");
  require_non_negative(given.stroke_time, "a controller's stroke time");
  require_non_negative(given.lowest, "a controller's lowest setting");
  if (!(given.integral_time > 0))
    throw input_error(message("an integral time must be positive, but is ", given.integral_time));
  if (!(require_finite(given.highest, "a controller's highest setting") > given.lowest))
    throw input_error("a controller's highest setting must lie above its lowest");
  if (std::isnan(given.from)) throw input_error("a controller's start is not a number");
}

/// The setting during a step, and the integral after it.
inline control_state controlled(const pi_controller& given, const control_state& before,
                                double measured, double time, double dt) {
  const double push = given.gain * require_finite(measured - given.set_point(time),
                                                  "a controller's measured value and set point");
  const double wanted = before.integral + push;
  const double reach = given.stroke_time > 0 ? dt / given.stroke_time : infinity<double>();
  const double setting = std::clamp(std::clamp(wanted, given.lowest, given.highest),
                                    before.setting - reach, before.setting + reach);
  // No wind-up: the integral rests while it would lead further from what the setting can do.
  const bool is_held = (wanted - setting) * push > 0;
  return {before.integral + (is_held ? 0 : push * dt / given.integral_time), setting,
          setting - before.setting};
}

/// A controller sees the line once in a step, and so that step must resolve what it does. It has
/// made this `move` in a step of `dt`, after another `before`.
inline double longest_step_for(const pi_controller& given, double move, double before, double dt) {
  // Moves that turn and grow are those of a loop that long steps make unstable.
  const bool chatters = move * before < 0 && std::abs(move) > std::abs(before);
  const double move_per_step = chatters ? 1e-4 : 0.005;
  constexpr double steps_per_integral_time = 20;
  // In s. A setting with no stroke time may jump however short the step is.
  constexpr double shortest = 0.01;
  return std::min(given.integral_time / steps_per_integral_time,
                  std::max(dt * move_per_step / (std::abs(move) + tiny<float>()), shortest));
}

}  // namespace detail
}  // namespace twophase
