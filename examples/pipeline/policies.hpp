// The library's policies, chosen at run time, so that one solver serves every case.
#pragma once

#include <twophase/pipeline.hpp>

#include <variant>

namespace example {

namespace tp = twophase;

struct any_section {
  std::variant<tp::circle, tp::rectangle> shape;

  double area() const {
    return std::visit([](const auto& each) { return each.area(); }, shape);
  }
  double height() const {
    return std::visit([](const auto& each) { return each.height(); }, shape);
  }
  double holdup_at(double level) const {
    return std::visit([=](const auto& each) { return each.holdup_at(level); }, shape);
  }
  template <tp::number V>
  tp::section_cut<V> cut(const V& holdup) const {
    return std::visit([&](const auto& each) { return each.cut(holdup); }, shape);
  }
};

struct constant_factor {
  double fanning;

  template <tp::number V>
  V poiseuille(const V& reynolds, const V& /*roughness*/) const {
    return V(fanning) * reynolds;
  }
};

struct any_friction {
  using choice = std::variant<tp::churchill, tp::haaland, tp::taitel_dukler, constant_factor>;

  choice law;
  double interface_floor =
      std::visit([](const auto& each) { return tp::detail::interface_floor(each); }, law);

  template <tp::number V>
  [[gnu::noinline]] V poiseuille(const V& reynolds, const V& roughness) const {
    return std::visit([&](const auto& each) { return each.poiseuille(reynolds, roughness); }, law);
  }
};

struct any_closure {
  using patterns = tp::flow_patterns<any_friction>;
  using stratified = tp::stratified_friction<any_friction, any_friction>;

  std::variant<patterns, stratified> friction;

  template <tp::number V>
  tp::friction_matrix<V> operator()(const tp::local_flow<V>& flow) const {
    return std::visit([&](const auto& each) { return tp::detail::as_matrix(each(flow)); },
                      friction);
  }

  tp::flow_pattern pattern(const tp::local_flow<>& flow) const {
    const patterns* const all = std::get_if<patterns>(&friction);
    return all != nullptr ? all->pattern(flow) : tp::flow_pattern::stratified;
  }
};

struct any_limiter {
  std::variant<tp::monotonised_central, tp::generalised_minmod, tp::van_leer, tp::superbee> limit;

  template <tp::number V>
  V operator()(const V& a, const V& b) const {
    return std::visit([&](const auto& each) { return each(a, b); }, limit);
  }
};

using any_line = tp::pipeline<any_section, any_closure>;
using line_settings = tp::settings<any_line>;
using line_end = decltype(line_settings::left);
using line_solver = tp::pipeline_solver<any_line, any_limiter>;

}  // namespace example
