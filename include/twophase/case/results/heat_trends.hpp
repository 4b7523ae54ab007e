// The columns that heat adds to the trends, and what they show.
#pragma once

#include <twophase/case/file/line_case.hpp>
#include <twophase/case/results/sheet.hpp>

namespace twophase::detail::cases {

/// The place at which `measure(state)` is least, among the cells and the ends, and its value.
std::pair<double, double> least_along(const line_solver::heated& run, const auto& measure) {
  const pipeline_grid& grid = run.grid();
  std::pair least{measure(run.at(grid.left())), grid.left()};
  for (std::ptrdiff_t i = 0; i < grid.cells(); ++i)
    least = std::min(least, {measure(run[i]), grid.centre(i)});
  least = std::min(least, {measure(run.at(grid.right())), grid.right()});
  return {least.second, least.first};
}

inline double lowest_temperature(const line_solver::heated& run) {
  return least_along(run, [](const thermal_state& u) { return u.temperature; }).second;
}

/// Of what the last cell carries, once it has been throttled to the pressure outside.
inline double temperature_behind_choke(const line_case& given, const line_solver::heated& run,
                                       double outside) {
  thermal_state u = run.at(run.grid().right());
  for (double* velocity : {&u.gas_velocity, &u.liquid_velocity})
    *velocity = std::max(*velocity, 0.0);
  const per_fluid<double> flows = given.model.fluxes(u, true);
  const bool passes = flows.gas + flows.liquid > 0 && outside < u.pressure;
  return passes ? throttled(run.model(), flows, u.pressure, u.temperature, outside) : u.temperature;
}

/// `least` is the lowest temperature of all earlier steps.
inline std::vector<std::pair<std::string, double>> heat_columns(const line_case& given,
                                                                const line_solver::heated& run,
                                                                double least) {
  const double lowest = lowest_temperature(run);
  const energy_balance energy = run.energy();
  const double arrival = run.at(run.grid().right()).temperature;
  std::vector<std::pair<std::string, double>> row{{"inlet_temperature", run.at(0).temperature},
                                                  {"outlet_temperature", arrival},
                                                  {"lowest_temperature", lowest},
                                                  {"least_temperature", std::min(least, lowest)}};
  if (given.has_energy)
    row.insert(row.end(), {{"energy_inventory", energy.stored},
                           {"energy_in", energy.left},
                           {"energy_out", energy.right},
                           {"energy_lost", energy.lost}});
  if (given.has_energy && !given.devices.empty()) row.emplace_back("energy_added", energy.added);
  if (const auto* outlet = std::get_if<outlet_conditions>(&given.settings.right);
      outlet != nullptr && outlet->choke && given.has_energy) {
    const double now = run.time();
    row.emplace_back("temperature_behind_choke",
                     run.setting("outlet") > 0
                         ? temperature_behind_choke(given, run, outlet->pressure(now))
                         : arrival);
  }
  if (given.limit) {
    const auto [x, margin] = least_along(
        run, [&limit = *given.limit](const thermal_state& u) { return limit.margin(u); });
    row.insert(row.end(), {{"temperature_margin", margin}, {"least_margin_at", x}});
  }
  for (const auto& [name, x] : given.probes)
    row.emplace_back("temperature_at_" + name, run.at(x).temperature);
  return row;
}

/// Whether an end lets nothing pass at that time.
inline bool is_shut(const line_end& end, double time) {
  const end_demand demand = demand_of(end, time, 0, 1, 0.5, {1, 1});
  return !std::holds_alternative<periodic>(end) && !demand.pressure && demand.flow.gas == 0 &&
         demand.flow.liquid == 0;
}

/// When the flow first stops: at the inlet and the sources, or at a valve or the outlet if a
/// pressure goes on feeding. A line that is shut at the start counts only if it is never shut
/// again.
inline std::optional<double> time_of_shut_in(const line_case& given) {
  const line_settings& ends = given.settings;
  const auto is_stopped = [&](double time) {
    bool is_fed = !is_shut(ends.left, time);
    bool has_pressure = std::holds_alternative<outlet_conditions>(ends.left);
    bool is_barred = is_shut(ends.right, time);
    for (std::size_t k = 0; k < given.devices.size(); ++k) {
      const placed_device& device = ends.equipment[k];
      const device_kind own = given.devices[k].kind;
      has_pressure = has_pressure || own == device_kind::reservoir;
      is_fed = is_fed || own == device_kind::reservoir ||
               (own == device_kind::source &&
                (device.schedules[0](time) > 0 || device.schedules[1](time) > 0));
      is_barred = is_barred || (own == device_kind::valve && device.setting(time) == 0);
    }
    return !is_fed || (has_pressure && is_barred);
  };
  bool has_flowed = false;
  for (double time = ends.start_time; time <= given.end_time;) {
    if (has_flowed && is_stopped(time)) return time;
    has_flowed = has_flowed || !is_stopped(time);
    double next = HUGE_VAL;
    const auto look = [&](const time_function<double>& input) {
      next = std::min(next, input.next_time(time));
    };
    for (const line_end* end : {&ends.left, &ends.right}) for_each_input(*end, look);
    for (const placed_device& device : ends.equipment) {
      look(device.setting);
      std::ranges::for_each(device.schedules, look);
    }
    time = next;
  }
  return is_stopped(ends.start_time) ? std::optional(ends.start_time) : std::nullopt;
}

struct limit_crossing {
  double time;
  double x;
};

/// The first time from `start` on at which the margin is below 0, between the rows.
inline std::optional<limit_crossing> first_crossing(const sheet& rows, double start) {
  const std::vector<double>& times = rows["time"];
  const std::vector<double>& margins = rows["temperature_margin"];
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (times[k] < start || margins[k] >= 0) continue;
    const bool falls = k > 0 && margins[k - 1] >= 0;
    const double time =
        falls ? std::lerp(times[k - 1], times[k], margins[k - 1] / (margins[k - 1] - margins[k]))
              : start;
    return limit_crossing{std::max({time, start, times.front()}), rows["least_margin_at"][k]};
  }
  return std::nullopt;
}

/// In J, from the first row to the last.
struct heat_balance {
  double in;
  double out;
  double lost;
  double gain;
  double added;

  /// What is not accounted for, over all that has passed; or over what is held, if nothing has.
  double defect(double held) const {
    const double passed = std::abs(in) + std::abs(out) + std::abs(lost) + std::abs(added);
    return std::abs(gain - in + out + lost - added) /
           ((passed > 0 ? passed : std::abs(held)) + tiny<double>());
  }
};

inline heat_balance heat_balance_in(const sheet& rows) {
  const auto change = [&](std::string_view name) { return rows[name].back() - rows[name].front(); };
  return {change("energy_in"), change("energy_out"), change("energy_lost"),
          change("energy_inventory"), rows.has("energy_added") ? change("energy_added") : 0};
}

}  // namespace twophase::detail::cases
