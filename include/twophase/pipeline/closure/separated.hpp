// Separated flow: a film, and a core of gas that carries drops. The film lies at the bottom, and
// closes to a ring as the gas's inertia outweighs the gravity across the pipe.
//
// The core rubs the dry wall and the film alike, with at least the factor of the gas alone. So
// liquid takes none of the gas's friction away, and a fine mist has that of one fluid.
#pragma once

#include <twophase/pipeline/closure/mixture.hpp>

namespace twophase::detail {

/// From 0 to 1, where the gas's inertia outweighs the gravity across the pipe. Its square is the
/// share of the dry wall that the film then wets.
template <number V, const pattern_constants& Fit, number P>
V spreading(const mixture_flow<V, Fit, P>& flow) {
  const V inertia = V(Fit.wetting) * flow.gas_head * flow.per_bore + V(chosen::upright);
  return inertia * fast_inverse(math::max(flow.cosine, inertia));
}

/// The share of the liquid that the gas holds as drops. Their ratio to the film grows with the
/// excess of Ku² over that which lifts a drop, 3.1² (Taitel, Barnea and Dukler 1980), as far as
/// they `spread` and do not settle. A viscous film sheds fewer. As the fluids become alike, none
/// settle.
template <number V, const pattern_constants& Fit, number P>
V share_of_drops(const mixture_flow<V, Fit, P>& flow, const V& spread) {
  const V excess = math::max(V(flow.squared_kutateladze() * V(1 / (3.1 * 3.1)) - V(1)), V(0));
  const V torn = spread * flow.root_ratio * (V(1) - flow.viscous_liquid) * excess;
  const V afloat = flow.density_ratio * fast_inverse(V(V(1) - flow.density_ratio));
  const V ratio = V(Fit.entrainment) * (torn + square(square(afloat)));
  return ratio * fast_inverse(V(V(1) + V(1 + 1 / chosen::most_drops) * ratio));
}

/// What waves add to f_I on a film of this depth δ. Wallis (1969) has 1.5 δ / D for air. A level
/// layer grows to that with the gas's speed, as Andritsos and Hanratty (1987) found, but not under
/// dense gas. The waves of a film that climbs steeply scale with ℓ, so that it floods at a fixed
/// Ku. Fast gas shears the crests down to a height of σ / (ρ_G j²), as in Gray's (1974) law for
/// wells.
template <number V, const pattern_constants& Fit, number P>
V roughness_of_waves(const mixture_flow<V, Fit, P>& flow, const V& depth) {
  const V ku2 = flow.squared_kutateladze();
  const V level = V(1.5) * flow.light_gas * flow.per_bore * ku2 *
                  fast_inverse(V((ku2 + V(Fit.wave_growth) * flow.cosine + tiny<V>()) *
                                 (V(1) + ku2 * V(1 / square(Fit.wave_shearing)))));
  const V climbing = V(Fit.climbing_roughness) * square(square(math::max(flow.climb, V(0)))) *
                     flow.per_capillary_length *
                     fast_inverse(V(V(1) + square(V(ku2 * V(1 / square(Fit.climbing_limit))))));
  return depth * (level + climbing);
}

template <number V, const pattern_constants& Fit>
class separated_flow {
 public:
  /// `drops` is their share of the liquid.
  template <number P>
  [[gnu::always_inline]] separated_flow(const friction_law auto& wall,
                                        const mixture_flow<V, Fit, P>& flow, const V& ring,
                                        const V& drops)
      : drops_(drops),
        per_film_share_(fast_inverse(V(V(1) - drops))),
        film_(flow.holdup * (V(1) - drops)),
        core_(V(1) - film_),
        film_speed_(math::abs(film_velocity(flow.gas_velocity, flow.liquid_velocity))),
        gas_speed_(math::abs(flow.gas_velocity)),
        slip_(math::abs(V(flow.gas_velocity - flow.liquid_velocity)) * per_film_share_) {
    // The core has the means by volume of the densities and viscosities (Ansari et al. 1994).
    const V loading = flow.holdup * drops * fast_inverse(core_);
    const V viscosity = between(V(flow.gas_viscosity), V(flow.liquid_viscosity), loading);
    local_flow<V, P> passages = flow;
    passages.holdup = film_;
    passages.gas_density = between(flow.gas_density, flow.liquid_density, loading);
    passages.cut = perimeters(flow, ring);
    const section_cut<V>& cut = passages.cut;
    const auto stress = ducts_of(passages, viscosity, fast_inverse(viscosity))
                            .stress_per_speed(wall, {film_speed_, gas_speed_});

    // The core shears the film as it would the wall, until the two have one velocity head,
    // ρ_L v_F² = ρ_C v_G² (Smith 1969). Only from there on does the stress fall with the slip.
    const V per_speed = fast_inverse(V(math::max(gas_speed_, slip_) + tiny<V>()));
    const V felt_slip = math::max(V(slip_ * per_speed),
                                  V(V(1) - fast_sqrt(between(flow.density_ratio, V(1), loading))));
    const V waves = roughness_of_waves(flow, V(film_ * flow.area * fast_inverse(cut.liquid_wall)));
    const V per_area = fast_inverse(flow.area);
    interfacial_ = (stress.gas * per_speed + V(0.5) * waves * flow.gas_density) * slip_ *
                   fast_inverse(square(felt_slip)) * cut.interface_width * per_area;
    gas_stress_ = stress.gas * flow.gas_density * fast_inverse(passages.gas_density);
    film_wall_ = stress.liquid * cut.liquid_wall * per_area;
    core_wall_ = stress.gas * cut.gas_wall * per_area;
  }

