// The named quantities that files hold for each model.
#pragma once

#include <twophase/grid/field.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/run/solver.hpp>

#include <functional>

namespace twophase::detail {

template <real T>
struct column {
  std::string name;
  std::string unit;
  location where;
  /// By this rank's index.
  std::function<T(index)> value;
};

template <real T, location Where>
std::vector<column<T>> columns_of(const field<T, Where>& phase, const std::string& suffix = "") {
  return {{"m" + suffix, "kg/m^3", Where, [&phase](index i) { return phase[i].m; }},
          {"v" + suffix, "m/s", Where, [&phase](index i) { return phase[i].v; }}};
}

/// What an engineer reads, at the centres of the cells.
template <class Solver>
std::vector<column<double>> pipe_columns(const Solver& run) {
  const auto state = [&run](index i) { return solver_access::at_centre(run, i); };
  const auto level = [=, &run](index i) {
    return run.model().section().cut(state(i).holdup).level;
  };
  constexpr location cells = location::cells;
  return {{"holdup", "1", cells, [=](index i) { return state(i).holdup; }},
          {"level", "m", cells, level},
          {"pressure", "Pa", cells, [=](index i) { return state(i).pressure; }},
          {"gas_velocity", "m/s", cells, [=](index i) { return state(i).gas_velocity; }}};
}

template <class Solver>
concept pipe_solver = std::same_as<typename Solver::state_type, pipe_state>;

}  // namespace twophase::detail
