// The state of a pipeline, and what follows from it in each cell.
#pragma once

#include <twophase/pipeline/step/mesh.hpp>

namespace twophase::detail {

struct line_state {
  index count;

  // In the cells:
  /// In kg.
  per_fluid<row> mass = two_rows(count);
  /// The mean over the cell, at the interface.
  row pressure{count};

  // On the faces:
  per_fluid<row> velocity = two_rows(count);
  /// The mass flows of the step that led here, in kg/s, and the holdup that it saw.
  per_fluid<row> flow = two_rows(count);
  row face_holdup{count};
  /// See `settled_direction`.
  row direction{count};
  /// Of the closure's `slip_relaxation`.
  row wave_lead{count};
};

/// The share of a cell that vapour takes. It starts smoothly at the vapour pressure and fills the
/// cell a tenth below it: so tension opens a cavity, and no pressure falls much lower.
template <number V>
struct cavity {
  static constexpr double steepness = 10;

  V size;
  /// −d size / dp.
  V slope;

  cavity(double vapour_pressure, const V& pressure) : size(0), slope(0) {
    if (!math::any(pressure < V(vapour_pressure))) return;
    const V ratio = V(vapour_pressure) / pressure;
    const V excess = V(steepness) * math::max(V(ratio - V(1)), V(0));
    size = excess * excess;
    slope = V(2 * steepness) * excess * ratio / pressure;
  }

  static double pressure_for(double size, double vapour_pressure) {
    return vapour_pressure / (1 + std::sqrt(size) / steepness);
  }
};

/// The fluids in each cell at some pressure.
struct cell_contents {
  index count;
  per_fluid<row> density = two_rows(count);
  /// The gas's includes a cavity.
  per_fluid<row> volume = two_rows(count);
  /// −d volume / dp of both together.
  row compliance{count};
  /// The gas's dρ/dp.
  row gas_slope{count};

  /// The densities alone.
  template <number V, pipeline_model Line>
  void weigh(const Line& line, const row& pressure) {
    // The law's slope only steers Newton's method, so a secant will do.
    constexpr double nudge = 1e-6;
    const auto all = [this](const row& values) {
      return std::span(&values[0], static_cast<std::size_t>(count));
    };
    for_each<V>({0, count},
                [&](index i) { compliance.set(i, V(pressure.at<V>(i) * V(1 + nudge))); });
    line.gas().densities(all(pressure), &density.gas[0]);
    line.gas().densities(all(compliance), &volume.gas[0]);
    for_each<V>({0, count}, [&, liquid = line.liquid()](index i) {
      const V p = pressure.at<V>(i);
      gas_slope.set(i, V((volume.gas.at<V>(i) - density.gas.at<V>(i)) / (p * V(nudge))));
      density.liquid.set(i, liquid_density(liquid, p));
    });
  }

  /// The room that these masses take, after `weigh` at the same pressure.
  template <number V>
  void measure(const line_mesh& mesh, const liquid_properties& liquid, const per_fluid<row>& mass,
               const row& pressure, interval range) {
    for_each<V>(range, [&, liquid, softness = 1 / square(liquid.sound_speed)](index i) {
      const V rho_g = density.gas.at<V>(i);
      const V rho_l = density.liquid.at<V>(i);
      const V per_both = fast_inverse(V(rho_g * rho_l));
      const V of_gas = mass.gas.at<V>(i) * (rho_l * per_both);
      const V of_liquid = mass.liquid.at<V>(i) * (rho_g * per_both);
      const cavity<V> vapour(liquid.vapour_pressure, pressure.at<V>(i));
      volume.gas.set(i, V(of_gas + mesh.capacity.at<V>(i) * vapour.size));
      volume.liquid.set(i, of_liquid);
      compliance.set(i, V(of_gas * gas_slope.at<V>(i) * (rho_l * per_both) +
                          of_liquid * V(softness) * (rho_g * per_both) +
                          mesh.capacity.at<V>(i) * vapour.slope));
    });
  }

  /// The liquid's share of the pipe. A tank takes liquid only when its cell is full.
  template <number V>
  V holdup(const line_mesh& mesh, index i) const {
    const V liquid = volume.liquid.at<V>(i);
    return math::min(V(1), V(liquid * mesh.capacity.at<V>(i) /
                             ((liquid + volume.gas.at<V>(i)) * mesh.volume.at<V>(i))));
  }
};

}  // namespace twophase::detail