  /// τ / v_G on a dry wall, without the weight of the drops.
  const V& gas_stress() const { return gas_stress_; }

  /// The three drags act on v_G − v_F, v_F and v_G.
  split_friction<V> friction() const {
    const V drag = (interfacial_ + core_ * film_wall_) * square(per_film_share_);
    const V liquid_wall = film_wall_ * per_film_share_;
    return {(interfacial_ + film_ * core_wall_) * per_film_share_ + drops_ * drag, drag,
            core_wall_ - drops_ * liquid_wall, liquid_wall};
  }

  /// From −1 to 1: how far the forces would brake the film at these other velocities along j.
  template <number P>
  V braking(const mixture_flow<V, Fit, P>& flow, const V& v_g, const V& v_l) const {
    const auto force = [](const V& k, const V& speed_now, const V& v) -> V {
      return k * v * math::abs(v) * fast_inverse(V(speed_now + V(chosen::creeping)));
    };
    const V v_f = film_velocity(v_g, v_l);
    const V shear = force(interfacial_, slip_, v_g - v_f);
    const V on_film = core_ * force(film_wall_, film_speed_, v_f);
    const V on_core = film_ * force(core_wall_, gas_speed_, v_g);
    const V weight = film_ * flow.beta * flow.buoyancy * flow.climb;
    return (on_film + weight - shear - on_core) *
           fast_inverse(V(math::abs(on_film) + math::abs(weight) + math::abs(shear) +
                          math::abs(on_core) + tiny<V>()));
  }

 private:
  /// The drops have the gas's velocity.
  V film_velocity(const V& v_g, const V& v_l) const {
    return (v_l - drops_ * v_g) * per_film_share_;
  }

  template <number P>
  section_cut<V> perimeters(const mixture_flow<V, Fit, P>& flow, const V& ring) const {
    section_cut<V> cut = flow.cut;
    const V whole = cut.liquid_wall + cut.gas_wall;
    if (math::any(drops_ > V(0))) {
      // A shallow layer's width goes with the cube root of its area.
      const V narrowing = fast_cbrt(V(V(1) - drops_));
      cut.interface_width *= narrowing;
      cut.gas_wall += (V(1) - narrowing) * cut.liquid_wall;
      cut.liquid_wall *= narrowing;
    }
    const V wet = ring * flow.holdup * fast_inverse(V(flow.holdup + V(chosen::least_film)));
    cut.interface_width = between(cut.interface_width, V(whole * fast_sqrt(core_)), wet);
    cut.liquid_wall += wet * cut.gas_wall;
    cut.gas_wall *= V(1) - wet;
    return cut;
  }

  V drops_;
  V per_film_share_;
  /// Their shares of the pipe.
  V film_;
  V core_;
  V film_speed_;
  V gas_speed_;
  V slip_;
  V gas_stress_;
  V interfacial_;
  V film_wall_;
  V core_wall_;
};

}  // namespace twophase::detail
