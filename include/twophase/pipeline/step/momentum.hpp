// The momentum of each phase at a face, per volume of that phase so that it outlives the phase:
//
//   ρ (∂t v + v ∂x v) = −∂x p − ρ g ∂x η − (Δp / α) ∂x α + friction / α.
//
// Friction and the pressure are implicit, and the rest is explicit.
#pragma once

#include <twophase/pipeline/step/drags.hpp>
#include <twophase/pipeline/step/face_surface.hpp>
#include <twophase/pipeline/step/response.hpp>

namespace twophase::detail {

/// The flow of a phase through the centre of each cell, and the product A v that it carries. That
/// is smooth where the bore changes.
struct carried_momentum {
  index count;
  row flow{count};
  row area_velocity{count};
};

template <number V, class Limiter>
void carried_velocities(const Limiter& limiter, const line_mesh& mesh, const row& velocity,
                        const row& flow, const row& wave_courant, carried_momentum& carried) {
  for_each<V>(mesh.cells(), [&](index i) {
    const V through = flow.mean_at<V>(i + 1);
    const auto forward = through > V(0);
    const auto at = [&](index f) -> V { return mesh.area.at<V>(f) * velocity.at<V>(f); };
    const V upwind = math::select(forward, at(i), at(i + 1));
    const V downwind = math::select(forward, at(i + 1), at(i));
    const V farther = math::select(forward, at(i - 1), at(i + 2));
    // The velocities move with the holdup's waves.
    const V weight = unit_clamp(V(V(1) - wave_courant.at<V>(i)));
    const V value = upwind + weight * V(0.5) * limiter(V(upwind - farther), V(downwind - upwind));
    // A face that the phase does not pass has no momentum to give.
    const V feed = math::select(forward, flow.at<V>(i), V(-flow.at<V>(i + 1)));
    const V fed = unit_clamp(V(V(2) * feed / (math::abs(through) + tiny<V>())));
    carried.flow.set(i, V(fed * through));
    carried.area_velocity.set(i, value);
  });
}

template <number V>
struct convection {
  V acceleration;
  /// The share of the face's mass that is replaced in a second.
  V renewal;
};

/// −v ∂x v at face f, in the form of Stelling and Duinmeijer, which conserves momentum: the flows
/// of the last step bring their velocities into the mass between the two centres. A change of bore
/// adds Bernoulli's term for the flow that arrives.
template <number V>
convection<V> convection_at(const line_mesh& mesh, const row& mass, const row& velocity,
                            const carried_momentum& carried, index f, const V& dt) {
  const V area = mesh.area.at<V>(f);
  const V own = area * velocity.at<V>(f);
  const V left = carried.flow.at<V>(f - 1);
  const V right = carried.flow.at<V>(f);
  const V from_left = carried.area_velocity.at<V>(f - 1);
  const V from_right = carried.area_velocity.at<V>(f);
  const V arriving = math::max(left, V(0)) * from_left + math::min(right, V(0)) * from_right;
  // The time `dt` replaces no more than all of that mass.
  const V passing = math::max(math::max(math::abs(left), math::abs(right)), V(left - right));
  const V per_mass = V(1) / (area * math::max(mass.mean_at<V>(f), V(dt * passing)) + tiny<V>());
  return {(left * (from_left - own) - right * (from_right - own) -
           area * mesh.narrowing.at<V>(f) * arriving) *
              per_mass,
          area * passing * per_mass};
}

/// The term (Δp / α) ∂x α of each phase, times the distance between the cells.
template <number V>
struct interface_term {
  /// Δp / (α_G α_L).
  V factor;
  per_fluid<V> push;

