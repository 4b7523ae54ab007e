// A whole pipeline: the equations of model/two_fluid.hpp, in which either phase may vanish, the
// bore may change, both densities follow the pressure, and a closure gives the friction.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/pipeline/closure/flow_patterns.hpp>
#include <twophase/pipeline/line/real_gas.hpp>

namespace twophase {

/// From the place `from` on, the pipe has this bore and roughness. The section keeps its shape.
struct pipe_segment {
  double from{};
  double bore{};
  double roughness{};
};

struct pipeline_parameters {
  liquid_properties liquid = water();
  real_gas gas = air();
  double roughness = 0;  ///< of the wall, in metres
  double gravity = 9.81;
  double delta = 1.2;  ///< δ of the interface pressure Δp; from 1 on the equations are well-posed
  /// A uniform dp/dx on top of the computed one, in Pa/m, to drive a periodic pipe.
  double driving_gradient = 0;
  /// By rising place.
  std::vector<pipe_segment> segments{};
};

namespace detail {

/// The pipe at one place.
template <number V>
struct pipe_place {
  /// The bore over that of the pipeline's section.
  V scale;
  V roughness;
  V sine;
  V cosine;
};

/// The pressure at which a liquid has its stated density.
inline constexpr double atmosphere = 101325;

template <number V>
V liquid_density(const liquid_properties& liquid, const V& pressure) {
  return V(liquid.density) + (pressure - V(atmosphere)) * V(1 / square(liquid.sound_speed));
}

inline double require_above_vapour(double pressure, const liquid_properties& liquid,
                                   std::string_view what) {
  if (!(require_finite(pressure, what) >= liquid.vapour_pressure)) {
    throw input_error(message(what, " must be at least the liquid's vapour pressure of ",
                              liquid.vapour_pressure, " Pa, but is ", pressure));
  }
  return pressure;
}

/// A closure is asked no closer than this to one phase alone, so that the force on a phase over its
/// share of the pipe stays finite as it vanishes.
inline constexpr double least_fraction = 1e-7;

}  // namespace detail

template <cross_section Section, closure Closure = flow_patterns<>>
class pipeline {
 public:
  using value_type = double;
  using state_type = pipe_state;
  using closure_type = Closure;
  using section_type = Section;

  pipeline(Section section, pipe_profile profile, pipeline_parameters parameters = {},
           Closure friction = {})
      : section_(std::move(section)),
        profile_(std::move(profile)),
        parameters_(std::move(parameters)),
        closure_(std::move(friction)) {
    using detail::require_positive;
    require_positive(section_.area(), "the cross-section's area");
    require_positive(liquid().density, "the liquid's density");
    require_positive(liquid().viscosity, "the liquid's viscosity");
    require_positive(liquid().surface_tension, "the surface tension");
    require_positive(liquid().sound_speed, "the liquid's speed of sound");
    require_positive(liquid().vapour_pressure, "the liquid's vapour pressure");
    require_positive(detail::liquid_density(liquid(), 0.0), "the liquid's density in a vacuum");
    require_positive(gravity(), "gravity");
    detail::require_non_negative(delta(), "the interface pressure's delta");
    detail::require_finite(driving_gradient(), "the driving gradient");
    detail::require_roughness(parameters_.roughness, section_.height());
    double last = -detail::infinity<double>();
    for (const pipe_segment& segment : segments()) {
      if (!(segment.from > last && segment.from >= 0 && segment.from < profile_.length())) {
        throw input_error(
            detail::message("the segments must start at rising places within the pipe's length of ",
                            profile_.length(), ", but one starts at ", segment.from));
      }
      last = segment.from;
      detail::require_roughness(segment.roughness,
                                require_positive(segment.bore, "a segment's bore"));
    }
  }

  const Section& section() const { return section_; }
  const pipe_profile& profile() const { return profile_; }
  const liquid_properties& liquid() const { return parameters_.liquid; }
  const real_gas& gas() const { return parameters_.gas; }
  double gravity() const { return parameters_.gravity; }
  double delta() const { return parameters_.delta; }
  double driving_gradient() const { return parameters_.driving_gradient; }
  const std::vector<pipe_segment>& segments() const { return parameters_.segments; }
  const Closure& friction() const { return closure_; }

  pipe_segment segment_at(double x) const {
    const auto next = std::ranges::upper_bound(segments(), x, {}, &pipe_segment::from);
    return next == segments().begin() ? pipe_segment{0, section_.height(), parameters_.roughness}
                                      : next[-1];
  }

  double area_at(double x) const {
    return section_.area() * detail::square(segment_at(x).bore / section_.height());
  }

  detail::pipe_place<double> place_at(double x, const inclination& slope) const {
    const pipe_segment segment = segment_at(x);
    return {segment.bore / section_.height(), segment.roughness, slope.sine, slope.cosine};
  }

  /// What the closure gets.
  template <number V>
  local_flow<V> flow_at(const detail::pipe_place<V>& place, const V& holdup, const V& rho_g,
                        const V& rho_l, const V& v_g, const V& v_l) const {
    const V inside =
        math::min(math::max(holdup, V(detail::least_fraction)), V(1 - detail::least_fraction));
    const section_cut<V> cut = section_.cut(inside);
    const V& s = place.scale;
    return {.holdup = inside,
            .gas_velocity = v_g,
            .liquid_velocity = v_l,
            .gas_density = rho_g,
            .liquid_density = rho_l,
            .gas_viscosity = gas().viscosity(),
            .liquid_viscosity = liquid().viscosity,
            .cut = {s * cut.level, s * cut.level_slope, s * cut.head, s * cut.liquid_wall,
                    s * cut.gas_wall, s * cut.interface_width},
            .area = s * s * V(section_.area()),
            .roughness = place.roughness,
            .bore = s * V(section_.height()),
            .sine = place.sine,
            .cosine = place.cosine,
            .gravity = gravity(),
            .surface_tension = liquid().surface_tension};
  }

  /// A closure that names no pattern is taken for one of stratified flow.
  flow_pattern pattern_of(const local_flow<>& flow) const {
    if constexpr (requires { closure_.pattern(flow); }) {
      return closure_.pattern(flow);
    } else {
      return flow_pattern::stratified;
    }
  }

 private:
  Section section_;
  pipe_profile profile_;
  pipeline_parameters parameters_;
  Closure closure_;
};

namespace detail {

template <class Model>
concept pipeline_model =
    std::same_as<Model, pipeline<typename Model::section_type, typename Model::closure_type>>;

/// The holdup at which liquid of this superficial velocity moves with its waves: v² = g α dh/dα.
template <pipeline_model Line>
double critical_holdup(const Line& line, double scale, double usl) {
  const auto subcritical = [&](double holdup) {
    return line.gravity() * scale * line.section().cut(holdup).level_slope * holdup *
               square(holdup) -
           square(usl);
  };
  return zero_of_rising(subcritical, 0.5, 0.25, least_fraction, 1 - least_fraction);
}

}  // namespace detail
}  // namespace twophase
