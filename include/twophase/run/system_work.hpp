// What a stage does for a system: at the ends of the grid, and on a tile.
#pragma once

#include <twophase/grid/system_boundary.hpp>
#include <twophase/run/stage.hpp>
#include <twophase/stepper/system/stepper.hpp>

namespace twophase::detail {

template <real T, std::size_t N>
class system_work {
 public:
  using value_type = T;
  using fields_type = system_fields<T, N>;
  using tile_type = system_tile<T, N>;
  using state = typename fields_type::state;
  using stage_type = stage<fields_type>;

  /// MUSCL takes the most: the update, the variables, two edges twice, and the flux.
  static constexpr index scratch_rows = 7 * N + 4;
  static constexpr std::size_t counted = N;

  system_work(std::shared_ptr<const system_stepper<T, N>> compiled, grid_part part,
              std::array<system_end<T, N>, 2> ends)
      : kernels(std::move(compiled)), place(std::move(part)), ends_(std::move(ends)) {
    place.is_periodic = ends_[0].kind == boundary_kind::periodic;
    if (place.is_periodic != (ends_[1].kind == boundary_kind::periodic))
      throw_message<input_error>({"a periodic boundary must hold at both ends"});
  }

  bool has_signals() const { return ends_[0].needs_samples() || ends_[1].needs_samples(); }

  double next_corner(double now) const {
    const auto of = [now](const system_end<T, N>& end) {
      return end.given ? end.given->next_time(now) : infinity<double>();
    };
    return std::min(of(ends_[0]), of(ends_[1]));
  }

  /// The part of `step` over which this rank's ends are straight.
  [[gnu::cold]] double step_for_ends(const state& u, const time_span& step,
                                     const time_span& run) const {
    double bound = infinity<double>();
    for (std::size_t side = 0; side < 2; ++side) {
      if (!place.touches(side) || !ends_[side].needs_samples()) continue;
      const auto outside = [&](double time) {
        const std::array<T, N> ghost = ends_[side].ghost(view(u[0], side, 1, time));
        return array_of<N>([&](std::size_t k) { return to_double(ghost[k]); });
      };
      bound = std::min(bound, straight_part(outside, step, run, samples_of_an_end));
    }
    return bound;
  }

  void fill_ghosts(const state& u, double time) const { fill_ghosts(u[0], time, time); }

  stage_report apply_boundaries(const stage_type& stage) const {
    const double time = stage.time_at(stage.rule.middle);
    fill_ghosts(stage.in[0], stage.time_at(stage.rule.start), time);
    stage_report report;
    for (std::size_t side = 0; side < 2 && stage.kind == stage_kind::transport; ++side) {
      if (!place.touches(side) || ends_[side].kind != boundary_kind::custom) continue;
      const components<T, N> outside = stage.in[0].at(end(side).ghost(1));
      report.outside_speed = std::max(report.outside_speed, to_double(kernels->speed_of(outside)));
      if (report.outside_speed == infinity<double>())
        throw state_error(kernels->fault_of(outside), phase::fluid,
                          side == 0 ? place.grid.left() : place.grid.right(), time);
    }
    return report;
  }

  tile_type make_tile(const tile_frame<T>& frame) const { return {frame}; }

  void fill_tile(tile_type& part, const stage_type& stage) const {
    part.old = stage.in[0].from(part.first - place.cells.begin);
    part.out = stage.out[0].from(part.first - place.cells.begin);
  }

  state after_sources(const tile_type& tile, scratch<T>& memory) const {
    return {kernels->apply_sources(tile, memory).updated};
  }

  stage_report run_tile(const stage_type& stage, const tile_type& tile, scratch<T> memory) {
    system_result<T, N> result =
        stage.kind == stage_kind::transport ? kernels->transport(tile, memory)
        : stage.kind == stage_kind::source  ? kernels->apply_sources(tile, memory)
                                            : system_result<T, N>{tile.old};
    result.updated = blend_stage(
        stage, place, tile, 0, result.updated, tile.work(),
        tile.can_write_out() ? &tile.out : nullptr,
        [&] { return new_rows<N>(memory, tile.work()); },
        [&](const auto& term) { kernels->blend(term); });
    if (!tile.is_direct) result.speeds = nullptr;
    if (result.updated[0] != tile.out[0]) copy_rows(result.updated, tile.out, {0, tile.cells});
    for (std::size_t k = 0; k < N; ++k) {
      if (tile.first == 0) end_flux[k][0] = result.end_flux[0][k];
      if (tile.first + tile.cells == place.grid.cells()) end_flux[k][1] = result.end_flux[1][k];
    }
    stage_report report{.safe_fluxes = result.safe_fluxes};
    report.note_stiffness(to_double(result.stiffness), place.grid);
    return report.with(kernels->inspect(tile, result, memory), tile);
  }

  [[noreturn, gnu::cold]] void fail(const located_fault& fault, double time) const {
    throw state_error(fault.cause, phase::fluid, place.grid.centre(fault.entry), time);
  }

  std::shared_ptr<const system_stepper<T, N>> kernels;
  grid_part place;
  /// The last stage's fluxes through the ends that this rank touches, by component and side.
  std::array<std::array<T, 2>, N> end_flux{};

 private:
  grid_end end(std::size_t side) const {
    return {location::cells, place.cells.size(), side == 0 ? 1 : -1};
  }

  ghost_cell<T, std::array<T, N>> view(const system_rows<T, N>& u, std::size_t side, index depth,
                                       double time) const {
    const grid_end here = end(side);
    return {place.grid.centre(place.cells.begin + here.ghost(depth)), time, u.at(here.edge()),
            u.at(std::clamp<index>(here.mirror(depth), 0, here.last())), here.inward};
  }

  /// On a grid narrower than the ghost cells, the mirror image of a layer is a shallower layer of
  /// the other end, so the two ends take turns.
  void fill_ghosts(const system_rows<T, N>& u, double time, double flux_time) const {
    for (index depth = 1; depth <= ghost_width; ++depth) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (place.touches(side) && !place.is_periodic)
          u.set(end(side).ghost(depth),
                outside(u, side, depth, ends_[side].given ? flux_time : time));
      }
    }
    place.fill_a_batch(u);
  }

  components<T, N> outside(const system_rows<T, N>& u, std::size_t side, index depth,
                           double time) const {
    const system_end<T, N>& condition = ends_[side];
    if (condition.kind == boundary_kind::wall)
      return kernels->reflected(u.at(end(side).mirror(depth)));
    if (condition.kind == boundary_kind::open || (condition.given && depth > 1))
      return u.at(end(side).ghost(depth - 1));
    return condition.ghost(view(u, side, depth, time));
  }

  std::array<system_end<T, N>, 2> ends_;
};

}  // namespace twophase::detail
