// A reservoir's inflow against the pressure that the line needs to lift it.
#pragma once

#include <twophase/pipeline/steady/steady_line.hpp>

namespace twophase {

struct well_point {
  /// From the reservoir, in kg/s.
  double gas_flow;
  double liquid_flow;
  /// At which it gives them, and what the line then needs there, if it can take them.
  double inflow_pressure;
  std::optional<double> lift_pressure;
  /// Of an operating point: whether a little more flow would need more pressure than it gets.
  bool is_stable = false;
};

struct inflow_and_lift {
  /// Both by falling rate. `steady_line` gives the first of the points.
  std::vector<well_point> curves;
  std::vector<well_point> points;
};

namespace detail {

[[gnu::cold]] inline inflow_and_lift scan_inflow(device_rates& rates, const placed_device& device) {
  const auto own = std::ranges::find(
      rates.unknowns, &device, [&](const auto& each) { return &rates.device_of(each.inflow); });
  if (own == rates.unknowns.end())
    throw input_error(words_for(device) + " has no rate that follows the pressure");
  if (!rates.has_open_end()) refuse_steady_ends("neither is open to a pressure");
  const auto try_at = [&](double p) { return rates.try_settled(*own, p); };
  const auto point = [](const device_rates::trial& each, bool is_stable) {
    return well_point{each.rates.gas, each.rates.liquid, each.pressure, each.needed, is_stable};
  };
  const auto all = device_rates::scan(*own, try_at, [](const auto& /*trial*/) { return false; });
  inflow_and_lift found;
  for (std::size_t k = 0; k < all.size(); ++k) {
    found.curves.push_back(point(all[k], false));
    if (k == 0 || (all[k - 1].miss < 0) == (all[k].miss < 0)) continue;
    if (const auto crossing = device_rates::crossing(all[k - 1], all[k], try_at))
      found.points.push_back(point(*crossing, all[k - 1].miss < 0));
  }
  return found;
}

}  // namespace detail

/// Of the device that has this number in the settings' equipment. The others follow its rate.
template <detail::pipeline_model Line>
inflow_and_lift operating_points(const Line& line, const pipeline_grid& grid,
                                 const std::type_identity_t<settings<Line>>& given,
                                 std::size_t device = 0) {
  if (device >= given.equipment.size())
    throw input_error(detail::message("the settings have no device of the number ", device));
  inflow_and_lift found;
  const detail::steady_part whole = detail::part_of(grid, given);
  detail::with_device_rates(detail::steady_model<Line>{line}, whole,
                            [&](detail::device_rates& rates) {
                              found = detail::scan_inflow(rates, given.equipment[device]);
                            });
  return found;
}

}  // namespace twophase
