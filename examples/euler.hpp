// Euler's equations of an ideal gas, for its density, momentum and energy.
#pragma once

#include <twophase/solver.hpp>

namespace tp = twophase;

struct euler {
  static constexpr std::size_t size = 3;
  static constexpr std::array names{"density", "momentum", "energy"};
  double gamma = 1.4;

  template <tp::number V>
  V pressure(const std::array<V, 3>& u) const {
    return tp::math::constant<V>(gamma - 1) * (u[2] - u[1] / u[0] * u[1] / 2);
  }

  template <tp::number V>
  std::array<V, 3> flux(const std::array<V, 3>& u) const {
    const V v = u[1] / u[0];
    return {u[1], u[1] * v + pressure(u), (u[2] + pressure(u)) * v};
  }

  /// The root is NaN unless the density and the pressure are both positive.
  template <tp::number V>
  V max_speed(const std::array<V, 3>& u) const {
    const V c2 = tp::math::constant<V>(gamma) * pressure(u) / u[0];
    return tp::math::abs(V(u[1] / u[0])) + tp::math::sqrt(tp::math::select(u[0] > V(0), c2, V(-1)));
  }

  template <tp::number V>
  std::array<V, 3> reflect(const std::array<V, 3>& u) const {
    return {u[0], -u[1], u[2]};
  }
};
