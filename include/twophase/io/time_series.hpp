#pragma once

#include <twophase/io/columns.hpp>
#include <twophase/io/hdf5_file.hpp>
#include <twophase/io/xdmf.hpp>

namespace twophase {

/// An observer that adds all fields to an HDF5 file each time that it is called, with an XDMF file
/// beside it. The first call replaces both. Between calls they are closed and whole.
class time_series {
 public:
  explicit time_series(std::filesystem::path path) : path_(std::move(path)) {
    if (path_.extension() == ".xdmf")
      throw input_error("a time series cannot have the name of its XDMF file");
  }

  // A copy would write the same frames again.
  time_series(time_series&&) = default;
  time_series& operator=(time_series&&) = default;

  template <class Model, class Scheme, class Path>
  void operator()(const solver<Model, Scheme, Path>& run) {
    if (grid_.value_or(run.grid()) != run.grid()) throw input_error("a time series has one grid");
    const auto columns = detail::all_columns(run);
    const execution& policy = run.execution();
    const auto frame = static_cast<hsize_t>(frames_);
    if (!grid_) detail::on_first_rank(policy, [&] { create(run.grid(), columns); });
    grid_ = run.grid();

    std::optional<detail::hdf5_file> file;
    detail::on_first_rank(policy, [&] {
      detail::require_room(path_, path_, columns.size() * length(*grid_, location::nodes) * 9);
      file.emplace(detail::hdf5_file::open(path_, true));
      for (const auto& each : columns)
        file->resize(each.name, {frame + 1, length(*grid_, each.where)});
    });
    for (const auto& each : columns) {
      detail::write_from_all_ranks<double>(
          policy, file, each.name, {frame, 0}, each.size,
          [&](detail::index i) { return detail::to_double(each.value(i)); });
    }
    detail::on_first_rank(policy, [&] {
      for (const auto& each : columns) {
        file->add_row_view(detail::xdmf_file::view_name(frames_, each.name), each.name, frame,
                           length(*grid_, each.where), each.where == location::nodes ? 2 : 1);
      }
      const double time = run.time();
      file->resize("time", {frame + 1});
      file->write<double>("time", {frame}, {&time, 1});
      file->close();
      description_.value().add_frame(frames_, time);
    });
    ++frames_;
  }

 private:
  static hsize_t length(const staggered_grid& grid, location where) {
    return static_cast<hsize_t>(grid.cells()) + (where == location::nodes ? 1 : 0);
  }

  static std::string axis(location where) {
    return where == location::nodes ? "x_nodes" : "x_cells";
  }

  template <class Columns>
  void create(const staggered_grid& grid, const Columns& columns) {
    detail::atomic_file draft(path_);
    detail::require_room(draft.draft(), path_, 2 * length(grid, location::nodes) * sizeof(double));
    std::optional<detail::hdf5_file> file(detail::hdf5_file::create(draft.draft(), path_));
    file->label(".", "format", "twophase time series 1");
    file->add_dataset<double>("time", {0});
    file->label("time", "units", "s");
    for (const location where : {location::nodes, location::cells}) {
      file->add_dataset<double>(axis(where), {length(grid, where)});
      file->label(axis(where), "units", "m");
      detail::write_from_all_ranks<double>({}, file, axis(where), {0},
                                           static_cast<detail::index>(length(grid, where)),
                                           [&](detail::index i) { return grid.x(where, i); });
    }
    std::vector<detail::xdmf_file::attribute> attributes;
    for (const auto& each : columns) {
      file->add_dataset<double>(each.name, {0, length(grid, each.where)});
      file->label(each.name, "units", each.unit);
      file->label(each.name, "grid", axis(each.where));
      attributes.emplace_back(each.name, each.where);
    }
    file->close();
    description_.emplace(path_, grid, std::move(attributes));
    draft.commit();
  }

  std::filesystem::path path_;
  std::optional<staggered_grid> grid_;
  std::optional<detail::xdmf_file> description_;
  detail::index frames_ = 0;
};

}  // namespace twophase
