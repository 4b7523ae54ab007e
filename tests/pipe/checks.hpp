// What the tests of the pipe's physics share.
#pragma once

#include <doctest/doctest.h>

#include <twophase/core/error.hpp>

#include <array>
#include <cmath>
#include <random>
#include <string>

namespace pipe_checks {

using pack = twophase::detail::pack_t<double>;
using lane_values = std::array<double, twophase::detail::lanes<pack>>;

inline pack to_pack(const lane_values& values) {
  return twophase::detail::load<pack>(values.data());
}

inline double lane(const pack& values, std::size_t i) {
  lane_values all{};
  twophase::detail::put(all.data(), values);
  return all.at(i);
}

/// Compares by relative error alone, however small the value.
inline doctest::Approx near(double value, double tolerance) {
  return doctest::Approx(value).epsilon(tolerance).scale(1e-290);
}

/// Whether `call` throws an input error whose message has `words` in it.
template <class Call>
bool refuses(const Call& call, const char* words) {
  try {
    call();
  } catch (const twophase::input_error& failure) {
    return std::string(failure.what()).find(words) != std::string::npos;
  }
  return false;
}

class dice {
 public:
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) * 0x1p-32;
  }
  double logarithmic(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  double sign() { return uniform(0, 1) < 0.5 ? -1 : 1; }

 private:
  std::mt19937 engine_{5};
};

}  // namespace pipe_checks
