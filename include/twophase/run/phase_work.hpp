// What a stage does for phases of mass and momentum: at the ends of the grid, and on a tile.
#pragma once

#include <twophase/run/domain.hpp>
#include <twophase/run/record.hpp>
#include <twophase/run/stage.hpp>

namespace twophase::detail {

template <real T, std::size_t Phases>
class phase_work {
 public:
  using value_type = T;
  using fields_type = fields<T, Phases>;
  using tile_type = tile<T, Phases>;
  using state = typename fields_type::state;
  using stage_type = stage<fields_type>;

  static constexpr index scratch_rows = 40;
  /// Of what passes the ends, each phase's mass is counted.
  static constexpr std::size_t counted = Phases;

  phase_work(std::shared_ptr<const stepper<T, Phases>> compiled, domain<T, Phases>&& part)
      : kernels(std::move(compiled)), place(std::move(part)) {}

  bool has_signals() const { return place.has_signals(); }
  double next_corner(double now) const { return place.next_corner(now); }

  /// The part of `step` over which this rank's ends are straight.
  [[gnu::cold]] double step_for_ends(const state& u, const time_span& step,
                                     const time_span& run) const {
    double bound = infinity<double>();
    for (std::size_t p = 0; p < Phases; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (!place.touches(side) || place.rule(p, side) == nullptr) continue;
        place.look_at_end(u, ranges, p, side, step.start, *kernels, [&](const ghost_cell<T>& cell) {
          for (const auto& signal : place.rule(p, side)->signals)
            bound = std::min(bound, signal(cell, step, run));
        });
      }
    }
    return bound;
  }

  void fill_ghosts(const state& u, double time) const {
    place.fill_ghosts(u, ranges, time, time, *kernels);
  }

  stage_report apply_boundaries(const stage_type& stage) {
    const double time = stage.time_at(stage.rule.middle);
    ends_ = place.fill_ghosts(stage.in, ranges, stage.time_at(stage.rule.start), time, *kernels);
    if constexpr (Phases == 2) pinned_ = {pin(stage, 0), pin(stage, 1)};

    stage_report report;
    if (stage.kind != stage_kind::transport) return report;
    for (std::size_t side = 0; side < 2; ++side) {
      if (!place.touches(side) || !is_custom(side)) continue;
      for (std::size_t p = 0; p < Phases; ++p) {
        const index edge = place.cells.begin + place.end(p, side).edge();
        if (ends_[p][side].choked) {
          report.merge({.fault = located_fault{p, edge, state_fault::choked, side}});
        }
      }
      std::array<conserved<T>, Phases> outside;
      for (std::size_t p = 0; p < Phases; ++p)
        outside[p] = stage.in[p].at(place.end(p, side).ghost(1));
      const inspection<T> found = kernels->inspect_ghost(ranges, outside);
      if (found.fault) {
        throw state_error(found.fault->cause, phase_of<Phases>(found.fault->phase),
                          side == 0 ? place.grid.left() : place.grid.right(), time);
      }
      report.outside_speed = std::max(report.outside_speed, to_double(found.speed));
    }
    return report;
  }

  tile_type make_tile(const tile_frame<T>& frame) const {
    tile_type made{frame};
    for (std::size_t p = 0; p < Phases; ++p) made.phases[p].range = ranges[p];
    return made;
  }

  void fill_tile(tile_type& part, const stage_type& stage) const {
    const std::array touches{part.first == 0, part.first + part.cells == place.grid.cells()};
    for (std::size_t p = 0; p < Phases; ++p) {
      part.phases[p].old = stage.in[p].from(part.first - place.cells.begin);
      part.phases[p].out = stage.out[p].from(part.first - place.cells.begin);
      for (std::size_t side = 0; side < 2; ++side) {
        part.phases[p].ends[side].reset();
        if (!touches[side]) continue;
        grid_end end = place.end(p, side);
        end.cells = part.cells;
        part.phases[p].ends[side] = tile_end<T>{end, place.is_periodic, ends_[p][side].mass_flux,
                                                ends_[p][side].mirrors_flow};
      }
    }
  }

