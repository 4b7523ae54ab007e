// Keeps a step from passing over a change of an end or a source. A callable shows its changes only
// when asked, so it is sampled ahead, and the step ends where the samples leave a straight line.
#pragma once

#include <twophase/core/math.hpp>

#include <array>
#include <optional>

namespace twophase::detail {

struct time_span {
  double start;
  double end;

  double length() const { return end - start; }
};

/// How many samples a whole run gets at least. A sample of the sources costs a pass over the grid.
inline constexpr double samples_of_an_end = 16384;
inline constexpr double samples_of_the_sources = 1024;

/// A step's own stages see its start, its middle and its end.
inline bool needs_samples(const time_span& step, const time_span& run, double samples_per_run) {
  return step.length() * samples_per_run > 2 * run.length();
}

/// Follows samples for as long as a chord from the first passes all within a tolerance.
class straight_stretch {
 public:
  /// `size()` gives how much the signal varies over the run.
  bool reaches(index sample, double first, double value, const auto& size) {
    constexpr double bend = 1e-3;  // of that variation; it bounds the error of the step's integral
    const double change = value - first;
    if (change != 0 && !size_) size_ = size();
    const double tolerance = bend * std::max(size_.value_or(0), std::abs(change)) +
                             4 * epsilon<double>() * std::abs(first);
    const auto count = static_cast<double>(sample);
    if (change / count < least_slope_ || change / count > greatest_slope_) return false;
    least_slope_ = std::max(least_slope_, (change - tolerance) / count);
    greatest_slope_ = std::min(greatest_slope_, (change + tolerance) / count);
    return true;
  }

 private:
  std::optional<double> size_;
  double least_slope_ = -infinity<double>();
  double greatest_slope_ = infinity<double>();
};

/// The longest part of `step` over which each of the numbers `signals(time)` is straight, or
/// infinity if that is all of it.
template <std::invocable<double> Signals>
double straight_part(const Signals& signals, const time_span& step, const time_span& run,
                     double samples_per_run) {
  const double count = std::ceil(step.length() / run.length() * samples_per_run);
  const double spacing = step.length() / count;

  const auto first = signals(step.start);
  const auto variation_of = [&](std::size_t k) {
    return [&, k] {
      constexpr int glimpses = 16;
      double largest = 0;
      for (int g = 0; g < glimpses; ++g) {
        const double time = run.start + run.length() * (g + 0.5) / glimpses;
        largest = std::max(largest, std::abs(signals(time)[k] - first[k]));
      }
      return largest;
    };
  };
  std::array<straight_stretch, std::tuple_size_v<decltype(first)>> stretches{};
  for (index sample = 1; sample <= static_cast<index>(count); ++sample) {
    const auto values =
        signals(std::min(step.start + static_cast<double>(sample) * spacing, step.end));
    for (std::size_t k = 0; k < first.size(); ++k) {
      if (!stretches[k].reaches(sample, first[k], values[k], variation_of(k))) {
        return static_cast<double>(sample - 1) * spacing;
      }
    }
  }
  return infinity<double>();
}

}  // namespace twophase::detail
