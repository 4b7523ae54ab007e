// The fluids at one temperature: all that a line without heat has, and what one with heat has at
// one place.
#pragma once

#include <twophase/pipeline/line/real_gas.hpp>
#include <twophase/pipeline/step/row.hpp>

namespace twophase::detail {

template <number V>
V liquid_density(const liquid_properties& liquid, const V& pressure) {
  return V(liquid.density) + (pressure - V(atmosphere)) * V(1 / square(liquid.sound_speed));
}

inline double require_above_vapour(double pressure, double vapour_pressure, std::string_view what) {
  if (!(require_finite(pressure, what) >= vapour_pressure)) {
    throw input_error(message(what, " must be at least the liquid's vapour pressure of ",
                              vapour_pressure, " Pa, but is ", pressure));
  }
  return pressure;
}

inline void require_liquid(const liquid_properties& liquid) {
  require_positive(liquid.density, "the liquid's density");
  require_positive(liquid.viscosity, "the liquid's viscosity");
  require_positive(liquid.surface_tension, "the surface tension");
  require_positive(liquid.sound_speed, "the liquid's speed of sound");
  require_positive(liquid.vapour_pressure, "the liquid's vapour pressure");
  require_positive(liquid_density(liquid, 0.0), "the liquid's density in a vacuum");
}

template <number P>
struct friction_properties {
  P gas_viscosity;
  P liquid_viscosity;
  P surface_tension;
};

struct local_fluids {
  liquid_properties liquid;
  real_gas gas;
  /// β² T p / ρ of the gas, with β its expansivity, over each phase's heat capacity. For an ideal
  /// gas the first is R / c_p, and without heat both are 0.
  double gas_cooling = 0;
  double liquid_cooling = 0;
  /// Of the mass that flows, by the pressure, if the phases exchange it.
  std::function<double(double)> gas_share{};

  /// The flows of the phases at this pressure.
  per_fluid<double> split(const per_fluid<double>& flows, double pressure) const {
    if (!gas_share) return flows;
    const double total = flows.gas + flows.liquid;
    const double share = gas_share(pressure);
    return {total * share, total * (1 - share)};
  }

  detail::friction_properties<double> friction_properties() const {
    return {gas.viscosity(), liquid.viscosity, liquid.surface_tension};
  }

  /// Gas that expands with so much liquid and no heat is denser than `gas` says, by this power of
  /// the ratio of the pressures.
  double cooling_power(double gas_mass, double liquid_mass) const {
    if (gas_cooling * gas_mass == 0) return 0;
    return gas_mass / (gas_mass / gas_cooling + liquid_mass / liquid_cooling);
  }
};

/// The fluids at the faces of a grid, and beyond its ends.
class fluids_along {
 public:
  explicit fluids_along(const local_fluids& everywhere) : all_(&everywhere, 1) {}

  /// From those beyond the left end to those beyond the right one.
  explicit fluids_along(std::span<const local_fluids> each) : all_(each) {}

  const local_fluids& at_face(std::ptrdiff_t f) const {
    return all_[all_.size() == 1 ? 0 : static_cast<std::size_t>(f + 1)];
  }
  const local_fluids& outside(std::size_t side) const {
    return side == 0 ? all_.front() : all_.back();
  }
  double vapour_pressure() const { return all_.front().liquid.vapour_pressure; }

 private:
  std::span<const local_fluids> all_;
};

}  // namespace twophase::detail
