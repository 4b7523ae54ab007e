// What a cross-section is, and what follows from it: hydraulic diameters and a pressure law.
#pragma once

#include <twophase/core/error.hpp>

namespace twophase {

/// A cross-section cut by a flat interface at some holdup α. All members are lengths.
template <number V = double>
struct section_cut {
  V level{};        ///< h, above the bottom
  V level_slope{};  ///< dh/dα
  V head{};         ///< ∫ α dh up to the level: α times the mean depth of the liquid
  V liquid_wall{};  ///< σ_L, the wall that the liquid wets
  V gas_wall{};     ///< σ_G
  V interface_width{};
};

/// `cut` takes a holdup from 0 to 1 and never throws. `holdup_at` takes a level.
template <class Section, class V = double>
concept cross_section = requires(const Section& section, const V& holdup, double level) {
  { section.area() } -> std::same_as<double>;
  { section.height() } -> std::same_as<double>;
  { section.cut(holdup) } -> std::same_as<section_cut<V>>;
  { section.holdup_at(level) } -> std::same_as<double>;
};

namespace detail {

template <number V>
[[gnu::always_inline]] inline V hydraulic_diameter(const V& area, const V& perimeter) {
  return V(4) * area / math::max(perimeter, tiny<V>());
}

}  // namespace detail

/// 4 A_L / σ_L: the liquid flows as in an open channel.
template <number V>
V liquid_hydraulic_diameter(const section_cut<V>& cut, const V& holdup, double area) {
  return detail::hydraulic_diameter(V(V(area) * holdup), cut.liquid_wall);
}

/// 4 A_G / (σ_G + σ_I): the gas flows as in a closed duct.
template <number V>
V gas_hydraulic_diameter(const section_cut<V>& cut, const V& holdup, double area) {
  return detail::hydraulic_diameter(V(V(area) * (V(1) - holdup)),
                                    V(cut.gas_wall + cut.interface_width));
}

/// The pressure law p(m) = ρ g ∫ α dh of a liquid with m = α ρ, for which ∂x p = m g ∂x h. Here g
/// is the part of gravity across the pipe; `Gravity` is a batch where each lane has its own.
template <cross_section Section, number Gravity = double>
class hydrostatic_law {
 public:
  using value_type = double;

  hydrostatic_law(const Section& section, double density, double gravity)
      : section_(section),
        density_(detail::require_positive(density, "the liquid's density")),
        inverse_density_(1 / density),
        gravity_(detail::require_non_negative(gravity, "gravity")) {}

  /// The same liquid in a pipe whose inclination has this cosine.
  template <number V>
  hydrostatic_law<Section, V> inclined(const V& cosine) const {
    return {*this, V(V(gravity_) * cosine)};
  }

  /// The mass that fills the pipe.
  double pole() const { return density_; }

  template <number V>
  V pressure(const V& m) const {
    return pressure(section_.cut(V(m * V(inverse_density_))));
  }

  template <number V>
  V derivative(const V& m) const {
    const V holdup = m * V(inverse_density_);
    return derivative(section_.cut(holdup), holdup);
  }

  /// The same two from a cut that is already at hand.
  template <number V>
  V pressure(const section_cut<V>& cut) const {
    return V(density_) * V(gravity_) * cut.head;
  }

  template <number V>
  V derivative(const section_cut<V>& cut, const V& holdup) const {
    return V(gravity_) * holdup * cut.level_slope;
  }

 private:
  template <cross_section, number>
  friend class hydrostatic_law;

  template <number Other>
  hydrostatic_law(const hydrostatic_law<Section, Other>& law, const Gravity& gravity)
      : section_(law.section_),
        density_(law.density_),
        inverse_density_(law.inverse_density_),
        gravity_(gravity) {}

  Section section_;
  double density_;
  double inverse_density_;
  Gravity gravity_;
};

}  // namespace twophase
