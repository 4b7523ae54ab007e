// The Riemann problem of one phase: the middle state is where the two wave curves meet.
#pragma once

#include <twophase/exact/admissibility.hpp>
#include <twophase/exact/riemann_solution.hpp>
#include <twophase/model/single_phase.hpp>

#include <array>
#include <optional>

namespace twophase {

namespace detail {

/// The two waves, unchecked. Next to a dry side of the data the wave has zero strength. If the
/// middle mass underflows there is a fault, and yet two fans with nothing between them.
struct wave_pair {
  std::array<phase_wave, 2> waves{};
  std::optional<riemann_fault> fault{};
  bool underflow = false;
};

/// Where the middle mass lies on the axis. Sound waves give the first guess for close states.
template <law<double> Law>
search_result middle_mass(const Law& law, const mass_axis& axis, const primitive<double>& left,
                          const primitive<double>& right) {
  const double m = (left.m + right.m) / 2;
  const double c_left = sound_speed(law, left.m);
  const double c_right = sound_speed(law, right.m);
  const double rise = m * (left.v - right.v) / (c_left + c_right);
  const double amplitude = (std::abs(rise) + std::abs(left.m - right.m)) / axis.stretch(m) +
                           std::abs(c_left - c_right) / (c_left + c_right);
  const bool close = amplitude < 0.1;
  const double start = axis.coordinate(close ? m + rise : std::max(left.m, right.m));
  if (amplitude < 1e-8) return {start, search_result::root};

  const auto mismatch = [&](double y) {
    const double middle = std::max(axis.mass(y), mass_axis::least_mass);
    return wave_curve(law, -1, left, middle) - wave_curve(law, +1, right, middle);
  };
  return falling_root(scalar_function(std::cref(mismatch)),
                      {start, close ? amplitude * amplitude : 0.5, axis.lowest(), axis.highest()});
}

/// Each side that is not dry expands into a vacuum.
template <law<double> Law>
wave_pair waves_with_vacuum(const Law& law, const primitive<double>& left,
                            const primitive<double>& right) {
  const auto fan = [&](wave_family family, const primitive<double>& side) -> phase_wave {
    if (!is_dry(side.m))
      return wave_between(law, family, side, fan_state(law, sign(family), side, 0));
    const double never = sign(family) * infinity<double>();
    return {family, wave_kind::rarefaction, never, never, side, side};
  };
  wave_pair pair{{fan(wave_family::lambda1, left), fan(wave_family::lambda2, right)}};
  const double left_front = pair.waves[0].to;
  const double right_front = pair.waves[1].from;
  if (std::isnan(left_front) || std::isnan(right_front)) {
    pair.fault = riemann_fault::not_hyperbolic;
  } else if (left_front > right_front) {
    // Fronts that just touch may overlap by rounding.
    const double scale = speed_scale(law, left) + speed_scale(law, right);
    pair.underflow = left_front - right_front > residual_tolerance * scale;
    if (pair.underflow) pair.fault = riemann_fault::out_of_range;
  }
  return pair;
}

template <law<double> Law>
wave_pair find_waves(const Law& law, const primitive<double>& left,
                     const primitive<double>& right) {
  if (is_dry(left.m) || is_dry(right.m)) return waves_with_vacuum(law, left, right);
  primitive<double> middle = left;
  if (left.m != right.m || left.v != right.v) {
    const mass_axis axis(law, left.m);
    const search_result found = middle_mass(law, axis, left, right);
    if (found.end == search_result::undefined) return {.fault = riemann_fault::not_hyperbolic};
    if (found.end != search_result::root) {
      if (axis.reaches_zero() && found.x <= axis.lowest())
        return waves_with_vacuum(law, left, right);
      return {.fault = riemann_fault::out_of_range};
    }
    middle.m = std::max(axis.mass(found.x), mass_axis::least_mass);
    // Each curve's rounding error is in proportion to its own speeds: trust the slower one more.
    const double v_left = wave_curve(law, -1, left, middle.m);
    const double v_right = wave_curve(law, +1, right, middle.m);
    const double doubt_left = std::abs(v_left) + speed_scale(law, left) + limits<double>::min();
    const double doubt_right = std::abs(v_right) + speed_scale(law, right) + limits<double>::min();
    const double doubt = doubt_left + doubt_right;
    middle.v = v_left * (doubt_right / doubt) + v_right * (doubt_left / doubt);
    if (std::isnan(middle.v)) return {.fault = riemann_fault::not_hyperbolic};
  }
  return {{wave_between(law, wave_family::lambda1, left, middle),
           wave_between(law, wave_family::lambda2, right, middle)}};
}

template <law<double> Law>
double strength(const Law& law, const phase_wave& w) {
  return mass_axis(law, outer(w).m).distance(w.left.m, w.right.m);
}

template <law<double> Law>
void require_admissible(const Law& law, const phase_wave& w) {
  if (const auto fault = law_fault(law, w)) {
    throw law_refusal(*fault, message("the ", name(w.family), " wave from m = ", w.left.m));
  }
}

/// The checked waves of valid data, without those of negligible strength.
template <law<double> Law>
std::vector<phase_wave> checked_waves(const Law& law, const primitive<double>& left,
                                      const primitive<double>& right) {
  const wave_pair pair = find_waves(law, left, right);
  if (pair.fault) throw law_refusal(*pair.fault, "the waves");
  std::vector<phase_wave> waves;
  for (const phase_wave& w : pair.waves) {
    if (strength(law, w) <= negligible_strength) continue;
    require_admissible(law, w);
    waves.push_back(w);
  }
  for (const phase_wave& w : pair.waves) {
    if (is_dry(outer(w).m) || solves_equations(law, w)) continue;
    throw convergence_error(message("the ", name(w.family), " ", name(w.kind),
                                    " misses its tolerance: is the pressure law smooth?"));
  }
  return waves;
}

}  // namespace detail

/// The entropy solution for any genuinely nonlinear law. A vacuum that opens has the velocity 0.
template <law<double> Law>
riemann_solution<primitive<double>> solve_riemann(
    const Law& law, const riemann_problem<primitive<double>>& problem) {
  const auto& [left, right, position] = problem;
  detail::require_finite(position, "the position of the jump");
  detail::require_valid(law, left, left.m, phase::fluid, position);
  detail::require_valid(law, right, left.m, phase::fluid, position);
  std::vector<detail::phase_wave> waves = detail::checked_waves(law, left, right);
  if (waves.size() == 2 && waves[0].right.m == 0) waves[0].right.v = 0;
  const auto profile_of = [&law](const detail::phase_wave& fan) {
    return detail::fan_profile<primitive<double>>{
        [law, fan](double xi) { return detail::inside_fan(law, fan, xi); }};
  };
  return {problem, {.waves = std::move(waves)}, profile_of};
}

template <law<double> Law>
riemann_solution<primitive<double>> solve_riemann(
    const single_phase_model<Law, double>& model,
    const riemann_problem<primitive<double>>& problem) {
  return solve_riemann(model.law(), problem);
}

}  // namespace twophase
