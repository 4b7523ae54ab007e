// A pipeline with a balance of energy. Both phases have one temperature.
#pragma once

#include <twophase/fluid/equilibrium.hpp>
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
  /// In a fluid that changes phase: the share of the mass that is gas at standard conditions. At a
  /// start it counts only where one phase is alone, and is by default the feed's.
  std::optional<double> standard_gas_share{};
};

/// In J. `stored` changes by `left` − `right` − `lost` + `added`.
struct energy_balance {
  /// In the fluid, from the zeros of its enthalpy and the elevation, and in the wall, from the
  /// ambient.
  double stored;
  /// What has passed each end towards +x, and what has gone to the ambient.
  double left;
  double right;
  double lost;
  /// By devices between the ends.
  double added;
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
      const bool is_given = ladder_at(from).conductance >= given_temperature::conductance;
      detail::if_it_flashes(fluid_, [=](const auto& table) {
        if (!is_given && !table.lack_for_heat.empty())
          throw input_error(table.lack_for_heat + ", so it serves only at a given temperature");
      });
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

}  // namespace detail
}  // namespace twophase
