// A closure for every flow pattern, on cells that are too long to resolve slugs. It blends
//
//   separated flow, whose liquid wets more of the wall until it is a ring, with
//   mixed flow: long bubbles between slugs that carry small ones.
//
// The blend follows the holdup and the mixture's velocity, not the slip, which is its result.
#pragma once

#include <twophase/pipe/patterns/mixed.hpp>
#include <twophase/pipe/patterns/separated.hpp>

#include <string_view>

namespace twophase {

enum class flow_pattern : std::uint8_t { stratified, intermittent, annular, bubbly, dispersed };

constexpr std::string_view name(flow_pattern pattern) {
  constexpr std::array names{"stratified", "intermittent", "annular", "bubbly", "dispersed"};
  return names.at(static_cast<std::size_t>(pattern));
}

namespace detail {

template <number V>
struct pattern_blend {
  mixture_flow<V> flow;
  separated_flow<V> separated;
  mixed_flow<V> mixed;
  /// Of mixed flow.
  V share = share_of_mixed_flow();
  /// Worked out only where it has a share.
  mixed_friction<V> slugs{};

  pattern_blend(const friction_law auto& wall, const local_flow<V>& local)
      : flow(local), separated(wall, flow), mixed(flow) {
    if (math::any(share > V(0))) slugs = {wall, flow, mixed};
  }

  friction_matrix<V> friction() const {
    if (!math::any(share > V(0))) return separated.friction.matrix(flow.holdup);
    // Mixed flow holds the slip far more stiffly. So the forces are weighted such that the slip
    // at which they balance moves evenly from the one pattern's to the other's.
    const auto stiffness = [&](const split_friction<V>& f) -> V {
      return flow.holdup * f.pull + flow.beta * f.drag;
    };
    const V soft = share * stiffness(separated.friction);
    const V weight = (soft + share * tiny<V>()) /
                     (soft + (V(1) - share) * stiffness(slugs.friction) + tiny<V>());
    const auto between = [](const V& a, const V& b, const V& part) -> V {
      return (V(1) - part) * a + part * b;
    };
    friction_matrix<V> result =
        split_friction<V>{
            (V(1) - weight) * separated.friction.pull, (V(1) - weight) * separated.friction.drag,
            between(separated.friction.gas_wall, slugs.friction.gas_wall, share),
            between(separated.friction.liquid_wall, slugs.friction.liquid_wall, share)}
            .matrix(flow.holdup);
    // Holdup travels with the long bubbles, and faster where a change of it changes the pattern.
    const V gain = math::abs(V(mixed.carried * flow.mixture - mixed.drift * flow.sine));
    const V turnover = V(1.5 / fitted::transition_width) * gain *
                       math::sqrt(V(math::abs(V(share * (V(1) - share))))) /
                       (flow.holdup * (V(1.05) - share));
    result.relaxation = {weight * slugs.friction.pull, weight * slugs.friction.drag,
                         weight * slugs.offset,
                         math::min(V(share * mixed.lead + turnover), V(V(3) * flow.speed))};
    return result;
  }

  flow_pattern pattern() const
    requires std::same_as<V, double>
  {
    if (share <= 0.5)
      return separated.ring > fitted::annular_wetting ? flow_pattern::annular
                                                      : flow_pattern::stratified;
    const double fanning = slugs.friction.liquid_wall / (flow.holdup * flow.liquid_density) *
                           flow.bore / (2 * flow.speed);
    if (flow.speed > 0 && is_dispersed(flow, flow.speed, fanning)) return flow_pattern::dispersed;
    return mixed.bubbly > 0.5 ? flow_pattern::bubbly : flow_pattern::intermittent;
  }

 private:
  V share_of_mixed_flow() const {
    // Minimum slip (Bendiksen et al. 1991): slugs last if they move the liquid on faster than
    // separated flow would. That is so if its forces would brake the liquid at the slugs' rate.
    const V along = math::select(flow.mixture < V(0), V(-flow.sine), flow.sine);
    const V rate = mixed.carried * flow.speed - mixed.drift * along;
    const V v_l = rate / flow.holdup;
    const V v_g = (flow.speed - rate) / flow.beta;
    const auto force = [](const V& k, const V& present, const V& v) -> V {
      return k * v * math::abs(v) / (math::abs(present) + V(1e-3));
    };
    const V interface_force =
        force(separated.interfacial, flow.gas_velocity - flow.liquid_velocity, v_g - v_l);
    const V liquid = flow.beta * force(separated.friction.liquid_wall, flow.liquid_velocity, v_l);
    const V gas = flow.holdup * force(separated.friction.gas_wall, flow.gas_velocity, v_g);
    const V weight = flow.holdup * flow.beta * flow.buoyancy * along;
    const V braking = (liquid + weight - interface_force - gas) /
                      (math::abs(liquid) + math::abs(weight) + math::abs(interface_force) +
                       math::abs(gas) + tiny<V>());

    // They start from waves that the gas lifts (Taitel and Dukler 1976), or in any flow uphill.
    const V headroom = V(1) - flow.cut.level / flow.bore;
    const V lift = math::sqrt(
        V(flow.gas_head /
          (flow.cosine * flow.cut.level_slope * flow.beta * square(headroom) + tiny<V>())));
    const V uphill = ramp(along, 0, fitted::least_rise) *
                     ramp(V(square(flow.speed) / (V(flow.gravity) * flow.bore)), 0, 1e-3);
    const V start = math::max(beyond(lift, fitted::bridging), uphill) *
                    beyond(flow.holdup, fitted::least_holdup);

    // A thin ring stands if the gas can carry it (Barnea 1987), and a thick one blocks the pipe.
    const V stable_ring = separated.ring * (V(1) - beyond(flow.holdup, fitted::thick_film)) *
                          beyond(V(flow.gas_head / flow.bore), fitted::lifting);
    constexpr double upright_blockage = 0.24;
    const V blockage = V(fitted::level_blockage) +
                       V(upright_blockage - fitted::level_blockage) * square(flow.sine);
    return math::max(
        V(ramp(braking, -fitted::slip_width, fitted::slip_width) * start * (V(1) - stable_ring)),
        ramp(V(flow.holdup - blockage), -0.1, 0.1));
  }
};

}  // namespace detail

/// Stratified, intermittent, annular, bubbly and dispersed flow, at any slope.
template <friction_law Wall = churchill>
struct flow_patterns {
  Wall wall{};

  template <number V>
  friction_matrix<V> operator()(const local_flow<V>& flow) const {
    return detail::pattern_blend<V>(wall, flow).friction();
  }

  flow_pattern pattern(const local_flow<>& flow) const {
    return detail::pattern_blend<double>(wall, flow).pattern();
  }
};

template <class Wall>
flow_patterns(Wall) -> flow_patterns<Wall>;

}  // namespace twophase
