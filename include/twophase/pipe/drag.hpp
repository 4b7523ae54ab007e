// The drag of the wall and of the interface in stratified flow.
#pragma once

#include <twophase/pipe/cross_section.hpp>
#include <twophase/pipe/friction.hpp>

namespace twophase {

/// k_L, k_G and k_I: force per unit volume of pipe and unit velocity.
template <number V = double>
struct drag_coefficients {
  V liquid_wall{};
  V gas_wall{};
  V interfacial{};
};

/// The flow at one place of a pipe, as its friction sees it. `Property` is V where the viscosities
/// and the tension follow the temperature.
template <number V = double, number Property = double>
struct local_flow {
  V holdup;
  V gas_velocity;
  V liquid_velocity;
  V gas_density;
  V liquid_density;
  Property gas_viscosity;
  Property liquid_viscosity;
  /// At that holdup.
  section_cut<V> cut;
  V area;
  V roughness;
  // A closure of a `pipeline` also gets these:
  V bore = V(0);
  V sine = V(0);
  V cosine = V(1);
  double gravity = 9.81;
  Property surface_tension = Property(0.072);
  /// The mixture's velocity over the last few steps, less the present one. A force that switches on
  /// the present one may turn it round in every step.
  V mixture_lag = V(0);
};

namespace detail {

/// Stands for an interface that has the wall's friction law.
struct as_wall {};

template <class Law>
concept interface_law = friction_law<Law> || std::same_as<Law, as_wall>;

template <friction_law Wall, interface_law Interface>
const auto& law_of_interface(const Wall& wall, const Interface& own) {
  if constexpr (std::same_as<Interface, as_wall>) {
    return wall;
  } else {
    return own;
  }
}

/// The passage of a phase, with its hydraulic diameter D.
template <number V>
struct duct {
  V reynolds_per_speed;  ///< ρ D / μ
  V relative_roughness;
  V viscous_stress;  ///< μ / (2 D)

  /// τ / v = f ρ |v| / 2.
  [[gnu::always_inline]] V stress_per_speed(const auto& law, const V& speed) const {
    return viscous_stress * poiseuille(law, V(reynolds_per_speed * speed), relative_roughness);
  }
};

template <number V>
[[gnu::always_inline]] inline duct<V> duct_of(const V& diameter, const V& roughness,
                                              const V& density_per_viscosity, const V& viscosity) {
  const V inverse = fast_inverse(math::max(diameter, tiny<V>()));
  // The turbulent laws are singular for a film thinner than the roughness: stop at the radius.
  return {.reynolds_per_speed = density_per_viscosity * diameter,
          .relative_roughness = math::min(V(roughness * inverse), V(0.5)),
          .viscous_stress = V(0.5) * viscosity * inverse};
}

/// The liquid flows as in an open channel, and the gas as in a closed duct. Drops may thicken it.
template <number V, number P>
[[gnu::always_inline]] inline duct<both_phases<V>> ducts_of(const local_flow<V, P>& flow,
                                                            const V& gas_viscosity,
                                                            const V& gas_fluidity) {
  using both = both_phases<V>;
  const section_cut<V>& cut = flow.cut;
  const both diameter =
      hydraulic_diameter(both{flow.area * flow.holdup, flow.area * (V(1) - flow.holdup)},
                         both{cut.liquid_wall, cut.gas_wall + cut.interface_width});
  return duct_of(
      diameter, both{flow.roughness, flow.roughness},
      both{flow.liquid_density * V(P(1) / flow.liquid_viscosity), flow.gas_density * gas_fluidity},
      both{V(flow.liquid_viscosity), gas_viscosity});
}

/// Finite and not negative for every holdup from 0 to 1 and every velocity.
template <number V, number P, friction_law Wall, interface_law Interface>
drag_coefficients<V> stratified_drag(const Wall& wall, const Interface& interfacial,
                                     const local_flow<V, P>& flow) {
  constexpr bool one_law = std::same_as<Interface, as_wall>;
  if constexpr (std::same_as<Wall, no_friction> && one_law) return {V(0), V(0), V(0)};
  const V gas_speed = math::abs(flow.gas_velocity);
  const auto ducts = ducts_of(flow, V(flow.gas_viscosity), V(P(1) / flow.gas_viscosity));
  const auto wall_stress =
      ducts.stress_per_speed(wall, {math::abs(flow.liquid_velocity), gas_speed});
  const duct<V> gas_duct{ducts.reynolds_per_speed.gas, ducts.relative_roughness.gas,
                         ducts.viscous_stress.gas};

  // The laminar f_G is infinite where the gas rests above moving liquid. So for f_I the gas moves
  // at this share of the slip at least.
  constexpr double least_share = 0.01;
  const V slip = math::abs(V(flow.gas_velocity - flow.liquid_velocity));
  const V speed = math::max(gas_speed, V(V(least_share) * slip));
  V stress = wall_stress.gas;
  if constexpr (!one_law) {
    stress = gas_duct.stress_per_speed(interfacial, speed);
  } else if (math::any(speed > gas_speed)) {
    stress = math::select(speed > gas_speed, gas_duct.stress_per_speed(wall, speed), stress);
  }
  const V least = V(interface_floor(law_of_interface(wall, interfacial)) / 2) * flow.gas_density;
  const V interface_stress = slip * math::max(V(stress / math::max(speed, tiny<V>())), least);

  const V per_area = fast_inverse(flow.area);
  return {.liquid_wall = wall_stress.liquid * flow.cut.liquid_wall * per_area,
          .gas_wall = wall_stress.gas * flow.cut.gas_wall * per_area,
          .interfacial = interface_stress * flow.cut.interface_width * per_area};
}

/// Δp / (α_G α_L) = δ ρ_G ρ_L (v_G − v_L)² / (ρ_G α_L + ρ_L α_G).
template <number V>
V interface_pressure_factor(double delta, const V& holdup, const V& rho_g, const V& rho_l,
                            const V& slip) {
  return V(delta) * rho_g * rho_l * slip * slip / (rho_g * holdup + rho_l * (V(1) - holdup));
}

}  // namespace detail
}  // namespace twophase
