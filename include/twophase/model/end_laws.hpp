// The pressure law that each model's phases have at an end of the grid.
#pragma once

#include <twophase/grid/boundary.hpp>
#include <twophase/model/triangular.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase::detail {

template <real T>
struct phase_end {
  std::size_t phase;
  std::size_t side;
  /// At the end, with two phases.
  T gas_mass;
};

template <real T, class Model>
  requires requires(const Model& model) { model.law(); }
law_values<T> law_at_end(const Model& model, const staggered_grid& /*grid*/,
                         const phase_end<T>& /*end*/, const T& m) {
  return values_of(model.law(), m);
}

template <real T, class Source>
law_values<T> law_at_end(const triangular_model<T, Source>& model, const staggered_grid& /*grid*/,
                         const phase_end<T>& end, const T& m) {
  return end.phase == 0 ? values_of(model.gas_law(), m)
                        : values_of(model.liquid_law(end.gas_mass), m);
}

/// That of the cell at an end of the grid.
inline inclination inclination_of_end(const pipe_profile& profile, const staggered_grid& grid,
                                      std::size_t side) {
  const index i = side == 0 ? 0 : grid.cells() - 1;
  return profile.inclination_between(grid.node(i), grid.node(i + 1));
}

template <pipe_model Pipe>
law_values<double> law_at_end(const Pipe& pipe, const staggered_grid& grid,
                              const phase_end<double>& end, double m) {
  if (end.phase == 0) return values_of(ideal_gas{pipe.gas().c_g}, m);
  const auto law = pipe.liquid_law(inclination_of_end(pipe.profile(), grid, end.side).cosine);
  const double holdup = m / pipe.liquid().density;
  const section_cut<> cut = pipe.section().cut(holdup);
  return {law.pressure(cut), law.derivative(cut, holdup)};
}

}  // namespace twophase::detail
