// A fluid from a PVT table, whose phases exchange mass. docs/heat.md has the model.
#pragma once

#include <twophase/fluid/flash_table.hpp>

#include <memory>

namespace twophase {

/// As a `thermal_fluid` it gives the phases of the table's own feed.
class tabulated_fluid {
 public:
  explicit tabulated_fluid(const pvt_table& table)
      : table_(std::make_shared<const detail::flash_table>(table)) {}

  template <number V>
  detail::sloped_phase<V> liquid(const V& p, const V& temperature) const {
    return within(table_->at(p, temperature, V(0)).liquid, p, temperature);
  }

  template <number V>
  detail::sloped_phase<V> gas(const V& p, const V& temperature) const {
    return within(table_->at(p, temperature, V(0)).gas, p, temperature);
  }

  template <number V>
  V surface_tension(const V& p, const V& temperature) const {
    return table_->at(p, temperature, V(0)).surface_tension;
  }

  /// Of the feed's mass.
  double gas_share(double p, double temperature) const {
    if (!table_->covers(p, temperature)) throw input_error(table_->words_on_edge(p, temperature));
    return table_->at(p, temperature, 0.0).gas_share();
  }

  /// Of the feed's mass, at standard conditions. An inlet with these shares of gas and liquid lets
  /// in the feed.
  double standard_gas_share() const { return table_->standard_gas_share(0); }

  /// In Sm³, of so many kilograms of standard gas and standard liquid.
  stock_tank standard_volumes(double gas_mass, double liquid_mass) const {
    const std::optional<detail::standard_parts>& parts = table_->standard;
    if (!parts) {
      throw input_error(
          table_->name +
          " lacks its GOR or a standard density, and has no point near 1 atm and 15 °C");
    }
    const auto volume = [](double mass, double density) {
      return density > 0 ? mass / density : 0;
    };
    const double water = parts->shares.water;
    const double wet = water > 0 ? water / (water + parts->shares.oil) : 0;
    return {volume(gas_mass, parts->densities.gas),
            volume((1 - wet) * liquid_mass, parts->densities.oil),
            volume(wet * liquid_mass, parts->densities.water)};
  }

  /// For the solvers.
  const detail::flash_table* equilibria() const { return table_.get(); }

 private:
  template <number V>
  detail::sloped_phase<V> within(detail::sloped_phase<V> phase, const V& p,
                                 const V& temperature) const {
    phase.density =
        math::select(table_->covers(p, temperature), phase.density, detail::not_a_number<V>());
    return phase;
  }

  std::shared_ptr<const detail::flash_table> table_;
};

}  // namespace twophase
