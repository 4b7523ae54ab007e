// A line that falls to the foot of a vertical riser, which opens to the atmosphere.
#pragma once

#include <twophase/case/results/cycle.hpp>

#include <twophase/pipeline.hpp>

namespace cases = twophase::detail::cases;

namespace support {

namespace tp = twophase;

struct riser_rig {
  double bore;
  double length;
  double fall_degrees;
  double height;
  tp::liquid_properties liquid = tp::water();
  /// The gas upstream, as a length of pipe.
  double buffer = 0;
  std::optional<tp::choke> choke{};
};

/// Fabre et al. (1990).
inline const riser_rig fabre{0.0508, 25, 0.57, 13.5};

/// Jansen, Shoham and Taitel (1996). Their choke loses 120 kPa s²/m² × usl², and nothing to the
/// gas.
inline const riser_rig jansen{0.0254,
                              9.1,
                              1,
                              3,
                              tp::water(),
                              10,
                              tp::choke{0.0254 * std::pow(998.2 / 2 / 120e3, 0.25), 1, true}};

/// Starts the rig empty, and looks at the inlet's pressure in the last two thirds of `time`. `usg`
/// is at 1 atm.
template <class Closure = tp::flow_patterns<>>
cases::cycle cycle_of(const riser_rig& rig, std::ptrdiff_t cells, double usl, double usg,
                      double time, Closure friction = {}) {
  constexpr double atmosphere = 101325;
  const double foot = -rig.length * std::sin(rig.fall_degrees * std::numbers::pi / 180);
  const tp::pipeline pipe{
      tp::circle{rig.bore},
      {{0, 0}, {rig.length, foot}, {rig.length + rig.height, foot + rig.height}},
      {.liquid = rig.liquid},
      friction};
  const tp::pipeline_grid grid = tp::grid_along(pipe, cells);
  const double area = pipe.area_at(0);
  const tp::inlet_flows inlet{.gas = usg * area * pipe.gas().density(atmosphere),
                              .liquid = usl * area * rig.liquid.density,
                              .gas_volume = rig.buffer * area};
  tp::pipeline_solver run{
      pipe,
      grid,
      tp::line_at_rest(pipe, grid, -HUGE_VAL, atmosphere),
      {.left = inlet, .right = tp::outlet_conditions{.pressure = atmosphere, .choke = rig.choke}}};

  std::vector<double> times;
  std::vector<double> pressures;
  run.advance_to(time / 3);
  run.advance_to(time, tp::every_interval{time / 6000, [&](const auto& now) {
                                            times.push_back(now.time());
                                            pressures.push_back(now.at(0).pressure);
                                          }});
  return cases::cycle_in(times, pressures);
}

}  // namespace support
