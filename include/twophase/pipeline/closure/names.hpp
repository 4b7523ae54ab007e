// The name of a flow pattern. It has no effect on the forces.
#pragma once

#include <twophase/pipeline/closure/separated.hpp>
#include <twophase/pipeline/closure/slugs.hpp>
#include <twophase/pipeline/closure/transitions.hpp>

#include <string_view>

namespace twophase {

enum class flow_pattern : std::uint8_t { stratified, intermittent, annular, bubbly, dispersed };

constexpr std::string_view name(flow_pattern pattern) {
  constexpr std::array names{"stratified", "intermittent", "annular", "bubbly", "dispersed"};
  return names.at(static_cast<std::size_t>(pattern));
}

namespace detail {

/// Whether the gas throws the liquid round the whole wall.
template <const pattern_constants& Fit>
bool wets_all_round(const mixture_flow<double, Fit>& flow) {
  const double head = flow.gas_head / square(flow.beta);
  return head * flow.per_bore * std::pow(flow.holdup / 0.05, Fit.annular_power) >
         Fit.annular * between(1.0, Fit.annular_light, flow.light_gas) *
             (flow.cosine - chosen::upright);
}

/// Whether part of a climbing film runs back, which is churn flow. Rough waves under light gas, and
/// viscosity, hold a film up for longer.
template <const pattern_constants& Fit>
bool film_reverses(const mixture_flow<double, Fit>& flow) {
  const double needed = chosen::reversal * between(1.0, Fit.reversal_light, flow.light_gas) *
                        between(1.0, Fit.reversal_viscous, square(flow.viscous_liquid));
  const double gas_rate = flow.beta * flow.gas_velocity;
  return square(flow.lifting_froude() * gas_rate) <= square(needed * flow.speed) * flow.climb &&
         flow.climb > 0;
}

/// Under light gas, the waves of a ring meet sooner. A falling film is one until it blocks the
/// pipe.
template <const pattern_constants& Fit>
bool is_thin_ring(const mixture_flow<double, Fit>& flow, bool is_separated) {
  const bool falls = flow.climb < -flow.cosine;
  return falls ? is_separated && flow.holdup < 0.5
               : flow.holdup <
                     between(chosen::thickest_annular, Fit.annular_holdup_light, flow.light_gas);
}

/// From the shares of `mixed` flow in the blend, and of `bubbly` flow in that.
template <const pattern_constants& Fit>
flow_pattern pattern_of_blend(const mixture_flow<double, Fit>& flow, double mixed, double bubbly) {
  const bool is_separated = mixed <= 0.5;
  const bool all_round = wets_all_round(flow) || share_of_drops(flow, spreading(flow)) > 0.5;
  if (all_round && is_thin_ring(flow, is_separated) && !film_reverses(flow))
    return flow_pattern::annular;
  if (is_separated && !all_round) return flow_pattern::stratified;
  if (flow.speed > 0 && is_dispersed(flow, flow.speed)) return flow_pattern::dispersed;
  return bubbly > 0.5 ? flow_pattern::bubbly : flow_pattern::intermittent;
}

}  // namespace detail
}  // namespace twophase
