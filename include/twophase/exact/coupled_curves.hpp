// The wave curves of the triangular model. A μ wave is a wave of the liquid under a constant gas.
// A λ wave is a wave of the gas, which the liquid passes through.
#pragma once

#include <twophase/exact/passage.hpp>
#include <twophase/exact/single_phase.hpp>
#include <twophase/model/triangular.hpp>

namespace twophase {

namespace detail {

/// The triangular model in double precision and without a source term.
template <class Model>
concept exactly_solvable = std::same_as<Model, triangular_model<double>>;

template <class Model>
void require_valid(const Model& model, const two_phase_state<double>& u, double partner,
                   double x = 0) {
  require_valid(model.gas_law(), u.gas, u.gas.m, phase::gas, x);
  require_valid(model.liquid_law(u.gas.m), u.liquid, partner, phase::liquid, x);
}

/// Refuses a mass that a curve of the family through `known` cannot reach.
template <class Model>
void require_curve(const Model& model, wave_family family, const two_phase_state<double>& known,
                   double m) {
  require_valid(model, known, known.liquid.m);
  if (is_gas(family)) return require_curve(model.gas_law(), known.gas, m, phase::gas);
  require_curve(model.liquid_law(known.gas.m), known.liquid, m, phase::liquid);
}

/// The wave as its own phase sees it.
inline phase_wave own_part(const coupled_wave& w) {
  const auto part =
      is_gas(w.family) ? &two_phase_state<double>::gas : &two_phase_state<double>::liquid;
  return {w.family, w.kind, w.from, w.to, w.left.*part, w.right.*part};
}

inline coupled_wave with_gas(const phase_wave& w, const primitive<double>& gas) {
  return {w.family, w.kind, w.from, w.to, {gas, w.left}, {gas, w.right}};
}

inline coupled_wave with_liquid(const phase_wave& w, const primitive<double>& left,
                                const primitive<double>& right) {
  return {w.family, w.kind, w.from, w.to, {w.left, left}, {w.right, right}};
}

template <class Model>
double strength(const Model& model, const coupled_wave& w) {
  return is_gas(w.family) ? strength(model.gas_law(), own_part(w))
                          : strength(model.liquid_law(w.left.gas.m), own_part(w));
}

template <class Model>
primitive<double> require_passage(const Model& model, const gas_path& path,
                                  const primitive<double>& liquid) {
  const passage result = pass_through(model, path, liquid);
  if (!result.fault) return result.liquid;
  if (result.fault != riemann_fault::resonance) throw law_refusal(*result.fault, "the liquid");
  throw riemann_error(*result.fault, message("the liquid's ", result.drift > 0 ? "mu1" : "mu2",
                                             " reaches the speed of the gas wave, ",
                                             result.liquid.v - result.drift));
}

/// The edge of a gas fan from which the liquid's equations best reach the other edge, and by how
/// much they miss it. They can be unstable in one direction, but are then stable in the other.
struct fan_entry {
  gas_path path;
  primitive<double> liquid;
  double miss;
};

template <class Model>
fan_entry best_entry(const Model& model, const coupled_wave& fan) {
  const auto enter = [&](const gas_path& path, const primitive<double>& start,
                         const primitive<double>& end) -> fan_entry {
    const passage result = pass_through(model, path, start, known_passage);
    const double scale = speed_scale(model.liquid_law(path.m_g_to), end) + std::abs(path.spread);
    const double miss =
        std::abs(result.liquid.m / end.m - 1) + std::abs(result.liquid.v - end.v) / scale;
    return {path, start, result.fault ? infinity<double>() : miss};
  };
  const fan_entry a = enter(rightwards(model, own_part(fan)), fan.left.liquid, fan.right.liquid);
  const fan_entry b = enter(leftwards(model, own_part(fan)), fan.right.liquid, fan.left.liquid);
  return a.miss < b.miss ? a : b;
}

template <class Model>
bool solves_equations(const Model& model, const coupled_wave& w) {
  const auto left_law = model.liquid_law(w.left.gas.m);
  if (!is_gas(w.family)) return solves_equations(left_law, own_part(w));
  if (w.kind == wave_kind::rarefaction) return best_entry(model, w).miss <= residual_tolerance;
  return meets_jump_conditions(left_law, w.left.liquid, model.liquid_law(w.right.gas.m),
                               w.right.liquid, w.from);
}

template <class Model>
fan_profile<two_phase_state<double>> profile_of(const Model& model, const coupled_wave& fan) {
  if (!is_gas(fan.family)) {
    return [law = model.liquid_law(fan.left.gas.m), fan](double xi) {
      return two_phase_state<double>{fan.left.gas, inside_fan(law, own_part(fan), xi)};
    };
  }
  return [model, entry = best_entry(model, fan)](double xi) {
    gas_path path = entry.path;
    path.m_g_to = path.m_g_from * std::exp((xi - path.speed) / path.spread);
    const passage result = pass_through(model, path, entry.liquid, known_passage);
    if (result.fault) throw convergence_error("the liquid inside a gas fan cannot be retraced");
    return two_phase_state<double>{{path.m_g_to, xi - path.spread}, result.liquid};
  };
}

template <class Model>
riemann_solution<> assemble(const Model& model, const riemann_problem<>& problem,
                            solution_parts<two_phase_state<double>> parts) {
  return {problem, std::move(parts), [&](const coupled_wave& w) { return profile_of(model, w); }};
}

}  // namespace detail

/// λ = v_G ∓ 1/√C_G, or μ = v_L ∓ √(∂P/∂m_L).
template <detail::exactly_solvable Model>
double eigenvalue(const Model& model, wave_family family, const two_phase_state<double>& u) {
  detail::require_valid(model, u, u.liquid.m);
  return detail::is_gas(family) ? eigenvalue(model.gas_law(), family, u.gas)
                                : eigenvalue(model.liquid_law(u.gas.m), family, u.liquid);
}

/// The state that a shock joins to `known`, where the family's own phase has the mass m. For λ
/// this includes the liquid's jump.
template <detail::exactly_solvable Model>
hugoniot_point<> hugoniot_locus(const Model& model, wave_family family,
                                const two_phase_state<double>& known, double m) {
  detail::require_curve(model, family, known, m);
  if (!detail::is_gas(family)) {
    const auto liquid = hugoniot_locus(model.liquid_law(known.gas.m), family, known.liquid, m);
    return {{known.gas, liquid.state}, liquid.speed};
  }
  const auto gas = hugoniot_locus(model.gas_law(), family, known.gas, m);
  const detail::gas_path path{known.gas.m, m, gas.speed, 0};
  return {{gas.state, detail::require_passage(model, path, known.liquid)}, gas.speed};
}

/// The state on the integral curve through `known` where the family's own phase has the mass m.
/// For λ this includes the liquid inside the gas fan.
template <detail::exactly_solvable Model>
two_phase_state<double> rarefaction_curve(const Model& model, wave_family family,
                                          const two_phase_state<double>& known, double m) {
  detail::require_curve(model, family, known, m);
  if (!detail::is_gas(family)) {
    return {known.gas, rarefaction_curve(model.liquid_law(known.gas.m), family, known.liquid, m)};
  }
  const detail::gas_path path{known.gas.m, m, eigenvalue(model, family, known),
                              detail::fan_spread(model, family)};
  return {rarefaction_curve(model.gas_law(), family, known.gas, m),
          detail::require_passage(model, path, known.liquid)};
}

/// The Lax condition: the family's characteristics run into the shock, and all others cross it.
template <detail::exactly_solvable Model>
bool satisfies_lax(const Model& model, wave_family family, const two_phase_state<double>& left,
                   const two_phase_state<double>& right, double speed) {
  detail::require_valid(model, left, left.liquid.m);
  detail::require_valid(model, right, left.liquid.m);
  const auto left_law = model.liquid_law(left.gas.m);
  if (!detail::is_gas(family))
    return satisfies_lax(left_law, family, left.liquid, right.liquid, speed);
  return satisfies_lax(model.gas_law(), family, left.gas, right.gas, speed) &&
         detail::slower_characteristics(left_law, left.liquid, speed) ==
             detail::slower_characteristics(model.liquid_law(right.gas.m), right.liquid, speed);
}

}  // namespace twophase
