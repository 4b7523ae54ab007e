#pragma once

#include <twophase/model/basin.hpp>

#include <memory>

namespace twophase {

namespace detail {

/// Cells with one surface, of which the last is a crest or an end.
struct basin {
  interval cells;
  double volume;
  double surface;
};

/// Each dip of the grid with the volume that the true profile holds there below `surface`. Dips
/// that overflow are joined.
template <pipe_model Pipe>
std::vector<basin> filled_basins(const pipe_cells<Pipe>& line, double surface) {
  const index count = line.grid.cells();
  std::vector<basin> basins;
  for (index end = 0; end < count;) {
    interval cells{end, end + 1};
    for (bool risen = false; cells.end < count; ++cells.end) {
      const double last = line.bottom(cells.end - 1);
      const double next = line.bottom(cells.end);
      if (risen && next < last && last >= surface) break;
      risen = next != last ? next > last : risen;
    }
    end = cells.end;
    double volume =
        volume_below(line.pipe, surface, line.grid.node(cells.begin), line.grid.node(end));
    double own = line.surface_of(volume, cells, surface);
    const auto overflows = [&](const basin& before) {
      const double crest = line.bottom(cells.begin - 1);
      return (volume > 0 && own > crest) || (before.volume > 0 && before.surface > crest);
    };
    for (; !basins.empty() && overflows(basins.back()); basins.pop_back()) {
      cells.begin = basins.back().cells.begin;
      volume += basins.back().volume;
      own = line.surface_of(volume, cells, surface);
    }
    basins.push_back({cells, volume, own});
  }
  return basins;
}

}  // namespace detail

/// Initial data at rest: in every dip the liquid that it holds up to the elevation `surface`, under
/// gas that has `pressure` at that elevation. It is in balance on this grid to the last bits.
template <detail::pipe_model Pipe>
auto pool_at_rest(const Pipe& pipe, const staggered_grid& grid, double surface, double pressure) {
  detail::require_finite(surface, "the elevation of a pool's surface");
  const auto basins = detail::filled_basins(detail::pipe_cells<Pipe>{pipe, grid}, surface);
  return [=](double x) {
    const detail::pipe_cells<Pipe> line{pipe, grid};
    const auto inside = [&](double cell) {
      return static_cast<detail::index>(
          std::clamp(cell, 0.0, static_cast<double>(grid.cells() - 1)));
    };
    const auto surface_over = [&](detail::index i) {
      return std::ranges::partition_point(
                 basins, [i](const detail::basin& each) { return each.cells.end <= i; })
          ->surface;
    };
    const double position = (x - grid.left()) / grid.dx();
    const double node = std::round(position);
    double interface_elevation =
        pipe.profile().elevation(grid.node(static_cast<detail::index>(node)));
    for (const detail::index i : {inside(node - 1), inside(node)}) {
      if (surface_over(i) > line.bottom(i)) interface_elevation = surface_over(i);
    }
    return pipe_state{.pressure = pressure * std::exp(-pipe.gas().c_g * pipe.gravity() *
                                                      (interface_elevation - surface)),
                      .holdup = line.holdup(inside(position), surface_over(inside(position)))};
  };
}

}  // namespace twophase
