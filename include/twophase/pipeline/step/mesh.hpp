// The pipe as the cells and faces of a grid see it.
#pragma once

#include <twophase/pipeline/line/pipeline.hpp>
#include <twophase/pipeline/line/pipeline_grid.hpp>
#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

/// An end is a face like the others, beside a cell of no length.
struct line_mesh {
  index count;
  bool ring;
  double mean_length;

  // Of the cells:
  row cell_area{count};
  row volume{count};
  /// With that of a tank, which counts as part of the cell at its end.
  row capacity{count};
  row per_length{count};
  /// The bore over the section's, times cos φ.
  row depth_scale{count};
  /// How far the surface of standing liquid moves as the cell fills, beyond the section's own
  /// height: the whole rise of a vertical cell, and of second order in that of a gentle one.
  row span{count};
  /// The mean of those of its nodes.
  row elevation{count};

  // Of the faces:
  row area{count};
  row scale{count};
  row roughness{count};
  row sine{count};
  row cosine{count};
  /// From centre to centre.
  row distance{count};
  /// The step of 1 / (2 A²) from cell to cell, times their mean area A: Bernoulli's term.
  row narrowing{count};

  template <pipeline_model Line>
  [[gnu::cold]] line_mesh(const Line& line, const pipeline_grid& grid, bool periodic)
      : count(checked_count(line.profile(), grid)),
        ring(periodic),
        mean_length((grid.right() - grid.left()) / static_cast<double>(count)) {
    row half_length(count);
    row half_rise(count);
    row cell_scale(count);
    row cell_roughness(count);
    for (index i = 0; i < count; ++i) {
      const double length = grid.length(i);
      const pipe_place<double> place = line.place_at(
          grid.centre(i), line.profile().inclination_between(grid.node(i), grid.node(i + 1)));
      const double height = line.section().height() * place.scale * place.cosine;
      cell_area[i] = line.area_at(grid.centre(i));
      volume[i] = capacity[i] = cell_area[i] * length;
      per_length[i] = 1 / length;
      depth_scale[i] = place.scale * place.cosine;
      span[i] = std::hypot(height, place.sine * length) - height;
      elevation[i] =
          (line.profile().elevation(grid.node(i)) + line.profile().elevation(grid.node(i + 1))) / 2;
      half_length[i] = length / 2;
      half_rise[i] = place.sine * length / 2;
      cell_scale[i] = place.scale;
      cell_roughness[i] = place.roughness;
    }
    for (row* each : {&cell_area, &per_length, &depth_scale, &cell_scale, &cell_roughness})
      each->extend(ring);
    if (ring) {
      for (row* each : {&span, &half_length, &half_rise}) each->extend(ring);
    }
    for (index f = 0; f <= count; ++f) {
      distance[f] = half_length[f - 1] + half_length[f];
      const auto mean = [&](const auto& of_cell) {
        return std::lerp(of_cell(f), of_cell(f - 1), half_length[f - 1] / distance[f]);
      };
      // The bore that has the friction of the two half cells, which goes as D⁻⁵.
      scale[f] =
          cell_scale[f] *
          std::pow(mean([&](index i) { return std::pow(cell_scale[f] / cell_scale[i], 5); }), -0.2);
      narrowing[f] = mean([&](index i) { return cell_area[i]; }) *
                     (1 / square(cell_area[f]) - 1 / square(cell_area[f - 1])) / 2;
      area[f] = line.section().area() * square(scale[f]);
      roughness[f] = mean([&](index i) { return cell_roughness[i]; });
      sine[f] = std::clamp((half_rise[f - 1] + half_rise[f]) / distance[f], -1.0, 1.0);
      cosine[f] = std::sqrt(1 - square(sine[f]));
    }
    area.extend_faces(ring);
  }

  interval cells() const { return {0, count}; }
  interval faces() const { return {0, count + 1}; }

  template <number V>
  pipe_place<V> place_at(index f) const {
    return {scale.at<V>(f), roughness.at<V>(f), sine.at<V>(f), cosine.at<V>(f)};
  }

  /// Of the shorter cell at a face.
  template <number V>
  V per_length_at(index f) const {
    return math::max(per_length.at<V>(f - 1), per_length.at<V>(f));
  }

  template <number V>
  V rise_at(index f) const {
    return sine.at<V>(f) * distance.at<V>(f);
  }

 private:
  static index checked_count(const pipe_profile& profile, const pipeline_grid& grid) {
    constexpr double rows_of_a_solver = 116;
    require_within(profile, grid.left(), grid.right());
    require_memory(rows_of_a_solver * sizeof(double) * static_cast<double>(grid.cells()),
                   grid.cells());
    return grid.cells();
  }
};

}  // namespace twophase::detail
