// Algorithms 1 and 2 of Risebro and Ruf, and every mixture of them: pick a state, then follow one
// wave curve after another.
#pragma once

#include <twophase/exact/coupled_curves.hpp>

#include <vector>

namespace twophase {

/// Builds a solution outwards from one of its constant states. Each wave is given by the mass of
/// its own phase on its far side. A refused wave leaves the builder as it was.
template <detail::exactly_solvable Model = triangular_model<double>>
class wave_builder {
 public:
  wave_builder(const Model& model, const two_phase_state<double>& state)
      : model_(model), left_(state), right_(state) {
    detail::require_valid(model, state, state.liquid.m);
  }

  /// Adds a wave on the right.
  wave_builder& append(wave_family family, wave_kind kind, double m) {
    const wave<> added = follow(family, kind, right_, m, true);
    if (is_needed(added)) {
      if (!waves_.empty()) require_order(waves_.back(), added);
      waves_.push_back(added);
      right_ = added.right;
    }
    return *this;
  }

  /// Adds a wave on the left.
  wave_builder& prepend(wave_family family, wave_kind kind, double m) {
    const wave<> added = follow(family, kind, left_, m, false);
    if (is_needed(added)) {
      if (!waves_.empty()) require_order(added, waves_.front());
      waves_.insert(waves_.begin(), added);
      left_ = added.left;
    }
    return *this;
  }

  const two_phase_state<double>& left() const { return left_; }
  const two_phase_state<double>& right() const { return right_; }

  /// The waves so far, all starting from x = `position` at t = 0.
  riemann_solution<> solution(double position = 0) const {
    detail::require_finite(position, "the position of the jump");
    return detail::assemble(model_, {left_, right_, position}, {.waves = waves_});
  }

 private:
  static std::string describe(const wave<>& w) {
    return detail::message("the ", name(w.family), " ", name(w.kind));
  }

  wave<> follow(wave_family family, wave_kind kind, const two_phase_state<double>& known, double m,
                bool rightwards) const {
    wave<> w{family, kind, 0, 0, known, known};
    if (m == (detail::is_gas(family) ? known.gas : known.liquid).m) return w;
    two_phase_state<double>& beyond = rightwards ? w.right : w.left;
    if (kind == wave_kind::shock) {
      const hugoniot_point<> point = hugoniot_locus(model_, family, known, m);
      beyond = point.state;
      w.from = w.to = point.speed;
    } else {
      beyond = rarefaction_curve(model_, family, known, m);
      w.from = eigenvalue(model_, family, w.left);
      w.to = eigenvalue(model_, family, w.right);
    }
    return w;
  }

  /// False for a wave of zero strength. Throws if the wave is not admissible.
  bool is_needed(const wave<>& w) const {
    if (detail::strength(model_, w) <= detail::negligible_strength) return false;
    const bool shock = w.kind == wave_kind::shock;
    if (shock ? !satisfies_lax(model_, w.family, w.left, w.right, w.from) : w.from > w.to) {
      throw riemann_error(
          riemann_fault::lax_condition,
          detail::message("across ", describe(w), " the eigenvalue goes from ",
                          eigenvalue(model_, w.family, w.left), " to ",
                          eigenvalue(model_, w.family, w.right), ", but it must ",
                          shock ? detail::message("fall through the speed ", w.from) : "rise"));
    }
    if (!detail::is_gas(w.family)) {
      detail::require_admissible(model_.liquid_law(w.left.gas.m), detail::own_part(w));
    }
    if (!detail::solves_equations(model_, w)) {
      throw convergence_error(describe(w) + " misses its tolerance");
    }
    return true;
  }

  static void require_order(const wave<>& left, const wave<>& right) {
    if (left.to <= right.from) return;
    throw riemann_error(riemann_fault::wave_order,
                        detail::message(describe(left), " reaches the speed ", left.to, ", but ",
                                        describe(right), " on its right starts at ", right.from));
  }

  Model model_;
  two_phase_state<double> left_;
  two_phase_state<double> right_;
  std::vector<wave<>> waves_;
};

}  // namespace twophase
