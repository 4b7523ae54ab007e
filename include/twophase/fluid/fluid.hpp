// A fluid gives the properties of its two phases from the pressure and the temperature, in SI units
// and kelvin. Outside its range it gives NaN, which a solver reports with the place.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/math.hpp>

namespace twophase {

template <number V = double>
struct phase_state {
  V density;
  /// In J/kg, from any zero.
  V enthalpy;
  V viscosity;
  V conductivity;
};

/// Members `liquid(p, T)` and `gas(p, T)` that give a `phase_state`, and `surface_tension(p, T)`.
/// It may have a `vapour_pressure()`. One that takes only `double` puts a solver on the scalar
/// path.
template <class Fluid, class V = double>
concept thermal_fluid = requires(const Fluid& fluid, const V& p, const V& temperature) {
  { fluid.liquid(p, temperature) } -> std::derived_from<phase_state<V>>;
  { fluid.gas(p, temperature) } -> std::derived_from<phase_state<V>>;
  { fluid.surface_tension(p, temperature) } -> std::convertible_to<V>;
};

namespace detail {

/// The temperature from which the library's own enthalpies count.
inline constexpr double zero_celsius = 273.15;

/// A phase may give its derivatives, which spares two evaluations.
template <number V>
struct sloped_phase : phase_state<V> {
  V density_per_pressure;
  V density_per_temperature;
  V enthalpy_per_pressure;
  V heat_capacity;
};

template <number V>
sloped_phase<V> with_slopes(const auto& phase, const V& p, const V& temperature) {
  if constexpr (std::same_as<decltype(phase(p, temperature)), sloped_phase<V>>) {
    return phase(p, temperature);
  } else {
    // They steer the steps, and are no part of what is conserved: secants will do.
    const V higher = p * V(1e-5);
    constexpr double warmer = 1e-3;
    const phase_state<V> here = phase(p, temperature);
    const phase_state<V> pressed = phase(V(p + higher), temperature);
    const phase_state<V> warmed = phase(p, V(temperature + V(warmer)));
    return {here, (pressed.density - here.density) / higher,
            (warmed.density - here.density) * V(1 / warmer),
            (pressed.enthalpy - here.enthalpy) / higher,
            (warmed.enthalpy - here.enthalpy) * V(1 / warmer)};
  }
}

template <number V>
sloped_phase<V> sloped_liquid(const thermal_fluid auto& fluid, const V& p, const V& temperature) {
  return with_slopes([&](const V& a, const V& b) { return fluid.liquid(a, b); }, p, temperature);
}

template <number V>
sloped_phase<V> sloped_gas(const thermal_fluid auto& fluid, const V& p, const V& temperature) {
  return with_slopes([&](const V& a, const V& b) { return fluid.gas(a, b); }, p, temperature);
}

/// In Pa. A cavity opens below it.
inline constexpr double usual_vapour_pressure = 1000;

double vapour_pressure_of(const auto& fluid) {
  if constexpr (requires { fluid.vapour_pressure(); }) {
    return fluid.vapour_pressure();
  } else {
    return usual_vapour_pressure;
  }
}

template <class Phase, class V = double>
concept phase_law = requires(const Phase& phase, const V& p, const V& temperature) {
  { phase(p, temperature) } -> std::derived_from<phase_state<V>>;
};

}  // namespace detail

/// A liquid and a gas that do not mix. Each is a callable from p and T to a `phase_state`, and the
/// liquid also has the `surface_tension(p, T)`.
template <detail::phase_law Liquid, detail::phase_law Gas>
class fluid_pair {
 public:
  fluid_pair(Liquid liquid_law, Gas gas_law)
      : liquid_(std::move(liquid_law)), gas_(std::move(gas_law)) {}

  template <number V>
    requires detail::phase_law<Liquid, V>
  auto liquid(const V& p, const V& temperature) const {
    return liquid_(p, temperature);
  }

  template <number V>
    requires detail::phase_law<Gas, V>
  auto gas(const V& p, const V& temperature) const {
    return gas_(p, temperature);
  }

  template <number V>
    requires detail::phase_law<Liquid, V>
  V surface_tension(const V& p, const V& temperature) const {
    return V(liquid_.surface_tension(p, temperature));
  }

  double vapour_pressure() const { return detail::vapour_pressure_of(liquid_); }

 private:
  Liquid liquid_;
  Gas gas_;
};

}  // namespace twophase
