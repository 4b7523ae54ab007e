// Fifth-order WENO reconstruction of mass and momentum, with the smoothness indicators β of Jiang
// and Shu and the WENO-Z weights d (1 + (τ / β)²), τ = |β₀ − β₂|, of Borges et al.
#pragma once

#include <twophase/scheme/scheme.hpp>

namespace twophase {

/// Steps by the third-order SSP Runge–Kutta method.
template <numerical_flux Flux = roe<>>
struct weno5 {
  Flux flux{};

  static constexpr detail::scheme_traits traits{.cfl_limit = 1,
                                                .default_cfl = 0.6,
                                                .coupling = detail::coupling::node_point_value,
                                                .needs_stages = true};
};

template <class Flux>
weno5(Flux) -> weno5<Flux>;

namespace detail {

/// The four differences of five cells from left to right, and (τ / β)² for each three of them.
template <number V>
struct weno_stencil {
  V a, b, c, d;
  V contrast_left, contrast_middle, contrast_right;

  explicit weno_stencil(const auto& difference)
      : a(difference(-2)), b(difference(-1)), c(difference(0)), d(difference(1)) {
    // Scaled to size 1, so that the weights do not depend on the units and cannot overflow.
    const V scale =
        V(1) / ((math::abs(a) + math::abs(d)) + (math::abs(b) + math::abs(c)) + tiny<V>());
    const auto beta = [&](const V& curvature, const V& slope) -> V {
      return ratio<V>(13, 3) * square(V(curvature * scale)) + square(V(slope * scale)) +
             math::constant<V>(1e-7);
    };
    const V left = beta(b - a, b * 3 - a);
    const V middle = beta(c - b, b + c);
    const V right = beta(d - c, c * 3 - d);
    const V common = (left - right) / (left * right * middle);
    contrast_left = square(V(common * (middle * right)));
    contrast_middle = square(V(common * (left * right)));
    contrast_right = square(V(common * (middle * left)));
  }
};

/// The value at the face between the differences c and b, less the mean of the cell between them.
/// a and `behind` belong to the stencil farthest from that face.
template <number V>
V weno_offset(const V& a, const V& b, const V& c, const V& d, const V& behind, const V& middle,
              const V& ahead) {
  const V w0 = V(1) + behind;
  const V w1 = (V(1) + middle) * 6;
  const V w2 = (V(1) + ahead) * 3;
  return (w0 * (b * 5 - a * 2) + w1 * (b + c * 2) + w2 * (c * 4 - d)) / ((w0 + w1 + w2) * 6);
}

template <number V, class Flux>
face_offsets<V> reconstruct(const weno5<Flux>& /*scheme*/, const auto& difference) {
  const auto [a, b, c, d, left, middle, right] = weno_stencil<V>(difference);
  return {-weno_offset(d, c, b, a, right, middle, left),
          weno_offset(a, b, c, d, left, middle, right)};
}

/// The value at the centre of entry i from the averages: u − δ²u / 24 + 3 δ⁴u / 640 where the data
/// are smooth, fading to the average itself at a jump.
template <number V>
V point_value(const scalar_t<V>* averages, index i) {
  const auto [a, b, c, d, left, middle, right] = weno_stencil<V>(differences<V>(averages, i));
  const V correction = ratio<V>(3, 640) * ((d - a) - (c - b) * 3) - ratio<V>(1, 24) * (c - b);
  return load<V>(averages + i) + correction / (V(1) + left + middle + right);
}

template <number V, real T, class Flux, class Laws>
edge_rows<T> edge_values(const weno5<Flux>& scheme, const flux_input<T, Laws>& in, interval cells,
                         scratch<T>& memory) {
  const primitive_rows<T> at_left{memory.row(cells), memory.row(cells)};
  const primitive_rows<T> at_right{memory.row(cells), memory.row(cells)};

  for_each<V>(cells, [=, &scheme, old = in.old, range = in.range, speed = in.speed](index i) {
    const conserved<V> mean = old.template at<V>(i);
    const face_offsets<V> dm = reconstruct<V>(scheme, differences<V>(old.m, i));
    const face_offsets<V> dq = reconstruct<V>(scheme, differences<V>(old.q, i));
    // Near vacuum a face can hold more than its cell could give, or move at any speed.
    const auto face = [&](const V& m_offset, const V& q_offset) {
      const primitive<V> u = to_primitive(mean + conserved<V>{m_offset, q_offset});
      const auto credible =
          range.contains_around(mean.m, math::abs(m_offset)) && math::abs(u.v) <= V(speed * 2);
      return primitive<V>{unless_inadmissible(credible, u.m), u.v};
    };
    at_left.set(i, face(dm.left, dq.left));
    at_right.set(i, face(dm.right, dq.right));
  });
  return {at_left, at_right};
}

}  // namespace detail
}  // namespace twophase
