// A run in words.
#pragma once

#include <twophase/case/results/findings.hpp>

#include <iomanip>
#include <sstream>

namespace twophase::detail::cases {

/// Five digits, with no exponent for the sizes of a pipeline.
inline std::string figure(double value, int digits = 5) {
  return text_of(to_digits(value, digits) + 0.0, 12);
}

inline std::string span_of_time(double seconds) {
  const std::string exact = text_of(seconds, 8) + " s";
  return std::abs(seconds) < 7200 ? exact : exact + " (" + figure(seconds / 3600, 4) + " h)";
}

inline std::string summary_line(std::string_view head, const std::vector<std::string>& cells) {
  std::ostringstream line;
  // A degree sign takes two bytes.
  const int width = head.find("°") == std::string_view::npos ? 24 : 25;
  line << std::left << std::setw(width) << head << std::right;
  for (const std::string& each : cells) line << ' ' << std::setw(11) << each;
  return line.str() + '\n';
}

inline std::string table_of_extremes(const sheet& rows) {
  std::string text = summary_line("", {"start", "end", "lowest", "highest"});
  const auto add = [&](std::string_view head, std::string_view name, double unit_size) {
    const std::vector<double>& values = rows[name];
    auto [low, high] = std::ranges::minmax(values);
    for (const extreme_column& each : extreme_columns) {
      if (each.source == name) (each.is_peak ? high : low) = rows[each.name].back();
    }
    std::vector<std::string> cells;
    for (const double each : {values.front(), values.back(), low, high})
      cells.push_back(figure(each / unit_size));
    text += summary_line(head, cells);
  };
  add("Inlet pressure, bara", "inlet_pressure", 1e5);
  add("Outlet pressure, bara", "outlet_pressure", 1e5);
  add("Highest pressure, bara", "highest_pressure", 1e5);
  add("Liquid inventory, kg", "liquid_inventory", 1);
  add("Gas inventory, kg", "gas_inventory", 1);
  add("Liquid outflow, kg/s", "liquid_outflow", 1);
  add("Gas outflow, kg/s", "gas_outflow", 1);
  return text;
}

inline std::string table_of_balances(const line_case& given, const sheet& rows) {
  const auto line = [&](std::string_view head, std::vector<std::string> cells) {
    if (!rows.has("gas_added")) cells.erase(cells.begin() + 1);
    return summary_line(head, cells);
  };
  std::string text = line("Mass balance, kg", {"in", "added", "out", "gain", "rel. error"});
  for (const phase which : conserved_in(given)) {
    const auto [in, out, gain, defect, added] = balance_in(rows, which);
    text += line(message("  ", name(which)),
                 {figure(in), figure(added), figure(out), figure(gain), text_of(defect, 1)});
  }
  if (with_standard_volumes(given) == nullptr) return text;
  text += '\n' + summary_line("Standard volumes", {"in, Sm3", "out, Sm3", "last, Sm3/d"});
  for (const auto& part : standard_parts_by_name) {
    const std::string head = message("standard_", part.first);
    const auto change = [&](const char* end) {
      return rows[head + end].back() - rows[head + end].front();
    };
    text +=
        summary_line(message("  ", part.first), {figure(change("_in")), figure(change("_out")),
                                                 figure(86400 * rows[head + "_outflow"].back())});
  }
  return text;
}

inline std::string table_of_heat(const sheet& rows) {
  std::string text = summary_line("Temperature, °C", {"start", "end", "lowest", "highest"});
  for (const auto& [head, name] : {std::pair{"  at the inlet", "inlet_temperature"},
                                   {"  on arrival", "outlet_temperature"},
                                   {"  behind the choke", "temperature_behind_choke"},
                                   {"  lowest in the line", "lowest_temperature"}}) {
    if (!rows.has(name)) continue;
    const std::vector<double>& values = rows[name];
    auto [low, high] = std::ranges::minmax(values);
    if (std::string_view(name) == "lowest_temperature") low = rows["least_temperature"].back();
    std::vector<std::string> cells;
    for (const double each : {values.front(), values.back(), low, high})
      cells.push_back(figure(std::round(100 * (each - zero_celsius)) / 100));
    text += summary_line(head, cells);
  }
  const heat_balance energy = heat_balance_in(rows);
  const auto line = [&](std::string_view head, std::vector<std::string> cells) {
    if (!rows.has("energy_added")) cells.erase(cells.begin() + 1);
    return summary_line(head, cells);
  };
  return text + '\n' +
         line("Energy balance", {"in", "added", "out", "to ambient", "gain", "rel. error"}) +
         line("  MJ",
              {figure(energy.in / 1e6), figure(energy.added / 1e6), figure(energy.out / 1e6),
               figure(energy.lost / 1e6), figure(energy.gain / 1e6),
               text_of(energy.defect(rows["energy_inventory"].back()), 1)});
}

/// In the last row. A device on a face is where its grid has one.
inline std::string table_of_devices(const line_case& given, const line_solver& run) {
  std::string text;
  const line_settings& ends = given.settings;
  const device_sites sites = sites_of(ends.equipment, run.grid(), {ends.left, ends.right});
  const auto add = [&](const device_site& site, double x, const std::string& last) {
    const device_reading& own = run.devices()[site.number];
    text += summary_line("  " + ends.equipment[site.number].name,
                         {figure(x), figure(own.setting, 3), figure(own.gas_flow, 4),
                          figure(own.liquid_flow, 4), figure(own.pressure / 1e5, 4), last});
  };
  if (!sites.in_cells.empty()) {
    text += '\n' + summary_line(
                       given.model.table() != nullptr ? "Into the line, standard" : "Into the line",
                       {"x, m", "setting", "gas, kg/s", "liquid", "bara",
                        given.is_steady ? "" : "in all, kg"});
  }
  for (const device_site& site : sites.in_cells) {
    const device_reading& own = run.devices()[site.number];
    add(site, ends.equipment[site.number].x,
        given.is_steady ? "" : figure(own.gas_passed + own.liquid_passed));
  }
  if (!sites.on_faces.empty()) {
    text += '\n' + summary_line("Along the line", {"x, m", "setting", "gas, kg/s", "liquid",
                                                   "drop, bar", "power, kW"});
  }
  for (const device_site& site : sites.on_faces)
    add(site, run.grid().node(site.at), figure(run.devices()[site.number].power / 1e3, 4));
  return text;
}

inline std::string words_on_control(const line_case& given, const sheet& rows) {
  std::string text;
  for (const case_controller& each : given.controllers) {
    const auto late = [&](const std::string& name) {
      const std::vector<double>& values = rows[name];
      const auto [low, high] =
          std::minmax_element(values.begin() + 2 * std::ssize(values) / 3, values.end());
      return figure(*low, 4) + " to " + figure(*high, 4);
    };
    text += message("\nControl of ", each.law.acts_on, ": in the last third, the setting spans ",
                    late("setting_of_" + each.law.acts_on), ", and ", each.measures, " ",
                    late(each.measures), " for a set point of ",
                    figure(each.law.set_point(rows["time"].back())));
  }
  return text;
}

inline std::string words_on_limit(const line_case& given, const sheet& rows) {
  const std::vector<double>& margins = rows["temperature_margin"];
  const auto row = static_cast<std::size_t>(std::ranges::min_element(margins) - margins.begin());
  std::string text =
      message("\nMargin to the limit: ", figure(margins.front(), 3), " K at the start, and least, ",
              figure(margins[row], 3), " K, at ", figure(rows["least_margin_at"][row]), " m and ",
              span_of_time(rows["time"][row]));
  const std::optional<double> shut_in = time_of_shut_in(given);
  if (!shut_in || *shut_in > rows["time"].back()) {
    const std::optional<limit_crossing> crossing = first_crossing(rows, rows["time"].front());
    if (!crossing) return text;
    return text + message("\nThe limit is first crossed at ", figure(crossing->x), " m and ",
                          span_of_time(to_digits(crossing->time, 4)));
  }
  text += "\nCool-down: the limit is ";
  const std::string event = " the shut-in at " + span_of_time(*shut_in);
  const std::optional<limit_crossing> crossing = first_crossing(rows, *shut_in);
  if (!crossing) return text + "not crossed after" + event;
  if (crossing->time == *shut_in)
    return text + message("already crossed at ", figure(crossing->x), " m at", event);
  return text + message("first crossed at ", figure(crossing->x), " m, ",
                        span_of_time(to_digits(crossing->time - *shut_in, 4)), " after", event);
}

inline std::string words_on_cycle(const late_pressure& late, double interval) {
  const cycle& swings = late.swings;
  const std::string extent = message(figure(swings.low / 1e5), " to ", figure(swings.high / 1e5),
                                     " bara from ", span_of_time(late.from), " on");
  if (late.verdict == behaviour::steady) return "none; the inlet pressure ends steady";
  if (swings.periods.empty()) return "none; the inlet pressure spans " + extent;
  const auto [shortest, longest] = std::ranges::minmax(swings.periods);
  std::string text = message("period ", figure(swings.period(), 4), " s (");
  text += swings.periods.size() == 1 ? "seen once"
                                     : message(swings.periods.size(), " of ", figure(shortest, 4),
                                               " to ", figure(longest, 4), " s");
  text += "); inlet pressure " + extent;
  if (late.verdict != behaviour::cycling) text += "; it dies down";
  if (swings.period() < 8 * interval) text += "; shorten run.interval to be sure";
  return text;
}

/// Stretch by stretch if there are few, and else the share of each.
inline std::string words_on_patterns(const line_solver& run) {
  constexpr double trace = 1e-6;
  constexpr std::size_t most_stretches = 12;
  struct stretch {
    std::string_view pattern;
    double from;
    double to;
  };
  std::vector<stretch> stretches;
  std::map<std::string_view, double> lengths;
  const pipeline_grid& grid = run.grid();
  for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) {
    const std::string_view pattern = run[i].holdup < trace       ? "gas alone"
                                     : run[i].holdup > 1 - trace ? "liquid alone"
                                                                 : name(run.pattern(i));
    if (stretches.empty() || stretches.back().pattern != pattern)
      stretches.push_back({pattern, grid.node(i), 0});
    stretches.back().to = grid.node(i + 1);
    lengths[pattern] += grid.length(i);
  }
  std::string text;
  if (stretches.size() <= most_stretches) {
    for (const auto& [pattern, from, to] : stretches)
      text += message("  ", pattern, " from ", figure(from), " to ", figure(to), " m\n");
    return text;
  }
  for (const auto& [pattern, length] : lengths)
    text += message("  ", pattern, " in ", figure(100 * length / grid.right(), 3),
                    " % of the length\n");
  return message(text, "  profile.csv has the ", stretches.size(), " stretches\n");
}

