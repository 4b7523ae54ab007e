// What the solvers of phases and of systems share.
#pragma once

#include <twophase/run/integrator.hpp>
#include <twophase/run/time_loop.hpp>

#include <numeric>

namespace twophase::detail {

template <class Model>
step_control control_of(const settings<Model>& choices) {
  return {choices.cfl, choices.fixed_step, choices.max_step};
}

template <class Work>
class solver_base {
  using T = typename Work::value_type;

 public:
  double time() const { return run_.record.clock.value; }
  /// The step that the waves and the settings allow now; infinite if nothing bounds it.
  double stable_step() const { return run_.largest_step(infinity<double>(), run_.record.speed); }

  const staggered_grid& grid() const { return run_.sweep.place().grid; }
  const twophase::execution& execution() const { return run_.sweep.place().policy; }
  const twophase::statistics& statistics() const { return run_.record.counts; }

 protected:
  template <class Model>
  solver_base(Work&& work, const settings<Model>& choices)
      : run_(std::move(work), control_of(choices), choices.start_time),
        loop_(choices.start_time, choices.max_steps) {}

  /// `value(position)` on the rank that holds x, whose position counts in cells from the left end.
  auto from_owner_of(double x, const std::invocable<double> auto& value) const {
    if (!(x >= grid().left() && x <= grid().right()))
      throw input_error(message("x = ", x, " lies outside the grid"));
    meet(execution());
    const double position = (x - grid().left()) / grid().dx();
    const index cell = std::min(static_cast<index>(position), grid().cells() - 1);
    int owner = 0;
    while (!part_of(grid(), owner, execution().ranks()).contains(cell)) ++owner;
    return broadcast(execution(),
                     owner == execution().rank() ? value(position) : decltype(value(position)){},
                     owner);
  }

  /// Over the grid, of `mean(i)` in this rank's cells.
  T integral_of(const std::invocable<index> auto& mean) const {
    compensated_sum<T> sum;
    for (index i = 0; i < run_.sweep.place().cells.size(); ++i) sum.add(mean(i));
    meet(execution());
    aligned_vector<T> parts(static_cast<std::size_t>(execution().ranks()));
    all_gather<T>(execution(), sum.value, parts.data());
    return math::constant<T>(grid().dx()) * std::accumulate(parts.begin(), parts.end(), T(0));
  }

  passed_mass<T> passed_of(std::size_t counted) const {
    meet(execution());
    const auto& sums = run_.record.passed[counted];
    return {broadcast(execution(), sums[0].value, 0),
            broadcast(execution(), sums[1].value, execution().ranks() - 1)};
  }

  friend solver_access;

  integrator<Work> run_;
  time_loop loop_;
};

}  // namespace twophase::detail
