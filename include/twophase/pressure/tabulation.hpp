// The knots of a tabulated law: measured points as they are, or those that a callable needs.
#pragma once

#include <twophase/core/callback.hpp>
#include <twophase/pressure/rising_cubic.hpp>

namespace twophase::detail {

/// How many points give a knot's slope. With three it lies between the secants beside it, however
/// uneven or noisy they are. With five it is as exact as a cubic can use.
inline constexpr std::size_t measured_stencil = 3;
inline constexpr std::size_t computed_stencil = 5;

inline pressure_points checked_points(pressure_points points) {
  const auto& [m, p] = points;
  if (m.size() != p.size()) {
    throw_message<input_error>(
        {"a tabulated law has ", m.size(), " masses, but ", p.size(), " pressures"});
  }
  if (m.size() < 2)
    throw_message<input_error>({"a tabulated law needs 2 points or more, but has ", m.size()});
  for (std::size_t i = 0; i < m.size(); ++i) {
    require_non_negative(m[i], "a tabulated mass");
    if (!is_finite(p[i]))
      throw_message<input_error>({"the pressure at m = ", m[i], " must be finite, but is ", p[i]});
    if (i > 0 && m[i] <= m[i - 1]) {
      throw_message<input_error>(
          {"the tabulated masses must rise, but ", m[i], " follows ", m[i - 1]});
    }
    if (i > 0 && p[i] <= p[i - 1]) {
      throw_message<input_error>({"the pressure must rise with the mass, but is ", p[i - 1],
                                  " at m = ", m[i - 1], " and ", p[i], " at m = ", m[i]});
    }
  }
  return points;
}

/// Halves the pieces until each meets the callable at its quarters.
class tabulation {
 public:
  tabulation(callback<double(double)> pressure, double low, double high, double tolerance)
      : pressure_(pressure), tolerance_(require_positive(tolerance, "the table's tolerance")) {
    require_positive(low, "the table's least mass");
    if (!(require_finite(high, "the table's greatest mass") > low * (1 + 1024 * narrowest)))
      throw_message<input_error>({"the table's range from ", low, " to ", high, " is empty"});
    const double octaves = std::log2(high) - std::log2(low);
    const int count = probes * (first_pieces + static_cast<int>(first_pieces * octaves));
    for (int k = 0; k < count; ++k) sample(samples_, low * std::exp2(octaves * k / count));
    sample(samples_, high);
    while (refine()) {
    }
  }

  pressure_points knots() const {
    pressure_points found;
    for (std::size_t k = 0; k < samples_.size(); k += probes)
      found.add(samples_.m[k], samples_.p[k]);
    return found;
  }

 private:
  /// A piece's samples, with its first knot. Its middle alone would miss equal errors of its
  /// slopes.
  static constexpr int probes = 4;
  /// The pieces to start with, and as many again for each octave: enough for one stencil.
  static constexpr int first_pieces = computed_stencil - 1;
  /// An error e at a quarter of a piece of width h means one of up to 11 e / h in its slope.
  static constexpr double slope_per_miss = 16;
  /// A kink or a jump ends at the first, relative to its mass, and noise at the second.
  static constexpr double narrowest = 1e-10;
  static constexpr std::size_t most_pieces = 1U << 15U;

  void sample(pressure_points& into, double m) const { into.add(m, pressure_(m)); }

  bool is_met(const pressure_points& ends, std::size_t i) const {
    const auto piece = cubic_piece<double>::through(ends, i, computed_stencil);
    const double allowed = tolerance_ * (ends.p[i + 1] - ends.p[i]) / slope_per_miss;
    for (std::size_t k = probes * i + 1; k < probes * (i + 1); ++k) {
      if (!(std::abs(piece.at(samples_.m[k]).pressure - samples_.p[k]) <= allowed)) return false;
    }
    return true;
  }

  /// Returns whether any piece was halved.
  bool refine() {
    samples_ = checked_points(std::move(samples_));
    const pressure_points ends = knots();
    pressure_points finer;
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
      const bool halves = !is_met(ends, i);
      if (halves && (ends.size() > most_pieces || ends.m[i + 1] < ends.m[i] * (1 + narrowest))) {
        throw_message<convergence_error>({"the table misses its tolerance of ", tolerance_,
                                          " at m = ", ends.m[i],
                                          ": is the pressure smooth there, and exact enough?"});
      }
      for (std::size_t k = probes * i; k < probes * (i + 1); ++k) {
        finer.add(samples_.m[k], samples_.p[k]);
        if (halves) sample(finer, (samples_.m[k] + samples_.m[k + 1]) / 2);
      }
    }
    finer.add(ends.m.back(), ends.p.back());
    std::swap(samples_, finer);
    return samples_.size() > finer.size();
  }

  callback<double(double)> pressure_;
  double tolerance_;
  pressure_points samples_;
};

}  // namespace twophase::detail
