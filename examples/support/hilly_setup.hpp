// A gas line of 1 km with a little water, whose gas rate is cut after ten minutes.
#pragma once

#include <twophase/pipeline.hpp>
#include <twophase/steady.hpp>

namespace example {

namespace tp = twophase;

struct hilly_case {
  static constexpr double outlet = 5e5;
  static constexpr double roughness = 5e-5;
  static constexpr tp::flow_conditions rates{
      .superficial_liquid_velocity = 0.02, .superficial_gas_velocity = 6, .pressure = outlet};

  tp::two_fluid_model<tp::circle> pipe{
      tp::circle{0.2},
      tp::pipe_profile{{0, 0}, {200, 0}, {450, -1}, {700, 0}, {850, 0.5}, {1000, -0.5}},
      {.liquid = tp::water(), .gas = tp::air(), .roughness = roughness, .delta = 1.2}};
  tp::steady_flow level = tp::steady_flows(pipe, rates).at(0);

  /// The initial state.
  tp::pipe_state operator()(double x) const {
    tp::pipe_state u = level.state;
    u.pressure += level.pressure_gradient * (x - 1000);
    return u;
  }

  tp::inlet_flows inlet() const {
    const double area = pipe.section().area();
    const double full_gas = rates.superficial_gas_velocity * area * pipe.gas().density(outlet);
    return {.gas = {{600, full_gas}, {660, 0.35 * full_gas}},
            .liquid = rates.superficial_liquid_velocity * area * pipe.liquid().density};
  }
};

/// By the explicit scheme.
template <class Scheme = tp::muscl_hancock<>>
auto hilly_line(std::ptrdiff_t cells) {
  const hilly_case hills;
  return tp::solver{hills.pipe,
                    {0, 1000, cells},
                    hills,
                    Scheme{},
                    {.left = tp::mass_flow_inlet(hills.pipe, hills.inlet()),
                     .right = tp::pressure_outlet(hills.pipe, {.pressure = hilly_case::outlet})}};
}

template <class Closure>
auto hilly_pipeline(std::ptrdiff_t cells) {
  const hilly_case hills;
  const tp::pipeline line{
      hills.pipe.section(), hills.pipe.profile(), {.roughness = hilly_case::roughness}, Closure{}};
  return tp::pipeline_solver{
      line,
      {0, 1000, cells},
      hills,
      {.left = hills.inlet(), .right = tp::outlet_conditions{hilly_case::outlet}}};
}

}  // namespace example
