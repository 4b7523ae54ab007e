// The numbers by which a checkpoint knows a line's fluid and walls. Their order is part of the file
// format.
#pragma once

#include <twophase/io/fingerprint.hpp>
#include <twophase/pipeline/heat/balance.hpp>

namespace twophase::detail {

/// A fluid may be any code, so it is known by its values in the first cell of a state. The walls
/// are known by sums over the cells, with weights that follow no pattern.
template <thermal_line Line>
std::vector<parameter> parameters_of_heat(const Line& line, const wall_rows& wall,
                                          const heated_state& state) {
  const double p = state.pressure[0];
  const double t = state.temperature[0];
  std::vector<parameter> all{{"the surface tension", line.fluid().surface_tension(p, t)},
                             {"the vapour pressure", line.vapour_pressure()}};
  for (const auto& [which, own] : {std::pair{phase::gas, sloped_gas(line.fluid(), p, t)},
                                   {phase::liquid, sloped_liquid(line.fluid(), p, t)}}) {
    const std::string of = message("the ", name(which), "'s ");
    // With this sum, an enthalpy near its zero is not compared by itself.
    const double enthalpy = own.enthalpy + own.heat_capacity * t;
    all.insert(all.end(), {{of + "density", own.density},
                           {of + "viscosity", own.viscosity},
                           {of + "conductivity", own.conductivity},
                           {of + "enthalpy plus c_p T", enthalpy}});
  }
  if_it_flashes(line.fluid(), [&](const auto& table) {
    all.push_back({"the feed's share of standard gas", table.standard_gas_share(0)});
    all.push_back({"the feed's share of gas", table.nearest(p, t, 0).gas_share()});
  });
  std::array<double, 3> sums{};
  std::minstd_rand weights;  // NOLINT(cert-msc32-c,cert-msc51-cpp): they must repeat.
  for (index i = 0; i < wall.count; ++i) {
    const double weight =
        static_cast<double>(weights()) / static_cast<double>(std::minstd_rand::max());
    sums[0] += weight * wall.usual_ambient[i] / static_cast<double>(wall.count);
    sums[1] += weight * wall.heat_capacity[i];
    sums[2] += weight * wall.settle(i, t, [](double /*drop*/) { return 1.0; });
  }
  all.insert(all.end(), {{"the number of the wall's rings", static_cast<double>(wall.rings())},
                         {"a weighted sum of the ambient", sums[0]},
                         {"a weighted sum of the wall's heat capacity", sums[1]},
                         {"a weighted sum of the wall's conductance", sums[2]}});
  // A heat capacity may come from a secant.
  for (parameter& each : all) each.tolerance = 1e-7;
  return all;
}

}  // namespace twophase::detail
