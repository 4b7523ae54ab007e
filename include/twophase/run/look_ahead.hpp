// The bounds that sampling puts on an explicit step from the state u. They are the same on all
// ranks.
#pragma once

#include <twophase/run/sweep.hpp>

namespace twophase::detail {

template <real T, std::size_t Phases>
[[gnu::cold]] double step_for_ends(sweeper<T, Phases>& sweep, const std::array<rows<T>, Phases>& u,
                                   const time_span& step, const time_span& run) {
  const domain<T, Phases>& place = sweep.place;
  double bound = infinity<double>();
  together(place.policy, [&] {
    for (std::size_t p = 0; p < Phases; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (!place.touches(side) || place.rule(p, side) == nullptr) continue;
        place.look_at_end(u, sweep.ranges, p, side, step.start, *sweep.kernels,
                          [&](const ghost_cell<T>& cell) {
                            for (const auto& signal : place.rule(p, side)->signals)
                              bound = std::min(bound, signal(cell, step, run));
                          });
      }
    }
  });
  return -sweep.largest_of_ranks(-bound);
}

template <real T, std::size_t Phases>
double step_for_sources(sweeper<T, Phases>& sweep, const std::array<rows<T>, Phases>& u,
                        const time_span& step, const time_span& run) {
  const auto sources = [&](double time) {
    return sweep.source_difference(u, step.start, time, step.length());
  };
  sweep.fill_ghosts(u, step.start);
  return straight_part(sources, step, run, samples_of_the_sources);
}

}  // namespace twophase::detail
