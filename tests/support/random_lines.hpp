// Seeded random pipelines of 0.025 to 1 m and 1 to 200 bar, with slopes up to vertical both ways.
// Each is started, shut in and started again.
#pragma once

#include "equipment.hpp"

namespace support {

template <class Closure>
struct random_pipeline {
  using line_type = tp::pipeline<tp::circle, Closure>;

  random_numbers random;
  Closure closure;
  /// For `random_devices`, if the line has any.
  std::optional<int> seed_of_devices{};
  double bore = random.log_uniform(0.025, 1);
  double pressure = random.log_uniform(1e5, 200e5);
  double usl = random.log_uniform(1e-3, 2);
  double usg = random.log_uniform(1e-2, 15);
  line_type line = draw_line();
  /// Of each of the three periods: as long as the mixture, or a slow bubble, needs for the line.
  double period = line.profile().length() / std::max(usl + usg, 0.1 * std::sqrt(9.81 * bore));

  explicit random_pipeline(int seed, Closure friction = {})
      : random(static_cast<std::uint64_t>(seed)), closure(friction) {}

  /// What a run needs besides the line.
  struct course_of_events {
    tp::pipeline_grid grid;
    tp::inlet_flows inlet;
    tp::outlet_conditions outlet;
    /// Of the liquid at the start.
    double surface;
  };

  tp::pipeline_solver<line_type> start() {
    const auto [grid, inlet, outlet, surface] = draw_events();
    return {line,
            grid,
            tp::line_at_rest(line, grid, surface, pressure),
            {.left = inlet, .right = outlet, .equipment = devices()}};
  }

  std::vector<tp::placed_device> devices() const {
    const double area = line.area_at(0);
    return devices(pressure, usg * area * line.gas().density(pressure),
                   usl * area * line.liquid().density, 2 * period);
  }

  std::vector<tp::placed_device> devices(double at, double gas, double liquid,
                                         double restart) const {
    if (!seed_of_devices) return {};
    return random_devices(*seed_of_devices, {line.profile().length(), bore, at, gas, liquid,
                                             (usl + usg) * line.area_at(0), period, restart});
  }

  course_of_events draw_events() {
    const tp::pipeline_grid grid = tp::grid_along(line, std::lround(random.uniform(16, 64)));
    const double area = line.area_at(0);
    const double ramp = period * random.log_uniform(1e-3, 0.2);
    const auto open_twice = [&](double value) {
      return tp::time_function<double>{{0, 0},          {ramp, value},
                                       {period, value}, {period + ramp, 0},
                                       {2 * period, 0}, {2 * period + ramp, value}};
    };
    const tp::inlet_flows inlet{.gas = open_twice(usg * area * line.gas().density(pressure)),
                                .liquid = open_twice(usl * area * line.liquid().density),
                                .gas_volume = chance(0.25) ? area * line.profile().length() : 0};
    tp::outlet_conditions outlet{.pressure = pressure};
    if (chance(0.6)) outlet.choke = {bore * random.uniform(0.3, 1), open_twice(1)};
    const double surface = chance(0.4)   ? -HUGE_VAL
                           : chance(0.5) ? HUGE_VAL
                                         : line.profile().elevation(grid.centre(8));
    return {grid, inlet, outlet, surface};
  }

  bool chance(double share) { return random.uniform(0, 1) < share; }

 private:
  line_type draw_line() {
    std::vector<tp::profile_point> points{{0, 0}};
    for (long pieces = std::lround(random.uniform(1, 6)); pieces > 0; --pieces) {
      const double length = bore * random.log_uniform(20, 2000);
      const double size = chance(0.2)   ? 1
                          : chance(0.5) ? random.uniform(0, 1)
                                        : random.log_uniform(1e-3, 0.1);
      const double sine = chance(0.15) ? 0 : chance(0.5) ? size : -size;
      points.push_back({points.back().distance + length, points.back().elevation + sine * length});
    }
    tp::pipeline_parameters fluids{
        .liquid = {random.uniform(650, 1100), random.log_uniform(3e-4, 0.1),
                   random.uniform(0.01, 0.075)},
        .gas = {tp::gas_properties::from_molar_mass(random.uniform(0.016, 0.03), 290, 1.5e-5),
                random.uniform(0.8, 1)},
        .roughness = chance(0.5) ? 5e-5 : 0};
    if (chance(0.3))
      fluids.segments = {{points.back().distance * random.uniform(0.2, 0.8),
                          bore * random.uniform(0.6, 1.5), 2e-5}};
    return {tp::circle{bore}, tp::pipe_profile(points), fluids, closure};
  }
};

/// A steady line's pressure drop, and bounds for it from each phase alone.
struct bounded_drop {
  double least = 0;
  double drop = 0;
  double most = 0;

