// One stage of a step over the whole grid: the boundaries, then all tiles on all threads, then the
// agreement of all ranks on how it went.
#pragma once

#include <twophase/run/domain.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

/// `start` and `restart` only check a state; `start` also sets the momenta that boundaries impose.
enum class stage_kind { transport, source, start, restart };

template <real T, std::size_t Phases>
struct stage {
  stage_kind kind;
  std::array<rows<T>, Phases> base;
  std::array<rows<T>, Phases> in;
  std::array<rows<T>, Phases> out;
  runge_kutta_stage rule;
  /// The start and the length of the Runge–Kutta step, and the fastest wave before it.
  double time;
  double dt;
  double speed;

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

  void merge(const stage_report& other) {
    speed = std::max(speed, other.speed);
    outside_speed = std::max(outside_speed, other.outside_speed);
    safe_fluxes += other.safe_fluxes;
    if (other.fault && (!fault || precedes(*other.fault, *fault))) fault = other.fault;
  }
};

template <real T, std::size_t Phases>
class sweeper {
 public:
  using state = std::array<rows<T>, Phases>;

  [[gnu::cold]] sweeper(std::shared_ptr<const stepper<T, Phases>> compiled,
                        domain<T, Phases>&& part)
      : kernels(std::move(compiled)),
        place(std::move(part)),
        workers_(worker_count(), worker{workspace<T>(place.cells.size())}),
        reports_(static_cast<std::size_t>(place.policy.ranks())),
        numbers_(reports_.size()) {}

  stage_report run(const stage<T, Phases>& stage) {
    stage_report report;
    std::exception_ptr caught;
    try {
      report = apply_boundaries(stage);
      if (!report.fault) report.merge(run_tiles(stage));
    } catch (...) {
      caught = std::current_exception();
      report.threw = true;
    }
    place.exchange(stage.out);

    all_gather<stage_report>(place.policy, report, reports_.data());
    stage_report total;
    for (int rank = 0; const stage_report& part : reports_) {
      if (part.threw) raise(place.policy, caught, rank);
      total.merge(part);
      ++rank;
    }
    return total;
  }

  /// The most by which the sources would change any mass, and any momentum, differently in a step
  /// of `dt` from `time` than from `reference`. The same on all ranks.
  [[gnu::cold]] std::array<double, 2> source_difference(const state& u, double reference,
                                                        double time, double dt) {
    std::array<double, 2> largest{};
    together(place.policy, [&] {
      const stage<T, Phases> sources{stage_kind::source, u,         u,  u,
                                     single_stage[0],    reference, dt, 0};
      for (index t = 0; t < tile_count(); ++t) {
        tile<T, Phases> part = make_tile(sources);
        move_tile(part, sources, cells_of(t));
        scratch<T> memory = workers_[0].memory.start();
        const auto before = kernels->apply_sources(part, memory);
        part.time = time;
        const auto after = kernels->apply_sources(part, memory);
        for (std::size_t p = 0; p < Phases; ++p) {
          for (index i = 0; i < part.cells; ++i) {
            const conserved<T> a = before[p].updated.at(i);
            const conserved<T> b = after[p].updated.at(i);
            largest = {std::max(largest[0], beyond_rounding(a.m, b.m)),
                       std::max(largest[1], beyond_rounding(a.q, b.q))};
          }
        }
      }
    });
    return {largest_of_ranks(largest[0]), largest_of_ranks(largest[1])};
  }

  void fill_ghosts(const state& u, double time) const {
    together(place.policy, [&] { place.fill_ghosts(u, ranges, time, time, *kernels); });
  }

  double largest_of_ranks(double mine) {
    all_gather<double>(place.policy, mine, numbers_.data());
    return *std::max_element(numbers_.begin(), numbers_.end());
  }

