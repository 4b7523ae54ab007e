// One case at many rates.
#pragma once

#include <twophase/case/results/plots.hpp>
#include <twophase/case/results/summary.hpp>

#include <twophase/run/ensemble.hpp>

namespace twophase::detail::cases {

inline line_settings with_rates(line_settings settings, const swept_rates& rates) {
  auto& inlet = std::get<inlet_flows>(settings.left);
  if (rates.gas) inlet.gas = *rates.gas;
  if (rates.liquid) inlet.liquid = *rates.liquid;
  return settings;
}

/// The columns of sweep.csv between the state and the remark, with their values if there are
/// `rows`.
inline std::vector<std::pair<std::string, std::string>> sweep_figures(const line_case& given,
                                                                      const sheet* rows) {
  std::vector<std::pair<std::string, std::string>> figures;
  const late_pressure late = rows != nullptr ? late_pressure_in(*rows) : late_pressure{};
  const auto add = [&](const std::string& name, const auto& value) {
    figures.emplace_back(name, rows != nullptr ? text_of(value()) : "");
  };
  const auto last_of = [&](const std::string& name) {
    return [=] { return (*rows)[name].back(); };
  };
  add("mean_inlet_pressure", [&] { return late.mean; });
  add("lowest_inlet_pressure", [&] { return late.swings.low; });
  add("highest_inlet_pressure", [&] { return late.swings.high; });
  add("period", [&] { return late.swings.period(); });
  if (late.swings.periods.empty()) figures.back().second.clear();
  add("liquid_inventory", last_of("liquid_inventory"));
  add("gas_inventory", last_of("gas_inventory"));
  if (given.drain_rate) add("surge_volume", last_of("largest_surge_volume"));
  add("mass_error", [&] {
    double largest = 0;
    for (const phase which : conserved_in(given))
      largest = std::max(largest, balance_in(*rows, which).defect);
    return largest;
  });
  for (const auto& part : standard_parts_by_name) {
    if (with_standard_volumes(given) == nullptr) break;
    const std::string head = message("standard_", part.first);
    add(head + "_inflow", [&] { return (*rows)[head + "_in"].back() / duration_of(given); });
  }
  const bool has_heat = given.model.heated() != nullptr;
  if (has_heat) {
    for (const char* name : {"outlet_temperature", "lowest_temperature", "least_temperature"})
      add(name, last_of(name));
  }
  if (given.limit)
    add("least_temperature_margin",
        [&] { return std::ranges::min((*rows)["temperature_margin"]); });
  for (const probe_place& probe : given.probes) {
    if (has_heat) add("temperature_at_" + probe.name, last_of("temperature_at_" + probe.name));
    for (const char* what : {"pressure_at_", "holdup_at_"})
      add(what + probe.name, last_of(what + probe.name));
  }
  return figures;
}

/// A row of sweep.csv from the state on. A failure ends only this case.
inline std::string sweep_row(const line_case& given, const line_settings& settings,
                             const std::function<control(double)>& report) {
  const auto row = [&](std::string_view state, const sheet* rows, const std::string& remark) {
    std::string text(state);
    for (const auto& figure : sweep_figures(given, rows)) text += ',' + figure.second;
    return text + ',' + csv_field(remark);
  };
  try {
    if (report(0) == control::stop) return row("stopped", nullptr, "");
    line_solver run = solver_for(given, settings, given.start);
    trends seen(given, run);
    run.advance_to(given.end_time, seen, [&](const line_solver& now) {
      return report((now.time() - settings.start_time) / (given.end_time - settings.start_time));
    });
    if (run.time() < given.end_time) return row("stopped", nullptr, "");
    const sheet rows = seen.up_to(run);
    std::string remark;
    for (const std::string& each : cautions(given, rows))
      remark += (remark.empty() ? "" : "; ") + each;
    return row(name(late_pressure_in(rows).verdict), &rows, remark);
  } catch (const std::exception& failure) {
    return row("failed", nullptr, message("error: ", failure.what()));
  }
}

inline case_result deliver_sweep(const line_case& given, const case_options& options,
                                 const results_folder* folder,
                                 const std::vector<std::string>& rows) {
  const auto is_lost = [](const std::string& row) {
    return row.starts_with("failed") || row.starts_with("stopped");
  };
  if (folder != nullptr && folder->has_results() && std::ranges::all_of(rows, is_lost)) {
    record_reader first(rows[0], ',');
    first.next();
    throw input_error(message("no case of the sweep has finished, so ", folder->path().string(),
                              " keeps its earlier results. The first has ", first.fields[0],
                              first.fields.back().empty() ? "" : " with this ",
                              first.fields.back()));
  }
  std::string text = "gas,liquid,state";
  for (const auto& figure : sweep_figures(given, nullptr)) text += ',' + csv_field(figure.first);
  text += ",remark\n";
  const tabulated_fluid* const fluid = with_standard_volumes(given);
  std::string summary = given.title + "\n\n" +
                        summary_line("state", {fluid != nullptr ? "gas, Sm3/d" : "gas, kg/s",
                                               fluid != nullptr ? "oil" : "liquid", "inlet, bara",
                                               "swing", "period, s"});
  std::vector<double> gas;
  std::vector<double> liquid;
  std::size_t failures = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto inlet = std::get<inlet_flows>(with_rates(given.settings, given.sweep[k]).left);
    gas.push_back(inlet.gas(given.end_time));
    liquid.push_back(inlet.liquid(given.end_time));
    text += text_of(gas[k]) + ',' + text_of(liquid[k]) + ',' + rows[k] + '\n';

    record_reader row(rows[k], ',');
    row.next();
    const auto at = [&](std::size_t field) { return std::stod(row.fields[field]); };
    std::vector cells{figure(gas[k]), figure(liquid[k])};
    if (fluid != nullptr) {
      const stock_tank daily = fluid->standard_volumes(86400 * gas[k], 86400 * liquid[k]);
      cells = {figure(daily.gas), figure(daily.oil)};
    }
    if (!row.fields[1].empty())
      cells.insert(cells.end(), {figure(at(1) / 1e5), figure(std::round(at(3) - at(2)) / 1e5, 3)});
    if (!row.fields[4].empty()) cells.push_back(figure(at(4), 4));
    summary += summary_line(row.fields[0], cells);
    if (!row.fields.back().empty()) summary += "  " + row.fields.back() + '\n';
    failures += row.fields[0] == "failed" ? 1 : 0;
  }
  summary += cautions_on_input(given);
  const bool has_cycles =
      std::ranges::any_of(rows, [](const std::string& row) { return row.starts_with("cycling"); });
  case_result result{.summary = summary, .folder = options.output};
  if (folder != nullptr) {
    const std::filesystem::path files = folder->begin_save();
    write_text(files / "sweep.csv", text);
    result.plots =
        write_report(files, summary, {plot_stability(given, gas, liquid, has_cycles)}, given);
    folder->commit();
  }
  if (options.on_results) options.on_results(result);
  if (failures == 0) return result;
  throw error(message(failures, " of ", rows.size(), " cases failed",
                      options.output.empty() ? ":\n" + summary
                                             : "; " + (options.output / "sweep.csv").string() +
                                                   " has the others, and the reasons"));
}

inline case_result run_sweep(const line_case& given, const case_options& options,
                             const execution& policy) {
  std::unique_ptr<results_folder> folder;
  on_first_rank(policy, [&] {
    folder = folder_for(given, options, {"sweep.csv", "summary.txt"});
    tell_warnings(given, options);
  });
  // Each rank knows only how far its own cases are.
  const double own = std::ceil(static_cast<double>(given.sweep.size()) / policy.ranks());
  std::atomic<double> done = 0;
  std::atomic<bool> stopped = false;
  const auto run = [&](std::size_t k) {
    double counted = 0;
    const auto report = [&](double share) {
      const double so_far = done += share - std::exchange(counted, share);
      if (is_told_to_stop(options, so_far / own)) stopped = true;
      return stopped ? control::stop : control::proceed;
    };
    std::string row = sweep_row(given, with_rates(given.settings, given.sweep[k]), report);
    done += 1 - counted;
    return row;
  };
  const std::vector<std::string> rows = run_ensemble(given.sweep.size(), run, policy);
  return policy.rank() == 0 ? deliver_sweep(given, options, folder.get(), rows) : case_result{};
}

}  // namespace twophase::detail::cases
