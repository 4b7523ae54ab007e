// What the tests of real pipes share.
#pragma once

#include <support/common.hpp>
#include <twophase/steady.hpp>

namespace support {

using round_pipe = tp::two_fluid_model<tp::circle>;
using pipe_settings = tp::settings<round_pipe>;

inline const pipe_settings closed{.left = tp::wall{}, .right = tp::wall{}};

/// Natural gas over condensate.
inline const tp::two_fluid_parameters gas_field{
    .liquid = {.density = 780, .viscosity = 1.5e-3},
    .gas = tp::gas_properties::from_molar_mass(0.018, 285, 1.3e-5)};

inline pipe_data everywhere(const tp::pipe_state& state) {
  return [state](double) { return state; };
}

/// A steady flow with its fall of pressure, which ends at `length`.
inline pipe_data along(const tp::steady_flow& flow, double length) {
  return [=](double x) {
    tp::pipe_state u = flow.state;
    u.pressure += flow.pressure_gradient * (x - length);
    return u;
  };
}

inline tp::inlet_flows mass_flows(const round_pipe& pipe, const tp::flow_conditions& rates) {
  const double area = pipe.section().area();
  return {.gas = rates.superficial_gas_velocity * area * pipe.gas().density(rates.pressure),
          .liquid = rates.superficial_liquid_velocity * area * pipe.liquid().density};
}

/// Of a cell.
double holdup(const auto& run, std::ptrdiff_t i) {
  return run.liquid()[i].m / run.model().liquid().density;
}

double liquid_kilograms(const auto& run) {
  return run.total(tp::phase::liquid).m * run.model().section().area();
}

/// The largest speed of the liquid where its mass is above `least`.
inline double largest_speed(const tp::cell_field<>& liquid, double least = 0) {
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < liquid.size(); ++i) {
    if (liquid[i].m > least) largest = std::max(largest, std::abs(liquid[i].v));
  }
  return largest;
}

}  // namespace support