  std::shared_ptr<const stepper<T, Phases>> kernels;
  domain<T, Phases> place;
  std::array<mass_range<T>, Phases> ranges{};
  /// The last stage's mass fluxes through the ends that this rank touches, by phase and side.
  std::array<std::array<T, 2>, Phases> end_flux{};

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
    return static_cast<std::size_t>(
        std::clamp<index>(place.cells.size() / cells_per_thread, 1, plan_of(place.policy).threads));
  }

  index tile_count() const { return (place.cells.size() + tile_cells - 1) / tile_cells; }

  /// Tiles start at multiples of a batch. The last two share their cells if the last would be
  /// short.
  interval cells_of(index t) const {
    const index count = place.cells.size();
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

  stage_report apply_boundaries(const stage<T, Phases>& stage) {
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

  /// The momentum of an end node whose mass flux is imposed, at the end of the stage.
  [[gnu::noinline]] std::optional<T> pin(const stage<T, Phases>& stage, std::size_t side) const {
    const boundary_rule<T>* const rule = place.rule(0, side);
    if (!ends_[0][side].mass_flux || rule == nullptr) return ends_[0][side].mass_flux;
    return place.look_at_end(stage.in, ranges, 0, side, stage.time_at(stage.rule.finish), *kernels,
                             [&](const end_view<T>& end) { return rule->ghost(end).mass_flux; });
  }

  bool is_custom(std::size_t side) const {
    return place.rule(0, side) != nullptr || place.rule(Phases - 1, side) != nullptr;
  }

  stage_report run_tiles(const stage<T, Phases>& stage) {
    auto job = [this, &stage](int k) noexcept {
      worker& self = workers_[static_cast<std::size_t>(k)];
      const interval mine = interval{0, tile_count()}.share(k, std::ssize(workers_));
      self.report = {};
      try {
        tile<T, Phases> part = make_tile(stage);
        // The sooner the fastest wave is known, the fewer tiles must work out their own.
        for (index n = 0, t = self.fastest_tile; n < mine.size(); ++n, ++t) {
          if (t == mine.size()) t = 0;
          move_tile(part, stage, cells_of(mine.begin + t));
          const stage_report found = run_tile(stage, part, self.memory.start());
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
      plan_of(place.policy)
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
  tile<T, Phases> make_tile(const stage<T, Phases>& stage) const {
    tile<T, Phases> made{.first = 0,
                         .cells = 0,
                         .time = stage.time_at(stage.rule.start),
                         .dt = stage.dt,
                         .lambda = math::constant<T>(stage.dt) / math::constant<T>(place.grid.dx()),
                         .speed = math::constant<T>(stage.speed),
                         .whole_step = kernels->timing.stages.size() == 1,
                         .last_stage = stage.kind != stage_kind::transport ||
                                       stage.rule == kernels->timing.stages.back(),
                         .phases = {},
                         .is_direct = stage.rule.denominator == 1};
    for (std::size_t p = 0; p < Phases; ++p) made.phases[p].range = ranges[p];
    return made;
  }

  void move_tile(tile<T, Phases>& part, const stage<T, Phases>& stage, interval cells) const {
    part.first = place.cells.begin + cells.begin;
    part.cells = cells.size();
    const std::array touches{part.first == 0, part.first + part.cells == place.grid.cells()};
    for (std::size_t p = 0; p < Phases; ++p) {
      part.phases[p].old = stage.in[p].from(cells.begin);
      part.phases[p].out = stage.out[p].from(cells.begin);
      for (std::size_t side = 0; side < 2; ++side) {
        part.phases[p].ends[side].reset();
        if (!touches[side]) continue;
        grid_end end = place.end(p, side);
        end.cells = part.cells;
        part.phases[p].ends[side] = tile_end<T>{end, place.is_periodic(), ends_[p][side].mass_flux,
                                                ends_[p][side].mirrors_flow};
      }
    }
  }

  auto forward_step(stage_kind kind, const tile<T, Phases>& tile, scratch<T>& memory) const {
    if (kind == stage_kind::transport) return kernels->transport(tile, memory);
    if (kind == stage_kind::source) return kernels->apply_sources(tile, memory);
    return kernels->unchanged(tile);
  }

  stage_report run_tile(const stage<T, Phases>& stage, tile<T, Phases>& tile, scratch<T> memory) {
    const auto results = forward_step(stage.kind, tile, memory);

    stage_report report;
    state u;
    for (std::size_t p = 0; p < Phases; ++p) {
      const rows<T> out = tile.phases[p].out;
      u[p] = results[p].updated;
      state_bounds<T>& fresh = tile.phases[p].fresh = results[p].fresh;
      if (!tile.is_direct) {
        u[p] = Phases == 1 && tile.can_write_out() ? out : memory.pair(results[p].range);
        fresh = kernels->blend(stage.base[p].from(tile.first - place.cells.begin), results[p],
                               ratio<T>(stage.rule.numerator, stage.rule.denominator), u[p]);
      }
      index count = tile.cells;
      for (std::size_t side = 0; side < 2; ++side) {
        const auto& end = tile.phases[p].ends[side];
        if (!end) continue;
        end_flux[p][side] = results[p].end_flux[side];
        if (end->end.where == location::cells) continue;
        if (pinned_[side] && stage.kind != stage_kind::restart) {
          u[p].q[end->end.edge()] = *pinned_[side];
          fresh = {};
        }
        count = std::max(count, end->end.edge() + 1);
      }
      if (u[p].m != out.m) {
        std::copy_n(u[p].m, count, out.m);
        std::copy_n(u[p].q, count, out.q);
      }
      report.safe_fluxes += results[p].safe_fluxes;
      report.outside_speed =
          std::max(report.outside_speed, 2 * to_double(results[p].stiffness) * place.grid.dx());
    }

    const inspection<T> found = kernels->inspect(tile, u, memory);
    report.speed = to_double(found.speed);
    report.fault = found.fault;
    if (report.fault) report.fault->entry += tile.first;
    return report;
  }

  aligned_vector<worker> workers_;
  aligned_vector<stage_report> reports_;
  aligned_vector<double> numbers_;
  typename domain<T, Phases>::end_states ends_{};
  std::array<std::optional<T>, 2> pinned_{};
};

}  // namespace twophase::detail
