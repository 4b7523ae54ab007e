// What the tests of users' systems share.
#pragma once

#include <support/common.hpp>

#include "../../examples/euler.hpp"

namespace support {

using gas_state = std::array<double, 3>;
using gas_data = std::function<gas_state(double)>;
using gas_settings = tp::settings<tp::system_model<euler>>;

inline const tp::system_model gas_dynamics{euler{}};

inline gas_state gas_with(double density, double velocity, double pressure) {
  return {density, density * velocity, pressure / 0.4 + density * velocity * velocity / 2};
}

/// With the period 1, and jumps that call for safe fluxes.
inline const gas_data rough_gas = [](double x) {
  return std::sin(6 * pi * x + 0.3) > 0 ? gas_with(1, -4, 0.4) : gas_with(0.01, 3, 0.001);
};

/// The largest difference in any component, over the cells that `part` holds.
template <class Part, class Whole>
double system_distance(const Part& part, const Whole& whole) {
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < part.size(); ++i) {
    for (std::size_t k = 0; k < part[i].size(); ++k)
      largest = std::max<double>(largest, std::abs(part[i][k] - whole[part.first() + i][k]));
  }
  return largest;
}

}  // namespace support
