// Steady flow with heat. The pressures are marched against the flow at given temperatures, and the
// temperatures with the flow at those pressures, in turn.
#pragma once

#include <twophase/pipeline/heat/balance.hpp>
#include <twophase/pipeline/steady/steady_line.hpp>

namespace twophase {

/// It is also initial data for a `pipeline_solver`.
struct thermal_profile : steady_profile {
  /// In each cell, and inside the left and the right end.
  std::vector<double> temperatures{};
  double inlet_temperature{};
  double outlet_temperature{};
  /// Of what flows, if the fluid changes phase. `gas_flow` and `liquid_flow` are then as at
  /// standard conditions.
  std::optional<double> standard_gas_share{};

  thermal_state operator()(double x) const {
    return {steady_profile::operator()(x), temperatures[static_cast<std::size_t>(grid.cell_at(x))],
            standard_gas_share};
  }
};

namespace detail {

/// The temperature at which a rising enthalpy has this value.
double temperature_where(const std::invocable<double> auto& enthalpy_at, double goal,
                         double guess) {
  const auto surplus = [&](double t) { return enthalpy_at(t) - goal; };
  return zero_of_rising(surplus, guess, 0.25, 1.0, 1e4);
}

/// The temperature of flows, as `stream_at` takes them, that are throttled from one pressure to
/// another.
template <thermal_line Line>
double throttled(const Line& line, const per_fluid<double>& flows, double before,
                 double temperature, double behind) {
  const auto enthalpy = [&](double p, double t) {
    const double sum = stream_at(line, flows, p, t).enthalpy();
    if (!is_finite(sum)) throw input_error(fault_of_fluid(line, p, t) + ", behind a choke");
    return sum;
  };
  return temperature_where([&](double t) { return enthalpy(behind, t); },
                           enthalpy(before, temperature), temperature);
}

/// The temperatures of a steady line whose pressures and velocities are known.
template <thermal_line Line>
class temperature_march {
 public:
  temperature_march(const Line& line, const wall_rows& wall, const steady_profile& flow)
      : line_(line),
        wall_(wall),
        flow_(flow),
        flows_{std::abs(flow.gas_flow), std::abs(flow.liquid_flow)} {}

  /// The left end, the cells and the right end are the stations 0 to N + 1. What enters has the
  /// temperature `given`, at rest at the pressure `outside` if there is one.
  std::vector<double> from(std::size_t entry, double given, std::optional<double> outside) const {
    const index count = flow_.grid.cells();
    std::vector<double> temperatures(static_cast<std::size_t>(count + 2));
    const index way = entry == 0 ? 1 : -1;
    index k = entry == 0 ? 0 : count + 1;
    station here = station_at(k);
    double t = outside ? without_heat({here.x, here.z, {*outside}}, given, here) : given;
    temperatures[static_cast<std::size_t>(k)] = t;
    for (index done = 0; done <= count; ++done, k += way) {
      const station there = station_at(k + way);
      // Each half cell has its own wall.
      const double node = flow_.grid.node(std::min(k, k + way));
      const station between = part_way(here, there, (node - here.x) / (there.x - here.x));
      if (done > 0) t = cross(k - 1, here, t, between);
      if (done < count) t = cross(k + way - 1, between, t, there);
      temperatures[static_cast<std::size_t>(k + way)] = t;
      here = there;
    }
    return temperatures;
  }

 private:
  struct station {
    double x;
    double z;
    pipe_state state;
  };

  static station part_way(const station& a, const station& b, double part) {
    const auto of = [&](double pipe_state::*member) {
      return std::lerp(a.state.*member, b.state.*member, part);
    };
    return {std::lerp(a.x, b.x, part),
            std::lerp(a.z, b.z, part),
            {of(&pipe_state::pressure), of(&pipe_state::holdup), of(&pipe_state::gas_velocity),
             of(&pipe_state::liquid_velocity)}};
  }

