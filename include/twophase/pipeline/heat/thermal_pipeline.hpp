// A pipeline with a balance of energy. Both phases have one temperature.
#pragma once

#include <twophase/fluid/fluid.hpp>
#include <twophase/grid/time_function.hpp>
#include <twophase/pipeline/heat/walls.hpp>
#include <twophase/pipeline/line/course.hpp>

namespace twophase {

/// What lies round the fluid from the place `from` on.
struct pipe_surroundings {
  /// Any `wall_policy`.
  std::function<wall_ladder(double)> wall;
  /// In K: a constant, a table or a function of x.
  time_function<double> ambient;
  /// What is added to it in time.
  time_function<double> ambient_change = 0;
  double from = 0;
};

/// These are as in `pipeline_parameters`.
struct thermal_parameters {
  double roughness = 0;
  double gravity = 9.81;
  double delta = 1.2;
  std::vector<pipe_segment> segments{};
};

struct thermal_state : pipe_state {
  /// In K.
  double temperature{};
};

/// In J. `stored` changes by `left` − `right` − `lost`.
struct energy_balance {
  /// In the fluid, from the zeros of its enthalpy and the elevation, and in the wall, from the
  /// ambient.
  double stored;
  /// What has passed each end towards +x, and what has gone to the ambient.
  double left;
  double right;
  double lost;
};

template <cross_section Section, thermal_fluid Fluid, closure Closure = flow_patterns<>>
class thermal_pipeline : public detail::pipe_course<Section, Closure> {
 public:
  using state_type = thermal_state;
  using fluid_type = Fluid;

  /// The first of `around` starts at 0, and the others at rising places.
  thermal_pipeline(Section section, pipe_profile profile, Fluid fluid,
                   std::vector<pipe_surroundings> around, thermal_parameters parameters = {},
                   Closure friction = {})
      : detail::pipe_course<Section, Closure>(std::move(section), std::move(profile),
                                              {parameters.roughness, parameters.gravity,
                                               parameters.delta, 0, std::move(parameters.segments)},
                                              std::move(friction)),
        fluid_(std::move(fluid)),
        around_(std::move(around)),
        vapour_pressure_(detail::require_positive(detail::vapour_pressure_of(fluid_),
                                                  "the liquid's vapour pressure")) {
    if (around_.empty() || around_.front().from != 0)
      throw input_error("a line with heat needs surroundings that start at 0");
    for (std::size_t k = 0; k < around_.size(); ++k) {
      const double from = around_[k].from;
      if (k > 0 && !(from > around_[k - 1].from && from < this->profile().length())) {
        throw input_error(detail::message(
            "the surroundings must start at rising places within the pipe's length of ",
            this->profile().length(), ", but some start at ", from));
      }
      if (!around_[k].wall)
        throw input_error(detail::message("the wall from ", from, " on is missing"));
      ladder_at(from);
    }
  }

  thermal_pipeline(Section section, pipe_profile profile, Fluid fluid,
                   const pipe_surroundings& around, thermal_parameters parameters = {},
                   Closure friction = {})
      : thermal_pipeline(std::move(section), std::move(profile), std::move(fluid),
                         std::vector{around}, std::move(parameters), std::move(friction)) {}

  const Fluid& fluid() const { return fluid_; }
  const std::vector<pipe_surroundings>& around() const { return around_; }
  double vapour_pressure() const { return vapour_pressure_; }

  const pipe_surroundings& around_at(double x) const {
    return std::ranges::upper_bound(around_.begin() + 1, around_.end(), x, {},
                                    &pipe_surroundings::from)[-1];
  }

  double ambient_at(double x, double time) const {
    const pipe_surroundings& here = around_at(x);
    return detail::require_positive(here.ambient(x) + here.ambient_change(time),
                                    "the ambient temperature, in K,");
  }

  wall_ladder ladder_at(double x) const {
    wall_ladder ladder = around_at(x).wall(this->radius_at(x));
    detail::require_non_negative(ladder.conductance, "a wall's conductance");
    for (const auto& [resistance, heat_capacity] : ladder.rings) {
      detail::require_non_negative(resistance, "the resistance of a wall's ring");
      detail::require_non_negative(heat_capacity, "the heat capacity of a wall's ring");
    }
    return ladder;
  }

 private:
  Fluid fluid_;
  std::vector<pipe_surroundings> around_;
  double vapour_pressure_;
};

namespace detail {

template <class Model>
concept thermal_line =
    std::same_as<Model, thermal_pipeline<typename Model::section_type, typename Model::fluid_type,
                                         typename Model::closure_type>>;

/// Whether a solver can go on from this state of a phase.
template <number V>
auto is_sound(const sloped_phase<V>& phase) {
  return phase.density > V(0) && phase.viscosity > V(0) && phase.conductivity > V(0) &&
         phase.density_per_pressure > V(0) && phase.heat_capacity > V(0) &&
         is_finite(V(phase.density + phase.enthalpy + phase.viscosity + phase.conductivity));
}

/// What is wrong with the fluid there; empty if nothing is.
std::string fault_of_fluid(const thermal_line auto& line, double p, double temperature) {
  const auto& fluid = line.fluid();
  const sloped_phase<double> gas = sloped_gas(fluid, p, temperature);
  const sloped_phase<double> liquid = sloped_liquid(fluid, p, temperature);
  const std::string state = message(" at ", p, " Pa and ", temperature, " K");
  for (const auto& [which, own] : {std::pair{phase::gas, gas}, {phase::liquid, liquid}}) {
    if (std::isnan(own.density))
      return message("the ", name(which), " is outside its range", state);
    if (is_sound(own)) continue;
    return message("the ", name(which),
                   " needs a positive viscosity and conductivity, a density that rises with "
                   "the pressure and an enthalpy that rises with the temperature, but has not",
                   state);
  }
  if (!(fluid.surface_tension(p, temperature) > 0)) return "the tension is not positive" + state;
  return gas.density < liquid.density ? "" : "the gas is denser than the liquid" + state;
}

void require_fluid(const thermal_line auto& line, double p, double temperature, double x) {
  const std::string fault = fault_of_fluid(line, p, temperature);
  if (!fault.empty()) throw input_error(message(fault, ", at x = ", x));
}

/// The fluids near a pressure. They refer to the line.
template <thermal_line Line>
local_fluids fluids_near(const Line& line, double p, double temperature) {
  const auto* const fluid = &line.fluid();
  const sloped_phase<double> gas = sloped_gas(*fluid, p, temperature);
  const sloped_phase<double> liquid = sloped_liquid(*fluid, p, temperature);
  if (!is_sound(gas) || !is_sound(liquid)) throw input_error(fault_of_fluid(line, p, temperature));
  // A search may try pressures beyond the fluid's range. What it finds is checked.
  const auto density = [=, known = gas.density](double other) {
    const double own = fluid->gas(other, temperature).density;
    return std::isnan(own) ? known * other / p : own;
  };
  const double cooling =
      square(gas.density_per_temperature / gas.density) * temperature * p / gas.density;
  return {{liquid.density - liquid.density_per_pressure * (p - atmosphere), liquid.viscosity,
           fluid->surface_tension(p, temperature), 1 / std::sqrt(liquid.density_per_pressure),
           line.vapour_pressure()},
          {density, gas.viscosity},
          cooling / gas.heat_capacity,
          cooling / liquid.heat_capacity};
}

}  // namespace detail
}  // namespace twophase
