// What the bounds of the masses tell of the sound speed.
#pragma once

#include <twophase/kernel/tile.hpp>

namespace twophase::detail {

/// Of c² over the masses `m`, with a margin for rounding. A convex or concave function lies no
/// farther from its value in the middle than it does at one of the ends.
template <real T, plain_law Law>
bounds<T> sound_bounds(const Law& law, const bounds<T>& m) {
  const T middle = law.derivative(T((m.low + m.high) / 2));
  const T spread = math::max(math::abs(T(law.derivative(m.low) - middle)),
                             math::abs(T(law.derivative(m.high) - middle))) +
                   1024 * epsilon<T>() * math::abs(middle);
  return {middle - spread, middle + spread};
}

template <real T, class Law>
bounds<T> sound_bounds(const uniform_laws<Law>& laws, const bounds<T>& m) {
  return sound_bounds(laws.law, m);
}

template <class Laws, number V>
using law_at_t = std::remove_cvref_t<decltype(std::declval<Laws>().template at<V>(0))>;

/// Whether tiles with these laws have bounds.
template <class Laws, class V>
concept bounded = batch<V> && plain_law<law_at_t<Laws, V>>;

template <real T>
bool admits(const mass_range<T>& range, const bounds<T>& m) {
  return m.is_known() && range.contains(m.low, m.high);
}

template <real T>
std::optional<bounds<T>> if_positive(const bounds<T>& c2) {
  if (c2.is_known() && c2.low > tiny<T>() && is_finite(c2.high)) return c2;
  return {};
}

/// Those of c², if all of the masses are admissible and c is positive.
template <number V, real T, class Laws>
std::optional<bounds<T>> admitted_sound(const Laws& laws, const mass_range<T>& range,
                                        const bounds<T>& m) {
  if constexpr (bounded<Laws, V>) {
    if (admits(range, m)) return if_positive(sound_bounds(laws, m));
  }
  return {};
}

}  // namespace twophase::detail
