// The isothermal drift-flux model of pipe flow, for the masses m = α ρ and the mixture's momentum:
//
//   ∂t m_G + ∂x (m_G v_G) = 0,   ∂t m_L + ∂x (m_L v_L) = 0,
//   ∂t (m_G v_G + m_L v_L) + ∂x (m_G v_G² + m_L v_L² + p) = 0,
//
// with Zuber and Findlay's slip law v_G = K (α_G v_G + α_L v_L) + S, and the densities
// ρ_G = p / c_G² and ρ_L = ρ_0 + (p − p_0) / c_L².
#pragma once

#include <twophase/solver.hpp>

namespace tp = twophase;

struct drift_flux {
  static constexpr std::size_t size = 3;
  static constexpr std::array names{"gas_mass", "liquid_mass", "momentum"};

  double distribution = 1.07;  // K
  double drift = 0.216;        // S
  double gas_c2 = 316 * 316;
  double liquid_c2 = 1000 * 1000;
  /// ρ_0 − p_0 / c_L², of water at 1 bar.
  double liquid_in_vacuum = 1000 - 1e5 / liquid_c2;

  /// The pressure, the gas's share of the volume, and the liquid's velocity.
  template <tp::number V>
  std::array<V, 3> to_primitive(const std::array<V, 3>& u) const {
    // The two volumes fill the pipe: p² + b p − c = 0. This root does not cancel while b > 0.
    const V b = (V(liquid_in_vacuum) - u[1]) * liquid_c2 - u[0] * gas_c2;
    const V c = u[0] * (gas_c2 * liquid_c2 * liquid_in_vacuum);
    const V root = tp::math::sqrt(V(b * b + 4 * c));
    const V p = tp::math::select(b > V(0), V(2 * c / (b + root)), V((root - b) / 2));
    const V gas = u[0] * gas_c2 / p;
    const V at_rest = gas_velocity(gas, V(0));
    return {p, gas, (u[2] - u[0] * at_rest) / (u[1] + u[0] * (gas_velocity(gas, V(1)) - at_rest))};
  }

  template <tp::number V>
  std::array<V, 3> to_conserved(const std::array<V, 3>& w) const {
    const auto& [p, gas, v_l] = w;
    const V m_g = gas * p / gas_c2;
    const V m_l = (1 - gas) * (liquid_in_vacuum + p / liquid_c2);
    return {m_g, m_l, m_g * gas_velocity(gas, v_l) + m_l * v_l};
  }

  template <tp::number V>
  V gas_velocity(const V& gas, const V& v_l) const {
    return (distribution * (1 - gas) * v_l + drift) / (1 - distribution * gas);
  }

  template <tp::number V>
  std::array<V, 3> flux(const std::array<V, 3>& u) const {
    const auto [p, gas, v_l] = to_primitive(u);
    const V v_g = gas_velocity(gas, v_l);
    return {u[0] * v_g, u[1] * v_l, u[0] * v_g * v_g + u[1] * v_l * v_l + p};
  }

  /// The waves are v_G, and about v_L ± √(p / (α_G ρ_L (1 − K α_G))) where the gas is light and is
  /// more than a trace.
  template <tp::number V>
  V max_speed(const std::array<V, 3>& u) const {
    const auto [p, gas, v_l] = to_primitive(u);
    const V sound = tp::math::sqrt(V(p * (1 - gas) / (gas * u[1] * (1 - distribution * gas))));
    const V fastest =
        tp::math::max(V(tp::math::abs(v_l) + sound), tp::math::abs(gas_velocity(gas, v_l)));
    return tp::math::select(u[0] > V(0) && u[1] > V(0) && sound > V(0), fastest, V(NAN));
  }
};

/// The shock tube of Evje and Fjelde (J. Comput. Phys. 175, 2002), 100 m long and shown after 1 s.
inline auto zuber_findlay_tube() {
  const drift_flux laws;
  return tp::riemann_problem{laws.to_conserved(std::array{80450.0, 0.55, 10.370}),
                             laws.to_conserved(std::array{24282.0, 0.55, 0.561}), 50.0};
}
