// The files of a sweep, from its rows.
#pragma once

#include <twophase/case/results/plots.hpp>
#include <twophase/case/results/summary.hpp>

namespace twophase::detail::cases {

/// Whether a sweep is after what the line delivers, and not after a map of its stability.
inline bool is_study(const line_case& given) {
  return given.is_steady || !given.varied.empty();
}

struct sweep_table {
  std::vector<std::string> names;
  /// As sweep.csv has them.
  std::vector<std::string> rows;

  std::size_t number_of(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  }

  std::vector<std::string> fields(std::size_t row) const {
    record_reader reader(rows[row], ',');
    reader.next();
    reader.fields.resize(names.size());
    return reader.fields;
  }

  /// Without those that are missing.
  std::vector<double> numbers(std::string_view name) const {
    std::vector<double> all;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (const std::string text = fields(k)[number_of(name)]; !text.empty())
        all.push_back(std::stod(text));
    }
    return all;
  }

  std::size_t count_of(std::string_view state) const {
    std::size_t count = 0;
    for (std::size_t k = 0; k < rows.size(); ++k)
      count += fields(k)[number_of("state")] == state ? 1 : 0;
    return count;
  }
};

/// A column of a study's summary and plot.
struct shown_column {
  std::string name;
  std::string head;
  double size = 1;
  double zero = 0;
};

inline std::vector<shown_column> results_of_study(const line_case& given) {
  std::vector<shown_column> all{{"mean_inlet_pressure", "inlet, bara", 1e5}};
  if (with_standard_volumes(given) != nullptr) {
    all.push_back({"standard_oil_outflow", "oil, Sm3/d", 1.0 / 86400});
    all.push_back({"standard_gas_outflow", "gas, Sm3/d", 1.0 / 86400});
  } else {
    all.push_back({"liquid_outflow", "liq., kg/s"});
    all.push_back({"gas_outflow", "gas, kg/s"});
  }
  if (given.has_energy) all.push_back({"outlet_temperature", "arrival, C", 1, zero_celsius});
  return all;
}

/// The columns that change from case to case.
inline std::vector<std::string> causes_in_study(const line_case& given) {
  std::vector<std::string> names;
  names.reserve(given.varied.size() + 2);
  for (const varied_value& each : given.varied) names.push_back(each.key);
  const auto changes = [&](std::optional<double> swept_rates::*rate) {
    return std::ranges::any_of(
        given.sweep, [&](const swept_rates& each) { return each.*rate != given.sweep[0].*rate; });
  };
  if (changes(&swept_rates::liquid)) names.emplace_back("liquid");
  if (changes(&swept_rates::gas) || names.empty()) names.emplace_back("gas");
  return names;
}

inline std::string summary_of_study(const line_case& given, const sweep_table& table) {
  std::string text;
  std::vector<shown_column> columns;
  for (const std::string& name : causes_in_study(given)) {
    columns.push_back({name, std::string(1, static_cast<char>('A' + columns.size()))});
    text += message(columns.back().head, " is ", name, ", in SI units\n");
  }
  std::ranges::copy(results_of_study(given), std::back_inserter(columns));
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const shown_column& each : columns) cells.push_back(each.head);
  text += '\n' + summary_line("state", cells);
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const std::vector<std::string> fields = table.fields(k);
    cells.clear();
    for (const shown_column& each : columns) {
      const std::string& own = fields[table.number_of(each.name)];
      cells.push_back(own.empty() ? "" : figure((std::stod(own) - each.zero) / each.size));
    }
    text += summary_line(fields[table.number_of("state")], cells);
    if (!fields.back().empty()) text += "  " + fields.back() + '\n';
  }
  return text;
}

