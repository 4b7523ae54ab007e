#pragma once

#include <twophase/core/callback.hpp>
#include <twophase/core/error.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace twophase::detail {

/// The zero of a rising function, sought from `start` in steps that double. If there is none
/// between `low` and `high`, the nearer of the two.
template <real R>
R zero_of_rising(std::type_identity_t<callback<R(R)>> f, const R& start, R step, const R& low,
                 const R& high) {
  R a = std::clamp(start, low, high);
  R f_a = f(a);
  R b = a;
  R f_b = f_a;
  for (; f_a > 0 || f_b < 0; step *= 2) {
    if (f_a > 0) {
      if (a == low) return low;
      b = std::exchange(a, std::max(R(a - step), low));
      f_b = std::exchange(f_a, f(a));
    } else {
      if (b == high) return high;
      a = std::exchange(b, std::min(R(b + step), high));
      f_a = std::exchange(f_b, f(b));
    }
  }
  if (!is_finite(f_a) || !is_finite(f_b)) {
    throw convergence_error(message("an equation is not finite between ", a, " and ", b));
  }
  if (f_a == 0 || f_b == 0) return f_a == 0 ? a : b;

  const R rounding = 4 * epsilon<R>() * std::max(math::abs(a), math::abs(b));
  const auto narrow = [&](const R& from, const R& to) { return to - from <= rounding; };
  std::uintmax_t evaluations = 16 * limits<R>::digits;  // it halves the bracket every four at worst
  const auto [from, to] = boost::math::tools::toms748_solve(f, a, b, f_a, f_b, narrow, evaluations);
  return (from + to) / 2;
}

}  // namespace twophase::detail
