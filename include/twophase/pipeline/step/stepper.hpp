// One semi-implicit step of a pipeline: the velocities up to the new pressure, that pressure, and
// then the masses. Sound and friction do not bound it. docs/pipeline_scheme.md has the equations.
#pragma once

#include <twophase/pipeline/step/ends.hpp>
#include <twophase/pipeline/step/forecast.hpp>
#include <twophase/pipeline/step/long_steps.hpp>
#include <twophase/pipeline/step/pressure.hpp>

namespace twophase::detail {

/// Why a step was too long, if it was.
enum class line_fault {
  none,
  overdrawn,
  drained,
  no_pressure,
  no_split,
  not_finite,
  no_temperature
};

struct line_report {
  line_fault fault = line_fault::none;
  /// Where the fault lies, or else the fastest flow.
  index face = 0;
  /// The phase that an end overdraws, or that devices drain from a cell.
  phase which = phase::gas;
  /// See pace.hpp. `rate` is as much of `courant` as the step must keep to.
  double courant = 0;
  double rate = 0;
  double compression = 0;
  double swing = 0;
  double cooling = 0;
};

/// The velocities belong to the middles of the steps, or uneven steps would damp a swing. But a
/// change at an end did not act through half of a long step before it.
double between_middles(const auto& for_each_input, double time, double last_dt, double dt) {
  constexpr double longest_past = 3;  // in steps of now
  double past = last_dt;
  for_each_input([&](const time_function<double>& input) {
    if (past > longest_past * dt && input(time + dt) != input(time)) past = longest_past * dt;
  });
  return (past + dt) / 2;
}

template <pipeline_model Line, limiter Limiter>
class line_stepper {
 public:
  using state = typename parts_of<Line>::state;

  line_stepper(Line model, const pipeline_grid& grid, std::array<line_end, 2> both_ends,
               std::vector<placed_device> devices, Limiter limit)
      : line(std::move(model)),
        ends(std::move(both_ends)),
        mesh(line, grid, is_ring(ends)),
        heat(line, grid, mesh),
        equipment(std::move(devices), grid, line.profile(), ends),
        limiter_(std::move(limit)) {
    if constexpr (isothermal_line<Line>) require_no_temperature(ends);
    for (std::size_t side = 0; side < 2; ++side) {
      if (const auto* flows = std::get_if<inlet_flows>(&ends[side])) {
        mesh.capacity[line_side(mesh.count, side).cell] +=
            require_non_negative(flows->gas_volume, "an inlet's gas volume");
      }
    }
  }

  /// Looks at a state, so that `cells` and `surface` show it and a step can start from it.
  template <number V>
  void survey(state& now) {
    cells.template weigh<V>(line, mesh, now);
    finish_survey<V>(now);
  }

  /// Calls `look` on each value of an end or a device that may change in time.
  void for_each_input(const std::invocable<time_function<double>> auto& look) const {
    for (const line_end& end : ends) detail::for_each_input(end, look);
    equipment.for_each_input(look);
  }

  /// Gives the devices the readings of a state that no step has led to.
  void read_devices(const state& now, double time) {
    if (equipment.is_empty()) return;
    std::ranges::fill(equipment.readings, device_reading{});
    equipment.begin(for_devices(now, time, 0));
    equipment.accept(now, 0);
  }

