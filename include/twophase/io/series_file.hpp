// The files of a time series, as rank 0 writes them. docs/files.md has the format.
#pragma once

#include <twophase/io/columns.hpp>
#include <twophase/io/hdf5_file.hpp>
#include <twophase/io/xdmf.hpp>

namespace twophase::detail {

struct series_field {
  std::string name;
  std::string unit;
  location where;
};

class series_file {
 public:
  /// After a restart, the frames of the same series up to that time are kept.
  series_file(const std::filesystem::path& path, grid_axes grid, std::vector<series_field> fields,
              std::optional<double> restart_time)
      : file_(path), grid_(std::move(grid)), fields_(std::move(fields)) {
    if (restart_time && std::filesystem::exists(path)) times_ = times_until(*restart_time);
  }

  /// Opens the spare file with all earlier frames, and with room for one at `time`.
  hdf5_file begin_frame(double time) {
    // A restarted run may write the frame of its checkpoint again.
    if (!description_ && !times_.empty() && times_.back() == time) times_.pop_back();
    const std::size_t frames = times_.size();
    hdf5_file spare = open_spare();
    const std::size_t missing = frames + 1 - file_.spare_frames();
    // Each field of a frame also has a view, of a few hundred bytes.
    require_room(file_.spare(), file_.name(),
                 missing * fields_.size() * (length(location::nodes) * 9 + 1024));
    for (const series_field& each : fields_)
      spare.resize(each.name, {frames + 1, length(each.where)});
    spare.resize("time", {frames + 1});
    if (missing > 1) copy_frames(spare, file_.spare_frames());
    return spare;
  }

  void end_frame(hdf5_file& spare, double time) {
    describe_frame(spare, times_.size(), time);
    spare.close();
    file_.publish(times_.size() + 1);
    times_.push_back(time);
    if (!description_) {
      std::vector<xdmf_file::attribute> attributes;
      attributes.reserve(fields_.size());
      for (const series_field& each : fields_) attributes.emplace_back(each.name, each.where);
      description_.emplace(file_.name(), grid_.cells,
                           grid_.x(location::nodes, grid_.cells) - grid_.x(location::nodes, 0),
                           std::move(attributes));
    }
    description_->update(times_);
  }

  /// After a frame that failed.
  void abandon_frame() {
    file_.drop_spare();
    if (description_) description_->abandon_update();
  }

  void follow(const std::filesystem::path& path) {
    file_.follow(path);
    if (description_) description_->follow(path);
  }

  hsize_t frames() const { return times_.size(); }

 private:
  hsize_t length(location where) const {
    return static_cast<hsize_t>(grid_.cells) + (where == location::nodes ? 1 : 0);
  }

  static std::string axis(location where) {
    return where == location::nodes ? "x_nodes" : "x_cells";
  }

  /// None if the file is another series, or no series.
  std::vector<double> times_until(double last) const try {
    const hdf5_file old = hdf5_file::open(file_.name());
    const auto nodes = old.read_array<double>(axis(location::nodes), length(location::nodes));
    for (index j = 0; const double x : nodes) {
      if (std::abs(x - grid_.x(location::nodes, j++)) >
          1e-12 * (std::abs(nodes.front()) + std::abs(nodes.back())))
        return {};
    }
    if (!std::ranges::all_of(fields_, [&](const series_field& each) { return old.has(each.name); }))
      return {};
    std::vector<double> times;
    const hsize_t frames =
        std::min<hsize_t>(old.length("time"), std::filesystem::file_size(file_.name()));
    for (double time = 0; times.size() < frames; times.push_back(time)) {
      old.read<double>("time", {times.size()}, {&time, 1});
      if (!(time <= last)) break;
    }
    return times;
  } catch (const file_error&) {
    return {};
  }

  hdf5_file open_spare() {
    for (bool is_copy = false; file_.spare_frames() > 0; is_copy = true) {
      try {
        return hdf5_file::open(file_.spare(), true, file_.name());
      } catch (const file_error&) {
        if (is_copy) throw;
        file_.drop_spare();  // a reader still has it
      }
    }
    require_room(file_.spare(), file_.name(), 2 * length(location::nodes) * sizeof(double));
    std::optional<hdf5_file> file(hdf5_file::create(file_.spare(), file_.name()));
    file->label(".", "format", "twophase time series 1");
    file->add_dataset<double>("time", {0});
    file->label("time", "units", "s");
    for (const location where : {location::nodes, location::cells}) {
      file->add_dataset<double>(axis(where), {length(where)});
      file->label(axis(where), "units", "m");
      write_from_all_ranks<double>({}, file, axis(where), {0}, static_cast<index>(length(where)),
                                   [&](index i) { return grid_.x(where, i); });
    }
    for (const series_field& each : fields_) {
      file->add_dataset<double>(each.name, {0, length(each.where)});
      file->label(each.name, "units", each.unit);
      file->label(each.name, "grid", axis(each.where));
    }
    return std::move(*file);
  }

  /// From the file in place, from frame `first` on.
  void copy_frames(hdf5_file& spare, std::size_t first) const {
    constexpr hsize_t piece = 65536;
    const hdf5_file source = hdf5_file::open(file_.name());
    std::vector<double> values;
    for (hsize_t frame = first; frame < times_.size(); ++frame) {
      for (const series_field& each : fields_) {
        for (hsize_t start = 0; start < length(each.where); start += piece) {
          values.resize(std::min(piece, length(each.where) - start));
          source.read<double>(each.name, {frame, start}, values);
          spare.write<double>(each.name, {frame, start}, values);
        }
      }
      describe_frame(spare, frame, times_[frame]);
    }
  }

  void describe_frame(hdf5_file& file, hsize_t frame, double time) const {
    for (const series_field& each : fields_) {
      file.add_row_view(xdmf_file::view_name(static_cast<index>(frame), each.name), each.name,
                        frame, length(each.where), each.where == location::nodes ? 2 : 1);
    }
    file.write<double>("time", {frame}, {&time, 1});
  }

  growing_file file_;
  grid_axes grid_;
  std::vector<series_field> fields_;
  std::vector<double> times_;
  std::optional<xdmf_file> description_;
};

}  // namespace twophase::detail
