// Devices in a cell.
#pragma once

#include <twophase/model/pipe_ends.hpp>
#include <twophase/pipeline/equipment/device.hpp>

namespace twophase {

namespace detail {

using given_temperature_in_time = std::optional<time_function<double>>;

inline cell_inflow at_temperature(cell_inflow flows, const given_temperature_in_time& temperature,
                                  double time) {
  if (temperature) flows.temperature = (*temperature)(time);
  return flows;
}

inline std::vector<time_function<double>> with_temperature(
    std::vector<time_function<double>> schedules, const given_temperature_in_time& temperature) {
  if (temperature) schedules.push_back(*temperature);
  return schedules;
}

}  // namespace detail

/// Given rates in kg/s, times the setting. Negative ones draw on the pipe.
struct source {
  time_function<double> gas;
  time_function<double> liquid;
  std::optional<time_function<double>> temperature{};

  cell_inflow inflow(const cell_conditions& cell) const {
    return detail::at_temperature({cell.setting * gas(cell.time), cell.setting * liquid(cell.time)},
                                  temperature, cell.time);
  }

  auto schedules() const { return detail::with_temperature({gas, liquid}, temperature); }
};

/// The rate in kg/s is the productivity times the drawdown.
struct linear_inflow {
  double productivity;

  double operator()(double reservoir, double well) const {
    return detail::require_positive(productivity, "a productivity") * (reservoir - well);
  }
};

/// Linear down to the bubble point p_b, which is the reservoir's pressure at the most. Below it the
/// rate gains J p_b / 1.8 × (1 − 0.2 r − 0.8 r²), with r = p / p_b (Vogel, 1968).
struct vogel_inflow {
  double productivity;
  double bubble_point = detail::infinity<double>();

  double operator()(double reservoir, double well) const {
    const double bubble =
        detail::require_positive(std::min(bubble_point, reservoir), "a bubble point");
    const double r = std::min(well / bubble, 1.0);
    return linear_inflow{productivity}(reservoir, std::max(well, bubble)) +
           productivity * bubble / 1.8 * (1 - r) * (1 + 0.8 * r);
  }
};

/// C (p_r² − p²)ⁿ, in kg/s and Pa (Rawlins and Schellhardt, 1935).
struct back_pressure_inflow {
  double coefficient;
  double exponent = 1;

  double operator()(double reservoir, double well) const {
    const double drive = (reservoir - well) * (reservoir + well);
    return detail::require_positive(coefficient, "a back-pressure law's coefficient") *
           std::copysign(std::pow(std::abs(drive),
                                  detail::require_positive(exponent, "a back-pressure exponent")),
                         drive);
  }
};

/// The setting scales its rate.
struct reservoir {
  time_function<double> pressure;
  /// The mass rate, from its own pressure and the well's.
  std::function<double(double, double)> law;
  /// Of the mass that it gives. By default the feed's if the fluid changes phase, and else 0.
  std::optional<double> gas_share{};
  std::optional<time_function<double>> temperature{};
  /// Whether the law goes on above its pressure, and takes what the pipe holds.
  bool backflow = true;

  cell_inflow inflow(const cell_conditions& cell) const {
    if (!law) throw input_error("a reservoir needs a law");
    const double own = detail::require_positive(pressure(cell.time), "a reservoir's pressure");
    const double rate = cell.setting * law(own, cell.pressure);
    if (rate < 0) return cell.taken(backflow ? -rate : 0);
    const double share = detail::require_fraction(gas_share.value_or(cell.feed_gas_share),
                                                  "a reservoir's share of gas");
    return detail::at_temperature({rate * share, rate * (1 - share)}, temperature, cell.time);
  }

  auto schedules() const { return detail::with_temperature({pressure}, temperature); }
};

/// A nozzle in the wall. The setting is its opening.
struct leak {
  double diameter;
  /// Outside.
  time_function<double> pressure;
  /// Of what lies outside, and comes in at a lower pressure inside.
  double holdup = 0;

  cell_inflow inflow(const cell_conditions& cell) const {
    const double area = detail::open_area(diameter, cell.setting, "a leak's");
    const double outside = detail::require_above_vapour(
        pressure(cell.time), cell.fluids->liquid.vapour_pressure, "the pressure outside a leak");
    detail::require_fraction(holdup, "the holdup outside a leak");
    return area > 0 ? cell.through_nozzle(area, outside, holdup) : cell_inflow{};
  }

  auto schedules() const { return std::vector{pressure}; }
};

}  // namespace twophase
