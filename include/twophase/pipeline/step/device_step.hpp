// What the devices see of a step, and what they hand to its balance of energy.
#pragma once

#include <twophase/pipeline/equipment/sites.hpp>
#include <twophase/pipeline/step/transport.hpp>

namespace twophase::detail {

/// What a device does to a cell, each second.
struct cell_exchange {
  /// In kg of each phase as it is in the pipe; 0 or more.
  per_fluid<double> entering{0, 0};
  per_fluid<double> leaving{0, 0};
  /// The energy, and the excess of the light component, that come in.
  double power = 0;
  double excess = 0;
  /// The net flows, as at standard conditions.
  per_fluid<double> standard{0, 0};
  index cell = 0;
  /// As in `device_site`.
  std::optional<std::size_t> end{};

  per_fluid<double> net() const {
    return {entering.gas - leaving.gas, entering.liquid - leaving.liquid};
  }

  void scale(double factor) {
    for (double* each : {&entering.gas, &entering.liquid, &leaving.gas, &leaving.liquid, &power,
                         &excess, &standard.gas, &standard.liquid})
      *each *= factor;
  }
};

struct device_step {
  const line_mesh& mesh;
  const cell_contents& cells;
  const line_surface& surface;
  const line_state& now;
  double time;
  double dt;
  double gravity;
  double vapour_pressure;
  /// Of the cross-section.
  double height;
  double feed_gas_share = 0;
  std::function<local_fluids(index)> fluids_in{};
  /// See `as_standard`.
  std::function<per_fluid<double>(index)> standard_gas_in = [](index) {
    return per_fluid<double>{1, 0};
  };
  /// Gives what enters at a pressure and a temperature its phases, its power and its excess.
  /// Only a line with heat has it.
  std::function<void(cell_exchange&, double, std::optional<double>)> let_in{};

  per_fluid<double> density(index i) const {
    return {cells.density.gas[i], cells.density.liquid[i]};
  }
  double mean_density(index i) const { return of_mixture(surface.holdup[i], density(i)); }
};

/// Newton's method takes a device's law as a straight line. That holds if it misses the flow by
/// this share, or the pressure by that.
inline constexpr double device_flow_tolerance = 5e-3;
inline constexpr double device_pressure_tolerance = 1e-6;

}  // namespace twophase::detail
