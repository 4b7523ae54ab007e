// The gnuplot scripts for a run and for a sweep. They take columns by number, so that no name from
// a case is ever more than a title.
#pragma once

#include <twophase/case/results/delivery.hpp>
#include <twophase/case/results/gnuplot_text.hpp>
#include <twophase/case/results/holdup_map.hpp>
#include <twophase/case/results/standard_trends.hpp>

#include <set>

namespace twophase::detail::cases {

inline std::string title_of(const line_case& given) {
  constexpr std::size_t fits = 80;
  return gnuplot_label(given.title, fits);
}

inline plot_script plot(const std::string& name, const std::string& size,
                        const std::string& commands) {
  return {name, message("set terminal pngcairo size ", size, " font ',11'\nset output '", name,
                        ".png'\nset datafile separator ','\nset datafile columnheaders\n"
                        "blue = '#1f77b4'; orange = '#ff7f0e'; grey = '#777777'\n",
                        commands, "\n")};
}

struct axis_unit {
  std::string_view name;
  double size;
};

inline axis_unit unit_for_time(double span) {
  return span > 4 * 3600 ? axis_unit{"h", 3600}
         : span > 1800   ? axis_unit{"min", 60}
                         : axis_unit{"s", 1};
}

inline axis_unit unit_for_length(double length) {
  return length > 5000 ? axis_unit{"km", 1000} : axis_unit{"m", 1};
}

inline std::string panels(const line_case& given, int count) {
  return message(
      "set encoding utf8\nset termoption noenhanced\nset multiplot layout ", count, ",1 title ",
      title_of(given),
      "\nset lmargin 12; set rmargin 12; set grid; set autoscale xfix\n"
      "set key at graph 1, 1 right bottom vertical maxrows 1 samplen 1\nset tmargin 2\n");
}

/// A vertical axis for these values, which is not empty if they are constant.
inline std::string axis(std::string_view which, std::string_view label, double low, double high) {
  const double size = std::max(std::abs(low), std::abs(high));
  const double margin = size < 1e-9 ? 1 : 0.04 * (high - low) + 1e-4 * size;
  return message("set ", which, "label '", label, "'; set ", which, "range [", low - margin, ":",
                 high + margin, "]\n");
}

inline plot_script plot_trends(const line_case& given, const sheet& rows) {
  if (rows.rows() < 2) return {"trends"};
  struct curve {
    std::string column;
    std::string title;
  };
  const axis_unit time = unit_for_time(rows["time"].back() - rows["time"].front());
  std::string script;
  int count = 0;
  constexpr std::size_t longest_name = 20;
  const auto panel = [&](std::string_view label, double size, const std::vector<curve>& curves,
                         double zero = 0) {
    std::string lines;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (int colour = 0; const auto& [column, title] : curves) {
      low = std::min(low, (std::ranges::min(rows[column]) - zero) / size);
      high = std::max(high, (std::ranges::max(rows[column]) - zero) / size);
      lines +=
          message(lines.empty() ? "plot " : ", ", "'trends.csv' using ($1/", time.size, "):($",
                  rows.number_of(column) + 1, "/", size, zero == 0 ? "" : message("-", zero),
                  ") with lines lw 2 lt ", ++colour, " title ", gnuplot_label(title, longest_name));
    }
    // The legend takes rows of three above its panel.
    script += message("set key maxrows ", (curves.size() + 2) / 3, "; set tmargin ",
                      curves.size() > 3 ? 4 : 2, "\n", axis("y", label, low, high), lines, "\n");
    ++count;
  };
  constexpr std::size_t most_probes_shown = 4;
  std::vector<curve> pressures{{"inlet_pressure", "inlet"}, {"outlet_pressure", "outlet"}};
  for (std::size_t k = 0; k < std::min(given.probes.size(), most_probes_shown); ++k)
    pressures.push_back({"pressure_at_" + given.probes[k].name, given.probes[k].name});
  panel("pressure, bara", 1e5, pressures);
  if (given.has_energy) {
    std::vector<curve> temperatures{{"inlet_temperature", "inlet"},
                                    {"outlet_temperature", "outlet"},
                                    {"lowest_temperature", "lowest"}};
    for (std::size_t k = 0; k < std::min(given.probes.size(), most_probes_shown - 1); ++k)
      temperatures.push_back({"temperature_at_" + given.probes[k].name, given.probes[k].name});
    panel("temperature, °C", 1, temperatures, zero_celsius);
  }
  if (given.limit) panel("margin to the limit, K", 1, {{"temperature_margin", ""}});
  std::vector<curve> settings;
  settings.reserve(given.controllers.size());
  for (const case_controller& each : given.controllers)
    settings.push_back({"setting_of_" + each.law.acts_on, each.law.acts_on});
  settings.resize(std::min(settings.size(), most_probes_shown));
  if (!settings.empty()) panel("controlled setting", 1, settings);
  panel("liquid in the line, kg", 1, {{"liquid_inventory", ""}});
  panel("liquid outflow, kg/s", 1, {{"liquid_outflow", ""}});
  if (given.drain_rate) panel("surge volume, m³", 1, {{"surge_volume", ""}});
  script += message("set xlabel 'time, ", time.name, "'\n");
  panel("gas outflow, kg/s", 1, {{"gas_outflow", ""}});
  return plot("trends", message("900,", 40 + 210 * count),
              panels(given, count) +
                  "do for [k=1:6] { set linetype k lc rgb word(blue.' '.orange.' #2ca02c #d62728 "
                  "#9467bd #8c564b', k) }\n" +
                  script + "unset multiplot");
}

/// The line's path by temperature and pressure, with the feed's bubble and dew points near it.
inline std::string phase_plane_of(const line_case& given, const line_solver& run) {
  std::vector<double> temperatures;
  std::vector<double> pressures;
  for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
    temperatures.push_back(run[i].temperature);
    pressures.push_back(run[i].pressure);
  }
  constexpr double margin = 10;
  const auto [coldest, warmest] = std::ranges::minmax(temperatures);
  double highest = std::ranges::max(pressures);
  std::string envelope;
  if (const tabulated_fluid* fluid = given.model.table()) {
    const double reach = 2 * highest;
    for (const auto& [t, p] :
         envelope_of(*fluid->equilibria(), coldest - margin, warmest + margin)) {
      if (p > reach) continue;
      highest = std::max(highest, p);
      envelope += message(t - zero_celsius, ",", p / 1e5, "\n");
    }
  }
  const std::string path = "'profile.csv' using ($8-273.15):($3/1e5)";
  return message(
      envelope.empty() ? "" : "$envelope << END\nT,p\n" + envelope + "END\n",
      axis("x", "temperature, °C", coldest - margin - zero_celsius,
           warmest + margin - zero_celsius),
      axis("y", "pressure, bara", 0, highest / 1e5), "plot ", path,
      " with lines lw 2 lc rgb blue title 'the line', ", path,
      " every ::0::0 with points pt 7 lc rgb blue title 'its inlet'",
      given.limit
          ? ", '' using ($8-$9-273.15):($3/1e5) with lines lw 2 dt 2 lc rgb orange title 'limit'"
          : "",
      envelope.empty() ? ""
                       : ", $envelope using 1:2 with points pt 7 ps 0.4 lc rgb grey title 'bubble "
                         "and dew points'",
      "\n");
}

