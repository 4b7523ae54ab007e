// A gas line whose liquid rate triples, from the pipe's data to CSV files. See docs/tutorial.md.
#include <twophase/steady.hpp>

#include <iostream>

namespace tp = twophase;

int main() try {
  const tp::two_fluid_model pipe{tp::circle{0.15},
                                 tp::pipe_profile{{0, 0}, {120, 0}, {200, -0.5}},
                                 {.liquid = {.density = 750, .viscosity = 6e-4},
                                  .gas = tp::gas_properties::from_molar_mass(0.019, 288, 1.2e-5),
                                  .roughness = 5e-5}};

  const double outlet = 20e5;
  const tp::flow_conditions rates{
      .superficial_liquid_velocity = 0.01, .superficial_gas_velocity = 2, .pressure = outlet};
  const tp::steady_flow steady = tp::steady_flows(pipe, rates).at(0);
  std::cout << "holdup " << steady.state.holdup << ", dp/dx " << steady.pressure_gradient
            << " Pa/m, " << (steady.stable ? "stable" : "unstable") << '\n';

  const double area = pipe.section().area();
  const double gas = rates.superficial_gas_velocity * area * pipe.gas().density(outlet);
  const double liquid = rates.superficial_liquid_velocity * area * pipe.liquid().density;
  const tp::time_function<double> ramp{{0, liquid}, {20, 3 * liquid}};
  const auto initial = [&](double x) {
    tp::pipe_state state = steady.state;
    state.pressure += steady.pressure_gradient * (x - 200);
    return state;
  };
  tp::solver solver{pipe,
                    {0, 200, 60},
                    initial,
                    tp::muscl_hancock{},
                    {.left = tp::mass_flow_inlet(pipe, {.gas = gas, .liquid = ramp}),
                     .right = tp::pressure_outlet(pipe, {.pressure = outlet})}};

  const auto save = [](const auto& now) {
    tp::write_csv("line_" + std::to_string(std::lround(now.time())) + ".csv", now);
  };
  solver.advance_to(300, tp::every_interval{100, save});
  std::cout << "liquid out: " << solver.passed(tp::phase::liquid).right * area << " kg\n";
} catch (const tp::error& failure) {
  std::cerr << "error: " << failure.what() << '\n';
  return 1;
}
