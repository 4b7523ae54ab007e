// A pipe's profile from a table of its course.
#pragma once

#include <twophase/case/table/table.hpp>

#include <twophase/pipe/profile.hpp>

#include <functional>

namespace twophase::detail::cases {

inline constexpr std::int64_t most_points = table::most_rows;

/// `place(k)` starts the message if point k is the first that the library refuses.
inline pipe_profile profile_through(const std::vector<profile_point>& points,
                                    const std::function<std::string(std::size_t)>& place) {
  try {
    return pipe_profile(points);
  } catch (const input_error& failure) {
    const auto fails_alike = [&](std::size_t count) {
      try {
        const pipe_profile part(std::vector(points.data(), points.data() + count));
        return false;
      } catch (const input_error& other) {
        return std::string_view(other.what()) == failure.what();
      }
    };
    std::size_t good = 0;
    for (std::size_t bad = points.size(); bad > good + 1;) {
      const std::size_t middle = (good + bad) / 2;
      (fails_alike(middle) ? bad : good) = middle;
    }
    throw input_error(place(good) + failure.what());
  }
}

inline std::vector<column> survey_columns() {
  return {{"distance", kind::length, true, "", {"md", "measured_depth"}},
          {"horizontal_distance", kind::length, false, "distance"},
          {"elevation", kind::length},
          {"depth", kind::length, false, "elevation", {"tvd", "true_vertical_depth"}}};
}

/// A survey may give a thing in two ways only if they agree, up to their zero and to rounding.
inline void require_agreement(const table& rows, const std::vector<profile_point>& points) {
  constexpr double share = 0.01;
  constexpr double centimetre = 0.01;
  const auto require = [&](const char* used, const char* other, double extent, const auto& excess) {
    std::optional<double> zero;
    for (std::size_t k = 0; k < rows.size() && rows.has(used); ++k) {
      const std::optional<double> value = rows.find(k, other);
      if (!value) continue;
      const double difference = excess(k, *value);
      if (!zero) zero = difference;
      if (std::abs(difference - *zero) <= share * extent + centimetre) continue;
      throw input_error(message(rows.place(k), used, " and ", other,
                                " disagree, so the survey is ambiguous: rename one of them"));
    }
  };
  const auto [low, high] = std::ranges::minmax(points, {}, &profile_point::elevation);
  require("elevation", "depth", high.elevation - low.elevation,
          [&](std::size_t k, double depth) { return points[k].elevation + depth; });

  std::optional<profile_point> last;
  double along = 0;
  require("distance", "horizontal_distance", std::abs(points.back().distance - points[0].distance),
          [&](std::size_t k, double across) {
            if (last)
              along += std::hypot(across - last->distance, points[k].elevation - last->elevation);
            last = {across, points[k].elevation};
            return points[k].distance - along;
          });
}

inline pipe_profile profile_of(const table& rows) {
  std::vector<profile_point> points;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const double z = rows.has("elevation") ? rows.at(k, "elevation") : 0 - rows.at(k, "depth");
    if (rows.has("distance")) {
      points.push_back({rows.at(k, "distance"), z});
      continue;
    }
    const double across = rows.at(k, "horizontal_distance");
    const double run = k == 0 ? 0 : across - rows.at(k - 1, "horizontal_distance");
    if (run < 0) throw input_error(rows.place(k) + "horizontal_distance must not fall");
    points.push_back(
        {k == 0 ? 0 : points.back().distance + std::hypot(run, z - points.back().elevation), z});
  }
  require_agreement(rows, points);
  return profile_through(points, [&](std::size_t k) { return rows.place(k); });
}

inline pipe_profile reversed(const pipe_profile& profile) {
  std::vector points(profile.points().rbegin(), profile.points().rend());
  // Negated, the distances keep their rounding.
  for (profile_point& point : points) point.distance = -point.distance;
  return pipe_profile(points);
}

}  // namespace twophase::detail::cases
