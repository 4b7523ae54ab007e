// The fluid of a line with heat at one place: whether it has a state, and how it flows there.
#pragma once

#include <twophase/fluid/equilibrium.hpp>
#include <twophase/pipeline/heat/thermal_pipeline.hpp>
#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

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
  std::string edge;
  if_it_flashes(fluid, [&](const auto& table) {
    if (!table.covers(p, temperature)) edge = table.words_on_edge(p, temperature);
  });
  if (!edge.empty()) return edge;
  const sloped_phase<double> gas = sloped_gas(fluid, p, temperature);
  const sloped_phase<double> liquid = sloped_liquid(fluid, p, temperature);
  const auto state = [&] { return message(" at ", p, " Pa and ", temperature, " K"); };
  for (const auto& [which, own] : {std::pair{phase::gas, gas}, {phase::liquid, liquid}}) {
    if (std::isnan(own.density))
      return message("the ", name(which), " is outside its range", state());
    if (is_sound(own)) continue;
    return message("the ", name(which),
                   " needs a positive viscosity and conductivity, a density that rises with "
                   "the pressure and an enthalpy that rises with the temperature, but has not",
                   state());
  }
  if (!(fluid.surface_tension(p, temperature) > 0)) return "the tension is not positive" + state();
  return gas.density < liquid.density ? "" : "the gas is denser than the liquid" + state();
}

void require_fluid(const thermal_line auto& line, double p, double temperature, double x) {
  const std::string fault = fault_of_fluid(line, p, temperature);
  if (!fault.empty()) throw input_error(message(fault, ", at x = ", x));
}

/// Of flows that are given as at standard conditions; 0 for a fluid that does not flash.
double excess_in(const thermal_line auto& line, const per_fluid<double>& flows) {
  double excess = 0;
  if_it_flashes(line.fluid(), [&](const auto& table) {
    if (const double total = flows.gas + flows.liquid; total != 0)
      excess = table.excess_of(flows.gas / total);
  });
  return excess;
}

/// At standard conditions; 0 for a fluid that does not flash.
double feed_gas_share(const thermal_line auto& line) {
  double share = 0;
  if_it_flashes(line.fluid(), [&](const auto& table) { share = table.standard_gas_share(0); });
  return share;
}

struct stream {
  per_fluid<sloped_phase<double>> phases;
  per_fluid<double> flows;

  double enthalpy() const {
    return flows.gas * phases.gas.enthalpy + flows.liquid * phases.liquid.enthalpy;
  }
};

/// Of flows that are 0 or more, as at standard conditions. For the sake of a search, a table's
/// enthalpy goes on beyond its edge.
stream stream_at(const thermal_line auto& line, const per_fluid<double>& flows, double p,
                 double temperature) {
  stream found{};
  const auto flash = [&](const auto& table) {
    const equilibrium<double> state = table.nearest(p, temperature, excess_in(line, flows));
    const double total = flows.gas + flows.liquid;
    const double share = state.gas_share();
    found = {{state.gas, state.liquid}, {total * share, total * (1 - share)}};
    const double beyond = temperature - table.nearest_temperature(temperature);
    for_both_fluids(
        [=](sloped_phase<double>& each) { each.enthalpy += each.heat_capacity * beyond; },
        found.phases);
  };
  if (if_it_flashes(line.fluid(), flash)) return found;
  return {{sloped_gas(line.fluid(), p, temperature), sloped_liquid(line.fluid(), p, temperature)},
          flows};
}

inline local_fluids fluids_from(const per_fluid<sloped_phase<double>>& phases, double p,
                                double temperature, double tension, double vapour_pressure,
                                std::function<double(double)> density) {
  const auto& [gas, liquid] = phases;
  const double cooling =
      square(gas.density_per_temperature / gas.density) * temperature * p / gas.density;
  return {{liquid.density - liquid.density_per_pressure * (p - atmosphere), liquid.viscosity,
           tension, 1 / std::sqrt(liquid.density_per_pressure), vapour_pressure},
          {std::move(density), gas.viscosity},
          cooling / gas.heat_capacity,
          cooling / liquid.heat_capacity};
}

/// The fluids near a pressure. They refer to the line. A search may try pressures beyond the
/// fluid's range, and what it finds is checked.
template <thermal_line Line>
local_fluids fluids_near(const Line& line, double p, double temperature, double excess = 0) {
  std::optional<local_fluids> flashing;
  if_it_flashes(line.fluid(), [&](const auto& table) {
    const equilibrium<double> state = table.nearest(p, temperature, excess);
    const auto density = [=, own = &table](double other) {
      const double inside = own->nearest_pressure(other);
      return own->nearest(other, temperature, excess).gas.density * other / inside;
    };
    flashing = fluids_from({state.gas, state.liquid}, table.nearest_pressure(p), temperature,
                           state.surface_tension, line.vapour_pressure(), density);
    flashing->gas_share = [=, own = &table](double other) {
      return own->nearest(other, temperature, excess).gas_share();
    };
  });
  if (flashing) return std::move(*flashing);

  const auto* const fluid = &line.fluid();
  const sloped_phase<double> gas = sloped_gas(*fluid, p, temperature);
  const sloped_phase<double> liquid = sloped_liquid(*fluid, p, temperature);
  if (!is_sound(gas) || !is_sound(liquid)) throw input_error(fault_of_fluid(line, p, temperature));
  const auto density = [=, known = gas.density](double other) {
    const double own = fluid->gas(other, temperature).density;
    return std::isnan(own) ? known * other / p : own;
  };
  return fluids_from({gas, liquid}, p, temperature, fluid->surface_tension(p, temperature),
                     line.vapour_pressure(), density);
}

}  // namespace twophase::detail
