// The steady flow of a line without heat.
#pragma once

#include <twophase/pipeline/steady/parts.hpp>

namespace twophase {

namespace detail {

/// A rate that would still be sonic at this pressure is taken for a mistake.
inline constexpr double highest_critical_pressure = 100e5;

template <isothermal_line Line>
struct steady_model<Line> {
  using profile_type = steady_profile;

  const Line& line;
  double most_critical = highest_critical_pressure;

  steady_profile solve(const pipeline_grid& grid, const std::array<line_end, 2>& ends,
                       const fixed_devices& devices) const {
    require_no_temperature(ends);
    for (const fixed_inflow& each : devices.inflows) {
      if (each.temperature) refuse_temperature(devices.all[each.site.number]);
    }
    return steady_ends(course_of(line), fluids_along(line.fluids()), grid, ends, devices)
        .solve(most_critical);
  }

  steady_cell cell(const steady_profile* /*last*/, double /*x*/, double /*pressure*/) const {
    return {line.fluids()};
  }

  static void append(steady_profile& left, const steady_profile& right) {
    append_flow(left, right);
  }
};

}  // namespace detail

/// Between the ends of these settings and through their equipment, with the values of the start
/// time. One end at least must be open to a pressure, or a device must follow it.
template <detail::isothermal_line Line>
steady_profile steady_line(const Line& line, const pipeline_grid& grid,
                           const std::type_identity_t<settings<Line>>& ends) {
  return detail::steady_in_parts(detail::steady_model<Line>{line}, detail::part_of(grid, ends));
}

/// For flows on the left and a pressure on the right, which they must reach: rates that would be
/// critical there are refused.
template <detail::isothermal_line Line>
steady_profile steady_line(const Line& line, const pipeline_grid& grid, const inlet_flows& inlet,
                           const outlet_conditions& outlet, double time = 0) {
  return detail::steady_model<Line>{line, 0}.solve(grid, {inlet, outlet}, {.time = time});
}

}  // namespace twophase
