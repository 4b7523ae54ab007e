// A case without a time: its steady line, and a reservoir's operating points.
#pragma once

#include <twophase/case/results/plots.hpp>
#include <twophase/case/results/state_files.hpp>
#include <twophase/case/results/summary.hpp>

namespace twophase::detail::cases {

/// Without heat it has no temperatures.
inline thermal_state state_in(const thermal_profile& steady, double x) {
  return steady.temperatures.empty() ? thermal_state{steady.steady_profile::operator()(x)}
                                     : steady(x);
}

/// It has the steady line's own readings of its devices.
inline line_solver solver_at(const line_case& given, const line_settings& settings,
                             const thermal_profile& steady) {
  const auto start = [&](const auto&... /*line*/) {
    return initial_state([&](double x) { return state_in(steady, x); });
  };
  line_solver run = solver_for(given, settings, start);
  run.visit([&](auto& own) {
    solver_access::integrator_of(own).stepper.equipment.readings = steady.devices;
  });
  return run;
}

/// The one row of a steady run's trends. What a solver would infer at its ends is known here.
inline sheet steady_row(const line_case& given, const line_solver& run,
                        const thermal_profile& steady) {
  sheet row = trends(given, run).up_to(run);
  const auto put = [&](const std::string& name, double value) {
    row.columns[row.number_of(name)] = {value};
  };
  put("inlet_pressure", steady.inlet_pressure);
  put("outlet_pressure", steady.outlet_pressure);
  const double end = steady.grid.right();
  const thermal_state leaving = state_in(steady, end);
  const double area = given.line().area_at(end);
  per_fluid<double> phases{steady.gas_flow, steady.liquid_flow};
  for (std::size_t k = 0; k < given.devices.size(); ++k) {
    const placed_device& device = given.settings.equipment[k];
    if (!device.inflow || device.name == "outlet_reservoir") continue;
    phases = {phases.gas + steady.devices[k].gas_flow,
              phases.liquid + steady.devices[k].liquid_flow};
  }
  if (given.model.table() != nullptr) {
    const auto [gas, liquid] = given.model.fluxes(leaving);
    phases = {area * gas, area * liquid};
  }
  put("gas_outflow", phases.gas);
  put("liquid_outflow", phases.liquid);
  if (steady.temperatures.empty()) return row;
  put("inlet_temperature", steady.inlet_temperature);
  put("outlet_temperature", steady.outlet_temperature);
  if (const tabulated_fluid* fluid = with_standard_volumes(given)) {
    const auto [gas, liquid] = given.model.fluxes(leaving, true);
    for (const auto& [name, part] : standard_parts_by_name)
      put(message("standard_", name, "_outflow"),
          fluid->standard_volumes(area * gas, area * liquid).*part);
  }
  return row;
}

/// With those of a reservoir there.
inline per_fluid<double> flows_at_inlet(const line_case& given, const steady_profile& steady) {
  if (given.devices.empty() || given.settings.equipment[0].name != "reservoir")
    return {steady.gas_flow, steady.liquid_flow};
  return {steady.devices[0].gas_flow, steady.devices[0].liquid_flow};
}

struct well_curves : inflow_and_lift {
  std::string name;
  std::size_t number;
};

/// Of the first reservoir, if there is one and it has a pressure to flow to.
inline std::optional<well_curves> curves_of_well(const line_case& given) {
  const auto well = std::ranges::find(given.devices, device_kind::reservoir, &case_device::kind);
  const line_settings& ends = given.settings;
  const auto is_open = [&](const line_end& end) {
    return std::holds_alternative<outlet_conditions>(end) && !is_shut(end, ends.start_time);
  };
  if (well == given.devices.end() || (!is_open(ends.left) && !is_open(ends.right))) return {};
  const auto number = static_cast<std::size_t>(well - given.devices.begin());
  return well_curves{
      starting(given, [&] { return given.model.operating_points(given.grid, ends, number); }),
      ends.equipment[number].name, number};
}

inline std::string words_on_points(const line_case& given, const well_curves& well) {
  const std::vector<well_point>& points = well.points;
  if (points.empty()) {
    return "\nThere is no operating point: at no rate does " + well.name +
           " give the pressure that the line needs\n";
  }
  const tabulated_fluid* const fluid = with_standard_volumes(given);
  std::string text =
      points.size() == 1
          ? "\nThere is one operating point\n"
          : message("\nThere are ", points.size() == 2 ? "two" : message(points.size()),
                    " operating points; the results are those of the first\n");
  text += summary_line("  of " + well.name, {"bara", fluid != nullptr ? "gas, Sm3/d" : "gas, kg/s",
                                             fluid != nullptr ? "oil" : "liquid"});
  for (const well_point& each : points) {
    const stock_tank shown =
        fluid != nullptr ? fluid->standard_volumes(86400 * each.gas_flow, 86400 * each.liquid_flow)
                         : stock_tank{.gas = each.gas_flow, .oil = each.liquid_flow};
    text +=
        summary_line(each.is_stable ? "  stable" : "  unstable",
                     {figure(each.inflow_pressure / 1e5), figure(shown.gas), figure(shown.oil)});
  }
  if (!points.back().is_stable) text += "  Below the unstable rate the well dies\n";
  return text;
}

inline std::string table_of_lift(const inflow_and_lift& well) {
  std::string text = "gas_flow,liquid_flow,inflow_pressure,lift_pressure\n";
  for (const well_point& each : well.curves) {
    text += text_of(each.gas_flow) + ',' + text_of(each.liquid_flow) + ',' +
            text_of(each.inflow_pressure) + ',' +
            (each.lift_pressure ? text_of(*each.lift_pressure) : "") + '\n';
  }
  return text;
}

inline plot_script plot_lift(const line_case& given, const inflow_and_lift& well) {
  const double reservoir = well.curves.back().inflow_pressure;
  double least = HUGE_VAL;
  for (const well_point& each : well.curves)
    least = std::min(least, each.lift_pressure.value_or(HUGE_VAL));
  const double top = 1.3 * std::max(reservoir, std::isfinite(least) ? least : 0);
  const auto rate_of = [](const well_point& each) { return each.gas_flow + each.liquid_flow; };
  double widest = rate_of(well.curves.front());
  if (!well.points.empty()) widest = std::min(widest, 2.5 * rate_of(well.points.front()));
  std::string points;
  for (const well_point& each : well.points)
    points +=
        message(rate_of(each), ",", each.inflow_pressure / 1e5, ",", each.is_stable ? 1 : 0, "\n");
  return plot(
      "lift", "800,600",
      message(
          "set encoding utf8\nset termoption noenhanced\nset title ", title_of(given),
          "\nset grid; set key bottom left\n",
          points.empty() ? "" : "$points << END\nrate,p,stable\n" + points + "END\n",
          "set xlabel 'rate from the reservoir, kg/s'; set xrange [0:", widest,
          "]\nset ylabel 'pressure at the reservoir, bara'; set yrange [0:", top / 1e5,
          "]\nplot 'lift.csv' using ($1+$2):($3/1e5) with lines lw 2 lc rgb blue title 'inflow', "
          "'' using ($1+$2):($4/1e5) with lines lw 2 lc rgb orange title 'lift'",
          points.empty() ? ""
                         : ", for [k=1:0:-1] $points using 1:($3 == k ? $2 : NaN) with points pt "
                           "6+k ps 1.8 lw 2 lc rgb 'black' title (k ? 'stable' : 'unstable')"));
}

inline std::string table_of_steady_line(const line_case& given, const sheet& rows) {
  std::string text;
  const auto add = [&](std::string_view head, const std::string& name, double size,
                       double zero = 0) {
    if (rows.has(name)) text += summary_line(head, {figure((rows[name].back() - zero) / size)});
  };
  add("Inlet pressure, bara", "inlet_pressure", 1e5);
  add("Outlet pressure, bara", "outlet_pressure", 1e5);
  add("Liquid inventory, kg", "liquid_inventory", 1);
  add("Gas inventory, kg", "gas_inventory", 1);
  add("Liquid outflow, kg/s", "liquid_outflow", 1);
  add("Gas outflow, kg/s", "gas_outflow", 1);
  for (const auto& part : standard_parts_by_name)
    add(message("Standard ", part.first, ", Sm3/d"), message("standard_", part.first, "_outflow"),
        1.0 / 86400);
  if (!given.has_energy) return text;
  add("On arrival, °C", "outlet_temperature", 1, zero_celsius);
  add("Behind the choke, °C", "temperature_behind_choke", 1, zero_celsius);
  add("Lowest in the line, °C", "lowest_temperature", 1, zero_celsius);
  add("Margin to the limit, K", "temperature_margin", 1);
  return text;
}

/// A well that cannot flow still gets its curves, and then the failure is thrown.
inline case_result run_steady(const line_case& given, const case_options& options) {
  const auto folder = folder_for(
      given, options, {"trends.csv", "profile.csv", "lift.csv", "summary.txt", "checkpoint.h5"});
  tell_warnings(given, options);
  std::optional<well_curves> well = curves_of_well(given);
  std::optional<line_solver> run;
  sheet rows;
  std::string failure;
  try {
    const thermal_profile steady =
        starting(given, [&] { return given.model.steady(given.grid, given.settings); });
    rows = steady_row(given, run.emplace(solver_at(given, given.settings, steady)), steady);
    if (well && well->points.empty()) {
      // The curves stop short of no drawdown, and say nothing of a reservoir that takes fluid.
      const device_reading& own = steady.devices[well->number];
      well->points = {{own.gas_flow, own.liquid_flow, own.pressure, own.pressure, true}};
      if (own.gas_flow + own.liquid_flow <= 0) well.reset();
    }
  } catch (const input_error& refusal) {
    const auto has_lift = [](const well_point& each) { return each.lift_pressure.has_value(); };
    if (!well || std::ranges::none_of(well->curves, has_lift)) throw;
    failure = refusal.what();
  }

  case_result result{given.title + '\n'};
  if (run) {
    result.summary += words_on_course(*run) +
                      "\nSteady flow; a run in time tells whether it slugs\n\n" +
                      table_of_steady_line(given, rows) + table_of_devices(given, *run);
  }
  if (well) result.summary += words_on_points(given, *well);
  if (run) result.summary += "\nFlow patterns:\n" + words_on_patterns(*run);
  result.summary += cautions_on_input(given);
  for (const std::string& each : run ? cautions(given, rows) : std::vector<std::string>{})
    result.summary += "Caution: " + each + '\n';
  for (const std::string& name : rows.names) result.trends[name] = rows[name];

  if (folder) {
    const std::filesystem::path files = folder->begin_save();
    std::vector<plot_script> plots;
    if (run) {
      rows.write(files / "trends.csv");
      write_profile(files / "profile.csv", given, *run);
      if constexpr (has_hdf5) write_checkpoint(files / "checkpoint.h5", *run);
      plots.push_back(plot_profile(given, *run));
    }
    if (well) {
      write_text(files / "lift.csv", table_of_lift(*well));
      plots.push_back(plot_lift(given, *well));
    }
    result.folder = folder->path();
    result.plots = write_report(files, result.summary, plots, given);
    folder->commit();
  }
  if (options.on_results) options.on_results(result);
  if (!run) throw input_error(failure);
  return result;
}

}  // namespace twophase::detail::cases
