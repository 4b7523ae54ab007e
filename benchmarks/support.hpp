#pragma once

#include <twophase/solver.hpp>

#include <chrono>
#include <numbers>

namespace bench {

namespace tp = twophase;

inline tp::primitive<> wave(double x) {
  return {2 + 0.2 * std::sin(std::numbers::pi * x / 5), 0.3};
}

inline tp::two_phase_state<> two_waves(double x) {
  return {wave(x), {wave(x + 1).m / 4, 0.3}};
}

/// Smooth data on a ring, which never end a run.
template <class Model, class Scheme, class Path = tp::vector_path<>>
auto ring(const Model& model, const Scheme& scheme, std::ptrdiff_t cells,
          const tp::execution& execution = {}, Path path = {}) {
  const tp::settings<Model> settings{
      .left = tp::periodic{}, .right = tp::periodic{}, .execution = execution};
  if constexpr (requires { model.law(); }) {
    return tp::solver{model, {-5, 5, cells}, tp::point_values{wave}, scheme, settings, path};
  } else {
    return tp::solver{model, {-5, 5, cells}, tp::point_values{two_waves}, scheme, settings, path};
  }
}

/// Takes about `steps` steps, and returns how many.
double take_steps(auto& solver, double steps) {
  const std::int64_t before = solver.statistics().steps;
  solver.advance_to(solver.time() + steps * solver.stable_step());
  return static_cast<double>(solver.statistics().steps - before);
}

double seconds_of(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// A job that advances the solver by a few milliseconds' work, and gives ns per cell and step.
template <class Solver>
std::function<double()> step_timer(Solver solver) {
  return [run = std::make_shared<Solver>(std::move(solver))] {
    const auto cells = static_cast<double>(run->grid().cells());
    double steps = 0;
    const double seconds =
        seconds_of([&] { steps = take_steps(*run, std::max(2.0, 4e5 / cells)); });
    return 1e9 * seconds / (steps * cells);
  };
}

/// Each job's least result, with the jobs taking turns so that noise meets them alike.
inline std::vector<double> best_of(int turns, const std::vector<std::function<double()>>& jobs) {
  std::vector<double> best(jobs.size(), HUGE_VAL);
  for (int turn = 0; turn < turns; ++turn) {
    for (std::size_t k = 0; k < jobs.size(); ++k) best[k] = std::min(best[k], jobs[k]());
  }
  return best;
}

}  // namespace bench
