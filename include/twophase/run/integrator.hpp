// One step: its size, its stages, and the retries. The state changes only when a step succeeds.
#pragma once

#include <twophase/run/look_ahead.hpp>
#include <twophase/run/record.hpp>

namespace twophase::detail {

template <class Work>
class integrator {
  using T = typename Work::value_type;
  using fields_type = typename Work::fields_type;
  using state_type = typename Work::state;
  static constexpr std::size_t counted = Work::counted;

 public:
  static constexpr int max_halvings = 20;

  [[gnu::cold]] integrator(Work&& work, const step_control& control, double start_time);

  const fields_type& current() const { return buffers_[0]; }
  // For reading only: `rows` has no const form.
  state_type state() const { return const_cast<fields_type&>(current()).all(); }

  fields_type& spare() { return buffers_[1]; }

  /// Checks the state in `spare()` and makes it the current one. Returns the fastest wave.
  [[gnu::cold]] double adopt_spare(stage_kind kind, double time);

  /// The step that the settings and the waves allow on the way to `target`.
  double largest_step(double target, double speed) const {
    if (fixed_step_) return std::min(*fixed_step_, max_step_);
    if (speed > 0) return std::min(cfl_ * dx() / speed, max_step_);
    // Nothing moves, but a boundary or a source may come to life.
    return std::min(std::max(std::abs(target), target - record.clock.value) / 1000, max_step_);
  }

  double expected_step(double target) const { return largest_step(target, record.speed); }
  std::string bound_on_step() const { return bound_on_step(record.speed); }

  /// Why the step is as small as it is, for an error.
  [[gnu::cold]] std::string bound_on_step(double speed) const {
    if (fixed_step_ || cfl_ * dx() >= max_step_ * speed) return "the settings bound the step";
    return message("the fastest wave has the speed ", speed,
                   timing().has_source ? ", or a source is stiff and does not declare it" : "");
  }

  /// One step towards `target`, within a run over `span`.
  void step(double target, const time_span& span);

  /// One step of just that size.
  void step_by(double dt) {
    if (exceeds_limit(dt, record.speed)) fail_limit(dt, record.speed);
    const attempt tried = try_step(dt, record.speed);
    if (exceeds_limit(dt, tried.met_speed)) fail_limit(dt, tried.met_speed);
    if (tried.fault) sweep.work.fail(*tried.fault, record.clock.value + dt);
    buffers_[0].swap(buffers_[tried.buffer]);
  }

  /// After an error: if the waves have been running away, goes back to where that began.
  [[gnu::cold]] void undo_collapse() {
    if (calm_ && record.speed > runaway_factor * calm_->speed) {
      buffers_[0].swap(buffers_[working_buffers()]);
      record = *calm_;
    }
    calm_.reset();
    watched_ = {};
  }

  sweeper<Work> sweep;
  run_record<T, counted> record;
  /// `step_for_sources`, which only a model with a source compiles.
  double (*look_at_sources)(sweeper<Work>&, const state_type&, const time_span&,
                            const time_span&) = nullptr;

 private:
  using end_masses = std::array<std::array<T, 2>, counted>;

  struct attempt {
    std::size_t buffer = 0;
    /// The fastest wave that the transport met, and the fastest at the end.
    double met_speed = 0;
    double speed = 0;
    double outside_speed = 0;
    index safe_fluxes = 0;
    end_masses passed{};
    std::optional<located_fault> fault{};
    int halvings = 0;
  };

  /// In a collapse the fastest wave grows without bound in a finite time, so by this factor within
  /// the time that it first needed for `runaway_cells`.
  static constexpr double runaway_factor = 3;
  static constexpr double runaway_cells = 100;

  /// Shorter steps would not mend a state that leaves a table, but smear it: NT's diffusion grows
  /// as its step shrinks, and would hold the state at the table's end.
  static constexpr int table_halvings = 2;

  /// A larger one pays for the state before a collapse only once it needs it.
  static constexpr index small_grid = 4096;

  struct watched_wave {
    double speed = 0;
    double until = -infinity<double>();
  };