  station station_at(index k) const {
    const pipeline_grid& grid = flow_.grid;
    const index cell = std::clamp<index>(k - 1, 0, grid.cells() - 1);
    const auto elevation = [&](index node) { return line_.profile().elevation(grid.node(node)); };
    pipe_state u = flow_.cells[static_cast<std::size_t>(cell)].state;
    if (cell == k - 1) return {grid.centre(cell), (elevation(cell) + elevation(cell + 1)) / 2, u};
    if (k > 0) u = flow_.faces.back();
    if (k == 0) u = flow_.faces.front();
    u.pressure = k == 0 ? flow_.inlet_pressure : flow_.outlet_pressure;
    const index node = k == 0 ? 0 : grid.cells();
    return {grid.node(node), elevation(node), u};
  }

  stream stream_in(const station& here, double t) const {
    const stream own = stream_at(line_, flows_, here.state.pressure, t);
    if (!is_sound(own.phases.gas) || !is_sound(own.phases.liquid))
      require_fluid(line_, here.state.pressure, t, here.x);
    return own;
  }

  /// In W.
  double power_at(const station& here, double t) const {
    const stream own = stream_in(here, t);
    const double potential = line_.gravity() * here.z;
    return own.enthalpy() + own.flows.gas * (square(here.state.gas_velocity) / 2 + potential) +
           own.flows.liquid * (square(here.state.liquid_velocity) / 2 + potential);
  }

  double without_heat(const station& from, double t, const station& to) const {
    return temperature_where([&](double other) { return power_at(to, other); }, power_at(from, t),
                             t);
  }

  /// Exact if the conductance, the heat capacity and the other sources are even.
  double cross(index cell, const station& from, double t, const station& to) const {
    const double gain = without_heat(from, t, to) - t;
    const double ambient = wall_.ambient[cell];
    const station middle = part_way(from, to, 0.5);
    const double share = std::abs(to.x - from.x) / flow_.grid.length(cell);
    double end = t + gain;
    for (int round = 0; round < 2; ++round) {
      const double mean = (t + end) / 2;
      const per_fluid<sloped_phase<double>> both = stream_in(middle, mean).phases;
      // A secant has the heat of what evaporates on the way.
      const double half = std::max(std::abs(end - t) / 2, 1e-3);
      const double capacity =
          (power_at(middle, mean + half) - power_at(middle, mean - half)) / (2 * half);
      const auto film = [&](double drop) {
        const auto of = [&](const sloped_phase<double>& phase, double velocity) {
          return film_of<double>(
              {phase.density, phase.viscosity, phase.conductivity, phase.heat_capacity,
               phase.density_per_temperature, std::abs(velocity)},
              wall_.bore[cell], drop, line_.gravity());
        };
        return of_mixture(middle.state.holdup, {of(both.gas, middle.state.gas_velocity),
                                                of(both.liquid, middle.state.liquid_velocity)});
      };
      const double units = share * wall_.settle(cell, mean, film) / capacity;
      const double gone = -std::expm1(-units);
      end = t + (ambient - t) * gone + gain * (units > 0 ? gone / units : 1);
    }
    return end;
  }

  const Line& line_;
  const wall_rows& wall_;
  const steady_profile& flow_;
  per_fluid<double> flows_;
};

/// The pressure and the temperature at the ends and in the cells, as a `temperature_march` has
/// them.
struct line_conditions {
  std::vector<double> pressures;
  std::vector<double> temperatures;
  double excess = 0;

  template <thermal_line Line>
  void add_fluids_at_faces(const Line& line, std::vector<local_fluids>& fluids) const {
    for (std::size_t k = 1; k < pressures.size(); ++k) {
      fluids.push_back(fluids_near(line, (pressures[k - 1] + pressures[k]) / 2,
                                   (temperatures[k - 1] + temperatures[k]) / 2, excess));
    }
  }
};

template <thermal_line Line>
class steady_heat {
 public:
  steady_heat(const Line& line, const pipeline_grid& grid, const std::array<line_end, 2>& ends,
              double time)
      : line_(line), grid_(grid), ends_(ends), time_(time), wall_(line, grid) {
    wall_.set_time(line.around(), time);
    for (std::size_t side = 0; side < 2; ++side)
      demands_[side] = demand_of(ends[side], time, 0, side == 0 ? 1 : -1, 0.5, {1, 1});
  }

