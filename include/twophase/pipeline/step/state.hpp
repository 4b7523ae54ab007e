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
  /// The mixture's velocity over the last few steps.
  row settled_mixture{count};
  /// Of the closure's `slip_relaxation`.
  row wave_lead{count};

  /// The largest sum of the two superficial speeds so far.
  double fastest_flow = 0;

  /// For a state that no steps have led to.
  void settle_mixture() {
    for (index f = 0; f <= count; ++f)
      settled_mixture[f] = std::lerp(velocity.gas[f], velocity.liquid[f], face_holdup[f]);
  }

  /// In cell i. A phase that does not pass its faces is at rest.
  template <number V>
  per_fluid<V> velocity_in(const line_mesh& mesh, index i) const {
    const auto of = [&](const row& v, const V& left, const V& right) -> V {
      constexpr double absent = 1e-9;
      const auto in_cell = [&](index f) -> V {
        return mesh.area.at<V>(f) / mesh.cell_area.at<V>(i) * v.at<V>(f);
      };
      return (left * in_cell(i) + right * in_cell(i + 1)) / math::max(V(left + right), V(absent));
    };
    const V left = face_holdup.at<V>(i);
    const V right = face_holdup.at<V>(i + 1);
    return {of(velocity.gas, V(V(1) - left), V(V(1) - right)), of(velocity.liquid, left, right)};
  }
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

  /// Looks at a state from which a step may start.
  template <number V, isothermal_line Line>
  void weigh(const Line& line, const line_mesh& /*mesh*/, const line_state& now) {
    weigh<V>(line, now.pressure);
  }

  /// The densities alone.
  template <number V, isothermal_line Line>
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
  template <number V, isothermal_line Line>
  void measure(const Line& line, const line_mesh& mesh, const per_fluid<row>& mass,
               const row& pressure, interval range) {
    const double softness = 1 / square(line.liquid().sound_speed);
    measure<V>(
        mesh, line.vapour_pressure(), [softness](index) { return V(softness); }, mass, pressure,
        range);
  }

  /// `liquid_slope(i)` is the liquid's dρ/dp.
  template <number V>
  void measure(const line_mesh& mesh, double vapour_pressure, const auto& liquid_slope,
               const per_fluid<row>& mass, const row& pressure, interval range) {
    for_each<V>(range, [&, vapour_pressure, liquid_slope](index i) {
      const V rho_g = density.gas.at<V>(i);
      const V rho_l = density.liquid.at<V>(i);
      const V per_both = fast_inverse(V(rho_g * rho_l));
      const V of_gas = mass.gas.at<V>(i) * (rho_l * per_both);
      const V of_liquid = mass.liquid.at<V>(i) * (rho_g * per_both);
      const cavity<V> vapour(vapour_pressure, pressure.at<V>(i));
      volume.gas.set(i, V(of_gas + mesh.capacity.at<V>(i) * vapour.size));
      volume.liquid.set(i, of_liquid);
      compliance.set(i, V(of_gas * gas_slope.at<V>(i) * (rho_l * per_both) +
                          of_liquid * liquid_slope(i) * (rho_g * per_both) +
                          mesh.capacity.at<V>(i) * vapour.slope));
    });
  }

  // What a line with heat has at each place, and this one has everywhere:

  template <number V, isothermal_line Line>
  static auto properties_at(const Line& line, index /*face*/) {
    return line.fluids().friction_properties();
  }

  template <isothermal_line Line>
  static auto properties_in(const Line& line, index /*cell*/) {
    return line.fluids().friction_properties();
  }

  template <isothermal_line Line>
  static const local_fluids& fluids_at(const Line& line, index /*cell*/, double /*pressure*/) {
    return line.fluids();
  }

  template <number V>
  static void add_swelling(index /*cell*/, const row& /*change*/, V& /*room*/, V& /*compliance*/) {}

  template <number V>
  static std::pair<V, V> evaporation(index /*cell*/) {
    return {V(0), V(0)};
  }

  template <number V>
  static bool has_new_phases(const line_mesh& /*mesh*/, const row& /*change*/) {
    return false;
  }

  template <isothermal_line Line>
  static double usual_liquid_density(const Line& line) {
    return line.liquid().density;
  }

  /// The liquid's share of the pipe. A tank takes liquid only when its cell is full.
  template <number V>
  V holdup(const line_mesh& mesh, index i) const {
    const V liquid = volume.liquid.at<V>(i);
    return math::min(V(1), V(liquid * mesh.capacity.at<V>(i) /
                             ((liquid + volume.gas.at<V>(i)) * mesh.volume.at<V>(i))));
  }
};

/// Stands for the balance of energy in a line that has none.
struct no_heat {
  template <isothermal_line Line>
  no_heat(const Line& /*line*/, const pipeline_grid& /*grid*/, const line_mesh& /*mesh*/) {}
};

/// What a solver keeps for a kind of line.
template <class Line>
struct parts_of {
  using state = line_state;
  using contents = cell_contents;
  using heat = no_heat;

  /// Whether its policies can work on V.
  template <class V>
  static constexpr bool takes = closure<typename Line::closure_type, V>;
};

}  // namespace twophase::detail