inline plot_script plot_profile(const line_case& given, const line_solver& run) {
  const axis_unit length = unit_for_length(run.grid().right());
  const auto axis_of = [&](std::string_view label, const auto&... values) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
      low = std::min({low, values(i)...});
      high = std::max({high, values(i)...});
    }
    return axis("y", label, low, high);
  };
  const std::string from = message("'profile.csv' using ($1/", length.size, "):");
  const bool has_heat = run.with_heat() != nullptr;
  const int count = 4 + (has_heat ? 1 : 0) + (given.phase_plane ? 1 : 0);
  std::string script = message(
      panels(given, count), "set xrange [0:", run.grid().right() / length.size, "]\n",
      axis_of("elevation, m",
              [&](auto i) { return run.model().profile().elevation(run.grid().centre(i)); }),
      "patterns = 'stratified intermittent annular bubbly dispersed'\n"
      "colours = '#1f77b4 #d62728 #2ca02c #ff7f0e #9467bd'\n"
      "plot ",
      from, "2 with lines lc rgb grey notitle, for [k=1:5] ", from,
      "(strcol(7) eq word(patterns, k) ? $2 : NaN) with points pt 7 ps 0.6 "
      "lc rgb word(colours, k) title word(patterns, k)\n");
  script += axis_of("pressure, bara", [&](auto i) { return run[i].pressure / 1e5; }) + "plot " +
            from + "($3/1e5) with lines lw 2 lc rgb blue notitle\n";
  if (has_heat) {
    const auto celsius = [&](auto i) { return run[i].temperature - zero_celsius; };
    const auto limit = [&](auto i) {
      return celsius(i) - (given.limit ? given.limit->margin(run[i]) : 0);
    };
    script += axis_of("temperature, °C", celsius, limit) + "plot " + from +
              "($8-273.15) with lines lw 2 lc rgb blue title '" +
              (given.limit ? "fluid', " + from +
                                 "($8-$9-273.15) with lines lw 2 dt 2 lc rgb orange title 'limit"
                           : "") +
              "'\n";
  }
  script += axis_of(
                "holdup", [&](auto i) { return run[i].holdup; }, [](auto) { return 0.0; }) +
            "plot " + from + "4 with filledcurves y=0 fs solid 0.4 lc rgb blue notitle\n";
  script += message("set xlabel 'distance along the pipe, ", length.name, "'\n",
                    axis_of(
                        "velocity, m/s", [&](auto i) { return run[i].gas_velocity; },
                        [&](auto i) { return run[i].liquid_velocity; }),
                    "plot ", from, "5 with lines lw 2 lc rgb orange title 'gas', ", from,
                    "6 with lines lw 2 lc rgb blue title 'liquid'\n");
  if (given.phase_plane) script += phase_plane_of(given, run);
  return plot("profile", message("900,", 100 + 200 * count), script + "unset multiplot");
}

