// A pipeline's checkpoints, in the format of all others. docs/files.md has it.
#pragma once

#include <twophase/io/checkpoint.hpp>
#include <twophase/pipeline/run/pipeline_solver.hpp>
#include <twophase/pipeline/run/stored_equipment.hpp>

namespace twophase {

namespace detail {

/// A closure may be any callable, so it is known by its forces in one flow.
template <class Line>
class closure_sample {
 public:
  /// The place of the first of `values` among a line's parameters.
  static constexpr std::size_t place = 14;

  explicit closure_sample(const Line& line) : line_(line) {}

  /// The slip of slugs is fitted, and may be corrected. So a closure that has them is known by the
  /// wall alone: by the friction of a full pipe at the same j, scaled to this flow's density.
  std::array<double, 2> values() const {
    if (!has_slugs()) return forces();
    const friction_matrix<> full = friction_at(1, 0, speed);
    const double density_share = holdup * v_l + (1 - holdup) * v_g / line_.liquid().density;
    return {(full.on_liquid(0, speed) + full.on_gas(0, speed)) * density_share / speed, 0};
  }

  /// Files may also hold the `forces` of a closure with slugs. Their sum is the wall's friction,
  /// unless the flow is too viscous to be all slugs; those files cannot be told apart.
  bool fits_with_slugs(double on_liquid, double on_gas) const {
    constexpr double traces = 1e-5;    // of gas in the full pipe
    constexpr double all_slugs = 1e4;  // a Reynolds number
    const auto agree = [](double a, double b) { return std::abs(a - b) <= traces * std::abs(b); };
    const double reynolds = mixture_reynolds(flow_at(holdup, v_g, v_l), speed);
    return has_slugs() && (agree(on_liquid + on_gas, values()[0]) ||
                           (agree(on_liquid, forces()[0]) && agree(on_gas, forces()[1])) ||
                           (on_gas != 0 && reynolds < all_slugs));
  }

 private:
  static constexpr double holdup = 0.4;
  static constexpr double v_g = 3;
  static constexpr double v_l = 1;
  static constexpr double speed = holdup * v_l + (1 - holdup) * v_g;

  local_flow<> flow_at(double alpha, double gas, double liquid) const {
    return line_.flow_at(line_.place_at(0, {0.6, 0.8}), alpha, 1.0, line_.liquid().density, gas,
                         liquid);
  }
  friction_matrix<> friction_at(double alpha, double gas, double liquid) const {
    return as_matrix(line_.friction()(flow_at(alpha, gas, liquid)));
  }
  std::array<double, 2> forces() const {
    const friction_matrix<> friction = friction_at(holdup, v_g, v_l);
    return {friction.on_liquid(v_g, v_l), friction.on_gas(v_g, v_l)};
  }
  bool has_slugs() const { return friction_at(1, speed, speed).relaxation.pull != 0; }

