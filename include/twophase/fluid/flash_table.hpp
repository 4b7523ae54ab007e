// The equilibrium of any mixture of a table's two components, by interpolation.
#pragma once

#include <twophase/fluid/patch_grid.hpp>
#include <twophase/fluid/tie_lines.hpp>

namespace twophase::detail {

/// Of the feed's mass, and in kg/Sm³.
struct standard_parts {
  stock_tank shares;
  stock_tank densities;
};

/// The table's own, or else from its point nearest to 1 atm and 15 °C, if it has one near.
inline std::optional<standard_parts> standard_parts_of(const pvt_table& table) {
  const double dry = 1 - table.water_share;
  const auto parts = [&](double gas_share, const stock_tank& densities) {
    return standard_parts{{dry * gas_share, dry * (1 - gas_share), table.water_share}, densities};
  };
  if (const auto& given = table.standard_densities) {
    const double gas = table.gas_oil_ratio * given->gas;
    return parts(gas / (gas + given->oil), *given);
  }
  const auto nearest = [](const std::vector<double>& axis, double value) {
    const auto distance = [=](double node) { return std::abs(node - value); };
    return static_cast<std::size_t>(std::ranges::min_element(axis, {}, distance) - axis.begin());
  };
  const std::size_t i = nearest(table.pressures, atmosphere);
  const std::size_t j = nearest(table.temperatures, standard_temperature);
  const double ratio = atmosphere / table.pressures[i];
  const double warmer = standard_temperature - table.temperatures[j];
  if (std::abs(ratio - 1) > 0.05 || std::abs(warmer) > 10) return std::nullopt;
  const pvt_point& closest = table.at(i, j);
  const auto of = [&](const pvt_phase& liquid) {
    return liquid.density + liquid.density_per_temperature * warmer;
  };
  return parts(std::clamp(closest.gas_share, 0.0, 1.0),
               {closest.gas.density * ratio * table.temperatures[j] / standard_temperature,
                of(closest.oil), of(closest.water)});
}

class flash_table {
 public:
  explicit flash_table(const pvt_table& table) : flash_table(table, two_phase_table(table)) {}

  /// Beyond the table it goes on, so that a search may pass there.
  template <number V>
  equilibrium<V> at(const V& p, const V& temperature, const V& excess) const {
    const auto [share, per_gap, density, enthalpy, viscosity, conductivity, volume, heat, thickness,
                liquid_conductivity, tension] = by_pressure_.at(p, temperature);
    const V gap = fast_inverse(per_gap.value);
    const auto lever_at = [&, own = share, steepness = per_gap](const V& w) {
      return sloped_value<V>{own.value + w * steepness.value, own.slope + w * steepness.slope,
                             own.per_kelvin + w * steepness.per_kelvin};
    };
    const V of_gas = (V(1) - share.value) * gap;
    const sloped_value<V> at_gas = lever_at(of_gas);

    // Gas beyond the feed's own does not swell the liquid: the table says nothing of that.
    const V dissolved = math::max(math::min(excess, V(of_gas - gap)), V(-z_));
    const auto counts = dissolved < V(by_excess_.firsts().back());
    const auto [more_volume, more_heat, more_thickness] =
        by_excess_.at(math::min(dissolved, V(by_excess_.firsts().back())), temperature);
    const V rho = fast_inverse(V(volume.value + more_volume.value));

    // Slopes only steer the steps, and a rough table's may have the wrong sign.
    constexpr double least_heat_capacity = 300;
    constexpr double least_softness = 1e-11;
    return {{{density.value, enthalpy.value, viscosity.value, conductivity.value},
             math::max(density.slope, V(V(least_softness) * density.value)),
             density.per_kelvin,
             enthalpy.slope,
             math::max(enthalpy.per_kelvin, V(least_heat_capacity))},
            {{rho, heat.value + more_heat.value,
              fast_exp(V(thickness.value + more_thickness.value)), liquid_conductivity.value},
             -rho * rho * volume.slope,
             -rho * rho * (volume.per_kelvin + more_volume.per_kelvin),
             heat.slope,
             math::max(V(heat.per_kelvin + more_heat.per_kelvin), V(least_heat_capacity))},
            tension.value,
            lever_at(excess),
            {of_gas, -gap * at_gas.slope, -gap * at_gas.per_kelvin},
            gap,
            math::select(counts, more_volume.slope, V(0)),
            math::select(counts, more_heat.slope, V(0))};
  }

