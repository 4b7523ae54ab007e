// A line that falls to the foot of a vertical riser, which opens to the atmosphere.
#pragma once

#include <twophase/pipeline.hpp>

namespace example {

namespace tp = twophase;

struct riser_rig {
  double bore;
  double length;
  double fall_degrees;
  double height;
  tp::liquid_properties liquid = tp::water();
  /// The gas upstream, as a length of line.
  double buffer = 0;
  std::optional<tp::choke> choke{};
};

/// Fabre et al. (1990).
inline const riser_rig fabre{0.0508, 25, 0.57, 13.5};

/// Of the inlet's pressure. The period is 0 if there are no cycles.
struct pressure_cycle {
  double period;
  double low;
  double high;
};

/// Starts the rig empty, and looks at the last two thirds of `time`. `usg` is at 1 atm.
template <class Closure = tp::flow_patterns<>>
pressure_cycle cycle_of(const riser_rig& rig, std::ptrdiff_t cells, double usl, double usg,
                        double time, Closure friction = {}) {
  constexpr double atmosphere = 101325;
  const double foot = -rig.length * std::sin(rig.fall_degrees * std::numbers::pi / 180);
  const tp::pipeline line{
      tp::circle{rig.bore},
      {{0, 0}, {rig.length, foot}, {rig.length + rig.height, foot + rig.height}},
      {.liquid = rig.liquid},
      friction};
  const tp::pipeline_grid grid = tp::grid_along(line, cells);
  const double area = line.area_at(0);
  const tp::inlet_flows inlet{.gas = usg * area * line.gas().density(atmosphere),
                              .liquid = usl * area * rig.liquid.density,
                              .gas_volume = rig.buffer * area};
  tp::pipeline_solver run{
      line,
      grid,
      tp::line_at_rest(line, grid, -HUGE_VAL, atmosphere),
      {.left = inlet, .right = tp::outlet_conditions{.pressure = atmosphere, .choke = rig.choke}}};

  const double interval = time / 6000;
  std::vector<double> pressures;
  run.advance_to(time / 3);
  run.advance_to(time, tp::every_interval{interval, [&](const auto& now) {
                                            pressures.push_back(now.at(0).pressure);
                                          }});

  const auto [low, high] = std::ranges::minmax(pressures);
  std::vector<double> rises;
  bool up = true;
  for (std::size_t k = 0; k < pressures.size(); ++k) {
    const bool was_up = std::exchange(up, pressures[k] > std::lerp(low, high, up ? 0.3 : 0.7));
    if (up && !was_up) rises.push_back(static_cast<double>(k) * interval);
  }
  return {
      rises.size() > 1 ? (rises.back() - rises.front()) / static_cast<double>(rises.size() - 1) : 0,
      low, high};
}

}  // namespace example