  const Line& line_;
};

void add_course(fingerprint& print, const pipeline_model auto& line) {
  add_profile(print, line.profile());
  for (const pipe_segment& segment : line.segments()) {
    print.parameters.push_back({"the start of a segment", segment.from, rounding_of_builds});
    print.parameters.push_back({"the bore of a segment", segment.bore, rounding_of_builds});
    print.parameters.push_back(
        {"the roughness of a segment", segment.roughness, rounding_of_builds});
  }
}

/// With heat. The closure is known by its friction in a pipe that is full of water.
template <class Run>
fingerprint fingerprint_of_line(const Run& run, const auto& state) {
  const auto& line = run.stepper.line;
  const local_fluids usual{water(), air()};
  const friction_matrix<> full = as_matrix(
      line.friction()(line.flow_at(line.place_at(0, {0.6, 0.8}), 1.0, 1.0, usual.liquid.density,
                                   2.0, 2.0, usual.friction_properties())));
  fingerprint print{6,
                    {{"the section's area", line.section().area(), rounding_of_builds},
                     {"the section's height", line.section().height()},
                     {"the roughness", line.segment_at(0).roughness},
                     {"gravity", line.gravity()},
                     {"delta", line.delta()},
                     {"the closure's drag", full.on_liquid(2, 2) + full.on_gas(2, 2), 1e-5}}};
  for (const parameter& each : parameters_of_heat(line, run.stepper.heat.wall, state))
    print.parameters.push_back(each);
  add_course(print, line);
  return print;
}

/// The gas too is known by its values.
template <class Run>
fingerprint fingerprint_of_line(const Run& run, const line_state& /*state*/) {
  const auto& line = run.stepper.line;
  const liquid_properties& liquid = line.liquid();
  const auto [on_liquid, on_gas] = closure_sample(line).values();
  fingerprint print{4,
                    {{"the section's area", line.section().area(), rounding_of_builds},
                     {"the section's height", line.section().height()},
                     {"the liquid's density", liquid.density},
                     {"the liquid's viscosity", liquid.viscosity},
                     {"the surface tension", liquid.surface_tension},
                     {"the liquid's speed of sound", liquid.sound_speed},
                     {"the vapour pressure", liquid.vapour_pressure},
                     {"the gas's density at 1 bar", line.gas().density(1e5), rounding_of_builds},
                     {"the gas's density at 100 bar", line.gas().density(1e7), rounding_of_builds},
                     {"the gas's viscosity", line.gas().viscosity()},
                     {"the roughness", line.segment_at(0).roughness},
                     {"gravity", line.gravity()},
                     {"delta", line.delta()},
                     {"the driving gradient", line.driving_gradient()},
                     {"the closure's drag on the liquid", on_liquid, rounding_of_builds},
                     {"the closure's drag on the gas", on_gas, rounding_of_builds}}};
  add_course(print, line);
  return print;
}

template <class Line>
void require_same_line(const std::filesystem::path& path, const hdf5_file& file, const Line& line,
                       std::vector<parameter> ours) {
  if constexpr (isothermal_line<Line>) {
    constexpr std::size_t k = closure_sample<Line>::place;
    if (file.length("parameters") == ours.size()) {
      const auto stored = file.read_array<double>("parameters", ours.size());
      if (closure_sample(line).fits_with_slugs(stored[k], stored[k + 1])) {
        for (const std::size_t each : {k, k + 1}) ours[each].value = stored[each];
      }
    }
  }
  require_same_parameters(path, file, ours);
}

/// A file may lack these, which only tell of earlier steps.
inline constexpr const char* settled_row = "settled_mixture";
inline constexpr const char* fastest_row = "fastest_flow";

/// Calls `visit(name, entries, is_signed)` on each row of a state.
void for_each_stored_row(auto& state, const auto& visit) {
  const auto cells = static_cast<std::size_t>(state.count);
  const auto stored = [&](const char* name, auto& values, std::size_t size) {
    visit(name, std::span(&values[0], size), size > cells);
  };
  stored("mass_gas", state.mass.gas, cells);
  stored("mass_liquid", state.mass.liquid, cells);
  stored("pressure", state.pressure, cells);
  stored("velocity_gas", state.velocity.gas, cells + 1);
  stored("velocity_liquid", state.velocity.liquid, cells + 1);
  stored("flow_gas", state.flow.gas, cells + 1);
  stored("flow_liquid", state.flow.liquid, cells + 1);
  stored("face_holdup", state.face_holdup, cells + 1);
  stored("wave_lead", state.wave_lead, cells + 1);
  stored("direction", state.direction, cells + 1);
  stored(settled_row, state.settled_mixture, cells + 1);
  visit(fastest_row, std::span(&state.fastest_flow, 1), false);
  if constexpr (requires { state.energy; }) {
    stored("temperature", state.temperature, cells);
    visit("energy", std::span(&state.energy[0], cells), true);
    for (std::size_t j = 0; j < state.wall.size(); ++j)
      visit(message("wall_", j), std::span(&state.wall[j][0], cells), true);
    constexpr std::array places{"left", "right", "wall", "devices"};
    for (std::size_t k = 0; k < places.size(); ++k) {
      visit(message("energy_passed_", places.at(k)), std::span(&state.passed.at(k).value, 1), true);
      visit(message("energy_carry_", places.at(k)), std::span(&state.passed.at(k).carry, 1), true);
    }
    visit("grace", std::span(&state.grace, 1), false);
    if (!state.changes_phase) return;
    stored("whole_mass", state.whole_mass, cells);
    visit("excess_mass", std::span(&state.excess_mass[0], cells), true);
    for (std::size_t k = 0; k < state.excess_passed.size(); ++k) {
      auto& sum = state.excess_passed.at(k);
      const char* const place = k < 2 ? places.at(k) : places.back();
      visit(message("excess_passed_", place), std::span(&sum.value, 1), true);
      visit(message("excess_carry_", place), std::span(&sum.carry, 1), true);
    }
  }
}

/// Changes the run only after all checks have passed.
template <class Run>
void restore_line(const std::filesystem::path& path, const hdf5_file& file, Run& run) {
  decltype(run.now) state{line_state{run.grid.cells()}};
  if constexpr (requires { state.energy; }) {
    // The fluid is compared in the file's first cell.
    state.wall.resize(run.stepper.heat.wall.rings(), row(state.count));
    state.changes_phase = run.now.changes_phase;
    require_same_kind<double>(path, file, {6, {}}, run.grid);
    file.read("pressure", {0}, std::span(&state.pressure[0], 1));
    file.read("temperature", {0}, std::span(&state.temperature[0], 1));
  }
  const fingerprint print = fingerprint_of_line(run, state);
  require_same_kind<double>(path, file, print, run.grid);
  require_same_line(path, file, run.stepper.line, print.parameters);
  const auto capacities =
      file.read_array<double>("capacity", static_cast<std::size_t>(run.grid.cells()));
  for (index i = 0; const double stored : capacities) {
    require_same(path, {"the volume of a cell and its tank", run.stepper.mesh.capacity[i++], 1e-9},
                 stored);
  }

  const auto record = read_record<double, 2>(path, file);
  for_each_stored_row(state,
                      [&](const std::string& name, std::span<double> values, bool signed_values) {
                        if (name == settled_row && !file.has(name)) return state.settle_mixture();
                        if (name == fastest_row && !file.has(name)) return;
                        file.read(name, {0}, values);
                        if (!std::ranges::all_of(values, [&](double value) {
                              return std::isfinite(value) && (signed_values || value >= 0);
                            })) {
                          throw file_error(file_fault::corrupted, utf8(path),
                                           message("its ", name, " is out of range"));
                        }
                      });
  const stored_equipment equipment(path, file);
  run.now = std::move(state);
  run.record = record;
  run.survey();
  run.stepper.read_devices(run.now, run.record.clock.value);
  equipment.give_to(run.stepper.equipment);
}

/// The file's grid, if it and `ours` are two of those that a default can give.
template <class Line>
std::optional<pipeline_grid> other_default_grid(const hdf5_file& file, const Line& line,
                                                const pipeline_grid& ours) {
  const auto cells = static_cast<std::ptrdiff_t>(file.read_array<std::int64_t>("kind", 3)[2]);
  if (cells == ours.cells()) return std::nullopt;
  const pipeline_grid usual = grid_along(line);
  if (ours != usual) return std::nullopt;
  if (cells == fewest_default_cells(line)) return grid_along(line, cells);
  for (const auto& [left, right] : {std::pair{false, true}, {true, false}, {true, true}}) {
    const pipeline_grid finer = finer_at_ends(usual, left, right);
    if (finer.cells() != cells) continue;
    // Either end alone may give as many cells.
    const double last = file.read_array<double>("capacity", static_cast<std::size_t>(cells)).back();
    if (left || last < 0.99 * line.area_at(usual.right()) * usual.length(usual.cells() - 1))
      return finer;
  }
  return std::nullopt;
}

}  // namespace detail

template <class Line, class Limiter, class Path>
void write_checkpoint(const std::filesystem::path& path,
                      const pipeline_solver<Line, Limiter, Path>& solver) {
  const auto& run = detail::solver_access::integrator_of(solver);
  std::size_t fields = 1;
  detail::for_each_stored_row(run.now, [&](const auto&... /*row*/) { ++fields; });
  detail::atomic_file draft(path);
  detail::hdf5_file file = detail::begin_checkpoint(
      draft, path, detail::fingerprint_of_line(run, run.now), run.grid, run.record, fields);
  const auto store = [&](const std::string& name, std::span<const double> values,
                         bool /*is_signed*/) {
    file.add_dataset<double>(name, {values.size()});
    file.write(name, {0}, values);
  };
  store("capacity", {&run.stepper.mesh.capacity[0], static_cast<std::size_t>(run.grid.cells())},
        false);
  detail::for_each_stored_row(run.now, store);
  detail::stored_equipment::write(run.stepper.equipment, file);
  detail::finish_checkpoint(file, draft);
}

/// A solver on the default grid also takes a file of another grid that a default can give: coarser,
/// or finer at an end. It then goes on with that grid.
template <class Line, class Limiter, class Path>
void read_checkpoint(const std::filesystem::path& path,
                     pipeline_solver<Line, Limiter, Path>& solver) {
  auto& run = detail::solver_access::integrator_of(solver);
  detail::check_seal(path);
  const detail::hdf5_file file = detail::hdf5_file::open(path);
  if (const auto grid = detail::other_default_grid(file, solver.model(), run.grid)) {
    auto other = run.on_grid(*grid);
    detail::restore_line(path, file, other);
    // A closure need not be assignable.
    std::destroy_at(&run);
    std::construct_at(&run, std::move(other));
  } else {
    detail::restore_line(path, file, run);
  }
  detail::solver_access::loop_of(solver).restart_at(solver.time());
}

}  // namespace twophase
