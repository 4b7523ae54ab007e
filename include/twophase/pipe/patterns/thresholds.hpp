// Where one flow pattern gives way to another.
#pragma once

#include <twophase/pipe/closure.hpp>

namespace twophase::detail {

/// The constants that are fitted to the measurements of docs/pipeline_validation.md.
namespace fitted {
/// The weights of the squared Froude numbers of the gas and the liquid in closing the ring.
inline constexpr double gas_wetting = 0.6;
inline constexpr double liquid_wetting = 0.005;
/// From this share of the ring on, the flow is called annular.
inline constexpr double annular_wetting = 0.25;
/// f_I of stratified flow. Cohen and Hanratty (1968) have 0.014.
inline constexpr double wavy_interface = 0.012;
/// In a level pipe, for the 75 of Wallis's f_I = 0.005 (1 + 75 α_L).
inline constexpr double level_roughness = 24;
/// Waves bridge the pipe at this share of Taitel and Dukler's gas speed.
inline constexpr double bridging = 0.7;
/// The least holdups of slug flow and of a slug's body.
inline constexpr double least_holdup = 0.1;
inline constexpr double least_body = 0.75;
/// A ring stands below this holdup, and above this squared Froude number of the gas.
inline constexpr double thick_film = 0.15;
inline constexpr double lifting = 0.3;
/// The holdup that blocks a level pipe.
inline constexpr double level_blockage = 0.9;
/// How far a change of pattern spreads to either side, relative to its threshold; the same for the
/// balance of minimum slip; and the sine from which a pipe counts as rising.
inline constexpr double transition_width = 0.4;
inline constexpr double slip_width = 0.7;
inline constexpr double least_rise = 0.003;
}  // namespace fitted

/// Rises smoothly from 0 at `from` to 1 at `to`.
template <number V>
V ramp(const V& x, double from, double to) {
  const V t = unit_clamp(V((x - V(from)) * V(1 / (to - from))));
  return t * t * (V(3) - V(2) * t);
}

/// The same round a threshold.
template <number V>
V beyond(const V& x, double threshold) {
  return ramp(x, (1 - fitted::transition_width) * threshold,
              (1 + fitted::transition_width) * threshold);
}

}  // namespace twophase::detail