  /// Sets the present state aside if the next one, with its fastest wave, may begin a collapse.
  void watch_for_collapse(double next_speed) {
    const double now = record.clock.value;
    if (now >= watched_.until || watched_.speed == 0 || next_speed < watched_.speed) {
      calm_.reset();
      watched_ = {record.speed, now + runaway_cells * dx() / (record.speed + tiny<double>())};
    }
    if (calm_ || watched_.speed == 0 || next_speed <= runaway_factor * watched_.speed) return;
    together(sweep.place().policy, [&] {
      add_buffers(working_buffers() + 1);
      buffers_[working_buffers()].copy(current());
    });
    calm_ = record;
    watched_.until = now + runaway_cells * dx() / watched_.speed;
  }

  double foreseeable_step(const time_span& step, const time_span& run) {
    double bound = infinity<double>();
    if (needs_samples(step, run, samples_of_an_end) && sweep.work.has_signals())
      bound = step_for_ends(sweep, state(), step, run);
    if (needs_samples(step, run, samples_of_the_sources) && look_at_sources != nullptr)
      bound = std::min(bound, look_at_sources(sweep, state(), step, run));
    return bound;
  }

  const time_stepping& timing() const { return sweep.work.kernels->timing; }
  double dx() const { return sweep.place().grid.dx(); }

  bool exceeds_limit(double dt, double speed) const {
    return dt * speed > timing().cfl_limit * dx() * (1 + 1e-9);
  }

  /// The state, and those that its stages write in turn.
  std::size_t turning_buffers() const {
    return timing().has_source ? 4 : std::min<std::size_t>(timing().stages.size() + 1, 3);
  }

  /// One more, if it is there, holds the state before a collapse.
  std::size_t working_buffers() const { return turning_buffers() + timing().kept; }

  [[gnu::cold]] void add_buffers(std::size_t count) {
    const interval cells = sweep.place().cells;
    require_memory(static_cast<double>(count * fields_type::row_count * sizeof(T)) *
                       static_cast<double>(cells.size()),
                   cells.size());
    try {
      for (; buffer_count_ < count; ++buffer_count_) buffers_[buffer_count_].allocate();
    } catch (const std::bad_alloc&) {
      throw_message<limit_error>({"there is not enough memory for ", cells.size(), " cells"});
    }
  }

  /// Strang splitting: half a step of the sources on each side of the transport.
  attempt try_step(double dt, double speed, int halvings = 0) {
    const double time = record.clock.value;
    attempt tried{.met_speed = speed, .halvings = halvings};
    if (timing().has_source) {
      run_stages(stage_kind::source, heun_stages, time, dt / 2, tried);
      if (!tried.fault) tried.met_speed = std::max(speed, tried.speed);
    }
    run_stages(stage_kind::transport, timing().stages, time, dt, tried);
    if (timing().has_source)
      run_stages(stage_kind::source, heun_stages, time + dt / 2, dt / 2, tried);
    return tried;
  }

  void run_stages(stage_kind kind, std::span<const stage_rule> stages, double time, double dt,
                  attempt& tried) {
    const std::size_t base = tried.buffer;
    for (const stage_rule& rule : stages) {
      if (tried.fault) return;
      std::size_t out = 1;
      while (out == base || out == tried.buffer) ++out;
      const stage_report report = sweep.run(
          {kind, buffers_[base].all(), buffers_[tried.buffer].all(), buffers_[out].all(), rule,
           time, dt, tried.met_speed, &buffers_[turning_buffers()], tried.halvings});
      tried.buffer = out;
      tried.speed = report.speed;
      tried.outside_speed = std::max(tried.outside_speed, report.outside_speed);
      tried.met_speed = std::max(tried.met_speed, report.outside_speed);
      tried.safe_fluxes += report.safe_fluxes;
      tried.fault = report.fault;
      if (kind == stage_kind::transport) count_passed(rule, dt, tried.passed);
    }
  }

  /// It is blended as the state is.
  void count_passed(const stage_rule& rule, double dt, end_masses& passed) {
    for (std::size_t p = 0; p < counted; ++p) {
      for (std::size_t side = 0; side < 2; ++side) {
        const T euler = passed[p][side] +
                        math::constant<T>(dt / rule.ssp_coefficient) * sweep.work.end_flux[p][side];
        if (rule.kept_as) kept_passed_[*rule.kept_as][p][side] = euler;
        passed[p][side] = rule.weight.in<T>() * euler;
        for (std::size_t k = 0; k < rule.kept_weights.size(); ++k)
          passed[p][side] += rule.kept_weights[k].in<T>() * kept_passed_[k][p][side];
      }
    }
  }

