#pragma once

#include <twophase/pipe/cross_section.hpp>

#include <algorithm>

namespace twophase {

/// A closed rectangular channel.
class rectangle {
 public:
  rectangle(double width, double height)
      : width_(detail::require_positive(width, "the channel's width")),
        height_(detail::require_positive(height, "the channel's height")) {
    detail::require_positive(area(), "the channel's area");
  }

  double width() const { return width_; }
  double height() const { return height_; }
  double area() const { return width_ * height_; }

  template <number V>
  section_cut<V> cut(const V& holdup) const {
    const V level = V(height_) * holdup;
    return {.level = level,
            .level_slope = V(height_),
            .head = V(0.5) * holdup * level,
            .liquid_wall = V(width_) + V(2) * level,
            .gas_wall = V(width_) + V(2 * height_) * (V(1) - holdup),
            .interface_width = V(width_)};
  }

  /// 0 for a level below the bottom, 1 above the top.
  double holdup_at(double level) const {
    return std::clamp(detail::require_finite(level, "the level") / height_, 0.0, 1.0);
  }

 private:
  double width_;
  double height_;
};

}  // namespace twophase
