// A steady line with equipment. Shut valves part it into lines of their own.
#pragma once

#include <twophase/pipeline/steady/device_rates.hpp>

namespace twophase::detail {

template <class Line>
steady_part part_of(const pipeline_grid& grid, const settings<Line>& given) {
  steady_part whole{grid, {given.left, given.right}, {given.equipment, given.start_time}};
  device_sites sites = sites_of(given.equipment, grid, whole.ends);
  whole.devices.on_faces = std::move(sites.on_faces);
  for (const device_site& site : sites.in_cells) whole.devices.inflows.push_back({site});
  return whole;
}

/// From one node to another, with a wall where that is no end. A single cell becomes two.
[[gnu::cold]] inline steady_part part_between(const steady_part& whole, index from, index to) {
  std::vector<double> nodes;
  for (index j = from; j <= to; ++j) nodes.push_back(whole.grid.node(j));
  const bool is_single = to - from == 1;
  if (is_single) nodes.insert(nodes.begin() + 1, whole.grid.centre(from));
  steady_part part{
      pipeline_grid(std::move(nodes)),
      {from == 0 ? whole.ends[0] : wall{}, to == whole.grid.cells() ? whole.ends[1] : wall{}},
      {whole.devices.all, whole.devices.time}};
  for (fixed_inflow each : whole.devices.inflows) {
    each.site.at -= from;
    if (each.site.at < 0 || each.site.at >= to - from) continue;
    if (is_single) each.site.at = part.grid.cell_at(whole.devices.all[each.site.number].x);
    part.devices.inflows.push_back(each);
  }
  for (device_site each : whole.devices.on_faces) {
    each.at -= from;
    if (each.at > 0 && each.at < to - from) part.devices.on_faces.push_back(each);
  }
  return part;
}

[[gnu::cold]] inline void append_flow(steady_profile& left, const steady_profile& right) {
  std::vector<double> nodes;
  for (index j = 0; j < left.grid.cells(); ++j) nodes.push_back(left.grid.node(j));
  for (index j = 0; j <= right.grid.cells(); ++j) nodes.push_back(right.grid.node(j));
  left.grid = pipeline_grid(std::move(nodes));
  left.cells.insert(left.cells.end(), right.cells.begin(), right.cells.end());
  left.faces.insert(left.faces.end(), right.faces.begin() + 1, right.faces.end());
  left.outlet_pressure = right.outlet_pressure;
  for (std::size_t k = 0; k < left.devices.size(); ++k) {
    if (right.devices[k].pressure != 0) left.devices[k] = right.devices[k];
  }
}

/// Whether a device lets nothing pass this way.
inline bool blocks(const fixed_devices& devices, const device_site& site, double way) {
  const local_fluids any{water(), air()};
  const arriving_fluid fluid(any, {0, any.liquid.density}, atmosphere, atmosphere);
  const placed_device& device = devices.all[site.number];
  return !is_finite(checked_drop(device, {devices.time, checked_setting(device, devices.time),
                                          way * creeping_speed, fluid.density(), 1, 9.81, &fluid}));
}

/// Calls `work` with the rates of a part, and returns the last line that it has solved.
template <class Model>
auto with_device_rates(const Model& model, const steady_part& part,
                       callback<void(device_rates&)> work) {
  std::optional<typename Model::profile_type> last;
  const auto solve = [&](const steady_part& fixed) -> const steady_profile& {
    return *(last = model.solve(fixed.grid, fixed.ends, fixed.devices));
  };
  const auto cell = [&](double x, double p) { return model.cell(last ? &*last : nullptr, x, p); };
  device_rates rates(part, {solve, cell});
  work(rates);
  return last;
}

template <class Model>
typename Model::profile_type steady_in_parts(const Model& model, const steady_part& part) {
  const fixed_devices& devices = part.devices;
  const auto parted_at = [&](const device_site& site) {
    try {
      auto left = steady_in_parts(model, part_between(part, 0, site.at));
      const auto right = steady_in_parts(model, part_between(part, site.at, part.grid.cells()));
      const double held = left.outlet_pressure - right.inlet_pressure;
      Model::append(left, right);
      for (const device_site& each : devices.on_faces) {
        if (each.at == site.at)
          left.devices[each.number] = {devices.all[each.number].setting(devices.time)};
      }
      left.devices[site.number].pressure = held;
      return left;
    } catch (const input_error& failure) {
      throw input_error(message(words_for(devices.all[site.number]),
                                " is shut. For the part on one side of it, ", failure.what()));
    }
  };
  for (const device_site& site : devices.on_faces) {
    if (blocks(devices, site, 1) && blocks(devices, site, -1)) return parted_at(site);
  }
  try {
    std::vector<device_reading> readings;
    auto found =
        with_device_rates(model, part, [&](device_rates& rates) { readings = rates.solve(); });
    found->devices = std::move(readings);  // NOLINT(bugprone-unchecked-optional-access)
    return std::move(*found);              // NOLINT(bugprone-unchecked-optional-access)
  } catch (const input_error&) {
    // The pressures may hold a check valve shut.
    const auto is_open = [](const line_end& end) {
      return std::holds_alternative<outlet_conditions>(end);
    };
    for (const device_site& site : devices.on_faces) {
      if (!blocks(devices, site, -1) || !std::ranges::all_of(part.ends, is_open)) continue;
      auto found = parted_at(site);
      if (found.devices[site.number].pressure <= 0) return found;
    }
    throw;
  }
}

}  // namespace twophase::detail
