// A closure for every flow pattern, on cells that are too long to resolve slugs. It blends
//
//   separated flow, whose liquid wets more of the wall until it is a ring, with
//   mixed flow: long bubbles between slugs that carry small ones.
//
// The blend follows the holdup and the mixture's velocity, not the slip, which is its result.
#pragma once

#include <twophase/pipe/closure.hpp>
#include <twophase/pipe/slugs.hpp>

#include <string_view>

namespace twophase {

enum class flow_pattern : std::uint8_t { stratified, intermittent, annular, bubbly, dispersed };

constexpr std::string_view name(flow_pattern pattern) {
  constexpr std::array names{"stratified", "intermittent", "annular", "bubbly", "dispersed"};
  return names.at(static_cast<std::size_t>(pattern));
}

namespace detail {

/// The constants that are fitted to the measurements of docs/validation.md.
namespace fitted {
/// The weights of the squared Froude numbers of the gas and the liquid in closing the ring.
inline constexpr double gas_wetting = 0.6;
inline constexpr double liquid_wetting = 0.005;
/// From this share of the ring on, the flow is called annular.
inline constexpr double annular_wetting = 0.25;
/// f_I of stratified flow. Cohen and Hanratty (1968) have 0.014.
inline constexpr double wavy_interface = 0.012;
/// In a level pipe, for the 75 of Wallis's f_I = 0.005 (1 + 75 α_L).
inline constexpr double level_roughness = 24;
/// Waves bridge the pipe at this share of Taitel and Dukler's gas speed.
inline constexpr double bridging = 0.7;
/// The least holdups of slug flow and of a slug's body.
inline constexpr double least_holdup = 0.1;
inline constexpr double least_body = 0.75;
/// A ring stands below this holdup, and above this squared Froude number of the gas.
inline constexpr double thick_film = 0.15;
inline constexpr double lifting = 0.3;
/// The holdup that blocks a level pipe.
inline constexpr double level_blockage = 0.9;
}  // namespace fitted

/// A change of pattern spreads this far to either side of its threshold, relative to that.
inline constexpr double transition_width = 0.4;

/// Rises smoothly from 0 at `from` to 1 at `to`.
template <number V>
V ramp(const V& x, double from, double to) {
  const V t = unit_clamp(V((x - V(from)) * V(1 / (to - from))));
  return t * t * (V(3) - V(2) * t);
}

/// The same round a threshold.
template <number V>
V beyond(const V& x, double threshold) {
  return ramp(x, (1 - transition_width) * threshold, (1 + transition_width) * threshold);
}

/// Friction as the force between the phases that the pressure does not feel, and the wall's.
template <number V>
struct split_friction {
  /// On the liquid: `pull` v_G − `drag` v_L.
  V pull;
  V drag;
  /// On the mixture: −`gas_wall` v_G − `liquid_wall` v_L.
  V gas_wall;
  V liquid_wall;

  friction_matrix<V> matrix(const V& alpha) const {
    const V beta = V(1) - alpha;
    return {drag + alpha * liquid_wall, pull - alpha * gas_wall, drag - beta * liquid_wall,
            pull + beta * gas_wall};
  }
};

template <number V>
class pattern_blend {
 public:
  template <friction_law Wall>
  pattern_blend(const Wall& wall, const local_flow<V>& flow)
      : flow_(flow),
        alpha_(flow.holdup),
        beta_(V(1) - flow.holdup),
        mixture_(alpha_ * flow.liquid_velocity + beta_ * flow.gas_velocity),
        speed_(math::abs(mixture_)),
        buoyancy_((flow.liquid_density - flow.gas_density) * V(flow.gravity)),
        gas_head_(flow.gas_density * square(V(speed_ / beta_)) / buoyancy_) {
    separate(wall);
    mix(wall);
    mixed_share = share_of_mixed_flow();
  }

  friction_matrix<V> friction() const {
    // Mixed flow holds the slip far more stiffly. So the forces are weighted such that the slip
    // at which they balance moves evenly from the one pattern's to the other's.
    const auto stiffness = [&](const split_friction<V>& f) -> V {
      return alpha_ * f.pull + beta_ * f.drag;
    };
    const V mixed = mixed_share * stiffness(separated_);
    const V weight = (mixed + mixed_share * tiny<V>()) /
                     (mixed + (V(1) - mixed_share) * stiffness(mixed_) + tiny<V>());
    const auto between = [](const V& a, const V& b, const V& share) -> V {
      return (V(1) - share) * a + share * b;
    };
    friction_matrix<V> result =
        split_friction<V>{(V(1) - weight) * separated_.pull, (V(1) - weight) * separated_.drag,
                          between(separated_.gas_wall, mixed_.gas_wall, mixed_share),
                          between(separated_.liquid_wall, mixed_.liquid_wall, mixed_share)}
            .matrix(alpha_);
    // Holdup travels with the long bubbles, and faster where a change of it changes the pattern.
    const V w = mixed_share;
    const V gain = math::abs(V(carried_ * mixture_ - drift_ * flow_.sine));
    const V turnover = V(1.5 / transition_width) * gain *
                       math::sqrt(V(math::abs(V(w * (V(1) - w))))) / (alpha_ * (V(1.05) - w));
    result.relaxation = {weight * mixed_.pull, weight * mixed_.drag, weight * offset_,
                         math::min(V(w * lead_ + turnover), V(V(3) * speed_))};
    return result;
  }

