// A stepper is a model and its schemes, compiled into kernels for one SIMD architecture. The time
// loop calls it once a tile through this interface, and so is the same code for all of them.
#pragma once

#include <twophase/kernel/inspection.hpp>
#include <twophase/scheme/scheme.hpp>

namespace twophase::detail {

/// A stage of an SSP Runge–Kutta method: u ← u⁰ + (numerator / denominator) (u + Δt L(u) − u⁰),
/// with u at the time `start`, the fluxes at `middle` and the result at `finish`, in parts of the
/// step.
struct runge_kutta_stage {
  int numerator;
  int denominator;
  double start;
  double middle;
  double finish;

  bool operator==(const runge_kutta_stage&) const = default;
};

using runge_kutta_method = std::span<const runge_kutta_stage>;

inline constexpr std::array single_stage{runge_kutta_stage{1, 1, 0, 0.5, 1}};
inline constexpr std::array ssp_rk2{runge_kutta_stage{1, 1, 0, 0, 1},
                                    runge_kutta_stage{1, 2, 1, 1, 1}};
inline constexpr std::array ssp_rk3{runge_kutta_stage{1, 1, 0, 0, 1},
                                    runge_kutta_stage{1, 4, 1, 1, 0.5},
                                    runge_kutta_stage{2, 3, 0.5, 0.5, 1}};

struct time_stepping {
  double cfl_limit;
  double default_cfl;
  runge_kutta_method stages;
  bool has_source;
};

/// `plain` is the method if neither scheme needs stages.
template <class Gas, class Liquid>
time_stepping time_stepping_for(const staggered<Gas, Liquid>& /*schemes*/, runge_kutta_method plain,
                                bool has_source) {
  return {std::min(Gas::traits.cfl_limit, Liquid::traits.cfl_limit),
          std::min(Gas::traits.default_cfl, Liquid::traits.default_cfl),
          Gas::traits.needs_stages || Liquid::traits.needs_stages ? ssp_rk3 : plain, has_source};
}

/// Where a stepper works.
struct layout {
  staggered_grid grid;
  /// This rank's cells.
  interval cells;
  /// Of the phase on the cells, by side.
  std::array<boundary_kind, 2> ends;
};

template <real T, std::size_t Phases>
class stepper {
 public:
  using state = std::array<rows<T>, Phases>;
  using results = std::array<phase_result<T>, Phases>;
  using mass_ranges = std::array<mass_range<T>, Phases>;

  explicit stepper(const time_stepping& method) : timing(method) {}
  stepper(const stepper&) = delete;
  stepper& operator=(const stepper&) = delete;
  virtual ~stepper() = default;

  /// A forward Euler step of the fluxes, or the whole step of a one-step scheme.
  virtual results transport(const tile<T, Phases>& tile, scratch<T>& memory) const = 0;

  /// A forward Euler step of the source terms.
  virtual results apply_sources(const tile<T, Phases>& tile, scratch<T>& /*memory*/) const {
    return unchanged(tile);
  }

  /// Fills `blended` with base + weight (euler − base), and returns its bounds.
  virtual state_bounds<T> blend(const rows<T>& base, const phase_result<T>& euler, const T& weight,
                                const rows<T>& blended) const = 0;

  /// The fastest wave among a tile's new states, or their first fault.
  virtual inspection<T> inspect(const tile<T, Phases>& tile, const state& u,
                                scratch<T> memory) const = 0;

  /// The same for a state that a boundary gives.
  virtual inspection<T> inspect_ghost(const mass_ranges& ranges,
                                      const std::array<conserved<T>, Phases>& u) const = 0;

  /// The admissible masses of a run in which the phase on the cells somewhere has the mass `m`.
  virtual mass_ranges ranges(const T& m) const = 0;

  /// The share of the cross-section that a phase fills at entry i. Initial data, boundaries and
  /// output speak of a phase's mass over this share.
  virtual T share(const state& /*u*/, std::size_t /*phase*/, index /*i*/) const { return T(1); }

  static results unchanged(const tile<T, Phases>& tile) {
    results same;
    for (std::size_t p = 0; p < Phases; ++p) same[p].updated = tile.phases[p].old;
    return same;
  }

  const time_stepping timing;
};

/// The part of a stepper that depends only on its batch type.
template <number Batch, std::size_t Phases, real T = scalar_t<Batch>>
class batch_stepper : public stepper<T, Phases> {
 public:
  using V = Batch;
  using stepper<T, Phases>::stepper;
  static constexpr std::size_t phases = Phases;

  state_bounds<T> blend(const rows<T>& base, const phase_result<T>& euler, const T& weight,
                        const rows<T>& blended) const override {
    return fill_with_bounds<V>(blended, euler.range, [=, updated = euler.updated](index i) {
      const conserved<V> start = base.template at<V>(i);
      return start + V(weight) * (updated.template at<V>(i) - start);
    });
  }
};

/// Each model specialises this. It also has `split` and `join`, which turn the model's state into
/// a `primitive` for each phase and back.
template <class Model, class Scheme, class Path>
class model_stepper;

}  // namespace twophase::detail
