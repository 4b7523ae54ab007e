// A cell has one level. Where it rises by much of the pipe's height, a pool that would seal a dip
// lies in it as a thin layer, and the run would go on in silence. Such dips are watched.
#pragma once

#include <twophase/model/basin.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

/// The pool that just seals a dip of the true profile.
struct sealing_pool {
  double surface;
  double from;
  double to;
  /// The largest |sin φ| of its banks.
  double steepest = 0;
};

/// That around point k, unless it would spill into a deeper dip first.
std::optional<sealing_pool> pool_around(const auto& points, index k, double height) {
  const auto at = [&](index i) { return points[static_cast<std::size_t>(i)]; };
  const auto sine = [&](index a, index b) {
    return std::min(
        std::abs((at(b).elevation - at(a).elevation) / (at(b).distance - at(a).distance)), 1.0);
  };
  const index last = std::ssize(points) - 1;
  const double at_foot = std::max(k > 0 ? sine(k - 1, k) : 0, k < last ? sine(k, k + 1) : 0);
  sealing_pool pool{at(k).elevation + height * std::sqrt(1 - at_foot * at_foot), 0, 0};
  for (const index way : {-1, 1}) {
    index i = k;
    while (i != (way < 0 ? 0 : last) && (i == k || at(i).elevation < pool.surface)) {
      pool.steepest = std::max(pool.steepest, sine(i, i + way));
      i += way;
      // Of equally deep points, the first counts.
      if (at(i).elevation < at(k).elevation || (way < 0 && at(i).elevation == at(k).elevation))
        return {};
    }
    (way < 0 ? pool.from : pool.to) = at(i).distance;
  }
  return pool;
}

template <pipe_model Pipe>
class coarse_dips {
 public:
  [[gnu::cold]] coarse_dips(const Pipe& pipe, const layout& where) : grid_(where.grid) {
    const std::vector<profile_point> points = within_grid(pipe.profile());
    const double height = pipe.section().height();
    for (index k = 0; k < std::ssize(points); ++k) {
      const std::optional<sealing_pool> pool = pool_around(points, k, height);
      if (!pool || pool->steepest * grid_.dx() <= resolved_rise * height) continue;
      const double length = grid_.right() - grid_.left();
      needed_ = std::max(needed_, std::ceil(pool->steepest * length / (resolved_rise * height)));
      add(pipe_cells<Pipe>{pipe, grid_}, points[static_cast<std::size_t>(k)].distance, *pool);
    }
  }

  /// Throws if liquid has gathered that would seal a dip, and the gas is too slow to lift it.
  void check(const Pipe& pipe, const tile<double, 2>& tile,
             const std::array<rows<double>, 2>& u) const {
    const double rho_l = pipe.liquid().density;
    auto watched = std::ranges::lower_bound(dips_, tile.first, {}, &dip::cell);
    for (; watched != dips_.end() && watched->cell < tile.first + tile.cells; ++watched) {
      const index i = watched->cell - tile.first;
      const primitive liquid = to_primitive(u[1].at(i));
      if (liquid.m <= watched->holdup * rho_l || !has_gathered(tile.phases[1], i)) continue;
      // The Kelvin–Helmholtz limit at a holdup of 0.9, below which gas cannot keep a dip open.
      constexpr double weak_gas = 1e-3;
      const conserved<> gas = 0.5 * (u[0].at(i) + u[0].at(i + 1));
      const double head = pipe.gravity() * pipe.section().height();
      if (square(gas.q) / gas.m * (1 - liquid.m / rho_l) > weak_gas * rho_l * head ||
          square(liquid.v) > head)
        continue;
      throw state_error(state_fault::bridging, phase::liquid, watched->x, tile.time,
                        message("enough of it has gathered to seal the dip, which ", grid_.cells(),
                                " cells are too coarse to show; that needs ", needed_, " cells"));
    }
  }

 private:
  /// A cell may rise by this share of the pipe's height: a sealing pool then fills 0.93 of it.
  static constexpr double resolved_rise = 0.25;

  struct dip {
    /// The lowest cell, and its holdup under the sealing volume.
    index cell;
    double holdup;
    double volume;
    double x;
  };

  std::vector<profile_point> within_grid(const pipe_profile& profile) const {
    std::vector<profile_point> points{{grid_.left(), profile.elevation(grid_.left())}};
    for (const profile_point& point : profile.points()) {
      if (point.distance > grid_.left() && point.distance < grid_.right()) points.push_back(point);
    }
    points.push_back({grid_.right(), profile.elevation(grid_.right())});
    return points;
  }

  void add(const pipe_cells<Pipe>& line, double x, const sealing_pool& pool) {
    const index last = grid_.cells() - 1;
    const auto cell_at = [&](double place) {
      return std::clamp<index>(static_cast<index>((place - grid_.left()) / grid_.dx()), 0, last);
    };
    const interval banks{std::max<index>(cell_at(pool.from) - 1, 0),
                         std::min(cell_at(pool.to) + 1, last) + 1};
    index lowest = cell_at(x);
    while (lowest < last && line.bottom(lowest + 1) < line.bottom(lowest)) ++lowest;
    while (lowest > 0 && line.bottom(lowest - 1) <= line.bottom(lowest)) --lowest;
    if (!banks.contains(lowest)) return;  // the grid has no dip here

    double volume = volume_below(line.pipe, pool.surface, pool.from, pool.to);
    const auto place = std::ranges::lower_bound(dips_, lowest, {}, &dip::cell);
    const bool shared = place != dips_.end() && place->cell == lowest;
    if (shared) volume += place->volume;
    interval basin{lowest, lowest + 1};
    while (basin.begin > banks.begin && line.bottom(basin.begin - 1) >= line.bottom(basin.begin))
      --basin.begin;
    while (basin.end < banks.end && line.bottom(basin.end) >= line.bottom(basin.end - 1))
      ++basin.end;
    const double holdup = line.holdup(lowest, line.surface_of(volume, basin, pool.surface));
    *(shared ? place : dips_.emplace(place)) = {lowest, holdup, volume, x};
  }

  /// Whether cell i holds twice as much as a bank, and no open end drains it.
  static bool has_gathered(const phase_tile<double>& liquid, index i) {
    for (const auto& end : liquid.ends) {
      if (!end || end->end.edge() != i) continue;
      if (!end->imposed_flux || *end->imposed_flux * end->end.inward < 0) return false;
    }
    const double* const m = liquid.old.m + i;
    return m[0] > 2 * std::min(m[-2], m[2]);
  }

  staggered_grid grid_;
  std::vector<dip> dips_;
  /// The cells that would resolve all of them.
  double needed_ = 0;
};

}  // namespace twophase::detail
