// All of a pipeline but its fluids: its shape, its way over the ground, and its friction.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/model/two_fluid.hpp>
#include <twophase/pipeline/closure/flow_patterns.hpp>
#include <twophase/pipeline/line/local_fluids.hpp>

namespace twophase {

/// From the place `from` on, the pipe has this bore and roughness. The section keeps its shape.
struct pipe_segment {
  double from{};
  double bore{};
  double roughness{};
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

/// A closure is asked no closer than this to one phase alone, so that the force on a phase over its
/// share of the pipe stays finite as it vanishes.
inline constexpr double least_fraction = 1e-7;

/// See `pipeline_parameters`.
struct course_parameters {
  double roughness;
  double gravity;
  double delta;
  double driving_gradient;
  std::vector<pipe_segment> segments;
};

template <cross_section Section, closure Closure>
class pipe_course {
 public:
  using value_type = double;
  using closure_type = Closure;
  using section_type = Section;
  using course_type = pipe_course;

  pipe_course(Section section, pipe_profile profile, course_parameters parameters, Closure friction)
      : section_(std::move(section)),
        profile_(std::move(profile)),
        parameters_(std::move(parameters)),
        closure_(std::move(friction)) {
    require_positive(section_.area(), "the cross-section's area");
    require_positive(gravity(), "gravity");
    require_non_negative(delta(), "the interface pressure's delta");
    require_finite(driving_gradient(), "the driving gradient");
    require_roughness(parameters_.roughness, section_.height());
    double last = -infinity<double>();
    for (const pipe_segment& segment : segments()) {
      if (!(segment.from > last && segment.from >= 0 && segment.from < profile_.length())) {
        throw input_error(
            message("the segments must start at rising places within the pipe's length of ",
                    profile_.length(), ", but one starts at ", segment.from));
      }
      last = segment.from;
      require_roughness(segment.roughness, require_positive(segment.bore, "a segment's bore"));
    }
  }

  const Section& section() const { return section_; }
  const pipe_profile& profile() const { return profile_; }
  const course_parameters& parameters() const { return parameters_; }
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
    return section_.area() * square(segment_at(x).bore / section_.height());
  }

  double perimeter_at(double x) const {
    const section_cut<double> cut = section_.cut(0.5);
    return (cut.liquid_wall + cut.gas_wall) * segment_at(x).bore / section_.height();
  }

  /// Of the circle that has this perimeter.
  double radius_at(double x) const { return perimeter_at(x) / (2 * std::numbers::pi); }

  pipe_place<double> place_at(double x, const inclination& slope) const {
    const pipe_segment segment = segment_at(x);
    return {segment.bore / section_.height(), segment.roughness, slope.sine, slope.cosine};
  }

  /// What the closure gets.
  template <number V, number P>
  local_flow<V, P> flow_at(const pipe_place<V>& place, const V& holdup, const V& rho_g,
                           const V& rho_l, const V& v_g, const V& v_l,
                           const friction_properties<P>& fluids) const {
    const V inside = math::min(math::max(holdup, V(least_fraction)), V(1 - least_fraction));
    const section_cut<V> cut = section_.cut(inside);
    const V& s = place.scale;
    return {.holdup = inside,
            .gas_velocity = v_g,
            .liquid_velocity = v_l,
            .gas_density = rho_g,
            .liquid_density = rho_l,
            .gas_viscosity = fluids.gas_viscosity,
            .liquid_viscosity = fluids.liquid_viscosity,
            .cut = {s * cut.level, s * cut.level_slope, s * cut.head, s * cut.liquid_wall,
                    s * cut.gas_wall, s * cut.interface_width},
            .area = s * s * V(section_.area()),
            .roughness = place.roughness,
            .bore = s * V(section_.height()),
            .sine = place.sine,
            .cosine = place.cosine,
            .gravity = gravity(),
            .surface_tension = fluids.surface_tension};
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
  course_parameters parameters_;
  Closure closure_;
};

/// A line with heat or without, or a course alone.
template <class Model>
concept pipeline_model =
    std::derived_from<Model,
                      pipe_course<typename Model::section_type, typename Model::closure_type>>;

/// What needs no more of a line is compiled once for all its fluids.
template <pipeline_model Line>
const typename Line::course_type& course_of(const Line& line) {
  return line;
}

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
