// The numbers by which a checkpoint knows its model. Their order is part of the file format.
#pragma once

#include <twophase/model/single_phase.hpp>
#include <twophase/model/triangular.hpp>
#include <twophase/model/two_fluid.hpp>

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
  static constexpr std::array model_names{"single phase", "triangular", "two-fluid"};

  std::size_t model;
  std::vector<parameter> parameters;
};

template <class Source>
parameter source_flag() {
  return {"the number of sources", std::same_as<Source, no_source> ? 0.0 : 1.0};
}

/// A law may be any callable, so it is known by its values at the run's largest mass.
template <class Law, real T, class Source>
fingerprint fingerprint_of(const single_phase_model<Law, T, Source>& model, const T& largest_mass) {
  const T m = largest_mass > 0 ? largest_mass : T(1);
  const double tolerance = 1024 * to_double(std::max<T>(epsilon<T>(), T(epsilon<double>())));
  return {0,
          {source_flag<Source>(),
           {"p(m) at the largest mass", to_double(model.law().pressure(m)), tolerance},
           {"p'(m) at the largest mass", to_double(model.law().derivative(m)), tolerance}}};
}

template <real T, class Source>
fingerprint fingerprint_of(const triangular_model<T, Source>& model, const T& /*largest_mass*/) {
  return {1,
          {source_flag<Source>(),
           {"C_G", to_double(model.parameters().c_g)},
           {"the liquid's density", to_double(model.parameters().rho_l)}}};
}

template <pipe_model Pipe>
fingerprint fingerprint_of(const Pipe& pipe, double /*largest_mass*/) {
  constexpr double computed = 1e-11;
  // Friction laws are known by their drag in one flow, with the liquid at its wall turbulent.
  const drag_coefficients<> drag = pipe.drag(pipe.section().cut(0.25), 0.25, 1.0, 100.0, 10.0);
  fingerprint print{2,
                    {{"the section's area", pipe.section().area(), computed},
                     {"the section's height", pipe.section().height()},
                     {"the liquid's density", pipe.liquid().density},
                     {"the liquid's viscosity", pipe.liquid().viscosity},
                     {"C_G", pipe.gas().c_g, computed},
                     {"the gas's viscosity", pipe.gas().viscosity},
                     {"the roughness", pipe.roughness()},
                     {"gravity", pipe.gravity()},
                     {"delta", pipe.delta()},
                     {"the driving gradient", pipe.driving_gradient()},
                     {"the wall's friction", drag.liquid_wall, computed},
                     {"the interface's friction", drag.interfacial, computed}}};
  for (const profile_point& point : pipe.profile().points()) {
    print.parameters.push_back({"a distance of the profile", point.distance, computed});
    print.parameters.push_back({"an elevation of the profile", point.elevation, computed});
  }
  return print;
}

}  // namespace twophase::detail
