// A whole pipeline: the equations of model/two_fluid.hpp, in which either phase may vanish, the
// bore may change, both densities follow the pressure, and a closure gives the friction.
#pragma once

#include <twophase/pipeline/line/course.hpp>

namespace twophase {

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

template <cross_section Section, closure Closure = flow_patterns<>>
class pipeline : public detail::pipe_course<Section, Closure> {
  using course = detail::pipe_course<Section, Closure>;

 public:
  using state_type = pipe_state;

  pipeline(Section section, pipe_profile profile, pipeline_parameters parameters = {},
           Closure friction = {})
      : course(std::move(section), std::move(profile),
               {parameters.roughness, parameters.gravity, parameters.delta,
                parameters.driving_gradient, std::move(parameters.segments)},
               std::move(friction)),
        fluids_{parameters.liquid, std::move(parameters.gas)} {
    detail::require_liquid(liquid());
  }

  const liquid_properties& liquid() const { return fluids_.liquid; }
  const real_gas& gas() const { return fluids_.gas; }
  const detail::local_fluids& fluids() const { return fluids_; }
  double vapour_pressure() const { return liquid().vapour_pressure; }

  using course::flow_at;

  template <number V>
  local_flow<V> flow_at(const detail::pipe_place<V>& place, const V& holdup, const V& rho_g,
                        const V& rho_l, const V& v_g, const V& v_l) const {
    return flow_at(place, holdup, rho_g, rho_l, v_g, v_l, fluids_.friction_properties());
  }

 private:
  detail::local_fluids fluids_;
};

namespace detail {

template <class Model>
concept isothermal_line =
    std::same_as<Model, pipeline<typename Model::section_type, typename Model::closure_type>>;

}  // namespace detail
}  // namespace twophase
