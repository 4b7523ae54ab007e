// What the ends of a pipeline ask of one step.
#pragma once

#include <twophase/model/pipe_ends.hpp>
#include <twophase/pipeline/equipment/device.hpp>
#include <twophase/pipeline/line/pipeline.hpp>
#include <twophase/pipeline/step/row.hpp>
#include <twophase/run/settings.hpp>

#include <variant>

namespace twophase::detail {

using line_end = std::variant<wall, periodic, inlet_flows, inlet_velocities, outlet_conditions>;

template <pipeline_model Line>
struct end_of<Line> {
  using type = line_end;
};

template <pipeline_model Line>
struct equipment_of<Line> {
  using type = std::vector<placed_device>;
};

/// Of what enters.
inline const std::optional<time_function<double>>& temperature_of(const line_end& end) {
  static const std::optional<time_function<double>> none;
  if (const auto* flows = std::get_if<inlet_flows>(&end)) return flows->temperature;
  if (const auto* inlet = std::get_if<inlet_velocities>(&end)) return inlet->temperature;
  const auto* outlet = std::get_if<outlet_conditions>(&end);
  return outlet != nullptr ? outlet->temperature : none;
}

inline void require_no_temperature(const std::array<line_end, 2>& ends) {
  for (const line_end& end : ends) require_no_temperature(temperature_of(end));
}

/// Calls `look` on each value of an end that may change in time.
void for_each_input(const line_end& end, const std::invocable<time_function<double>> auto& look) {
  if (const auto* flows = std::get_if<inlet_flows>(&end)) {
    for (const auto* each : {&flows->gas, &flows->liquid}) look(*each);
    if (flows->holdup) look(*flows->holdup);
  } else if (const auto* inlet = std::get_if<inlet_velocities>(&end)) {
    for (const auto* each : {&inlet->holdup, &inlet->gas, &inlet->liquid}) look(*each);
  } else if (const auto* outlet = std::get_if<outlet_conditions>(&end)) {
    for (const auto* each : {&outlet->pressure, &outlet->backflow_holdup}) look(*each);
    if (outlet->level) look(*outlet->level);
    if (outlet->choke) look(outlet->choke->opening);
  }
  if (const auto& temperature = temperature_of(end)) look(*temperature);
}

/// The indices at one end.
struct line_side {
  index face;
  index cell;
  index outside;
  /// +1 at the left end and −1 at the right.
  int inward;

  line_side(index cells, std::size_t side)
      : face(side == 0 ? 0 : cells),
        cell(side == 0 ? 0 : cells - 1),
        outside(side == 0 ? -1 : cells),
        inward(side == 0 ? 1 : -1) {}
};

/// An end has a given pressure, or else given mass flows.
struct end_demand {
  std::optional<double> pressure{};
  /// In kg/s towards +x.
  per_fluid<double> flow{0, 0};
  /// Of what enters.
  std::optional<double> holdup{};
  std::optional<double> level{};
  /// The open area of a choke.
  std::optional<double> throat{};
  std::optional<double> temperature{};
  /// Whether a fluid that changes phase splits what enters by itself.
  bool is_feed = false;
};

/// Flows are those of the middle of the step, and a pressure is that of its end. `inside` is the
/// holdup of the last cell, and `full` the mass per metre if each phase filled the pipe there. A
/// controller's `setting` is a share of the flows, or the opening of a choke.
inline end_demand demand_of(const line_end& end, double time, double dt, int inward, double inside,
                            const per_fluid<double>& full, std::optional<double> setting = {}) {
  const double middle = time + dt / 2;
  end_demand demand;
  if (const auto* flows = std::get_if<inlet_flows>(&end)) {
    demand.flow = {setting.value_or(1) * require_finite(flows->gas(middle), "a mass flow"),
                   setting.value_or(1) * require_finite(flows->liquid(middle), "a mass flow")};
    demand.is_feed = demand.flow.gas * inward >= 0 && demand.flow.liquid * inward >= 0;
    if (flows->holdup)
      demand.holdup = require_fraction((*flows->holdup)(middle), "an inlet's holdup");
  } else if (const auto* inlet = std::get_if<inlet_velocities>(&end)) {
    demand.holdup = require_fraction(inlet->holdup(middle), "an inlet's holdup");
    const double v_g = require_finite(inlet->gas(middle), "an inlet's gas velocity");
    const double v_l = require_finite(inlet->liquid(middle), "an inlet's liquid velocity");
    demand.flow = {full.gas * (1 - (v_g * inward > 0 ? *demand.holdup : inside)) * v_g,
                   full.liquid * (v_l * inward > 0 ? *demand.holdup : inside) * v_l};
  } else if (const auto* outlet = std::get_if<outlet_conditions>(&end)) {
    if (const auto& choke = outlet->choke) {
      demand.throat =
          open_area(choke->diameter, setting.value_or(choke->opening(middle)), "a choke's");
      if (*demand.throat < square(tiny<float>())) return {};
    }
    demand.pressure = require_positive(outlet->pressure(time + dt), "an outlet's pressure");
    demand.holdup = require_fraction(outlet->backflow_holdup(middle), "the backflow's holdup");
    demand.is_feed = outlet->lets_in_feed;
    if (outlet->level)
      demand.level = require_non_negative((*outlet->level)(middle), "an outlet's level");
  }
  if (const auto& temperature = temperature_of(end))
    demand.temperature = require_positive((*temperature)(middle), "an end's temperature");
  return demand;
}

}  // namespace twophase::detail
