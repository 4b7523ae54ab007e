// A stepper is a model and its schemes, compiled into kernels for one SIMD architecture. The time
// loop calls it once a tile through this interface, and so is the same code for all of them.
#pragma once

#include <twophase/kernel/inspection.hpp>
#include <twophase/stepper/stages.hpp>

namespace twophase::detail {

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

  explicit stepper(time_stepping method) : timing(std::move(method)) {}
  stepper(const stepper&) = delete;
  stepper& operator=(const stepper&) = delete;
  virtual ~stepper() = default;

  /// A forward Euler step of the fluxes, or the whole step of a one-step scheme.
  virtual results transport(const tile<T, Phases>& tile, scratch<T>& memory) const = 0;

  /// A forward Euler step of the source terms.
  virtual results apply_sources(const tile<T, Phases>& tile, scratch<T>& /*memory*/) const {
    return unchanged(tile);
  }

  /// Returns the bounds of the sum.
  virtual state_bounds<T> blend(const blend_term<T, rows<T>>& term) const = 0;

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

/// The part of a stepper that depends only on its batch type. One that has no stages never
/// `Blends`, and is spared the kernel.
template <number Batch, std::size_t Phases, bool Blends, real T = scalar_t<Batch>>
class batch_stepper : public stepper<T, Phases> {
 public:
  using V = Batch;
  using stepper<T, Phases>::stepper;
  static constexpr std::size_t phases = Phases;

  state_bounds<T> blend([[maybe_unused]] const blend_term<T, rows<T>>& term) const override {
    if constexpr (Blends) {
      return fill_with_bounds<V>(term.sum, term.range,
                                 [term](index i) { return term.template at<V>(i); });
    } else {
      return {};
    }
  }
};

/// Each model specialises this. It also has `split` and `join`, which turn the model's state into
/// a `primitive` for each phase and back.
template <class Model, class Scheme, class Path>
class model_stepper;

}  // namespace twophase::detail
