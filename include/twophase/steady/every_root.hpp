// All the roots of a function of the holdup, and all those of a polynomial.
#pragma once

#include <twophase/core/error.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <complex>
#include <cstdint>
#include <vector>

namespace twophase::detail {

struct holdup_sample {
  double holdup;
  double value;
};

/// Appends the roots of f in (low, high], by rising holdup. The interval is halved for as long as 0
/// is within reach of the values seen, which also parts roots with no change of sign between
/// samples.
template <class F>
void collect_roots(const F& f, const holdup_sample& low, const holdup_sample& high,
                   std::vector<double>& roots) {
  // Two roots closer than this differ from none by rounding errors in f.
  constexpr double resolution = 1e-7;
  const double width = high.holdup - low.holdup;
  const double centre = low.holdup + width / 2;
  if (width > resolution * std::min(centre, 1 - centre) && low.holdup < centre &&
      centre < high.holdup) {
    const holdup_sample middle{centre, f(centre)};
    const auto [least, most] = std::minmax({low.value, middle.value, high.value});
    if (std::max(least, -most) < 2 * (most - least)) {
      collect_roots(f, low, middle, roots);
      collect_roots(f, middle, high, roots);
    }
  } else if (high.value == 0) {
    roots.push_back(high.holdup);
  } else if (low.value != 0 && (low.value < 0) != (high.value < 0)) {
    // On the unit interval and with values near 1, since holdups may be as small as 1e-100.
    const double scale = std::abs(high.value - low.value);
    std::uintmax_t iterations = 200;
    const auto [left, right] = boost::math::tools::toms748_solve(
        [&](double t) { return f(low.holdup + t * width) / scale; }, 0.0, 1.0, low.value / scale,
        high.value / scale,
        [&](double a, double b) { return (b - a) * width <= epsilon<double>() / 4 * centre; },
        iterations);
    roots.push_back(low.holdup + (left + right) / 2 * width);
  }
}

/// Σ c[i] zⁱ.
template <class Coefficients, class T>
T value_at(const Coefficients& c, const T& z) {
  T sum{};
  for (auto i = c.size(); i-- > 0;) sum = sum * z + c[i];
  return sum;
}

/// A root of Σ c[i] zⁱ by Laguerre's method, which Boost lacks. It converges from afar, and needs
/// no guess of the scale.
template <class Complex>
Complex laguerre_root(const std::vector<Complex>& c, Complex z) {
  const auto n = static_cast<double>(c.size() - 1);
  for (int iteration = 1; iteration <= 200; ++iteration) {
    Complex p;
    Complex slope;
    Complex curvature;
    double size = 0;
    for (auto i = c.size(); i-- > 0;) {
      curvature = curvature * z + 2.0 * slope;
      slope = slope * z + p;
      p = p * z + c[i];
      size = size * std::abs(z) + std::abs(c[i]);
    }
    if (p == 0.0) return z;
    const double scale = std::abs(slope) + std::sqrt(std::abs(p)) * std::sqrt(std::abs(curvature));
    const Complex g = slope / scale;
    const Complex spread =
        std::sqrt((n - 1) * ((n - 1) * g * g - n * (p / scale) * (curvature / scale)));
    const Complex step =
        n * (p / scale) / (std::abs(g + spread) > std::abs(g - spread) ? g + spread : g - spread);
    if (std::abs(p) <= 16 * epsilon<double>() * size)
      return is_finite(std::abs(step)) ? z - step : z;
    // A short step now and then breaks the rare cycles.
    z -= iteration % 10 == 0 ? Complex(0.4, 0.2) * step : step;
  }
  throw convergence_error("the wave speeds could not be found: their equation is out of range");
}

/// The roots of Σ c[i] zⁱ. They are divided out from the smallest up, which keeps the rest
/// accurate.
template <class Complex>
std::vector<Complex> polynomial_roots(std::vector<Complex> c) {
  while (!c.empty() && c.back() == 0.0) c.pop_back();
  std::vector<Complex> roots;
  while (c.size() > 1) {
    const Complex root = laguerre_root(c, Complex());
    roots.push_back(root);
    for (auto i = c.size() - 1; i-- > 1;) c[i] += root * c[i + 1];
    c.erase(c.begin());
  }
  return roots;
}

}  // namespace twophase::detail
