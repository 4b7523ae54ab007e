// A gas line of 1 km with a little water, whose gas rate is cut after ten minutes.
#pragma once

#include <twophase/steady.hpp>

namespace example {

namespace tp = twophase;

inline auto hilly_line(std::ptrdiff_t cells) {
  const tp::two_fluid_model pipe{
      tp::circle{0.2},
      tp::pipe_profile{{0, 0}, {200, 0}, {450, -1}, {700, 0}, {850, 0.5}, {1000, -0.5}},
      {.liquid = tp::water(), .gas = tp::air(), .roughness = 5e-5, .delta = 1.2}};
  const tp::staggered_grid grid{0, 1000, cells};

  const double outlet = 5e5;
  const tp::flow_conditions rates{
      .superficial_liquid_velocity = 0.02, .superficial_gas_velocity = 6, .pressure = outlet};
  const tp::steady_flow level = tp::steady_flows(pipe, rates).at(0);
  const auto initial = [&](double x) {
    tp::pipe_state u = level.state;
    u.pressure += level.pressure_gradient * (x - 1000);
    return u;
  };

  const double area = pipe.section().area();
  const double full_gas = rates.superficial_gas_velocity * area * pipe.gas().density(outlet);
  const tp::time_function<double> gas{{600, full_gas}, {660, 0.35 * full_gas}};
  const double liquid = rates.superficial_liquid_velocity * area * pipe.liquid().density;

  return tp::solver{pipe,
                    grid,
                    initial,
                    tp::muscl_hancock{},
                    {.left = tp::mass_flow_inlet(pipe, {.gas = gas, .liquid = liquid}),
                     .right = tp::pressure_outlet(pipe, {.pressure = outlet})}};
}

}  // namespace example
