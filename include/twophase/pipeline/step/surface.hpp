// Where the liquid is: its holdup and depth in each cell, and the holdups that come to its faces.
#pragma once

#include <twophase/pipeline/step/state.hpp>
#include <twophase/scheme/limiter.hpp>

namespace twophase::detail {

/// The holdup, or an enthalpy, that comes to each face from its left and from its right.
struct face_values {
  index count;
  row from_left{count};
  row from_right{count};

  /// At both faces of cell i.
  template <number V>
  void set(index i, const V& mean, const V& offset) {
    from_right.set(i, V(mean - offset));
    from_left.set(i + 1, V(mean + offset));
  }

  template <number V>
  V upstream(index f, const V& velocity) const {
    return math::select(velocity > V(0), from_left.at<V>(f), from_right.at<V>(f));
  }
};

/// From 0 on short cells to 1 on those much longer than the way in which friction sets a velocity.
template <number V>
V ruled_by_friction(const V& bores_per_length) {
  constexpr double relaxation_bores = 50;
  return V(1) / (V(1) + V(relaxation_bores) * bores_per_length);
}

/// The share of a cell's length that a wave of the holdup crosses in the time `dt`. On cells of
/// many bores friction rules, and the wave outruns the liquid: by as much again in a film, and up
/// to the gas's speed in slugs.
template <number V>
V holdup_courant(const V& holdup, const V& v_g, const V& v_l, const V& ruled,
                 const V& dt_per_length) {
  const V lead = math::abs(v_l) + unit_clamp(V(holdup + holdup)) * math::abs(V(v_g - v_l));
  return (math::abs(v_l) + ruled * lead) * dt_per_length;
}

/// The share of the holdup's slope that is kept. Waves that a relaxation moves faster than the
/// liquid, by `lead`, grow unless upwinding damps them.
template <number V>
V share_of_slope(const V& lead, const V& v_l) {
  constexpr double first_order = 0.25;  // a lead over the liquid's speed
  const V scaled = V(1 / first_order) * lead;
  return V(1) - scaled / (math::max(scaled, math::abs(v_l)) + tiny<V>());
}

struct line_surface {
  index count;
  row holdup{count};
  /// The interface's height above the pipe's bottom, h cos φ.
  row depth{count};
  /// Its derivative by the holdup.
  row depth_slope{count};
  /// What the step carries through the faces, and what the forces see. The second is that at the
  /// step's start, which keeps the energy of waves, but only where friction does not rule.
  face_values carried{count};
  face_values present{count};
  /// The `holdup_courant` of each cell.
  row courant{count};

  template <number V, cross_section Section>
  void survey(const Section& section, const line_mesh& mesh, const cell_contents& cells) {
    // In heights. It is infinite in a dry or a full circle, and this is that of a trace of 1e-5.
    constexpr double steepest = 30;
    for_each<V>(mesh.cells(), [&, most = steepest * section.height()](index i) {
      const V alpha = cells.holdup<V>(mesh, i);
      holdup.set(i, alpha);
      const section_cut<V> cut = section.cut(alpha);
      depth.set(i, V(cut.level * mesh.depth_scale.at<V>(i)));
      depth_slope.set(i, V(math::min(cut.level_slope, V(most)) * mesh.depth_scale.at<V>(i)));
    });
    holdup.extend(mesh.ring);
    depth.extend(mesh.ring);
  }

  /// The holdups at the faces, for a step of `dt`.
  template <number V, limiter Limiter>
  void reconstruct(const Limiter& limit, const line_mesh& mesh, double bore, const line_state& now,
                   double dt) {
    for_each<V>(mesh.cells(), [&, dt, bore](index i) {
      const V alpha = holdup.at<V>(i);
      const V v_l = now.velocity.liquid.mean_at<V>(i + 1);
      const V per_length = mesh.per_length.at<V>(i);
      const V ruled = ruled_by_friction(V(V(bore) * per_length));
      const V crossed = holdup_courant(alpha, now.velocity.gas.mean_at<V>(i + 1), v_l, ruled,
                                       V(V(dt) * per_length));
      const V lead = math::max(now.wave_lead.at<V>(i), now.wave_lead.at<V>(i + 1));
      const V half_slope = V(0.5) * share_of_slope(lead, v_l) *
                           limit(holdup.step_at<V>(i), holdup.step_at<V>(i + 1));
      courant.set(i, crossed);
      carried.set(i, alpha, V(half_slope * unit_clamp(V(V(1) - crossed))));
      present.set(i, alpha, V(half_slope * unit_clamp(V(V(1) - ruled * crossed))));
    });
    for (face_values* each : {&carried, &present}) {
      each->from_left[0] = each->from_left[mesh.count];
      each->from_right[mesh.count] = each->from_right[0];
    }
  }
};

}  // namespace twophase::detail