  void accept(const attempt& tried, double dt, std::optional<double> landing, int retries) {
    watch_for_collapse(std::max(tried.speed, tried.outside_speed));
    buffers_[0].swap(buffers_[tried.buffer]);
    record.count_step(dt, landing, retries);
    record.speed = std::max(tried.speed, tried.outside_speed);
    record.counts.safe_fluxes += tried.safe_fluxes;
    for (std::size_t p = 0; p < counted; ++p) {
      for (std::size_t side = 0; side < 2; ++side)
        record.passed[p][side].add(tried.passed[p][side]);
    }
  }

  [[noreturn, gnu::cold]] void fail_limit(double dt, double speed) const {
    throw cfl_error(dt * speed / dx(), timing().cfl_limit, record.clock.value);
  }

  aligned_vector<fields_type> buffers_;
  /// What had passed the ends after each Euler step that is kept.
  aligned_vector<end_masses> kept_passed_;
  std::size_t buffer_count_ = 0;
  double cfl_;
  std::optional<double> fixed_step_;
  double max_step_;
  int creeping_steps_ = 0;
  watched_wave watched_;
  std::optional<run_record<T, counted>> calm_;
};

// These are not inline, so that twophase::compiled can hold them and all that they call.

template <class Work>
integrator<Work>::integrator(Work&& work, const step_control& control, double start_time)
    : sweep(std::move(work)),
      buffers_(working_buffers() + 1,
               fields_type(sweep.place().grid, sweep.place().cells, sweep.place().policy)),
      kept_passed_(timing().kept),
      cfl_(control.cfl.value_or(timing().default_cfl)),
      fixed_step_(control.fixed_step),
      max_step_(control.max_step.value_or(infinity<double>())) {
  validate(control, timing().cfl_limit);
  record.clock.value = start_time;
  together(sweep.place().policy, [&] {
    add_buffers(working_buffers() + (sweep.place().cells.size() <= small_grid ? 1 : 0));
  });
}

template <class Work>
double integrator<Work>::adopt_spare(stage_kind kind, double time) {
  const state_type u = spare().all();
  sweep.place().exchange(u);
  const stage_report report = sweep.run({kind, u, u, u, single_stage[0], time, 0, 0});
  if (report.fault) sweep.work.fail(*report.fault, time);
  buffers_[0].swap(spare());
  calm_.reset();
  watched_ = {};
  return report.speed;
}

template <class Work>
void integrator<Work>::step(double target, const time_span& span) {
  const double time = record.clock.value;
  const double corner = sweep.work.next_corner(time);
  if (corner < target && !same_time(corner, target)) target = corner;
  const double wanted = std::min(largest_step(span.end, record.speed), target - time);
  const double foreseen =
      fixed_step_ ? infinity<double>() : foreseeable_step({time, time + wanted}, span);
  double speed = record.speed;
  int halvings = 0;
  for (int retries = 0;; ++retries) {
    const double largest = std::min(largest_step(span.end, speed), foreseen);
    const auto [dt, lands] = plan_step(record.clock, target, std::ldexp(largest, -halvings));
    if (fixed_step_ && exceeds_limit(dt, speed)) fail_limit(dt, speed);
    if (!lands && same_time(time, time + dt)) {
      throw_message<limit_error>({"the step ", dt, " is too small for the clock at t = ", time,
                                  ": ", bound_on_step(speed)});
    }

    const attempt tried = try_step(dt, speed, halvings);
    if (exceeds_limit(dt, tried.met_speed)) {
      if (retries > 4 * max_halvings) fail_limit(dt, tried.met_speed);
      speed = tried.met_speed;
    } else if (!tried.fault) {
      // A run that only creeps on by tiny steps has met a limit of the model.
      creeping_steps_ = halvings > max_halvings / 2 ? creeping_steps_ + 1 : 0;
      return accept(tried, dt, lands ? std::optional(target) : std::nullopt, retries);
    } else if (fixed_step_ || halvings == max_halvings || creeping_steps_ > 100 ||
               (tried.fault->cause == state_fault::outside_table && halvings >= table_halvings) ||
               same_time(time, time + dt / 4)) {
      sweep.work.fail(*tried.fault, time + dt);
    } else {
      ++halvings;
    }
  }
}

}  // namespace twophase::detail
