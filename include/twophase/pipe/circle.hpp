// A round pipe of diameter D. A segment that spans the angle 2θ at the centre has
//
//   area fraction (θ − sin θ cos θ) / π,   depth D sin²(θ/2),   arc D θ,   chord D sin θ.
//
// Only the thinner of the two phases is solved for, so that nothing cancels at either end.
#pragma once

#include <twophase/core/fast_math.hpp>
#include <twophase/pipe/cross_section.hpp>

#include <algorithm>
#include <numbers>

namespace twophase {

namespace detail::segment {

/// θ / ∛s is analytic in z = s^(2/3), with s the area fraction. This polynomial in z interpolates
/// it at the Chebyshev extrema of 0 ≤ s ≤ 1/2, and is within 1e-14 of it.
inline constexpr std::array angle{
    1.6765391932197438,   0.3141592653602416,   0.1513772106702974,  0.09455307537616975,
    0.06678424042970059,  0.050782686323754635, 0.03857239754035588, 0.05685297417154753,
    -0.19883529027542335, 1.6264047134446176,   -8.491043824894192,  34.45068269481965,
    -106.66207262489034,  253.0133868839753,    -455.70859961991647, 612.9357581298594,
    -596.7088904460094,   397.8101859745915,    -162.80627506144523, 30.98634578064334};

// Taylor series in θ², for θ ≤ π/2.

/// sin(θ/2) / θ.
inline constexpr auto half_sine =
    series<8>([](int i) { return alternating(i) * taylor_term(0.5, 2 * i + 1); });

/// sin θ / θ.
inline constexpr auto sine =
    series<10>([](int i) { return alternating(i) * taylor_term(1, 2 * i + 1); });

/// (θ − sin θ cos θ) / θ³.
inline constexpr auto area =
    series<14>([](int i) { return alternating(i) * taylor_term(2, 2 * i + 3) / 2; });

/// The segment's first moment about its chord, (sin θ − θ cos θ − sin³θ / 3) / θ⁵ at radius 1.
inline constexpr auto moment = series<14>([](int i) {
  const int n = 2 * i + 5;
  return alternating(i) * (taylor_term(3, n) / 12 + (0.75 - n) * taylor_term(1, n));
});

}  // namespace detail::segment

class circle {
 public:
  explicit circle(double diameter)
      : diameter_(detail::require_positive(diameter, "the pipe's diameter")) {
    detail::require_positive(area(), "the pipe's area");
  }

  double diameter() const { return diameter_; }
  double height() const { return diameter_; }
  double area() const { return std::numbers::pi / 4 * diameter_ * diameter_; }

  /// The level's slope has no bound at holdups 0 and 1. There it is given as 1e100 times the area.
  template <number V>
  [[gnu::always_inline]] section_cut<V> cut(const V& holdup) const {
    using detail::polynomial;
    namespace segment = detail::segment;
    const V d(diameter_);
    const V root = detail::fast_cbrt(math::max(math::min(holdup, V(V(1) - holdup)), V(0)));
    const V theta = root * polynomial(segment::angle, V(root * root));
    const V theta2 = theta * theta;

    const V arc = d * theta;
    const V other_arc = V(std::numbers::pi * diameter_) - arc;
    const V chord = arc * polynomial(segment::sine, theta2);
    const V depth = d * theta2 * detail::square(polynomial(segment::half_sine, theta2));
    const V head =
        V(std::numbers::inv_pi / 2) * arc * (theta2 * theta2) * polynomial(segment::moment, theta2);

    const auto low = holdup <= V(0.5);
    return {.level = math::select(low, depth, V(d - depth)),
            .level_slope = V(area()) / math::max(chord, detail::tiny<V>()),
            .head = math::select(low, head, V(V(diameter_ / 2) - depth + head)),
            .liquid_wall = math::select(low, arc, other_arc),
            .gas_wall = math::select(low, other_arc, arc),
            .interface_width = chord};
  }

  /// 0 for a level below the bottom, 1 above the top.
  double holdup_at(double level) const {
    detail::require_finite(level, "the level");
    const double depth = std::max(std::min(level, diameter_ - level), 0.0);
    const double theta = 2 * std::asin(std::sqrt(depth / diameter_));
    const double fraction = std::numbers::inv_pi * theta * theta * theta *
                            detail::polynomial(detail::segment::area, theta * theta);
    return level <= diameter_ / 2 ? fraction : 1 - fraction;
  }

 private:
  double diameter_;
};

}  // namespace twophase
