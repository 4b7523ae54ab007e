// The named quantities that files hold for each model.
#pragma once

#include <twophase/grid/field.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/run/system_solver.hpp>

#include <functional>

namespace twophase::detail {

template <real T>
struct column {
  std::string name;
  std::string unit;
  location where;
  /// This rank's entries, and their values.
  index size;
  std::function<T(index)> value;
};

template <real T, location Where>
[[gnu::cold]] std::vector<column<T>> columns_of(const field<T, Where>& phase,
                                                const std::string& suffix = "") {
  return {{"m" + suffix, "kg/m^3", Where, phase.size(), [&phase](index i) { return phase[i].m; }},
          {"v" + suffix, "m/s", Where, phase.size(), [&phase](index i) { return phase[i].v; }}};
}

/// What an engineer reads, at the centres of the cells.
template <class Solver>
std::vector<column<double>> pipe_columns(const Solver& run) {
  const auto state = [&run](index i) { return solver_access::at_centre(run, i); };
  const auto level = [=, &run](index i) {
    return run.model().section().cut(state(i).holdup).level;
  };
  const index size = run.liquid().size();
  constexpr location cells = location::cells;
  return {{"holdup", "1", cells, size, [=](index i) { return state(i).holdup; }},
          {"level", "m", cells, size, level},
          {"pressure", "Pa", cells, size, [=](index i) { return state(i).pressure; }},
          {"gas_velocity", "m/s", cells, size, [=](index i) { return state(i).gas_velocity; }}};
}

/// A pipeline's, at the centres of the cells.
template <class Solver>
std::vector<column<double>> line_columns(const Solver& run) {
  const auto of = [&run](const char* name, const char* unit, std::function<double(index)> value) {
    return column<double>{name, unit, location::cells, run.grid().cells(), std::move(value)};
  };
  std::vector all{of("holdup", "1", [&run](index i) { return run[i].holdup; }),
                  of("pressure", "Pa", [&run](index i) { return run[i].pressure; }),
                  of("gas_velocity", "m/s", [&run](index i) { return run[i].gas_velocity; }),
                  of("liquid_velocity", "m/s", [&run](index i) { return run[i].liquid_velocity; }),
                  of("elevation", "m", [&run](index i) {
                    return run.model().profile().elevation(run.grid().centre(i));
                  })};
  if constexpr (requires { run.energy(); })
    all.push_back(of("temperature", "K", [&run](index i) { return run[i].temperature; }));
  return all;
}

/// Their units are not known.
template <system_solver Solver, class T = typename Solver::value_type>
std::vector<column<T>> system_columns(const Solver& run) {
  std::vector<column<T>> all;
  for (std::size_t k = 0; k < Solver::model_type::size; ++k) {
    all.push_back({run.model().name(k), "", location::cells, run.fluid().size(),
                   [values = run.fluid().component(k).data()](index i) { return values[i]; }});
  }
  return all;
}

template <class Solver>
concept pipe_solver = pipe_model<typename Solver::model_type>;

template <class Column>
std::vector<Column> joined(std::vector<Column> first, const std::vector<Column>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The nodes and centres of any grid.
struct grid_axes {
  index cells;
  std::function<double(location, index)> x;
};

template <class Grid>
grid_axes axes_of(const Grid& grid) {
  return {grid.cells(), [grid](location where, index i) { return grid.x(where, i); }};
}

template <class Solver>
auto all_columns(const Solver& run) {
  if constexpr (requires { run.inventory(phase::gas); }) {
    return line_columns(run);
  } else if constexpr (system_solver<Solver>) {
    return system_columns(run);
  } else if constexpr (requires { run.fluid(); }) {
    return columns_of(run.fluid());
  } else {
    auto phases = joined(columns_of(run.gas(), "_gas"), columns_of(run.liquid(), "_liquid"));
    if constexpr (pipe_solver<Solver>) phases = joined(phases, pipe_columns(run));
    return phases;
  }
}

}  // namespace twophase::detail
