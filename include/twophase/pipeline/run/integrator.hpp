// The steps of a pipeline: their size and their retries. The state changes only when one succeeds.
#pragma once

#include <twophase/fluid/equilibrium.hpp>
#include <twophase/grid/initial_data.hpp>
#include <twophase/pipeline/run/step_rules.hpp>
#include <twophase/run/record.hpp>
#include <twophase/run/time_loop.hpp>

namespace twophase::detail {

template <pipeline_model Line, limiter Limiter, number V>
class line_integrator {
 public:
  [[gnu::cold]] line_integrator(Line line, pipeline_grid cells, std::array<line_end, 2> ends,
                                std::vector<placed_device> devices, Limiter limit,
                                const step_control& control, double start_time)
      : grid(std::move(cells)),
        stepper(std::move(line), grid, std::move(ends), std::move(devices), std::move(limit)),
        control_(control),
        cfl_(control.cfl.value_or(usual_courant)),
        fixed_step_(control.fixed_step),
        max_step_(control.max_step.value_or(infinity<double>())) {
    validate(control, 1);
    record.clock.value = start_time;
  }

  /// The same line, ends and settings, with no state yet.
  line_integrator on_grid(pipeline_grid cells) const {
    line_integrator other{stepper.line,
                          std::move(cells),
                          stepper.ends,
                          stepper.equipment.devices,
                          stepper.slope_limiter(),
                          control_,
                          0};
    other.stepper.equipment.controls = stepper.equipment.controls;
    return other;
  }

  /// Takes the means of the pressure and the holdup over each cell, and the velocities at the
  /// faces.
  template <std::invocable<double> Initial>
  void start(const Initial& initial) {
    const line_mesh& mesh = stepper.mesh;
    const auto checked = [&](double x) { return require_state(initial(x)); };
    if constexpr (has_heat) start_temperatures(initial);
    for (index i = 0; i < mesh.count; ++i) {
      const auto mean = [&](double pipe_state::*part) {
        if constexpr (is_point_values<Initial>) return checked(grid.centre(i)).*part;
        return gauss_mean<3, double>([&](double x) { return checked(x).*part; }, grid.node(i),
                                     grid.node(i + 1));
      };
      const double p = now.pressure[i] = mean(&pipe_state::pressure);
      const double liquid = mean(&pipe_state::holdup) * mesh.volume[i];
      const local_fluids& fluids = fluids_in(i, p);
      now.mass.liquid[i] = liquid * liquid_density(fluids.liquid, p);
      const double void_volume = std::max(mesh.capacity[i] - liquid, 0.0);
      now.mass.gas[i] =
          is_vapour(checked(grid.centre(i))) ? 0 : void_volume * checked_density(fluids, p);
      if constexpr (has_heat) start_composition(i, initial(grid.centre(i)));
    }
    for (index f = 0; f <= mesh.count; ++f) {
      const pipe_state u = checked(grid.node(f));
      const bool closed =
          (f == 0 || f == mesh.count) && std::holds_alternative<wall>(stepper.ends[f == 0 ? 0 : 1]);
      const local_fluids& fluids = fluids_in(std::min(f, mesh.count - 1), u.pressure);
      now.face_holdup[f] = u.holdup;
      now.velocity.gas[f] = closed ? 0 : u.gas_velocity;
      now.velocity.liquid[f] = closed ? 0 : u.liquid_velocity;
      now.direction[f] =
          direction_of<double>({(1 - u.holdup) * u.gas_velocity, u.holdup * u.liquid_velocity});
      now.flow.gas[f] =
          mesh.area[f] * (1 - u.holdup) * now.velocity.gas[f] * fluids.gas.density(u.pressure);
      now.flow.liquid[f] = mesh.area[f] * u.holdup * now.velocity.liquid[f] *
                           liquid_density(fluids.liquid, u.pressure);
    }
    now.settle_mixture();
    // No step has shown the speeds yet, so the first would suit any.
    constexpr double any_speed = 300;
    record.speed = any_speed * *std::max_element(&mesh.per_length[0], &mesh.per_length[mesh.count]);
    survey();
    if constexpr (has_heat)
      stepper.heat.start(stepper.line.gravity(), stepper.surface.holdup, stepper.cells, now);
    stepper.read_devices(now, record.clock.value);
  }

  void survey() {
    on_path([this]<number W>() { stepper.template survey<W>(now); });
  }

  /// The step that the settings and the last step's flow allow.
  double largest_step() const {
    return std::min(fixed_step_.value_or(cfl_ / record.speed), max_step_);
  }

  /// Only the settings are known ahead: a pipeline's steps change by orders of magnitude.
  double expected_step(double /*target*/) const {
    return std::min(fixed_step_.value_or(infinity<double>()), max_step_);
  }

