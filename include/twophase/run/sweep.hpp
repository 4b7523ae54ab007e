// One stage of a step over the whole grid: the boundaries, then all tiles on all threads, then the
// agreement of all ranks on how it went.
#pragma once

#include <twophase/run/stage.hpp>

namespace twophase::detail {

/// `Work` is what a kind of model does at the ends and on a tile: `phase_work` or `system_work`.
template <class Work>
class sweeper {
  using T = typename Work::value_type;
  using state = typename Work::fields_type::state;
  using stage_type = stage<typename Work::fields_type>;
  static constexpr std::size_t rows_in_block = state::value_type::count;

 public:
  [[gnu::cold]] explicit sweeper(Work&& of_model)
      : work(std::move(of_model)),
        workers_(worker_count(), worker{workspace<T>(place().cells.size(), Work::scratch_rows)}),
        reports_(static_cast<std::size_t>(place().policy.ranks())),
        numbers_(reports_.size()) {}

  const grid_part& place() const { return work.place; }

  stage_report run(const stage_type& stage) {
    stage_report report;
    std::exception_ptr caught;
    try {
      report = work.apply_boundaries(stage);
      if (!report.fault) report.merge(run_tiles(stage));
    } catch (...) {
      caught = std::current_exception();
      report.threw = true;
    }
    place().exchange(stage.out);
    if (stage.rule.kept_as) place().exchange(stage.kept[*stage.rule.kept_as].all());

    all_gather<stage_report>(place().policy, report, reports_.data());
    stage_report total;
    for (int rank = 0; const stage_report& part : reports_) {
      if (part.threw) raise(place().policy, caught, rank);
      total.merge(part);
      ++rank;
    }
    return total;
  }

  /// The most by which the sources would change any mass, any momentum or any of a system's
  /// components differently in a step of `dt` from `time` than from `reference`. The same on all
  /// ranks.
  [[gnu::cold]] std::array<double, rows_in_block> source_difference(const state& u,
                                                                    double reference, double time,
                                                                    double dt) {
    std::array<double, rows_in_block> largest{};
    together(place().policy, [&] {
      const stage_type sources{stage_kind::source, u, u, u, single_stage[0], reference, dt, 0};
      for (index t = 0; t < tile_count(); ++t) {
        auto part = make_tile(sources);
        move_tile(part, sources, cells_of(t));
        scratch<T> memory = workers_[0].memory.start();
        const state before = work.after_sources(part, memory);
        part.time = time;
        const state after = work.after_sources(part, memory);
        for (std::size_t p = 0; p < u.size(); ++p) {
          for (std::size_t k = 0; k < rows_in_block; ++k) {
            for (index i = 0; i < part.cells; ++i)
              largest[k] = std::max(largest[k], beyond_rounding(before[p][k][i], after[p][k][i]));
          }
        }
      }
    });
    for (double& each : largest) each = largest_of_ranks(each);
    return largest;
  }

  double largest_of_ranks(double mine) {
    all_gather<double>(place().policy, mine, numbers_.data());
    return *std::max_element(numbers_.begin(), numbers_.end());
  }

  Work work;

 private:
  struct alignas(64) worker {
    workspace<T> memory;
    stage_report report{};
    /// Among its tiles, the one with the fastest wave of the last stage.
    index fastest_tile = 0;
    std::exception_ptr caught{};
  };

  // Below this many cells a thread's work would not pay for waking it.
  static constexpr index cells_per_thread = 2048;

  std::size_t worker_count() const {
    return static_cast<std::size_t>(std::clamp<index>(place().cells.size() / cells_per_thread, 1,
                                                      plan_of(place().policy).threads));
  }

  index tile_count() const { return (place().cells.size() + tile_cells - 1) / tile_cells; }

  /// Tiles start at multiples of a batch. The last two share their cells if the last would be
  /// short.
  interval cells_of(index t) const {
    const index count = place().cells.size();
    const auto start = [count](index k) {
      const index rest = count - k * tile_cells;
      return rest <= 0 ? count
                       : k * tile_cells - (k > 0 && rest < tile_cells / 2 ? tile_cells / 2 : 0);
    };
    return {start(t), start(t + 1)};
  }

  static double beyond_rounding(const T& a, const T& b) {
    return to_double(math::max(T(math::abs(T(a - b)) - 16 * epsilon<T>() * math::abs(a)), T(0)));
  }

  stage_report run_tiles(const stage_type& stage) {
    auto job = [this, &stage](int k) noexcept {
      worker& self = workers_[static_cast<std::size_t>(k)];
      const interval mine = interval{0, tile_count()}.share(k, std::ssize(workers_));
      self.report = {};
      try {
        auto part = make_tile(stage);
        // The sooner the fastest wave is known, the fewer tiles must work out their own.
        for (index n = 0, t = self.fastest_tile; n < mine.size(); ++n, ++t) {
          if (t == mine.size()) t = 0;
          move_tile(part, stage, cells_of(mine.begin + t));
          const stage_report found = work.run_tile(stage, part, self.memory.start());
          if (found.speed > self.report.speed) self.fastest_tile = t;
          self.report.merge(found);
          part.known_speed = math::constant<T>(self.report.speed);
        }
      } catch (...) {
        self.caught = std::current_exception();
      }
    };
    if (workers_.size() == 1) {
      job(0);
    } else {
      plan_of(place().policy)
          .run(
              static_cast<int>(workers_.size()),
              [](void* context, int k) { (*static_cast<decltype(job)*>(context))(k); }, &job);
    }

    stage_report report;
    std::exception_ptr first;
    for (worker& each : workers_) {
      report.merge(each.report);
      first = first ? first : each.caught;
      each.caught = nullptr;
    }
    if (first) std::rethrow_exception(first);
    return report;
  }

  /// With all that is the same throughout a stage.
  typename Work::tile_type make_tile(const stage_type& stage) const {
    const double parts = stage.rule.ssp_coefficient;
    return work.make_tile(
        {.first = 0,
         .cells = 0,
         .time = stage.time_at(stage.rule.start),
         .dt = stage.dt / parts,
         .lambda = math::constant<T>(stage.dt) / math::constant<T>(place().grid.dx()) /
                   math::constant<T>(parts),
         .speed = math::constant<T>(stage.speed),
         .whole_step = work.kernels->timing.is_one_step(),
         .last_stage = stage.kind != stage_kind::transport || stage.rule.is_last,
         .is_direct = stage.rule.is_direct(),
         .halvings = stage.halvings});
  }

  void move_tile(typename Work::tile_type& part, const stage_type& stage, interval cells) const {
    part.first = place().cells.begin + cells.begin;
    part.cells = cells.size();
    work.fill_tile(part, stage);
  }

  aligned_vector<worker> workers_;
  aligned_vector<stage_report> reports_;
  aligned_vector<double> numbers_;
};

}  // namespace twophase::detail
