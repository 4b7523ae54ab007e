#pragma once

#include <twophase/pressure/dual.hpp>
#include <twophase/pressure/law.hpp>

#include <utility>

namespace twophase {

namespace detail {

struct differentiate {};

template <class F, class V>
concept takes_dual = std::invocable<const F&, differentiation::dual<V>>;

template <class F, class V>
concept function_of = takes_dual<F, V> || (real<V> && std::invocable<const F&, V>);

// A generic callable always gets a dual number, which mixes with literals of any type. The
// optimiser drops the slope where it is not read.
template <number V, takes_dual<V> F>
differentiation::dual<V> with_slope(const F& function, const V& m) {
  return function(differentiation::dual<V>{m, V(1)});
}

template <number V, function_of<V> F>
V evaluate(const F& function, const V& m) {
  if constexpr (takes_dual<F, V>) {
    return with_slope(function, m).value;
  } else {
    return static_cast<V>(function(m));
  }
}

}  // namespace detail

/// A law from a callable p(m), and p′(m) if given. A generic callable is vectorised and
/// differentiated; one that takes `double` runs on the scalar path and needs its derivative.
template <class Pressure, class Derivative = detail::differentiate>
class pressure_law {
  static constexpr bool automatic = std::same_as<Derivative, detail::differentiate>;

 public:
  explicit pressure_law(Pressure pressure, Derivative derivative = {})
      : pressure_(std::move(pressure)), derivative_(std::move(derivative)) {
    static_assert(!automatic || detail::takes_dual<Pressure, double>,
                  "pressure_law cannot differentiate this callable: write [](auto m) { ... }, "
                  "or pass the derivative as a second argument");
  }

  template <number V>
    requires detail::function_of<Pressure, V>
  V pressure(const V& m) const {
    return detail::evaluate(pressure_, m);
  }

  template <number V>
    requires(automatic ? detail::takes_dual<Pressure, V> : detail::function_of<Derivative, V>)
  V derivative(const V& m) const {
    if constexpr (automatic) {
      return detail::with_slope(pressure_, m).slope;
    } else {
      return detail::evaluate(derivative_, m);
    }
  }

  template <number V>
    requires automatic && detail::takes_dual<Pressure, V>
  detail::law_values<V> values(const V& m) const {
    const auto both = detail::with_slope(pressure_, m);
    return {both.value, both.slope};
  }

 private:
  Pressure pressure_;
  Derivative derivative_;
};

}  // namespace twophase
