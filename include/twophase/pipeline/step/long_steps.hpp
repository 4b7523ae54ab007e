// How far a step may go beyond the Courant number 1: as far as the flows change slowly.
#pragma once

#include <twophase/pipeline/step/pace.hpp>

namespace twophase::detail {

/// Whether a wave of the state `now` would cross a cell. A ring takes no long steps.
template <number V>
bool is_long_step(const line_mesh& mesh, const line_state& now, const row& wave_speed, double dt) {
  constexpr double long_courant = 0.9;  // a little before a cell runs out of what it may give
  const V rate = fold<V>(mesh.faces(), V(0), [&](index f, const V& so_far) {
    const V speed =
        fastest_wave(now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f), wave_speed.at<V>(f));
    return math::max(so_far, V(speed * mesh.per_length_at<V>(f)));
  });
  return !mesh.ring && dt * largest_lane(rate) > long_courant;
}

/// The superficial speeds at a face and their changes in a step, of both phases together.
template <number V>
struct flow_change {
  V speed;
  V change;
  V change_of_liquid;
};

template <number V>
flow_change<V> flow_change_at(const line_mesh& mesh, const cell_contents& cells,
                              const line_state& now, const line_state& next, index f) {
  const auto superficial = [&](const auto& of) {
    const V per_mass =
        fast_inverse(V(mesh.area.at<V>(f) * of(cells.density).template mean_at<V>(f)));
    const V flow = of(next.flow).template at<V>(f);
    return std::pair{V(math::abs(flow) * per_mass),
                     V(math::abs(V(flow - of(now.flow).template at<V>(f))) * per_mass)};
  };
  const auto [gas, of_gas] = superficial(the_gas);
  const auto [liquid, of_liquid] = superficial(the_liquid);
  return {gas + liquid, of_gas + of_liquid, of_liquid};
}

/// What a change of speed is measured against.
class change_scale {
 public:
  /// `fastest` is the line's fastest flow so far, and `gravity_wave` is √(g D).
  change_scale(double fastest, double gravity_wave) {
    // Beside this share of √(g D), the last sloshing of a line that has flowed does not count.
    constexpr double slow = 0.15;
    // But in a line that has never flowed, a faint wave is all that there is. It is resolved up to
    // a hundred times as finely, down to this speed in m/s.
    constexpr double finest = 0.01;
    constexpr double faintest = 1e-4;
    weight_ = 1 / std::clamp(fastest / (slow * gravity_wave), finest, 1.0);
    least_ = std::min(fastest, slow * gravity_wave) + faintest;
  }

  template <number V>
  V share(const flow_change<V>& flow) const {
    return V(weight_) * flow.change * fast_inverse(V(flow.speed + V(least_)));
  }

 private:
  double weight_;
  double least_;
};

/// What takes the place of a face's Courant number in a step of one second, `courant`.
template <number V>
V needed_rate(const V& courant, const flow_change<V>& flow, const change_scale& scale,
              const V& per_length, double mean_length, double per_dt) {
  // At a `cfl` of 1, a step may change the flows by the first share. That change may move the
  // second share of a cell's volume in liquid.
  constexpr double most_change = 0.025;
  constexpr double most_holdup = 0.005;
  const V change = scale.share(flow) * V(per_dt);
  const V accurate =
      math::max(V(change * V(1 / most_change)),
                fast_sqrt(V(flow.change_of_liquid * per_length * V(per_dt / most_holdup))));

  // A flow's waves may grow from nothing, and a long step would damp them. So in flow, only cells
  // shorter than the mean go beyond their Courant number. It counts as flow from this share of the
  // waves' speed on.
  constexpr double flowing = 0.01;
  const V length = fast_inverse(math::max(V(per_length * V(mean_length)), V(1)));
  const V explicit_rate =
      math::min(courant, V(flow.speed * per_length * V(1 / flowing))) * square(length);
  return math::min(math::max(accurate, explicit_rate), courant);
}

/// The largest of all faces. `next` gets its `fastest_flow`.
template <number V>
double largest_needed_rate(const line_mesh& mesh, const cell_contents& cells, const row& courant,
                           const change_scale& scale, const line_state& now, double dt,
                           line_state& next) {
  struct largest {
    V rate = V(0);
    V speed = V(0);
  };
  const largest found =
      fold<V>(mesh.faces(), largest{}, [&, scale, per_dt = 1 / dt](index f, const largest& so_far) {
        const flow_change<V> flow = flow_change_at<V>(mesh, cells, now, next, f);
        const V rate = needed_rate(courant.at<V>(f), flow, scale, mesh.per_length_at<V>(f),
                                   mesh.mean_length, per_dt);
        return largest{math::max(so_far.rate, rate), math::max(so_far.speed, flow.speed)};
      });
  next.fastest_flow = std::max(now.fastest_flow, largest_lane(found.speed));
  return mesh.ring ? infinity<double>() : largest_lane(found.rate);
}

}  // namespace twophase::detail
