// Boost's root finder and quadrature, in the form in which the wave curves need them.
#pragma once

#include <twophase/pressure/law.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>

namespace twophase::detail {

/// Pass `std::cref(lambda)`: nothing is allocated, and Boost is instantiated once for all laws.
using scalar_function = std::function<double(double)>;

/// Where a search for a root ended. The function may be ±∞ where only its sign is known, and NaN
/// where it is undefined.
struct search_result {
  enum ending { root, limit, infinite, undefined };

  double x;
  ending end;
};

struct search_range {
  double start;
  double step;
  double low;
  double high;
  double resolution = 0;
  double edge_resolution = 0;
};

/// The masses on one side of a pole as a whole line: y = ln((m − low) / (high − m)), or
/// ln(m − low) if they have no upper end. Wave curves are smooth in y up to both ends.
class mass_axis {
 public:
  /// Smaller masses count as dry.
  static constexpr double least_mass = 1e-280;
  static constexpr double greatest_mass = 1e100;

  template <law<double> Law>
  mass_axis(const Law& law, double m) {
    if constexpr (requires { law.pole(); }) (m > law.pole() ? low_ : high_) = law.pole();
    if constexpr (table_law<Law>) table_ = law.template range<double>();
  }

  double coordinate(double m) const { return std::log((m - low_) / (bounded() ? high_ - m : 1)); }

  double mass(double y) const {
    const double e = std::exp(y);
    // The exponential may round the end of a table to beyond it.
    if (table_.is_of_table) return std::clamp(e, table_.low, greatest());
    if (!bounded()) return low_ + e;
    return y < 0 ? high_ * e / (1 + e) : high_ - high_ / (1 + e);
  }

  /// dm/dy.
  double stretch(double m) const { return bounded() ? m * ((high_ - m) / high_) : m - low_; }

  /// The error in y that comes from rounding m. It grows towards the pole.
  double noise(double m) const { return epsilon<double>() * m / stretch(m); }

  bool reaches_zero() const { return least() == least_mass; }
  double lowest() const { return coordinate(least()); }
  double highest() const { return coordinate(greatest()); }

  search_range around(double m) const { return {coordinate(m), 0.25, lowest(), highest()}; }

  bool is_exhausted_by(const search_result& found) const {
    const bool dry = reaches_zero() && found.x <= lowest();
    if (found.end == search_result::infinite) return dry;
    return found.end == search_result::limit && (found.x <= lowest() || found.x >= highest());
  }

  /// Whether a mass lies between the lowest and the highest.
  bool resolves(double m) const { return m >= least() && m <= greatest(); }

  /// The strength of a wave between two masses.
  double distance(double a, double b) const {
    return a == b ? 0 : std::abs(coordinate(std::max(a, 0.0)) - coordinate(std::max(b, 0.0)));
  }

 private:
  static constexpr double pole_gap = 1e-14;

  bool bounded() const { return std::isfinite(high_); }
  double least() const { return std::max({least_mass, low_ * (1 + pole_gap), table_.low}); }

  double greatest() const {
    if (table_.is_of_table) return table_.high * (1 - epsilon<double>());
    return bounded() ? high_ * (1 - pole_gap) : greatest_mass;
  }

  mass_range<double> table_{};
  double low_ = 0;
  double high_ = infinity<double>();
};

/// The mean of f over [0, 1]. The tolerance is that of the embedded Gauss rule: 1e-10 leaves the
/// Kronrod rule's result right to rounding.
template <class F>
auto unit_mean(const F& f, double tolerance) {
  constexpr unsigned max_depth = 12;
  // On [−1, 1], because Boost 1.74 does not scale its error estimate to the interval.
  const auto centred = [&f](double s) { return f((s + 1) / 2); };
  using rule = boost::math::quadrature::gauss_kronrod<double, 15>;
  return rule::integrate(centred, -1.0, 1.0, max_depth, tolerance) / 2.0;
}

/// Rises from 0 to 1 with zero slope at both ends, and so crowds points there.
inline double smoothstep(double s) {
  return s * s * (3 - 2 * s);
}

struct evaluation {
  double x;
  double f;
};

/// The root between `a`, where f has a sign, and `b`, where it has the other or none, to
/// `resolution` or else to rounding. If f's domain ends first, the result says how. That end is
/// sought to `edge_resolution`.
template <class F>
search_result root_between(const F& f, evaluation a, evaluation b, double resolution,
                           double edge_resolution) {
  // Boost keeps 2ε|x| away from each end of the bracket, so it cannot narrow it much further.
  const auto narrow = [resolution](double x, double y) {
    return std::abs(x - y) <= resolution + 5 * epsilon<double>() * std::max(1.0, std::abs(x));
  };
  // Near the edge of its domain f is no steeper than a square root. So if a bisection changes it
  // by d, all later ones together change it by less than 3d, and a far larger value stays.
  bool levels_off = false;
  const auto probe = [&](double x) {
    const evaluation next{x, f(x)};
    evaluation& end = (a.f > 0 ? next.f > 0 : next.f < 0) ? a : b;
    levels_off = std::abs(x - end.x) < 0.02 && std::abs(next.f) > 16 * std::abs(next.f - end.f);
    end = next;
    return std::isfinite(next.f) ? next.f : 0;  // A zero stops Boost's iteration.
  };
  while (b.f != 0) {
    if (std::isfinite(a.f) && std::isfinite(b.f)) {
      if (narrow(a.x, b.x)) return {std::abs(a.f) < std::abs(b.f) ? a.x : b.x, search_result::root};
      const auto [low, high] = a.x < b.x ? std::pair{a, b} : std::pair{b, a};
      constexpr std::uintmax_t max_iterations = 400;
      std::uintmax_t iterations = max_iterations;
      boost::math::tools::toms748_solve(probe, low.x, high.x, low.f, high.f, narrow, iterations);
      if (iterations >= max_iterations) throw convergence_error("a root search did not converge");
    } else if (levels_off || narrow(a.x, b.x) || std::abs(a.x - b.x) < edge_resolution) {
      return {a.x, std::isnan(b.f) ? search_result::undefined : search_result::infinite};
    } else {
      probe((a.x + b.x) / 2);
    }
  }
  return {b.x, search_result::root};
}

/// The root of a falling function, bracketed by ever longer steps from the start.
template <class F>
search_result falling_root(const F& f, search_range range) {
  evaluation a{range.start, f(range.start)};
  if (a.f == 0) return {a.x, search_result::root};
  if (std::isnan(a.f)) return {a.x, search_result::undefined};
  const bool upwards = a.f > 0;
  for (; upwards ? a.x < range.high : a.x > range.low; range.step *= 4) {
    const double x =
        upwards ? std::min(a.x + range.step, range.high) : std::max(a.x - range.step, range.low);
    const evaluation b{x, f(x)};
    if (!(upwards ? b.f > 0 : b.f < 0))
      return root_between(f, a, b, range.resolution, range.edge_resolution);
    a = b;
  }
  return {a.x, std::isfinite(a.f) ? search_result::limit : search_result::infinite};
}

}  // namespace twophase::detail
