// A closure for every flow pattern, on cells that are too long to resolve slugs. It blends
//
//   separated flow: a film or a layer, under a core of gas and drops, with
//   mixed flow: long bubbles between slugs that carry small ones.
#pragma once

#include <twophase/pipeline/closure/mixed.hpp>
#include <twophase/pipeline/closure/names.hpp>
#include <twophase/pipeline/closure/separated.hpp>

namespace twophase {

namespace detail {

template <number V, const pattern_constants& Fit = fitted, number P = double>
class pattern_blend {
 public:
  pattern_blend(const friction_law auto& wall, const local_flow<V, P>& local)
      : flow_(local), separated_(wall, flow_, ring_, drops()) {}

  friction_matrix<V> friction(const friction_law auto& wall) const {
    const split_friction<V> apart = separated_.friction();
    if (!math::any(share_ > V(0))) return apart.matrix(flow_.holdup);
    const mixed_friction<V> slugs(wall, flow_, mixed_, separated_.gas_stress());
    // Mixed flow holds the slip far more stiffly. So the forces are weighted such that the slip
    // at which they balance moves evenly from the one pattern's to the other's.
    const auto stiffness = [&](const split_friction<V>& f) -> V {
      return flow_.holdup * f.pull + flow_.beta * f.drag;
    };
    const V soft = share_ * stiffness(apart);
    const V weight = (soft + share_ * tiny<V>()) /
                     (soft + (V(1) - share_) * stiffness(slugs.friction) + tiny<V>());
    // Under light gas, the frothy slugs of a thin layer rub the wall no more than it does. So the
    // friction does not drop as they vanish.
    const V frothy = flow_.light_gas * (V(1) - math::max(thick_, math::max(blocked_, uphill_)));
    const V on_wall = share_ * (V(1) - frothy);
    friction_matrix<V> result =
        split_friction<V>{(V(1) - weight) * apart.pull, (V(1) - weight) * apart.drag,
                          between(apart.gas_wall, slugs.friction.gas_wall, on_wall),
                          between(apart.liquid_wall, slugs.friction.liquid_wall, on_wall)}
            .matrix(flow_.holdup);
    result.relaxation = {weight * slugs.friction.pull, weight * slugs.friction.drag,
                         weight * slugs.offset, wave_lead()};
    return result;
  }

  flow_pattern pattern() const
    requires std::same_as<V, double>
  {
    return pattern_of_blend(flow_, share_, mixed_.bubbly);
  }

 private:
  /// Their share of the liquid. Liquid that blocks the pipe sweeps them up.
  V drops() const {
    return mist_ * (V(1) - blocked_) *
           math::max(V(V(1) - V(chosen::least_film) * fast_inverse(flow_.holdup)), V(0));
  }

  V share_of_mixed_flow() const {
    // Minimum slip (Bendiksen et al. 1991): slugs last if they move the liquid on faster than
    // separated flow would. That is so if its forces would brake the liquid at the slugs' rate.
    const V rate = mixed_.carried * flow_.speed - mixed_.drift * flow_.climb;
    const V braking = separated_.braking(flow_, (flow_.speed - rate) * fast_inverse(flow_.beta),
                                         rate * fast_inverse(flow_.holdup));
    // A thin ring stands if the gas can carry it (Barnea 1987), and mist forms no slugs.
    const V stable_ring = flow_.beyond(flow_.lifting_froude(), Fit.lifting) * (V(1) - thick_);
    const V lasting =
        ramp(V(braking * between(V(1 / Fit.full_braking), V(1 / Fit.width), uphill_)), 0, 1);
    return math::max(blocked_, V(moving_ * lasting * slugs_can_start(flow_, uphill_) *
                                 (V(1) - stable_ring) * (V(1) - square(mist_))));
  }

  /// Holdup travels with the long bubbles, and faster where a change of it changes the pattern.
  V wave_lead() const {
    // Over the share of separated flow, this is the difference of the two patterns' rates.
    const V gain = math::abs(V(mixed_.carried * flow_.mixture - mixed_.drift * flow_.sine -
                               flow_.holdup * flow_.liquid_velocity));
    // The slope of `beyond`, by its value.
    const V steepness = V(1.5 / Fit.width) * math::sqrt(math::abs(V(share_ * (V(1) - share_))));
    const V turnover = steepness * gain *
                       fast_inverse(V(flow_.holdup * (V(1 + chosen::least_separated) - share_)));
    return math::min(V(share_ * mixed_.lead + turnover),
                     V(V(chosen::fastest_turnover) * flow_.speed));
  }

  mixture_flow<V, Fit, P> flow_;
  V spread_ = spreading(flow_);
  V ring_ = square(spread_);
  V mist_ = share_of_drops(flow_, spread_);
  V thick_ = flow_.beyond(flow_.holdup, Fit.thick_ring);
  V moving_ = moves(flow_);
  V uphill_ = moving_ * ramp(flow_.climb, 0, chosen::least_rise);
  V blocked_ = blockage(flow_, ring_, moving_);
  separated_flow<V, Fit> separated_;
  mixed_flow<V, Fit> mixed_{flow_, mist_};
  /// Of mixed flow.
  V share_ = share_of_mixed_flow();
};

}  // namespace detail

/// Stratified, intermittent, annular, bubbly and dispersed flow, at any slope.
template <friction_law Wall = churchill>
struct flow_patterns {
  Wall wall{};

  template <number V, number P>
  friction_matrix<V> operator()(const local_flow<V, P>& flow) const {
    return detail::pattern_blend<V, detail::fitted, P>(wall, flow).friction(wall);
  }

  flow_pattern pattern(const local_flow<>& flow) const {
    return detail::pattern_blend<double>(wall, flow).pattern();
  }
};

template <class Wall>
flow_patterns(Wall) -> flow_patterns<Wall>;

}  // namespace twophase
