// Whether a case's grid suits its flow.
#pragma once

#include <twophase/case/file/line_case.hpp>

namespace twophase::detail::cases {

/// Whether gas can burst out of an end: its pressure falls below half of that inside, and no choke
/// of less than half the bore holds it back.
inline bool may_burst(const line_case& given, const line_end& end, double x, double inside) {
  const auto* const open = std::get_if<outlet_conditions>(&end);
  if (open == nullptr ||
      (open->choke && open->choke->diameter < given.line().segment_at(x).bore / 2))
    return false;
  for (double time = given.settings.start_time; std::isfinite(time);
       time = open->pressure.next_time(time)) {
    if (open->pressure(time) < inside / 2) return true;
  }
  return false;
}

inline void refine_where_it_may_burst(line_case& given) {
  const pipeline_grid& grid = given.grid;
  if (finer_at_ends(grid, true, true) == grid) return;
  const initial_state start =
      starting(given, [&] { return given.start(given.model, grid, given.settings); });
  const auto bursts = [&](const line_end& end, std::ptrdiff_t cell) {
    const pipe_state u = start(grid.centre(cell));
    return u.holdup < 1 && may_burst(given, end, grid.centre(cell), u.pressure);
  };
  given.grid = finer_at_ends(grid, bursts(given.settings.left, 0),
                             bursts(given.settings.right, grid.cells() - 1));
}

/// The farthest that the profile strays from the straight cells, up or down.
inline double missed_height(const pipe_profile& profile, const pipeline_grid& grid) {
  double missed = 0;
  for (const auto& [x, elevation] : profile.points()) {
    const std::ptrdiff_t i = grid.cell_at(x);
    const double chord =
        std::lerp(profile.elevation(grid.node(i)), profile.elevation(grid.node(i + 1)),
                  (x - grid.node(i)) / grid.length(i));
    missed = std::max(missed, std::abs(chord - elevation));
  }
  return missed;
}

struct steady_figures {
  double liquid_volume = 0;
  double drop = 0;
  /// The drop if no part of the line made up for another.
  double variation = 0;
  /// What a run would add to the drop, whose faces have the state of the cell before them.
  double upwinding = 0;
};

/// Nothing if the ends have no steady flow at that time.
inline std::optional<steady_figures> steady_figures_on(const line_case& given,
                                                       const pipeline_grid& grid, double time) {
  line_settings ends = given.settings;
  ends.start_time = time;
  try {
    const steady_profile steady = given.model.steady(grid, ends);
    steady_figures found{.drop = steady.inlet_pressure - steady.outlet_pressure};
    double last = steady.inlet_pressure;
    bool flows = false;
    const device_sites sites = sites_of(ends.equipment, grid, {ends.left, ends.right});
    for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) {
      const pipe_state u = steady(grid.centre(i));
      found.liquid_volume += u.holdup * grid.length(i) * given.line().area_at(grid.centre(i));
      found.variation += std::abs(u.pressure - std::exchange(last, u.pressure));
      if (i > 0 && !sites.is_cut(i) && given.model.table() != nullptr &&
          steady.gas_flow + steady.liquid_flow > 0) {
        const point_flow& before = steady.cells[static_cast<std::size_t>(i - 1)];
        found.upwinding += u.pressure - before.state.pressure -
                           before.pressure_gradient * (grid.centre(i) - grid.centre(i - 1));
      }
      flows = flows || u.gas_velocity != 0 || u.liquid_velocity != 0;
    }
    return flows ? std::optional(found) : std::nullopt;
  } catch (const error&) {
    return std::nullopt;
  }
}

/// What the steady line on a finer grid says against this one; nothing if there is no such line.
inline std::optional<std::string> steady_error_of_grid(const line_case& given) {
  constexpr double tolerated = 0.05;
  // Hills can all but cancel a drop, whose share then says nothing.
  constexpr double least_drop = 0.1;
  const std::ptrdiff_t usual = grid_along(given.line()).cells();
  if (given.grid.cells() >= usual) return "";
  // These would cost many times as much as the run's own start.
  const auto needs_search = [](const case_device& each) {
    return each.kind == device_kind::reservoir || each.kind == device_kind::leak;
  };
  if (std::ranges::any_of(given.devices, needs_search)) return std::nullopt;
  const pipeline_grid finer = grid_along(given.line(), 2 * usual);
  for (const double time : {given.settings.start_time, given.end_time}) {
    const auto ours = steady_figures_on(given, given.grid, time);
    const auto right = ours ? steady_figures_on(given, finer, time) : std::nullopt;
    if (!ours || !right) continue;
    const double trace = 1e-6 * given.line().area_at(0) * finer.right();
    const double of_liquid =
        right->liquid_volume > trace ? ours->liquid_volume / right->liquid_volume - 1 : 0;
    const double of_drop =
        (ours->drop + ours->upwinding - right->drop) /
        std::copysign(std::max(std::abs(right->drop), least_drop * right->variation), right->drop);
    if (!(std::abs(of_liquid) > tolerated || std::abs(of_drop) > tolerated)) return "";
    const auto off_by = [](double share) {
      return message(std::lround(100 * std::abs(share)), share < 0 ? " % less" : " % more");
    };
    return message("in steady flow they give ", off_by(of_liquid), " liquid and ", off_by(of_drop),
                   " pressure drop than ", finer.cells(), " cells do");
  }
  return std::nullopt;
}

inline void warn_of_coarse_grid(const entry& pipe, const line_case& given) {
  const entry key = pipe[pipe["nodes"] ? "nodes" : "cells"];
  const pipe_profile& profile = given.line().profile();
  const auto [low, high] = std::ranges::minmax(profile.points(), {}, &profile_point::elevation);
  const double missed = missed_height(profile, given.grid);
  if (missed > given.line().section().height() + 0.05 * (high.elevation - low.elevation))
    key.warn("are too few: they miss the profile by " + text_of(missed, 3) + " m");

  const double lost = 1 - kept_undulation(given.line())(given.grid);
  if (!key && lost <= 0.05) return;
  if (const std::optional<std::string> error = steady_error_of_grid(given)) {
    if (!error->empty()) key.warn("are too few: " + *error);
  } else if (lost > 0.05) {
    key.warn(message("are too few: they lose ", std::lround(100 * lost),
                     " % of the profile's climb and fall, and the liquid and the pressure drop may "
                     "be that much too low"));
  }
}

}  // namespace twophase::detail::cases
