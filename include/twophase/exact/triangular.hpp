// The Riemann problem of the triangular model: first the gas, then the liquid through it, in every
// order that their waves can have.
#pragma once

#include <twophase/exact/wave_order.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace twophase {

struct riemann_options {
  /// A resonant wave weaker than this is dropped rather than refused. Strength is about the
  /// relative jump in mass. The default covers what rounding data to four digits leaves behind.
  double resonance_tolerance = 1e-3;
};

namespace detail {

using coupled_parts = solution_parts<two_phase_state<double>>;

/// Tries one order after another, and checks what each proposes.
template <class Model>
class liquid_solver {
 public:
  liquid_solver(const Model& model, double tolerance) : model_(&model), tolerance_(tolerance) {}

  std::optional<coupled_parts> solve(const liquid_problem& problem) {
    answer_.reset();
    obstacle_ = std::max(obstacle_, problem.obstacle);
    if (!try_orders(problem, effort::quick)) try_orders(problem, effort::exhaustive);
    return answer_;
  }

  /// The gravest fault met in any order. Each order that shows no other ends in resonance.
  riemann_fault obstacle() const { return obstacle_; }

  /// Whether waves in a valid order failed the final check, so that no refusal is certain.
  bool missed_tolerance() const { return missed_tolerance_; }

 private:
  /// True once there is an answer with nothing dropped. Orders with few gas waves between μ1 and
  /// μ2 come first, for they cost least.
  bool try_orders(const liquid_problem& problem, effort how) {
    const liquid_problem image = mirrored(problem);
    const std::size_t count = problem.gas_waves.size();
    for (std::size_t between = how == effort::quick ? 0 : 1; between <= count; ++between) {
      for (std::size_t left = 0; left + between <= count; ++left) {
        const std::size_t right = count - between - left;
        if (left >= problem.from_left.size() || right >= problem.from_right.size()) continue;
        if (accept(wave_order(*model_, problem, left, right).search(how))) return true;
        if (between == 0) continue;
        // Shooting through a gas fan may be unstable from the left, but then not from the right.
        proposals found = wave_order(*model_, image, right, left).search(how);
        for (auto& waves : found.sequences) waves = mirrored(waves);
        if (accept(found)) return true;
      }
    }
    return false;
  }

  bool accept(const proposals& found) {
    obstacle_ = std::max(obstacle_, found.obstacle);
    return std::ranges::any_of(found.sequences, [this](const std::vector<coupled_wave>& waves) {
      if (auto checked = check(waves)) answer_ = std::move(checked);
      return answer_ && answer_->dropped.empty();
    });
  }

  /// Whether the wave with the index `liquid` reaches a gas wave, or lies on its wrong side.
  static bool meets_gas(const std::vector<coupled_wave>& waves, std::size_t liquid) {
    for (std::size_t k = 0; k < waves.size(); ++k) {
      const bool overlap = waves[std::min(k, liquid)].to > waves[std::max(k, liquid)].from;
      if (is_gas(waves[k].family) && overlap) return true;
    }
    return false;
  }

  /// Whether rounding the liquid's mass has cost its pressure most of its digits.
  bool at_pole(const two_phase_state<double>& u) const {
    return mass_axis(model_->liquid_law(u.gas.m), u.liquid.m).noise(u.liquid.m) > 1e-6;
  }

  std::optional<coupled_parts> check(const std::vector<coupled_wave>& waves) {
    coupled_parts answer;
    for (std::size_t i = 0; i < waves.size(); ++i) {
      const double size = strength(*model_, waves[i]);
      const bool liquid = !is_gas(waves[i].family);
      // An empty liquid wave takes up the error of the passages, which is more than rounding.
      if (liquid && size <= residual_tolerance) continue;
      const bool resonant = liquid && meets_gas(waves, i);
      if (resonant && size >= tolerance_) return std::nullopt;
      (resonant ? answer.dropped : answer.waves).push_back(waves[i]);
    }
    for (const coupled_wave& w : answer.waves) {
      if (is_gas(w.family)) continue;
      if (const auto fault = law_fault(model_->liquid_law(w.left.gas.m), own_part(w))) {
        obstacle_ = std::max(obstacle_, *fault);
        return std::nullopt;
      }
    }
    for (const coupled_wave& w : waves) {
      if (solves_equations(*model_, w)) continue;
      if (std::ranges::any_of(waves, [this](const coupled_wave& v) { return at_pole(v.right); })) {
        obstacle_ = std::max(obstacle_, riemann_fault::out_of_range);
      }
      missed_tolerance_ = true;
      return std::nullopt;
    }
    return answer;
  }

  const Model* model_;
  double tolerance_;
  std::optional<coupled_parts> answer_;
  riemann_fault obstacle_ = riemann_fault::resonance;
  bool missed_tolerance_ = false;
};

/// The problem in which the middle state of the gas takes the place of some of its waves.
template <class Model>
liquid_problem pose_without(const Model& model, riemann_problem<> data,
                            std::vector<phase_wave> gas_waves,
                            const std::vector<phase_wave>& weak) {
  for (const phase_wave& gone : weak) {
    (sign(gone.family) < 0 ? data.left : data.right).gas = inner(gone);
    std::erase_if(gas_waves, [&](const phase_wave& w) { return w.family == gone.family; });
  }
  return pose(model, data, gas_waves);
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

template <class Model>
riemann_error resonance_refusal(const Model& model, const riemann_problem<>& problem,
                                const std::vector<phase_wave>& gas_waves) {
  std::string text = "in every order of the waves a liquid wave meets a gas wave. The gas has";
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

}  // namespace detail

/// The solution made of separate, admissible shocks and fans, or a `riemann_error` that says why
/// there is none.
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
  detail::liquid_solver solver(model, tolerance);
  for (const auto& weak : detail::droppable(model, gas_waves, tolerance)) {
    auto parts = solver.solve(detail::pose_without(model, problem, gas_waves, weak));
    if (!parts) continue;
    if (weak.empty()) return detail::assemble(model, problem, std::move(*parts));
    const riemann_solution<> rest = detail::assemble(model, {left, right}, *parts);
    for (const detail::phase_wave& gas : weak) {
      parts->dropped.push_back(
          detail::with_liquid(gas, rest(gas.from, 1).liquid, rest(gas.to, 1).liquid));
    }
    return detail::assemble(model, problem, std::move(*parts));
  }

  if (solver.obstacle() != riemann_fault::resonance) {
    throw detail::law_refusal(solver.obstacle(), "the liquid's waves");
  }
  if (solver.missed_tolerance()) throw convergence_error("the liquid's waves miss their tolerance");
  throw detail::resonance_refusal(model, problem, gas_waves);
}

}  // namespace twophase