  /// From `now`, which was surveyed last, to `next`. If there is no fault, that is surveyed.
  template <number V>
  line_report step(state& now, state& next, double time, double dt, double last_dt) {
    equipment.controls.plan(time, dt);
    const auto end_at = [&](std::size_t side) {
      return end_in_step(line, mesh, cells, surface, now, ends[side], side, time, dt,
                         equipment.setting_of_end(side));
    };
    std::array both{end_at(0), end_at(1)};
    const std::span open_ends(both.data(), mesh.ring ? 0 : 2);

    // 1. What comes to each face.
    if constexpr (has_heat) heat.look_outside(line, open_ends, now, time, dt, cells);
    const device_step seen = for_devices(now, time, dt);
    if (!equipment.is_empty()) equipment.begin(seen);
    for (auto& end : open_ends) end.fill_cell_outside();
    surface.reconstruct<V>(limiter_, mesh, line.section().height(), now, dt);
    for (const auto& end : open_ends) end.bring_holdup_to_face();
    forces_.reconstruct<V>(limiter_, mesh, surface, now);

    // 2. Momentum.
    const auto inputs = [this](const auto& look) { this->for_each_input(look); };
    forces_.predict<V>(line, mesh, cells, surface, now, equipment.stirring_gas(now.flow.gas),
                       between_middles(inputs, time, last_dt, dt), next);
    for (const auto& end : open_ends)
      end.restrain(forces_.responses, next.face_holdup[end.at.face]);

    // 3. The pressure.
    fed_mass_ = now.mass;
    for (const auto& end : open_ends) {
      pressure_.set_density_outside(end.at.outside, end.density_outside());
      if (const auto lacking = end.feed(fed_mass_, dt))
        return {line_fault::overdrawn, end.at.face, *lacking};
    }
    if (!equipment.is_empty())
      equipment.enter(seen, forces_.responses, next.face_holdup, fed_mass_);
    if constexpr (has_heat)
      heat.template foresee<V>(line, mesh, surface.holdup, now, equipment.exchanges, dt, cells);
    const auto devices_hold = [&] {
      return equipment.follow(seen, next.pressure, forces_.responses, fed_mass_);
    };
    const bool is_long = is_long_step<V>(mesh, now, forces_.wave_speed, dt);
    first_round<V>(now, next.face_holdup, dt, is_long);
    if (const auto cell =
            pressure_.finish<V>(line, mesh, fed_mass_, now.pressure, forces_.responses, dt, cells,
                                next, equipment, devices_hold))
      return {line_fault::no_pressure, *cell};
    if (const auto lack = equipment.overdrawn(fed_mass_))
      return {line_fault::drained, lack->first, lack->second};

    // 4. The masses.
    const auto carried_beyond = [&](index f) {
      return is_long ? forecast_.carried_at<V>(f) : V(0);
    };
    transport_.ask<V>(mesh, surface, forces_.responses, pressure_.change, carried_beyond, next);
    equipment.limit_counterflow(transport_);
    transport_.offer<V>(mesh, fed_mass_, cells.volume, dt);
    for (const auto& end : open_ends) end.offer(transport_);
    if (is_long) transport_.pass_on(cells.density);
    transport_.split<V>(mesh, forces_.standing, next);
    const bool has_sufficed = line_transport::move<V>(mesh, fed_mass_, dt, next);

    // 5. How far it went.
    line_report report{
        .courant = courant_rates<V>(mesh, transport_, forces_.wave_speed, next, dt, courant_)};
    if (!is_finite(report.courant) || !has_sufficed) return fault_of_transport();
    for (const auto& end : open_ends) end.record_given_flows(next);
    equipment.record_velocities_at_ends(next);
    const double draining = equipment.draining_rate(seen);
    report.compression = compression_in<V>(cells, surface.holdup, pressure_.change);
    report.swing = swing_in(cells, surface.holdup, pressure_.change, next, report.compression);

    // 6. The energy.
    double of_energy = 0;
    if constexpr (has_heat) {
      heat.template carry<V>(limiter_, mesh, cells, now, equipment.exchanges, dt, next);
      if (const auto cell = heat.template settle<V>(line, mesh, now, dt, cells, next))
        return {line_fault::no_temperature, *cell};
      report.cooling = heat.template cooling<V>(mesh, cells, now, next);
      of_energy = heat.renewal() / dt;
    }
    equipment.record_flows_at_ends(next);
    finish_survey<V>(next);

    // 7. How much of the Courant number counts. Heat stirs a line, so no faint wave does then.
    const change_scale scale(has_heat ? infinity<double>() : now.fastest_flow,
                             std::sqrt(line.gravity() * line.section().height()));
    const double needed = largest_needed_rate<V>(mesh, cells, courant_, scale, now, dt, next);
    report.rate = std::max(std::min(std::max(needed, of_energy), report.courant), draining);
    report.courant = std::max(report.courant, draining);
    return report;
  }

