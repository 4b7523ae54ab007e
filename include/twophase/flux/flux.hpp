#pragma once

#include <twophase/pressure/ideal_gas.hpp>

namespace twophase {

/// A pure function of a law and the states on the two sides of an interface. A flux that accepts
/// only scalars takes the solver to the scalar path.
template <class Flux, class Law = ideal_gas<double>, class V = detail::law_scalar_t<Law>>
concept numerical_flux = requires(const Flux& flux, const Law& law, const primitive<V>& u) {
  { flux(law, u, u) } -> std::same_as<conserved<V>>;
};

}  // namespace twophase
