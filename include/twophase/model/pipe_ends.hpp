// The ends of a real pipe, for the two-fluid model. A closed end is a `wall`. Velocities and flows
// are positive towards +x at either end, and each may be a function of time.
#pragma once

#include <twophase/grid/boundary.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase {

struct inlet_flows {
  /// In kg/s.
  time_function<double> gas;
  time_function<double> liquid;
  /// Of the liquid that enters. By default it follows the holdup inside the pipe.
  std::optional<time_function<double>> holdup{};
};

struct inlet_velocities {
  time_function<double> holdup;
  time_function<double> gas;
  time_function<double> liquid;
};

struct outlet_conditions {
  time_function<double> pressure;
  /// What comes in while the liquid flows backwards; by default gas alone.
  time_function<double> backflow_holdup = 0;
};

namespace detail {

inline double require_holdup(double holdup, std::string_view what) {
  if (!(holdup >= 0 && holdup < 1)) {
    throw input_error(message(what, " must lie in [0, 1), but is ", holdup));
  }
  return holdup;
}

/// The end node carries the given flow; the pressure runs straight on through it.
inline primitive<> driven_gas(const ghost_cell<>& ghost) {
  return {square(ghost.edge.m) / ghost.mirror.m, 2 * ghost.edge.v - ghost.mirror.v};
}

}  // namespace detail

/// Given mass flows. At the downstream end, flows that fall to 0 are a closing valve.
template <detail::pipe_model Pipe>
two_phase_boundary<> mass_flow_inlet(const Pipe& pipe, const inlet_flows& flows) {
  const auto per_area = [area = pipe.section().area()](const time_function<double>& flow) {
    return [area, flow](const ghost_cell<>& ghost) {
      return detail::require_finite(flow(ghost.time), "a mass flow") / area;
    };
  };
  // Into a dry pipe the liquid would shoot at any speed. The limit changes only its momentum.
  const double jet_speed = 10 * std::sqrt(9.81 * pipe.section().height());
  const auto liquid = [rate_at = per_area(flows.liquid), holdup = flows.holdup, jet_speed,
                       rho = pipe.liquid().density](const ghost_cell<>& ghost) {
    const double rate = rate_at(ghost);
    const double least = std::min(std::abs(rate) / jet_speed, rho / 2);
    const double m =
        holdup && rate * ghost.inward > 0
            ? rho * detail::require_positive(
                        detail::require_holdup((*holdup)(ghost.time), "an inlet's holdup"),
                        "the holdup of a liquid inflow")
            : std::max(ghost.edge.m, least);
    return to_primitive(conserved{m, rate});
  };
  return {boundary<>({.ghost = detail::driven_gas, .mass_flux = per_area(flows.gas)}),
          boundary<>({.ghost = liquid, .mass_flux = per_area(flows.liquid)})};
}

template <detail::pipe_model Pipe>
two_phase_boundary<> velocity_inlet(const Pipe& pipe, const inlet_velocities& inlet) {
  const auto gas_flux = [velocity = inlet.gas](const ghost_cell<>& ghost) {
    return ghost.edge.m * detail::require_finite(velocity(ghost.time), "an inlet's gas velocity");
  };
  const auto liquid = [inlet, rho = pipe.liquid().density](const ghost_cell<>& ghost) {
    return primitive{rho * detail::require_holdup(inlet.holdup(ghost.time), "an inlet's holdup"),
                     inlet.liquid(ghost.time)};
  };
  const auto liquid_flux = [liquid](const ghost_cell<>& ghost) {
    const primitive outside = liquid(ghost);
    return (outside.v * ghost.inward > 0 ? outside.m : ghost.edge.m) * outside.v;
  };
  return {boundary<>({.ghost = detail::driven_gas, .mass_flux = gas_flux}),
          boundary<>({.ghost = liquid, .mass_flux = liquid_flux})};
}

template <detail::pipe_model Pipe>
two_phase_boundary<> pressure_outlet(const Pipe& pipe, const outlet_conditions& outlet) {
  const auto gas = [pressure = outlet.pressure, fluid = pipe.gas()](const ghost_cell<>& ghost) {
    const double density =
        fluid.density(detail::require_positive(pressure(ghost.time), "an outlet's pressure"));
    return primitive{density * density / ghost.mirror.m, ghost.mirror.v};
  };
  const auto backflow = [holdup = outlet.backflow_holdup, rho = pipe.liquid().density](
                            const ghost_cell<>& ghost) -> std::optional<double> {
    const double m = rho * detail::require_holdup(holdup(ghost.time), "the backflow's holdup");
    if (ghost.edge.v * ghost.inward <= 0) return std::nullopt;
    return m * ghost.edge.v;
  };
  const auto liquid = [backflow](const ghost_cell<>& ghost) {
    // What flows back brings the momentum of the liquid that it meets.
    const std::optional<double> rate = backflow(ghost);
    return rate ? primitive{*rate / ghost.edge.v, ghost.edge.v} : ghost.edge;
  };
  return {boundary<>(gas), boundary<>({.ghost = liquid, .mass_flux = backflow})};
}

}  // namespace twophase
