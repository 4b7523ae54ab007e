// The look at new states that ends every stage: are they admissible, and how fast are their waves?
#pragma once

#include <twophase/kernel/sampled_laws.hpp>

namespace twophase::detail {

/// A state that a stage must not produce.
struct located_fault {
  std::size_t phase;
  index entry;
  state_fault cause;
  /// Of a choked end: 0 for the left one.
  std::size_t side = 0;
};

/// What a look at new states finds.
template <real T>
struct inspection {
  T speed = T(0);
  std::optional<located_fault> fault{};
};

/// The largest of `speed_at(lanes, i)` over a range, where an infinite speed marks a bad state
/// that `cause_at(i)` explains. `lanes` only carries the type.
template <number V, class SpeedAt, class CauseAt>
inspection<scalar_t<V>> inspect_range(std::size_t phase, interval range, const SpeedAt& speed_at,
                                      const CauseAt& cause_at) {
  using T = scalar_t<V>;
  if (range.size() >= lanes<V>) {
    const T speed = largest_lane(fold<V>(range, V(0), [speed_at](index i, const V& fastest) {
      return math::max(fastest, speed_at(fastest, i));
    }));
    if (speed < infinity<T>()) return {speed};
  }
  T fastest(0);
  for (index i = range.begin; i < range.end; ++i) {
    fastest = math::max(fastest, speed_at(fastest, i));
    if (fastest == infinity<T>()) return {fastest, located_fault{phase, i, cause_at(i)}};
  }
  return {fastest};
}

/// The faster of two speeds, and the fault of the first if it has one.
template <real T>
inspection<T> combine(const inspection<T>& first, const inspection<T>& second) {
  return {math::max(first.speed, second.speed), first.fault ? first.fault : second.fault};
}

/// Whether the bounds of a phase's new states show that all are admissible, and slower than
/// `known`.
template <number V, real T, class Laws>
bool is_slower(const Laws& laws, const phase_tile<T>& phase, const T& known) {
  const auto& [m, q] = phase.fresh;
  const auto c2 = admitted_sound<V>(laws, phase.range, m);
  return c2 && (1 + 16 * epsilon<T>()) * q.high / m.low + math::sqrt(c2->high) < known;
}

/// Inspects a phase whose `laws` are the same throughout.
template <number V, real T, class Laws>
inspection<T> inspect_phase(const Laws& laws, std::size_t phase, const mass_range<T>& range,
                            const rows<T>& u, interval entries) {
  return inspect_range<V>(
      phase, entries,
      [laws, range, u]<number W>(const W& /*lanes*/, index i) {
        const conserved<W> here = u.template at<W>(i);
        const W c2 = values_in_cell(laws, i, i, here.m).derivative;
        return checked_speed(range, here, c2, c2);
      },
      [&](index i) { return range.fault(u.at(i)); });
}

template <real T, class Law>
inspection<T> inspect_one(const Law& law, std::size_t phase, const mass_range<T>& range,
                          const conserved<T>& u) {
  const T c2 = values_of(law, u.m).derivative;
  const T speed = checked_speed(range, u, c2, c2);
  if (speed < infinity<T>()) return {speed};
  return {speed, located_fault{phase, 0, range.fault(u)}};
}

}  // namespace twophase::detail
