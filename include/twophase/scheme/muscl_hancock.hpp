// MUSCL–Hancock in the primitive variables: limited slopes, half a step of
//
//   ∂t m = −v ∂x m − m ∂x v,   ∂t v = −v ∂x v − ∂x p / m
//
// inside each cell, then the flux of the values at the faces.
#pragma once

#include <twophase/scheme/limiter.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase {

template <numerical_flux Flux = roe<>, limiter Limiter = monotonised_central>
struct muscl_hancock {
  Flux flux{};
  Limiter limiter{};

  static constexpr detail::scheme_traits traits{
      .cfl_limit = 1, .default_cfl = 0.9, .coupling = detail::coupling::half_step_node};
};

template <class Flux>
muscl_hancock(Flux) -> muscl_hancock<Flux>;

template <class Flux, class Limiter>
muscl_hancock(Flux, Limiter) -> muscl_hancock<Flux, Limiter>;

namespace detail {

template <number V, class Flux, class Limiter>
face_offsets<V> reconstruct(const muscl_hancock<Flux, Limiter>& scheme, const auto& difference) {
  V half_slope;
  if constexpr (std::same_as<Limiter, monotonised_central>) {
    half_slope = Limiter::half(difference(-1), difference(0));
  } else {
    half_slope = scheme.limiter(difference(-1), difference(0)) / 2;
  }
  return {-half_slope, half_slope};
}

template <number V, real T, class Flux, class Limiter, class Laws>
edge_rows<T> edge_values(const muscl_hancock<Flux, Limiter>& scheme, const flux_input<T, Laws>& in,
                         interval cells, scratch<T>& memory) {
  const cell_rows<T> means = primitives<V, true>(in.old, cells.widened(1), memory);
  const primitive_rows<T> cell = means;
  const primitive_rows<T> at_left{memory.row(cells), memory.row(cells)};
  const primitive_rows<T> at_right{memory.row(cells), memory.row(cells)};
  const T lambda = in.whole_step ? in.lambda : T(0);  // Runge–Kutta stages need no predictor

  const auto sound = admitted_sound<V>(in.old_laws, in.range, means.within.m);
  const bool has_no_shock =
      sound && square(T(means.within.v.high - means.within.v.low)) < sound->low;

  const auto predict = [=, &scheme, laws = in.old_laws](index i, const state_bounds<V>& so_far) {
    const auto [m, v] = cell.template at<V>(i);
    const auto [c2, dp_of_law] = laws.slopes_in(i, m);
    V dm = reconstruct<V>(scheme, differences<V>(cell.m, i)).right;
    V dv = reconstruct<V>(scheme, differences<V>(cell.v, i)).right;
    if (!has_no_shock) {
      const auto flat = in_strong_shock(cell.v, i, c2);
      dm = math::select(flat, V(0), dm);
      dv = math::select(flat, V(0), dv);
    }
    const V dp = c2 * dm + dp_of_law;

    const V m_half = m - V(lambda) * (v * dm + m * dv);
    const V v_half = v - V(lambda) * (v * dv + dp * load<V>(cell.inverse_m + i));
    const primitive<V> left{m_half - dm, v_half - dv};
    const primitive<V> right{m_half + dm, v_half + dv};
    at_left.set(i, left);
    at_right.set(i, right);
    return so_far.with(left, right);
  };
  const state_bounds<T> within = fold_bounds<V>(cells, predict);

  if (!admits(in.range, within.m)) {
    // This loop reads what it writes, but a second visit changes nothing.
    for_each<V>(cells, [left = at_left.m, right = at_right.m, range = in.range](index i) {
      const auto admissible =
          range.contains(load<V>(left + i)) && range.contains(load<V>(right + i));
      for (T* const row : {left, right})
        put(row + i, unless_inadmissible(admissible, load<V>(row + i)));
    });
  }
  return {at_left, at_right, within, means.within};
}

}  // namespace detail
}  // namespace twophase
