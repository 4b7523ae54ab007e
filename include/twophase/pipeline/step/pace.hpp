// How far a step has gone, by each measure that bounds it.
#pragma once

#include <twophase/pipeline/step/transport.hpp>

namespace twophase::detail {

/// The holdup's waves can be this much faster than the liquid.
inline constexpr double liquid_lead = 1.6;

/// The default `cfl`.
inline constexpr double usual_courant = 0.8;

template <number V>
V fastest_wave(const V& v_g, const V& v_l, const V& wave_speed) {
  return math::max(math::abs(v_g), V(V(liquid_lead) * (math::abs(v_l) + wave_speed)));
}

/// The Courant number of a step of one second, at each face and at the most. It is infinite where
/// the flow could not be split, or is not finite.
template <number V>
double courant_rates(const line_mesh& mesh, const line_transport& transport, const row& wave_speed,
                     const line_state& next, double dt, row& rates) {
  constexpr double rounding = 1e-12;  // of a cell's volume
  return largest_lane(fold<V>(mesh.faces(), V(0), [&, per_dt = 1 / dt](index f, const V& so_far) {
    const V per_length = mesh.per_length_at<V>(f);
    const V speed = fastest_wave(next.velocity.gas.at<V>(f), transport.liquid_velocity.at<V>(f),
                                 wave_speed.at<V>(f));
    const auto is_sound =
        transport.missing.at<V>(f) * per_length <= V(rounding * per_dt) * mesh.area.at<V>(f) &&
        is_finite(V(speed + transport.total.at<V>(f)));
    const V rate = math::select(is_sound, V(speed * per_length), infinity<V>());
    rates.set(f, rate);
    return math::max(so_far, rate);
  }));
}

/// The largest share of a cell by which the gas in it has shrunk or grown.
template <number V>
double compression_in(const cell_contents& cells, const row& holdup, const row& pressure_change) {
  return largest_lane(fold<V>({0, cells.count}, V(0), [&](index i, const V& so_far) {
    return math::max(so_far, V(math::abs(pressure_change.at<V>(i)) * cells.gas_slope.at<V>(i) *
                               (V(1) - holdup.at<V>(i)) / cells.density.gas.at<V>(i)));
  }));
}

/// The step's length, over that which resolves liquid that swings on to gas. The implicit pressure
/// takes Σ C Δp² of the energy, with C the compliance, and so lowers the peak. The liquid's kinetic
/// energy could raise the pressure by the share `amplitude`.
inline double swing_in(const cell_contents& cells, const row& holdup, const row& pressure_change,
                       const line_state& next, double compression) {
  /// A step changes the pressure by this share of a swing's amplitude, which then loses 3 % on the
  /// way to its peak. Swings below `least_swing` of the pressure may lose more, and the peak of one
  /// beyond `large_swing` grows exponentially with its energy.
  constexpr double swing_per_step = 0.015;
  constexpr double least_swing = 0.1;
  constexpr double large_swing = 0.3;

  if (compression <= swing_per_step * least_swing) return 0;
  double lost = 0;
  double stored = 0;
  double moving = 0;
  for (index i = 0; i < cells.count; ++i) {
    const double compliance = cells.compliance[i];
    lost += (1 - holdup[i]) * compliance * square(std::max(pressure_change[i], 0.0));
    stored += compliance * square(next.pressure[i]);
    moving += next.mass.liquid[i] * square(next.velocity.liquid[i]);
  }
  const double amplitude = std::sqrt(moving / stored);
  const double allowed = swing_per_step * std::clamp(amplitude, least_swing, large_swing);
  return std::sqrt(lost / stored) / allowed * std::min(square(amplitude / least_swing), 1.0);
}

}  // namespace twophase::detail
