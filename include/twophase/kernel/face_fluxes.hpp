// A numerical flux at every face, from the states at the edges of the cells.
#pragma once

#include <twophase/flux/roe.hpp>
#include <twophase/kernel/edges.hpp>

namespace twophase::detail {

/// All that a scheme gets to compute the fluxes of one phase. `old_laws` are the laws at the faces
/// at the start of the stage, and `laws` those that its `coupling` asks for.
template <real T, class Laws>
struct flux_input {
  rows<T> old;
  mass_range<T> range;
  T lambda;
  T speed;
  bool whole_step;
  Laws old_laws;
  Laws laws;
  const T* out_m;
};

template <real T, std::size_t Phases, class Laws>
flux_input<T, Laws> input_of(const tile<T, Phases>& tile, const phase_tile<T>& phase,
                             const Laws& old_laws, const Laws& laws) {
  return {phase.old,       phase.range, tile.lambda, tile.speed,
          tile.whole_step, old_laws,    laws,        phase.out.m};
}

/// Fills `out` with `flux(j, left, right)`.
template <number V, real T, class Laws, class Flux>
void fill_faces(const flux_input<T, Laws>& in, const edge_rows<T>& edges, interval faces,
                const rows<T>& out, const Flux& flux) {
  for_each<V>(faces, [=, old_q = in.old.q, out_m = in.out_m](index j) {
    fetch_ahead(old_q + j);
    fetch_ahead(out_m + j);
    const auto [left, right] = edges.template across<V>(j);
    out.set(j, flux(j, left, right));
  });
}

template <number V, real T, class Flux, class Laws>
void fluxes_between(const Flux& flux, const flux_input<T, Laws>& in, const edge_rows<T>& edges,
                    interval faces, const rows<T>& out, scratch<T> /*memory*/) {
  fill_faces<V>(in, edges, faces, out,
                [&flux, laws = in.laws](index j, const auto& left, const auto& right) {
                  return flux(laws.template at<V>(j), left, right);
                });
}

/// A costly law and the flux together are a longer chain of dependent operations than a processor
/// looks ahead, so such a law has a loop of its own.
template <number V, real T, class Average, class Laws>
void roe_fluxes(const Average& average, const flux_input<T, Laws>& in, const edge_rows<T>& edges,
                interval faces, const rows<T>& out, scratch<T> memory) {
  const auto ask = [&average, laws = in.laws](index j, const primitive<V>& left,
                                              const primitive<V>& right) {
    return pressures_of(laws.template at<V>(j), left.m, right.m, average);
  };
  if constexpr (nature_of<law_at_t<Laws, V>>.is_costly) {
    const std::array answers{memory.row(faces), memory.row(faces), memory.row(faces)};
    for_each<V>(faces, [=](index j) {
      const auto [left, right] = edges.template across<V>(j);
      const roe_pressures<V> p = ask(j, left, right);
      put(answers[0] + j, p.left);
      put(answers[1] + j, p.right);
      put(answers[2] + j, p.c2);
    });
    fill_faces<V>(in, edges, faces, out, [answers](index j, const auto& left, const auto& right) {
      return roe_flux<V>(
          left, right, {load<V>(answers[0] + j), load<V>(answers[1] + j), load<V>(answers[2] + j)});
    });
  } else {
    fill_faces<V>(in, edges, faces, out, [ask](index j, const auto& left, const auto& right) {
      return roe_flux(left, right, ask(j, left, right));
    });
  }
}

/// Whether all velocities `v` are subsonic, or all supersonic in one direction.
template <real T>
bool has_no_sonic_point(const bounds<T>& v, const bounds<T>& c2) {
  const T slowest = math::max(v.low, T(-v.high));
  return math::max(square(v.low), square(v.high)) < c2.low ||
         slowest * math::abs(slowest) > c2.high;
}

/// Roe's entropy fix is a loop of its own, for the tiles that may need it.
template <number V, real T, class Fix, class Average, bounded<V> Laws>
void fluxes_between(const roe<Fix, Average>& flux, const flux_input<T, Laws>& in,
                    const edge_rows<T>& edges, interval faces, const rows<T>& out,
                    scratch<T> memory) {
  const auto c2 = admitted_sound<V>(in.laws, in.range, edges.within.m);
  const bool needs_fix = !(c2 && has_no_sonic_point(edges.within.v, *c2));
  const rows<T> unfixed = needs_fix ? memory.pair(faces) : out;
  roe_fluxes<V>(flux.average, in, edges, faces, unfixed, memory);
  if (!needs_fix) return;
  for_each<V>(faces, [&flux, laws = in.laws, edges, unfixed, out](index j) {
    const auto [left, right] = edges.template across<V>(j);
    const auto& law = laws.template at<V>(j);
    const auto average = [&, a = left.m, b = right.m] { return flux.average(law, a, b); };
    out.set(j, with_entropy_fix(unfixed.template at<V>(j), left, right, law.derivative(left.m),
                                law.derivative(right.m), flux.fix, average));
  });
}

}  // namespace twophase::detail
