// The ends of a real pipe, for the two-fluid model. A closed end is a `wall`. Velocities and flows
// are positive towards +x at either end, and each may be a `time_function`.
#pragma once

#include <twophase/grid/boundary.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase {

struct inlet_flows {
  /// In kg/s. If the fluid changes phase, what enters is given as at standard conditions.
  time_function<double> gas;
  time_function<double> liquid;
  /// Of the liquid that enters. By default it follows from the wave that leaves the pipe there.
  std::optional<time_function<double>> holdup{};
  /// Of a tank of gas that is open to a `pipeline` here, in m³.
  double gas_volume = 0;
  /// Of what enters a line with heat, in K.
  std::optional<time_function<double>> temperature{};
};

struct inlet_velocities {
  time_function<double> holdup;
  time_function<double> gas;
  time_function<double> liquid;
  /// Of what enters a line with heat, in K.
  std::optional<time_function<double>> temperature{};
};

struct choke {
  /// Of a perfect nozzle that passes as much as the open choke.
  double diameter{};
  /// The share of that area which is open.
  time_function<double> opening = 1;
  /// Whether each phase passes at its own speed, as slugs and long bubbles do. Else they are mixed.
  bool slip = false;
};

struct outlet_conditions {
  time_function<double> pressure;
  /// What comes in while the liquid flows backwards; by default gas alone.
  time_function<double> backflow_holdup = 0;
  /// The liquid's level beyond the end, above the pipe's bottom; at 0 it falls out freely. By
  /// default the pipe goes on as it ends, and only liquid that already moves leaves.
  std::optional<time_function<double>> level{};
  /// Between a `pipeline` and the pressure.
  std::optional<twophase::choke> choke{};
  /// Of the fluid at rest beyond a line with heat, in K; by default the ambient there.
  std::optional<time_function<double>> temperature{};
  /// Whether what comes in is the feed of a fluid that changes phase, in place of a holdup.
  bool lets_in_feed = false;
};

namespace detail {

inline double require_fraction(double value, std::string_view what) {
  if (!(value >= 0 && value <= 1))
    throw input_error(message(what, " must lie in [0, 1], but is ", value));
  return value;
}

inline void require_no_temperature(const std::optional<time_function<double>>& temperature) {
  if (temperature) throw input_error("only the ends of a thermal_pipeline can have a temperature");
}

/// `whose` is as in "a choke's".
inline double open_area(double diameter, double opening, std::string_view whose) {
  if (!(diameter > 0 && is_finite(diameter) && opening >= 0 && opening <= 1)) {
    require_positive(diameter, message(whose, " diameter"));
    require_fraction(opening, message(whose, " opening"));
  }
  return std::numbers::pi / 4 * square(diameter) * opening;
}

inline double require_holdup(double holdup, std::string_view what) {
  if (!(holdup >= 0 && holdup < 1)) {
    throw input_error(message(what, " must lie in [0, 1), but is ", holdup));
  }
  return holdup;
}

/// The end node carries the given flux; the pressure runs straight on through it.
inline end_state<double> driven_gas(const end_view<double>& end, double flux) {
  return {{square(end.edge.m) / end.mirror.m, 2 * end.edge.v - end.mirror.v},
          flux,
          end.depth == 1 && node_is_choked(end, flux)};
}

/// The liquid's given flux where its holdup is not given. It fills at most half of the room that is
/// left. Gravity and the gas may drive it beyond the critical speed: an inflow then follows the
/// liquid inside as far as that carries it, up to `jet_speed`.
inline end_state<double> driven_liquid(const end_view<double>& end, double flux, double rho,
                                       double jet_speed) {
  const double carried = flux == 0 ? 0 : std::clamp(end.edge.m * end.edge.v / flux, 0.0, 1.0);
  const end_law<double> law{.at = end.law.at,
                            .low = 0,
                            .high = (rho + end.edge.m) / 2,
                            .free_speed = std::min(carried * end.edge.v * end.inward, jet_speed)};
  return carry_flow(end, law, flux);
}

/// The pipe goes on as it ends. What flows back has the mass `backflow`, and the velocity of the
/// liquid that it meets. If that is less than the pipe holds, the end does not pull on the rest.
inline end_state<double> open_outlet(const end_view<double>& end, double backflow) {
  if (end.edge.v * end.inward <= 0) return {.outside = end.edge, .uniform = true};
  const double flux = backflow * end.edge.v;
  return {to_primitive(conserved{std::max(backflow, end.edge.m), flux}), flux, false, true};
}

/// The liquid at an outlet that opens on to a surface `level` above the pipe's bottom.
template <pipe_model Pipe>
end_state<double> outlet_at_level(const Pipe& pipe, const end_view<double>& end, double level) {
  const auto& section = pipe.section();
  if (!(level >= 0 && level < section.height())) {
    throw input_error(message("an outlet's level must lie in [0, ", section.height(),
                              "), the pipe's height, but is ", level));
  }
  const double rho = pipe.liquid().density;
  const auto level_of = [&](double m) { return section.cut(m / rho).level; };
  const auto mass_at = [&](double h) { return rho * section.holdup_at(h); };

  // Liquid that stands below a raised lip does not fall over it.
  const double edge_x = end.x + static_cast<double>(end.inward * end.depth) * end.dx;
  const inclination slope =
      pipe.profile().inclination_between(edge_x - end.dx / 2, edge_x + end.dx / 2);
  const double lip =
      std::max(-end.inward * slope.sine, 0.0) * end.dx / 2 / (slope.cosine + tiny<double>());
  const primitive edge = end.turned(end.edge);
  const end_wave wave(end.law, primitive{mass_at(level_of(edge.m) - lip), edge.v});

  // Critical flow does not feel a level below its own, nor faster flow one too low to hold a jump.
  const bool supercritical = edge.v < 0 && square(edge.v) >= end.law.at(edge.m).derivative;
  const auto thrust = [&](double m) {
    return end.law.at(m).pressure + square(edge.m * edge.v) / m;
  };
  const auto is_unfelt = [&](double m) {
    return supercritical ? m <= edge.m || thrust(m) <= thrust(edge.m) : wave.sonic_margin(m) <= 0;
  };
  if (level == 0 || is_unfelt(mass_at(level))) {
    const primitive falling = wave.sonic();
    if (falling.m * falling.v >= std::min(edge.m * edge.v, 0.0)) return open_outlet(end, 0);
    // The critical state stands on the end itself, half way to the ghost cell.
    const primitive beyond{square(falling.m) / std::max(edge.m, falling.m), 2 * falling.v - edge.v};
    return {.outside = end.turned(beyond), .uniform = true};
  }
  // The surface runs straight on through the level, and enters no faster than its waves.
  const double beyond =
      std::min(2 * level - level_of(end.mirror.m), (level + section.height()) / 2);
  const double critical = std::sqrt(end.law.at(mass_at(level)).derivative);
  return {end.turned({mass_at(beyond), std::min(end.turned(end.mirror).v, critical)})};
}

}  // namespace detail

