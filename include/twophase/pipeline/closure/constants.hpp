// Every constant of `flow_patterns` that is not published. A published one stands beside its
// source.
//
// With j the mixture's velocity, D the bore and ℓ = √(σ / (Δρ g)) the capillary length, the gas's
// speed is measured by Fr = j √(ρ_G / (Δρ g D)), or by Kutateladze's Ku, which has ℓ for D.
#pragma once

namespace twophase::detail {

/// Fitted by benchmarks/fit_closure.py, between the bounds in brackets. Those also keep what the
/// tables do not show: mist without slip, lines that settle, and risers that blow out.
struct pattern_constants {
  // The fluids:
  /// The ρ_G / ρ_L from which a gas counts as dense.
  double dense_gas = 0.00472;  // [0.002, 0.02]
  /// The μ_L / (ρ_L √(g D³)) from which a liquid counts as viscous.
  double viscous_liquid = 5.1e-05;  // [0.00005, 0.001]

  // Separated flow:
  /// The weight of Fr² in closing the ring.
  double wetting = 0.632;  // [0.2, 2]
  /// Of the ratio of drops to film.
  double entrainment = 0.121;  // [0.12, 0.5]
  /// The Ku² at which the waves of a level layer have half of their height.
  double wave_growth = 33.9;  // [5, 150]
  /// The Ku at which the gas has shorn off half of their height.
  double wave_shearing = 12.2;  // [5, 20]
  /// f_I of a film that climbs, for each capillary length of its depth.
  double climbing_roughness = 0.253;  // [0.15, 0.4]
  /// The Ku at which half of that is left, since the film's weight counts less.
  double climbing_limit = 7.17;  // [7, 10]

  // Mixed flow:
  /// The friction that the fronts of slugs add at half holdup, over the wall's.
  double slug_fronts = 0.139;  // [0.1, 0.14]
  /// The least holdup of a slug's body.
  double least_body = 0.92;  // [0.6, 0.92]

  // Between the two:
  /// How much separated flow brakes the liquid where slugs take over fully, unless it flows uphill.
  double full_braking = 1.19;  // [0.6, 1.4]
  /// The weights of the gas's suction and the liquid's inertia in making waves bridge the pipe.
  double suction = 1.96;  // [0.5, 2]
  double rolling = 1.49;  // [0.5, 3]
  /// The holdup that slugs need; and what viscous liquid under dense gas adds.
  double slug_holdup = 0.165;         // [0.05, 0.3]
  double slug_holdup_viscous = 1.39;  // [0.3, 4]
  /// How far that threshold spreads to either side, relative to itself; and all others.
  double slug_holdup_width = 0.829;  // [0.5, 0.9]
  double width = 0.488;              // [0.45, 0.7]
  /// The holdup that slugs need uphill.
  double slug_holdup_uphill = 0.0881;  // [0.04, 0.1]
  /// The Fr that lifts a ring, and the holdup beyond which it is too thick.
  double lifting = 0.914;     // [0.6, 1]
  double thick_ring = 0.293;  // [0.15, 0.35]
  /// The α_L / α_G that blocks a wide pipe straight down; and what ℓ / D adds.
  double falling_blockage = 0.112;       // [0.05, 0.4]
  double falling_blockage_narrow = 5.9;  // [0.5, 8]

  // Only for the names of the patterns:
  /// The Fr² from which level flow under dense gas is annular, and the share of it under light gas.
  double annular = 3.99;        // [1, 4]
  double annular_light = 0.11;  // [0.07, 0.5]
  /// That is at a holdup of 0.05. It falls with this power of the holdup.
  double annular_power = 0.23;  // [0.05, 1]
  /// The most holdup of an annular flow under light gas.
  double annular_holdup_light = 0.226;  // [0.12, 0.35]
  /// The shares of the Fr that holds a film up, for light gas and for viscous liquid.
  double reversal_light = 0.451;    // [0.45, 1]
  double reversal_viscous = 0.327;  // [0.3, 1]
  /// The share of gas at which small bubbles merge. Taitel, Barnea and Dukler (1980) have 0.25.
  double densest_bubbles = 0.198;  // [0.1, 0.3]
  /// Small bubbles last if a long one rises this much faster. The same authors have 1.
  double bubble_escape = 0.624;  // [0.4, 1]
};

inline constexpr pattern_constants fitted{};

/// Chosen, not fitted. Most keep the forces finite and continuous.
namespace chosen {
/// In ℓ. The gas's drift stops growing with the bore at about 30 (Kataoka and Ishii 1987).
inline constexpr double widest_steep_pipe = 40;
/// Under dense gas: the Fr of the gas alone below which a film runs back, a little under Wallis's
/// (1969) 1; and the most holdup of an annular flow.
inline constexpr double reversal = 0.9;
inline constexpr double thickest_annular = 0.35;
/// A cosine below which no side of the pipe is its bottom.
inline constexpr double upright = 0.02;
/// A holdup that neither wets the whole wall nor sheds drops.
inline constexpr double least_film = 1e-4;
/// The most drops for each volume of film. The film's friction grows stiff with the cube of it.
inline constexpr double most_drops = 30;
/// The sine from which a pipe counts as rising, and the j² / (g D) from which the mixture moves.
inline constexpr double least_rise = 0.003;
inline constexpr double least_flow = 1e-3;
/// A pool at rest counts as having this sin² φ, which blocks it from a holdup of 0.85. Else the
/// thin wedge of gas at its edge keeps a wave alive.
inline constexpr double still_steepness = 0.055;
/// In m/s. A friction factor is not extrapolated from a lower speed.
inline constexpr double creeping = 1e-3;
/// Small bubbles stay off the upper wall from the first of these sin² φ on, and fully at the
/// second.
inline constexpr double steep_from = 0.6;
inline constexpr double steep_to = 0.9;
/// In m/s. Gas drifts no slower, so that its drag stays finite as it vanishes.
inline constexpr double least_drift = 1e-12;
/// A long bubble leads by at least this share of a change in j; see `mixed_friction`.
inline constexpr double least_lead = 0.05;
/// A change of pattern moves a wave of holdup at most this many times as fast as the mixture; and
/// separated flow is taken to have at least this share in it.
inline constexpr double fastest_turnover = 3;
inline constexpr double least_separated = 0.05;
}  // namespace chosen

}  // namespace twophase::detail
