// The geometry of a survey: arcs between a well's stations, steps over the globe, and rounding.
#pragma once

#include <twophase/pipe/profile.hpp>

#include <cmath>

namespace twophase::detail::cases {

inline constexpr double degree = std::numbers::pi / 180;

struct station {
  double measured_depth;
  /// In degrees, from straight down and from north.
  double inclination;
  double azimuth;
};

/// The angle between two stations' directions, in the form that keeps small ones accurate.
inline double dogleg(const station& a, const station& b) {
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * degree / 2), 2); };
  const double h = haversine(b.inclination - a.inclination) + std::sin(a.inclination * degree) *
                                                                  std::sin(b.inclination * degree) *
                                                                  haversine(b.azimuth - a.azimuth);
  return 2 * std::asin(std::sqrt(std::min(h, 1.0)));
}

/// The points after `from` on the circular arc from a to b: the minimum curvature method. With the
/// dogleg β, the direction at the angle θ is (sin(β − θ) t_a + sin θ t_b) / sin β, and its downward
/// part is integrated here. A profile is straight between points, so an arc gets one every 3°.
inline std::vector<profile_point> arc_between(const station& a, const station& b, double from) {
  constexpr double widest_turn = 3 * degree;
  const double turn = dogleg(a, b);
  const double length = b.measured_depth - a.measured_depth;
  const double down_a = std::cos(a.inclination * degree);
  const double down_b = std::cos(b.inclination * degree);
  if (turn < 1e-9 || length <= 0)
    return {{b.measured_depth, from - length * (down_a + down_b) / 2}};
  const int pieces = static_cast<int>(std::ceil(turn / widest_turn));
  std::vector<profile_point> points;
  for (int k = 1; k <= pieces; ++k) {
    const double share = static_cast<double>(k) / pieces;
    const double half = share * turn / 2;
    const double drop = 2 * length / turn * std::sin(half) *
                        (down_a * std::sin(turn - half) + down_b * std::sin(half)) / std::sin(turn);
    points.push_back({std::lerp(a.measured_depth, b.measured_depth, share), from - drop});
  }
  return points;
}

/// Over the WGS 84 ellipsoid, by its radii of curvature halfway. For steps up to some tens of km.
inline double ground_distance(double latitude_a, double latitude_b, double change_of_longitude) {
  constexpr double equatorial_radius = 6378137;
  constexpr double flattening = 1 / 298.257223563;
  constexpr double eccentricity_squared = flattening * (2 - flattening);
  const double middle = (latitude_a + latitude_b) / 2 * degree;
  const double w_squared = 1 - eccentricity_squared * std::pow(std::sin(middle), 2);
  const double across = equatorial_radius / std::sqrt(w_squared);
  const double meridional = across * (1 - eccentricity_squared) / w_squared;
  return degree * std::hypot(meridional * (latitude_b - latitude_a),
                             across * std::cos(middle) * std::remainder(change_of_longitude, 360));
}

/// The last decimal place that the points use, from 1 to 0.01 of `unit_size`.
inline double last_place(const std::vector<profile_point>& points, double unit_size) {
  for (const double place : {unit_size, unit_size / 10}) {
    const auto is_round = [&](const profile_point& point) {
      return std::abs(std::remainder(point.distance, place)) +
                 std::abs(std::remainder(point.elevation, place)) <
             1e-6 * place;
    };
    if (std::ranges::all_of(points, is_round)) return place;
  }
  return unit_size / 100;
}

/// Makes vertical what is steeper only by the rounding of its two ends, and so drops a row that is
/// repeated with other rounding. What the library takes as it is stays as it is.
inline void mend_rounding(std::vector<profile_point>& points, double unit_size = 1) {
  // Whole metres excuse a metre only between points that are far apart.
  constexpr double always = 0.11;
  constexpr double share_of_run = 0.1;
  const double rounding =
      std::max(2 * last_place(points, std::min(unit_size, 1.0)), 0.02) * (1 + 1e-6);
  for (std::size_t k = 1; k < points.size(); ++k) {
    const double run = points[k].distance - points[k - 1].distance;
    const double rise = points[k].elevation - points[k - 1].elevation;
    const double excess = std::abs(rise) - run;
    if (run >= 0 && excess > 1e-9 * run &&
        excess <= std::min(rounding, always + share_of_run * run))
      points[k].elevation = points[k - 1].elevation + std::copysign(run, rise);
  }
}

}  // namespace twophase::detail::cases