  [[gnu::cold]] std::string bound_on_step() const {
    if (fixed_step_ || cfl_ / record.speed >= max_step_) return "the settings bound the step";
    return message("the flow is fastest for its cells at x = ", grid.node(stepper.fastest_face()));
  }

  void undo_collapse() { survey(); }

  double next_corner(double time) const {
    double next = stepper.equipment.controls.next_start(time);
    for_all_inputs(
        [&](const time_function<double>& input) { next = std::min(next, input.next_time(time)); });
    return next;
  }

  void step(double target, const time_span& run) {
    const double time = record.clock.value;
    double largest = largest_step();
    if (!fixed_step_)
      largest = std::min(largest, foreseeable_step({time, std::min(time + largest, target)}, run));
    for (int retries = 0;; ++retries) {
      const auto [dt, lands] = plan_step(record.clock, target, largest);
      const double past = past_of_step(record.counts.last_step, dt, retries);
      line_report report;
      on_path([&, length = dt]<number W>() {
        report = stepper.template step<W>(now, next_, time, length, past);
      });
      const step_verdict verdict =
          fixed_step_ ? judge_fixed_step(report, dt) : judge_step(report, dt, cfl_, retries);
      if (verdict.stands) {
        return accept(dt, lands ? std::optional(target) : std::nullopt,
                      next_pace(report, dt, largest, cfl_), retries);
      }
      bool is_at_edge = false;
      if constexpr (has_heat) is_at_edge = note_fault_of_fluid(report);
      survey();
      if (fixed_step_ && report.fault == line_fault::none)
        throw cfl_error(dt * report.courant, 1, time);
      if (fixed_step_ || is_at_edge || retries == most_retries || same_time(time, time + dt / 4))
        fail(report, time + dt);
      largest = verdict.shorter;
    }
  }

  pipeline_grid grid;
  line_stepper<Line, Limiter> stepper;
  typename parts_of<Line>::state now{line_state{stepper.mesh.count}};
  /// Its `speed` is the Courant number of a step of one second, and its masses are in kg.
  run_record<double, 2> record;

 private:
  static constexpr bool has_heat = !isothermal_line<Line>;
  static constexpr int most_retries = 30;

  /// A grid shorter than a batch takes the scalar path.
  void on_path(const auto& work) {
    if (stepper.mesh.count >= lanes<V>) return work.template operator()<V>();
    work.template operator()<double>();
  }

  void for_all_inputs(const auto& look) const {
    stepper.for_each_input(look);
    if constexpr (has_heat) {
      for (const auto& each : stepper.line.around()) look(each.ambient_change);
    }
  }

  decltype(auto) fluids_in(index cell, double pressure) const {
    return stepper.cells.fluids_at(stepper.line, cell, pressure);
  }

  template <class Initial>
  void start_temperatures(const Initial& initial) {
    stepper.heat.wall.set_time(stepper.line.around(), record.clock.value);
    for (index i = 0; i < grid.cells(); ++i) {
      double& t = now.temperature[i] = stepper.heat.wall.ambient[i];
      const auto state = initial(grid.centre(i));
      if constexpr (requires { state.temperature; })
        t = require_positive(state.temperature, "the initial temperature");
      require_fluid(stepper.line, require_state(state).pressure, t, grid.centre(i));
      stepper.cells.temperature[i] = t;
    }
  }

  /// Phases that share a cell are saturated. One that is alone has the given composition, as far as
  /// it can. Each keeps its volume.
  void start_composition(index i, const auto& given) {
    now.changes_phase = if_it_flashes(stepper.line.fluid(), [&](const auto& table) {
      const auto at = [&](double excess) {
        return table.nearest(now.pressure[i], now.temperature[i], excess);
      };
      double wanted = 0;
      if constexpr (requires { given.standard_gas_share; }) {
        if (const std::optional<double> share = given.standard_gas_share)
          wanted = table.excess_of(require_fraction(*share, "the initial share of standard gas"));
      }
      const auto feed = at(0);
      const bool has_both = now.mass.gas[i] > 0 && now.mass.liquid[i] > 0;
      const auto own = at(has_both ? feed.of_gas.value - feed.gap / 2 : wanted);
      now.mass.liquid[i] *= own.liquid.density / feed.liquid.density;
      now.whole_mass[i] = now.mass.gas[i] + now.mass.liquid[i];
      now.excess_mass[i] =
          now.mass.gas[i] * own.excess_of_gas() + now.mass.liquid[i] * own.excess_of_liquid();
    });
  }