inline std::string summary_of_map(const line_case& given, const sweep_table& table) {
  const tabulated_fluid* const fluid = with_standard_volumes(given);
  std::string text = summary_line(
      "state", {fluid != nullptr ? "gas, Sm3/d" : "gas, kg/s", fluid != nullptr ? "oil" : "liquid",
                "inlet, bara", "swing", "period, s"});
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const std::vector<std::string> fields = table.fields(k);
    const auto field = [&](const char* name) { return fields[table.number_of(name)]; };
    const auto at = [&](const char* name) { return std::stod(field(name)); };
    std::vector cells{figure(at("gas")), figure(at("liquid"))};
    if (fluid != nullptr) {
      const stock_tank daily = fluid->standard_volumes(86400 * at("gas"), 86400 * at("liquid"));
      cells = {figure(daily.gas), figure(daily.oil)};
    }
    if (!field("mean_inlet_pressure").empty()) {
      const double swing = at("highest_inlet_pressure") - at("lowest_inlet_pressure");
      cells.insert(cells.end(),
                   {figure(at("mean_inlet_pressure") / 1e5), figure(std::round(swing) / 1e5, 3)});
    }
    if (!field("period").empty()) cells.push_back(figure(at("period"), 4));
    text += summary_line(field("state"), cells);
    if (!fields.back().empty()) text += "  " + fields.back() + '\n';
  }
  return text;
}

/// Against the first cause, with a line for each value of the others.
inline plot_script plot_study(const line_case& given, const sweep_table& table) {
  const std::string cause = causes_in_study(given).front();
  const std::vector<shown_column> results = results_of_study(given);
  const std::size_t run = given.varied.empty() ? table.rows.size() : given.varied[0].choices;
  const bool is_joined = !given.varied.empty() || causes_in_study(given).size() == 1;
  const std::vector<double> places = table.numbers(cause);
  if (places.empty() || table.numbers(results[0].name).empty()) return {"sweep"};
  const auto [first, last] = std::ranges::minmax(places);
  std::string script = panels(given, static_cast<int>(results.size())) + axis("x", "", first, last);
  for (const shown_column& each : results) {
    const auto [low, high] = std::ranges::minmax(table.numbers(each.name));
    if (&each == &results.back())
      script += "set xlabel " + gnuplot_label(cause + ", in SI units", 80) + '\n';
    script +=
        message(axis("y", each.head, (low - each.zero) / each.size, (high - each.zero) / each.size),
                "plot for [k=0:", table.rows.size() / run - 1, "] 'sweep.csv' every ::k*", run,
                "::k*", run, "+", run - 1, " using ", table.number_of(cause) + 1, ":(($",
                table.number_of(each.name) + 1, "-", each.zero, ")/", each.size, ") with ",
                is_joined ? "linespoints" : "points", " pt 7 lw 2 lc k+1 notitle\n");
  }
  return plot("sweep", message("900,", 40 + 210 * results.size()), script + "unset multiplot");
}

inline case_result deliver_sweep(const line_case& given, const case_options& options,
                                 const results_folder* folder, const sweep_table& table) {
  const std::size_t failures = table.count_of("failed");
  if (folder != nullptr && folder->has_results() &&
      failures + table.count_of("stopped") == table.rows.size()) {
    const std::vector<std::string> first = table.fields(0);
    throw input_error(message("no case of the sweep has finished, so ", folder->path().string(),
                              " keeps its earlier results. The first has ",
                              first[table.number_of("state")],
                              first.back().empty() ? "" : " with this ", first.back()));
  }
  const std::string summary =
      given.title + "\n\n" +
      (is_study(given) ? summary_of_study(given, table) : summary_of_map(given, table)) +
      cautions_on_input(given);
  case_result result{.summary = summary, .folder = options.output};
  if (folder != nullptr) {
    std::string text;
    for (const std::string& name : table.names) text += csv_field(name) + ',';
    text.back() = '\n';
    for (const std::string& row : table.rows) text += row + '\n';
    const std::filesystem::path files = folder->begin_save();
    write_text(files / "sweep.csv", text);
    result.plots = write_report(
        files, summary,
        {is_study(given) ? plot_study(given, table)
                         : plot_stability(given, table.numbers("gas"), table.numbers("liquid"),
                                          table.count_of("cycling") > 0)},
        given);
    folder->commit();
  }
  if (options.on_results) options.on_results(result);
  if (failures == 0) return result;
  throw error(message(failures, " of ", table.rows.size(), " cases failed",
                      options.output.empty() ? ":\n" + summary
                                             : "; " + (options.output / "sweep.csv").string() +
                                                   " has the others, and the reasons"));
}

}  // namespace twophase::detail::cases
