// Roe's flux for any p(m), after Risebro and Ruf (arXiv:1906.00710, section 2.1):
//
//   F = (f(u_L) + f(u_R)) / 2 − |A| (u_R − u_L) / 2,   A with the eigenvalues ṽ ∓ c̃.
#pragma once

#include <twophase/flux/flux.hpp>
#include <twophase/flux/roe_average.hpp>

namespace twophase {

/// Roe's matrix between two states, by its eigenvalues ṽ ∓ c̃. Its eigenvectors are (1, λ).
template <number V>
struct roe_matrix {
  V c;
  V mach;

  V slow() const { return c * (mach - V(1)); }
  V fast() const { return c * (mach + V(1)); }
};

namespace detail {

/// In float, the product of two masses overflows from 2e19 on.
template <number V>
V geometric_mean(const V& a, const V& b) {
  if constexpr (std::same_as<scalar_t<V>, float>) return fast_sqrt(a) * fast_sqrt(b);
  return fast_sqrt(V(a * b));
}

/// ṽ = (√m_L v_L + √m_R v_R) / (√m_L + √m_R), expanded to need one root and share one division.
template <number V>
roe_matrix<V> matrix_between(const primitive<V>& left, const primitive<V>& right, const V& c2) {
  const V mean = geometric_mean(left.m, right.m);
  const V weight_left = left.m + mean;
  const V weight_right = right.m + mean;
  const V c = fast_sqrt(c2);
  const V for_dry_states = square(tiny<V>());
  return {c, (weight_left * left.v + weight_right * right.v) /
                 ((weight_left + weight_right) * c + for_dry_states)};
}

}  // namespace detail

template <number V, law<V> Law, roe_average<Law, V> Average = automatic_average>
roe_matrix<V> linearise(const Law& law, const primitive<V>& left, const primitive<V>& right,
                        const Average& average = {}) {
  return detail::matrix_between(left, right, average(law, left.m, right.m));
}

/// The viscosity to add to |λ̃| for a wave whose speed runs from `left` < 0 to `right` > 0.
template <class Fix>
concept entropy_fix = requires(const Fix& fix, double speed) {
  { fix(speed, speed, speed) } -> std::same_as<double>;
};

/// Replaces |λ̃| by the chord of |·| between the speeds at the two ends of the fan.
struct harten_hyman {
  template <number V>
  V operator()(const V& left, const V& roe_speed, const V& right) const {
    // Both speeds may round to 0.
    const V width = right - left + detail::square(detail::tiny<V>());
    const V chord = ((right + left) * roe_speed - left * right * 2) / width;
    return math::max(V(chord - math::abs(roe_speed)), V(0));
  }
};

/// Roe's flux as it stands, which keeps an expansion shock at rest.
struct no_entropy_fix {
  template <number V>
  V operator()(const V& /*left*/, const V& /*roe_speed*/, const V& /*right*/) const {
    return V(0);
  }
};

namespace detail {

/// All that Roe's flux needs of the law.
template <number V>
struct roe_pressures {
  V left;
  V right;
  V c2;
};

template <number V, law<V> Law, roe_average<Law, V> Average>
roe_pressures<V> pressures_of(const Law& law, const V& left, const V& right,
                              const Average& average) {
  const V c2 = average(law, left, right);
  return {law.pressure(left), law.pressure(right), c2};
}

/// With no entropy fix.
template <number V>
conserved<V> roe_flux(const primitive<V>& left, const primitive<V>& right,
                      const roe_pressures<V>& p) {
  const roe_matrix<V> matrix = matrix_between(left, right, p.c2);
  const conserved<V> jump = to_conserved(right) - to_conserved(left);

  // |A| = M A + c̃ (1 − M²) I with M = ṽ / c̃ cut to [−1, 1], and A (u_R − u_L) = f_R − f_L.
  // In this form a supersonic flux is the upwind one to the last bit, even beside a vacuum.
  const V half_mach = math::max(V(-1), math::min(V(1), matrix.mach)) / 2;
  const V share_left = ratio<V>(1, 2) + half_mach;
  const V share_right = ratio<V>(1, 2) - half_mach;
  return share_left * flux_under(p.left, left) + share_right * flux_under(p.right, right) -
         V((matrix.c + matrix.c) * (share_left * share_right)) * jump;
}

/// `flux`, with the fix wherever a fan lies across the face. `average()` gives c̃².
template <number V, entropy_fix Fix>
conserved<V> with_entropy_fix(const conserved<V>& flux, const primitive<V>& left,
                              const primitive<V>& right, const V& c2_left, const V& c2_right,
                              const Fix& fix, const std::invocable auto& average) {
  if constexpr (std::same_as<Fix, no_entropy_fix>) return flux;
  // v ∓ c has the sign of v |v| ∓ c², which needs no root. Sonic points are rare.
  if (!math::any(left.v * left.v > c2_left || right.v * right.v > c2_right)) return flux;
  const V v2_left = left.v * math::abs(left.v);
  const V v2_right = right.v * math::abs(right.v);
  const auto slow_fan = v2_left < c2_left && v2_right > c2_right;
  const auto fast_fan = v2_left < -c2_left && v2_right > -c2_right;
  if (!math::any(slow_fan || fast_fan)) return flux;

  const roe_matrix<V> matrix = matrix_between(left, right, average());
  const conserved<V> jump = to_conserved(right) - to_conserved(left);
  const V c_left = math::sqrt(c2_left);
  const V c_right = math::sqrt(c2_right);
  const V slow = matrix.slow();
  const V fast = matrix.fast();
  // Each wave's added viscosity times its strength times 2c̃.
  const V on_slow =
      math::select(slow_fan, fix(V(left.v - c_left), slow, V(right.v - c_right)), V(0)) *
      (fast * jump.m - jump.q);
  const V on_fast =
      math::select(fast_fan, fix(V(left.v + c_left), fast, V(right.v + c_right)), V(0)) *
      (jump.q - slow * jump.m);
  const conserved<V> added{on_slow + on_fast, on_slow * slow + on_fast * fast};
  return detail::select(slow_fan || fast_fan, flux - V(V(1) / (matrix.c * 4)) * added, flux);
}

}  // namespace detail

template <entropy_fix Fix = harten_hyman, roe_average Average = automatic_average>
struct roe {
  Fix fix{};
  Average average{};

  template <number V, law<V> Law>
    requires roe_average<Average, Law, V>
  conserved<V> operator()(const Law& law, const primitive<V>& left,
                          const primitive<V>& right) const {
    const detail::roe_pressures<V> p = detail::pressures_of(law, left.m, right.m, average);
    return detail::with_entropy_fix(detail::roe_flux(left, right, p), left, right,
                                    law.derivative(left.m), law.derivative(right.m), fix,
                                    [&p] { return p.c2; });
  }
};

template <class Fix>
roe(Fix) -> roe<Fix>;

template <class Fix, class Average>
roe(Fix, Average) -> roe<Fix, Average>;

}  // namespace twophase
