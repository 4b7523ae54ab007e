// Source terms. A source is a callable (x, t, state, rate&) that sets the parts of `rate` that it
// needs. With `auto x` it is vectorised; with `double x` it is called one point at a time.
#pragma once

#include <twophase/core/state.hpp>

namespace twophase {

/// The right-hand sides of one phase's equations.
template <number V = double>
struct source_rate {
  V m = V(0);
  V q = V(0);
  /// An estimate of −∂(rate.q)/∂q in 1/s. Given this, a stiff source is damped; without it, the
  /// step shrinks to resolve the source.
  V stiffness = V(0);
};

template <number V = double>
struct two_phase_rate {
  source_rate<V> gas;
  source_rate<V> liquid;
};

namespace detail {

struct no_source {
  void operator()(const auto& /*x*/, double /*time*/, const auto& /*state*/, auto& /*rate*/) const {
  }
};

/// The factor on an explicit increment whose stiffness times the step is z. It is 1 + O(z²), which
/// keeps second order and every steady state, and tends to 1 / z like an implicit step.
template <number V>
V stiff_damping(const V& z) {
  return (V(1) + z) / (V(1) + z * (V(1) + z));
}

}  // namespace detail
}  // namespace twophase
