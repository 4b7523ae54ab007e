#pragma once

#include <twophase/run/clock.hpp>
#include <twophase/run/settings.hpp>

namespace twophase::detail {

/// All that a run needs to go on with the same bits, besides its fields.
template <real T, std::size_t Counted>
struct run_record {
  compensated_sum<double> clock{};
  /// What bounds the next step: the fastest wave on the grid or beyond its ends.
  double speed = 0;
  statistics counts{};
  /// What has passed each end towards +x, by side: each phase's mass, or a system's components.
  std::array<std::array<compensated_sum<T>, 2>, Counted> passed{};

  /// `landing` is the time at its end, if the step was made to reach that.
  void count_step(double dt, std::optional<double> landing, int retries) {
    clock.add(dt);
    if (landing) clock = {*landing};
    counts.steps += 1;
    counts.retries += retries;
    counts.last_step = dt;
  }
};

[[gnu::cold]] inline state_error choked_end(phase which, std::size_t side, double x, double time) {
  return {state_fault::choked, which, x, time,
          message("the ", side == 0 ? "left" : "right", " end cannot deliver the given outflow")};
}

}  // namespace twophase::detail
