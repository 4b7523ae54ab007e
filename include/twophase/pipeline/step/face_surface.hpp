// The holdup that each face sees.
//
// Where gas flows, a face sees the holdup upstream. Where none does, each cell's liquid stands in
// its lower end, and a face sees the path from one cell's surface to the next: gas above a pool,
// and liquid below it. Only so do pools and columns rest, and cells fill without a blow.
#pragma once

#include <twophase/pipeline/step/surface.hpp>

namespace twophase::detail {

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
  constexpr double per_step = 0.25;
  return before + V(per_step) * (direction_of(flow) - before);
}

/// What a face sees of a flow in this `direction`: the holdup upstream. But a film that runs back
/// down against the gas comes from the other side. Else it would hang in every other cell.
template <number V>
V holdup_in_flow(const line_mesh& mesh, const line_surface& surface, const row& liquid_velocity,
                 index f, const V& direction) {
  // Waves of more holdup than this go with the gas.
  constexpr double thickest_film = 0.25;
  constexpr double creeping = 1e-4;  // in m/s
  constexpr double level = 1e-3;     // a sine
  const auto forward = direction > V(0);
  const V way = math::select(forward, V(1), V(-1));
  const V beyond =
      math::select(forward, liquid_velocity.at<V>(f + 1), liquid_velocity.at<V>(f - 1));
  const V runs_back = unit_clamp(
      V(math::min(V(way * liquid_velocity.at<V>(f)), V(way * beyond)) * V(-1 / creeping)));
  const V below = surface.present.upstream(f, way);
  const V above = math::min(surface.present.upstream(f, V(-way)), V(thickest_film));
  const V climbs = unit_clamp(V(way * mesh.sine.at<V>(f) * V(1 / level)));
  return below + climbs * runs_back * math::max(V(above - below), V(0));
}

/// From 0 where the liquid stands to 1 where it is carried along. `gas` is the superficial velocity
/// that comes through the lower cell, over √(g D).
template <number V>
V share_in_flow(const V& direction, const V& gas) {
  // Liquid stops standing as that grows from one to three times this, and as far as the phases go
  // one way.
  constexpr double stirring = 0.01;
  return math::abs(direction) * unit_clamp(V(math::abs(gas) * V(0.5 / stirring) - V(0.5)));
}

/// `gas_at(f)` gives the gas's superficial velocity at a face, over √(g D). `vacuum_at(i)` is the
/// head by which a cell's pressure can fall: liquid in free fall does not stand on its gas.
template <number V>
face_surface<V> surface_at(const line_mesh& mesh, const line_surface& surface,
                           const row& liquid_velocity, index f, const V& direction,
                           const auto& gas_at, const auto& vacuum_at) {
  const per_fluid<V> left = standing_heads<V>(mesh, surface.holdup, f - 1);
  const per_fluid<V> right = standing_heads<V>(mesh, surface.holdup, f);
  const V climb = mesh.rise_at<V>(f) + surface.depth.step_at<V>(f);
  // The offset of a surface from its cell's centre, span (α − 1/2), is the difference of the heads.
  const auto rises = climb + (right.gas - left.gas) - (right.liquid - left.liquid) > V(0);
  const auto of_lower = [&](const V& on_left, const V& on_right) -> V {
    return math::select(rises, on_left, on_right);
  };

  const V alpha_left = surface.holdup.at<V>(f - 1);
  const V alpha_right = surface.holdup.at<V>(f);
  const V at_rest =
      holdup_between_surfaces(of_lower(alpha_left, alpha_right), of_lower(alpha_right, alpha_left));
  const V in_flow = holdup_in_flow(mesh, surface, liquid_velocity, f, direction);
  const V flowing = share_in_flow(direction, of_lower(gas_at(f - 1), gas_at(f + 1)));
  return {.holdup = at_rest + flowing * (in_flow - at_rest),
          .standing = V(1) - flowing,
          .head_step = {math::min(right.gas, vacuum_at(f)) - math::min(left.gas, vacuum_at(f - 1)),
                        right.liquid - left.liquid},
          .climb = climb};
}

}  // namespace twophase::detail
