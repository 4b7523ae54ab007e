// Where the devices sit on a grid, and their laws with checked results.
#pragma once

#include <twophase/pipeline/line/pipeline_grid.hpp>
#include <twophase/pipeline/step/end_demand.hpp>

namespace twophase::detail {

struct device_site {
  /// In the list of all.
  std::size_t number;
  /// Its cell, or the nearest face between two cells.
  index at;
  /// If it is a device in a cell, at an end that has no pressure. What it brings has then passed
  /// that end.
  std::optional<std::size_t> end{};
};

inline std::string words_for(const placed_device& device) {
  return message("the device ", device.name.empty() ? "" : "'" + device.name + "' ",
                 "at x = ", device.x);
}

struct device_sites {
  std::vector<device_site> in_cells{};
  std::vector<device_site> on_faces{};

  bool is_cut(index face) const {
    return std::ranges::any_of(on_faces, [=](const device_site& each) { return each.at == face; });
  }
};

[[gnu::cold]] inline device_sites sites_of(const std::vector<placed_device>& devices,
                                           const pipeline_grid& grid,
                                           const std::array<line_end, 2>& ends) {
  device_sites sites;
  for (std::size_t k = 0; k < devices.size(); ++k) {
    const placed_device& device = devices[k];
    if (!(device.x >= grid.left() && device.x <= grid.right()))
      throw input_error(words_for(device) + " lies outside the grid");
    const auto has_its_name = [&](const placed_device& other) { return other.name == device.name; };
    if (device.name == "inlet" || device.name == "outlet" ||
        (!device.name.empty() && std::ranges::count_if(devices, has_its_name) > 1))
      throw input_error(words_for(device) + " needs a name of its own");
    const index cell = grid.cell_at(device.x);
    if (!device.inflow) {
      const index face = device.x < grid.centre(cell) ? cell : cell + 1;
      sites.on_faces.push_back({k, std::clamp<index>(face, 1, grid.cells() - 1)});
      continue;
    }
    const std::size_t side = device.x == grid.left() ? 0 : 1;
    const bool is_at_end = (side == 0 || device.x == grid.right()) &&
                           !std::holds_alternative<outlet_conditions>(ends.at(side)) &&
                           !std::holds_alternative<periodic>(ends.at(side));
    sites.in_cells.push_back({k, cell, is_at_end ? std::optional(side) : std::nullopt});
  }
  return sites;
}

inline cell_inflow checked_inflow(const placed_device& device, const cell_conditions& cell) {
  const cell_inflow found = device.inflow(cell);
  if (!is_finite(found.gas + found.liquid))
    throw input_error(
        message(words_for(device), " gives no finite rate at ", cell.pressure, " Pa"));
  if (found.temperature) require_positive(*found.temperature, "a device's temperature");
  return found;
}

/// A device's inflow as at standard conditions. What enters is given so, and of each phase that
/// leaves, the share `standard_gas` is gas there.
inline per_fluid<double> as_standard(const cell_inflow& given,
                                     const per_fluid<double>& standard_gas) {
  const per_fluid<double> out{std::max(-given.gas, 0.0), std::max(-given.liquid, 0.0)};
  const double freed = standard_gas.liquid * out.liquid - (1 - standard_gas.gas) * out.gas;
  return {given.gas - freed, given.liquid + freed};
}

[[noreturn, gnu::cold]] inline void refuse_temperature(const placed_device& device) {
  throw input_error(words_for(device) + " can have a temperature only in a thermal_pipeline");
}

inline double checked_drop(const placed_device& device, const face_conditions& face) {
  const double drop = device.pressure_drop(face);
  if (std::isnan(drop) || drop == -face.blocked()) {
    throw input_error(message(words_for(device), " gives a pressure drop of ", drop, " at ",
                              face.volume_flow, " m³/s"));
  }
  return drop;
}

inline double checked_power(const placed_device& device, const face_conditions& face) {
  return device.power ? require_finite(device.power(face), "a device's power") : 0;
}

inline double checked_setting(const placed_device& device, double time) {
  return require_non_negative(device.setting(time), "a device's setting");
}

/// In m/s. A device on a face is asked at this speed for what it does when nothing flows.
inline constexpr double creeping_speed = 1e-12;

}  // namespace twophase::detail
