// A pipe's profile from a table of its course.
#pragma once

#include <twophase/case/table/course.hpp>
#include <twophase/case/table/survey_columns.hpp>
#include <twophase/case/table/table_file.hpp>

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

/// Few wells are longer or deeper in metres, so a larger number is likely in feet.
inline constexpr double longest_usual_well = 8000;
inline constexpr double largest_usual_fall = 6000;

class survey {
 public:
  explicit survey(table read) : warnings(std::move(read.warnings)), rows_(std::move(read)) {
    std::vector<profile_point> points = rows_.has("inclination") ? by_angles() : by_heights();
    profile_.emplace(
        profile_through(points, [&](std::size_t k) { return rows_.place(sources_.at(k)); }));
    warn_of_units(points);
  }

  const pipe_profile& profile() const { return *profile_; }

  /// Then it runs from the wellhead down, whichever way it flows.
  bool is_well() const {
    return rows_.has("measured_depth") || (rows_.has("easting") && rows_.has("depth") &&
                                           name_of("depth").find("tvd") != std::string::npos);
  }

  std::vector<std::string> warnings;

 private:
  std::string name_of(const char* column) const { return rows_[column].found->name; }

  const char* along() const {
    for (const char* name : {"distance", "measured_depth", "horizontal_distance", "easting"}) {
      if (rows_.has(name)) return name;
    }
    return "longitude";
  }
  const char* upward() const { return rows_.has("elevation") ? "elevation" : "depth"; }
  bool is_along_the_pipe() const { return rows_.has("distance") || rows_.has("measured_depth"); }

  void warn(const std::string& what) { warnings.push_back(rows_.name + " " + what); }

  /// A well may be listed from its bottom up.
  std::size_t row_of(std::size_t k) const {
    const std::size_t last = rows_.size() - 1;
    const bool falls = rows_.has("measured_depth") &&
                       rows_.at(last, "measured_depth") < rows_.at(0, "measured_depth");
    return falls ? last - k : k;
  }

  station station_in(std::size_t row, double azimuth_before) const {
    const double inclination = rows_.at(row, "inclination");
    if (inclination < 0 || inclination > 180)
      throw input_error(
          message(rows_.place(row), "inclination must be from 0° to 180°, but is ", inclination));
    // A vertical hole has no azimuth.
    const double azimuth = !rows_.has("azimuth") ? 0
                           : inclination == 0    ? azimuth_before
                                                 : rows_.at(row, "azimuth");
    if (std::abs(azimuth) > 720)
      throw input_error(message(rows_.place(row), "azimuth cannot be ", azimuth, "°"));
    return {rows_.at(row, along()), inclination, azimuth};
  }

  /// Above its first station a well is taken to be vertical.
  std::vector<profile_point> by_angles() {
    station last = station_in(row_of(0), 0);
    std::vector<profile_point> points{{last.measured_depth, 0 - last.measured_depth}};
    sources_ = {row_of(0)};
    for (std::size_t k = 1; k < rows_.size(); ++k) {
      const station next = station_in(row_of(k), last.azimuth);
      if (dogleg(last, next) > 179 * degree)
        throw input_error(rows_.place(row_of(k)) +
                          "the well turns straight back, which no one arc describes");
      for (const profile_point& point : arc_between(last, next, points.back().elevation))
        points.push_back(point);
      if (std::ssize(points) > most_points)
        throw limit_error(
            message(rows_.name, " is above the limit of ", most_points, " points on its arcs"));
      sources_.resize(points.size(), row_of(k));
      last = next;
    }
    if (!rows_.has("azimuth")) warn("has no azimuth, so the well is taken to lie in one plane");
    mend_rounding(points);
    return points;
  }

  /// Over the ground, from the row before.
  double run_to(std::size_t row) const {
    const auto change = [&](const char* name) {
      return rows_.at(row, name) - rows_.at(row - 1, name);
    };
    if (rows_.has("easting")) return std::hypot(change("easting"), change("northing"));
    if (rows_.has("longitude")) {
      if (std::abs(rows_.at(row, "latitude")) > 90)
        throw input_error(rows_.place(row) + "latitude must be within ±90°");
      return ground_distance(rows_.at(row - 1, "latitude"), rows_.at(row, "latitude"),
                             change("longitude"));
    }
    if (change("horizontal_distance") < 0)
      throw input_error(rows_.place(row) + "horizontal_distance must not fall");
    return change("horizontal_distance");
  }

