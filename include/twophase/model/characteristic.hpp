// The wave speeds λ of the two-fluid model. With a the holdup, b = 1 − a and c the sound speed of
// the gas, they are the roots of
//
//   b (1 − (v_G − λ)² / c²) (ρ_L (v_L − λ)² − B_L) + a (ρ_G (v_G − λ)² + B_G) = 0,
//
// where B_K is the factor of ∂x a in the momentum equation of phase K.
#pragma once

#include <twophase/core/math.hpp>

#include <array>

namespace twophase::detail {

template <number V>
struct characteristic {
  V holdup;
  V rho_g;
  V rho_l;
  V mach;         ///< (v_G − v_L) / c
  V gas_term;     ///< B_G / c²
  V liquid_term;  ///< B_L / c²

  /// The quartic in (v_L − λ) / c, lowest power first.
  std::array<V, 5> coefficients() const {
    const V b = V(1) - holdup;
    const V theta = V(1) - mach * mach;
    const V shared = b * liquid_term + holdup * rho_g;
    return {holdup * (rho_g * mach * mach + gas_term) - b * theta * liquid_term,
            V(2) * mach * shared, b * rho_l * theta + shared, V(-2) * mach * b * rho_l, -b * rho_l};
  }

  /// Whether all four speeds are real. While Δp stays below the pressure itself, two of them lie
  /// beyond v_G ± c, and so the sign of the discriminant decides on the other two.
  auto is_real() const {
    // In full: the shorter forms cancel, because the interface waves are so much slower than sound.
    const auto [e, d, c, b, a] = coefficients();
    const V ac = a * c;
    const V ae = a * e;
    const V bd = b * d;
    const V bb = b * b;
    const V cc = c * c;
    const V dd = d * d;
    const V odd = a * dd + bb * e;
    const V discriminant =
        cc * (bb - V(4) * ac) * (dd - V(4) * c * e) +
        odd * (c * (V(144) * ae + V(18) * bd) - V(27) * odd) +
        ae * (ae * (V(256) * ae - V(192) * bd - V(128) * cc) + bd * (V(48) * bd - V(80) * cc)) -
        V(4) * bd * bd * bd;
    return (discriminant >= V(0)) && (rho_g + gas_term > V(0));
  }
};

}  // namespace twophase::detail
