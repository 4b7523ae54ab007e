#pragma once

#include <twophase/core/error.hpp>

#include <cstddef>

namespace twophase {

/// Where a field lives: at the N + 1 nodes (the gas), or on the N cells between them.
enum class location { nodes, cells };

/// N equal cells on [left, right].
class staggered_grid {
 public:
  static constexpr std::ptrdiff_t max_cells = 2'000'000'000;

  template <std::integral Count>
  staggered_grid(double left, double right, Count cells)
      : left_(detail::require_finite(left, "the left end of the domain")),
        right_(detail::require_finite(right, "the right end of the domain")),
        cells_(static_cast<std::ptrdiff_t>(cells)) {
    if (!(left < right)) {
      detail::throw_message<input_error>(
          {"the domain [", left, ", ", right, "] is reversed or empty"});
    }
    if (cells < 1)
      detail::throw_message<input_error>({"a grid needs at least 1 cell, not ", cells});
    if (cells_ < 1 || cells_ > max_cells) {
      detail::throw_message<limit_error>({cells, " cells are above the limit of ", max_cells});
    }
    detail::require_finite(right - left, "the length of the domain");
    if (!(dx() > 8 * detail::epsilon<double>() * std::max(-left, right))) {
      detail::throw_message<limit_error>(
          {"cells of width ", dx(), " cannot be told apart near ", left});
    }
  }

  double left() const { return left_; }
  double right() const { return right_; }
  std::ptrdiff_t cells() const { return cells_; }
  double dx() const { return (right_ - left_) / static_cast<double>(cells_); }

  double node(std::ptrdiff_t j) const { return j == cells_ ? right_ : at(static_cast<double>(j)); }
  double centre(std::ptrdiff_t i) const { return at(static_cast<double>(i) + 0.5); }
  double x(location where, std::ptrdiff_t i) const {
    return where == location::nodes ? node(i) : centre(i);
  }

  bool operator==(const staggered_grid&) const = default;

 private:
  // Dividing last puts the middle of a symmetric domain exactly at 0.
  double at(double index) const {
    return left_ + (right_ - left_) * index / static_cast<double>(cells_);
  }

  double left_;
  double right_;
  std::ptrdiff_t cells_;
};

}  // namespace twophase
