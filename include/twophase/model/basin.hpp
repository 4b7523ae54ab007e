// Liquid at rest in a pipe: how much the true profile holds below a surface, and how the cells of a
// grid hold it. Volumes are per area of the section, and so are lengths.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/grid/field.hpp>
#include <twophase/model/two_fluid.hpp>

namespace twophase::detail {

/// The level in a pipe whose bottom lies `depth` below the surface. It may be beyond the section.
inline double level_at(double depth, const inclination& slope) {
  constexpr double least_cosine = 1e-9;  // a vertical pipe is empty or full
  return depth / std::max(slope.cosine, least_cosine);
}

/// The mean holdup where the level runs straight from a to b: the difference of ∫ α dh, over b − a.
template <cross_section Section>
double mean_holdup(const Section& section, double a, double b) {
  if (std::abs(b - a) < 1e-6 * section.height()) return section.holdup_at((a + b) / 2);
  const auto head = [&](double level) {
    return section.cut(section.holdup_at(level)).head + std::max(level - section.height(), 0.0);
  };
  return (head(b) - head(a)) / (b - a);
}

/// The volume below the elevation `surface` between two places.
template <pipe_model Pipe>
double volume_below(const Pipe& pipe, double surface, double from, double to) {
  const pipe_profile& profile = pipe.profile();
  const auto points = profile.points();
  double volume = 0;
  auto next = std::partition_point(points.begin(), points.end(),
                                   [from](const auto& point) { return point.distance <= from; });
  while (from < to) {
    const double end = next == points.end() ? to : std::min(next++->distance, to);
    const auto level = [&, slope = profile.inclination_at(from)](double x) {
      return level_at(surface - profile.elevation(x), slope);
    };
    volume += (end - from) * mean_holdup(pipe.section(), level(from), level(end));
    from = end;
  }
  return volume;
}

/// The cells of a grid as the scheme sees them: each straight, with one level.
template <pipe_model Pipe>
struct pipe_cells {
  const Pipe& pipe;
  staggered_grid grid;

  double bottom(index i) const {
    return (pipe.profile().elevation(grid.node(i)) + pipe.profile().elevation(grid.node(i + 1))) /
           2;
  }

  double holdup(index i, double surface) const {
    const inclination slope = pipe.profile().inclination_between(grid.node(i), grid.node(i + 1));
    return pipe.section().holdup_at(level_at(std::max(surface - bottom(i), 0.0), slope));
  }

  /// The elevation up to which `volume` fills some cells; `guess` is near it.
  double surface_of(double volume, interval cells, double guess) const {
    const auto surplus = [&](double surface) {
      double held = 0;
      for (index i = cells.begin; i < cells.end; ++i) held += holdup(i, surface);
      return held * grid.dx() - volume;
    };
    const double reach = grid.right() - grid.left() + 2 * pipe.section().height();
    const double origin = bottom(cells.begin);
    if (volume <= 0) return origin - reach;
    return zero_of_rising(surplus, guess, pipe.section().height() / 8, origin - reach,
                          origin + reach);
  }
};

}  // namespace twophase::detail
