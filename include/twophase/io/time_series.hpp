#pragma once

#include <twophase/io/columns.hpp>
#include <twophase/io/series_file.hpp>

namespace twophase {

namespace detail {
struct series_access;
}

/// An observer that adds all fields to an HDF5 file each time that it is called, with an XDMF file
/// beside it. The first call replaces both, but a restarted run continues its series. Both are
/// whole at every moment.
class time_series {
 public:
  explicit time_series(std::filesystem::path path) : path_(std::move(path)) {
    if (path_.extension() == ".xdmf")
      throw input_error("a time series cannot have the name of its XDMF file");
  }

  template <class Solver>
    requires requires(const Solver& run) { detail::solver_access::loop_of(run); }
  void operator()(const Solver& run) {
    const detail::grid_axes axes = detail::axes_of(run.grid());
    if (grid_ && !has_same_nodes(*grid_, axes)) throw input_error("a time series has one grid");
    grid_ = axes;
    try {
      add_frame(detail::all_columns(run), run.execution(), run.time(),
                detail::solver_access::loop_of(run).restart_time());
    } catch (...) {
      if (files_) files_->abandon_frame();
      throw;
    }
  }

 private:
  friend detail::series_access;

  static bool has_same_nodes(const detail::grid_axes& a, const detail::grid_axes& b) {
    bool same = a.cells == b.cells;
    for (detail::index j = 0; same && j <= a.cells; ++j)
      same = a.x(location::nodes, j) == b.x(location::nodes, j);
    return same;
  }

  template <real T>
  void add_frame(const std::vector<detail::column<T>>& columns, const execution& policy,
                 double time, std::optional<double> restart_time) {
    std::optional<detail::hdf5_file> file;
    detail::on_first_rank(policy, [&] {
      if (!files_) {
        std::vector<detail::series_field> fields;
        fields.reserve(columns.size());
        for (const auto& each : columns) fields.push_back({each.name, each.unit, each.where});
        files_ =
            std::make_unique<detail::series_file>(path_, *grid_, std::move(fields), restart_time);
      }
      file.emplace(files_->begin_frame(time));
    });
    for (const auto& each : columns) {
      detail::write_from_all_ranks<double>(
          policy, file, each.name, {files_ ? files_->frames() : 0, 0}, each.size,
          [&](detail::index i) { return detail::to_double(each.value(i)); });
    }
    detail::on_first_rank(policy, [&] { files_->end_frame(*file, time); });
  }

  std::filesystem::path path_;
  std::optional<detail::grid_axes> grid_;
  /// On rank 0. It also forbids a copy, which would write the same frames again.
  std::unique_ptr<detail::series_file> files_;
};

struct detail::series_access {
  /// The files of a series that has frames have been moved to `path`, under the same names.
  static void follow(time_series& series, const std::filesystem::path& path) {
    series.path_ = path;
    series.files_->follow(path);
  }
};

}  // namespace twophase
