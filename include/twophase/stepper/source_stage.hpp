// A forward Euler step of the source terms alone.
#pragma once

#include <twophase/model/source.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase::detail {

/// The batch type for a source: V if it takes that for x, and else V's scalar.
template <class Source, template <class> class State, template <class> class Rate, number V>
using source_pack_t =
    pack_if<V, std::invocable<const Source&, V, double, const State<V>&, Rate<V>&>>;

/// Secants are long enough to step over a kink.
inline constexpr int secants_in_a_value = 128;

template <number V>
V secant_slope(const V& rise, const V& run) {
  return math::select(math::abs(run) > tiny<V>() && is_finite(rise), math::abs(V(rise / run)),
                      V(0));
}

/// The places of a batch of a tile's entries, which a short tile must not take beyond the grid.
template <number V>
V places_from(index entry, const staggered_grid& grid, location where) {
  const index last = grid.cells() - (where == location::nodes ? 0 : 1);
  return gather<V>(entry, [&](index k) { return grid.x(where, std::min(k, last)); });
}

/// How fast a source changes with the mass or the momentum that it changes, in 1/s. A declared
/// stiffness is damped instead, and does not count.
template <number V, class RateOf>
V measured_stiffness(const primitive<V>& u, const source_rate<V>& rate, const RateOf& rate_of) {
  const V dm = u.m / secants_in_a_value;
  const V dv = u.v / secants_in_a_value;
  const V in_mass = secant_slope<V>(rate.m - rate_of(primitive<V>{u.m - dm, u.v}).m, dm);
  const auto declared = rate.stiffness > V(0);
  if (math::all(declared)) return in_mass;
  const V in_momentum = secant_slope<V>(rate.q - rate_of(primitive<V>{u.m, u.v - dv}).q, u.m * dv);
  return math::max(in_mass, math::select(declared, V(0), in_momentum));
}

/// `rate_at(i, x, u)` gives the `source_rate` of the phase's entries from i on, in the state u.
template <number V, real T, std::size_t Phases, class RateAt>
phase_result<T> apply_source(const tile<T, Phases>& tile, std::size_t p, const staggered_grid& grid,
                             scratch<T>& memory, const RateAt& rate_at) {
  const location where = location_of<Phases>(p);
  const interval entries = tile.work().widened(0, where == location::nodes ? 1 : 0);
  const rows<T> updated = memory.pair(entries);
  const V stiffness = fold<V>(
      entries, V(0),
      [&, old = tile.phases[p].old, dt = math::constant<T>(tile.dt)](index i, const V& stiffest) {
        const V x = places_from<V>(tile.first + i, grid, where);
        const auto rate_of = [&](const primitive<V>& state) { return rate_at(i, x, state); };
        primitive<V> u = to_primitive(old.template at<V>(i));
        // So a guard m > 0 keeps a source off all that counts as dry.
        u.m = math::select(u.m < tiny<V>(), V(0), u.m);
        const source_rate<V> rate = rate_of(u);
        if (math::any(rate.stiffness < V(0))) throw input_error("a source's stiffness is negative");
        const V damping = stiff_damping(V(V(dt) * rate.stiffness));
        updated.set(i, old.template at<V>(i) + V(dt) * conserved<V>{rate.m, damping * rate.q});
        return math::max(stiffest, measured_stiffness(u, rate, rate_of));
      });
  return {.updated = updated, .range = entries, .stiffness = largest_lane(stiffness)};
}

}  // namespace twophase::detail
