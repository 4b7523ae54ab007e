// A grid that fits a pipeline: nodes on its sharpest bends and its changes of bore, short cells
// where it is steep, and lengths that change gently in between.
#pragma once

#include <twophase/pipeline/line/pipeline.hpp>
#include <twophase/pipeline/line/pipeline_grid.hpp>

#include <optional>
#include <queue>

namespace twophase {

namespace detail {

/// Up to `most` places at which to break the profile into chords, those that lie farthest from
/// their chord first (Douglas and Peucker), until all lie within `tolerance`.
inline std::vector<double> main_bends(std::span<const profile_point> points, std::size_t most,
                                      double tolerance) {
  struct chord {
    double miss;
    std::size_t from, worst, to;
    auto operator<=>(const chord&) const = default;
  };
  std::priority_queue<chord> open;
  const auto add = [&](std::size_t from, std::size_t to) {
    chord found{0, from, from, to};
    const double slope = (points[to].elevation - points[from].elevation) /
                         (points[to].distance - points[from].distance);
    for (std::size_t k = from + 1; k < to; ++k) {
      const double miss = std::abs(points[k].elevation - points[from].elevation -
                                   slope * (points[k].distance - points[from].distance));
      if (miss > found.miss) found = {miss, from, k, to};
    }
    if (found.miss > tolerance) open.push(found);
  };
  std::vector<double> bends;
  for (add(0, points.size() - 1); !open.empty() && bends.size() < most;) {
    const chord widest = open.top();
    open.pop();
    bends.push_back(points[widest.worst].distance);
    add(widest.from, widest.worst);
    add(widest.worst, widest.to);
  }
  return bends;
}

/// How many cells lie before each of many places, as a real number.
class cell_count {
 public:
  cell_count(const pipe_profile& profile, const std::vector<double>& breaks, double cells) {
    // Steep stretches get up to a quarter more cells than the rest has, but at most this many
    // times as many to the metre; and a cell is longer than the one before by about `growth`.
    constexpr double steep_share = 0.25;
    constexpr double finest = 50;
    constexpr double growth = 0.25;
    const int samples = 16 + static_cast<int>(2048 / breaks.size());

    std::vector<double> steepness;
    double steep_length = 0;
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      const double length = breaks[k] - breaks[k - 1];
      const double sine2 = square(profile.inclination_between(breaks[k - 1], breaks[k]).sine);
      steep_length += sine2 * length;
      for (int s = 0; s < samples; ++s) {
        // They crowd towards the breaks, where the lengths change.
        places_.push_back(breaks[k - 1] +
                          length * square(std::sin(std::numbers::pi / 2 * s / samples)));
        steepness.push_back(sine2);
      }
    }
    places_.push_back(breaks.back());
    const double gain =
        std::min(finest, steep_share * profile.length() / (steep_length + tiny<double>()));
    const double level_size = (profile.length() + gain * steep_length) / cells;

    std::vector<double> sizes;
    sizes.reserve(steepness.size());
    for (const double sine2 : steepness) sizes.push_back(level_size / (1 + gain * sine2));
    const auto allowed = [&](std::size_t k) {
      return growth * (places_[k + 1] - places_[k - 1]) / 2;
    };
    for (std::size_t k = 1; k < sizes.size(); ++k)
      sizes[k] = std::min(sizes[k], sizes[k - 1] + allowed(k));
    for (std::size_t k = sizes.size() - 1; k > 0; --k)
      sizes[k - 1] = std::min(sizes[k - 1], sizes[k] + allowed(k));
    for (std::size_t k = 0; k < sizes.size(); ++k)
      counts_.push_back(counts_.back() + (places_[k + 1] - places_[k]) / sizes[k]);
    for (double& count : counts_) count *= cells / counts_.back();
  }

  double before(double x) const { return look_up(places_, counts_, x); }
  double place_of(double count) const { return look_up(counts_, places_, count); }

 private:
  static double look_up(const std::vector<double>& from, const std::vector<double>& to,
                        double value) {
    const auto k = static_cast<std::size_t>(
        std::upper_bound(from.begin() + 1, from.end() - 1, value) - from.begin());
    return std::lerp(to[k - 1], to[k],
                     (value - from[k - 1]) / (from[k] - from[k - 1] + tiny<double>()));
  }

