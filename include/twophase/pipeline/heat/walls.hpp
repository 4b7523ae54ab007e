// A wall is a ladder from the fluid to the ambient: resistances, with heat capacities between them.
#pragma once

#include <twophase/core/error.hpp>
#include <twophase/core/math.hpp>

#include <functional>
#include <numbers>
#include <optional>
#include <vector>

namespace twophase {

/// For a metre of pipe.
struct wall_ladder {
  struct ring {
    /// From the ring inside it, or from the bore, in K m/W.
    double resistance;
    /// In J/(K m).
    double heat_capacity;
  };

  /// From the inside out.
  std::vector<ring> rings{};
  /// From the last ring to the ambient, in W/(K m).
  double conductance = 0;
  /// Whether a film that follows the flow lies between the fluid and the bore.
  bool has_film = false;
};

/// A callable from the bore's radius to a ladder. A section that is no circle counts as the circle
/// of its perimeter.
template <class Wall>
concept wall_policy = std::is_invocable_r_v<wall_ladder, const Wall&, double>;

/// In W/(m² K) of the bore, from the fluid to the ambient. It stores nothing, and 0 lets no heat
/// through.
struct u_value {
  double value;

  wall_ladder operator()(double radius) const {
    return {.conductance =
                2 * std::numbers::pi * radius * detail::require_non_negative(value, "a U value")};
  }
};

/// The fluid has the ambient's temperature.
struct given_temperature {
  /// In W/(K m). A megawatt a metre takes a ten-thousandth of a kelvin.
  static constexpr double conductance = 1e10;

  wall_ladder operator()(double /*radius*/) const { return {.conductance = conductance}; }
};

struct wall_layer {
  double thickness{};
  double conductivity{};
  double density{};
  double heat_capacity{};
  /// For soil, in place of a thickness: that of the pipe's axis below the surface.
  std::optional<double> depth{};
};

struct layered_wall {
  /// From the inside out.
  std::vector<wall_layer> layers;
  /// In W/(m² K). Without it the outer surface has the ambient's temperature.
  std::optional<double> outside_film{};
  /// By default it follows the flow.
  std::optional<double> inside_film{};

  wall_ladder operator()(double radius) const {
    const std::vector<double> widths = logarithmic_widths(radius);
    double total = 0;
    for (std::size_t k = 0; k < layers.size(); ++k) total += widths[k] / layers[k].conductivity;

    wall_ladder ladder{.has_film = !inside_film};
    double resistance = of_film(inside_film, radius);
    for (std::size_t k = 0; k < layers.size(); ++k) {
      const wall_layer& layer = layers[k];
      const int count =
          static_cast<int>(std::ceil(rings_for_all * widths[k] / layer.conductivity / total));
      const auto edge = [&](int j) { return widths[k] * std::pow(1.0 * j / count, grading); };
      for (int j = 0; j < count; ++j) {
        const double width = edge(j + 1) - edge(j);
        const double half = width / (2 * two_pi * layer.conductivity);
        const double inner = std::exchange(radius, radius * std::exp(width));
        const double area = std::numbers::pi * (radius * radius - inner * inner);
        ladder.rings.push_back(
            {std::exchange(resistance, half) + half, layer.density * layer.heat_capacity * area});
      }
    }
    resistance += of_film(outside_film, radius);
    if (resistance == 0) throw input_error("a wall needs a layer or a film");
    ladder.conductance = 1 / resistance;
    return ladder;
  }

 private:
  static constexpr double two_pi = 2 * std::numbers::pi;
  /// Layers share the rings by their resistance. They are thinner on the inside, where a change in
  /// the fluid is felt first.
  static constexpr double rings_for_all = 6;
  static constexpr double grading = 1.3;

  static double of_film(const std::optional<double>& film, double radius) {
    return film ? 1 / (two_pi * radius * detail::require_positive(*film, "a film coefficient")) : 0;
  }

  /// ln of each layer's outer radius over its inner one. Soil has that of the ring which conducts
  /// as the ground does to its surface, acosh(depth / radius).
  std::vector<double> logarithmic_widths(double radius) const {
    std::vector<double> widths;
    for (const wall_layer& layer : layers) {
      detail::require_positive(layer.conductivity, "a layer's conductivity");
      detail::require_non_negative(layer.density, "a layer's density");
      detail::require_non_negative(layer.heat_capacity, "a layer's heat capacity");
      if (layer.depth && (layer.thickness != 0 || &layer != &layers.back()))
        throw input_error("soil has a depth in place of a thickness, and is the last layer");
      if (layer.depth && !(detail::require_finite(*layer.depth, "a depth") > radius)) {
        throw input_error(
            detail::message("a buried pipe's axis must lie deeper than its outer radius of ",
                            radius, " m, but lies at ", *layer.depth));
      }
      widths.push_back(layer.depth ? std::acosh(*layer.depth / radius)
                                   : std::log1p(detail::require_positive(layer.thickness,
                                                                         "a layer's thickness") /
                                                radius));
      radius *= std::exp(widths.back());
    }
    return widths;
  }
};

}  // namespace twophase
