// The liquid under a solved gas: the searches in their order, and the check of what they find.
#pragma once

#include <twophase/exact/liquid_search.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace twophase::detail {

using coupled_parts = solution_parts<two_phase_state<double>>;

/// The gas, solved, and the liquid's data.
struct liquid_problem {
  riemann_problem<> data;
  std::vector<phase_wave> gas_waves;
};

/// Tries each place at which the liquid can leave its envelopes, and checks what it finds.
template <class Model>
class liquid_solver {
 public:
  explicit liquid_solver(const Model& model) : model_(&model) {}

  /// A liquid wave weaker than `tolerance` is dropped if it meets a gas wave.
  std::optional<coupled_parts> solve(const liquid_problem& problem, effort how, double tolerance) {
    answer_.reset();
    tolerance_ = tolerance;
    how_ = how;
    envelope left(*model_, problem.gas_waves, problem.data.left, how);
    envelope right(*model_, mirrored(problem.gas_waves), mirrored(problem.data.right), how);
    liquid_search from_left(*model_, left, right, how,
                            [this](const wave_list& waves) { return accept(waves); });
    liquid_search from_right(*model_, right, left, how,
                             [this](const wave_list& waves) { return accept(mirrored(waves)); });
    search(problem.gas_waves.size(), from_left, from_right);
    obstacle_ = std::max({obstacle_, left.obstacle(), right.obstacle(), from_left.obstacle(),
                          from_right.obstacle()});
    return answer_;
  }

  /// The gravest fault met on any way. Each way that shows no other ends in resonance.
  riemann_fault obstacle() const { return obstacle_; }

  /// Whether separate waves in a valid order failed the final check, so that no refusal is certain.
  bool missed_tolerance() const { return missed_tolerance_; }

 private:
  /// A subsonic liquid that flows into a narrowing fan is unstable. Below the pole only one side of
  /// the particle path can have such a fan, so the mirror image gets a turn too.
  void search(std::size_t gas_waves, liquid_search<Model>& from_left,
              liquid_search<Model>& from_right) const {
    for (std::size_t region = 0; how_ == effort::separate && region <= gas_waves; ++region) {
      if (from_left.meet_in(region)) return;
    }
    for (std::size_t k = gas_waves; k-- > 0;) {
      if (from_left.leave_in_region(k) || from_left.leave_in_fan(k)) return;
      if (from_right.leave_in_region(k) || from_right.leave_in_fan(k)) return;
    }
  }

  /// True once there is an answer with nothing dropped.
  bool accept(const wave_list& waves) {
    if (auto checked = check(waves)) answer_ = std::move(checked);
    return answer_ && answer_->dropped.empty();
  }

  /// Whether the liquid's wave i reaches into another, or lies on its wrong side.
  bool overlaps(const wave_list& waves, std::size_t i) const {
    const auto law = model_->liquid_law(waves[i].left.gas.m);
    const double rounding = residual_tolerance * (speed_scale(law, waves[i].left.liquid) +
                                                  speed_scale(law, waves[i].right.liquid));
    for (std::size_t k = 0; k < waves.size(); ++k) {
      const double overlap = waves[std::min(k, i)].to - waves[std::max(k, i)].from;
      if (is_gas(waves[k].family) && overlap > rounding) return true;
    }
    return false;
  }

  /// Whether rounding the liquid's mass has cost its pressure most of its digits.
  bool at_pole(const two_phase_state<double>& u) const {
    return mass_axis(model_->liquid_law(u.gas.m), u.liquid.m).noise(u.liquid.m) > 1e-6;
  }

  std::optional<coupled_parts> check(const wave_list& waves) {
    coupled_parts answer;
    for (std::size_t i = 0; i < waves.size(); ++i) {
      const double size = strength(*model_, waves[i]);
      const bool liquid = !is_gas(waves[i].family);
      // An empty liquid wave takes up the error of the passages, which is more than rounding.
      if (size <= (liquid ? residual_tolerance : negligible_strength)) continue;
      const bool resonant = liquid && overlaps(waves, i);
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
      missed_tolerance_ = missed_tolerance_ || how_ == effort::separate;
      return std::nullopt;
    }
    return answer;
  }

  const Model* model_;
  double tolerance_ = 0;
  effort how_ = effort::separate;
  std::optional<coupled_parts> answer_;
  riemann_fault obstacle_ = riemann_fault::resonance;
  bool missed_tolerance_ = false;
};

}  // namespace twophase::detail
