// The XDMF file that describes a time series to ParaView, as a bar that is one cell thick.
#pragma once

#include <twophase/grid/staggered_grid.hpp>
#include <twophase/io/growing_file.hpp>

#include <fstream>
#include <span>
#include <vector>

namespace twophase::detail {

class xdmf_file {
 public:
  using attribute = std::pair<std::string, location>;

  xdmf_file(const std::filesystem::path& series, index cells, double length,
            std::vector<attribute> attributes)
      : file_(name_beside(series)),
        series_(escaped(readable_name(series))),
        cells_(cells),
        thickness_(length / 50),
        attributes_(std::move(attributes)) {}

  /// Only HDF5's own extensions give way: "cfl_0.5" has none.
  static std::filesystem::path name_beside(std::filesystem::path series) {
    for (const char* own : {".h5", ".hdf5", ".hdf"}) {
      if (series.extension() == own) return series.replace_extension(".xdmf");
    }
    return series += ".xdmf";
  }

  /// XDMF readers do not agree on slices, so each frame of a field has a view of its own.
  static std::string view_name(index frame, const std::string& name) {
    return message("frames/", frame, "/", name);
  }

  /// Describes the frames at `times`, of which those that were described before have not changed.
  void update(std::span<const double> times) {
    if (ends_.empty()) ends_.push_back(std::ssize(header));
    const std::size_t kept = file_.spare_frames();
    std::fstream text(file_.spare(), std::ios::in | std::ios::out | std::ios::binary);
    text << header;
    text.seekp(ends_[kept]);
    for (std::size_t frame = kept; frame < times.size(); ++frame) {
      const std::string words = describe(static_cast<index>(frame), times[frame]);
      if (frame + 1 == ends_.size()) ends_.push_back(ends_.back() + std::ssize(words));
      text << words;
    }
    text << footer;
    text.close();
    if (!text) refuse_write(file_.name(), last_error());
    file_.publish(times.size());
  }

  void follow(const std::filesystem::path& series) { file_.follow(name_beside(series)); }
  void abandon_update() { file_.drop_spare(); }

 private:
  static constexpr std::string_view header =
      "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\"><Domain>\n"
      "<Grid Name=\"pipe\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  static constexpr std::string_view footer = "</Grid>\n</Domain></Xdmf>\n";

  /// VTK's reader ends a file's name at a colon, and finds none with letters beyond ASCII. Such a
  /// series gets a link with a plain name.
  static std::string readable_name(const std::filesystem::path& series) {
    std::string name = utf8(series.filename());
    std::string plain;
    for (const char c : name) {
      const auto code = static_cast<unsigned char>(c);
      const bool fine =
          code < 127 && c != ':' && c != '\\' && (code > ' ' || (c == ' ' && !plain.empty()));
      plain += fine ? std::string(1, c) : message("%", int{code}, "%");
    }
    std::error_code failure;  // without links, all but that reader still work
    const std::filesystem::path link = series.parent_path() / (plain + ".link");
    if (plain == name) return name;
    std::filesystem::create_symlink(series.filename(), link, failure);
    return std::filesystem::read_symlink(link, failure) == series.filename() ? plain + ".link"
                                                                             : name;
  }

  static std::string escaped(std::string_view text) {
    std::string result;
    for (const char c : text) {
      result += c == '&' || c == '<' || c == '>' ? message("&#", int{c}, ";") : std::string(1, c);
    }
    return result;
  }

  std::string dataset(const std::string& shape, const std::string& name) const {
    return message(R"(<DataItem Format="HDF" Precision="8" Dimensions=")", shape, "\">", series_,
                   ":/", name, "</DataItem>");
  }

  std::string describe(index frame, double time) const {
    const std::string across =
        message(R"(<DataItem Format="XML" Dimensions="2">0 )", thickness_, "</DataItem>");
    std::string text =
        message("<Grid><Time Value=\"", text_of(time), "\"/>\n",
                R"(<Topology TopologyType="3DRectMesh" Dimensions="2 2 )", cells_ + 1, "\"/>\n",
                R"(<Geometry GeometryType="VXVYVZ">)", dataset(message(cells_ + 1), "x_nodes"),
                across, across, "</Geometry>\n");
    for (const auto& [name, where] : attributes_) {
      const std::string shape =
          where == location::nodes ? message("2 2 ", cells_ + 1) : message("1 1 ", cells_);
      text += message("<Attribute Name=\"", name, "\" Center=\"",
                      where == location::nodes ? "Node" : "Cell", "\">",
                      dataset(shape, view_name(frame, name)), "</Attribute>\n");
    }
    return text + "</Grid>\n";
  }

  growing_file file_;
  std::string series_;
  index cells_;
  double thickness_;
  std::vector<attribute> attributes_;
  /// Where the header and each frame end.
  std::vector<std::streamoff> ends_;
};

}  // namespace twophase::detail