  bool holds() const { return least <= drop && drop <= most; }
};

/// Uphill the weight lies between the gas's and the liquid's, and downhill the other way round.
/// Friction is at least 0.9 of the gas's alone, and at most that of a
/// pipe full of liquid at the mixture's speed. Nothing is returned for rates beyond critical flow.
template <class Closure>
std::optional<bounded_drop> steady_drop_of(const random_pipeline<Closure>& drawn) {
  const auto& whole = drawn.line;
  const tp::pipeline_grid grid = tp::grid_along(whole, 40);
  const double gas = drawn.usg * whole.area_at(0) * whole.gas().density(drawn.pressure);
  const double liquid = drawn.usl * whole.area_at(0) * whole.liquid().density;
  std::optional<tp::steady_profile> steady;
  try {
    steady = tp::steady_line(whole, grid, {gas, liquid}, {drawn.pressure});
  } catch (const tp::input_error&) {
    return std::nullopt;
  }
  // The liquid's surface may rise or fall by a bore, and the mixture speeds up on its way.
  const double level = whole.liquid().density * 9.81 * drawn.bore;
  const tp::pipe_state last = steady->cells.back().state;
  const double speeding =
      (gas * last.gas_velocity + liquid * last.liquid_velocity) / whole.area_at(grid.right());
  // A wider bore gives back part of the momentum that enters.
  const tp::pipe_state first = steady->cells.front().state;
  const double slowing =
      whole.area_at(grid.right()) <= whole.area_at(0)
          ? 0
          : (gas * first.gas_velocity + liquid * first.liquid_velocity) / whole.area_at(0) / 2;
  bounded_drop found{-level - slowing, steady->inlet_pressure - drawn.pressure, level + speeding};
  for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) {
    const double x = grid.centre(i);
    const tp::pipe_segment pipe = whole.segment_at(x);
    const double rho_g = whole.gas().density((*steady)(x).pressure);
    const double rho_l = tp::detail::liquid_density(whole.liquid(), (*steady)(x).pressure);
    const double usg = gas / (rho_g * whole.area_at(x));
    const auto friction = [&](double speed, double rho, double mu) {
      const double reynolds = rho * speed * pipe.bore / mu;
      return 2 * tp::fanning_factor(tp::churchill{}, reynolds, pipe.roughness / pipe.bore) * rho *
             speed * speed * grid.length(i) / pipe.bore;
    };
    found.least += 0.9 * friction(usg, rho_g, whole.gas().viscosity());
    found.most +=
        friction(usg + liquid / (rho_l * whole.area_at(x)), rho_l, whole.liquid().viscosity);
    for (const auto& [from, to] : {std::pair{grid.node(i), x}, {x, grid.node(i + 1)}}) {
      const double head = 9.81 * (whole.profile().elevation(to) - whole.profile().elevation(from));
      found.least += std::min(rho_g * head, rho_l * head);
      found.most += std::max(rho_g * head, rho_l * head);
    }
  }
  return found;
}

struct line_outcome {
  /// "finished", what is out of bounds, or an error's message.
  std::string verdict = "finished";
  tp::statistics counts;
  /// The change of a phase's mass that the ends do not explain, relative to all mass involved.
  double mass_defect = 0;
  /// The highest pressure, over the outlet's plus the full line's weight and friction, and the blow
  /// of liquid that is stopped from its fastest flow or fall.
  double pressure_share = 0;
  /// Of the fastest liquid that is more than a film, at the end of the shut-in.
  double speed_when_shut = 0;
};

/// In kg.
double moved_by_devices(const auto& run) {
  double sum = 0;
  for (const tp::device_reading& each : run.devices())
    sum += std::abs(each.gas_passed) + std::abs(each.liquid_passed);
  return sum;
}

/// `look` is a further observer.
template <class Closure, class Solver>
line_outcome run_to_end(const random_pipeline<Closure>& drawn, Solver& run, const auto& look) {
  const std::array before{run.inventory(tp::phase::gas), run.inventory(tp::phase::liquid)};
  line_outcome outcome;
  double highest = 0;
  try {
    run.advance_to(3 * drawn.period, look, [&](const auto& now) {
      for (std::ptrdiff_t i = 0; i < now.grid().cells(); ++i) {
        const tp::pipe_state u = now[i];
        highest = std::max(highest, u.pressure);
        if (now.time() == 2 * drawn.period && u.holdup > 1e-2)
          outcome.speed_when_shut = std::max(outcome.speed_when_shut, std::abs(u.liquid_velocity));
        if (!(u.holdup >= 0 && u.holdup <= 1 && u.pressure > 0 &&
              std::abs(u.gas_velocity + u.liquid_velocity) < 1e4))
          outcome.verdict = "out of bounds";
      }
    });
  } catch (const tp::error& failure) {
    outcome.verdict = failure.what();
  }
  outcome.counts = run.statistics();
  for (const tp::phase phase : {tp::phase::gas, tp::phase::liquid}) {
    const auto [in, out] = run.passed(phase);
    const double start = before.at(phase == tp::phase::gas ? 0 : 1);
    const double defect = std::abs(run.inventory(phase) - start - (in - out) - run.added(phase));
    outcome.mass_defect =
        std::max(outcome.mass_defect,
                 defect / (start + std::abs(in) + std::abs(out) + moved_by_devices(run) + 1e-300));
  }
  const double length = drawn.line.profile().length();
  const double speed = 3 * (drawn.usl + drawn.usg);
  const double specific = 9.81 * length + 0.05 * length / drawn.bore * speed * speed +
                          1400 * (speed + std::sqrt(2 * 9.81 * length));
  outcome.pressure_share = highest / (2 * drawn.pressure + drawn.line.liquid().density * specific);
  return outcome;
}

template <class Closure>
line_outcome run_random_line(int seed, Closure friction = {}, bool has_devices = false) {
  random_pipeline<Closure> drawn(seed, friction);
  if (has_devices) drawn.seed_of_devices = seed;
  auto run = drawn.start();
  return run_to_end(drawn, run, [](const auto& /*now*/) {});
}

}  // namespace support
