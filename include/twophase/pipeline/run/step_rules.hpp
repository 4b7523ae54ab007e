// When a pipeline's step stands, and how long the next may be. A step is planned from the last
// one's pace, so its own is known only afterwards.
#pragma once

#include <twophase/pipeline/step/stepper.hpp>

namespace twophase::detail {

/// In 1/s: a step of `cfl` over this would just meet the tightest of its bounds.
inline double pace_of(const line_report& report, double dt, double cfl) {
  // The share of a cell by which its gas may shrink or grow in a step, so that a line's packing is
  // resolved while all is slow.
  constexpr double usual_compression = 0.02;
  return std::max(
      report.rate,
      cfl * std::max({report.compression / usual_compression, report.swing, report.cooling}) / dt);
}

/// For the step after one that could have been `largest`.
inline double next_pace(const line_report& report, double dt, double largest, double cfl) {
  // A step is at most so many times as long as that. One beyond its Courant number has no bound
  // that is known ahead, so it feels its way.
  constexpr double most_growth = 2;
  constexpr double most_long_growth = 1.2;
  return std::max({pace_of(report, dt, cfl), cfl / (most_growth * largest),
                   std::min(report.courant, cfl / (most_long_growth * largest))});
}

/// The length of the last step, for `between_middles`. What cuts a step far shorter is new, and did
/// not act through half of that one. Else no shorter step would soften it.
inline double past_of_step(double last_dt, double dt, int retries) {
  constexpr double sudden = 20;
  return retries > 0 ? std::min(last_dt, sudden * dt) : last_dt;
}

struct step_verdict {
  bool stands;
  /// The step to try instead.
  double shorter = 0;
};

inline step_verdict judge_fixed_step(const line_report& report, double dt) {
  return {report.fault == line_fault::none && dt * report.courant <= 1};
}

inline step_verdict judge_step(const line_report& report, double dt, double cfl, int retries) {
  if (report.fault != line_fault::none) return {false, dt / 2};

  constexpr double most_courant = 1.3;
  // A blow packs the gas however short the step is, so this is tried only a few times.
  constexpr double most_pace = 5;
  constexpr int tries_for_pace = 2;
  const double pace = pace_of(report, dt, cfl);
  if (dt * report.rate > most_courant || (retries < tries_for_pace && dt * pace > most_pace))
    return {false, cfl / pace};
  return {true};
}

}  // namespace twophase::detail