  /// At the nearest state that the table has.
  equilibrium<double> nearest(double p, double temperature, double excess) const {
    return at(nearest_pressure(p), nearest_temperature(temperature), excess);
  }
  double nearest_pressure(double p) const {
    return std::clamp(p, pressures().front(), pressures().back());
  }
  double nearest_temperature(double temperature) const {
    return std::clamp(temperature, temperatures().front(), temperatures().back());
  }

  /// With a margin for the solver's own tolerances, so that a line may rest on an edge.
  template <number V>
  auto covers(const V& p, const V& temperature) const {
    return p >= V(pressures().front() * (1 - 1e-4)) && p <= V(pressures().back() * (1 + 1e-4)) &&
           temperature >= V(temperatures().front() - 0.02) &&
           temperature <= V(temperatures().back() + 0.02);
  }

  std::string words_on_edge(double p, double temperature) const {
    return message(state_in_words(p, temperature), " lie outside ", name, ", which goes from ",
                   state_in_words(pressures().front(), temperatures().front()), " to ",
                   state_in_words(pressures().back(), temperatures().back()));
  }

  /// The two components are the gas and the liquid at standard conditions.
  double excess_of(double standard_gas_share) const { return standard_gas_share - feed_gas_; }
  double standard_gas_share(double excess) const { return feed_gas_ + excess; }

  const std::vector<double>& pressures() const { return by_pressure_.firsts(); }
  const std::vector<double>& temperatures() const { return by_pressure_.temperatures(); }

  std::string name;
  std::string lack_for_heat;
  bool has_gas;
  bool has_liquid;
  std::optional<standard_parts> standard;

 private:
  flash_table(const pvt_table& given, const two_phase_table& table)
      : name(given.name),
        lack_for_heat(table.lack_for_heat),
        has_gas(table.has_gas),
        has_liquid(table.has_liquid),
        standard(standard_parts_of(given)),
        feed_gas_(standard ? standard->shares.gas
                           : table.at(0, table.temperatures.size() / 2).gas_share),
        z_(light_share_of(table, feed_gas_)),
        isotherms_(isotherms_of(table, z_)),
        by_excess_(excesses(), table.temperatures,
                   [&, nodes = excesses()](std::size_t k, std::size_t j) {
                     return isotherms_[j].gain_at(nodes[k] + z_);
                   }),
        by_pressure_(table.pressures, table.temperatures,
                     [&, nodes = nodes_of(table)](std::size_t i, std::size_t j) {
                       return nodes[j * table.pressures.size() + i];
                     }) {}

  /// Up to the most that any liquid of the feed has.
  std::vector<double> excesses() const {
    constexpr int intervals = 64;
    double most = 0.01 * z_;
    for (const isotherm& each : isotherms_) most = std::max(most, std::ranges::max(each.liquid));
    std::vector<double> nodes(intervals + 1);
    for (int k = 0; double& each : nodes) each = std::min(most, z_) * k++ / intervals - z_;
    return nodes;
  }

  std::vector<std::array<double, 11>> nodes_of(const two_phase_table& table) const {
    std::vector<std::array<double, 11>> nodes;
    nodes.reserve(table.pressures.size() * table.temperatures.size());
    for (std::size_t j = 0; j < table.temperatures.size(); ++j) {
      double room = HUGE_VAL;
      for (std::size_t i = 0; i < table.pressures.size(); ++i) {
        const auto& [gas, liquid, share] = table.at(i, j);
        const double x = isotherms_[j].liquid[i];
        const double per_gap = 1 / (isotherms_[j].gas[i] - x);
        liquid_measures rest = measures_of(liquid);
        const auto gains =
            by_excess_.at(std::min(x - z_, by_excess_.firsts().back()), table.temperatures[j]);
        for (std::size_t k = 0; k < rest.size(); ++k) rest[k] -= gains[k].value;
        // A liquid must shrink under pressure, whatever is left of its swelling.
        rest[0] = std::min(rest[0], room);
        if (i + 1 < table.pressures.size()) {
          const double higher = table.pressures[i + 1] - table.pressures[i];
          room =
              rest[0] - (1 / liquid.density - 1 / carried_over(liquid, 0, higher, 0).density) / 2;
        }
        nodes.push_back({share > 0 && share < 1 ? share : (z_ - x) * per_gap, per_gap, gas.density,
                         gas.enthalpy, gas.viscosity, gas.conductivity, rest[0], rest[1], rest[2],
                         liquid.conductivity, liquid.surface_tension});
      }
    }
    return nodes;
  }

  /// The feed's share of standard gas, and of the light component.
  double feed_gas_;
  double z_;
  std::vector<isotherm> isotherms_;
  patch_grid<3> by_excess_;
  patch_grid<11> by_pressure_;
};

}  // namespace twophase::detail
