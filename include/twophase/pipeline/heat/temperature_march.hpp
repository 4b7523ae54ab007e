// The temperatures of a steady line whose pressures and velocities are known.
#pragma once

#include <twophase/pipeline/heat/balance.hpp>
#include <twophase/pipeline/steady/march.hpp>

namespace twophase::detail {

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

/// What enters at an end. It has this temperature, at rest at the pressure `outside` if there is
/// one.
struct end_temperature {
  double given;
  std::optional<double> outside;
};

/// Goes with the flow, from station to station; see `fixed_inflow`. Its flows are 0 or more.
template <thermal_line Line>
class temperature_march {
 public:
  temperature_march(const Line& line, const wall_rows& wall, const fixed_devices& devices,
                    const steady_profile& flow)
      : line_(line), wall_(wall), devices_(devices), flow_(flow) {}

  /// Where nothing flows, they are the ambient's.
  std::vector<double> between(const std::array<end_temperature, 2>& ends) const {
    const index last = flow_.grid.cells() + 1;
    std::vector<double> found(static_cast<std::size_t>(last + 1));
    const auto settle = [&](index k) {
      std::vector<arrival> all;
      for (const index way : {1, -1}) {
        const index from = k - way;
        const per_fluid<double> flows = flows_past(std::min(k, from), way);
        if (flows.gas + flows.liquid == 0) continue;
        const bool is_end = from < 0 || from > last;
        all.push_back({flows, is_end ? let_in(flows, ends[from < 0 ? 0 : 1], station_at(k))
                                     : carry(flows, from, found.begin()[from], k)});
      }
      const double ambient = wall_.ambient[std::clamp<index>(k - 1, 0, last - 2)];
      for (const fixed_inflow& each : devices_.inflows) {
        if (each.station() == k && each.entering.gas + each.entering.liquid > 0)
          all.push_back({each.entering, each.temperature.value_or(ambient)});
      }
      found.begin()[k] = all.empty() ? ambient : mixed(all, station_at(k));
    };
    const auto is_fed_from_right = [&](index k) {
      const auto [gas, liquid] = flows_past(k, -1);
      return gas + liquid > 0;
    };
    for (index k = 0; k <= last; ++k) {
      if (!is_fed_from_right(k)) settle(k);
    }
    for (index k = last; k >= 0; --k) {
      if (is_fed_from_right(k)) settle(k);
    }
    return found;
  }

 private:
  struct arrival {
    per_fluid<double> flows;
    double temperature;
  };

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

  /// Those that go this way.
  per_fluid<double> flows_past(index k, index way) const {
    const auto [gas, liquid] = one_way(devices_.past(k, {flow_.gas_flow, flow_.liquid_flow}));
    const auto sign = static_cast<double>(way);
    return {std::max(sign * gas, 0.0), std::max(sign * liquid, 0.0)};
  }

  double let_in(const per_fluid<double>& flows, const end_temperature& end,
                const station& here) const {
    if (!end.outside) return end.given;
    return without_heat(flows, {here.x, here.z, {*end.outside}}, end.given, here, 0);
  }

  /// Each half cell has its own wall. The pressure runs straight across a pump, and so its power
  /// comes in evenly.
  double carry(const per_fluid<double>& flows, index from, double t, index to) const {
    const index face = std::min(from, to);
    double power = 0;
    for (const device_site& site : devices_.on_faces)
      power += site.at == face ? flow_.devices[site.number].power : 0;
    const station here = station_at(from);
    const station there = station_at(to);
    const double part = (flow_.grid.node(face) - here.x) / (there.x - here.x);
    const station node = part_way(here, there, part);
    if (part > 0) t = cross(flows, from - 1, here, t, node, part * power);
    return part < 1 ? cross(flows, to - 1, node, t, there, (1 - part) * power) : t;
  }

  double mixed(const std::vector<arrival>& all, const station& here) const {
    if (all.size() == 1) return all[0].temperature;
    per_fluid<double> flows{0, 0};
    double enthalpy = 0;
    for (const arrival& each : all) {
      flows = {flows.gas + each.flows.gas, flows.liquid + each.flows.liquid};
      enthalpy += stream_in(each.flows, here, each.temperature).enthalpy();
    }
    return temperature_where([&](double t) { return stream_in(flows, here, t).enthalpy(); },
                             enthalpy, all[0].temperature);
  }

  stream stream_in(const per_fluid<double>& flows, const station& here, double t) const {
    const stream own = stream_at(line_, flows, here.state.pressure, t);
    if (!is_sound(own.phases.gas) || !is_sound(own.phases.liquid))
      require_fluid(line_, here.state.pressure, t, here.x);
    return own;
  }

  /// In W.
  double power_at(const per_fluid<double>& flows, const station& here, double t) const {
    const stream own = stream_in(flows, here, t);
    const double potential = line_.gravity() * here.z;
    return own.enthalpy() + own.flows.gas * (square(here.state.gas_velocity) / 2 + potential) +
           own.flows.liquid * (square(here.state.liquid_velocity) / 2 + potential);
  }

  double without_heat(const per_fluid<double>& flows, const station& from, double t,
                      const station& to, double power) const {
    return temperature_where([&](double other) { return power_at(flows, to, other); },
                             power_at(flows, from, t) + power, t);
  }

  /// Exact if the conductance, the heat capacity and the other sources are even.
  double cross(const per_fluid<double>& flows, index cell, const station& from, double t,
               const station& to, double power) const {
    const double gain = without_heat(flows, from, t, to, power) - t;
    const double ambient = wall_.ambient[cell];
    const station middle = part_way(from, to, 0.5);
    const double share = std::abs(to.x - from.x) / flow_.grid.length(cell);
    double end = t + gain;
    for (int round = 0; round < 2; ++round) {
      const double mean = (t + end) / 2;
      const per_fluid<sloped_phase<double>> both = stream_in(flows, middle, mean).phases;
      // A secant has the heat of what evaporates on the way.
      const double half = std::max(std::abs(end - t) / 2, 1e-3);
      const double capacity =
          (power_at(flows, middle, mean + half) - power_at(flows, middle, mean - half)) /
          (2 * half);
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
  const fixed_devices& devices_;
  const steady_profile& flow_;
};

}  // namespace twophase::detail