/// Given mass flows. At the downstream end, flows that fall to 0 are a closing valve.
template <detail::pipe_model Pipe>
two_phase_boundary<> mass_flow_inlet(const Pipe& pipe, const inlet_flows& flows) {
  if (flows.gas_volume != 0) throw input_error("only a pipeline can have a gas volume upstream");
  detail::require_no_temperature(flows.temperature);
  const auto per_area = [area = pipe.section().area()](const time_function<double>& flow) {
    return [area, flow](double time) {
      return detail::require_finite(flow(time), "a mass flow") / area;
    };
  };
  detail::boundary_rule<double> gas;
  gas.follow(flows.gas).ghost = [flux = per_area(flows.gas)](const detail::end_view<double>& end) {
    return detail::driven_gas(end, flux(end.time));
  };

  detail::boundary_rule<double> liquid;
  if (flows.holdup) liquid.follow(*flows.holdup);
  liquid.follow(flows.liquid).ghost = [flux_at = per_area(flows.liquid), holdup = flows.holdup,
                                       rho = pipe.liquid().density,
                                       jet_speed = 10 * std::sqrt(9.81 * pipe.section().height())](
                                          const detail::end_view<double>& end) {
    const double flux = flux_at(end.time);
    if (!holdup || flux * end.inward <= 0) return detail::driven_liquid(end, flux, rho, jet_speed);
    const double given = detail::require_holdup((*holdup)(end.time), "an inlet's holdup");
    const double m = rho * detail::require_positive(given, "the holdup of a liquid inflow");
    return detail::end_state<double>{{m, flux / m}, flux, false, true};
  };
  return {boundary<>(std::move(gas)), boundary<>(std::move(liquid))};
}

template <detail::pipe_model Pipe>
two_phase_boundary<> velocity_inlet(const Pipe& pipe, const inlet_velocities& inlet) {
  detail::require_no_temperature(inlet.temperature);
  detail::boundary_rule<double> gas;
  gas.follow(inlet.gas).ghost = [velocity = inlet.gas](const detail::end_view<double>& end) {
    const double v = detail::require_finite(velocity(end.time), "an inlet's gas velocity");
    return detail::driven_gas(end, end.share * end.edge.m * v);
  };

  detail::boundary_rule<double> liquid;
  liquid.follow(inlet.holdup).follow(inlet.liquid).ghost =
      [inlet, rho = pipe.liquid().density](const detail::end_view<double>& end) {
        const double m = rho * detail::require_holdup(inlet.holdup(end.time), "an inlet's holdup");
        const double v = inlet.liquid(end.time);
        return detail::end_state<double>{
            {m, v}, (v * end.inward > 0 ? m : end.edge.m) * v, false, true};
      };
  return {boundary<>(std::move(gas)), boundary<>(std::move(liquid))};
}

template <detail::pipe_model Pipe>
two_phase_boundary<> pressure_outlet(const Pipe& pipe, const outlet_conditions& outlet) {
  if (outlet.choke) throw input_error("only a pipeline can have a choke");
  detail::require_no_temperature(outlet.temperature);
  detail::boundary_rule<double> gas;
  gas.follow(outlet.pressure).ghost = [pressure = outlet.pressure,
                                       fluid = pipe.gas()](const detail::end_view<double>& end) {
    const double density =
        fluid.density(detail::require_positive(pressure(end.time), "an outlet's pressure"));
    return detail::end_state<double>{.outside = {density * density / end.mirror.m, end.mirror.v},
                                     .mirrors_flow = true};
  };

  detail::boundary_rule<double> liquid;
  if (outlet.level) {
    liquid.follow(*outlet.level).ghost = [level = *outlet.level,
                                          pipe](const detail::end_view<double>& end) {
      return detail::outlet_at_level(pipe, end, level(end.time));
    };
  } else {
    liquid.follow(outlet.backflow_holdup).ghost =
        [holdup = outlet.backflow_holdup,
         rho = pipe.liquid().density](const detail::end_view<double>& end) {
          return detail::open_outlet(
              end, rho * detail::require_holdup(holdup(end.time), "the backflow's holdup"));
        };
  }
  return {boundary<>(std::move(gas)), boundary<>(std::move(liquid))};
}

}  // namespace twophase
