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
  const double c = sound_speed(model.liquid_law(path.m_g_from), liquid.m);
  const branch which = std::abs(liquid.v - path.speed) > c ? branch::supersonic : branch::subsonic;
  const passage way(model, path, liquid, which);
  const std::optional<riemann_fault> fault = way.fault();
  if (!fault) return way.liquid();
  if (fault != riemann_fault::resonance) throw law_refusal(*fault, "the liquid");
  throw riemann_error(*fault, message("the liquid's ", way.drift() > 0 ? "mu1" : "mu2",
                                      " reaches the speed of the gas wave, ", way.speed()));
}

/// The liquid's way from one edge of a gas fan, and by how much it misses the other edge.
template <class Model>
struct fan_crossing {
  passage<Model> way;
  double miss;
};

/// The best of both directions and, from a sonic edge, both branches. The liquid's equations can
/// be unstable in one direction, but are then stable in the other.
template <class Model>
fan_crossing<Model> best_crossing(const Model& model, const coupled_wave& fan,
                                  const passage_accuracy& accuracy) {
  const auto cross = [&](bool from_left, branch which) -> fan_crossing<Model> {
    const gas_path path = (from_left ? rightwards<Model> : leftwards<Model>)(model, own_part(fan));
    const primitive<double>& start = (from_left ? fan.left : fan.right).liquid;
    const primitive<double>& end = (from_left ? fan.right : fan.left).liquid;
    passage way(model, path, start, which, accuracy);
    const double scale = speed_scale(model.liquid_law(path.m_g_to), end) + std::abs(path.spread);
    // The mass counts by the flux that it carries through the fan.
    const double flow = speed_scale(model.liquid_law(path.m_g_to), {end.m, way.drift()});
    const double miss =
        (flow * std::abs(way.liquid().m / end.m - 1) + std::abs(way.liquid().v - end.v)) / scale;
    return {way, way.fault() ? infinity<double>() : miss};
  };
  fan_crossing<Model> best = cross(true, branch::supersonic);
  for (const auto& [from_left, which] :
       {std::pair{true, branch::subsonic}, std::pair{false, branch::subsonic},
        std::pair{false, branch::supersonic}}) {
    if (best.miss <= residual_tolerance / 100) break;
    fan_crossing<Model> other = cross(from_left, which);
    if (other.miss < best.miss) best = std::move(other);
  }
  return best;
}

template <class Model>
bool solves_equations(const Model& model, const coupled_wave& w) {
  const auto left_law = model.liquid_law(w.left.gas.m);
  if (!is_gas(w.family)) return solves_equations(left_law, own_part(w));
  if (w.kind == wave_kind::rarefaction) {
    return best_crossing(model, w, checking_passage).miss <= residual_tolerance;
  }
  return meets_jump_conditions(left_law, w.left.liquid, model.liquid_law(w.right.gas.m),
                               w.right.liquid, w.from);
}

template <class Model>
fan_profile<two_phase_state<double>> profile_of(const Model& model, const coupled_wave& fan) {
  if (!is_gas(fan.family)) {
    return {[law = model.liquid_law(fan.left.gas.m), fan](double xi) {
      return two_phase_state<double>{fan.left.gas, inside_fan(law, own_part(fan), xi)};
    }};
  }
  const passage way = best_crossing(model, fan, {}).way;
  return {[way](double xi) {
            return two_phase_state<double>{gas_at(way.path(), xi), way.at(xi)};
          },
          way.joints()};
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

/// The Lax condition: the family's characteristics run into the shock, and all others cross it
/// or are sonic on one side.
template <detail::exactly_solvable Model>
bool satisfies_lax(const Model& model, wave_family family, const two_phase_state<double>& left,
                   const two_phase_state<double>& right, double speed) {
  detail::require_valid(model, left, left.liquid.m);
  detail::require_valid(model, right, left.liquid.m);
  const auto left_law = model.liquid_law(left.gas.m);
  if (!detail::is_gas(family))
    return satisfies_lax(left_law, family, left.liquid, right.liquid, speed);
  return satisfies_lax(model.gas_law(), family, left.gas, right.gas, speed) &&
         detail::is_crossed(left_law, left.liquid, model.liquid_law(right.gas.m), right.liquid,
                            speed);
}

}  // namespace twophase
