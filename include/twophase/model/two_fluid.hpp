// Stratified flow in a real pipe. For each phase K = G, L, with m_K = α_K ρ_K,
//
//   ∂t m_K + ∂x (m_K v_K) = 0,
//   ∂t (m_K v_K) + ∂x (m_K v_K²) + α_K ∂x p + Δp ∂x α_K + m_K g cos φ ∂x h = s_K,
//
//   s_L = −k_L v_L + k_I (v_G − v_L) − m_L g sin φ,
//   s_G = −k_G v_G − k_I (v_G − v_L) − m_G g sin φ.
//
// ρ_L is constant, p = ρ_G / C_G is the pressure at the interface, and h is the liquid's level.
#pragma once

#include <twophase/model/characteristic.hpp>
#include <twophase/pipe/circle.hpp>
#include <twophase/pipe/fluids.hpp>
#include <twophase/pipe/friction.hpp>
#include <twophase/pipe/profile.hpp>
#include <twophase/pipe/rectangle.hpp>

#include <utility>

namespace twophase {

struct pipe_state {
  double pressure{};  ///< absolute
  double holdup{};    ///< α_L, the liquid's share of the cross-section
  double gas_velocity{};
  double liquid_velocity{};
};

struct two_fluid_parameters {
  liquid_properties liquid = water();
  gas_properties gas = air();
  double roughness = 0;  ///< of the wall, in metres
  double gravity = 9.81;
  double delta = 0;  ///< δ of the interface pressure Δp; 1.2 is the usual cure of ill-posedness
  /// A uniform dp/dx on top of the computed one, in Pa/m, to drive a periodic pipe.
  double driving_gradient = 0;
};

/// k_L, k_G and k_I: force per unit volume of pipe and unit velocity.
template <number V = double>
struct drag_coefficients {
  V liquid_wall{};
  V gas_wall{};
  V interfacial{};
};

namespace detail {

/// Stands for an interface that has the wall's friction law.
struct as_wall {};

template <class Model>
concept pipe_model = std::same_as<typename Model::state_type, pipe_state>;

}  // namespace detail

template <cross_section Section, friction_law Wall = churchill, class Interface = detail::as_wall>
  requires friction_law<Interface> || std::same_as<Interface, detail::as_wall>
class two_fluid_model {
  static constexpr bool one_law = std::same_as<Interface, detail::as_wall>;

 public:
  using value_type = double;
  using state_type = pipe_state;

  /// At a fixed f_G in f_I, no force k v of a built-in law is steeper in v than this times k. It is
  /// 2 at most outside the transition to turbulence, where f rises as Re².
  static constexpr double drag_steepness = 4;

  two_fluid_model(Section section, pipe_profile profile,
                  const two_fluid_parameters& parameters = {}, Wall wall = {},
                  Interface interfacial = {})
      : section_(std::move(section)),
        profile_(std::move(profile)),
        parameters_(parameters),
        wall_(std::move(wall)),
        interface_(std::move(interfacial)),
        liquid_law_(section_, liquid().density, gravity()),
        inverse_sound_speed_(std::sqrt(detail::require_positive(gas().c_g, "the gas's C_G"))) {
    detail::require_positive(section_.area(), "the cross-section's area");
    detail::require_positive(liquid().viscosity, "the liquid's viscosity");
    detail::require_positive(gas().viscosity, "the gas's viscosity");
    detail::require_finite(driving_gradient(), "the driving gradient");
    detail::require_non_negative(delta(), "the interface pressure's delta");
    detail::require_non_negative(detail::interface_floor(interface_friction()),
                                 "the least friction factor of the interface");
    if (detail::require_non_negative(roughness(), "the roughness") > section_.height() / 2) {
      throw input_error(detail::message("the roughness, ", roughness(), " m, is more than half ",
                                        "the pipe's height of ", section_.height(), " m"));
    }
  }

  const Section& section() const { return section_; }
  const pipe_profile& profile() const { return profile_; }
  const liquid_properties& liquid() const { return parameters_.liquid; }
  const gas_properties& gas() const { return parameters_.gas; }
  double roughness() const { return parameters_.roughness; }
  double gravity() const { return parameters_.gravity; }
  double delta() const { return parameters_.delta; }
  double driving_gradient() const { return parameters_.driving_gradient; }
  const Wall& wall_friction() const { return wall_; }

  const auto& interface_friction() const {
    if constexpr (one_law) {
      return wall_;
    } else {
      return interface_;
    }
  }

  /// The liquid's level term as a pressure law, where the pipe's inclination has this cosine.
  template <number V>
  hydrostatic_law<Section, V> liquid_law(const V& cosine) const {
    return liquid_law_.inclined(cosine);
  }

  /// Δp = δ α_G α_L ρ_G ρ_L (v_G − v_L)² / (ρ_G α_L + ρ_L α_G).
  template <number V>
  V interface_pressure(const V& holdup, const V& rho_g, const V& slip) const {
    if (delta() == 0) return V(0);
    const V gas_part = rho_g * holdup;
    const V liquid_part = V(liquid().density) * (V(1) - holdup);
    return V(delta()) * gas_part * liquid_part * slip * slip / (gas_part + liquid_part);
  }

