// Fifth-order WENO reconstruction of mass and momentum, with the smoothness indicators β of Jiang
// and Shu and the WENO-Z weights d (1 + (τ / β)²), τ = |β₀ − β₂|, of Borges et al.
#pragma once

#include <twophase/scheme/method_of_lines.hpp>

namespace twophase {

namespace detail {

/// The four differences of five cells from left to right, and 1 + (τ / β)² for each three of them.
/// Those are multiplied by a common factor, which spares all divisions.
template <number V>
struct weno_stencil {
  V a, b, c, d;
  V left, middle, right;
  V factor;
  /// Of the differences. In float their squares would leave its range, so there they are scaled.
  V unit = V(1);

  explicit weno_stencil(const auto& difference)
      : a(difference(-2)), b(difference(-1)), c(difference(0)), d(difference(1)) {
    if constexpr (std::same_as<scalar_t<V>, float>) {
      unit = (math::abs(a) + math::abs(d)) + (math::abs(b) + math::abs(c)) + square(tiny<V>());
      const V per_unit = V(1) / unit;
      for (V* each : {&a, &b, &c, &d}) *each *= per_unit;
    }
    const auto roughness = [](const V& curvature, const V& slope) -> V {
      return ratio<V>(13, 3) * square(curvature) + square(slope);
    };
    const V of_left = roughness(b - a, b * 3 - a);
    const V of_middle = roughness(c - b, b + c);
    const V of_right = roughness(d - c, c * 3 - d);
    // Scaled to size 1, so that the weights do not depend on the units and cannot overflow.
    const V sum = (of_left + of_right) + (of_middle + square(tiny<V>()));
    const V scale = rough_inverse(sum);
    // On constant data it is 1, or the weights would underflow in float.
    const V floor = (math::constant<V>(3e-8) * sum + square(tiny<V>())) * scale;
    const V beta_left = of_left * scale + floor;
    const V beta_middle = of_middle * scale + floor;
    const V beta_right = of_right * scale + floor;
    const V tau = beta_left - beta_right;
    const V outer = beta_left * beta_right;
    factor = square(V(outer * beta_middle));
    left = factor + square(V(tau * beta_middle * beta_right));
    middle = factor + square(V(tau * outer));
    right = factor + square(V(tau * beta_middle * beta_left));
  }
};

/// A face's value is the weighted mean of the three parabolas', with the weights d = 1, 6 and 3
/// from the far side of the face to the near one. A form that starts from the middle parabola would
/// cancel beside a jump, and its rounding would swamp a thin cell.
template <number V>
face_offsets<V> weno_offsets(const auto& difference) {
  const auto [a, b, c, d, left, middle, right, factor, unit] = weno_stencil<V>(difference);
  // For the differences towards the face, six times the parabolas' offsets are 5 b − 2 a, b + 2 c
  // and 4 c − d. The sums are halved, which spares operations.
  const auto mean = [centred = V(middle * 3)](const std::array<V, 4>& step, const V& behind,
                                              const V& ahead) -> V {
    const V leading = ratio<V>(3, 2) * ahead;
    return (behind * (ratio<V>(5, 2) * step[1] - step[0]) + centred * (step[1] + step[2] * 2) +
            leading * (step[2] * 4 - step[3])) /
           (behind * 3 + (centred * 6 + leading * 6));
  };
  return {-unit * mean({d, c, b, a}, right, left), unit * mean({a, b, c, d}, left, right)};
}

/// The value at the centre of entry i from the averages: u − δ²u / 24 + 3 δ⁴u / 640 where the data
/// are smooth, fading to the average itself at a jump, as 1 / (1 + Σ (τ / β)²).
template <number V>
V point_value(const scalar_t<V>* averages, index i) {
  const auto [a, b, c, d, left, middle, right, factor, unit] =
      weno_stencil<V>(differences<V>(averages, i));
  const V correction = ratio<V>(3, 640) * ((d - a) - (c - b) * 3) - ratio<V>(1, 24) * (c - b);
  return load<V>(averages + i) +
         unit * correction * (factor / (left + middle + right - factor * 2));
}

}  // namespace detail

struct weno_z {
  static constexpr int radius = 2;

  template <number V>
  V operator()(const std::array<V, 5>& means) const {
    return means[2] + offsets<V>([&](detail::index k) -> V {
                        return means.data()[k + 3] - means.data()[k + 2];
                      }).right;
  }

  /// What a scheme calls, for both faces at once.
  template <number V>
  static detail::face_offsets<V> offsets(const auto& difference) {
    return detail::weno_offsets<V>(difference);
  }
};

/// `method_of_lines{weno_z{}, flux, ssp_rk3}`.
template <numerical_flux Flux = roe<>>
struct weno5 {
  Flux flux{};

  static constexpr weno_z reconstruction{};
  static constexpr const runge_kutta& method = ssp_rk3;
  static constexpr detail::scheme_traits traits = detail::traits_of_lines;
};

template <class Flux>
weno5(Flux) -> weno5<Flux>;

}  // namespace twophase
