// What the tests of equipment share, and random devices for the random lines.
#pragma once

#include <twophase/equipment.hpp>

#include "random_problems.hpp"

namespace support {

inline bool is_near(double value, double right, double share) {
  return std::abs(value - right) <= share * std::abs(right) + 1e-12;
}

/// What random devices are sized for.
struct line_scales {
  double length;
  double bore;
  double pressure;
  /// In kg/s and m³/s.
  double gas;
  double liquid;
  double volume;
  /// The inlet flows in the first of these, and again from the time `restart` on.
  double period;
  double restart;
};

/// One to four. A valve shuts only while the inlet does not feed, and so that its sources cannot
/// pack the line without bound, only reservoirs and leaks go on then.
inline std::vector<tp::placed_device> random_devices(int seed, const line_scales& usual) {
  random_numbers random(static_cast<std::uint64_t>(seed) + 1'000'000);
  const auto chance = [&](double share) { return random.uniform(0, 1) < share; };
  const auto with_pause = [&](double value, double during) {
    const double start = usual.period * random.uniform(1.25, 1.5);
    const double ramp = usual.period * random.log_uniform(1e-3, 0.1);
    return tp::time_function<double>{{start, value},
                                     {start + ramp, during},
                                     {usual.restart - 2 * ramp, during},
                                     {usual.restart - ramp, value}};
  };
  const auto while_fed = [&] {
    const double ramp = usual.period * random.log_uniform(1e-3, 0.1);
    return tp::time_function<double>{{0, 0},
                                     {ramp, 1},
                                     {usual.period - ramp, 1},
                                     {usual.period, 0},
                                     {usual.restart, 0},
                                     {usual.restart + ramp, 1}};
  };
  const double mass = usual.gas + usual.liquid;
  std::vector<tp::placed_device> all;
  for (long count = std::lround(random.uniform(0.5, 4.49)); count > 0; --count) {
    const double x = chance(0.15) ? 0 : random.uniform(0, usual.length);
    const double size = random.log_uniform(0.05, 1);
    const double other = usual.pressure * random.uniform(0.5, 1.5);
    const double holdup = chance(0.5) ? 1 : 0;
    switch (std::lround(random.uniform(0.5, 6.49))) {
      case 1:
        all.emplace_back(
            x, tp::source{holdup == 0 ? size * usual.gas : 0, holdup * size * usual.liquid},
            while_fed());
        break;
      case 2: {
        const double productivity = size * mass / usual.pressure;
        tp::reservoir zone{other + usual.pressure / 2, tp::linear_inflow{productivity},
                           usual.gas / mass};
        if (chance(0.3)) zone.law = tp::vogel_inflow{productivity};
        if (chance(0.3)) zone.law = tp::back_pressure_inflow{productivity, 0.5};
        zone.backflow = chance(0.7);
        all.emplace_back(x, zone);
        break;
      }
      case 3:
        all.emplace_back(x, tp::leak{0.15 * size * usual.bore, std::max(other, 1e5), holdup},
                         with_pause(holdup, 1));
        break;
      case 4:
        all.emplace_back(x,
                         tp::valve{usual.bore * random.uniform(0.3, 1), chance(0.4), chance(0.3)},
                         with_pause(1, chance(0.7) ? 0 : 1e-3));
        break;
      case 5: {
        const double head = std::min(0.3 * usual.pressure / 9810, 300.0) * size;
        all.emplace_back(
            x, tp::pump({{0, head}, {usual.volume, 0.8 * head}, {4 * usual.volume, 0}}, 0.7),
            with_pause(1, holdup));
        break;
      }
      default:
        all.emplace_back(x, tp::fitting{10 * size});
    }
  }
  return all;
}

}  // namespace support