  state after_sources(const tile_type& tile, scratch<T>& memory) const {
    const auto results = kernels->apply_sources(tile, memory);
    state u;
    for (std::size_t p = 0; p < Phases; ++p) u[p] = results[p].updated;
    return u;
  }

  stage_report run_tile(const stage_type& stage, tile_type& tile, scratch<T> memory) {
    const auto results = forward_step(stage.kind, tile, memory);
    stage_report report;
    state u;
    for (std::size_t p = 0; p < Phases; ++p) {
      u[p] = blended(stage, tile, p, results[p], memory);
      index count = tile.cells;
      for (std::size_t side = 0; side < 2; ++side) {
        const auto& end = tile.phases[p].ends[side];
        if (!end) continue;
        end_flux[p][side] = results[p].end_flux[side];
        if (end->end.where == location::cells) continue;
        if (pinned_[side] && stage.kind != stage_kind::restart) {
          u[p].q[end->end.edge()] = *pinned_[side];
          tile.phases[p].fresh = {};
        }
        count = std::max(count, end->end.edge() + 1);
      }
      if (u[p].m != tile.phases[p].out.m) copy_rows(u[p], tile.phases[p].out, {0, count});
      report.safe_fluxes += results[p].safe_fluxes;
      report.note_stiffness(to_double(results[p].stiffness), place.grid);
    }
    return report.with(kernels->inspect(tile, u, memory), tile);
  }

  [[noreturn, gnu::cold]] void fail(const located_fault& fault, double time) const {
    const staggered_grid& grid = place.grid;
    if (fault.cause == state_fault::choked)
      throw choked_end(phase_of<Phases>(fault.phase), fault.side,
                       fault.side == 0 ? grid.left() : grid.right(), time);
    throw state_error(fault.cause, phase_of<Phases>(fault.phase),
                      grid.x(location_of<Phases>(fault.phase), fault.entry), time);
  }

  std::shared_ptr<const stepper<T, Phases>> kernels;
  domain<T, Phases> place;
  std::array<mass_range<T>, Phases> ranges{};
  /// The last stage's mass fluxes through the ends that this rank touches, by phase and side.
  std::array<std::array<T, 2>, Phases> end_flux{};

 private:
  /// The momentum of an end node whose mass flux is imposed, at the end of the stage.
  [[gnu::noinline]] std::optional<T> pin(const stage_type& stage, std::size_t side) const {
    const boundary_rule<T>* const rule = place.rule(0, side);
    if (!ends_[0][side].mass_flux || rule == nullptr) return ends_[0][side].mass_flux;
    return place.look_at_end(stage.in, ranges, 0, side, stage.time_at(stage.rule.finish), *kernels,
                             [&](const end_view<T>& end) { return rule->ghost(end).mass_flux; });
  }

  bool is_custom(std::size_t side) const {
    return place.rule(0, side) != nullptr || place.rule(Phases - 1, side) != nullptr;
  }

  auto forward_step(stage_kind kind, const tile_type& tile, scratch<T>& memory) const {
    if (kind == stage_kind::transport) return kernels->transport(tile, memory);
    if (kind == stage_kind::source) return kernels->apply_sources(tile, memory);
    return kernels->unchanged(tile);
  }

  rows<T> blended(const stage_type& stage, tile_type& tile, std::size_t p,
                  const phase_result<T>& euler, scratch<T>& memory) const {
    phase_tile<T>& phase = tile.phases[p];
    phase.fresh = euler.fresh;
    return blend_stage(
        stage, place, tile, p, euler.updated, euler.range,
        Phases == 1 && tile.can_write_out() ? &phase.out : nullptr,
        [&] { return memory.pair(euler.range); },
        [&](const blend_term<T, rows<T>>& term) { phase.fresh = kernels->blend(term); });
  }

  typename domain<T, Phases>::end_states ends_{};
  std::array<std::optional<T>, 2> pinned_{};
};

}  // namespace twophase::detail
