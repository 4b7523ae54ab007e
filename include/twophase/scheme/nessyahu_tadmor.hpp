// The non-staggered Nessyahu–Tadmor scheme of Risebro and Ruf (arXiv:1906.00710, section 2.2).
// It steps onto the cells around the faces, then averages back. With w′ the limited slopes and g
// the flux at the half step, face j between the cells − and + has
//
//   w_j = (w₋ + w₊) / 2 + (w′₋ − w′₊) / 8 − λ (g₊ − g₋),
//   F_j = (g₋ + g₊) / 2 − ((w₊ − w₋) / 4 − (w′₋ + w′₊) / 16 − w′_j / 8) / λ,
//
// where F is the paper's update in conservation form. Over uneven ground, the differences of the
// mass are those of the surface, and those of the flux include the fluid's weight.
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

/// w_j, from the states, the slopes and the jump of the flux on its two sides.
template <number V, class State>
State staggered_mean(const std::array<State, 2>& w, const std::array<State, 2>& slope,
                     const State& flux_jump, const V& lambda) {
  return ratio<V>(1, 2) * (w[0] + w[1]) + ratio<V>(1, 8) * (slope[0] - slope[1]) -
         lambda * flux_jump;
}

/// F_j, with the slope of the staggered means.
template <number V, class State>
State central_flux(const std::array<State, 2>& g, const State& jump,
                   const std::array<State, 2>& slope, const State& staggered_slope,
                   const V& inverse_lambda) {
  const State smoothing = ratio<V>(1, 4) * jump - ratio<V>(1, 16) * (slope[0] + slope[1]) -
                          ratio<V>(1, 8) * staggered_slope;
  return ratio<V>(1, 2) * (g[0] + g[1]) - inverse_lambda * smoothing;
}

/// Whether a minimum passes NaN on depends on the order of its arguments, which a mirror swaps.
template <number V, class Limiter>
auto flat_beside_nan(const Limiter& limiter) {
  return [&limiter](const V& a, const V& b) {
    return math::select(is_finite(V(a + b)), limiter(a, b), V(0));
  };
}

/// `uneven_ground` without any steps. The compiler drops an addition of −0, but not of 0.
struct level_ground {
  template <number V>
  V rise(index /*j*/) const {
    return V(-0.0);
  }

  template <number V>
  V weight(index /*j*/, const V& /*left*/, const V& /*right*/) const {
    return V(-0.0);
  }
};

/// w[i] − w[i − 1], with the ground's `rise` added to the mass.
template <number V, real T>
conserved<V> surface_jump(const rows<T>& w, index i, const V& rise) {
  const conserved<V> jump = w.template at<V>(i) - w.template at<V>(i - 1);
  return {jump.m + rise, jump.q};
}

/// Fills `out` on `faces`. Returns the masses of their cells at the half step, and the bounds of
/// those at its start.
template <number V, real T, class Limiter, class Laws, class Ground>
std::pair<const T*, state_bounds<T>> central_fluxes(const nessyahu_tadmor<Limiter>& scheme,
                                                    const flux_input<T, Laws>& in,
                                                    const Ground& ground, interval faces,
                                                    const rows<T>& out, scratch<T>& memory) {
  const Limiter& limiter = scheme.limiter;
  const interval shifted_cells = faces.widened(1);
  const interval cells = shifted_cells.widened(1, 0);
  const interval jump_faces = cells.widened(0, 1);
  const cell_rows<T> means = primitives<V>(in.old, cells.widened(1), memory);
  const primitive_rows<T> cell = means;
  const rows<T> w = in.old;
  const rows<T> flux_jump = memory.pair(jump_faces);
  const rows<T> slope = memory.pair(cells);
  const rows<T> g = memory.pair(cells);
  const rows<T> shifted = memory.pair(shifted_cells);
  T* const half_m = memory.row(cells);
  const T lambda = in.lambda;
  const auto jump = [w, ground](index j) { return surface_jump(w, j, ground.template rise<V>(j)); };
  const auto weight = [ground](const T* m, index j) {
    return conserved<V>{V(-0.0), ground.weight(j, load<V>(m + j - 1), load<V>(m + j))};
  };

  for_each<V>(jump_faces, [=, laws = in.old_laws](index j) {
    const auto flux_in = [&](index i) {
      const primitive<V> u = cell.template at<V>(i);
      return flux_under(values_in_cell(laws, j, i, u.m).pressure, u);
    };
    flux_jump.set(j, flux_in(j) - flux_in(j - 1) + weight(w.m, j));
  });
  for_each<V>(cells, [=, &limiter, laws = in.laws, range = in.range](index i) {
    conserved<V> half =
        w.template at<V>(i) - V(lambda / 2) * limited(limiter, flux_jump.template at<V>(i),
                                                      flux_jump.template at<V>(i + 1));
    half.m = unless_inadmissible(range.contains(half.m), half.m);
    g.set(i, physical_flux(laws.template at<V>(i), to_primitive(half)));
    put(half_m + i, half.m);
    slope.set(i, limited(limiter, jump(i), jump(i + 1)));
  });
  const auto beside = [](const rows<T>& u, index j) {
    return std::array{u.template at<V>(j - 1), u.template at<V>(j)};
  };
  for_each<V>(shifted_cells, [=](index j) {
    shifted.set(j, staggered_mean(beside(w, j), beside(slope, j),
                                  g.template at<V>(j) - g.template at<V>(j - 1) + weight(half_m, j),
                                  V(lambda)));
  });
  const auto unless_nan = flat_beside_nan<V>(limiter);
  for_each<V>(faces, [=, inverse_lambda = T(1 / lambda)](index j) {
    const auto shifted_jump = [&](index k) {
      return surface_jump(shifted, k,
                          V((ground.template rise<V>(k - 1) + ground.template rise<V>(k)) / 2));
    };
    out.set(j, central_flux(beside(g, j), jump(j), beside(slope, j),
                            limited(unless_nan, shifted_jump(j), shifted_jump(j + 1)),
                            V(inverse_lambda)));
  });
  return {half_m, means.within};
}

template <number V, real T, class Limiter, class Laws>
state_bounds<T> face_fluxes(const nessyahu_tadmor<Limiter>& scheme, const flux_input<T, Laws>& in,
                            interval faces, const rows<T>& out, scratch<T> memory) {
  return central_fluxes<V>(scheme, in, level_ground{}, faces, out, memory).second;
}

}  // namespace detail
}  // namespace twophase