  /// Finite and not negative for every holdup from 0 to 1 and every velocity.
  template <number V>
  drag_coefficients<V> drag(const section_cut<V>& cut, const V& holdup, const V& rho_g,
                            const V& v_g, const V& v_l) const {
    if constexpr (std::same_as<Wall, no_friction> && one_law) return {V(0), V(0), V(0)};
    using both = detail::both_phases<V>;
    const duct<both> ducts = duct_of(both{cut.liquid_wall, cut.gas_wall + cut.interface_width},
                                     both{holdup, V(1) - holdup}, both{V(liquid().density), rho_g});
    const both wall_stress = ducts.stress_per_speed(wall_, both{math::abs(v_l), math::abs(v_g)});
    const duct<V> gas_duct{ducts.reynolds_per_speed.gas, ducts.relative_roughness.gas,
                           ducts.viscous_stress.gas};

    // The laminar f_G is infinite where the gas rests above moving liquid. So for f_I the gas
    // moves at a hundredth of the slip at least.
    const V slip = math::abs(V(v_g - v_l));
    const V speed = math::max(math::abs(v_g), V(V(0.01) * slip));
    const auto slow_gas = speed > math::abs(v_g);
    V stress = wall_stress.gas;
    if constexpr (!one_law) {
      stress = gas_duct.stress_per_speed(interface_, speed);
    } else if (math::any(slow_gas)) {
      stress = math::select(slow_gas, gas_duct.stress_per_speed(wall_, speed), stress);
    }
    const V least = V(detail::interface_floor(interface_friction()) / 2) * rho_g;
    const V interface_stress =
        slip * math::max(V(stress / math::max(speed, detail::tiny<V>())), least);

    const V per_area(1 / section_.area());
    return {.liquid_wall = wall_stress.liquid * cut.liquid_wall * per_area,
            .gas_wall = wall_stress.gas * cut.gas_wall * per_area,
            .interfacial = interface_stress * cut.interface_width * per_area};
  }

  /// The equation of the wave speeds.
  template <number V>
  detail::characteristic<V> characteristic(const section_cut<V>& cut, const V& holdup,
                                           const V& rho_g, const V& slip, const V& cosine) const {
    const V rho_l(liquid().density);
    const V dp = interface_pressure(holdup, rho_g, slip);
    const V weight = V(gravity()) * cosine * cut.level_slope;
    return {.holdup = holdup,
            .rho_g = rho_g,
            .rho_l = rho_l,
            .mach = slip * V(inverse_sound_speed_),
            .gas_term = V(gas().c_g) * ((V(1) - holdup) * rho_g * weight - dp),
            .liquid_term = V(gas().c_g) * (holdup * rho_l * weight + dp)};
  }

  /// A mask: whether the pipe is dry, or the wave speeds are real and the slip is subsonic. Beyond
  /// Mach 1 they can be real again, but no stratified flow gets there.
  ///
  /// Two marginal cases pass as well: a slip of the size of rounding errors, and δ ≥ 1 up to Mach
  /// 0.3. δ = 1 is the limit for incompressible gas, which real gas in a vertical pipe misses by
  /// Mach².
  template <number V>
  auto well_posed(const section_cut<V>& cut, const V& holdup, const V& rho_g, const V& slip,
                  const V& cosine) const {
    const auto waves = characteristic(cut, holdup, rho_g, slip, cosine);
    const V mach = math::abs(waves.mach);
    const auto marginal = (mach <= V(delta() >= 1 ? 0.3 : 1e-12)) && (rho_g <= waves.rho_l);
    return (waves.is_real() && (mach < V(1))) || marginal || (holdup <= detail::tiny<V>());
  }

 private:
  /// The passage of a phase, with its hydraulic diameter D.
  template <number V>
  struct duct {
    V reynolds_per_speed;  ///< ρ D / μ
    V relative_roughness;
    V viscous_stress;  ///< μ / (2 D)

    /// τ / v = f ρ |v| / 2.
    [[gnu::always_inline]] V stress_per_speed(const auto& law, const V& speed) const {
      return viscous_stress *
             detail::poiseuille(law, V(reynolds_per_speed * speed), relative_roughness);
    }
  };

  template <class V>
  [[gnu::always_inline]] duct<V> duct_of(const V& perimeter, const V& fraction,
                                         const V& density) const {
    using one = decltype(perimeter.gas);
    const V viscosity{one(liquid().viscosity), one(gas().viscosity)};
    const V fluidity{one(1 / liquid().viscosity), one(1 / gas().viscosity)};
    // One division gives both D and 1 / D.
    const V four_areas = V(4 * section_.area()) * math::max(fraction, detail::tiny<V>());
    const V length = math::max(perimeter, detail::tiny<V>());
    const V inverse = V(1) / (four_areas * length);
    const V per_diameter = length * inverse * length;
    // The turbulent laws are singular for a film thinner than the roughness: stop at the radius.
    return {.reynolds_per_speed = density * fluidity * (four_areas * inverse * four_areas),
            .relative_roughness = math::min(V(V(roughness()) * per_diameter), V(0.5)),
            .viscous_stress = V(0.5) * viscosity * per_diameter};
  }

  Section section_;
  pipe_profile profile_;
  two_fluid_parameters parameters_;
  Wall wall_;
  Interface interface_;
  hydrostatic_law<Section> liquid_law_;
  double inverse_sound_speed_;
};

}  // namespace twophase
