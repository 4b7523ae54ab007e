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
#include <twophase/pipe/drag.hpp>
#include <twophase/pipe/fluids.hpp>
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

namespace detail {

/// A `two_fluid_model`.
template <class Model>
concept pipe_model = requires(const Model& model) { model.liquid_law(1.0).inclined(1.0); };

inline void require_roughness(double roughness, double height) {
  if (require_non_negative(roughness, "the roughness") > height / 2) {
    throw input_error(message("the roughness, ", roughness,
                              " m, is more than half the pipe's height of ", height, " m"));
  }
}

}  // namespace detail

template <cross_section Section, friction_law Wall = churchill,
          detail::interface_law Interface = detail::as_wall>
class two_fluid_model {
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
    detail::require_roughness(roughness(), section_.height());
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

  const auto& interface_friction() const { return detail::law_of_interface(wall_, interface_); }

  /// The liquid's level term as a pressure law, where the pipe's inclination has this cosine.
  template <number V>
  hydrostatic_law<Section, V> liquid_law(const V& cosine) const {
    return liquid_law_.inclined(cosine);
  }

  /// Δp = δ α_G α_L ρ_G ρ_L (v_G − v_L)² / (ρ_G α_L + ρ_L α_G).
  template <number V>
  V interface_pressure(const V& holdup, const V& rho_g, const V& slip) const {
    if (delta() == 0) return V(0);
    return holdup * (V(1) - holdup) *
           detail::interface_pressure_factor(delta(), holdup, rho_g, V(liquid().density), slip);
  }

  /// Finite and not negative for every holdup from 0 to 1 and every velocity.
  template <number V>
  drag_coefficients<V> drag(const section_cut<V>& cut, const V& holdup, const V& rho_g,
                            const V& v_g, const V& v_l) const {
    return detail::stratified_drag(wall_, interface_,
                                   local_flow<V>{.holdup = holdup,
                                                 .gas_velocity = v_g,
                                                 .liquid_velocity = v_l,
                                                 .gas_density = rho_g,
                                                 .liquid_density = V(liquid().density),
                                                 .gas_viscosity = gas().viscosity,
                                                 .liquid_viscosity = liquid().viscosity,
                                                 .cut = cut,
                                                 .area = V(section_.area()),
                                                 .roughness = V(roughness())});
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
    constexpr double nearly_incompressible = 0.3;
    constexpr double rounding = 1e-12;
    const auto marginal =
        (mach <= V(delta() >= 1 ? nearly_incompressible : rounding)) && (rho_g <= waves.rho_l);
    return (waves.is_real() && (mach < V(1))) || marginal || (holdup <= detail::tiny<V>());
  }

 private:
  Section section_;
  pipe_profile profile_;
  two_fluid_parameters parameters_;
  Wall wall_;
  Interface interface_;
  hydrostatic_law<Section> liquid_law_;
  double inverse_sound_speed_;
};

}  // namespace twophase
