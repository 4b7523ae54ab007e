// The model of Risebro and Ruf (arXiv:1906.00710): an ideal gas that does not feel the liquid, and
// an incompressible liquid whose pressure depends on the gas.
//
//   ∂t m_G + ∂x (m_G v_G) = 0,   ∂t (m_G v_G) + ∂x (m_G v_G² + m_G / C_G) = 0,
//   ∂t m_L + ∂x (m_L v_L) = 0,   ∂t (m_L v_L) + ∂x (m_L v_L² + P(m_G, m_L)) = 0.
#pragma once

#include <twophase/model/source.hpp>
#include <twophase/pressure/ideal_gas.hpp>
#include <twophase/pressure/incompressible_liquid.hpp>

#include <utility>

namespace twophase {

template <real T = double>
struct triangular_parameters {
  /// The gas's density over its pressure.
  T c_g = T(1);
  /// The liquid's density.
  T rho_l = T(1);
};

template <real T = double, class Source = detail::no_source>
  requires std::invocable<const Source&, T, double, const two_phase_state<T>&, two_phase_rate<T>&>
class triangular_model {
 public:
  using value_type = T;
  using state_type = two_phase_state<T>;

  explicit triangular_model(const triangular_parameters<T>& parameters, Source source = {})
      : parameters_(parameters),
        gas_(parameters.c_g),
        liquid_(parameters.c_g, parameters.rho_l, T(1)),
        source_(std::move(source)) {}

  const triangular_parameters<T>& parameters() const { return parameters_; }
  const ideal_gas<T>& gas_law() const { return gas_; }
  incompressible_liquid<T> liquid_law(const T& m_g) const { return liquid_.under(m_g); }
  const Source& source() const { return source_; }

 private:
  triangular_parameters<T> parameters_;
  ideal_gas<T> gas_;
  incompressible_liquid<T> liquid_;
  Source source_;
};

}  // namespace twophase
