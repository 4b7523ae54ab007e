// What the tests of whole pipelines share. They all use one solver, which compiles once.
#pragma once

#include <support/common.hpp>
#include <twophase/pipeline.hpp>

namespace support {

enum class friction : std::uint8_t { stratified, patterns, none, no_slip };

struct any_closure {
  friction kind = friction::stratified;

  template <class V>
  tp::friction_matrix<V> operator()(const tp::local_flow<V>& flow) const {
    if (kind == friction::stratified)
      return tp::detail::as_matrix(tp::stratified_friction<>{}(flow));
    if (kind == friction::patterns) return tp::flow_patterns<>{}(flow);
    const V tie = V(kind == friction::none ? 0 : 1e12) * flow.holdup * (V(1) - flow.holdup);
    return {tie, tie, tie, tie};
  }

  tp::flow_pattern pattern(const tp::local_flow<>& flow) const {
    return kind == friction::patterns ? tp::flow_patterns<>{}.pattern(flow)
                                      : tp::flow_pattern::stratified;
  }
};

using line = tp::pipeline<tp::circle, any_closure>;
using line_run = tp::pipeline_solver<line>;

inline line line_of(double bore, const tp::pipe_profile& profile,
                    friction kind = friction::stratified,
                    const tp::pipeline_parameters& parameters = {}) {
  return {tp::circle{bore}, profile, parameters, {kind}};
}

inline pipe_data uniform(const tp::pipe_state& state) {
  return [state](double) { return state; };
}

inline tp::inlet_flows rates_of(const line& pipe, double usl, double usg, double pressure) {
  return {.gas = usg * pipe.area_at(0) * pipe.gas().density(pressure),
          .liquid = usl * pipe.area_at(0) * pipe.liquid().density};
}

/// Where there is more than a film.
inline double fastest_liquid(const line_run& run) {
  double fastest = 0;
  for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
    if (run[i].holdup > 1e-2) fastest = std::max(fastest, std::abs(run[i].liquid_velocity));
  }
  return fastest;
}

/// Water and air that slosh in a dip, with a flow that starts.
inline line_run sloshing(std::ptrdiff_t cells = 37, double bore = 0.1,
                         const tp::execution& execution = {}) {
  const line pipe = line_of(bore, {{0, 1}, {10, 0}, {15, 3}});
  return {pipe,
          {0, 15, cells},
          uniform({2e5, 0.4}),
          {.left = tp::inlet_flows{{{0, 0}, {1, 0.01}}, 1.0},
           .right = tp::outlet_conditions{2e5},
           .execution = execution}};
}

bool same_cells(const auto& a, const auto& b, double tolerance = 0) {
  for (std::ptrdiff_t i = 0; i < a.grid().cells(); ++i) {
    const double distance = std::abs(a[i].holdup - b[i].holdup) +
                            std::abs(a[i].pressure / b[i].pressure - 1) +
                            std::abs(a[i].liquid_velocity - b[i].liquid_velocity);
    if (!(distance <= tolerance)) return false;
  }
  return true;
}

}  // namespace support
