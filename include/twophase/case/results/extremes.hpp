// The extremes of the pressure over every step so far, as columns of the trends.
#pragma once

#include <twophase/case/file/line_solver.hpp>
#include <twophase/case/results/sheet.hpp>

namespace twophase::detail::cases {

struct line_pressures {
  double inlet;
  double outlet;
  double lowest = std::min(inlet, outlet);
  double highest = std::max(inlet, outlet);

  explicit line_pressures(const line_solver& run)
      : inlet(run.at(0).pressure), outlet(run.at(run.grid().right()).pressure) {
    run.visit([this](const auto& own) { add_cells(own); });
  }

 private:
  /// Flattened, so that nothing but the pressure of each state is computed.
  [[gnu::flatten]] void add_cells(const auto& run) {
    for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
      const double pressure = run[i].pressure;
      lowest = std::min(lowest, pressure);
      highest = std::max(highest, pressure);
    }
  }
};

struct extreme_column {
  const char* name;
  /// The column of present values that it follows.
  const char* source;
  double line_pressures::*member;
  bool is_peak;

  double of(double a, double b) const { return is_peak ? std::max(a, b) : std::min(a, b); }
};

inline constexpr std::array<extreme_column, 6> extreme_columns{
    {{"least_inlet_pressure", "inlet_pressure", &line_pressures::inlet, false},
     {"peak_inlet_pressure", "inlet_pressure", &line_pressures::inlet, true},
     {"least_outlet_pressure", "outlet_pressure", &line_pressures::outlet, false},
     {"peak_outlet_pressure", "outlet_pressure", &line_pressures::outlet, true},
     {"least_pressure", "lowest_pressure", &line_pressures::lowest, false},
     {"peak_pressure", "highest_pressure", &line_pressures::highest, true}}};

/// Gives trends that lack these columns the extremes of their rows.
inline void add_extremes_of_rows(sheet& rows) {
  for (const extreme_column& each : extreme_columns) {
    const std::size_t count = rows.columns.size();
    if (rows.number_of(each.name) < count || rows.number_of(each.source) >= count) continue;
    std::vector<double> values = rows[each.source];
    for (std::size_t k = 1; k < values.size(); ++k) values[k] = each.of(values[k - 1], values[k]);
    rows.names.emplace_back(each.name);
    rows.columns.push_back(std::move(values));
  }
}

}  // namespace twophase::detail::cases
