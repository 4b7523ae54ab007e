// The momentum equations on all faces: the velocities that they give, up to the new pressure.
#pragma once

#include <twophase/pipeline/step/momentum.hpp>
#include <twophase/pipeline/step/pace.hpp>

namespace twophase::detail {

class line_forces {
 public:
  explicit line_forces(index cells)
      : responses{cells},
        lean{cells},
        standing(cells),
        wave_speed(cells),
        carried_{{cells}, {cells}} {}

  /// The momenta that the step carries through the centres.
  template <number V, limiter Limiter>
  void reconstruct(const Limiter& limit, const line_mesh& mesh, const line_surface& surface,
                   const line_state& now) {
    for_both_fluids(
        [&](const row& velocity, const row& flow, carried_momentum& carried) {
          carried_velocities<V>(limit, mesh, velocity, flow, surface.courant, carried);
          if (!mesh.ring) return;
          carried.flow.extend(true);
          carried.area_velocity.extend(true);
        },
        now.velocity, now.flow, carried_);
  }

  /// `dt` is the time from the middle of the last step to that of this one. `stirring` is the flow
  /// of gas that keeps liquid from standing.
  template <number V, pipeline_model Line>
  void predict(const Line& line, const line_mesh& mesh,
               const std::derived_from<cell_contents> auto& cells, const line_surface& surface,
               const line_state& now, const row& stirring, double dt, line_state& next) {
    const scales scale{1 / (line.gravity() * cells.usual_liquid_density(line)),
                       1 / std::sqrt(line.gravity() * line.section().height())};
    for_each<V>(mesh.faces(), [&, dt, scale, g = line.gravity(), per_dt = 1 / dt,
                               vapour = line.vapour_pressure()](index f) {
      // What the face sees.
      const per_fluid<V> rho{cells.density.gas.template mean_at<V>(f),
                             cells.density.liquid.template mean_at<V>(f)};
      const face_surface<V> face = look_from<V>(f, mesh, surface, now, stirring, rho, scale, next);
      auto flow = line.flow_at(mesh.place_at<V>(f), face.holdup, rho.gas, rho.liquid,
                               now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f),
                               cells.template properties_at<V>(line, f));
      flow.mixture_lag = lag_of_mixture<V>(f, face.holdup, now, next);
      const V per_distance = fast_inverse(mesh.distance.at<V>(f));
      const V mean = surface.holdup.mean_at<V>(f);
      const V step = surface.holdup.step_at<V>(f);

      // The explicit forces: convection, the pressure, weight, and the interface's pressure.
      const V buoyancy = face.standing * (rho.liquid - rho.gas) * V(g);
      const interface_term<V> waves(line.delta(), flow, mean, step);
      const per_fluid<convection<V>> convected = convection_of_both<V>(mesh, now, f, dt);
      const auto push = [&](const auto& of) -> V {
        const V head = now.pressure.step_at<V>(f) + of(rho) * V(g) * face.climb -
                       buoyancy * of(face.head_step) + of(waves.push);
        return of(rho) * of(convected).acceleration - head * per_distance -
               V(line.driving_gradient());
      };

      // Friction, which is implicit.
      const friction_matrix<V> friction =
          with_drags_on_gas(as_matrix(line.friction()(flow)), flow, vapour, now.pressure, f, mean,
                            step, per_distance);

      // A step that renews a face's mass many times goes only as far as one renewal would.
      const auto inertia = [&](const auto& of) {
        return math::max(V(per_dt), of(convected).renewal);
      };
      const auto [response, by_liquid] =
          respond(flow, friction, {push(the_gas), push(the_liquid)}, per_distance,
                  {inertia(the_gas), inertia(the_liquid)});
      responses.set(f, response);
      lean.set(f, face.holdup, response.mobility, by_liquid);

      // The waves that bound the step.
      const V lead = friction.relaxation.wave_lead;
      const V span = face.standing * moving_span<V>(mesh, surface.holdup, f);
      next.wave_lead.set(f, lead);
      wave_speed.set(
          f, lead * V(1 / liquid_lead) + fast_sqrt(wave_speed_squared(flow, waves.factor, span)));
    });
  }

  face_responses responses;
  lean_responses lean;
  /// By face: how far the liquid stands, and the speed of the waves that bound the step.
  row standing;
  row wave_speed;

 private:
  struct scales {
    /// 1 / (ρ_L g) and 1 / √(g D).
    double per_weight;
    double per_bubble_speed;
  };

  /// Liquid that drains against its gas would else be slugs in one step, which stop the gas, and a
  /// layer in the next. It is noted in `next`.
  template <number V>
  static V lag_of_mixture(index f, const V& holdup, const line_state& now, line_state& next) {
    constexpr double kept = 0.6;  // of the lag, in each step
    const V present =
        of_mixture<V>(holdup, {now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f)});
    const V lag = V(kept) * (now.settled_mixture.at<V>(f) - present);
    next.settled_mixture.set(f, V(present + lag));
    return lag;
  }

  /// Over as much of the step as keeps the flow within a cell.
  template <number V>
  per_fluid<convection<V>> convection_of_both(const line_mesh& mesh, const line_state& now, index f,
                                              double dt) const {
    const V rate = mesh.per_length_at<V>(f) *
                   fastest_wave(now.velocity.gas.at<V>(f), now.velocity.liquid.at<V>(f), V(0));
    const V time = V(dt) * fast_inverse(math::max(V(V(dt) * rate), V(1)));
    const auto of_phase = [&](const auto& of) {
      return convection_at<V>(mesh, of(now.mass), of(now.velocity), of(carried_), f, time);
    };
    return {of_phase(the_gas), of_phase(the_liquid)};
  }

  /// The surface at face f, by the last step's flows. It is noted in `next`.
  template <number V>
  face_surface<V> look_from(index f, const line_mesh& mesh, const line_surface& surface,
                            const line_state& now, const row& stirring, const per_fluid<V>& rho,
                            const scales& scale, line_state& next) {
    const V per_both = fast_inverse(V(rho.gas * rho.liquid * mesh.area.at<V>(f)));
    const V per_gas = rho.liquid * per_both;
    const V direction = settled_direction<V>(
        now.direction.at<V>(f),
        {now.flow.gas.at<V>(f) * per_gas, now.flow.liquid.at<V>(f) * (rho.gas * per_both)});
    const face_surface<V> face = surface_at<V>(
        mesh, surface, now.velocity.liquid, f, direction,
        [&](index k) -> V { return stirring.at<V>(k) * per_gas * V(scale.per_bubble_speed); },
        [&](index i) -> V { return now.pressure.at<V>(i) * V(scale.per_weight); });
    next.direction.set(f, direction);
    next.face_holdup.set(f, face.holdup);
    standing.set(f, face.standing);
    return face;
  }

  per_fluid<carried_momentum> carried_;
};

}  // namespace twophase::detail
