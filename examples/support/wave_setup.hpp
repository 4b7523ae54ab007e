// A small wave of 1 m on air and water in a level, periodic pipe that is half full.
#pragma once

#include <twophase/steady.hpp>

#include <complex>
#include <numbers>

namespace example {

namespace tp = twophase;

inline auto wave_pipe(double driving_gradient) {
  return tp::two_fluid_model{tp::circle{0.078},
                             tp::pipe_profile::straight(1),
                             {.liquid = {.density = 1000, .viscosity = 8.9e-4},
                              .gas = tp::gas_properties::from_density(1.1614, 1e5, 1.8e-5),
                              .roughness = 1e-8,
                              .gravity = 9.8,
                              .driving_gradient = driving_gradient}};
}

struct growing_wave {
  tp::steady_flow flow = tp::steady_flows(wave_pipe(0), {.superficial_liquid_velocity = 0.5,
                                                         .superficial_gas_velocity = 13.815107 / 2})
                             .at(0);
  tp::linear_wave theory = tp::linear_waves(wave_pipe(0), flow, 1.0).front();

  auto start(std::ptrdiff_t cells, double amplitude) const {
    const auto initial = [&](double x) { return theory.added_to(flow.state, amplitude, x); };
    return tp::solver{wave_pipe(flow.pressure_gradient),
                      {0, 1, cells},
                      initial,
                      tp::muscl_hancock{},
                      {.left = tp::periodic{}, .right = tp::periodic{}}};
  }

  /// The wave's complex amplitude in the holdup, which theory has proportional to exp(−i ω t).
  static std::complex<double> amplitude(const tp::cell_field<>& liquid) {
    std::complex<double> sum;
    for (std::ptrdiff_t i = 0; i < liquid.size(); ++i) {
      sum += liquid[i].m / 1000 *
             std::polar(2 * liquid.grid().dx(), -2 * std::numbers::pi * liquid.x(i));
    }
    return sum;
  }

  /// ω from the amplitudes at the two ends of a span of time.
  std::complex<double> frequency(std::complex<double> before, std::complex<double> after,
                                 double span) const {
    const std::complex<double> i(0, 1);
    return theory.frequency +
           i * std::log(after / before * std::exp(i * theory.frequency * span)) / span;
  }
};

}  // namespace example
