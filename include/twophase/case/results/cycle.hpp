// The swing and the period of a signal.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace twophase::detail::cases {

struct cycle {
  double low;
  double high;
  /// From each rise through the upper part of the swing to the next.
  std::vector<double> periods{};

  double swing() const { return high - low; }

  /// The mean, or 0 if there is none.
  double period() const {
    double sum = 0;
    for (const double each : periods) sum += each;
    return periods.empty() ? 0 : sum / static_cast<double>(periods.size());
  }
};

/// A rise counts only after a fall into the lower part, so that ripples on the way do not.
inline cycle cycle_in(std::span<const double> times, std::span<const double> values) {
  const auto [low, high] = std::ranges::minmax(values);
  const double lower = std::lerp(low, high, 0.3);
  const double upper = std::lerp(low, high, 0.7);
  std::vector<double> rises;
  bool has_fallen = false;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (has_fallen && values[k] > upper) {
      rises.push_back(
          std::lerp(times[k - 1], times[k], (upper - values[k - 1]) / (values[k] - values[k - 1])));
    }
    has_fallen = values[k] < lower || (has_fallen && values[k] <= upper);
  }
  cycle found{low, high};
  for (std::size_t k = 1; k < rises.size(); ++k) found.periods.push_back(rises[k] - rises[k - 1]);
  return found;
}

}  // namespace twophase::detail::cases
