// What the momentum equations hand to the pressure equation.
#pragma once

#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

/// The velocities at a face if the pressures stay, and their fall per pascal that the pressure's
/// step across it grows.
template <number V>
struct face_response {
  per_fluid<V> velocity;
  per_fluid<V> mobility;

  void add_back_pressure(const V& pressure) {
    velocity = {velocity.gas - mobility.gas * pressure,
                velocity.liquid - mobility.liquid * pressure};
  }
};

/// The mixture's velocity, or its mobility.
template <number V>
V of_mixture(const V& holdup, const per_fluid<V>& value) {
  return holdup * value.liquid + (V(1) - holdup) * value.gas;
}

/// A `face_response` for each face.
struct face_responses {
  index count;
  per_fluid<row> velocity = two_rows(count);
  per_fluid<row> mobility = two_rows(count);

  template <number V>
  face_response<V> at(index f) const {
    return {{velocity.gas.at<V>(f), velocity.liquid.at<V>(f)},
            {mobility.gas.at<V>(f), mobility.liquid.at<V>(f)}};
  }

  /// Once the pressures have changed by `change`.
  template <number V>
  face_response<V> at(index f, const row& change) const {
    face_response<V> face = at<V>(f);
    face.add_back_pressure(change.step_at<V>(f));
    return face;
  }

  template <number V>
  void set(index f, const face_response<V>& response) {
    for_both_fluids([f](row& to, const V& value) { to.set(f, value); }, velocity,
                    response.velocity);
    for_both_fluids([f](row& to, const V& value) { to.set(f, value); }, mobility,
                    response.mobility);
  }
};

/// What a head on the liquid alone does at each face: it acts as a share of it would on both
/// phases, and it makes them slip, with no flow of the mixture.
struct lean_responses {
  index count;
  row back_pressure{count};
  /// The fall of each velocity, over the mixture's mobility.
  per_fluid<row> slip = two_rows(count);

  /// From the mobilities for a head on both phases, and for one on the liquid.
  template <number V>
  void set(index f, const V& holdup, const per_fluid<V>& of_both, const per_fluid<V>& of_liquid) {
    const V per_mobility = fast_inverse(of_mixture(holdup, of_both));
    const V share = of_mixture(holdup, of_liquid) * per_mobility;
    back_pressure.set(f, share);
    for_both_fluids([&](row& to, const V& own,
                        const V& common) { to.set(f, V((own - share * common) * per_mobility)); },
                    slip, of_liquid, of_both);
  }

  template <number V>
  per_fluid<V> slip_at(index f) const {
    return {slip.gas.at<V>(f), slip.liquid.at<V>(f)};
  }
};

}  // namespace twophase::detail
