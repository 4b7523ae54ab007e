// The rows of trends.csv.
#pragma once

#include <twophase/case/results/device_trends.hpp>
#include <twophase/case/results/extremes.hpp>
#include <twophase/case/results/heat_trends.hpp>
#include <twophase/case/results/standard_trends.hpp>

namespace twophase::detail::cases {

inline constexpr std::array both_phases{phase::liquid, phase::gas};

inline std::string column_of(phase which, std::string_view what) {
  return message(name(which), "_", what);
}

/// An observer of every step.
class trends {
 public:
  trends(const line_case& given, const line_solver& run) : given_(&given) {
    if (given.drain_rate) surge_.emplace(*given.drain_rate);
    for (const auto& cell : row_of(run, table_)) table_.names.push_back(cell.first);
  }

  const sheet& table() const { return table_; }

  double next_time(double now) const { return clock().next_time(now); }

  void operator()(const line_solver& run) {
    if (surge_) run.visit([&vessel = *surge_](const auto& own) { vessel(own); });
    if (const auto* heated = run.with_heat())
      least_temperature_ = std::min(least_temperature_, lowest_temperature(*heated));
    extremes_ = extremes_with(line_pressures(run));
    if (table_.rows() == 0 || clock()(run) == control::stop) add_row(run);
  }

  /// With a last row at the run's time, which need not be a multiple of the interval.
  sheet up_to(const line_solver& run) const {
    sheet all = table_;
    if (all.rows() == 0 || all["time"].back() < time_of(run)) all.add_row(values_of(run));
    return all;
  }

  /// Goes on from the rows of an earlier run, if they lead to this state.
  bool resume(sheet earlier, const line_solver& run) {
    add_extremes_of_rows(earlier);
    // A file need not keep the blanks around a probe's name.
    const auto as_read = [](const std::string& name) { return plain(decode(name, "a name").text); };
    if (!std::ranges::equal(earlier.names, table_.names, {}, as_read, as_read) ||
        earlier.rows() == 0)
      return false;
    earlier.names = table_.names;
    const std::vector<double>& times = earlier["time"];
    const auto row =
        static_cast<std::size_t>(std::ranges::find(times, time_of(run)) - times.begin());
    const auto matches = [&](phase which) {
      return earlier[column_of(which, "inventory")][row] == run.inventory(which);
    };
    if (row == times.size() || !std::ranges::all_of(both_phases, matches)) return false;
    const auto has_moved = [&](const probe_place& probe) {
      const pipe_state u = run.at(probe.x);
      return std::abs(earlier["pressure_at_" + probe.name][row] / u.pressure - 1) +
                 std::abs(earlier["holdup_at_" + probe.name][row] - u.holdup) >
             1e-6;
    };
    if (std::ranges::any_of(given_->probes, has_moved)) return false;
    if (surge_) {
      if (earlier["drain_rate"][row] != *given_->drain_rate) return false;
      surge_.emplace(*given_->drain_rate, earlier["surge_volume"][row],
                     earlier["largest_surge_volume"][row]);
    }
    for (const extreme_column& each : extreme_columns) extremes_.push_back(earlier[each.name][row]);
    if (run.with_heat() != nullptr) least_temperature_ = earlier["least_temperature"][row];
    earlier.keep_rows(std::max<std::size_t>(row, 1));
    table_ = std::move(earlier);
    return true;
  }

  /// Gives the case's controllers their columns, as a first row would have them. Both this and the
  /// solver must then stay where they are.
  void close_loops(line_solver& run) const {
    for (const case_controller& each : given_->controllers)
      run.add_controller(each.law, gauge(each));
  }

 private:
  /// A whole row costs as much as a step, so the usual pressures are read alone.
  std::function<double(const line_solver&)> gauge(const case_controller& controller) const {
    const std::string& name = controller.measures;
    std::vector<probe_place> places{{"inlet_pressure", 0},
                                    {"outlet_pressure", given_->grid.right()}};
    for (const auto& [probe, x] : given_->probes) places.push_back({"pressure_at_" + probe, x});
    if (const auto own = std::ranges::find(places, name, &probe_place::name); own != places.end())
      return [x = own->x](const line_solver& run) { return run.at(x).pressure; };
    const std::size_t column = table_.number_of(name);
    if (column == table_.names.size()) {
      throw input_error(message(controller.place, " must be a column of the trends, but is ",
                                shown(name), "; did you mean '", nearest(name, table_.names),
                                "'?"));
    }
    return [this, column](const line_solver& run) { return row_of(run, {})[column].second; };
  }

