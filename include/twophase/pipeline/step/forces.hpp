// The velocities that the momentum equations give on all faces, up to the new pressure.
#pragma once

#include <twophase/pipeline/step/pressure.hpp>
#include <twophase/scheme/limiter.hpp>

namespace twophase::detail {

/// The holdup's waves can be this much faster than the liquid.
inline constexpr double liquid_lead = 1.6;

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

class line_forces {
 public:
  explicit line_forces(index cells)
      : responses{cells},
        standing(cells),
        wave_speed(cells),
        wave_courant_(cells),
        carried_{{cells}, {cells}} {}

  /// The holdups at the faces, and the momenta that the step carries through the centres.
  template <number V, limiter Limiter>
  void reconstruct(const Limiter& limit, const line_mesh& mesh, double bore, const line_state& now,
                   double dt, line_surface& surface) {
    for_each<V>(mesh.cells(), [&, dt, bore](index i) {
      const V alpha = surface.holdup.at<V>(i);
      const V per_length = mesh.per_length.at<V>(i);
      const V ruled = ruled_by_friction(V(V(bore) * per_length));
      const V courant =
          holdup_courant(alpha, now.velocity.gas.mean_at<V>(i + 1),
                         now.velocity.liquid.mean_at<V>(i + 1), ruled, V(V(dt) * per_length));
      // Waves that a relaxation moves faster than the liquid grow, unless upwinding damps them.
      const V lead = V(4) * math::max(now.wave_lead.at<V>(i), now.wave_lead.at<V>(i + 1));
      const V relaxed =
          lead / (math::max(lead, math::abs(now.velocity.liquid.mean_at<V>(i + 1))) + tiny<V>());
      const V half_slope = V(0.5) * (V(1) - relaxed) *
                           limit(surface.holdup.step_at<V>(i), surface.holdup.step_at<V>(i + 1));
      wave_courant_.set(i, courant);
      surface.carried.set(i, alpha, V(half_slope * unit_clamp(V(V(1) - courant))));
      surface.present.set(i, alpha, V(half_slope * unit_clamp(V(V(1) - ruled * courant))));
    });
    for (face_holdups* each : {&surface.carried, &surface.present}) {
      each->from_left[0] = each->from_left[mesh.count];
      each->from_right[mesh.count] = each->from_right[0];
    }
    for_both_fluids(
        [&](const row& velocity, const row& flow, carried_momentum& carried) {
          carried_velocities<V>(limit, mesh, velocity, flow, wave_courant_, dt, carried);
          if (!mesh.ring) return;
          carried.flow.extend(true);
          carried.area_velocity.extend(true);
        },
        now.velocity, now.flow, carried_);
  }

  /// `dt` is the time from the middle of the last step to that of this one.
  template <number V, pipeline_model Line>
  void predict(const Line& line, const line_mesh& mesh, const cell_contents& cells,
               const line_surface& surface, const line_state& now, double dt, line_state& next) {
    const double g = line.gravity();
    for_each<V>(mesh.faces(), [&, dt, g, per_dt = 1 / dt,
                               per_weight = 1 / (g * line.liquid().density),
                               bubble_speed = std::sqrt(g * line.section().height())](index f) {
      const per_fluid<V> rho{cells.density.gas.mean_at<V>(f), cells.density.liquid.mean_at<V>(f)};
      const V per_both = fast_inverse(V(rho.gas * rho.liquid * mesh.area.at<V>(f)));
      const auto flow_at = [&](index k) {
        return per_fluid<V>{now.flow.gas.at<V>(k) * (rho.liquid * per_both),
                            now.flow.liquid.at<V>(k) * (rho.gas * per_both)};
      };
      const V direction = settled_direction(now.direction.at<V>(f), flow_at(f));
      const face_surface<V> face = surface_at<V>(
          mesh, surface, now.velocity.liquid, f, direction,
          [&](index k) -> V { return flow_at(k).gas * V(1 / bubble_speed); },
          [&](index i) -> V { return now.pressure.at<V>(i) * V(per_weight); });
      const local_flow<V> flow =
          line.flow_at(mesh.place_at<V>(f), face.holdup, rho.gas, rho.liquid,
                       now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f));

      const V per_distance = fast_inverse(mesh.distance.at<V>(f));
      const V mean = surface.holdup.mean_at<V>(f);
      const V step = surface.holdup.step_at<V>(f);
      const V buoyancy = face.standing * (rho.liquid - rho.gas) * V(g);
      // Δp stands for the inertia of the gas, and vapour has none.
      const V lowest = math::min(now.pressure.at<V>(f - 1), now.pressure.at<V>(f));
      const V is_gas = unit_clamp(V(lowest * V(1 / line.liquid().vapour_pressure) - V(1)));
      const interface_term<V> waves(line.delta(), flow, mean, V(is_gas * step));
      const auto push = [&](const auto& of) -> V {
        const V head = now.pressure.step_at<V>(f) + of(rho) * V(g) * face.climb -
                       buoyancy * of(face.head_step) + of(waves.push);
        return of(rho) * convection<V>(mesh, of(now.mass), of(now.velocity), of(carried_), f, dt) -
               head * per_distance - V(line.driving_gradient());
      };
      const V gas_per_distance = (V(1) - flow.holdup) * per_distance;
      const drag_coefficients<V> safeguards{
          .liquid_wall = V(0),
          .gas_wall = gas_per_distance * (drag_on_vapour(line.liquid().vapour_pressure, lowest) +
                                          drag_beyond_sound(flow, now.pressure.mean_at<V>(f))),
          .interfacial = gas_per_distance * drag_on_jet(flow, mean, step)};
      const friction_matrix<V> friction = with_drag(as_matrix(line.friction()(flow)), safeguards);
      // The closure sees a trace of liquid in a dry pipe too, but the gas must not feel it.
      const V unreal = math::max(V(V(1) - face.holdup * V(1 / least_fraction)), V(0)) *
                       friction.gas_on_liquid * (flow.gas_velocity - flow.liquid_velocity);
      responses.set(f, respond(flow, friction, {push(the_gas) + unreal, push(the_liquid)},
                               per_distance, per_dt));

      next.direction.set(f, direction);
      next.face_holdup.set(f, face.holdup);
      next.wave_lead.set(f, friction.relaxation.wave_lead);
      standing.set(f, face.standing);
      wave_speed.set(f, friction.relaxation.wave_lead * V(1 / liquid_lead) +
                            fast_sqrt(wave_speed_squared(
                                flow, waves.factor,
                                V(face.standing * moving_span<V>(mesh, surface.holdup, f)))));
    });
  }

  face_responses responses;
  /// By face: how far the liquid stands, and the speed of the waves that bound the step.
  row standing;
  row wave_speed;

 private:
  row wave_courant_;
  per_fluid<carried_momentum> carried_;
};

}  // namespace twophase::detail