  /// Of the last step.
  index fastest_face() const {
    return std::max_element(&courant_[0], &courant_[mesh.count] + 1) - &courant_[0];
  }

  const Limiter& slope_limiter() const { return limiter_; }

  Line line;
  std::array<line_end, 2> ends;
  line_mesh mesh;
  typename parts_of<Line>::contents cells{cell_contents{mesh.count}};
  line_surface surface{mesh.count};
  typename parts_of<Line>::heat heat;
  line_equipment equipment;

 private:
  static constexpr bool has_heat = !isothermal_line<Line>;

  static bool is_ring(const std::array<line_end, 2>& both) {
    const bool left = std::holds_alternative<periodic>(both[0]);
    if (left != std::holds_alternative<periodic>(both[1]))
      throw input_error("a periodic boundary must hold at both ends");
    return left;
  }

  device_step for_devices(const state& now, double time, double dt) const {
    device_step seen{mesh,
                     cells,
                     surface,
                     now,
                     time,
                     dt,
                     line.gravity(),
                     line.vapour_pressure(),
                     line.section().height()};
    if (equipment.is_empty()) return seen;
    seen.fluids_in = [this, &now](index i) { return cells.fluids_at(line, i, now.pressure[i]); };
    if constexpr (has_heat) {
      seen.feed_gas_share = feed_gas_share(line);
      if (cells.transfer.is_active) {
        seen.standard_gas_in = [this](index i) {
          const auto& [gas, liquid] = cells.transfer.excesses;
          return per_fluid<double>{feed_gas_share(line) + gas[i], feed_gas_share(line) + liquid[i]};
        };
      }
      seen.let_in = [this](cell_exchange& flows, double p, std::optional<double> temperature) {
        heat.let_in(line, mesh, cells, p, temperature, flows);
      };
    }
    return seen;
  }

  /// Of the pressure. A long step's flows change slowly, so its gas goes as in the last one.
  template <number V>
  void first_round(const line_state& now, const row& face_holdup, double dt, bool is_long) {
    const row& gas_ways = is_long ? now.velocity.gas : forces_.responses.velocity.gas;
    tridiagonal_system& volumes =
        pressure_.begin<V>(line, mesh, fed_mass_, now.pressure, forces_.responses, gas_ways, dt,
                           cells, face_holdup, equipment);
    if (!is_long) return volumes.solve(mesh.ring);
    forecast_.linearise<V>(mesh, cells, surface, forces_, now, face_holdup, line.gravity(), dt);
    forecast_.balance<V>(mesh, cells, surface.holdup, now.mass, fed_mass_, dt);
    forecast_.solve(mesh, volumes, dt);
    forecast_.push<V>(mesh, forces_);
    equipment.push([this](index f) { return forecast_.back_pressure<double>(f); });
  }

  template <number V>
  void finish_survey(line_state& now) {
    cells.template measure<V>(line, mesh, now.mass, now.pressure, mesh.cells());
    surface.template survey<V>(line.section(), mesh, cells);
    now.pressure.extend(mesh.ring);
    for_both_fluids(
        [&](row& density, row& mass, row& velocity, row& flow) {
          density.extend(mesh.ring);
          if (mesh.ring) mass.extend(true);
          velocity.extend_faces(mesh.ring);
          flow.extend_faces(mesh.ring);
        },
        cells.density, now.mass, now.velocity, now.flow);
  }

  line_report fault_of_transport() const {
    const index face = fastest_face();
    const bool is_known = is_finite(transport_.total[face]);
    return {.fault = is_known ? line_fault::no_split : line_fault::not_finite, .face = face};
  }

  Limiter limiter_;
  line_forces forces_{mesh.count};
  pressure_solver pressure_{mesh.count};
  holdup_forecast forecast_{mesh.count};
  line_transport transport_{mesh.count};
  /// The masses with what given flows bring in the step.
  per_fluid<row> fed_mass_ = two_rows(mesh.count);
  row courant_{mesh.count};
};

}  // namespace twophase::detail