  thermal_profile solve(double most_critical) const {
    constexpr double converged = 1e-4;  // in K, and as a share of the pressure
    constexpr int most_rounds = 60;
    // A viscous oil's friction and its temperature can take turns to overshoot.
    constexpr int undamped_rounds = 8;
    // The least holdup of several can jump, so that no round repeats the last.
    constexpr double close = 0.05;

    const auto stations = static_cast<std::size_t>(grid_.cells() + 2);
    const double open = demands_[1].pressure.value_or(demands_[0].pressure.value_or(atmosphere));
    line_conditions known{
        std::vector(stations, open),
        std::vector(stations, entering_temperature(demands_[0].temperature ? 0 : 1)),
        excess_of_feed()};
    for (index i = 0; i < grid_.cells(); ++i) {
      if (wall_.gives_temperature(i)) known.temperatures.begin()[i + 1] = wall_.ambient[i];
      known.pressures.begin()[i + 1] =
          std::lerp(demands_[0].pressure.value_or(open), open,
                    (grid_.centre(i) - grid_.left()) / (grid_.right() - grid_.left()));
    }
    double last_change = 0;
    for (int round = 0;; ++round) {
      thermal_profile flow = flow_at(known, most_critical);
      const std::vector<double> temperatures = temperatures_in(flow);
      double change = 0;
      for (std::size_t k = 0; k < stations; ++k) {
        const double p = k == 0              ? flow.inlet_pressure
                         : k == stations - 1 ? flow.outlet_pressure
                                             : flow.cells[k - 1].state.pressure;
        change = std::max({change, std::abs(temperatures[k] - known.temperatures[k]),
                           std::abs(p / known.pressures[k] - 1)});
        known.pressures[k] = p;
        known.temperatures[k] =
            std::lerp(known.temperatures[k], temperatures[k], round < undamped_rounds ? 1 : 0.5);
      }
      // While it converges fast, the next round would change so much less again.
      const double left =
          change * std::min(change / (std::exchange(last_change, change) + tiny<double>()), 1.0);
      if ((round > 1 ? left : change) < (round < most_rounds ? converged : close)) {
        flow.temperatures = {temperatures.begin() + 1, temperatures.end() - 1};
        flow.inlet_temperature = temperatures.front();
        flow.outlet_temperature = temperatures.back();
        require_states(known.pressures, temperatures);
        return flow;
      }
      if (round == most_rounds) {
        throw convergence_error(message(
            "the steady line's temperatures and pressures do not settle: they still change by ",
            change, " K"));
      }
    }
  }

 private:
  double entering_temperature(std::size_t side) const {
    return demands_[side].temperature.value_or(wall_.ambient[line_side(grid_.cells(), side).cell]);
  }

  /// A fluid that changes phase must be told what enters.
  double excess_of_feed() const {
    if (!if_it_flashes(line_.fluid(), [](const auto& /*table*/) {})) return 0;
    for (std::size_t side = 0; side < 2; ++side) {
      const end_demand& demand = demands_[side];
      const bool is_shut = !demand.pressure && demand.flow.gas == 0 && demand.flow.liquid == 0;
      if (demand.is_feed || is_shut) return excess_in(line_, demand.flow);
    }
    throw input_error(
        "a steady line whose fluid changes phase needs flows that enter, or a pressure that lets "
        "in the feed");
  }

  void require_states(const std::vector<double>& pressures,
                      const std::vector<double>& temperatures) const {
    for (index k = 0; k < std::ssize(pressures); ++k) {
      const double x = k == 0              ? grid_.left()
                       : k > grid_.cells() ? grid_.right()
                                           : grid_.centre(k - 1);
      require_fluid(line_, pressures.begin()[k], temperatures.begin()[k], x);
    }
  }

