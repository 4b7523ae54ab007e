// Seeded random Riemann problems with mass ratios to 1e4, Mach numbers to 20 and liquid fractions
// from 1e-3 to 0.99, and how a scheme fares on them.
#pragma once

#include <twophase/solver.hpp>

#include <map>
#include <random>
#include <string>

namespace support {

namespace tp = twophase;

class random_numbers {
 public:
  explicit random_numbers(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }

  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }

  /// As often below 1 as near 20.
  double mach() { return uniform(-1, 1) * (uniform(0, 1) < 0.5 ? 20 : log_uniform(0.1, 20)); }

  /// As often near 1e-3 as near 0.99.
  double liquid_fraction() { return 1 / (1 + log_uniform(1.0 / 99, 999)); }

 private:
  std::mt19937_64 engine_;
};

struct census {
  /// "solved", "not conservative", or an error's cause.
  std::map<std::string, int> outcomes;
  int with_safe_fluxes = 0;
  int with_retries = 0;
};

/// The change of a phase's mass that the ends do not explain, relative to all mass involved.
template <class Solver>
double mass_defect(const Solver& run, tp::phase phase, double initial) {
  const auto [left, right] = run.passed(phase);
  return std::abs(run.total(phase).m - initial - (left - right)) /
         (initial + std::abs(left) + std::abs(right));
}

/// The phase on the cells.
template <class Solver>
const auto& cells_of(const Solver& run) {
  if constexpr (requires { run.fluid(); }) {
    return run.fluid();
  } else {
    return run.liquid();
  }
}

/// A shock into a nearly full pipe is far faster than the waves of its data. Once it has met an
/// open end, the run is no longer a Riemann problem.
template <class Solver>
auto until_a_wave_reaches_an_end(const Solver& start) {
  const auto& cells = cells_of(start);
  return [&cells, left = cells.mass().front(), right = cells.mass().back()](const Solver&) {
    const bool reached = std::abs(cells.mass().front() / left - 1) > 1e-3 ||
                         std::abs(cells.mass().back() / right - 1) > 1e-3;
    return reached ? tp::control::stop : tp::control::proceed;
  };
}

/// Runs for as long as 30 steps of the first one's size would take.
template <class Scheme, class Model, class State>
void count_run(census& counts, const Model& model, const tp::riemann_problem<State>& problem,
               std::initializer_list<tp::phase> phases) {
  try {
    tp::solver run{model, {-1, 1, 64}, problem, Scheme{}};
    std::map<tp::phase, double> initial;
    for (const tp::phase phase : phases) initial[phase] = run.total(phase).m;
    run.advance_to(30 * run.stable_step(), until_a_wave_reaches_an_end(run));

    bool conservative = true;
    for (const auto& [phase, mass] : initial) {
      conservative = conservative && mass_defect(run, phase, mass) < 1e-12;
    }
    ++counts.outcomes[conservative ? "solved" : "not conservative"];
    counts.with_safe_fluxes += run.statistics().safe_fluxes > 0 ? 1 : 0;
    counts.with_retries += run.statistics().retries > 0 ? 1 : 0;
  } catch (const tp::state_error& failure) {
    ++counts.outcomes[std::string(name(failure.cause))];
  } catch (const tp::limit_error&) {
    ++counts.outcomes["out of steps"];
  }
}

/// Calls `visit(model, problem)` with the problem of that number. A quarter each are shallow water,
/// isothermal gas, and the triangular model in the paper's units and in SI units. None of these
/// can lose hyperbolicity.
template <class Visit>
void with_random_problem(int number, const Visit& visit) {
  random_numbers random(static_cast<std::uint64_t>(number));
  const double m = random.log_uniform(0.01, 1);
  const double ratio = random.log_uniform(1e-2, 1e2);
  const auto moving = [&](const auto& law, double mass) {
    return tp::primitive{mass, random.mach() * tp::sound_speed(law, mass)};
  };
  const auto single_phase = [&](const auto& law) {
    visit(tp::single_phase_model{law},
          tp::riemann_problem{moving(law, m * ratio), moving(law, m / ratio)});
  };
  const auto two_phases = [&](double c_g, double rho_l) {
    const tp::triangular_model model{{.c_g = c_g, .rho_l = rho_l}};
    const auto state = [&](double m_g) {
      return tp::two_phase_state<>{moving(model.gas_law(), m_g),
                                   moving(model.liquid_law(m_g), rho_l * random.liquid_fraction())};
    };
    visit(model, tp::riemann_problem{state(m * ratio), state(m / ratio)});
  };
  if (number % 4 == 0) single_phase(tp::shallow_water{9.81});
  if (number % 4 == 1) single_phase(tp::ideal_gas{1.0});
  if (number % 4 == 2) two_phases(1, 1);
  if (number % 4 == 3) two_phases(1e-5, 1000);
}

template <class Scheme>
census random_census(int problems, int first = 0) {
  census counts;
  for (int number = first; number < first + problems; ++number) {
    with_random_problem(
        number, [&]<class State>(const auto& model, const tp::riemann_problem<State>& problem) {
          if constexpr (std::same_as<State, tp::primitive<>>) {
            count_run<Scheme>(counts, model, problem, {tp::phase::fluid});
          } else {
            count_run<Scheme>(counts, model, problem, {tp::phase::gas, tp::phase::liquid});
          }
        });
  }
  return counts;
}

}  // namespace support
