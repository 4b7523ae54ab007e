// A stepper joins a model to its schemes. The solver asks it, tile by tile, for
//
//   transport(tile, memory)       a forward Euler step, or a whole one-step scheme;
//   inspect(tile, result, memory) the fastest wave of the new states, or their first fault;
//
// and, one state at a time, for the model's states as masses and velocities (`split`, `join`),
// the admissible masses (`ranges`) and the fastest wave of a boundary's state (`inspect_state`).
#pragma once

#include <twophase/scheme/scheme.hpp>

namespace twophase::detail {

template <class Model, class Scheme, class Path>
class stepper;

/// Where a stepper works.
struct layout {
  staggered_grid grid;
  /// This rank's cells.
  interval cells;
  /// Of the phase on the cells, by side.
  std::array<boundary_kind, 2> ends;
};

/// The steps of an SSP Runge–Kutta method: u ← u⁰ + weight (u + Δt L(u) − u⁰), with u taken at
/// `start` and the result at `finish`, in parts of the step.
struct runge_kutta_stage {
  int numerator;
  int denominator;
  double start;
  double finish;

  bool operator==(const runge_kutta_stage&) const = default;
};

/// A one-step scheme sees the boundaries at the middle of its step.
inline constexpr std::array single_stage{runge_kutta_stage{1, 1, 0.5, 1}};
inline constexpr std::array ssp_rk2{runge_kutta_stage{1, 1, 0, 1}, runge_kutta_stage{1, 2, 1, 1}};
inline constexpr std::array ssp_rk3{runge_kutta_stage{1, 1, 0, 1}, runge_kutta_stage{1, 4, 1, 0.5},
                                    runge_kutta_stage{2, 3, 0.5, 1}};

/// What follows from the schemes alone. `Plain` are the stages if no scheme needs any.
template <class Schemes, const auto& Plain = single_stage>
struct time_stepping {
  static constexpr scheme_traits first = decltype(Schemes::gas)::traits;
  static constexpr scheme_traits second = decltype(Schemes::liquid)::traits;
  static constexpr double cfl_limit = std::min(first.cfl_limit, second.cfl_limit);
  static constexpr double default_cfl = std::min(first.default_cfl, second.default_cfl);
  static constexpr std::span<const runge_kutta_stage> stages =
      first.needs_stages || second.needs_stages ? std::span<const runge_kutta_stage>(ssp_rk3)
                                                : std::span<const runge_kutta_stage>(Plain);
};

/// Advances one phase on `cells` by a scheme.
template <number V, real T, std::size_t Phases, class Scheme, class Laws>
phase_result<T> advance_phase(const Scheme& scheme, const tile<T, Phases>& tile,
                              const phase_tile<T>& phase, const Laws& old_laws, const Laws& laws,
                              interval cells, scratch<T>& memory) {
  const rows<T> updated = memory.pair(cells.widened(repair_rounds));
  scratch<T> temporary = memory;
  const rows<T> flux = temporary.pair(faces_for(cells));
  const flux_input<T, Laws> input{phase.old,       phase.range, tile.lambda, tile.speed,
                                  tile.whole_step, old_laws,    laws};
  face_fluxes<V>(scheme, input, faces_for(cells), flux, temporary);
  return update_phase<V>(tile, phase, flux, updated, cells, safe_flux_of(phase.old, old_laws));
}

/// Inspects a phase that has one law throughout.
template <number V, real T, class Law>
inspection<T> inspect_phase(const Law& law, std::size_t phase, const mass_range<T>& range,
                            const rows<T>& u, interval entries) {
  return inspect_range<V>(
      phase, entries,
      [laws = uniform_laws<Law>{law}, range, u]<number W>(const W& /*lanes*/, index i) {
        return checked_speed(laws.law, range, u.template at<W>(i));
      },
      [&](index i) { return range.fault(u.at(i)); });
}

template <real T, class Law>
inspection<T> inspect_one(const Law& law, std::size_t phase, const mass_range<T>& range,
                          const conserved<T>& u) {
  const T speed = checked_speed(law, range, u);
  if (speed < infinity<T>()) return {speed};
  return {speed, located_fault{phase, 0, range.fault(u)}};
}

}  // namespace twophase::detail
