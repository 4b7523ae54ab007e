// What the tests of the exact solvers share.
#pragma once

#include <doctest/doctest.h>

#include <twophase/exact/wave.hpp>

#include <cmath>
#include <optional>
#include <random>

namespace exact_test {

/// Within `tolerance` of 1 + |value|.
inline doctest::Approx near(double value, double tolerance = 1e-10) {
  return doctest::Approx(value).epsilon(tolerance);
}

/// The same numbers with every standard library.
class draw {
 public:
  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }

 private:
  std::mt19937_64 engine_{2019};  // NOLINT(cert-msc32-c,cert-msc51-cpp): tests must repeat.
};

/// The cause of the error that `action` throws, if it throws.
template <class Error = twophase::riemann_error>
auto cause_of(const auto& action) -> std::optional<decltype(Error::cause)> {
  try {
    action();
  } catch (const Error& refusal) {
    return refusal.cause;
  }
  return std::nullopt;
}

}  // namespace exact_test
