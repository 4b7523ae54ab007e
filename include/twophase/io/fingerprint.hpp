// The numbers by which a checkpoint knows its model. Their order is part of the file format.
#pragma once

#include <twophase/grid/staggered_grid.hpp>
#include <twophase/model/single_phase.hpp>
#include <twophase/model/system.hpp>
#include <twophase/model/triangular.hpp>
#include <twophase/model/two_fluid.hpp>

#include <random>
#include <string>
#include <vector>

namespace twophase::detail {

struct parameter {
  std::string name;
  double value;
  /// Relative. A computed value may differ in its last bits from one build to the next.
  double tolerance = 0;
};

struct fingerprint {
  static constexpr std::array model_names{
      "single phase", "triangular", "two-fluid",           "single phase under gravity",
      "pipeline",     "a system",   "a pipeline with heat"};

  std::size_t model;
  std::vector<parameter> parameters;

  bool is_of_system() const { return model == 5; }
};

template <class Source>
parameter source_flag() {
  return {"the number of sources", std::same_as<Source, no_source> ? 0.0 : 1.0};
}

/// The relative tolerance of a parameter that is computed in `double`.
inline constexpr double rounding_of_builds = 1e-11;

/// An elevation is known by a mean of its heights above its lowest, at the ends and at all centres.
/// The weights follow no pattern, so that moving or mirroring a hill changes it.
template <class Source>
double weighted_height(const gravity_over<Source>& forces, const staggered_grid& grid) {
  const auto z = [&](index i) {
    return forces.elevation(std::clamp(grid.centre(i), grid.left(), grid.right()));
  };
  double lowest = z(-1);
  for (index i = 0; i <= grid.cells(); ++i) lowest = std::min(lowest, z(i));
  std::minstd_rand weights;
  double sum = 0;
  for (index i = -1; i <= grid.cells(); ++i)
    sum += static_cast<double>(weights()) * (z(i) - lowest);
  return sum /
         (static_cast<double>(std::minstd_rand::max()) * static_cast<double>(grid.cells() + 2));
}

/// That of a value that is computed in T.
template <real T>
double tolerance_of() {
  return 1024 * to_double(std::max<T>(epsilon<T>(), T(epsilon<double>())));
}

/// A law may be any callable, so it is known by its values at the run's largest mass.
template <class Law, real T, class Source>
fingerprint fingerprint_of(const single_phase_model<Law, T, Source>& model,
                           const staggered_grid& grid, const T& largest_mass) {
  const T m = largest_mass > 0 ? largest_mass : T(1);
  const double tolerance = tolerance_of<T>();
  fingerprint print{
      has_gravity<Source> ? 3 : 0,
      {source_flag<split_source_t<Source>>(),
       {"p(m) at the largest mass", to_double(model.law().pressure(m)), tolerance},
       {"p'(m) at the largest mass", to_double(model.law().derivative(m)), tolerance}}};
  if constexpr (has_gravity<Source>) {
    print.parameters.push_back({"gravity", model.source().gravity()});
    print.parameters.push_back({"a weighted mean of the elevation",
                                weighted_height(model.source(), grid), rounding_of_builds});
  }
  return print;
}

template <real T, class Source>
fingerprint fingerprint_of(const triangular_model<T, Source>& model, const staggered_grid& /*grid*/,
                           const T& /*largest_mass*/) {
  return {1,
          {source_flag<Source>(),
           {"C_G", to_double(model.parameters().c_g)},
           {"the liquid's density", to_double(model.parameters().rho_l)}}};
}

/// A system may be any code, so it is known by its flux and its speed in the run's first and last
/// cell.
template <class Equations, real T>
fingerprint fingerprint_of(const system_model<Equations, T>& model, const staggered_grid& /*grid*/,
                           const std::array<state_of<Equations, T>, 2>& ends) {
  fingerprint print{5, {{"the number of sources", has_own_source<Equations, T> ? 1.0 : 0.0}}};
  for (const state_of<Equations, T>& u : ends) {
    const T speed = model.equations().max_speed(u);
    print.parameters.push_back({"the fastest wave at an end", to_double(speed), tolerance_of<T>()});
    const state_of<Equations, T> flux = model.equations().flux(u);
    for (std::size_t k = 0; k < u.size(); ++k) {
      // With this sum, a flux that cancels to rounding is not compared by itself.
      const T size = math::abs(flux[k]) + speed * math::abs(u[k]);
      print.parameters.push_back(
          {"a measure of the flux of " + model.name(k), to_double(size), tolerance_of<T>()});
    }
  }
  return print;
}

inline void add_profile(fingerprint& print, const pipe_profile& profile) {
  for (const profile_point& point : profile.points()) {
    print.parameters.push_back({"a distance of the profile", point.distance, rounding_of_builds});
    print.parameters.push_back(
        {"an elevation of the profile", point.elevation, rounding_of_builds});
  }
}

template <pipe_model Pipe>
fingerprint fingerprint_of(const Pipe& pipe, const staggered_grid& /*grid*/,
                           double /*largest_mass*/) {
  // Friction laws are known by their drag in one flow, with the liquid at its wall turbulent.
  const drag_coefficients<> drag = pipe.drag(pipe.section().cut(0.25), 0.25, 1.0, 100.0, 10.0);
  fingerprint print{2,
                    {{"the section's area", pipe.section().area(), rounding_of_builds},
                     {"the section's height", pipe.section().height()},
                     {"the liquid's density", pipe.liquid().density},
                     {"the liquid's viscosity", pipe.liquid().viscosity},
                     {"C_G", pipe.gas().c_g, rounding_of_builds},
                     {"the gas's viscosity", pipe.gas().viscosity},
                     {"the roughness", pipe.roughness()},
                     {"gravity", pipe.gravity()},
                     {"delta", pipe.delta()},
                     {"the driving gradient", pipe.driving_gradient()},
                     {"the wall's friction", drag.liquid_wall, rounding_of_builds},
                     {"the interface's friction", drag.interfacial, rounding_of_builds}}};
  add_profile(print, pipe.profile());
  return print;
}

}  // namespace twophase::detail