  std::vector<double> places_;
  std::vector<double> counts_{0};
};

/// A profile is followed to this share of the bore.
inline constexpr double bend_tolerance = 0.1;

/// Cells of ten bores, but from 50 to 200 of them, and up to 400 for a line of many bends.
template <pipeline_model Line>
std::ptrdiff_t fewest_default_cells(const Line& line) {
  const double bore = line.section().height();
  const auto bends = std::ssize(main_bends(line.profile().points(), 100, bend_tolerance * bore));
  return std::max<std::ptrdiff_t>(
      std::lround(std::clamp(line.profile().length() / (10 * bore), 50.0, 200.0)), 4 * bends);
}

template <pipeline_model Line>
pipeline_grid grid_of(const Line& line, std::ptrdiff_t count) {
  pipeline_grid::require_count(count);
  const pipe_profile& profile = line.profile();
  const auto most_bends = static_cast<std::size_t>(std::min<std::ptrdiff_t>(count / 2, 2000));
  const std::vector<double> bends =
      main_bends(profile.points(), most_bends, bend_tolerance * line.section().height());

  // The order is that of their claim to a node.
  std::vector<double> wanted;
  for (const pipe_segment& segment : line.segments()) wanted.push_back(segment.from);
  if constexpr (requires { line.around(); }) {
    for (const auto& each : line.around()) wanted.push_back(each.from);
  }
  wanted.insert(wanted.end(), bends.begin(), bends.end());
  std::vector<double> breaks = wanted;
  breaks.insert(breaks.end(), {0, profile.length()});
  std::ranges::sort(breaks);
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  const cell_count measure(profile, breaks, static_cast<double>(count));

  // Each place takes the nearest node, unless that would leave a cell of less than half its length.
  struct anchor {
    std::ptrdiff_t node;
    double count;
    double x;
  };
  std::vector<anchor> anchors{{0, 0, 0}, {count, static_cast<double>(count), profile.length()}};
  for (const double x : wanted) {
    const anchor here{std::lround(measure.before(x)), measure.before(x), x};
    const auto next = std::ranges::lower_bound(anchors, here.node, {}, &anchor::node);
    if (next->node != here.node && next->count - here.count > 0.5 &&
        here.count - next[-1].count > 0.5)
      anchors.insert(next, here);
  }
  std::vector<double> nodes{0};
  for (std::size_t k = 1; k < anchors.size(); ++k) {
    const anchor& from = anchors[k - 1];
    const anchor& to = anchors[k];
    for (std::ptrdiff_t j = from.node + 1; j < to.node; ++j) {
      nodes.push_back(measure.place_of(std::lerp(
          from.count, to.count,
          static_cast<double>(j - from.node) / static_cast<double>(to.node - from.node))));
    }
    nodes.push_back(to.x);
  }
  return pipeline_grid(std::move(nodes));
}

/// The climb and fall of a profile's chords between these places. Liquid collects on gentle slopes
/// as on steep ones, so a chord counts with a sine of a tenth at the most.
inline double undulation(const pipe_profile& profile, std::vector<double> places) {
  constexpr double steep = 0.1;
  places.insert(places.end(), {0, profile.length()});
  std::ranges::sort(places);
  double sum = 0;
  for (std::size_t k = 1; k < places.size(); ++k) {
    sum += std::min(std::abs(profile.elevation(places[k]) - profile.elevation(places[k - 1])),
                    steep * (places[k] - places[k - 1]));
  }
  return sum;
}

/// The share of a line's undulation that a grid keeps, whose faces see the chords from centre to
/// centre. Its inventory and pressure drop are too low by up to the rest.
template <pipeline_model Line>
class kept_undulation {
 public:
  explicit kept_undulation(const Line& line)
      : profile_(line.profile()),
        bore_(line.section().height()),
        whole_(undulation(profile_,
                          main_bends(profile_.points(), most_bends, bend_tolerance * bore_))) {}

  double operator()(const pipeline_grid& grid) const {
    std::vector<double> centres;
    for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) centres.push_back(grid.centre(i));
    // A bore of it does not matter.
    return (undulation(profile_, std::move(centres)) + bore_) / (whole_ + bore_);
  }

 private:
  static constexpr std::size_t most_bends = 100'000;

  const pipe_profile& profile_;
  double bore_;
  double whole_;
};

/// The same nodes, and more towards the chosen ends. Gas that bursts out of a line comes from the
/// first few hundred metres in its first second.
inline pipeline_grid finer_at_ends(const pipeline_grid& grid, bool left, bool right) {
  constexpr double at_end = 100;
  constexpr double growth = 0.2;
  std::vector<double> nodes{grid.left()};
  for (std::ptrdiff_t i = 0; i < grid.cells(); ++i) {
    const double way = std::min(left ? grid.node(i) - grid.left() : infinity<double>(),
                                right ? grid.right() - grid.node(i + 1) : infinity<double>());
    const long parts = std::lround(grid.length(i) / (at_end + growth * way));
    for (long k = 1; k < parts; ++k)
      nodes.push_back(grid.node(i) +
                      grid.length(i) * static_cast<double>(k) / static_cast<double>(parts));
    nodes.push_back(grid.node(i + 1));
  }
  return pipeline_grid(std::move(nodes));
}

}  // namespace detail

/// By default from 50 to 400 cells, or as many more, up to 20,000, as keep the profile's hills.
template <detail::pipeline_model Line>
pipeline_grid grid_along(const Line& line, std::optional<std::ptrdiff_t> cells = {}) {
  if (cells) return detail::grid_of(line, *cells);
  constexpr double enough = 0.965;
  constexpr std::ptrdiff_t most = 20'000;
  const detail::kept_undulation kept(line);
  pipeline_grid grid = detail::grid_of(line, detail::fewest_default_cells(line));
  while (kept(grid) < enough && grid.cells() < most)
    grid = detail::grid_of(line, std::min(grid.cells() * 5 / 4, most));
  return grid;
}

}  // namespace twophase
