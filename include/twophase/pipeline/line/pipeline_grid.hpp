#pragma once

#include <twophase/grid/staggered_grid.hpp>

#include <memory>
#include <vector>

namespace twophase {

/// Cells of any lengths, between their nodes. A copy shares them.
class pipeline_grid {
 public:
  static constexpr std::ptrdiff_t max_cells = 20'000'000;

  explicit pipeline_grid(std::vector<double> nodes) {
    require_count(std::ssize(nodes) - 1);
    for (std::size_t j = 1; j < nodes.size(); ++j) {
      if (!(detail::require_finite(nodes[j] - nodes[j - 1], "the length of a cell") > 0)) {
        throw input_error(
            detail::message("a grid's nodes must rise, but ", nodes[j], " follows ", nodes[j - 1]));
      }
    }
    nodes_ = std::make_shared<const std::vector<double>>(std::move(nodes));
  }

  pipeline_grid(const staggered_grid& equal) : pipeline_grid(nodes_of(equal)) {}

  /// Equal cells.
  template <std::integral Count>
  pipeline_grid(double left, double right, Count cells)
      : pipeline_grid(staggered_grid(left, right, cells)) {}

  static void require_count(std::ptrdiff_t cells) {
    if (cells < 2)
      throw input_error(detail::message("a pipeline needs at least 2 cells, not ", cells));
    if (cells > max_cells)
      throw limit_error(
          detail::message(cells, " cells are above a pipeline's limit of ", max_cells));
  }

  double left() const { return nodes_->front(); }
  double right() const { return nodes_->back(); }
  std::ptrdiff_t cells() const { return std::ssize(*nodes_) - 1; }
  double node(std::ptrdiff_t j) const { return nodes_->data()[j]; }
  double centre(std::ptrdiff_t i) const { return (node(i) + node(i + 1)) / 2; }
  double length(std::ptrdiff_t i) const { return node(i + 1) - node(i); }
  double x(location where, std::ptrdiff_t i) const {
    return where == location::nodes ? node(i) : centre(i);
  }

  /// A node belongs to the cell on its left, and a place beyond an end to the last cell there.
  std::ptrdiff_t cell_at(double x) const {
    return std::lower_bound(nodes_->begin() + 1, nodes_->end() - 1, x) - nodes_->begin() - 1;
  }

  bool operator==(const pipeline_grid& other) const {
    return nodes_ == other.nodes_ || *nodes_ == *other.nodes_;
  }

 private:
  static std::vector<double> nodes_of(const staggered_grid& equal) {
    require_count(equal.cells());
    std::vector<double> nodes;
    for (std::ptrdiff_t j = 0; j <= equal.cells(); ++j) nodes.push_back(equal.node(j));
    return nodes;
  }

  std::shared_ptr<const std::vector<double>> nodes_;
};

}  // namespace twophase
