// The library's policies, chosen at run time, so that two solvers serve every case.
#pragma once

#include <twophase/equipment.hpp>
#include <twophase/fluid/either_fluid.hpp>
#include <twophase/pvt.hpp>

#include <variant>

namespace twophase::detail::cases {

struct any_section {
  std::variant<circle, rectangle> shape;

  double area() const {
    return std::visit([](const auto& each) { return each.area(); }, shape);
  }
  double height() const {
    return std::visit([](const auto& each) { return each.height(); }, shape);
  }
  double holdup_at(double level) const {
    return std::visit([=](const auto& each) { return each.holdup_at(level); }, shape);
  }
  template <number V>
  section_cut<V> cut(const V& holdup) const {
    return std::visit([&](const auto& each) { return each.cut(holdup); }, shape);
  }
};

struct constant_factor {
  double fanning;

  template <number V>
  V poiseuille(const V& reynolds, const V& /*roughness*/) const {
    return V(fanning) * reynolds;
  }
};

struct any_friction {
  using choice = std::variant<churchill, haaland, taitel_dukler, constant_factor>;

  choice law;
  double interface_floor =
      std::visit([](const auto& each) { return detail::interface_floor(each); }, law);

  template <number V>
  [[gnu::noinline, gnu::flatten]] V poiseuille(const V& reynolds, const V& roughness) const {
    return std::visit([&](const auto& each) { return each.poiseuille(reynolds, roughness); }, law);
  }
};

struct any_closure {
  using patterns = flow_patterns<any_friction>;
  using stratified = stratified_friction<any_friction, any_friction>;

  std::variant<patterns, stratified> friction;

  template <number V, number P>
  friction_matrix<V> operator()(const local_flow<V, P>& flow) const {
    return std::visit([&](const auto& each) { return as_matrix(each(flow)); }, friction);
  }

  flow_pattern pattern(const local_flow<>& flow) const {
    const patterns* const all = std::get_if<patterns>(&friction);
    return all != nullptr ? all->pattern(flow) : flow_pattern::stratified;
  }
};

struct any_limiter {
  std::variant<monotonised_central, generalised_minmod, van_leer, superbee> limit;

  template <number V>
  V operator()(const V& a, const V& b) const {
    return std::visit([&](const auto& each) { return each(a, b); }, limit);
  }
};

struct any_gas {
  std::variant<thermal_gas, natural_gas> law;

  template <number V>
  sloped_phase<V> operator()(const V& p, const V& temperature) const {
    return std::visit([&](const auto& each) { return each(p, temperature); }, law);
  }
};

using any_course = pipe_course<any_section, any_closure>;
using cold_line = pipeline<any_section, any_closure>;
using any_fluid = either_fluid<thermal_liquid, any_gas>;
using heated_line = thermal_pipeline<any_section, any_fluid, any_closure>;
using line_settings = settings<cold_line>;

}  // namespace twophase::detail::cases
