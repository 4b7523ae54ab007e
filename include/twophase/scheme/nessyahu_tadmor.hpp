// The non-staggered Nessyahu–Tadmor scheme of Risebro and Ruf (arXiv:1906.00710, section 2.2).
// It steps onto the cells around the faces, then averages back. With w′ the limited slopes and g
// the flux at the half step, face j between the cells − and + has
//
//   w_j = (w₋ + w₊) / 2 + (w′₋ − w′₊) / 8 − λ (g₊ − g₋),
//   F_j = (g₋ + g₊) / 2 − ((w₊ − w₋) / 4 − (w′₋ + w′₊) / 16 − w′_j / 8) / λ,
//
// where F is the paper's update in conservation form.
#pragma once

#include <twophase/scheme/limiter.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase {

template <limiter Limiter = minmod>
struct nessyahu_tadmor {
  Limiter limiter{};

  static constexpr detail::scheme_traits traits{.cfl_limit = 0.5,
                                                .default_cfl = 0.45,
                                                .coupling = detail::coupling::cell_centre,
                                                .allows_stages = false};
};

template <class Limiter>
nessyahu_tadmor(Limiter) -> nessyahu_tadmor<Limiter>;

namespace detail {

template <number V, class Limiter>
conserved<V> limited(const Limiter& limiter, const conserved<V>& a, const conserved<V>& b) {
  return {limiter(a.m, b.m), limiter(a.q, b.q)};
}

template <number V, real T, class Limiter>
conserved<V> limited_slope(const Limiter& limiter, const rows<T>& w, index i) {
  const conserved<V> here = w.template at<V>(i);
  return limited(limiter, here - w.template at<V>(i - 1), w.template at<V>(i + 1) - here);
}

template <number V, real T, class Limiter, class Laws>
void face_fluxes(const nessyahu_tadmor<Limiter>& scheme, const flux_input<T, Laws>& in,
                 interval faces, const rows<T>& out, scratch<T> memory) {
  const Limiter& limiter = scheme.limiter;
  const interval shifted_cells = faces.widened(1);
  const interval cells = shifted_cells.widened(1, 0);
  const interval jump_faces = cells.widened(0, 1);
  const primitive_rows<T> cell = primitives<V>(in.old, cells.widened(1), memory);
  const rows<T> w = in.old;
  const rows<T> flux_jump = memory.pair(jump_faces);
  const rows<T> slope = memory.pair(cells);
  const rows<T> g = memory.pair(cells);
  const rows<T> shifted = memory.pair(shifted_cells);
  const T lambda = in.lambda;

  for_each<V>(jump_faces, [=, laws = in.old_laws](index j) {
    const auto& law = laws.template at<V>(j);
    flux_jump.set(j, physical_flux(law, cell.template at<V>(j)) -
                         physical_flux(law, cell.template at<V>(j - 1)));
  });
  for_each<V>(cells, [=, &limiter, laws = in.laws, range = in.range](index i) {
    conserved<V> half =
        w.template at<V>(i) - V(lambda / 2) * limited(limiter, flux_jump.template at<V>(i),
                                                      flux_jump.template at<V>(i + 1));
    half.m = unless_inadmissible(range.contains(half.m), half.m);
    g.set(i, physical_flux(laws.template at<V>(i), to_primitive(half)));
    slope.set(i, limited_slope<V>(limiter, w, i));
  });
  for_each<V>(shifted_cells, [=](index j) {
    shifted.set(j, ratio<V>(1, 2) * (w.template at<V>(j - 1) + w.template at<V>(j)) +
                       ratio<V>(1, 8) * (slope.template at<V>(j - 1) - slope.template at<V>(j)) -
                       V(lambda) * (g.template at<V>(j) - g.template at<V>(j - 1)));
  });
  // Whether a minimum passes NaN on depends on the order of its arguments, which a mirror swaps.
  const auto unless_nan = [&limiter](const V& a, const V& b) {
    return math::select(is_finite(V(a + b)), limiter(a, b), V(0));
  };
  for_each<V>(faces, [=, inverse_lambda = T(1 / lambda)](index j) {
    const conserved<V> smoothing =
        ratio<V>(1, 4) * (w.template at<V>(j) - w.template at<V>(j - 1)) -
        ratio<V>(1, 16) * (slope.template at<V>(j - 1) + slope.template at<V>(j)) -
        ratio<V>(1, 8) * limited_slope<V>(unless_nan, shifted, j);
    out.set(j, ratio<V>(1, 2) * (g.template at<V>(j - 1) + g.template at<V>(j)) -
                   V(inverse_lambda) * smoothing);
  });
}

}  // namespace detail
}  // namespace twophase
