// A forward Euler step of the source terms alone.
#pragma once

#include <twophase/model/source.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase::detail {

/// The batch type for a source: V if it takes that for x, and else V's scalar.
template <class Source, template <class> class State, template <class> class Rate, number V>
using source_pack_t =
    pack_if<V, std::invocable<const Source&, V, double, const State<V>&, Rate<V>&>>;

/// `rate_at(i, x)` gives the `source_rate` of the phase's entries from i on.
template <number V, real T, std::size_t Phases, class RateAt>
phase_result<T> apply_source(const tile<T, Phases>& tile, std::size_t p, const staggered_grid& grid,
                             scratch<T>& memory, const RateAt& rate_at) {
  const location where = location_of<Phases>(p);
  const interval entries = tile.work().widened(0, where == location::nodes ? 1 : 0);
  const index last = grid.cells() - (where == location::nodes ? 0 : 1);
  const rows<T> updated = memory.pair(entries);
  for_each<V>(entries, [&, old = tile.phases[p].old, dt = math::constant<T>(tile.dt)](index i) {
    const V x =
        gather<V>(tile.first + i, [&](index k) { return grid.x(where, std::min(k, last)); });
    const source_rate<V> rate = rate_at(i, x);
    const V damping = stiff_damping(V(V(dt) * rate.stiffness));
    updated.set(i, old.template at<V>(i) + V(dt) * conserved<V>{rate.m, damping * rate.q});
  });
  return {updated, entries};
}

}  // namespace twophase::detail
