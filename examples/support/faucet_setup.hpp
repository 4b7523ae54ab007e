// Ransom's water faucet: a column of water falls down a vertical pipe of 12 m, and thins.
#pragma once

#include <twophase/solver.hpp>

#include <numbers>

namespace example {

namespace tp = twophase;

/// Without the interface pressure, `delta = 0`, the problem is ill-posed.
inline auto faucet(std::ptrdiff_t cells, double delta = 1.2) {
  const tp::two_fluid_model pipe{tp::circle{1.0},
                                 tp::pipe_profile::straight(12, -std::numbers::pi / 2),
                                 {.liquid = {.density = 1000, .viscosity = 1e-3},
                                  .gas = {.c_g = 1e-5, .viscosity = 1.8e-5},
                                  .delta = delta},
                                 tp::no_friction{}};
  const auto column = [](double) {
    return tp::pipe_state{.pressure = 1e5, .holdup = 0.8, .liquid_velocity = 10};
  };
  return tp::solver{pipe,
                    {0, 12, cells},
                    column,
                    tp::muscl_hancock{},
                    {.left = tp::velocity_inlet(pipe, {.holdup = 0.8, .gas = 0, .liquid = 10}),
                     .right = tp::pressure_outlet(pipe, {.pressure = 1e5})}};
}

/// The void fraction if the gas had no weight: the water that has entered is in free fall.
inline double faucet_void(double x, double t) {
  const double g = 9.81;
  return x <= 10 * t + g * t * t / 2 ? 1 - 8 / std::sqrt(100 + 2 * g * x) : 0.2;
}

/// The relative L1 error of the void fraction.
inline double faucet_error(const tp::cell_field<>& liquid, double t) {
  double error = 0;
  double size = 0;
  for (std::ptrdiff_t i = 0; i < liquid.size(); ++i) {
    error += std::abs(1 - liquid[i].m / 1000 - faucet_void(liquid.x(i), t));
    size += faucet_void(liquid.x(i), t);
  }
  return error / size;
}

}  // namespace example
