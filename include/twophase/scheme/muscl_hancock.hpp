// MUSCL–Hancock in the primitive variables: limited slopes, half a step of
//
//   ∂t m = −v ∂x m − m ∂x v,   ∂t v = −v ∂x v − ∂x p / m
//
// inside each cell, then the flux of the values at the faces.
#pragma once

#include <twophase/flux/parting.hpp>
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
  const V half_slope = scheme.limiter(difference(-1), difference(0)) / 2;
  return {-half_slope, half_slope};
}

/// ∂p/∂m in cell i, and half the change of p across it that comes from the change of its law.
template <number V, class Laws>
std::pair<V, V> pressure_slopes(const Laws& laws, index i, const V& m) {
  const auto& left = laws.template at<V>(i);
  if constexpr (Laws::uniform) {
    return {left.derivative(m), V(-0.0)};  // the compiler drops an addition of −0, but not of 0
  } else {
    const auto& right = laws.template at<V>(i + 1);
    return {(left.derivative(m) + right.derivative(m)) / 2,
            (right.pressure(m) - left.pressure(m)) / 2};
  }
}

template <number V, real T, class Flux, class Limiter, class Laws>
edge_rows<T> edge_values(const muscl_hancock<Flux, Limiter>& scheme, const flux_input<T, Laws>& in,
                         interval cells, scratch<T>& memory) {
  const primitive_rows<T> cell = primitives<V>(in.old, cells.widened(1), memory);
  const primitive_rows<T> at_left{memory.row(cells), memory.row(cells)};
  const primitive_rows<T> at_right{memory.row(cells), memory.row(cells)};
  const T lambda = in.whole_step ? in.lambda : T(0);  // Runge–Kutta stages need no predictor

  const auto predict = [=, &scheme, laws = in.old_laws, range = in.range](index i, auto parting) {
    const auto [m, v] = cell.template at<V>(i);
    const auto [c2, dp_of_law] = pressure_slopes(laws, i, m);
    const auto flat = in_strong_shock(cell.v, i, c2);
    const V dm = reconstruct<V>(scheme, differences<V>(cell.m, i)).unless(flat).right;
    const V dv = reconstruct<V>(scheme, differences<V>(cell.v, i)).unless(flat).right;
    const V dp = c2 * dm + dp_of_law;

    const V m_ahead = m - V(lambda) * (v * dm + m * dv);
    const V v_ahead = v - V(lambda) * (v * dv + dp * load<V>(cell.inverse_m + i));
    const V m_half = unless_inadmissible(range.contains_around(m_ahead, math::abs(dm)), m_ahead);
    at_left.set(i, primitive<V>{m_half - dm, v_ahead - dv});
    at_right.set(i, primitive<V>{m_half + dm, v_ahead + dv});
    return parting || may_part(laws.template at<V>(i + 1), m, differences<V>(cell.v, i)(0));
  };
  return {at_left, at_right, !math::any(fold<V>(cells, V(0) != V(0), predict))};
}

}  // namespace detail
}  // namespace twophase