  /// At the cells' `mean` holdup, and with the slip that would carry the face's relative flow
  /// there. The face's own may be that of a thin jet, on which a large `step` would act without
  /// bound.
  template <number P>
  interface_term(double delta, const local_flow<V, P>& flow, const V& mean, const V& step) {
    const V at_face = flow.holdup * (V(1) - flow.holdup);
    const V slip = (flow.gas_velocity - flow.liquid_velocity) * at_face /
                   math::max(at_face, V(mean * (V(1) - mean)));
    factor = interface_pressure_factor(delta, mean, flow.gas_density, flow.liquid_density, slip);
    push = {-mean * factor * step, (V(1) - mean) * factor * step};
  }
};

/// Solves for the new velocities. `push` is all but friction on each phase, per its volume. Also
/// returns the mobilities for a head on the liquid alone.
template <number V, number P>
std::pair<face_response<V>, per_fluid<V>> respond(const local_flow<V, P>& flow,
                                                  const friction_matrix<V>& friction,
                                                  const per_fluid<V>& push, const V& per_distance,
                                                  const per_fluid<V>& per_dt) {
  // Newton's method takes a force k v for this times as steep in v as k. It is 1 in laminar flow
  // and up to 4 in the transition, and the method converges for up to twice its estimate.
  const V steepness(2.5);
  const V& v_g = flow.gas_velocity;
  const V& v_l = flow.liquid_velocity;
  const V alpha = flow.holdup;
  const V beta = V(1) - alpha;
  const per_fluid<V> trace = drag_on_traces(alpha);
  const V weight = flow.liquid_density * V(flow.gravity);
  const V tie = beta * weight * trace.gas;
  const V cling = alpha * weight * trace.liquid;

  const V on_liquid =
      alpha * push.liquid + friction.on_liquid(v_g, v_l) + tie * (v_g - v_l) - cling * v_l;
  const V on_gas = beta * push.gas + friction.on_gas(v_g, v_l) - tie * (v_g - v_l);
  const V pull = tie + friction.relaxation.pull;
  const V drag = tie + friction.relaxation.drag;
  const friction_matrix<V> m{
      alpha * flow.liquid_density * per_dt.liquid + steepness * friction.liquid + drag + cling,
      steepness * friction.gas_on_liquid + pull, steepness * friction.liquid_on_gas + drag,
      beta * flow.gas_density * per_dt.gas + steepness * friction.gas + pull};
  const V inverse = V(1) / (m.liquid * m.gas - m.gas_on_liquid * m.liquid_on_gas);
  const auto change = [&](const V& gas, const V& liquid) {
    return per_fluid<V>{(m.liquid * gas + m.liquid_on_gas * liquid) * inverse,
                        (m.gas * liquid + m.gas_on_liquid * gas) * inverse};
  };
  const per_fluid<V> gain = change(on_gas, on_liquid);
  return {{{v_g + gain.gas, v_l + gain.liquid}, change(beta * per_distance, alpha * per_distance)},
          change(V(0), alpha * per_distance)};
}

/// The larger `span` of the cells at a face, as far as a surface stands in it.
template <number V>
V moving_span(const line_mesh& mesh, const row& holdup, index f) {
  constexpr double nearly_one_phase = 0.05;
  const auto of = [&](index i) -> V {
    const V alpha = holdup.at<V>(i);
    return mesh.span.at<V>(i) *
           math::min(V(1), V(alpha * (V(1) - alpha) * V(1 / nearly_one_phase)));
  };
  return math::max(of(f - 1), of(f));
}

/// The squared speed of the waves that the explicit terms carry: those of the level and of Δp, and
/// the swing of a standing column, whose surface moves by `span`.
template <number V, number P>
V wave_speed_squared(const local_flow<V, P>& flow, const V& interface_factor, const V& span) {
  const V alpha = flow.holdup;
  const V both = alpha * (V(1) - alpha);
  const V stiffness = (flow.liquid_density - flow.gas_density) * V(flow.gravity) * flow.cosine *
                          flow.cut.level_slope +
                      interface_factor;
  return math::abs(V(both * stiffness /
                     (flow.liquid_density * (V(1) - alpha) + flow.gas_density * alpha))) +
         V(flow.gravity) * span;
}

}  // namespace twophase::detail
