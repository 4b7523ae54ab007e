// Checkpoints, from which a run goes on with the same bits. docs/files.md has the format.
#pragma once

#include <twophase/io/fingerprint.hpp>
#include <twophase/io/hdf5_file.hpp>
#include <twophase/io/seal.hpp>
#include <twophase/run/solver.hpp>

namespace twophase {

namespace detail {

template <std::size_t Phases>
std::string dataset_name(std::string_view quantity, std::size_t p) {
  return message(quantity, "_", name(phase_of<Phases>(p)));
}

/// The entries of phase p on the whole grid, or among some cells.
template <std::size_t Phases>
index entries_of(std::size_t p, const staggered_grid& grid, interval cells) {
  return cells.size() +
         (location_of<Phases>(p) == location::nodes && cells.end == grid.cells() ? 1 : 0);
}

/// `model`, `digits` of the states' significands, and `cells`.
template <real T, class Grid>
std::vector<std::int64_t> kind_of_run(const fingerprint& print, const Grid& grid) {
  return {static_cast<std::int64_t>(print.model), limits<T>::digits, grid.cells()};
}

template <real T>
T largest_mass(const cell_field<T>& cells) {
  meet(cells.execution());
  std::vector<T> parts(static_cast<std::size_t>(cells.execution().ranks()));
  all_gather<T>(cells.execution(), *std::max_element(cells.mass().begin(), cells.mass().end()),
                parts.data());
  return *std::max_element(parts.begin(), parts.end());
}

template <real T, std::size_t Phases>
void write_record(hdf5_file& file, const run_record<T, Phases>& record) {
  const auto& [clock, speed, counts, passed] = record;
  file.add_array<double>("clock", {clock.value, clock.carry, speed, counts.last_step});
  file.add_array<std::int64_t>("counts", {counts.steps, counts.retries, counts.safe_fluxes});
  for (std::size_t p = 0; p < Phases; ++p) {
    const auto& [left, right] = passed[p];
    file.add_array<T>(dataset_name<Phases>("passed", p),
                      {left.value, left.carry, right.value, right.carry});
  }
}

template <real T, std::size_t Phases>
run_record<T, Phases> read_record(const std::filesystem::path& path, const hdf5_file& file) {
  const auto clock = file.read_array<double>("clock", 4);
  const auto counts = file.read_array<std::int64_t>("counts", 3);
  run_record<T, Phases> record{
      {clock[0], clock[1]}, clock[2], {counts[0], counts[1], counts[2], clock[3]}};
  for (std::size_t p = 0; p < Phases; ++p) {
    const auto sums = file.read_array<T>(dataset_name<Phases>("passed", p), 4);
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
  write_record(file, record);
  return file;
}

inline void finish_checkpoint(hdf5_file& file, atomic_file& draft) {
  file.close();
  draft.write(seal_for(draft.draft(), checkpoint_version));
  draft.commit();
}

template <real T, std::size_t Phases>
void save(const std::filesystem::path& path, const integrator<T, Phases>& run,
          const fingerprint& print) {
  const staggered_grid& grid = run.sweep.place.grid;
  const execution& policy = run.sweep.place.policy;
  run_record<T, Phases> record = run.record;
  for (auto& ends : record.passed) ends[1] = broadcast(policy, ends[1], policy.ranks() - 1);

  std::optional<atomic_file> draft;
  std::optional<hdf5_file> file;
  on_first_rank(policy, [&] {
    file.emplace(begin_checkpoint(draft.emplace(path), path, print, grid, record, 2 * Phases));
  });
  for (std::size_t p = 0; p < Phases; ++p) {
    const rows<T> u = run.state()[p];
    for (const auto& [quantity, row] : {std::pair{"m", u.m}, std::pair{"q", u.q}}) {
      const std::string name = dataset_name<Phases>(quantity, p);
      const auto length = static_cast<hsize_t>(entries_of<Phases>(p, grid, {0, grid.cells()}));
      on_first_rank(policy, [&] { file->add_dataset<T>(name, {length}); });
      write_from_all_ranks<T>(policy, file, name, {0},
                              entries_of<Phases>(p, grid, run.sweep.place.cells),
                              [values = row](index i) { return values[i]; });
    }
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

/// Reads into the spare fields, which become the state only after all checks have passed.
template <real T, std::size_t Phases, class Model>
void restore(const std::filesystem::path& path, integrator<T, Phases>& run, const Model& model) {
  const domain<T, Phases>& place = run.sweep.place;
  on_first_rank(place.policy, [&] { check_seal(path); });
  std::optional<hdf5_file> file;
  run_record<T, Phases> record;
  const auto u = run.spare().all();
  const fingerprint present =
      fingerprint_of(model, place.grid, largest_mass(run.current().on_cells));
  together(place.policy, [&] {
    require_same_kind<T>(path, file.emplace(hdf5_file::open(path)), present, place.grid);
    record = read_record<T, Phases>(path, *file);
    for (std::size_t p = 0; p < Phases; ++p) {
      const auto count = static_cast<std::size_t>(entries_of<Phases>(p, place.grid, place.cells));
      const auto first = static_cast<hsize_t>(place.cells.begin);
      file->read(dataset_name<Phases>("m", p), {first}, std::span(u[p].m, count));
      file->read(dataset_name<Phases>("q", p), {first}, std::span(u[p].q, count));
    }
  });
  const T largest = largest_mass(run.spare().on_cells);
  together(place.policy, [&] {
    require_same_parameters(path, *file, fingerprint_of(model, place.grid, largest).parameters);
  });
  run.adopt_spare(stage_kind::restart, largest, record.clock.value);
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
                                      detail::largest_mass(integrator.current().on_cells)));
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