  struct is_due {
    control operator()(const line_solver& /*run*/) const { return control::stop; }
  };

  every_interval<is_due> clock() const { return {given_->interval, is_due{}}; }

  static double time_of(const line_solver& run) { return to_digits(run.time(), 15); }

  std::vector<double> extremes_with(const line_pressures& now) const {
    std::vector<double> all;
    all.reserve(extreme_columns.size());
    for (const extreme_column& each : extreme_columns) {
      const double value = now.*each.member;
      all.push_back(extremes_.empty() ? value : each.of(extremes_[all.size()], value));
    }
    return all;
  }

  void add_row(const line_solver& run) {
    if (table_.rows() == 0 || table_["time"].back() < time_of(run)) table_.add_row(values_of(run));
  }

  /// The mean since the row before. The first row has what the last cell carries.
  double outflow(const line_solver& run, const sheet& earlier, phase which) const {
    if (earlier.rows() > 0) {
      return (run.passed(which).right - earlier[column_of(which, "out")].back()) /
             (time_of(run) - earlier["time"].back());
    }
    const per_fluid<double> flows = last_flows(run, false);
    return which == phase::gas ? flows.gas : flows.liquid;
  }

  per_fluid<double> last_flows(const line_solver& run, bool standard) const {
    const auto [gas, liquid] = given_->model.fluxes(run[run.grid().cells() - 1], standard);
    const double area = run.model().area_at(run.grid().right());
    if (given_->devices.empty() && given_->controllers.empty()) return {area * gas, area * liquid};
    const per_fluid<double> passing = flows_at_outlet(*given_, run);
    if (!standard || gas + liquid == 0) return passing;
    const double scale = (passing.gas + passing.liquid) / (gas + liquid);
    return {scale * gas, scale * liquid};
  }

  std::vector<std::pair<std::string, double>> row_of(const line_solver& run,
                                                     const sheet& earlier) const {
    const line_pressures pressures(run);
    std::vector<std::pair<std::string, double>> row{{"time", time_of(run)},
                                                    {"inlet_pressure", pressures.inlet}};
    const auto add = [&](std::string_view what, const auto& value) {
      for (const phase which : both_phases) row.emplace_back(column_of(which, what), value(which));
    };
    add("inventory", [&](phase which) { return run.inventory(which); });
    add("outflow", [&](phase which) { return outflow(run, earlier, which); });
    add("in", [&](phase which) { return run.passed(which).left; });
    add("out", [&](phase which) { return run.passed(which).right; });

    row.insert(row.end(), {{"outlet_pressure", pressures.outlet},
                           {"lowest_pressure", pressures.lowest},
                           {"highest_pressure", pressures.highest}});
    if (surge_) {
      row.insert(row.end(), {{"drain_rate", *given_->drain_rate},
                             {"surge_volume", surge_->present()},
                             {"largest_surge_volume", surge_->largest()}});
    }
    // No heading starts with a probe's name, which a spreadsheet might take for a formula.
    for (const auto& [name, x] : given_->probes) {
      const pipe_state u = run.at(x);
      row.insert(row.end(), {{"pressure_at_" + name, u.pressure},
                             {"holdup_at_" + name, u.holdup},
                             {"gas_velocity_at_" + name, u.gas_velocity},
                             {"liquid_velocity_at_" + name, u.liquid_velocity}});
    }
    for (std::size_t k = 0; const double value : extremes_with(pressures))
      row.emplace_back(extreme_columns.at(k++).name, value);
    if (const auto* heated = run.with_heat())
      std::ranges::move(heat_columns(*given_, *heated, least_temperature_),
                        std::back_inserter(row));
    if (const tabulated_fluid* fluid = with_standard_volumes(*given_)) {
      std::ranges::move(
          standard_columns(*fluid, *run.with_heat(), earlier, time_of(run), last_flows(run, true)),
          std::back_inserter(row));
    }
    std::ranges::move(device_columns(*given_, run), std::back_inserter(row));
    return row;
  }

  std::vector<double> values_of(const line_solver& run) const {
    std::vector<double> values;
    for (const auto& cell : row_of(run, table_)) values.push_back(cell.second);
    return values;
  }

  const line_case* given_;
  std::optional<surge_volume> surge_;
  std::vector<double> extremes_;
  double least_temperature_ = HUGE_VAL;
  sheet table_;
};

}  // namespace twophase::detail::cases
