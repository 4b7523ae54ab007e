// Where the liquid is: its holdup and depth in each cell, and the holdup that each face sees.
//
// Where gas flows, a face sees the holdup upstream. Where none does, each cell's liquid stands in
// its lower end, and a face sees the path from one cell's surface to the next: gas above a pool,
// and liquid below it. Only so do pools and columns rest, and cells fill without a blow.
#pragma once

#include <twophase/pipeline/step/state.hpp>

namespace twophase::detail {

/// The holdup that comes to each face from its left and from its right.
struct face_holdups {
  index count;
  row from_left{count};
  row from_right{count};

  /// At both faces of cell i.
  template <number V>
  void set(index i, const V& mean, const V& offset) {
    from_right.set(i, unit_clamp(V(mean - offset)));
    from_left.set(i + 1, unit_clamp(V(mean + offset)));
  }

  template <number V>
  V upstream(index f, const V& velocity) const {
    return math::select(velocity > V(0), from_left.at<V>(f), from_right.at<V>(f));
  }
};

struct line_surface {
  index count;
  row holdup{count};
  /// The interface's height above the pipe's bottom, h cos φ.
  row depth{count};
  /// What the step carries through the faces, and what the forces see. The second is that at the
  /// step's start, which keeps the energy of waves, but only where friction does not rule.
  face_holdups carried{count};
  face_holdups present{count};

  template <number V, cross_section Section>
  void survey(const Section& section, const line_mesh& mesh, const cell_contents& cells) {
    for_each<V>(mesh.cells(), [&](index i) {
      const V alpha = cells.holdup<V>(mesh, i);
      holdup.set(i, alpha);
      depth.set(i, V(section.cut(alpha).level * mesh.depth_scale.at<V>(i)));
    });
    holdup.extend(mesh.ring);
    depth.extend(mesh.ring);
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

/// How far each phase's pressure in a cell of standing liquid lies below the mean, over Δρ g:
/// span × (the other phase's share)² / 2.
template <number V>
per_fluid<V> standing_heads(const line_mesh& mesh, const row& holdup, index i) {
  const V half_span = mesh.span.at<V>(i) * V(0.5);
  return {half_span * square(holdup.at<V>(i)), half_span * square(V(V(1) - holdup.at<V>(i)))};
}

/// The liquid's share of the way from the surface in a lower cell to that in an upper one.
template <number V>
V holdup_between_surfaces(const V& lower, const V& upper) {
  constexpr double touching = 1e-12;  // a full cell under a dry one leaves no way, and gives 1/2
  return (upper + V(touching) * (lower + upper) * V(0.5)) / (upper + (V(1) - lower) + V(touching));
}

/// The liquid at a face.
template <number V>
struct face_surface {
  V holdup;
  /// 1 where the liquid stands, and 0 where the phases flow along together.
  V standing;
  /// The step of each phase's `standing_heads`.
  per_fluid<V> head_step;
  /// That of the interface's elevation.
  V climb;
};

/// ±1 where the phases go one way, and 0 where they only change places.
template <number V>
V direction_of(const per_fluid<V>& flow) {
  constexpr double rounding = 1e-9;  // in m/s
  return (flow.gas + flow.liquid) / (math::abs(flow.gas) + math::abs(flow.liquid) + V(rounding));
}

/// It takes some steps to follow the flows. Else the holdup of a face and the flow through it could
/// turn each other round in every step.
template <number V>
V settled_direction(const V& before, const per_fluid<V>& flow) {
  return before + V(0.25) * (direction_of(flow) - before);
}

/// What a face sees of a flow in this `direction`: the holdup upstream. But a film that runs back
/// down against the gas comes from the other side, and so may any liquid above an almost dry cell.
/// Else such liquid would hang in every other cell.
template <number V>
V holdup_in_flow(const line_mesh& mesh, const line_surface& surface, const row& liquid_velocity,
                 index f, const V& direction) {
  // Waves of more holdup than this go with the gas.
  constexpr double thickest_film = 0.25;
  constexpr double almost_dry = 0.125;  // of the holdup above
  constexpr double creeping = 1e-4;     // in m/s
  constexpr double level = 1e-3;        // a sine
  const auto forward = direction > V(0);
  const V way = math::select(forward, V(1), V(-1));
  const V beyond =
      math::select(forward, liquid_velocity.at<V>(f + 1), liquid_velocity.at<V>(f - 1));
  const V runs_back = unit_clamp(
      V(math::min(V(way * liquid_velocity.at<V>(f)), V(way * beyond)) * V(-1 / creeping)));
  const V below = surface.present.upstream(f, way);
  const V above = math::min(surface.present.upstream(f, V(-way)), V(thickest_film));
  const V excess = above - below - (V(1) - runs_back) * V(1 / almost_dry - 1) * below;
  return below + unit_clamp(V(way * mesh.sine.at<V>(f) * V(1 / level))) * math::max(excess, V(0));
}

/// `gas_at(f)` gives the gas's superficial velocity at a face, over √(g D). `vacuum_at(i)` is the
/// head by which a cell's pressure can fall: liquid in free fall does not stand on its gas.
template <number V>
face_surface<V> surface_at(const line_mesh& mesh, const line_surface& surface,
                           const row& liquid_velocity, index f, const V& direction,
                           const auto& gas_at, const auto& vacuum_at) {
  const per_fluid<V> left = standing_heads<V>(mesh, surface.holdup, f - 1);
  const per_fluid<V> right = standing_heads<V>(mesh, surface.holdup, f);
  const per_fluid<V> head_step{right.gas - left.gas, right.liquid - left.liquid};
  const V climb = mesh.rise_at<V>(f) + surface.depth.step_at<V>(f);
  const V alpha_left = surface.holdup.at<V>(f - 1);
  const V alpha_right = surface.holdup.at<V>(f);
  // The offset of a surface from its cell's centre, span (α − 1/2), is the difference of the heads.
  const auto rises = climb + head_step.gas - head_step.liquid > V(0);
  const V between = holdup_between_surfaces(math::select(rises, alpha_left, alpha_right),
                                            math::select(rises, alpha_right, alpha_left));

  // Liquid stops standing as the gas that comes through the lower cell grows from one to three
  // times this, and as far as the phases go one way.
  constexpr double stirring = 0.01;
  const V passing = math::abs(math::select(rises, gas_at(f - 1), gas_at(f + 1)));
  const V flowing = math::abs(direction) * unit_clamp(V(passing * V(0.5 / stirring) - V(0.5)));
  const V in_flow = holdup_in_flow(mesh, surface, liquid_velocity, f, direction);
  const V gas_step = math::min(right.gas, vacuum_at(f)) - math::min(left.gas, vacuum_at(f - 1));
  return {
      between + flowing * (in_flow - between), V(1) - flowing, {gas_step, head_step.liquid}, climb};
}

}  // namespace twophase::detail
