// The time of an exact solve, of using its result, and of one Godunov flux.
#include <twophase/exact.hpp>
#include <twophase/pressure/shallow_water.hpp>

#include <benchmark/benchmark.h>

namespace {

namespace tp = twophase;

const tp::triangular_parameters<double> unit{.c_g = 1, .rho_l = 1};
const tp::triangular_parameters<double> si{.c_g = 1e-5, .rho_l = 1000};

const tp::riemann_problem<> experiment_1{{{2, 1.5}, {3, 1}},
                                         {{2.5, 1.276393202250021}, {3, 0.247506257114370}}};
const tp::riemann_problem<> experiment_2{{{0.4, 1.5}, {0.7, 0.414084439230644}},
                                         {{0.296327288272687, 1.8}, {0.7, 1.302063528265}}};
const tp::riemann_problem<> printed_2{{{0.4, 1.5}, {0.7, 0.4141}}, {{0.2963, 1.8}, {0.7, 1.3021}}};
const tp::riemann_problem<> gas_inside{{{0.399, -0.01}, {0.51, -0.08}},
                                       {{0.448, -0.09}, {0.48, -0.07}}};
const tp::riemann_problem<> shock_in_fan{{{0.596, -0.627}, {0.364, -0.502}},
                                         {{4.719, 0.531}, {0.623, -0.68}}};
const tp::riemann_problem<> half_full{{{0.6, 10}, {500, 1}}, {{0.5, 8}, {400, 0.5}}};

void solve(benchmark::State& timer, const tp::triangular_parameters<double>& parameters,
           tp::riemann_problem<> problem) {
  const tp::triangular_model model{parameters};
  while (timer.KeepRunning()) {
    benchmark::DoNotOptimize(problem);
    auto solution = tp::solve_riemann(model, problem);
    benchmark::DoNotOptimize(solution);
  }
}

void cell_average(benchmark::State& timer, double x) {
  const auto solution = tp::solve_riemann(tp::triangular_model{unit}, experiment_2);
  while (timer.KeepRunning()) {
    auto mean = solution.average(x, x + 0.01, 1);
    benchmark::DoNotOptimize(mean);
  }
}

void godunov_flux(benchmark::State& timer, tp::primitive<double> right) {
  const tp::shallow_water law{9.81};
  while (timer.KeepRunning()) {
    benchmark::DoNotOptimize(right);
    auto flux = tp::godunov{}(law, {1, 0.5}, right);
    benchmark::DoNotOptimize(flux);
  }
}

}  // namespace

BENCHMARK_CAPTURE(solve, experiment_1, unit, experiment_1)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(solve, experiment_2, unit, experiment_2)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(solve, dropped_wave, unit, printed_2)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(solve, gas_inside_liquid, unit, gas_inside)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(solve, resonant, unit, shock_in_fan)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(solve, si_units, si, half_full)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(cell_average, liquid_fan, -1.0)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(cell_average, gas_fan, 0.6)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(godunov_flux, equal, {1, 0.5});
BENCHMARK_CAPTURE(godunov_flux, nearly_equal, {1 + 1e-10, 0.5});
BENCHMARK_CAPTURE(godunov_flux, smooth, {1.0005, 0.5002});
BENCHMARK_CAPTURE(godunov_flux, dam_break, {0.1, 0});
BENCHMARK_CAPTURE(godunov_flux, dry, {0, 0});