inline std::string words_on_surge(const line_case& given, const sheet& rows) {
  if (!given.drain_rate) return "not computed; it needs output.drain_rate";
  const std::vector<double>& largest = rows["largest_surge_volume"];
  std::string text = message(figure(largest.back(), 4), " m³ at a drain rate of ",
                             figure(*given.drain_rate), " kg/s");
  if (largest.back() == 0) return text;
  if (rows["surge_volume"].back() == largest.back()) return text + ", and still rising";
  const auto row = std::ranges::find(largest, largest.back()) - largest.begin();
  return text + ", reached by " + span_of_time(rows["time"].begin()[row]);
}

inline std::string words_on_course(const line_solver& run) {
  const std::span points = run.model().profile().points();
  const auto [low, high] = std::ranges::minmax(points, {}, &profile_point::elevation);
  return message(figure(run.grid().right()), " m in ", run.grid().cells(), " cells; elevation ",
                 figure(points.front().elevation), " m at the inlet, ",
                 figure(points.back().elevation), " m at the outlet, and from ",
                 figure(low.elevation), " to ", figure(high.elevation), " m");
}

inline std::string cautions_on_input(const line_case& given) {
  std::string text;
  for (const std::string& each : given.source.warnings) text += "Caution: " + each + '\n';
  return text;
}

/// `ending` says why the run ended early, if it did.
inline std::string summary_of(const line_case& given, const line_solver& run, const sheet& rows,
                              const std::string& ending) {
  std::string text =
      message(given.title, "\n", words_on_course(run), "\nFrom ",
              span_of_time(rows["time"].front()), " to ", span_of_time(run.time()), " in ",
              run.statistics().steps, " steps\n", ending, ending.empty() ? "\n" : "\n\n");
  text += table_of_extremes(rows) + '\n' + table_of_balances(given, rows);
  if (given.has_energy) text += '\n' + table_of_heat(rows);
  text += table_of_devices(given, run) + words_on_control(given, rows);
  if (given.limit) text += words_on_limit(given, rows);
  text += "\nCycle: " + words_on_cycle(late_pressure_in(rows), given.interval);
  text += "\nSurge volume: " + words_on_surge(given, rows);
  text += "\nFlow patterns at the end:\n" + words_on_patterns(run);
  text += cautions_on_input(given);
  for (const std::string& each : cautions(given, rows)) text += "Caution: " + each + '\n';
  return text;
}

}  // namespace twophase::detail::cases
