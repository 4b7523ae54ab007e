// The liquid pressure of Risebro and Ruf (arXiv:1906.00710), with ρ the liquid's density:
//
//   P(m_G, m) = m m_G / ((ρ − m) C_G) + m m_G (ρ − m) / (2ρ²) + m³ / (2ρ²).
#pragma once

#include <twophase/pressure/law.hpp>

namespace twophase {

/// P(m_G, ·) at a fixed gas mass, on either side of its pole m = ρ. `Gas` is a batch where each
/// lane has its own gas mass.
template <real T = double, number Gas = T>
class incompressible_liquid {
 public:
  using value_type = T;

  incompressible_liquid(const T& c_g, const T& rho_l, const std::type_identity_t<Gas>& m_g)
      : inverse_c_g_(1 / detail::require_positive(c_g, "C_G")),
        rho_(detail::require_positive(rho_l, "the liquid's density")),
        hydrostatic_(1 / (2 * rho_l * rho_l)),
        m_g_(detail::require_positive(m_g, "the gas mass")) {}

  /// The same liquid under another gas mass.
  template <number V>
  incompressible_liquid<T, V> under(const V& m_g) const {
    return {*this, m_g};
  }

  T pole() const { return rho_; }

  template <number V>
  V pressure(const V& m) const {
    return m * (V(m_g_) * gas_share(m) + V(hydrostatic_) * (m * m));
  }

  template <number V>
  V derivative(const V& m) const {
    return V(m_g_) * gas_slope(m, m) + V(3 * hydrostatic_) * (m * m);
  }

  /// ∂P/∂m_G.
  template <number V>
  V gas_derivative(const V& m) const {
    return m * gas_share(m);
  }

  template <number V>
  V divided_difference(const V& a, const V& b) const {
    return V(m_g_) * gas_slope(a, b) + V(hydrostatic_) * (detail::square(V(a + b)) - a * b);
  }

 private:
  template <real, number>
  friend class incompressible_liquid;

  template <number Other>
  incompressible_liquid(const incompressible_liquid<T, Other>& liquid, const Gas& m_g)
      : inverse_c_g_(liquid.inverse_c_g_),
        rho_(liquid.rho_),
        hydrostatic_(liquid.hydrostatic_),
        m_g_(m_g) {}

  // Every formula goes through this one division, so that a flux pays for it once a state.
  template <number V>
  V inverse_gap(const V& m) const {
    return detail::fast_inverse(V(V(rho_) - m));
  }

  /// ∂P/∂m_G over m.
  template <number V>
  V gas_share(const V& m) const {
    return V(inverse_c_g_) * inverse_gap(m) + V(hydrostatic_) * (V(rho_) - m);
  }

  /// The divided difference of ∂P/∂m_G.
  template <number V>
  V gas_slope(const V& a, const V& b) const {
    return V(rho_ * inverse_c_g_) * (inverse_gap(a) * inverse_gap(b)) +
           (V(hydrostatic_ * rho_) - V(hydrostatic_) * (a + b));
  }

  T inverse_c_g_;
  T rho_;
  T hydrostatic_;
  Gas m_g_;
};

template <real T, number Gas>
inline constexpr detail::law_nature detail::nature_of<incompressible_liquid<T, Gas>>{
    .is_plain = true, .is_costly = true};

incompressible_liquid(double, double, double) -> incompressible_liquid<double>;

}  // namespace twophase
