// The step of one phase over uneven ground. The ground's force goes into the old momentum, and the
// conservative update then does the rest, with its repair.
#pragma once

#include <twophase/kernel/parting_faces.hpp>
#include <twophase/stepper/single_phase/bed.hpp>
#include <twophase/stepper/single_phase/bed_ends.hpp>
#include <twophase/stepper/single_phase/bed_fluxes.hpp>

namespace twophase::detail {

/// `source_push(i, u)` is the source's force on cell i in the state u.
template <number V, real T, class Scheme, class Law>
phase_result<T> advance_on_bed(const Scheme& scheme, const Law& law, const bed<T>& floor,
                               const tile<T, 1>& tile,
                               const std::invocable<index, primitive<T>> auto& source_push,
                               scratch<T>& results) {
  const phase_tile<T>& phase = tile.phases[0];
  const interval cells = tile.work().widened(repair_rounds);
  const interval faces = faces_for(tile.work());
  const interval stencil = faces.widened(2);
  const rows<T> updated = results.pair(cells);
  scratch<T> memory = results;

  const auto slope_share = [&](const grid_end& end, const T& climb) {
    const T outward = T(-end.inward);
    const primitive<T> edge = to_primitive(phase.old.at(end.edge()));
    return share_of_slope_beyond(law, primitive<T>{edge.m, outward * edge.v}, climb,
                                 [&]() -> T { return outward * source_push(end.edge(), edge); });
  };
  const uneven_ground<T, Law> ground{
      law,
      phase.range,
      phase.old,
      floor.climbs_between_states(tile, stencil, memory, slope_share),
      memory.row(stencil),
      memory.row(stencil)};
  ground.template measure<V>(stencil);

  const uniform_laws<Law> laws{law};
  const balanced_rows<T> flux{memory.pair(faces), memory.row(faces), memory.row(faces)};
  bed_fluxes<V>(scheme, input_of(tile, phase, laws, laws), ground, faces, flux, memory);
  for (std::size_t side = 0; side < 2; ++side) {
    if (phase.ends[side] && floor.is_open(side))
      steady_open_end(ground, *phase.ends[side], flux.shared);
  }
  index held = 0;
  const auto hold_back = [&](index j, const T& share) {
    // Where the ground steps by more than the depth, it is gravity that parts the fluid.
    if (math::abs(ground.height[j]) * 2 >= phase.old.m[j - 1] + phase.old.m[j]) return;
    held += interval{0, tile.cells}.contains(j) ? 1 : 0;
    const balanced_flux<T> own = flux.at(j);
    const balanced_flux<T> held_back =
        ground.template first_order_flux<T>(parting_flux{Scheme::traits.parting_tension}, j);
    flux.set(j, balanced_flux<T>{mixed(own.shared, held_back.shared, share),
                                 mixed(own.for_left, held_back.for_left, share),
                                 mixed(own.for_right, held_back.for_right, share)});
  };
  mend_parting_faces<V>(laws, phase.old, faces, tile.cells, hold_back);

  phase_tile<T> pushed = phase;
  pushed.old.q = memory.row(cells);
  const auto push = [flux, from = phase.old.q, to = pushed.old.q, lambda = tile.lambda]<number W>(
                        const W& /*lanes*/, index i) {
    const W force = load<W>(flux.for_right + i) - load<W>(flux.for_left + i + 1);
    put(to + i, W(load<W>(from + i) + W(lambda) * force));
  };
  for_each<V>(cells, [push](index i) { push(V(0), i); });

  // A safe flux comes with its own force on both of its cells.
  const auto safe_flux = [&](index j) {
    flux.set(j, ground.template first_order_flux<T>(rusanov{}, j));
    push(T(0), j - 1);
    push(T(0), j);
    return flux.shared.at(j);
  };
  phase_result<T> result =
      update_phase<V>(tile, pushed, flux.shared, updated, tile.work(), safe_flux);
  result.safe_fluxes += held;
  return result;
}

/// Thin fluid on a slope gains more speed in a step than its sound has. So its sound speed counts
/// as at least √(g Δz), with Δz the fall to a neighbour.
template <number V, real T, class Law>
inspection<T> inspect_on_bed(const Law& law, const bed<T>& floor, const tile<T, 1>& tile,
                             const rows<T>& u) {
  const mass_range<T>& range = tile.phases[0].range;
  const auto speed_at = [laws = uniform_laws<Law>{law}, climb = floor.climbs(tile), range,
                         u]<number W>(const W& /*lanes*/, index i) {
    const conserved<W> here = u.template at<W>(i);
    const W c2 = values_of(laws.law, here.m).derivative;
    const W fall = math::max(load<W>(climb + i), W(-load<W>(climb + i + 1)));
    return checked_speed(range, here, c2,
                         math::select(here.m < tiny<W>(), c2, math::max(c2, fall)));
  };
  return inspect_range<V>(0, {0, tile.cells}, speed_at,
                          [&](index i) { return range.fault(u.at(i)); });
}

}  // namespace twophase::detail
