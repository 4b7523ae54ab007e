// What a stage of a step is given, and what it reports.
#pragma once

#include <twophase/kernel/inspection.hpp>
#include <twophase/run/grid_part.hpp>
#include <twophase/stepper/stages.hpp>

namespace twophase::detail {

/// `start` and `restart` only check a state; `start` also sets the momenta that boundaries impose.
enum class stage_kind { transport, source, start, restart };

template <class Fields>
struct stage {
  stage_kind kind;
  typename Fields::state base;
  typename Fields::state in;
  typename Fields::state out;
  const stage_rule& rule;
  /// The start and the length of the Runge–Kutta step, and the fastest wave before it.
  double time;
  double dt;
  double speed;
  /// The Euler steps that stages keep for later ones.
  Fields* kept = nullptr;
  int halvings = 0;

  double time_at(double part) const { return time + part * dt; }
};

struct stage_report {
  double speed = 0;
  /// The fastest wave in the boundaries, or 2 Δx times a source's stiffness: both bound the step.
  double outside_speed = 0;
  index safe_fluxes = 0;
  /// The leftmost fault of the first phase that has one, by its number in the whole grid.
  std::optional<located_fault> fault{};
  bool threw = false;

  /// A choked end comes first: a rank that finds one does not look for more.
  static bool precedes(const located_fault& a, const located_fault& b) {
    const bool choked = a.cause == state_fault::choked;
    if (choked != (b.cause == state_fault::choked)) return choked;
    return a.phase != b.phase ? a.phase < b.phase : a.entry < b.entry;
  }

  void note_stiffness(double stiffness, const staggered_grid& grid) {
    outside_speed = std::max(outside_speed, 2 * stiffness * grid.dx());
  }

  template <real T>
  stage_report with(const inspection<T>& found, const tile_frame<T>& tile) {
    speed = to_double(found.speed);
    fault = found.fault;
    if (fault) fault->entry += tile.first;
    return *this;
  }

  void merge(const stage_report& other) {
    speed = std::max(speed, other.speed);
    outside_speed = std::max(outside_speed, other.outside_speed);
    safe_fluxes += other.safe_fluxes;
    if (other.fault && (!fault || precedes(*other.fault, *fault))) fault = other.fault;
  }
};

/// Ends a stage for block p of the fields on a tile, whose Euler step has filled `range`: keeps
/// that if a later stage needs it, and gives the rows of the new states. They are `out` if that is
/// given and there is a blend. `blend(term)` fills a term's sum.
template <class Fields, real T, class Rows>
Rows blend_stage(const stage<Fields>& stage, const grid_part& place, const tile_frame<T>& tile,
                 std::size_t p, const Rows& euler, interval range, const Rows* out,
                 const auto& new_rows, const auto& blend) {
  const stage_rule& rule = stage.rule;
  const index origin = tile.first - place.cells.begin;
  const auto kept = [&](std::size_t k) { return stage.kept[k].all()[p].from(origin); };
  if (rule.kept_as) {
    // The margins belong to other tiles, but for those beyond the grid.
    copy_rows(euler, kept(*rule.kept_as),
              {tile.first == 0 ? range.begin : 0,
               tile.first + tile.cells == place.grid.cells() ? range.end : tile.cells});
  }
  if (tile.is_direct) return euler;
  const Rows base = stage.base[p].from(origin);
  // A sum may not overwrite the one before, so two sets of rows take turns, and the last sum has
  // the first.
  const std::size_t earlier = rule.kept_weights.size();
  const Rows last = out != nullptr ? *out : new_rows();
  const Rows other = earlier > 0 ? new_rows() : last;
  blend_term<T, Rows> term{
      .sum = base, .so_far = base, .euler = euler, .base = base, .weight = T(0), .range = range};
  for (std::size_t k = 0; k <= earlier; ++k) {
    term.so_far = std::exchange(term.sum, (earlier - k) % 2 == 0 ? last : other);
    if (k > 0) term.euler = kept(k - 1);
    term.weight = (k == 0 ? rule.weight : rule.kept_weights[k - 1]).template in<T>();
    blend(term);
  }
  return last;
}

}  // namespace twophase::detail
