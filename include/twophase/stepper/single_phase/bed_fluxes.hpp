// Each scheme's fluxes over uneven ground. At rest every face gives each of its cells the momentum
// flux p(m) of the cell's own mass, so faces of different orders or schemes may stand side by side.
#pragma once

#include <twophase/scheme/muscl_hancock.hpp>
#include <twophase/scheme/nessyahu_tadmor.hpp>
#include <twophase/stepper/single_phase/bed_edges.hpp>

namespace twophase::detail {

template <real T>
struct balanced_rows {
  rows<T> shared;
  T* for_left;
  T* for_right;

  template <number V = T>
  balanced_flux<V> at(index j) const {
    return {shared.template at<V>(j), load<V>(for_left + j), load<V>(for_right + j)};
  }

  template <number V>
  void set(index j, const balanced_flux<V>& flux) const {
    shared.set(j, flux.shared);
    put(for_left + j, flux.for_left);
    put(for_right + j, flux.for_right);
  }
};

/// Reads the ground on `faces.widened(2)`, as does the one below.
template <number V, real T, upwind_scheme Scheme, class Law, class Laws>
void bed_fluxes(const Scheme& scheme, const flux_input<T, Laws>& in,
                const uneven_ground<T, Law>& ground, interval faces, const balanced_rows<T>& out,
                scratch<T> memory) {
  const interval cells = faces.widened(1, 0);
  const bed_edge_rows<T> at_left(cells, memory);
  const bed_edge_rows<T> at_right(cells, memory);
  ground_edges<V>(scheme, in, ground, edge_values<V>(scheme, in, cells, memory), cells, at_left,
                  at_right);

  for_each<V>(faces, [=, &scheme](index j) {
    const V step = load<V>(ground.height + j) -
                   (load<V>(at_right.height + j - 1) - load<V>(at_left.height + j));
    const auto [shared, for_left, for_right] =
        flux_over_step(scheme.flux, ground.law, ground.range, at_right.state.template at<V>(j - 1),
                       at_left.state.template at<V>(j), {step, load<V>(ground.potential + j)});
    out.set(j, balanced_flux<V>{shared, for_left + load<V>(at_right.weight + j - 1),
                                for_right + load<V>(at_left.weight + j)});
  });
}

/// Whether smoothing the surface at face j may draw more from a cell than it holds: at a bank,
/// where the ground bends by more than the fluid is deep, or where a slope hides such a change of
/// the depth from the limiter. A central flux reads three cells on each side.
template <number V, real T, class Law>
auto too_shallow_to_smooth(const uneven_ground<T, Law>& ground, index j) {
  const T* const m = ground.old.m + j;
  const V depth = math::min(load<V>(m - 1), load<V>(m));
  V deepest = depth;
  for (index k = -3; k < 3; ++k) deepest = math::max(deepest, load<V>(m + k));
  const V height = math::abs(load<V>(ground.height + j));
  const auto bend = differences<V>(ground.height, j);
  return depth < math::constant<V>(thinnest_film) * height ||
         depth < math::max(math::abs(bend(-1)), math::abs(bend(0))) ||
         depth < math::min(height, V(deepest - depth));
}

/// Puts `flux` in the place of the one at face j, where `chosen`.
template <number V, real T>
void replace_where(const auto& chosen, const balanced_rows<T>& out, index j,
                   const balanced_flux<V>& flux) {
  const balanced_flux<V> kept = out.template at<V>(j);
  out.set(j, balanced_flux<V>{select(chosen, flux.shared, kept.shared),
                              math::select(chosen, flux.for_left, kept.for_left),
                              math::select(chosen, flux.for_right, kept.for_right)});
}

/// Central fluxes. In a chute they are upwind instead, with the same limiter, and where the fluid
/// is too shallow they are of first order. A second visit to a face changes nothing in these loops.
template <number V, real T, class Limiter, class Law, class Laws>
void bed_fluxes(const nessyahu_tadmor<Limiter>& scheme, const flux_input<T, Laws>& in,
                const uneven_ground<T, Law>& ground, interval faces, const balanced_rows<T>& out,
                scratch<T> memory) {
  const auto in_chute = [ground](index j) {
    return (ground.template is_faster<V>(j - 1, 1) || ground.template is_faster<V>(j, 1)) &&
           load<V>(ground.height + j) != V(0);
  };
  scratch<T> for_central = memory;
  const T* const half_step =
      central_fluxes<V>(scheme, in, ground, faces, out.shared, for_central).first;
  const bool has_chute = fold<V>(faces, false, [=](index j, bool so_far) {
    const V push = ground.weight(j, load<V>(half_step + j - 1), load<V>(half_step + j)) / 2;
    put(out.for_left + j, push);
    put(out.for_right + j, V(-push));
    return so_far || math::any(in_chute(j));
  });
  if (has_chute) {
    const balanced_rows<T> upwind{memory.pair(faces), memory.row(faces), memory.row(faces)};
    bed_fluxes<V>(muscl_hancock{hlle{}, scheme.limiter}, in, ground, faces, upwind, memory);
    for_each<V>(faces,
                [=](index j) { replace_where(in_chute(j), out, j, upwind.template at<V>(j)); });
  }
  for_each<V>(faces, [=](index j) {
    const auto shallow = too_shallow_to_smooth<V>(ground, j);
    if (math::any(shallow))
      replace_where(shallow, out, j, ground.template first_order_flux<V>(hlle{}, j));
  });
}

}  // namespace twophase::detail
