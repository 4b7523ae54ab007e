// The checks that a wave of one phase must pass.
#pragma once

#include <twophase/exact/phase_curves.hpp>

#include <array>
#include <optional>

namespace twophase {

namespace detail {

/// The size of the speeds about a wave, against which its residuals are measured.
template <law<double> Law>
double speed_scale(const Law& law, const primitive<double>& u) {
  return std::abs(characteristic_speed(law, u.v < 0 ? -1 : 1, u));
}

/// Whether both characteristics cross a jump in the law, or run along one of its sides.
template <law<double> Law>
bool is_crossed(const Law& left_law, const primitive<double>& left, const Law& right_law,
                const primitive<double>& right, double speed) {
  return std::ranges::all_of(std::array{-1.0, 1.0}, [&](double sign) {
    const auto lead = [&](const Law& law, const primitive<double>& u) {
      const double difference = characteristic_speed(law, sign, u) - speed;
      return std::abs(difference) <= residual_tolerance * speed_scale(law, u) ? 0 : difference;
    };
    return lead(left_law, left) * lead(right_law, right) >= 0;
  });
}

/// Whether the family's characteristics run into a shock from both sides, to rounding.
template <law<double> Law>
bool is_compressive(const Law& law, double sign, const primitive<double>& left,
                    const primitive<double>& right, double speed) {
  const double slack = residual_tolerance * (speed_scale(law, left) + speed_scale(law, right));
  return characteristic_speed(law, sign, left) + slack >= speed &&
         speed >= characteristic_speed(law, sign, right) - slack;
}

/// s ⟦u⟧ = ⟦f⟧, where the two sides may have different laws.
template <law<double> Law>
bool meets_jump_conditions(const Law& left_law, const primitive<double>& left, const Law& right_law,
                           const primitive<double>& right, double speed) {
  const conserved<double> residual = physical_flux(right_law, right) -
                                     physical_flux(left_law, left) -
                                     speed * (to_conserved(right) - to_conserved(left));
  const double velocity =
      speed_scale(left_law, left) + speed_scale(right_law, right) + std::abs(speed);
  const double mass_flux = std::max(left.m, right.m) * velocity;
  const double momentum_flux = mass_flux * velocity + std::abs(left_law.pressure(left.m));
  return std::abs(residual.m) <= residual_tolerance * mass_flux + limits<double>::min() &&
         std::abs(residual.q) <= residual_tolerance * momentum_flux + limits<double>::min();
}

/// Whether a wave solves the equations. A fan is integrated anew in two unequal parts, which also
/// exposes a quadrature that had not converged.
template <law<double> Law>
bool solves_equations(const Law& law, const phase_wave& w) {
  if (w.kind == wave_kind::shock) return meets_jump_conditions(law, w.left, law, w.right, w.from);
  const double side = sign(w.family);
  const primitive<double> part_way =
      fan_state(law, side, outer(w), outer(w).m + 0.382 * (inner(w).m - outer(w).m));
  if (is_dry(part_way.m)) return true;
  return std::abs(fan_state(law, side, part_way, inner(w).m).v - inner(w).v) <=
         residual_tolerance * (speed_scale(law, w.left) + speed_scale(law, w.right));
}

/// Looks at the law between a wave's ends. It must be hyperbolic; in a fan m c must fall steadily;
/// and no part of a shock may outrun the whole (Liu's condition).
template <law<double> Law>
std::optional<riemann_fault> law_fault(const Law& law, const phase_wave& w) {
  constexpr int samples = 64;
  constexpr double slack = 1 + 1e-9;
  const bool shock = w.kind == wave_kind::shock;
  const double first = outer(w).m;
  // A dry front is followed until the mass no longer counts in any sum.
  const double last = std::max(inner(w).m, shock ? 0 : first * 1e-30);
  const auto measure = [&](double m) {
    return shock ? shock_state(law, 1, {first, 0}, m).speed : m / first * sound_speed(law, m);
  };
  const mass_axis axis(law, first);
  const double start = axis.coordinate(first);
  const double length = axis.coordinate(last) - start;
  double bound = measure(shock ? last : first);
  bool steady = true;
  for (int i = 0; i <= samples; ++i) {
    const double share = smoothstep(smoothstep(static_cast<double>(i) / samples));
    const double m =
        std::clamp(axis.mass(start + share * length), std::min(first, last), std::max(first, last));
    if (!(law.derivative(m) >= 0)) return riemann_fault::not_hyperbolic;
    const double value = measure(m);
    steady = steady && value <= bound * slack + tiny<double>();
    if (!shock) bound = value;
  }
  if (steady) return std::nullopt;
  return riemann_fault::not_genuinely_nonlinear;
}

}  // namespace detail

/// The Lax condition: the family's characteristics run into the shock from both sides.
template <law<double> Law>
bool satisfies_lax(const Law& law, wave_family family, const primitive<double>& left,
                   const primitive<double>& right, double speed) {
  detail::require_valid(law, left, left.m, phase::fluid);
  detail::require_valid(law, right, left.m, phase::fluid);
  return detail::is_compressive(law, detail::sign(family), left, right,
                                detail::require_finite(speed, "the shock's speed"));
}

}  // namespace twophase
