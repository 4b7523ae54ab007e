// Cubic Hermite pieces through rising points, with a continuous and positive slope. Boost's `pchip`
// has neither batches nor slopes above second order.
#pragma once

#include <twophase/pressure/law.hpp>

#include <vector>

namespace twophase::detail {

/// A knot's slope stays between these multiples of the lesser secant beside it. A cubic rises if
/// both of its slopes lie between 0 and 3 secants (Fritsch and Carlson); these keep it from the
/// edge.
inline constexpr double flattest_knot = 0.25;
inline constexpr double steepest_knot = 2.5;

struct pressure_points {
  std::vector<double> m;
  std::vector<double> p;

  std::size_t size() const { return m.size(); }
  double secant(std::size_t i, std::size_t j) const { return (p[j] - p[i]) / (m[j] - m[i]); }

  void add(double mass, double pressure) {
    m.push_back(mass);
    p.push_back(pressure);
  }

  /// At point i, that of the polynomial through the `stencil` nearest points, in Lagrange's form.
  double slope(std::size_t i, std::size_t stencil) const {
    const std::size_t count = std::min(stencil, size());
    const std::size_t first = std::min(i - std::min(i, count / 2), size() - count);
    double sum = 0;
    for (std::size_t j = first; j < first + count; ++j) {
      if (j == i) continue;
      double term = secant(i, j);
      for (std::size_t k = first; k < first + count; ++k) {
        if (k != i && k != j) term *= (m[i] - m[k]) / (m[j] - m[k]);
      }
      sum += term;
    }
    const double lesser =
        std::min(secant(i, i == 0 ? 1 : i - 1), secant(i, i + 1 == size() ? i - 1 : i + 1));
    return std::clamp(sum, flattest_knot * lesser, steepest_knot * lesser);
  }
};

/// p = p₀ + x (s₀ + t (a + t b)), with x = m − m₀ and t = x / width.
template <number T>
struct cubic_piece {
  T m0;
  T per_width;
  T p0;
  T s0;
  T a;
  T b;

  /// From point i to the next.
  static cubic_piece through(const pressure_points& points, std::size_t i, std::size_t stencil) {
    const double secant = points.secant(i, i + 1);
    const double start = points.slope(i, stencil);
    const double end = points.slope(i + 1, stencil);
    return {T(points.m[i]), T(1 / (points.m[i + 1] - points.m[i])), T(points.p[i]),
            T(start),       T(3 * secant - 2 * start - end),        T(start + end - 2 * secant)};
  }

  law_values<T> at(const T& m) const {
    const T x = m - m0;
    const T t = x * per_width;
    const T bend = a + t * b;
    return {p0 + x * (s0 + t * bend), s0 + t * ((bend + bend) + t * b)};
  }

  /// The piece whose every coefficient is `take(member)`.
  template <number V>
  static cubic_piece<V> taken(const auto& take) {
    return {take(&cubic_piece::m0), take(&cubic_piece::per_width), take(&cubic_piece::p0),
            take(&cubic_piece::s0), take(&cubic_piece::a),         take(&cubic_piece::b)};
  }
};

}  // namespace twophase::detail