  flow_pattern pattern() const
    requires std::same_as<V, double>
  {
    if (mixed_share <= 0.5)
      return ring_ > fitted::annular_wetting ? flow_pattern::annular : flow_pattern::stratified;
    const double fanning =
        mixed_.liquid_wall / (alpha_ * flow_.liquid_density) * flow_.bore / (2 * speed_);
    if (speed_ > 0 && is_dispersed(flow_, speed_, fanning)) return flow_pattern::dispersed;
    return bubbly_ > 0.5 ? flow_pattern::bubbly : flow_pattern::intermittent;
  }

  V mixed_share;

 private:
  /// Taitel, Barnea and Dukler (1980): above this share of gas, small bubbles merge.
  static constexpr double densest_bubbles = 0.25;

  /// Stratified flow whose wetted wall and interface close to a ring as inertia outweighs the
  /// gravity across the pipe.
  void separate(const friction_law auto& wall) {
    const local_flow<V>& flow = flow_;
    constexpr double upright = 0.02;  // a cosine below which no side is the bottom
    const V inertia = (V(fitted::gas_wetting) * gas_head_ +
                       V(fitted::liquid_wetting / flow.gravity) * square(flow.liquid_velocity)) /
                          flow.bore +
                      V(upright);
    ring_ = square(V(inertia / math::max(flow.cosine, inertia)));
    constexpr double least_film = 1e-4;  // a holdup that cannot wet the wall
    const V wet = ring_ * alpha_ / (alpha_ + V(least_film));
    const V dry = V(1) - wet;

    local_flow<V> ring = flow;
    section_cut<V>& cut = ring.cut;
    cut.interface_width =
        dry * cut.interface_width + wet * (cut.liquid_wall + cut.gas_wall) * math::sqrt(beta_);
    cut.liquid_wall = cut.liquid_wall + wet * cut.gas_wall;
    cut.gas_wall = dry * cut.gas_wall;
    const V slip = math::abs(V(flow.gas_velocity - flow.liquid_velocity));
    const V gas_speed = math::abs(flow.gas_velocity);
    const auto stress =
        ducts_of(ring).stress_per_speed(wall, {math::abs(flow.liquid_velocity), gas_speed});

    // Wallis (1969): the share of the liquid that flies as drops, and the roughness of the rest.
    const V onset = V(1e4 * flow.gas_viscosity / flow.surface_tension) * speed_ *
                    math::sqrt(V(flow.gas_density / flow.liquid_density));
    const V drops =
        wet *
        (V(1) - fast_exp(V(V(-0.125) * math::min(math::max(V(onset - V(1.5)), V(0)), V(24)))));
    const V film_roughness =
        V(fitted::level_roughness) + V(75 - fitted::level_roughness) * square(flow.sine);
    const V rough = dry * V(fitted::wavy_interface) +
                    wet * V(0.005) * (V(1) + film_roughness * alpha_ * (V(1) - drops));
    const V smooth = stress.gas * slip / (math::max(gas_speed, slip) + tiny<V>());

    const V per_area = V(1) / flow.area;
    const V liquid = square(V(V(1) - drops)) * stress.liquid * cut.liquid_wall * per_area;
    const V gas = stress.gas * cut.gas_wall * per_area;
    interfacial_ = math::max(smooth, V(V(0.5) * rough * flow.gas_density * slip)) *
                   cut.interface_width * per_area;
    separated_ = {interfacial_ + alpha_ * gas, interfacial_ + beta_ * liquid, gas, liquid};
  }