  std::vector<profile_point> by_heights() {
    const bool is_up = rows_.has("elevation") != has_other_sign();
    std::vector<profile_point> points;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const std::size_t row = sources_.emplace_back(row_of(k));
      const double z = is_up ? rows_.at(row, upward()) : 0 - rows_.at(row, upward());
      points.push_back(
          {is_along_the_pipe() ? rows_.at(row, along())
           : k == 0            ? 0
                    : points.back().distance + std::hypot(run_to(row), z - points.back().elevation),
           z});
    }
    require_agreement(points);
    warn_of_rivals();
    warn_of_meanings(points);
    if (is_along_the_pipe())
      mend_rounding(points, static_cast<double>(rows_[upward()].in.value_or(unit{}).factor));
    return points;
  }

  /// The trade counts a well's Z and TVDSS both up and down, but a well ends below its head.
  bool has_other_sign() const {
    const heading& found = *rows_[upward()].found;
    if (!rows_.has("measured_depth") || found.level < loose_level) return false;
    const double gain =
        rows_.at(row_of(rows_.size() - 1), upward()) - rows_.at(row_of(0), upward());
    const bool is_either_way = found.name.starts_with('z') ||
                               found.name.find("ss") != std::string::npos ||
                               found.name.ends_with("msl") || found.name.starts_with("sub");
    return is_either_way && (rows_.has("elevation") ? gain > 0 : gain < 0);
  }

  /// A survey may give a thing in two ways only if they agree, up to their zero and to rounding.
  void require_agreement(const std::vector<profile_point>& points) const {
    constexpr double share = 0.01;
    constexpr double centimetre = 0.01;
    const auto require = [&](const char* used, const char* other, double extent,
                             const auto& excess) {
      std::optional<double> zero;
      for (std::size_t k = 0; k < rows_.size() && std::string_view(used) != other; ++k) {
        const std::optional<double> value = rows_.find(sources_[k], other);
        if (!value) continue;
        const double difference = excess(k, *value);
        if (!zero) zero = difference;
        if (std::abs(difference - *zero) <= share * extent + centimetre) continue;
        throw input_error(message(
            rows_.place(sources_[k]), used, " and ", other,
            " disagree, so the survey is ambiguous: name the right one under its key columns"));
      }
    };
    const auto [low, high] = std::ranges::minmax(points, {}, &profile_point::elevation);
    require(upward(), "depth", high.elevation - low.elevation,
            [&](std::size_t k, double depth) { return points[k].elevation + depth; });

    std::optional<profile_point> last;
    double length = 0;
    require(along(), "horizontal_distance", std::abs(points.back().distance - points[0].distance),
            [&](std::size_t k, double across) {
              if (last)
                length +=
                    std::hypot(across - last->distance, points[k].elevation - last->elevation);
              last = {across, points[k].elevation};
              return points[k].distance - length;
            });
  }

  /// A well's further columns say the same as its TVD, but a route's may be of the ground or the
  /// cover.
  void warn_of_rivals() {
    const heading& used = *rows_[upward()].found;
    const bool is_vague =
        !rows_.has("measured_depth") || used.name == "depth" || used.name == "elevation";
    if (used.level < 0 || used.rivals.empty() || !is_vague ||
        (rows_.has("elevation") && rows_.has("depth")))
      return;
    warn(message("is read by its ", used.name, ", not its ", words_of(used.rivals)[0],
                 "; the key columns says which is the pipe's"));
  }

  /// Of headings that the trade uses in two ways.
  void warn_of_meanings(const std::vector<profile_point>& points) {
    const auto [low, high] = std::ranges::minmax(points, {}, &profile_point::elevation);
    if (!rows_.has("elevation") && !has_other_sign() && low.elevation >= 0 && high.elevation > 0)
      warn("has only negative depths, which count as heights");
    if (rows_.has("elevation") && name_of("elevation").starts_with('z') &&
        rows_["elevation"].found->level >= 0 && !rows_.has("measured_depth") &&
        points.back().elevation - points[0].elevation > points.back().distance / 2)
      warn("climbs steeply, for z counts as a height; if it is a depth, name it so under columns");
    if (is_along_the_pipe() || rows_[along()].found->level < loose_level) return;
    double steepest = 0;
    for (std::size_t k = 1; k < points.size(); ++k) {
      const double run = points[k].distance - points[k - 1].distance;
      if (run > 0)
        steepest =
            std::max(steepest, std::abs(points[k].elevation - points[k - 1].elevation) / run);
    }
    // Beyond 45° it cannot be along the pipe.
    if (rows_.has("horizontal_distance") && steepest > std::sin(20 * degree) &&
        steepest < std::sin(46 * degree)) {
      warn(message("is steep, and its ", name_of("horizontal_distance"),
                   " counts over the ground; if it runs along the pipe, name it the distance under "
                   "columns"));
    }
    if (rows_.has("easting") && rows_["easting"].is_bare && steepest > std::sin(80 * degree) &&
        !is_well() && std::abs(rows_.at(0, "easting")) <= 180 &&
        std::abs(rows_.at(0, "northing")) <= 90 && rows_.at(0, "northing") != 0)
      warn(
          "is nearly vertical; if its coordinates are degrees, name them longitude and latitude "
          "under columns");
  }

  void warn_of_units(const std::vector<profile_point>& points) {
    constexpr double longest_usual_line = 2e6;
    const read_column& across = rows_[along()];
    const read_column& up = rows_.has("inclination") ? across : rows_[upward()];
    const auto [low, high] = std::ranges::minmax(points, {}, &profile_point::elevation);
    const long double given = across.in.value_or(up.in.value_or(unit{})).factor;
    if ((across.is_bare || up.is_bare) && given != 1 && given != 1000 && !rows_.has("longitude"))
      warn("gives a unit for one column only, so the other is in metres");
    if ((across.is_bare && is_well() && points.back().distance > longest_usual_well) ||
        (up.is_bare && high.elevation - low.elevation > largest_usual_fall))
      warn(message("is unusual in SI units, at ", text_of(profile().length(), 6),
                   " m; did you mean ft? Give it the key units"));
    if (!across.found->usual_unit.empty() && profile().length() > longest_usual_line)
      warn(message("is ", text_of(profile().length() / 1000, 6), " km long; if its ",
                   across.found->name, " is in metres, give it the key units"));
    if (rows_.has("measured_depth") && points[0].distance > 0.05 * points.back().distance)
      warn(message("starts at a measured depth of ", text_of(points[0].distance, 6),
                   " m, and so does the pipe"));
  }

  table rows_;
  /// The row of each point.
  std::vector<std::size_t> sources_;
  std::optional<pipe_profile> profile_;
};

inline pipe_profile reversed(const pipe_profile& profile) {
  std::vector points(profile.points().rbegin(), profile.points().rend());
  // Negated, the distances keep their rounding.
  for (profile_point& point : points) point.distance = -point.distance;
  return pipe_profile(points);
}

}  // namespace twophase::detail::cases
