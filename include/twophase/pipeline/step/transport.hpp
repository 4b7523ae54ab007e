// The pressure has fixed the volume flow J through each face. Here it is split into gas and liquid
// so that no cell gives more of either than it has. Only flows are bounded, so both masses are
// conserved and stay at or above 0 with no clamp.
#pragma once

#include <twophase/pipeline/step/surface.hpp>

namespace twophase::detail {

/// The liquid's volume flow at its own velocity and its upstream holdup. The gas gets the rest of
/// J, but where only bubbles are left it is the gas that goes its own way.
template <number V>
V wanted_liquid_flow(const line_surface& surface, index f, const V& face_holdup, const V& area,
                     const per_fluid<V>& velocity, const V& total) {
  constexpr double bubbles = 0.05;
  const V liquid = area * surface.carried.upstream(f, velocity.liquid) * velocity.liquid;
  const V gas = area *
                math::min(V(V(1) - surface.carried.upstream(f, velocity.gas)),
                          V(V(2) * (V(1) - face_holdup))) *
                velocity.gas;
  return liquid +
         unit_clamp(V(V(1) - (V(1) - face_holdup) * V(1 / bubbles))) * (total - gas - liquid);
}

/// The most of a phase that each cell can give through its left and its right face, in m³/s, and
/// the mass that comes with a cubic metre of it.
struct phase_supply {
  index count;
  row to_left{count};
  row to_right{count};
  row density{count};

  /// Shares out the cell's volume by what is `asked` of it on each side.
  template <number V>
  void offer(index i, const V& mass, const V& volume, const V& asked_left, const V& asked_right,
             double per_dt) {
    constexpr double most = 0.99;  // the rest is a margin for rounding
    constexpr double least = 0.05;
    constexpr double trace =
        1e-60;  // in m³; it stays, or it would decay into slow subnormal numbers
    const V rate = math::select(volume > V(trace), V(volume * V(per_dt)), V(0));
    const V asked = asked_left + asked_right + V(2) * tiny<V>();
    const V room = math::max(volume, V(trace));
    const V per_both = V(1) / (asked * room);
    const V right = V(least) + V(most - 2 * least) * (asked_right + tiny<V>()) * (room * per_both);
    to_right.set(i, V(rate * right));
    to_left.set(i, V(rate * (V(most) - right)));
    density.set(i, V(mass * (asked * per_both)));
  }

  template <number V>
  V mass_flow(index f, const V& volume_flow) const {
    return volume_flow * math::select(volume_flow > V(0), density.at<V>(f - 1), density.at<V>(f));
  }
};

template <number V>
struct split_flow {
  per_fluid<V> flow;
  /// How much of J is left that neither phase can carry, which calls for a shorter step.
  V missing;
};

template <number V>
split_flow<V> split_within(const per_fluid<phase_supply>& supply, index f, const V& total,
                           const V& wanted_liquid) {
  const auto bounded = [f](const phase_supply& phase, const V& flow) {
    return math::min(math::max(flow, V(-phase.to_left.at<V>(f))), phase.to_right.at<V>(f - 1));
  };
  const V first = bounded(supply.liquid, wanted_liquid);
  const V rest = total - first;
  const V gas = bounded(supply.gas, rest);
  const V second = first + (rest - gas);
  const V liquid = bounded(supply.liquid, second);
  return {{gas, liquid}, math::abs(V(second - liquid))};
}

}  // namespace twophase::detail
