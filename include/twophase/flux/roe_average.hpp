// The squared sound speed of Roe's matrix between the masses a and b. Risebro and Ruf give it as
// an integral over z = √m; substituting m = z² makes it the mean of p′:
//
//   c̃² = ∫ z p′(z²) dz / ∫ z dz = ∫ p′(m) dm / (b − a) = (p(b) − p(a)) / (b − a).
#pragma once

#include <twophase/core/quadrature.hpp>
#include <twophase/pressure/ideal_gas.hpp>

namespace twophase {

template <class Average, class Law = ideal_gas<double>, class V = detail::law_scalar_t<Law>>
concept roe_average = requires(const Average& average, const Law& law, const V& m) {
  { average(law, m, m) } -> std::same_as<V>;
};

/// The law's own `divided_difference`.
struct closed_form_average {
  template <number V, law<V> Law>
    requires requires(const Law& law, const V& m) { law.divided_difference(m, m); }
  V operator()(const Law& law, const V& a, const V& b) const {
    return law.divided_difference(a, b);
  }
};

/// One Gauss–Legendre rule: exact for small jumps, poor for large ones near a pole.
template <unsigned Points>
  requires(Points >= 1)
struct gauss_legendre {
  template <number V, law<V> Law>
  V operator()(const Law& law, const V& a, const V& b) const {
    return detail::gauss_mean<Points, V>([&](const V& m) { return law.derivative(m); }, a, b);
  }
};

/// Gauss–Legendre with bisection to a relative tolerance; 0 asks for all that the type can give.
class refined_gauss_legendre {
 public:
  refined_gauss_legendre() = default;
  explicit refined_gauss_legendre(double tolerance)
      : tolerance_(detail::require_non_negative(tolerance, "the quadrature's tolerance")) {}

  template <number V, law<V> Law>
  V operator()(const Law& law, const V& a, const V& b) const {
    const V tolerance = math::max(math::constant<V>(tolerance_), V(detail::epsilon<V>() * 256));
    const V estimate = rule{}(law, a, b);
    return refine(law, a, b, estimate, tolerance, V(0), max_depth);
  }

 private:
  using rule = gauss_legendre<7>;
  static constexpr int max_depth = 60;

  // A piece is done when it meets the tolerance for its own mean, or `allowance`: the tolerance
  // of the pieces around it over its share of them, which ends the descent into a kink.
  template <number V, class Law>
  [[gnu::noinline]] static V refine(const Law& law, const V& a, const V& b, const V& coarse,
                                    const V& tolerance, const V& allowance, int depth) {
    const V middle = (a + b) / 2;
    const V lower = rule{}(law, a, middle);
    const V upper = rule{}(law, middle, b);
    const V fine = (lower + upper) / 2;
    const V allowed = math::max(allowance, V(tolerance * math::abs(fine)));
    const auto open = math::abs(V(fine - coarse)) > allowed;
    if (!math::any(open)) return fine;
    if (depth == 0) throw convergence_error("the Roe average does not converge: p' is singular");
    const V inherited = math::select(open, V(allowed * 2), detail::infinity<V>());
    return math::select(open,
                        V((refine(law, a, middle, lower, tolerance, inherited, depth - 1) +
                           refine(law, middle, b, upper, tolerance, inherited, depth - 1)) /
                          2),
                        fine);
  }

  double tolerance_ = 0;
};

/// The closed form where the law has one. Otherwise the difference quotient where it does not
/// cancel, three Gauss points where they agree with Simpson's rule, and refinement for the rest.
struct automatic_average {
  template <number V, law<V> Law>
  V operator()(const Law& law, const V& a, const V& b) const {
    if constexpr (roe_average<closed_form_average, Law, V>) {
      return law.divided_difference(a, b);
    } else {
      return without_closed_form(law, a, b);
    }
  }

 private:
  template <number V, class Law>
  static V without_closed_form(const Law& law, const V& a, const V& b) {
    const V gauss = gauss_legendre<3>{}(law, a, b);
    const V ends = law.derivative(a) + law.derivative(b);
    const V simpson_times_6 = ends + law.derivative(V((a + b) / 2)) * 4;
    // Simpson's error bounds the far smaller one of the Gauss rule, but only over a short jump.
    const auto doubtful = math::abs(V(gauss * 6 - simpson_times_6)) >
                              detail::epsilon<V>() * 65536 * math::abs(ends) ||
                          math::abs(V(b - a)) * 64 > a + b;
    if (!math::any(doubtful)) return gauss;

    // p is rounded at the size of its value, or of m p′ where its terms cancel.
    const V p_a = law.pressure(a);
    const V p_b = law.pressure(b);
    const V size = math::abs(p_a) + math::abs(p_b) + math::abs(ends) * (a + b) / 4;
    const V average = math::select(doubtful, V((p_b - p_a) / (b - a)), gauss);
    const auto cancels = doubtful && math::abs(V(p_b - p_a)) * 1024 < size;
    if (!math::any(cancels)) return average;
    return math::select(cancels, refined_gauss_legendre{}(law, a, math::select(cancels, b, a)),
                        average);
  }
};

}  // namespace twophase
