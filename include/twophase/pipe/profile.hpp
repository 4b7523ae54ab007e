// The course of a pipeline: straight pieces between points.
#pragma once

#include <twophase/core/error.hpp>

#include <algorithm>
#include <initializer_list>
#include <numbers>
#include <span>
#include <vector>

namespace twophase {

struct profile_point {
  double distance{};  ///< along the pipe, not over the ground
  double elevation{};
};

/// Of the angle φ to the horizontal, which is positive where the pipe rises with x.
struct inclination {
  double sine = 0;
  double cosine = 1;
};

class pipe_profile {
 public:
  /// Two or more points, whose distances rise. A point may stand twice. Wherever the distances
  /// start, the pipe's x counts from its first point.
  explicit pipe_profile(const std::vector<profile_point>& survey) {
    for (const profile_point& point : survey) {
      detail::require_finite(point.distance, "a profile's distance");
      detail::require_finite(point.elevation, "a profile's elevation");
      if (!points_.empty() && repeats(points_.back(), point)) continue;
      if (!points_.empty()) check_piece(points_.back(), point);
      points_.push_back(point);
    }
    if (points_.size() < 2) {
      throw input_error(detail::message("a profile needs 2 points or more, not ", points_.size()));
    }
    start_ = points_.front().distance;
    for (profile_point& point : points_) point.distance -= start_;
    detail::require_finite(length(), "a profile's length");
  }

  pipe_profile(std::initializer_list<profile_point> points) : pipe_profile(std::vector(points)) {}

  /// The angle is in radians, from −π/2 (straight down) to π/2.
  static pipe_profile straight(double length, double angle = 0) {
    detail::require_positive(length, "the pipe's length");
    if (!(std::abs(angle) <= std::numbers::pi / 2 * (1 + leeway))) {
      throw input_error(detail::message("the pipe's angle must be within 90 degrees of the ",
                                        "horizontal, but is ", angle, " rad (",
                                        angle * 180 / std::numbers::pi, " degrees)"));
    }
    return {{0, 0}, {length, length * std::sin(angle)}};
  }

  std::span<const profile_point> points() const { return points_; }
  double length() const { return points_.back().distance; }

  /// Beyond its ends the pipe goes straight on.
  double elevation(double x) const {
    const std::size_t i = piece_at(x);
    const profile_point& a = points_[i];
    const profile_point& b = points_[i + 1];
    return std::lerp(a.elevation, b.elevation, (x - a.distance) / (b.distance - a.distance));
  }

  /// At a bend, that of the piece that starts there.
  inclination inclination_at(double x) const {
    const std::size_t i = piece_at(x);
    return of_chord(points_[i], points_[i + 1]);
  }

  /// That of a straight pipe with the same rise between two places, such as a cell's ends.
  inclination inclination_between(double from, double to) const {
    detail::require_positive(to - from, "the stretch of a mean inclination");
    const std::size_t i = piece_at(from);
    if (to <= points_[i + 1].distance || i == piece_at(to)) return inclination_at(from);
    return of_chord({from, elevation(from)}, {to, elevation(to)});
  }

 private:
  /// How far beyond the vertical rounded data may go.
  static constexpr double leeway = 1e-9;

  /// The rounding error in the rise and the run from a to b.
  double rounding(const profile_point& a, const profile_point& b) const {
    return 4 * detail::epsilon<double>() *
           (std::abs(start_) + std::max({std::abs(a.distance), std::abs(b.distance),
                                         std::abs(a.elevation), std::abs(b.elevation)}));
  }

  bool repeats(const profile_point& a, const profile_point& b) const {
    return std::abs(b.distance - a.distance) + std::abs(b.elevation - a.elevation) <=
           rounding(a, b);
  }

  void check_piece(const profile_point& a, const profile_point& b) const {
    const double run = b.distance - a.distance;
    const double rise = b.elevation - a.elevation;
    if (run <= 0) {
      throw input_error(detail::message("a profile's distances must rise, but ", b.distance,
                                        " follows ", a.distance));
    }
    if (std::abs(rise) > run * (1 + leeway) + rounding(a, b)) {
      throw input_error(detail::message("the profile is steeper than vertical after distance ",
                                        a.distance, ": its elevation changes by ", rise, " in ",
                                        run, " along the pipe"));
    }
  }

  inclination of_chord(const profile_point& a, const profile_point& b) const {
    const double run = b.distance - a.distance;
    const double rise = b.elevation - a.elevation;
    // The cosine's square root would turn a rounding error of 1e-16 into 1e-8.
    if (rise != 0 && std::abs(rise) >= run - rounding(a, b)) return {std::copysign(1.0, rise), 0};
    const double sine = rise / run;
    return {sine, std::sqrt((1 - sine) * (1 + sine))};
  }

  std::size_t piece_at(double x) const {
    detail::require_finite(x, "a place on the profile");
    const auto next =
        std::upper_bound(points_.begin() + 1, points_.end() - 1, x,
                         [](double at, const profile_point& point) { return at < point.distance; });
    return static_cast<std::size_t>(next - points_.begin()) - 1;
  }

  std::vector<profile_point> points_;
  /// The survey's first distance, whose rounding stays in all of them.
  double start_ = 0;
};

namespace detail {

inline void require_within(const pipe_profile& profile, double left, double right) {
  const double leeway = 1e-9 * profile.length();
  if (left < -leeway || right > profile.length() + leeway) {
    throw input_error(message("the grid [", left, ", ", right,
                              "] is not within the pipe's length of ", profile.length(),
                              ", where x counts from the profile's first point"));
  }
}

}  // namespace detail
}  // namespace twophase
