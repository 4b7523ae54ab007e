// The bounds that sampling puts on an explicit step from the state u. They are the same on all
// ranks.
#pragma once

#include <twophase/grid/sampling.hpp>
#include <twophase/run/sweep.hpp>

namespace twophase::detail {

template <class Work>
[[gnu::cold]] double step_for_ends(sweeper<Work>& sweep, const typename Work::state& u,
                                   const time_span& step, const time_span& run) {
  double bound = infinity<double>();
  together(sweep.place().policy, [&] { bound = sweep.work.step_for_ends(u, step, run); });
  return -sweep.largest_of_ranks(-bound);
}

template <class Work>
double step_for_sources(sweeper<Work>& sweep, const typename Work::state& u, const time_span& step,
                        const time_span& run) {
  const auto sources = [&](double time) {
    return sweep.source_difference(u, step.start, time, step.length());
  };
  together(sweep.place().policy, [&] { sweep.work.fill_ghosts(u, step.start); });
  return straight_part(sources, step, run, samples_of_the_sources);
}

}  // namespace twophase::detail