  thermal_profile flow_at(const line_conditions& known, double most_critical) const {
    const auto outside = [&](std::size_t side) {
      return fluids_near(line_,
                         demands_[side].pressure.value_or(side == 0 ? known.pressures.front()
                                                                    : known.pressures.back()),
                         entering_temperature(side), known.excess);
    };
    std::vector<local_fluids> fluids{outside(0)};
    known.add_fluids_at_faces(line_, fluids);
    fluids.push_back(outside(1));
    thermal_profile found{steady_ends(course_of(line_), fluids_along(fluids), grid_, ends_, time_)
                              .solve(most_critical)};
    if_it_flashes(line_.fluid(), [&](const auto& table) {
      const double share = std::clamp(table.standard_gas_share(known.excess), 0.0, 1.0);
      const double total = found.gas_flow + found.liquid_flow;
      found.standard_gas_share = share;
      found.gas_flow = share * total;
      found.liquid_flow = (1 - share) * total;
    });
    return found;
  }

  std::vector<double> temperatures_in(const steady_profile& flow) const {
    if (flow.gas_flow * flow.liquid_flow < 0)
      throw input_error("a steady line with heat needs both phases to flow one way");
    const double total = flow.gas_flow + flow.liquid_flow;
    if (total == 0) {
      std::vector<double> ambient;
      for (index i = -1; i <= grid_.cells(); ++i)
        ambient.push_back(wall_.ambient[std::clamp<index>(i, 0, grid_.cells() - 1)]);
      return ambient;
    }
    const std::size_t entry = total > 0 ? 0 : 1;
    const end_demand& demand = demands_[entry];
    require_temperature(demand, entry, wall_);
    return temperature_march(line_, wall_, flow)
        .from(entry, entering_temperature(entry), demand.pressure);
  }

  const Line& line_;
  const pipeline_grid& grid_;
  std::array<line_end, 2> ends_;
  double time_;
  wall_rows wall_;
  std::array<end_demand, 2> demands_{};
};

}  // namespace detail

/// As for a line without heat. Where nothing flows, the fluid has the ambient's temperature.
template <detail::thermal_line Line>
thermal_profile steady_line(const Line& line, const pipeline_grid& grid,
                            const std::type_identity_t<settings<Line>>& ends) {
  return detail::steady_heat(line, grid, {ends.left, ends.right}, ends.start_time)
      .solve(detail::highest_critical_pressure);
}

template <detail::thermal_line Line>
thermal_profile steady_line(const Line& line, const pipeline_grid& grid, const inlet_flows& inlet,
                            const outlet_conditions& outlet, double time = 0) {
  return detail::steady_heat(line, grid, {inlet, outlet}, time).solve(0);
}

/// As for a line without heat, at a temperature that may vary with x. By default it is the
/// ambient's at the time 0.
template <detail::thermal_line Line>
auto line_at_rest(const Line& line, const pipeline_grid& grid, double surface, double pressure,
                  const std::optional<time_function<double>>& temperature = {}) {
  const auto stations = static_cast<std::size_t>(grid.cells() + 2);
  detail::line_conditions known{std::vector(stations, pressure), {}};
  for (std::ptrdiff_t i = -1; i <= grid.cells(); ++i) {
    const double x = grid.centre(std::clamp<std::ptrdiff_t>(i, 0, grid.cells() - 1));
    known.temperatures.push_back(
        temperature ? detail::require_positive((*temperature)(x), "the temperature at rest")
                    : line.ambient_at(x, 0));
  }
  detail::require_above_vapour(pressure, line.vapour_pressure(), "the pressure at rest");
  const auto states = [&] {
    std::vector<detail::local_fluids> fluids{
        detail::fluids_near(line, pressure, known.temperatures.front())};
    known.add_fluids_at_faces(line, fluids);
    return detail::states_at_rest(detail::course_of(line), detail::fluids_along(fluids), grid,
                                  surface, pressure);
  };
  // A saturated liquid's density follows the pressure by more than its own slope.
  constexpr int rounds = 4;
  detail::if_it_flashes(line.fluid(), [&](const auto& /*table*/) {
    for (int round = 0; round < rounds; ++round)
      std::ranges::transform(states().states, known.pressures.begin() + 1, &pipe_state::pressure);
  });
  return [rest = states(), temperatures = known.temperatures](double x) {
    return thermal_state{rest(x), temperatures[static_cast<std::size_t>(rest.grid.cell_at(x) + 1)]};
  };
}

}  // namespace twophase
