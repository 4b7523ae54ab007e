// What a fluid whose phases exchange mass tells a solver. A mixture is known by its `excess`: its
// share of the light component, less the feed's. fluid/tie_lines.hpp has the model.
#pragma once

#include <twophase/fluid/fluid.hpp>

namespace twophase::detail {

/// A value, and its slopes by the first variable and by the temperature.
template <number V>
struct sloped_value {
  V value;
  V slope;
  V per_kelvin;
};

template <number V>
struct equilibrium {
  /// Their slopes are at a fixed composition. A phase that is absent is saturated.
  sloped_phase<V> gas;
  sloped_phase<V> liquid;
  V surface_tension;
  /// The gas's share of the mass by the lever rule, which goes on below 0 and above 1.
  sloped_value<V> lever;
  /// The excess of saturated gas, and how much less saturated liquid has.
  sloped_value<V> of_gas;
  V gap;
  /// What the liquid's specific volume and enthalpy gain for each unit of excess.
  V swelling;
  V heat_of_solution;

  V gas_share() const { return unit_clamp(lever.value); }
  V excess_of_gas() const { return of_gas.value + gap * math::max(V(lever.value - V(1)), V(0)); }
  V excess_of_liquid() const { return of_gas.value + gap * (math::min(lever.value, V(0)) - V(1)); }
};

/// Calls `work` with the fluid's `flash_table`, if it has one.
bool if_it_flashes(const auto& fluid, const auto& work) {
  if constexpr (requires { fluid.equilibria(); }) {
    if (fluid.equilibria() == nullptr) return false;
    work(*fluid.equilibria());
    return true;
  } else {
    return false;
  }
}

}  // namespace twophase::detail
