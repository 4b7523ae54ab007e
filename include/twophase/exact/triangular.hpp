// The Riemann problem of the triangular model: first the gas, then the liquid through it.
#pragma once

#include <twophase/exact/liquid_solver.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace twophase {

struct riemann_options {
  /// A resonant wave weaker than this is dropped, if the others are then separate. Strength is
  /// about the relative jump in mass. The default covers what rounding data to four digits leaves
  /// behind.
  double resonance_tolerance = 1e-3;
};

namespace detail {

/// The problem in which the middle state of the gas takes the place of some of its waves.
inline liquid_problem pose_without(liquid_problem problem, const std::vector<phase_wave>& weak) {
  for (const phase_wave& gone : weak) {
    (sign(gone.family) < 0 ? problem.data.left : problem.data.right).gas = inner(gone);
    std::erase_if(problem.gas_waves, [&](const phase_wave& w) { return w.family == gone.family; });
  }
  return problem;
}

/// The sets of gas waves that may be dropped, the most harmless first: the empty one.
template <class Model>
std::vector<std::vector<phase_wave>> droppable(const Model& model, std::vector<phase_wave> weak,
                                               double tolerance) {
  const auto size = [&](const phase_wave& w) { return strength(model.gas_law(), w); };
  std::erase_if(weak, [&](const phase_wave& w) { return size(w) >= tolerance; });
  if (weak.empty()) return {{}};
  if (weak.size() == 1) return {{}, weak};
  const std::size_t weaker = size(weak[0]) < size(weak[1]) ? 0 : 1;
  return {{}, {weak[weaker]}, {weak[1 - weaker]}, weak};
}

/// Waves that keep off each other, if need be without those that are weaker than `tolerance`.
template <class Model>
std::optional<coupled_parts> separate_waves(const Model& model, liquid_solver<Model>& solver,
                                            const liquid_problem& problem, double tolerance) {
  for (const auto& weak : droppable(model, problem.gas_waves, tolerance)) {
    auto parts = solver.solve(pose_without(problem, weak), effort::separate, tolerance);
    if (!parts) continue;
    if (weak.empty()) return parts;
    const riemann_solution<> rest =
        assemble(model, {problem.data.left, problem.data.right}, *parts);
    for (const phase_wave& gas : weak) {
      parts->dropped.push_back(with_liquid(gas, rest(gas.from, 1).liquid, rest(gas.to, 1).liquid));
    }
    return parts;
  }
  return std::nullopt;
}

/// Whether the liquid's law is convex in 1/m on the data's side of the pole, under every gas that
/// occurs. Then there is one solution. The heaviest gas is the first to spoil that.
template <class Model>
bool is_convex(const Model& model, const liquid_problem& problem) {
  double heaviest = problem.data.left.gas.m;
  for (const phase_wave& w : problem.gas_waves) heaviest = std::max(heaviest, w.right.m);
  const auto law = model.liquid_law(heaviest);
  constexpr int samples = 64;
  for (int i = 1; i < samples; ++i) {
    const double m = law.pole() * i / samples;
    if (!(law.derivative(m) > 0) || convexity(law, m) < 0) return false;
  }
  return problem.data.left.liquid.m < law.pole();
}

template <class Model>
riemann_error resonance_refusal(const Model& model, const riemann_problem<>& problem,
                                const std::vector<phase_wave>& gas_waves) {
  std::string text =
      "a liquid wave meets a gas wave, and no solution was found on a pressure that is not convex "
      "in 1/m. The gas has";
  for (const phase_wave& w : gas_waves) {
    text += message(" a ", name(w.family), " ", name(w.kind), " at the speed ", w.from,
                    w.from < w.to ? message(" to ", w.to) : "", ";");
  }
  for (const wave_family family : {wave_family::mu1, wave_family::mu2}) {
    text += message(family == wave_family::mu1 ? " " : ", and ", name(family), " goes from ",
                    eigenvalue(model, family, problem.left), " to ",
                    eigenvalue(model, family, problem.right));
  }
  return {riemann_fault::resonance, text};
}

template <class Model>
coupled_parts resonant_waves(const Model& model, liquid_solver<Model>& solver,
                             const liquid_problem& problem) {
  const bool convex = is_convex(model, problem);
  for (const effort how : {effort::resonant, effort::exact, effort::scan}) {
    if (how == effort::scan && convex) break;
    if (auto parts = solver.solve(problem, how, 0)) return std::move(*parts);
  }
  if (solver.obstacle() != riemann_fault::resonance) {
    throw law_refusal(solver.obstacle(), "the liquid's waves");
  }
  if (convex || solver.missed_tolerance()) {
    throw convergence_error("the liquid's waves miss their tolerance");
  }
  throw resonance_refusal(model, problem.data, problem.gas_waves);
}

}  // namespace detail

/// The solution made of admissible shocks and fans, or a `riemann_error` that says why none was
/// found. A liquid shock inside a gas fan parts that fan into two waves.
template <detail::exactly_solvable Model>
riemann_solution<> solve_riemann(const Model& model, const riemann_problem<>& problem,
                                 const riemann_options& options = {}) {
  const auto& [left, right, position] = problem;
  const double tolerance =
      detail::require_non_negative(options.resonance_tolerance, "the resonance tolerance");
  detail::require_finite(position, "the position of the jump");
  detail::require_valid(model, left, left.liquid.m, position);
  detail::require_valid(model, right, left.liquid.m, position);

  std::vector<detail::phase_wave> gas_waves =
      detail::checked_waves(model.gas_law(), left.gas, right.gas);
  if (!gas_waves.empty()) {
    gas_waves.front().left = left.gas;
    gas_waves.back().right = right.gas;
  }
  detail::liquid_solver solver(model);
  auto parts = detail::separate_waves(model, solver, {problem, gas_waves}, tolerance);
  if (!parts) parts = detail::resonant_waves(model, solver, {problem, gas_waves});
  return detail::assemble(model, problem, std::move(*parts));
}

}  // namespace twophase