  /// Returns whether the state is so near the edge of the fluid's range that no step helps. Any
  /// nearer, and rounding would decide whether the state itself lies within it.
  bool note_fault_of_fluid(const line_report& report) {
    if (report.fault != line_fault::no_temperature) return false;
    // An iteration that has strayed further is at fault itself: in K, and as a factor of p.
    constexpr double reach = 1;
    constexpr double pressure_reach = 10;
    const double before = now.temperature[report.face];
    const double after = std::clamp(next_.temperature[report.face], before - reach, before + reach);
    const double rise = next_.pressure[report.face] / now.pressure[report.face];
    fault_of_fluid_ = rise < pressure_reach
                          ? fault_of_fluid(stepper.line, next_.pressure[report.face], after)
                          : "";
    constexpr double nearest = 1e-9;
    return !fault_of_fluid_.empty() && std::abs(after / before - 1) + std::abs(rise - 1) < nearest;
  }

  /// Whether the pressure is that of a cavity of this size, as in a slack steady line.
  bool is_vapour(const pipe_state& u) const {
    const double vapour_pressure = stepper.line.vapour_pressure();
    return u.holdup < 1 && u.pressure < vapour_pressure &&
           std::abs(u.pressure / cavity<double>::pressure_for(1 - u.holdup, vapour_pressure) - 1) <
               1e-9;
  }

  pipe_state require_state(const pipe_state& u) const {
    if (!is_vapour(u))
      require_above_vapour(u.pressure, stepper.line.vapour_pressure(), "the initial pressure");
    require_fraction(u.holdup, "the initial holdup");
    require_finite(u.gas_velocity + u.liquid_velocity, "the initial velocities");
    return u;
  }

  static double checked_density(const local_fluids& fluids, double pressure) {
    const real_gas& gas = fluids.gas;
    const double density = gas.density(pressure);
    if (!(density > 0 && gas.density(1.001 * pressure) > density &&
          density < liquid_density(fluids.liquid, pressure))) {
      throw input_error(
          message("the gas's density must be positive, rise with the pressure and stay below the "
                  "liquid's, but is ",
                  density, " at ", pressure, " Pa"));
    }
    return density;
  }

  double foreseeable_step(const time_span& step, const time_span& run) const {
    double bound = infinity<double>();
    for_all_inputs([&](const time_function<double>& input) {
      const auto signal = [&input](double time) { return std::array{input(time), 0.0}; };
      if (is_opaque(input))
        bound = std::min(bound, straight_part(signal, step, run, samples_of_an_end));
    });
    return bound;
  }

  void accept(double dt, std::optional<double> landing, double rate, int retries) {
    std::swap(now, next_);
    line_equipment& equipment = stepper.equipment;
    if (!equipment.is_empty()) equipment.accept(now, dt);
    record.speed = std::max(rate, cfl_ / equipment.controls.accept(dt));
    record.count_step(dt, landing, retries);
    for (std::size_t p = 0; p < 2; ++p) {
      const row& flow = p == 0 ? now.flow.gas : now.flow.liquid;
      record.passed[p][0].add(dt * flow[0]);
      record.passed[p][1].add(dt * flow[stepper.mesh.count]);
    }
  }

  [[noreturn, gnu::cold]] void fail(const line_report& report, double time) const {
    const index face = report.fault == line_fault::none ? stepper.fastest_face() : report.face;
    const double x = grid.node(face);
    if (report.fault == line_fault::overdrawn)
      throw choked_end(report.which, face == 0 ? 0 : 1, x, time);
    if (report.fault == line_fault::drained)
      throw state_error(state_fault::choked, report.which, grid.centre(face), time,
                        "a device draws more of it than arrives");
    if (report.fault == line_fault::no_temperature && !fault_of_fluid_.empty())
      throw state_error(state_fault::inadmissible, phase::fluid, grid.centre(face), time,
                        fault_of_fluid_);
    const index cell = std::min(face, stepper.mesh.count - 1);
    const double pressure = now.pressure[cell];
    checked_density(fluids_in(cell, pressure), pressure);
    if (report.fault == line_fault::not_finite)
      throw state_error(state_fault::not_finite, phase::liquid, x, time, "check the closure");
    throw convergence_error(
        message("the scheme finds no step at x = ", x, ", t = ", time, ", where the pressure is ",
                pressure, " Pa: ",
                report.fault == line_fault::no_pressure      ? "the pressure does not converge"
                : report.fault == line_fault::no_temperature ? "the temperature does not converge"
                                                             : "the flow empties a cell"));
  }

  typename parts_of<Line>::state next_{line_state{stepper.mesh.count}};
  std::string fault_of_fluid_;
  step_control control_;
  double cfl_;
  std::optional<double> fixed_step_;
  double max_step_;
};

}  // namespace twophase::detail
