// A fluid that is either a pair of phases or a table, as is known only at run time. One solver then
// serves both.
#pragma once

#include <twophase/fluid/tabulated_fluid.hpp>

#include <variant>

namespace twophase::detail {

template <class Liquid, class Gas>
class either_fluid {
 public:
  either_fluid(Liquid liquid_law, Gas gas_law)
      : own_(fluid_pair<Liquid, Gas>(std::move(liquid_law), std::move(gas_law))) {}
  either_fluid(tabulated_fluid table) : own_(std::move(table)) {}

  /// Null for a pair.
  const tabulated_fluid* table() const { return std::get_if<tabulated_fluid>(&own_); }
  const flash_table* equilibria() const { return table() ? table()->equilibria() : nullptr; }

  template <number V>
  sloped_phase<V> liquid(const V& p, const V& temperature) const {
    return ask<V>([&](const auto& own) { return sloped_liquid(own, p, temperature); });
  }

  template <number V>
  sloped_phase<V> gas(const V& p, const V& temperature) const {
    return ask<V>([&](const auto& own) { return sloped_gas(own, p, temperature); });
  }

  template <number V>
  V surface_tension(const V& p, const V& temperature) const {
    return ask<V>([&](const auto& own) { return own.surface_tension(p, temperature); });
  }

  double vapour_pressure() const {
    return ask<double>([](const auto& own) { return vapour_pressure_of(own); });
  }

 private:
  /// A kernel takes a table's equilibria, and never asks it for one phase.
  template <number V>
  auto ask(const auto& question) const {
    if constexpr (batch<V>) {
      return question(std::get<0>(own_));
    } else {
      return std::visit(question, own_);
    }
  }

  std::variant<fluid_pair<Liquid, Gas>, tabulated_fluid> own_;
};

}  // namespace twophase::detail
