// The ends of uneven ground whose outer state repeats the last cell's. Level ground beyond them
// keeps a lake at rest, but dams a stream; a slope that goes on does the opposite.
#pragma once

#include <twophase/stepper/single_phase/uneven_ground.hpp>

namespace twophase::detail {

/// While a source bears less than this part of the fluid's weight along the slope, the fluid is a
/// lake. The margin keeps a linear friction from tilting the ground, and so from feeding a ripple.
inline constexpr double borne_in_a_lake = 1.0 / 16;

/// From this part on it is a stream. Uniform flow has 1, and less in a flood or within a step.
inline constexpr double borne_in_a_stream = 1.0 / 4;

/// The share of the last slope that goes on beyond the end. Towards the end the potential rises by
/// `climb` in a cell, the fluid moves at `edge.v`, and `push()` is the source's force on a cell.
template <real T, class Law>
T share_of_slope_beyond(const Law& law, const primitive<T>& edge, const T& climb,
                        const std::invocable auto& push) {
  if (climb == T(0) || edge.m < tiny<T>()) return T(0);
  if (edge.v > sound_speed(law, edge.m)) return T(1);
  const T borne = push() / edge.m / climb;
  return unit_clamp(T((borne - math::constant<T>(borne_in_a_lake)) /
                      math::constant<T>(borne_in_a_stream - borne_in_a_lake)));
}

/// Where the ground falls towards an open end and levels out, the last cell is deeper than its
/// inner face. Slow flow through the end would then change its level so as to speed that flow up,
/// and rest would not last. So the end lets only as much slow flow pass as the inner face does.
template <real T, class Law>
void steady_open_end(const uneven_ground<T, Law>& ground, const tile_end<T>& at,
                     const rows<T>& flux) {
  const index face = at.outer_face();
  const auto [m, v] = to_primitive(ground.old.at(at.end.edge()));
  const T bend = ground.height[face + at.end.inward] - ground.height[face];
  const T below = math::min(m, T(T(at.end.inward) * bend));
  const T c = sound_speed(ground.law, m);
  if (!(below > T(0) && math::abs(v) < c)) return;
  const T kept = below * v * (T(1) - math::abs(v) / c);
  flux.set(face, flux.at(face) - conserved<T>{kept, kept * v});
}

}  // namespace twophase::detail
