// A limiter gives a cell's slope from the differences to its left and right neighbours.
#pragma once

#include <twophase/core/error.hpp>

namespace twophase {

template <class Limiter, class V = double>
concept limiter = requires(const Limiter& limit, const V& difference) {
  { limit(difference, difference) } -> std::same_as<V>;
};

namespace detail {

/// minmod(slope, a, b): `slope` cut to the values between 0 and both a and b.
template <number V>
V bounded_slope(const V& slope, const V& a, const V& b) {
  return math::max(math::min(slope, math::max(math::min(a, b), V(0))),
                   math::min(math::max(a, b), V(0)));
}

}  // namespace detail

struct minmod {
  template <number V>
  V operator()(const V& a, const V& b) const {
    return detail::bounded_slope(a, a, b);
  }
};

/// minmod(θ a, (a + b) / 2, θ b): from minmod at θ = 1 to the monotonised central limiter at θ = 2.
class generalised_minmod {
 public:
  explicit generalised_minmod(double theta) : theta_(theta) {
    if (!(theta >= 1 && theta <= 2)) {
      throw input_error(detail::message("the limiter's theta must lie in [1, 2], but is ", theta));
    }
  }

  template <number V>
  V operator()(const V& a, const V& b) const {
    const V theta = math::constant<V>(theta_);
    return detail::bounded_slope(V((a + b) / 2), V(theta * a), V(theta * b));
  }

 private:
  double theta_;
};

/// The MC limiter.
struct monotonised_central {
  template <number V>
  V operator()(const V& a, const V& b) const {
    return half(a, b) * 2;
  }

  /// What a reconstruction needs, in fewer operations.
  template <number V>
  static V half(const V& a, const V& b) {
    return detail::bounded_slope(V((a + b) / 4), a, b);
  }
};

struct van_leer {
  template <number V>
  V operator()(const V& a, const V& b) const {
    return math::select(a * b > V(0), V(a * b * 2 / (a + b)), V(0));
  }
};

struct superbee {
  template <number V>
  V operator()(const V& a, const V& b) const {
    const V steeper = math::select(math::abs(a) > math::abs(b), a, b);
    return detail::bounded_slope(steeper, V(a + a), V(b + b));
  }
};

}  // namespace twophase
