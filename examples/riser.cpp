// The run of cases/riser.toml, in C++.
#include <twophase/pipeline.hpp>

#include <iostream>

namespace tp = twophase;

int main() {
  const tp::pipeline line{
      tp::circle{0.0508},
      tp::pipe_profile{{0, 0}, {25, -0.25}, {38.5, 13.25}},
      {.liquid = {.density = 998.2, .viscosity = 1e-3, .surface_tension = 0.072},
       .gas = tp::gas_properties::from_molar_mass(0.028965, 293.15, 1.8e-5)}};
  const tp::pipeline_grid grid = tp::grid_along(line, 100);
  const double outlet = 1.013e5;
  tp::pipeline_solver solver{line,
                             grid,
                             tp::line_at_rest(line, grid, -HUGE_VAL, outlet),
                             {.left = tp::inlet_flows{.gas = 1.757 / 3600, .liquid = 0.263},
                              .right = tp::outlet_conditions{.pressure = outlet}}};

  double peak = 0;
  const auto watch = [&](const auto& now) { peak = std::max(peak, now.at(0).pressure); };
  tp::surge_volume surge{0.4};
  solver.advance_to(900, surge, tp::every_interval{0.5, watch});

  std::cout << peak << " Pa at the most, and a surge of " << surge.largest() << " m³\n";
  tp::write_csv("riser.csv", solver);
}
