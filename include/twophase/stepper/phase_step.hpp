// The step of one phase on level ground: a scheme's fluxes, their mending, and the update.
#pragma once

#include <twophase/kernel/parting_faces.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase::detail {

template <number V, real T, std::size_t Phases, class Scheme, class Laws>
phase_result<T> step_phase(const Scheme& scheme, const tile<T, Phases>& tile,
                           const phase_tile<T>& phase, const Laws& old_laws, const Laws& laws,
                           interval cells, scratch<T>& results) {
  const interval faces = faces_for(cells);
  const rows<T> updated = results.pair(cells.widened(repair_rounds));
  scratch<T> memory = results;
  const rows<T> flux = memory.pair(faces);
  const auto [m, v] =
      face_fluxes<V>(scheme, input_of(tile, phase, old_laws, laws), faces, flux, memory);
  const auto c2 = admitted_sound<V>(old_laws, phase.range, m);
  const bool calm = c2 && !may_part(c2->low, T(v.high - v.low));

  const auto hold_back = [&](index j, const T& share) {
    const conserved<T> parting = parting_flux{Scheme::traits.parting_tension}(
        old_laws.template at<T>(j), to_primitive(phase.old.at(j - 1)),
        to_primitive(phase.old.at(j)));
    flux.set(j, mixed(flux.at(j), parting, share));
  };
  const index held =
      calm ? 0 : mend_parting_faces<V>(old_laws, phase.old, faces, tile.cells, hold_back);

  phase_result<T> result{.updated = updated, .range = cells, .old_masses = m};
  bool is_done = false;
  if constexpr (batch<V>) is_done = update_at_ease<V>(tile, phase, flux, result);
  if (!is_done) {
    result = update_phase<V>(tile, phase, flux, updated, cells, safe_flux_of(phase.old, old_laws));
    result.old_masses = m;
  }
  result.safe_fluxes += held;
  return result;
}

}  // namespace twophase::detail