inline plot_script plot_holdup(const line_case& given, const holdup_map& map) {
  const double start = map.time_of(0);
  const double step = map.time_of(1) - start;
  if (map.table().rows() < 2 || step <= 0) return {"holdup"};
  const axis_unit time = unit_for_time(map.time_of(map.table().rows() - 1) - start);
  const axis_unit length = unit_for_length(given.grid.right());
  double highest = 0.01;
  for (std::size_t k = 1; k < map.table().columns.size(); ++k)
    highest = std::max(highest, std::ranges::max(map.table().columns[k]));
  return plot(
      "holdup", "900,600",
      message("set encoding utf8\nset termoption noenhanced\nset datafile nocolumnheaders\n"
              "set title ",
              title_of(given), "\nset xlabel 'distance along the pipe, ", length.name,
              "'; set ylabel 'time, ", time.name,
              "'; set cblabel 'holdup'\nset autoscale fix; set tics out; set rmargin at screen "
              "0.84; set cbrange [0:",
              highest,
              "]\nset palette defined (0 'white', 1 '#9ecae1', 2 '#3182bd', 3 '#08306b')\n"
              "plot 'holdup.csv' skip 1 matrix every ::1 using (($1-0.5)*",
              2 * map.x(0) / length.size, "):(", start / time.size, "+$2*", step / time.size,
              "):3 with image notitle"));
}

/// Logarithmic if the rates are positive and far apart, and with a mark at each if they are few.
inline std::string axis_of_rates(std::string_view which, std::string_view label,
                                 const std::set<double>& rates) {
  const double low = *rates.begin();
  const double high = *rates.rbegin();
  const double margin = (high - low) / 16;
  const bool linear = low == 0 || high < 10 * low;
  std::string commands =
      linear ? axis(which, label, low - margin, high + margin)
             : message("set logscale ", which, "; set ", which, "label '", label, "'; set ", which,
                       "range [", low / 1.4, ":", high * 1.4, "]\n");
  const auto crowded = [&](double a, double b) {
    return (linear ? (b - a) / (high - low) : std::log(b / a) / std::log(high / low)) < 0.1;
  };
  if (std::ranges::adjacent_find(rates, crowded) != rates.end()) return commands;
  commands += message("set format ", which, " '%.3g'; set ", which, "tics (");
  for (const double rate : rates) commands += message(rate, rate < high ? ", " : ")\n");
  return commands;
}

inline plot_script plot_stability(const line_case& given, const std::vector<double>& gas,
                                  const std::vector<double>& liquid, bool has_cycles) {
  // gnuplot 5.4 crashes on labels that are all undefined.
  const std::string swings =
      !has_cycles || gas.size() > 150
          ? ""
          : ", 'sweep.csv' using 1:(strcol(3) eq 'cycling' ? $2 : NaN):"
            "(sprintf('%.2g', ($6 - $5) / 1e5)) with labels offset 0, 1 font ',9' notitle";
  return plot(
      "stability", "800,600",
      message("set encoding utf8\nset termoption noenhanced\nset title ", title_of(given),
              "\nset grid; set bmargin 6; set key at screen 0.5, 0.01 center bottom maxrows 1 "
              "samplen 1\n",
              axis_of_rates("x", "gas, kg/s; above a cycle is its swing in bar",
                            {gas.begin(), gas.end()}),
              axis_of_rates("y", "liquid, kg/s", {liquid.begin(), liquid.end()}),
              "states = 'steady cycling unsettled failed stopped'\n"
              "colours = '#1f77b4 #d62728 #ff7f0e #000000 #777777'\nmarks = '6 7 9 2 4'\n"
              "plot for [k=1:5] 'sweep.csv' using 1:(strcol(3) eq word(states, k) ? $2 : NaN) "
              "with points pt int(word(marks, k)) ps 1.8 lw 2 lc rgb word(colours, k) "
              "title word(states, k)",
              swings));
}

}  // namespace twophase::detail::cases
