// The columns that equipment adds to the trends, and what they show.
#pragma once

#include <twophase/case/file/line_case.hpp>
#include <twophase/case/results/sheet.hpp>

namespace twophase::detail::cases {

using named_values = std::vector<std::pair<std::string, double>>;

inline void add_columns_of_device(const placed_device& device, const device_reading& own,
                                  named_values& row) {
  const auto add = [&](const char* what, double value) {
    row.emplace_back(message(what, "_of_", device.name), value);
  };
  add("setting", own.setting);
  add("gas_flow", own.gas_flow);
  add("liquid_flow", own.liquid_flow);
  if (device.inflow) {
    add("pressure", own.pressure);
    add("mass", own.gas_passed + own.liquid_passed);
    return;
  }
  add("pressure_drop", own.pressure);
  add("volume_flow", own.volume_flow);
  if (device.power) add("power", own.power);
}

inline std::vector<std::string> names_of_device_columns(const line_case& given) {
  named_values row;
  for (const placed_device& device : given.settings.equipment)
    add_columns_of_device(device, {}, row);
  std::vector<std::string> names;
  for (const auto& cell : row) names.push_back(cell.first);
  return names;
}

inline named_values device_columns(const line_case& given, const line_solver& run) {
  named_values row;
  const std::vector<placed_device>& devices = given.settings.equipment;
  if (std::ranges::any_of(devices,
                          [](const placed_device& each) { return each.inflow != nullptr; }))
    row = {{"liquid_added", run.added(phase::liquid)}, {"gas_added", run.added(phase::gas)}};
  for (std::size_t k = 0; k < devices.size(); ++k)
    add_columns_of_device(devices[k], run.devices()[k], row);
  for (const case_controller& each : given.controllers) {
    const std::string& end = each.law.acts_on;
    if (end == "inlet" || end == "outlet") row.emplace_back("setting_of_" + end, run.setting(end));
  }
  return row;
}

/// Those of the last step. Near a device the last cell does not tell.
inline per_fluid<double> flows_at_outlet(const line_case& given, const line_solver& run) {
  per_fluid<double> flows = run.visit([](const auto& own) {
    const auto& [gas, liquid] = solver_access::integrator_of(own).now.flow;
    return per_fluid<double>{gas[own.grid().cells()], liquid[own.grid().cells()]};
  });
  for (std::size_t k = 0; k < given.devices.size() && run.statistics().steps == 0; ++k) {
    if (given.settings.equipment[k].name == "outlet_reservoir")
      flows = {-run.devices()[k].gas_flow, -run.devices()[k].liquid_flow};
  }
  return flows;
}

inline void add_cautions_on_devices(const line_case& given, const sheet& rows,
                                    std::vector<std::string>& found) {
  for (std::size_t k = 0; k < given.devices.size(); ++k) {
    const std::string& name = given.settings.equipment[k].name;
    const auto last = [&](const char* what) { return rows[message(what, "_of_", name)].back(); };
    const auto [own, largest_flow] = given.devices[k];
    if (own == device_kind::pump && last("setting") > 0 &&
        (last("volume_flow") > 1.001 * last("setting") * largest_flow ||
         last("volume_flow") < -1e-3 * largest_flow))
      found.push_back(name + " ends beyond its curve, where its head is a guess");
  }
  if (!given.devices.empty() &&
      rows["gas_out"].back() < -0.01 * std::ranges::max(rows["gas_inventory"]))
    found.emplace_back(
        "gas has come in at the outlet, which lets in liquid only if it has a holdup");
  for (const case_controller& each : given.controllers) {
    const double setting = rows["setting_of_" + each.law.acts_on].back();
    if (!given.is_steady && rows["time"].back() > each.law.from &&
        (setting == each.law.lowest || setting == each.law.highest))
      found.push_back("the controller of " + each.law.acts_on + " ends at a limit");
  }
}

}  // namespace twophase::detail::cases
