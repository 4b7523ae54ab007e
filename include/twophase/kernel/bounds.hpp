// Most tiles hold no sonic point, no parting cells and not the fastest wave. The least and the
// greatest of their values show that far sooner than a look at each cell. A bound only decides
// whether to look, so no result depends on where a tile ends.
#pragma once

#include <twophase/grid/loop.hpp>

namespace twophase::detail {

/// The least and the greatest of some values, lane by lane. Without any, they tell nothing.
template <number V>
struct bounds {
  V low = infinity<V>();
  V high = -infinity<V>();

  /// The scalar path looks at every cell, and keeps none.
  bounds with(const V& least, const V& greatest) const {
    if constexpr (!batch<V>) return *this;
    return {math::min(low, least), math::max(high, greatest)};
  }

  bounds with(const V& value) const { return with(value, value); }
  bool is_known() const { return low <= high; }
  bounds<scalar_t<V>> of_all_lanes() const { return {-largest_lane(V(-low)), largest_lane(high)}; }
};

/// Of the masses, and of the velocities or the momenta.
template <number V>
struct state_bounds {
  bounds<V> m{};
  bounds<V> v{};

  state_bounds with(const primitive<V>& a, const primitive<V>& b) const {
    return {m.with(math::min(a.m, b.m), math::max(a.m, b.m)),
            v.with(math::min(a.v, b.v), math::max(a.v, b.v))};
  }

  state_bounds<scalar_t<V>> of_all_lanes() const { return {m.of_all_lanes(), v.of_all_lanes()}; }
};

/// The bounds of `step(i, so_far)` over a range.
template <number V, class Step>
state_bounds<scalar_t<V>> fold_bounds(interval range, const Step& step) {
  return fold_into<V, state_bounds<V>>(
      range, step, [](const state_bounds<V>& found) { return found.of_all_lanes(); });
}

}  // namespace twophase::detail
