// One case at many rates, or at many values of any of its numbers.
#pragma once

#include <twophase/case/results/steady_run.hpp>
#include <twophase/case/results/sweep_report.hpp>

#include <twophase/run/ensemble.hpp>

namespace twophase::detail::cases {

inline line_settings with_rates(line_settings settings, const swept_rates& rates) {
  if (rates.gas) std::get<inlet_flows>(settings.left).gas = *rates.gas;
  if (rates.liquid) std::get<inlet_flows>(settings.left).liquid = *rates.liquid;
  return settings;
}

/// The mean over the last third of a run of what passes an end, which is "_in" or "_out". A steady
/// run has only its outflow.
inline double late_rate(const sheet& rows, const std::string& head, const char* end) {
  if (rows.rows() < 2) return rows[head + "_outflow"].back();
  const std::size_t row = std::min(2 * rows.rows() / 3, rows.rows() - 2);
  return (rows[head + end].back() - rows[head + end][row]) /
         (rows["time"].back() - rows["time"][row]);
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
  for (const varied_value& each : given.varied) figures.emplace_back(each.key, text_of(each.value));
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
    if (!given.is_steady)
      add(head + "_inflow", [&] { return (*rows)[head + "_in"].back() / duration_of(given); });
    if (is_study(given)) add(head + "_outflow", [&] { return late_rate(*rows, head, "_out"); });
  }
  if (is_study(given)) {
    for (const std::string head : {"liquid", "gas"})
      add(head + "_outflow", [&] { return late_rate(*rows, head, "_out"); });
    for (const std::string& name : names_of_device_columns(given)) add(name, last_of(name));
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

/// A row of sweep.csv. A failure ends only this case.
inline std::string sweep_row(const line_case& given, const line_settings& settings,
                             const std::function<control(double)>& report) {
  std::string rates = ",";
  const auto* const inlet = std::get_if<inlet_flows>(&settings.left);
  if (inlet != nullptr)
    rates = text_of(inlet->gas(given.end_time)) + ',' + text_of(inlet->liquid(given.end_time));
  const auto row = [&](std::string_view state, const sheet* rows, const std::string& remark) {
    std::string text = message(rates, ",", state);
    for (const auto& figure : sweep_figures(given, rows)) text += ',' + figure.second;
    return text + ',' + csv_field(remark);
  };
  try {
    if (report(0) == control::stop) return row("stopped", nullptr, "");
    std::optional<thermal_profile> steady;
    try {
      if (given.is_steady) steady = given.model.steady(given.grid, settings);
    } catch (const input_error& failure) {
      return row("none", nullptr, failure.what());
    }
    line_solver run =
        steady ? solver_at(given, settings, *steady) : solver_for(given, settings, given.start);
    trends seen(given, run);
    seen.close_loops(run);
    if (!steady) {
      run.advance_to(given.end_time, seen, [&](const line_solver& now) {
        return report((now.time() - settings.start_time) / duration_of(given));
      });
    }
    if (run.time() < given.end_time) return row("stopped", nullptr, "");
    const sheet rows = steady ? steady_row(given, run, *steady) : seen.up_to(run);
    if (inlet == nullptr) {
      const per_fluid<double> in = steady ? flows_at_inlet(given, *steady)
                                          : per_fluid<double>{late_rate(rows, "gas", "_in"),
                                                              late_rate(rows, "liquid", "_in")};
      rates = text_of(in.gas) + ',' + text_of(in.liquid);
    }
    std::string remark;
    for (const std::string& each : cautions(given, rows))
      remark += (remark.empty() ? "" : "; ") + each;
    return row(name(late_pressure_in(rows).verdict), &rows, remark);
  } catch (const std::exception& failure) {
    return row("failed", nullptr, message("error: ", failure.what()));
  }
}

using case_reader = std::function<line_case(std::size_t)>;

inline std::size_t count_of_choices(const line_case& given) {
  std::size_t count = 1;
  for (const varied_value& each : given.varied) count *= each.choices;
  return count;
}

/// A value that is wrong in itself is refused before any case runs. Its warnings join the first
/// case's.
inline void check_each_value(line_case& first, const case_reader& read) {
  if (count_of_choices(first) * first.sweep.size() > most_swept_cases) {
    throw limit_error(message(first.source.path.string(),
                              ": the sweep has more cases than the limit of ", most_swept_cases));
  }
  std::vector<std::string>& warnings = first.source.warnings;
  for (std::size_t stride = 1; const varied_value& each : first.varied) {
    for (std::size_t k = 1; k < each.choices; ++k) {
      const line_case other = read(k * stride);
      for (const std::string& warning : other.source.warnings) {
        if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
      }
    }
    stride *= each.choices;
  }
}

inline case_result run_sweep(const line_case& given, const case_reader& read,
                             const case_options& options, const execution& policy) {
  std::unique_ptr<results_folder> folder;
  on_first_rank(policy, [&] {
    folder = folder_for(given, options, {"sweep.csv", "summary.txt"});
    tell_warnings(given, options);
  });
  const std::size_t choices = count_of_choices(given);
  const std::size_t count = choices * given.sweep.size();
  // Each rank knows only how far its own cases are.
  const double own = std::ceil(static_cast<double>(count) / policy.ranks());
  std::atomic<double> done = 0;
  std::atomic<bool> stopped = false;
  const auto run = [&](std::size_t k) {
    double counted = 0;
    const auto report = [&](double share) {
      const double so_far = done += share - std::exchange(counted, share);
      if (is_told_to_stop(options, so_far / own)) stopped = true;
      return stopped ? control::stop : control::proceed;
    };
    const auto row_for = [&](const line_case& one) {
      return sweep_row(one, with_rates(one.settings, given.sweep[k / choices]), report);
    };
    std::string row = k % choices == 0 ? row_for(given) : row_for(read(k % choices));
    done += 1 - counted;
    return row;
  };
  const std::vector<std::string> rows = run_ensemble(count, run, policy);
  if (policy.rank() != 0) return {};
  std::vector<std::string> names{"gas", "liquid", "state"};
  for (const auto& figure : sweep_figures(given, nullptr)) names.push_back(figure.first);
  names.emplace_back("remark");
  return deliver_sweep(given, options, folder.get(), {names, rows});
}

}  // namespace twophase::detail::cases