  /// The liquid's rate relaxes to `carried_` j − `drift_` sin φ, which the bubbles' speeds leave
  /// it.
  void mix(const friction_law auto& wall) {
    const local_flow<V>& flow = flow_;
    const long_bubble<V> bubble(flow, speed_);
    const V small_rise = small_bubble_rise(flow);
    // Bubbly flow needs a steep pipe (Barnea 1987) in which long bubbles outrun the small ones.
    bubbly_ = ramp(square(flow.sine), 0.6, 0.9) * beyond(V(bubble.rise / small_rise), 1) *
              beyond(V(V(densest_bubbles) / beta_), 1);
    const V rise = bubble.rise + bubbly_ * (small_rise - bubble.rise);
    const V body = math::max(holdup_in_slug(speed_), V(fitted::least_body));
    const V long_gas = math::max(V(body - alpha_), V(0));
    const V small_gas = math::min(beta_, V(V(1) - body)) * math::min(V(alpha_ / body), V(1));
    // The lead fades with the flow that gives it its direction.
    carried_ = math::max(V(alpha_ - long_gas * bubble.lead /
                                        math::max(speed_, V(V(0.25) * bubble.lead + tiny<V>()))),
                         V(0));
    lead_ = math::abs(
                V(math::select(mixture_ < V(0), V(-bubble.lead), bubble.lead) + rise * flow.sine)) *
            body / alpha_;
    drift_ = long_gas * rise + small_gas * small_rise + V(1e-12);

    // The wall has the liquid's friction factor at j, and the density of the mixture that flows.
    const V per_bore = V(1) / flow.bore;
    const V rate = V(2 * flow.liquid_viscosity) * square(per_bore) / flow.liquid_density *
                   poiseuille(wall, mixture_reynolds(flow, speed_), V(flow.roughness * per_bore));
    const V relaxation = alpha_ * beta_ * buoyancy_ / drift_;
    const V slope =
        math::max(carried_, V(alpha_ - V(0.05) * long_gas));  // of carried j, at the most
    offset_ = relaxation * (carried_ - slope) * mixture_;
    mixed_ = {relaxation * slope * beta_, relaxation * (V(1) - slope) * alpha_,
              rate * beta_ * flow.gas_density, rate * alpha_ * flow.liquid_density};
  }

  V share_of_mixed_flow() const {
    const local_flow<V>& flow = flow_;
    // Minimum slip (Bendiksen et al. 1991): slugs last if they move the liquid on faster than
    // separated flow would. That is so if its forces would brake the liquid at the slugs' rate.
    const V along = math::select(mixture_ < V(0), V(-flow.sine), flow.sine);
    const V rate = carried_ * speed_ - drift_ * along;
    const V v_l = rate / alpha_;
    const V v_g = (speed_ - rate) / beta_;
    const auto force = [](const V& k, const V& present, const V& v) -> V {
      return k * v * math::abs(v) / (math::abs(present) + V(1e-3));
    };
    const V interface_force =
        force(interfacial_, flow.gas_velocity - flow.liquid_velocity, v_g - v_l);
    const V liquid = beta_ * force(separated_.liquid_wall, flow.liquid_velocity, v_l);
    const V gas = alpha_ * force(separated_.gas_wall, flow.gas_velocity, v_g);
    const V weight = alpha_ * beta_ * buoyancy_ * along;
    const V braking = (liquid + weight - interface_force - gas) /
                      (math::abs(liquid) + math::abs(weight) + math::abs(interface_force) +
                       math::abs(gas) + tiny<V>());

    // They start from waves that the gas lifts (Taitel and Dukler 1976), or in any flow uphill.
    const V headroom = V(1) - flow.cut.level / flow.bore;
    const V lift = math::sqrt(
        V(gas_head_ / (flow.cosine * flow.cut.level_slope * beta_ * square(headroom) + tiny<V>())));
    const V uphill =
        ramp(along, 0, 0.003) * ramp(V(square(speed_) / (V(flow.gravity) * flow.bore)), 0, 1e-3);
    const V start =
        math::max(beyond(lift, fitted::bridging), uphill) * beyond(alpha_, fitted::least_holdup);

    // A thin ring stands if the gas can carry it (Barnea 1987), and a thick one blocks the pipe.
    const V stable_ring = ring_ * (V(1) - beyond(alpha_, fitted::thick_film)) *
                          beyond(V(gas_head_ / flow.bore), fitted::lifting);
    constexpr double upright_blockage = 0.24;
    const V blockage = V(fitted::level_blockage) +
                       V(upright_blockage - fitted::level_blockage) * square(flow.sine);
    return math::max(V(ramp(braking, -0.7, 0.7) * start * (V(1) - stable_ring)),
                     ramp(V(alpha_ - blockage), -0.1, 0.1));
  }

  const local_flow<V>& flow_;
  V alpha_;
  V beta_;
  V mixture_;
  V speed_;
  V buoyancy_;
  /// ρ_G v² / (Δρ g) if the gas carried all of j.
  V gas_head_;
  V ring_;
  V interfacial_;
  V bubbly_;
  V carried_;
  V drift_;
  V lead_;
  V offset_;
  split_friction<V> separated_;
  split_friction<V> mixed_;
};

}  // namespace detail

/// Stratified, intermittent, annular, bubbly and dispersed flow, at any slope.
template <friction_law Wall = churchill>
struct flow_patterns {
  Wall wall{};

  template <number V>
  friction_matrix<V> operator()(const local_flow<V>& flow) const {
    return detail::pattern_blend<V>(wall, flow).friction();
  }

  flow_pattern pattern(const local_flow<>& flow) const {
    return detail::pattern_blend<double>(wall, flow).pattern();
  }
};

template <class Wall>
flow_patterns(Wall) -> flow_patterns<Wall>;

}  // namespace twophase
