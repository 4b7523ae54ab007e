// The wave curves of one phase (m, v) with the pressure p(m). With c² = p′, and − for the first
// family, the states joined to (m₀, v₀) lie on
//
//   a shock:  v = v₀ ∓ (m − m₀) √(⟦p⟧ / (⟦m⟧ m m₀)),  at the speed v₀ ∓ √(⟦p⟧ m / (⟦m⟧ m₀)),
//   a fan:    v = v₀ ∓ ∫ c / m dm,                    at the speeds v ∓ c.
#pragma once

#include <twophase/exact/numerics.hpp>
#include <twophase/exact/wave.hpp>
#include <twophase/flux/roe_average.hpp>

#include <optional>

namespace twophase {

namespace detail {

inline bool is_dry(double m) {
  return m < mass_axis::least_mass;
}

/// What is wrong with a state that is to be joined to one of mass `partner`.
template <law<double> Law>
std::optional<state_fault> fault_of(const Law& law, const primitive<double>& u, double partner) {
  if (!is_finite(u.m) || !is_finite(u.v)) return state_fault::not_finite;
  const auto range = range_around(law, partner);
  if (u.m < 0 || (is_dry(u.m) && !allows_dry<double>(law))) return state_fault::not_positive;
  if (!range.contains(u.m)) return range.fault({u.m, 0});
  const double slope = law.derivative(u.m);
  if (!is_finite(slope) || !is_finite(physical_flux(law, u).q)) return state_fault::not_finite;
  // A slope that vanishes with the mass may underflow before the mass does.
  const bool underflow = slope == 0 && range.dry && std::abs(law.pressure(u.m)) < tiny<double>();
  if (slope > 0 || underflow || (range.dry && is_dry(u.m))) return std::nullopt;
  return state_fault::not_hyperbolic;
}

template <law<double> Law>
void require_valid(const Law& law, const primitive<double>& u, double partner, phase which,
                   double x = 0) {
  if (const auto fault = fault_of(law, u, partner)) throw state_error(*fault, which, x, 0);
}

/// ∫ c / m dm from a to b; NaN if p′ is negative on the way.
template <law<double> Law>
double fan_integral(const Law& law, double a, double b) {
  if constexpr (table_law<Law>) {
    if (const std::optional<double> knot = law.knot_between(a, b))
      return fan_integral(law, a, *knot) + fan_integral(law, *knot, b);
  }
  const mass_axis axis(law, a);
  if (std::abs(b - a) <= axis.stretch(a) / 1024) {
    return (b - a) * gauss_mean<3, double>([&](double m) { return sound_speed(law, m) / m; }, a, b);
  }
  const double start = axis.coordinate(a);
  const double length = axis.coordinate(b) - start;
  // On the way to a vacuum, one rule's nodes could miss all that the law does at ordinary masses.
  constexpr double widest = 32;
  if (std::abs(length) > 2 * widest && std::min(start, start + length) < -2 * widest) {
    const double between = axis.mass(std::max(start, start + length) - widest);
    if (axis.coordinate(between) > -2 * widest)
      return fan_integral(law, a, between) + fan_integral(law, between, b);
  }
  const auto integrand = [&](double s) {
    const double m = axis.mass(start + s * length);
    return sound_speed(law, m) * (axis.stretch(m) / m);
  };
  // Rounding m disturbs the integrand by ε c, which near a pole is far more than ε of its size.
  const double noise = epsilon<double>() * std::max(sound_speed(law, a), sound_speed(law, b));
  const double size = std::max({integrand(0), integrand(0.5), integrand(1), tiny<double>()});
  const double tolerance = 1e-10 + 1e3 * noise / size;
  return length * unit_mean(scalar_function(std::cref(integrand)), tolerance);
}

/// ∫ c / m dm from 0 to m, with c taken as a power of the mass below the least one. It is
/// infinite unless c vanishes with the mass.
template <law<double> Law>
double escape_speed(const Law& law, double m) {
  constexpr double least = mass_axis::least_mass;
  constexpr double span = 16;
  const double c = sound_speed(law, least);
  const double power = std::log(sound_speed(law, least * std::exp(span)) / c) / span;
  const double rest = c == 0 ? 0 : power > 0 ? c / power : infinity<double>();
  return rest - fan_integral(law, m, least);
}

template <law<double> Law>
primitive<double> fan_state(const Law& law, double sign, const primitive<double>& known, double m) {
  const double change = is_dry(m) ? -escape_speed(law, known.m) : fan_integral(law, known.m, m);
  return {m, known.v + sign * change};
}

template <law<double> Law>
hugoniot_point<primitive<double>> shock_state(const Law& law, double sign,
                                              const primitive<double>& known, double m) {
  const double inflow =
      std::sqrt(automatic_average{}(law, known.m, m)) * (std::sqrt(m) / std::sqrt(known.m));
  return {{m, known.v + sign * inflow * ((m - known.m) / m)}, known.v + sign * inflow};
}

template <law<double> Law>
double characteristic_speed(const Law& law, double sign, const primitive<double>& u) {
  return u.v + (is_dry(u.m) ? 0 : sign * sound_speed(law, u.m));
}

/// Characteristics converge where m c rises. For most laws that is where m rises, but just beyond
/// the liquid's pole it is where m falls.
template <law<double> Law>
wave_kind kind_towards(const Law& law, double outer_mass, double m) {
  const bool converge = m / outer_mass * sound_speed(law, m) > sound_speed(law, outer_mass);
  return converge ? wave_kind::shock : wave_kind::rarefaction;
}

/// 1 where m c rises with m, so that the pressure is convex in 1/m, and else −1.
template <law<double> Law>
double convexity(const Law& law, double m) {
  const double nearby = m + mass_axis(law, m).stretch(m) / 1024;
  return kind_towards(law, m, nearby) == wave_kind::shock ? 1 : -1;
}

/// The velocity at the mass m behind the wave that runs into `outer`; NaN if there is no such wave.
template <law<double> Law>
double wave_curve(const Law& law, double sign, const primitive<double>& outer, double m) {
  if (!(law.derivative(m) >= 0)) return not_a_number<double>();
  return kind_towards(law, outer.m, m) == wave_kind::shock
             ? shock_state(law, sign, outer, m).state.v
             : fan_state(law, sign, outer, m).v;
}

/// The wave between a state and one on its wave curve.
template <law<double> Law>
phase_wave wave_between(const Law& law, wave_family family, const primitive<double>& outer,
                        const primitive<double>& inner) {
  const double side = sign(family);
  phase_wave w{family, wave_kind::rarefaction,   0,
               0,      side < 0 ? outer : inner, side < 0 ? inner : outer};
  if (!is_dry(inner.m)) w.kind = kind_towards(law, outer.m, inner.m);
  if (w.kind == wave_kind::shock) {
    w.from = w.to = shock_state(law, side, outer, inner.m).speed;
  } else {
    w.from = characteristic_speed(law, side, w.left);
    w.to = characteristic_speed(law, side, w.right);
  }
  return w;
}

/// The state of a fan at the speed ξ.
template <law<double> Law>
primitive<double> inside_fan(const Law& law, const phase_wave& fan, double xi) {
  const double side = sign(fan.family);
  const primitive<double>& known = outer(fan);
  const mass_axis axis(law, known.m);
  const double start = axis.coordinate(known.m);
  const double end = axis.coordinate(std::max(inner(fan).m, mass_axis::least_mass));
  const double direction = end < start ? -side : side;
  const auto state_at = [&](double y) {
    return fan_state(law, side, known, std::max(axis.mass(y), mass_axis::least_mass));
  };
  const auto excess = [&](double y) {
    return direction * (characteristic_speed(law, side, state_at(y)) - xi);
  };
  const search_result found = falling_root(scalar_function(std::cref(excess)),
                                           {start, 1, std::min(start, end), std::max(start, end)});
  const bool underflow =
      found.end == search_result::limit && found.x == end && is_dry(inner(fan).m);
  return underflow ? primitive<double>{0, xi} : state_at(found.x);
}

/// The mass behind the shock of the first family that has the speed ξ, or at that speed in its fan.
/// It is undefined beyond an inflection.
template <law<double> Law>
search_result mass_at_speed(const Law& law, const primitive<double>& known, double xi) {
  const bool shock = xi < characteristic_speed(law, -1, known);
  const mass_axis axis(law, known.m);
  const double start = axis.coordinate(known.m);
  const double curvature = convexity(law, known.m);
  const double direction = shock ? curvature : -curvature;
  const auto mass = [&](double way) {
    return way == 0 ? known.m : axis.mass(start + direction * way);
  };
  const auto to_go = [&](double way) {
    const double m = mass(way);
    if (convexity(law, m) != curvature) return not_a_number<double>();
    const double lag = shock ? shock_state(law, -1, known, m).speed - xi
                             : xi - characteristic_speed(law, -1, fan_state(law, -1, known, m));
    return way == 0 ? std::max(lag, 0.0) : lag;
  };
  const double room = direction > 0 ? axis.highest() - start : start - axis.lowest();
  const search_result found = falling_root(scalar_function(std::cref(to_go)), {0, 0.25, 0, room});
  return {mass(found.x), found.end};
}

/// Refuses a mass that a curve through `known` cannot reach.
template <law<double> Law>
void require_curve(const Law& law, const primitive<double>& known, double m, phase which) {
  require_valid(law, known, known.m, which);
  require_valid(law, {m, 0}, known.m, which);
  if (is_dry(known.m)) throw state_error(state_fault::not_positive, which, 0, 0);
}

inline void require_finite_end(const primitive<double>& end) {
  if (std::isnan(end.v)) throw law_refusal(riemann_fault::not_hyperbolic, "the curve");
  if (std::isinf(end.v)) throw law_refusal(riemann_fault::out_of_range, "the curve");
}

}  // namespace detail

/// v ∓ c.
template <law<double> Law>
double eigenvalue(const Law& law, wave_family family, const primitive<double>& u) {
  detail::require_valid(law, u, u.m, phase::fluid);
  return detail::characteristic_speed(law, detail::sign(family), u);
}

/// The state of mass m that a shock joins to `known`, on either side, admissible or not.
template <law<double> Law>
hugoniot_point<primitive<double>> hugoniot_locus(const Law& law, wave_family family,
                                                 const primitive<double>& known, double m) {
  detail::require_curve(law, known, m, phase::fluid);
  if (detail::is_dry(m)) throw input_error("a shock cannot border on a dry state");
  const auto point = detail::shock_state(law, detail::sign(family), known, m);
  detail::require_finite_end(point.state);
  return point;
}

/// The state of mass m on the integral curve through `known`. At m = 0, v is the front's speed.
template <law<double> Law>
primitive<double> rarefaction_curve(const Law& law, wave_family family,
                                    const primitive<double>& known, double m) {
  detail::require_curve(law, known, m, phase::fluid);
  const primitive<double> end = detail::fan_state(law, detail::sign(family), known, m);
  detail::require_finite_end(end);
  return end;
}

}  // namespace twophase
