#pragma once

#include <twophase/exact/single_phase.hpp>

namespace twophase {

/// The flux of the exact solution at x/t = 0 (Godunov's scheme). It takes `double` only, and so
/// runs on the scalar path. An invalid state gives NaN, for the stepper to find and repair; valid
/// states that no waves can join give a `riemann_error`.
struct godunov {
  template <law<double> Law>
  conserved<double> operator()(const Law& law, const primitive<double>& left,
                               const primitive<double>& right) const {
    if (!usable(law, left, left.m) || !usable(law, right, left.m)) {
      return {detail::not_a_number<double>(), detail::not_a_number<double>()};
    }
    if (left.m == right.m && left.v == right.v) return physical_flux(law, left);
    return physical_flux(law, state_at_rest(law, left, right));
  }

 private:
  // A dry state has a flux even where the law's sound speed does not vanish.
  template <class Law>
  static bool usable(const Law& law, const primitive<double>& u, double partner) {
    const auto fault = detail::fault_of(law, u, partner);
    return !fault || (fault == state_fault::not_positive && u.m >= 0 &&
                      detail::mass_axis(law, partner).reaches_zero());
  }

  template <class Law>
  static primitive<double> state_at_rest(const Law& law, const primitive<double>& left,
                                         const primitive<double>& right) {
    const detail::wave_pair pair = detail::find_waves(law, left, right);
    if (pair.fault && !pair.underflow) throw detail::law_refusal(*pair.fault, "the waves");
    // Across a weak wave an inflection changes the flux only at third order.
    constexpr double weak = 1e-2;
    for (const detail::phase_wave& w : pair.waves) {
      if (detail::strength(law, w) > weak) detail::require_admissible(law, w);
    }
    const auto& [first, second] = pair.waves;
    if (first.from > 0) return left;
    if (second.to < 0) return right;
    if (first.to > 0) {
      const primitive<double> u = detail::inside_fan(law, first, 0);
      if (u.m > 0) return u;
    }
    return second.from < 0 ? detail::inside_fan(law, second, 0) : first.right;
  }
};

}  // namespace twophase
