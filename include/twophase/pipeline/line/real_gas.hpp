// A gas whose density is any rising function of its pressure.
#pragma once

#include <twophase/pipe/fluids.hpp>

#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace twophase {

class real_gas {
 public:
  /// Pairs of a pressure and a value, by rising pressure.
  using table = std::vector<std::pair<double, double>>;

  /// The density is the ideal gas's over the compressibility factor Z.
  real_gas(const gas_properties& ideal = air(), double factor = 1)
      : real_gas([slope = detail::require_positive(ideal.c_g, "the gas's C_G") /
                          detail::require_positive(factor, "the compressibility factor")](
                     auto p) { return p * slope; },
                 ideal.viscosity) {}

  /// `density(p)`. A generic callable is handed SIMD batches, and one that takes `double` single
  /// values.
  template <class Density>
    requires std::is_invocable_r_v<double, const Density&, double>
  real_gas(Density density, double viscosity)
      : viscosity_(detail::require_positive(viscosity, "the gas's viscosity")),
        fill_([law = std::move(density)](std::span<const double> pressures, double* densities) {
          using V = detail::pack_t<double>;
          std::size_t i = 0;
          if constexpr (std::is_invocable_r_v<V, const Density&, V>) {
            for (; i + detail::lanes<V> <= pressures.size(); i += detail::lanes<V>) {
              detail::put(densities + i, V(law(detail::load<V>(&pressures[i]))));
            }
          }
          for (; i < pressures.size(); ++i) densities[i] = law(pressures[i]);
        }) {}

  /// Z is joined by straight lines, and keeps its first and last value beyond the table.
  static real_gas from_factors(const gas_properties& ideal, table factors) {
    detail::require_positive(ideal.c_g, "the gas's C_G");
    for (auto& [pressure, factor] : factors) factor /= ideal.c_g;
    return tabulated(std::move(factors), ideal.viscosity);
  }

  /// The same from densities, through the Z that they give.
  static real_gas from_densities(table densities, double viscosity) {
    for (auto& [pressure, value] : densities) {
      value = pressure / detail::require_positive(value, "a density in the gas's table");
    }
    return tabulated(std::move(densities), viscosity);
  }

  double viscosity() const { return viscosity_; }

  double density(double pressure) const {
    double result = 0;
    fill_({&pressure, 1}, &result);
    return result;
  }

  /// Many at a time, so that the law's type need not be part of a solver's.
  void densities(std::span<const double> pressures, double* results) const {
    fill_(pressures, results);
  }

 private:
  /// From p / ρ at each pressure.
  static real_gas tabulated(table points, double viscosity) {
    if (points.empty()) throw input_error("the gas's table is empty");
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto [pressure, ratio] = points[k];
      detail::require_non_negative(pressure, "a pressure in the gas's table");
      detail::require_positive(ratio, "each pressure over density, or factor, in the gas's table");
      if (k > 0 && !(pressure > points[k - 1].first &&
                     pressure / ratio > points[k - 1].first / points[k - 1].second)) {
        throw input_error(detail::message(
            "in the gas's table the pressures and densities must rise, but do not from ",
            points[k - 1].first, " to ", pressure, " Pa"));
      }
    }
    const auto law = [at = std::move(points)](double p) {
      const auto next = std::ranges::upper_bound(at, p, {}, &table::value_type::first);
      if (next == at.begin() || next == at.end())
        return p / (next == at.end() ? at.back() : at.front()).second;
      const auto& [from, ratio] = next[-1];
      return p / (ratio + (next->second - ratio) * (p - from) / (next->first - from));
    };
    return {law, viscosity};
  }

  double viscosity_;
  std::function<void(std::span<const double>, double*)> fill_;
};

}  // namespace twophase
