// Stratified flow, whose wetted wall and interface close to a ring as inertia outweighs the gravity
// across the pipe.
#pragma once

#include <twophase/pipe/patterns/mixture.hpp>
#include <twophase/pipe/patterns/thresholds.hpp>

namespace twophase::detail {

template <number V>
struct separated_flow {
  /// From 0 for a flat interface to 1.
  V ring;
  /// k_I
  V interfacial;
  split_friction<V> friction;

  separated_flow(const friction_law auto& wall, const mixture_flow<V>& flow) {
    constexpr double upright = 0.02;  // a cosine below which no side is the bottom
    const V inertia = (V(fitted::gas_wetting) * flow.gas_head +
                       V(fitted::liquid_wetting / flow.gravity) * square(flow.liquid_velocity)) /
                          flow.bore +
                      V(upright);
    ring = square(V(inertia / math::max(flow.cosine, inertia)));
    constexpr double least_film = 1e-4;  // a holdup that cannot wet the wall
    const V wet = ring * flow.holdup / (flow.holdup + V(least_film));
    const V dry = V(1) - wet;

    local_flow<V> wetted = flow;
    section_cut<V>& cut = wetted.cut;
    cut.interface_width =
        dry * cut.interface_width + wet * (cut.liquid_wall + cut.gas_wall) * fast_sqrt(flow.beta);
    cut.liquid_wall = cut.liquid_wall + wet * cut.gas_wall;
    cut.gas_wall = dry * cut.gas_wall;
    const V slip = math::abs(V(flow.gas_velocity - flow.liquid_velocity));
    const V gas_speed = math::abs(flow.gas_velocity);
    const auto stress =
        ducts_of(wetted).stress_per_speed(wall, {math::abs(flow.liquid_velocity), gas_speed});

    // Wallis (1969): the share of the liquid that flies as drops, and the roughness of the rest.
    const V onset = V(1e4 * flow.gas_viscosity / flow.surface_tension) * flow.speed *
                    fast_sqrt(V(flow.gas_density / flow.liquid_density));
    V drops(0);
    if (math::any(onset > V(1.5)))
      drops = wet * (V(1) -
                     fast_exp(V(V(-0.125) * math::min(math::max(V(onset - V(1.5)), V(0)), V(24)))));
    const V film_roughness =
        V(fitted::level_roughness) + V(75 - fitted::level_roughness) * square(flow.sine);
    const V rough = dry * V(fitted::wavy_interface) +
                    wet * V(0.005) * (V(1) + film_roughness * flow.holdup * (V(1) - drops));
    const V smooth = stress.gas * slip / (math::max(gas_speed, slip) + tiny<V>());

    const V per_area = fast_inverse(flow.area);
    const V liquid = square(V(V(1) - drops)) * stress.liquid * cut.liquid_wall * per_area;
    const V gas = stress.gas * cut.gas_wall * per_area;
    interfacial = math::max(smooth, V(V(0.5) * rough * flow.gas_density * slip)) *
                  cut.interface_width * per_area;
    friction = {interfacial + flow.holdup * gas, interfacial + flow.beta * liquid, gas, liquid};
  }
};

}  // namespace twophase::detail
