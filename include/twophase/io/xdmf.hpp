// The XDMF file that describes a time series to ParaView, as a bar that is one cell thick.
#pragma once

#include <twophase/grid/staggered_grid.hpp>
#include <twophase/io/atomic_file.hpp>

#include <fstream>
#include <vector>

namespace twophase::detail {

class xdmf_file {
 public:
  using attribute = std::pair<std::string, location>;

  xdmf_file(const std::filesystem::path& series, const staggered_grid& grid,
            std::vector<attribute> attributes)
      : path_(std::filesystem::path(series).replace_extension(".xdmf")),
        series_(escaped(series.filename().string())),
        cells_(grid.cells()),
        thickness_((grid.right() - grid.left()) / 50),
        attributes_(std::move(attributes)) {
    atomic_file file(path_);
    file.write(message(header, footer));
    file.commit();
  }

  /// XDMF readers do not agree on slices, so each frame of a field has a view of its own.
  static std::string view_name(index frame, const std::string& name) {
    return message("frames/", frame, "/", name);
  }

  /// Writes over the footer, so that a long series does not rewrite all frames each time.
  void add_frame(index frame, double time) {
    const std::string text = describe(frame, time);
    std::fstream file(path_, std::ios::in | std::ios::out | std::ios::binary);
    file.seekp(end_of_frames_) << text << footer;
    if (!file.flush()) refuse_write(path_, std::error_code(errno, std::generic_category()));
    end_of_frames_ += std::ssize(text);
  }

 private:
  static constexpr std::string_view header =
      "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\"><Domain>\n"
      "<Grid Name=\"pipe\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  static constexpr std::string_view footer = "</Grid>\n</Domain></Xdmf>\n";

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

  std::filesystem::path path_;
  std::string series_;
  index cells_;
  double thickness_;
  std::vector<attribute> attributes_;
  std::streamoff end_of_frames_ = std::ssize(header);
};

}  // namespace twophase::detail
