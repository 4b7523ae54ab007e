// Checkpoints, from which a run goes on with the same bits. docs/files.md has the format.
#pragma once

#include <twophase/io/fingerprint.hpp>
#include <twophase/io/hdf5_file.hpp>
#include <twophase/io/seal.hpp>
#include <twophase/run/system_solver.hpp>

namespace twophase {

namespace detail {

template <std::size_t Phases>
std::string dataset_name(std::string_view quantity, std::size_t p) {
  return message(quantity, "_", name(phase_of<Phases>(p)));
}

template <real T>
struct stored_row {
  std::string name;
  T* values;
  location where;

  /// On the whole grid, or among some cells.
  index entries(const staggered_grid& grid, interval cells) const {
    return cells.size() + (where == location::nodes && cells.end == grid.cells() ? 1 : 0);
  }
};

template <real T, std::size_t Phases>
std::vector<stored_row<T>> rows_to_store(const std::array<rows<T>, Phases>& u) {
  std::vector<stored_row<T>> all;
  for (std::size_t p = 0; p < Phases; ++p) {
    all.push_back({dataset_name<Phases>("m", p), u[p].m, location_of<Phases>(p)});
    all.push_back({dataset_name<Phases>("q", p), u[p].q, location_of<Phases>(p)});
  }
  return all;
}

template <real T, std::size_t N>
std::vector<stored_row<T>> rows_to_store(const std::array<system_rows<T, N>, 1>& u) {
  std::vector<stored_row<T>> all;
  for (std::size_t k = 0; k < N; ++k) all.push_back({message("u_", k), u[0][k], location::cells});
  return all;
}

/// The dataset of what has passed the ends: of a phase's mass, or of a system's component.
template <std::size_t Counted>
std::string name_of_passed(std::size_t k, bool is_system) {
  return is_system ? message("passed_", k) : dataset_name<Counted>("passed", k);
}

/// `model`, `digits` of the states' significands, and `cells`.
template <real T, class Grid>
std::vector<std::int64_t> kind_of_run(const fingerprint& print, const Grid& grid) {
  return {static_cast<std::int64_t>(print.model), limits<T>::digits, grid.cells()};
}

/// Where a model is evaluated for its fingerprint: at the largest mass, or in a system's end cells.
template <real T>
T landmark_of(const cell_field<T>& cells) {
  meet(cells.execution());
  std::vector<T> parts(static_cast<std::size_t>(cells.execution().ranks()));
  all_gather<T>(cells.execution(), *std::max_element(cells.mass().begin(), cells.mass().end()),
                parts.data());
  return *std::max_element(parts.begin(), parts.end());
}

template <real T, std::size_t N>
std::array<std::array<T, N>, 2> landmark_of(const system_field<T, N>& cells) {
  const execution& policy = cells.execution();
  meet(policy);
  return {broadcast(policy, cells[0], 0),
          broadcast(policy, cells[cells.size() - 1], policy.ranks() - 1)};
}

template <real T, std::size_t Phases>
void write_record(hdf5_file& file, const run_record<T, Phases>& record, bool is_system) {
  const auto& [clock, speed, counts, passed] = record;
  file.add_array<double>("clock", {clock.value, clock.carry, speed, counts.last_step});
  file.add_array<std::int64_t>("counts", {counts.steps, counts.retries, counts.safe_fluxes});
  for (std::size_t p = 0; p < Phases; ++p) {
    const auto& [left, right] = passed[p];
    file.add_array<T>(name_of_passed<Phases>(p, is_system),
                      {left.value, left.carry, right.value, right.carry});
  }
}

template <real T, std::size_t Phases>
run_record<T, Phases> read_record(const std::filesystem::path& path, const hdf5_file& file,
                                  bool is_system = false) {
  const auto clock = file.read_array<double>("clock", 4);
  const auto counts = file.read_array<std::int64_t>("counts", 3);
  run_record<T, Phases> record{
      {clock[0], clock[1]}, clock[2], {counts[0], counts[1], counts[2], clock[3]}};
  for (std::size_t p = 0; p < Phases; ++p) {
    const auto sums = file.read_array<T>(name_of_passed<Phases>(p, is_system), 4);
    record.passed[p] = {{{sums[0], sums[1]}, {sums[2], sums[3]}}};
  }
  if (!is_finite(record.clock.value + record.clock.carry + record.speed) || record.speed < 0) {
    throw file_error(file_fault::corrupted, utf8(path), "its clock is not a number");
  }
  return record;
}

/// All but the state, which will have so many `fields`.
template <real T, std::size_t Phases, class Grid>
hdf5_file begin_checkpoint(const atomic_file& draft, const std::filesystem::path& path,
                           const fingerprint& print, const Grid& grid,
                           const run_record<T, Phases>& record, std::size_t fields) {
  const std::size_t numbers =
      fields * static_cast<std::size_t>(grid.cells() + 1) + 2 * print.parameters.size();
  require_room(draft.draft(), path, numbers * sizeof(T));
  hdf5_file file = hdf5_file::create(draft.draft(), path, seal_bytes);
  file.add_array("kind", kind_of_run<T>(print, grid));
  file.add_array<double>("domain", {grid.left(), grid.right()});
  std::vector<double> parameters;
  parameters.reserve(print.parameters.size());
  for (const parameter& each : print.parameters) parameters.push_back(each.value);
  file.add_array("parameters", parameters);
  write_record(file, record, print.is_of_system());
  return file;
}

inline void finish_checkpoint(hdf5_file& file, atomic_file& draft) {
  file.close();
  draft.write(seal_for(draft.draft(), checkpoint_version));
  draft.commit();
}

template <class Work, class T = typename Work::value_type>
void save(const std::filesystem::path& path, const integrator<Work>& run,
          const fingerprint& print) {
  const staggered_grid& grid = run.sweep.place().grid;
  const execution& policy = run.sweep.place().policy;
  auto record = run.record;
  for (auto& ends : record.passed) ends[1] = broadcast(policy, ends[1], policy.ranks() - 1);

  std::optional<atomic_file> draft;
  std::optional<hdf5_file> file;
  on_first_rank(policy, [&] {
    file.emplace(begin_checkpoint(draft.emplace(path), path, print, grid, record,
                                  Work::fields_type::row_count));
  });
  for (const stored_row<T>& row : rows_to_store(run.state())) {
    const auto length = static_cast<hsize_t>(row.entries(grid, {0, grid.cells()}));
    on_first_rank(policy, [&] { file->add_dataset<T>(row.name, {length}); });
    write_from_all_ranks<T>(policy, file, row.name, {0}, row.entries(grid, run.sweep.place().cells),
                            [&](index i) { return row.values[i]; });
  }
  on_first_rank(policy, [&] { finish_checkpoint(*file, *draft); });
}

inline void require_same(const std::filesystem::path& path, const parameter& ours, double stored) {
  if (stored == ours.value || std::abs(stored - ours.value) <= ours.tolerance * std::abs(stored))
    return;
  throw file_error(file_fault::mismatch, utf8(path),
                   message(ours.name, " is ", text_of(stored), " in the file and ",
                           text_of(ours.value), " here"));
}

template <real T, class Grid>
void require_same_kind(const std::filesystem::path& path, const hdf5_file& file,
                       const fingerprint& print, const Grid& grid) {
  const auto kind = file.read_array<std::int64_t>("kind", 3);
  const auto domain = file.read_array<double>("domain", 2);
  if (const auto model = static_cast<std::size_t>(kind[0]); model != print.model) {
    const auto& names = fingerprint::model_names;
    throw file_error(file_fault::mismatch, utf8(path),
                     message("the model is ", model < names.size() ? names[model] : "unknown",
                             " in the file and ", names.at(print.model), " here"));
  }
  require_same(path, {"the precision in bits", limits<T>::digits}, static_cast<double>(kind[1]));
  require_same(path, {"the number of cells", static_cast<double>(grid.cells())},
               static_cast<double>(kind[2]));
  require_same(path, {"the left end of the grid", grid.left()}, domain[0]);
  require_same(path, {"the right end of the grid", grid.right()}, domain[1]);
}

inline void require_same_parameters(const std::filesystem::path& path, const hdf5_file& file,
                                    const std::vector<parameter>& ours) {
  require_same(
      path, {"the number of parameters and profile coordinates", static_cast<double>(ours.size())},
      static_cast<double>(file.length("parameters")));
  const auto stored = file.read_array<double>("parameters", ours.size());
  for (std::size_t k = 0; k < ours.size(); ++k) require_same(path, ours[k], stored[k]);
}

/// The liquid then keeps to the side of its pole on which its largest mass lies.
template <real T, std::size_t Phases>
void adopt_stored(integrator<phase_work<T, Phases>>& run, const T& largest_mass, double time) {
  auto& ranges = run.sweep.work.ranges;
  const auto previous = std::exchange(ranges, run.sweep.work.kernels->ranges(largest_mass));
  try {
    run.adopt_spare(stage_kind::restart, time);
  } catch (...) {
    ranges = previous;
    throw;
  }
}

template <real T, std::size_t N>
void adopt_stored(integrator<system_work<T, N>>& run, const auto& /*landmark*/, double time) {
  run.adopt_spare(stage_kind::restart, time);
}

/// Reads into the spare fields, which become the state only after all checks have passed.
template <class Work, class Model, class T = typename Work::value_type>
void restore(const std::filesystem::path& path, integrator<Work>& run, const Model& model) {
  const grid_part& place = run.sweep.place();
  on_first_rank(place.policy, [&] { check_seal(path); });
  std::optional<hdf5_file> file;
  run_record<T, Work::counted> record;
  const fingerprint present =
      fingerprint_of(model, place.grid, landmark_of(run.current().on_cells));
  together(place.policy, [&] {
    require_same_kind<T>(path, file.emplace(hdf5_file::open(path)), present, place.grid);
    if (present.is_of_system()) {
      std::size_t stored = 0;
      while (file->has(message("u_", stored))) ++stored;
      require_same(path, {"the number of components", Work::counted}, static_cast<double>(stored));
    }
    record = read_record<T, Work::counted>(path, *file, present.is_of_system());
    for (const stored_row<T>& row : rows_to_store(run.spare().all())) {
      const auto count = static_cast<std::size_t>(row.entries(place.grid, place.cells));
      file->read(row.name, {static_cast<hsize_t>(place.cells.begin)}, std::span(row.values, count));
    }
  });
  const auto landmark = landmark_of(run.spare().on_cells);
  together(place.policy, [&] {
    require_same_parameters(path, *file, fingerprint_of(model, place.grid, landmark).parameters);
  });
  adopt_stored(run, landmark, record.clock.value);
  run.record = record;
}

}  // namespace detail

/// Replaces the file whole or not at all.
template <class Model, class Scheme, class Path>
  requires std::floating_point<typename Model::value_type>
void write_checkpoint(const std::filesystem::path& path, const solver<Model, Scheme, Path>& run) {
  const auto& integrator = detail::solver_access::integrator_of(run);
  detail::save(path, integrator,
               detail::fingerprint_of(run.model(), run.grid(),
                                      detail::landmark_of(integrator.current().on_cells)));
}

/// Takes the state, the clock and the statistics from a file of the same model, parameters and
/// grid. The scheme, the settings and the number of ranks are the solver's own. If the file is
/// refused, the solver stays as it was.
template <class Model, class Scheme, class Path>
  requires std::floating_point<typename Model::value_type>
void read_checkpoint(const std::filesystem::path& path, solver<Model, Scheme, Path>& run) {
  detail::restore(path, detail::solver_access::integrator_of(run), run.model());
  detail::solver_access::loop_of(run).restart_at(run.time());
}

}  // namespace twophase
