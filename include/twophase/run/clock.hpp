// Simulated time, in double whatever the type of the fields.
#pragma once

#include <twophase/core/math.hpp>

namespace twophase::detail {

/// A sum that carries its rounding error along (Kahan).
template <real T>
struct compensated_sum {
  T value = T(0);
  T carry = T(0);

  void add(const T& term) {
    const T corrected = rounded(T(term + carry));
    const T sum = rounded(T(value + corrected));
    carry = corrected - rounded(T(sum - value));
    value = sum;
  }
};

/// Whether two times differ only by rounding, as 3 × 0.1 and 0.3 do.
inline bool same_time(double a, double b) {
  return std::abs(a - b) <= 4 * epsilon<double>() * std::min(std::abs(a), std::abs(b));
}

struct planned_step {
  double dt;
  bool lands;
};

/// A step of at most `largest` towards `target`. What would leave a sliver is split evenly.
inline planned_step plan_step(const compensated_sum<double>& now, double target, double largest) {
  const double remaining = rounded(target - now.value) - now.carry;
  const double rounding = 4 * epsilon<double>() * std::max(std::abs(target), std::abs(now.value));
  if (remaining <= largest + std::max(rounding, 1e-12 * largest)) {
    return {std::min(remaining, largest), true};
  }
  return {remaining < 1.5 * largest ? remaining / 2 : largest, false};
}

}  // namespace twophase::detail
