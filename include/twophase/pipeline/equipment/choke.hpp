// A choke is a nozzle whose speed is lost behind it. The phases pass it at one temperature, which
// falls as they expand if the line has heat. With ρ
// their density before it, and e(p) the factor by which they have expanded at the pressure p,
// Bernoulli's equation gives the volume flow Q that arrives at a throat of the area a:
//
//   (Q / a)² = 2 ∫ e dp / (ρ e²),   from the throat's pressure up to that before it.
//
// Q is greatest at the critical pressure, below which the throat's does not fall.
#pragma once

#include <twophase/pipeline/line/local_fluids.hpp>

namespace twophase::detail {

/// The two phases at one velocity.
class nozzle {
 public:
  /// `gas_share` is of the volume before it.
  nozzle(const local_fluids& fluids, double gas_share, double before)
      : gas_(fluids.gas),
        liquid_(fluids.liquid),
        before_(before),
        gas_mass_(gas_share * gas_.density(before)),
        liquid_mass_((1 - gas_share) * liquid_density(liquid_, before)),
        cooling_(fluids.cooling_power(gas_mass_, liquid_mass_)) {}

  /// The pressure lost, over (Q / a)².
  double resistance(double behind) const {
    constexpr double incompressible = 1 - 1e-9;
    const double density = gas_mass_ + liquid_mass_;
    if (behind > incompressible * before_) return density / 2;
    const best_throat rough = search(before_, behind, 0);
    return density / 2 * (before_ - behind) / search(rough.upper, rough.lower, rough.work).flow;
  }

 private:
  /// The greatest ∫ e dp / e², the pressures to either side of it, and the integral to the upper.
  struct best_throat {
    double flow = 0;
    double upper = 0;
    double lower = 0;
    double work = 0;
  };

  /// A dense gas can have several peaks, so all pressures are tried. `work` is the integral so far.
  best_throat search(double from, double to, double work) const {
    constexpr std::size_t steps = 32;
    const double step = std::log(from / to) / steps;
    const double ratio = std::exp(-step);
    std::array<double, steps + 1> p{from};
    for (std::size_t k = 1; k < steps; ++k) p[k] = p[k - 1] * ratio;
    p.back() = to;
    std::array<double, steps + 1> rho_g{};
    gas_.densities(p, rho_g.data());
    if (cooling_ != 0) {
      double denser = std::pow(before_ / from, cooling_);
      const double growth = std::exp(cooling_ * step);
      for (double& each : rho_g) each *= std::exchange(denser, denser * growth);
    }

    const auto liquid = [&](std::size_t k) { return liquid_mass_ / liquid_density(liquid_, p[k]); };
    best_throat best;
    for (std::size_t k = 1; k <= steps; ++k) {
      const double so_far = work;
      // The trapezoidal rule, in ln p for the gas, is exact for an ideal one and a stiff liquid.
      work += gas_mass_ * (p[k - 1] / rho_g[k - 1] + p[k] / rho_g[k]) / 2 * step +
              (liquid(k - 1) + liquid(k)) / 2 * (p[k - 1] - p[k]);
      const double flow = work / square(gas_mass_ / rho_g[k] + liquid(k));
      if (flow > best.flow) best = {flow, p[k - 1], p[std::min(k + 1, steps)], so_far};
    }
    return best;
  }

  const real_gas& gas_;
  const liquid_properties& liquid_;
  double before_;
  /// In each cubic metre before it.
  double gas_mass_;
  double liquid_mass_;
  double cooling_;
};

/// The pressure lost by these mass flows, in either direction, through a throat of unit area. With
/// `slip` each phase takes the share of the throat that it would need alone.
inline double loss_in_choke(const local_fluids& fluids, double gas_flow, double liquid_flow,
                            double one_side, double other_side, bool slip) {
  const auto [behind, before] = std::minmax(one_side, other_side);
  const double gas = gas_flow / fluids.gas.density(before);
  const double liquid = liquid_flow / liquid_density(fluids.liquid, before);
  const auto root = [&, from = before, to = behind](double gas_share) {
    return std::sqrt(nozzle(fluids, gas_share, from).resistance(to));
  };
  return square(slip ? gas * root(1) + liquid * root(0)
                     : (gas + liquid) * root(gas / (gas + liquid)));
}

/// What comes to a device from one side. A nozzle's resistance is worked out once, if at all.
class arriving_fluid {
 public:
  /// `mass` is that in a cubic metre.
  arriving_fluid(const local_fluids& fluids, const per_fluid<double>& mass, double before,
                 double behind)
      : fluids_(&fluids), mass_(mass), before_(before), behind_(std::min(behind, before)) {}

  double density() const { return mass_.gas + mass_.liquid; }

  /// The pressure lost, over (Q / a)².
  double resistance(bool slip) const {
    double& known = resistances_[slip ? 1 : 0];
    if (known == 0)
      known = loss_in_choke(*fluids_, mass_.gas, mass_.liquid, before_, behind_, slip);
    return known;
  }

 private:
  const local_fluids* fluids_;
  per_fluid<double> mass_;
  double before_;
  double behind_;
  mutable std::array<double, 2> resistances_{};
};

/// The mass in a cubic metre of what passed a choke last, from its mass `flow`. The face's holdup
/// does not tell: a column of standing liquid spills through a face that sees gas.
inline per_fluid<double> mixture_passing(const per_fluid<double>& flow,
                                         const per_fluid<double>& density, double holdup,
                                         double area) {
  constexpr double at_rest = 1e-3;  // in m/s; below it the holdup tells what arrives
  const double trickle = at_rest * area;
  const double gas = flow.gas / density.gas + (1 - holdup) * trickle;
  const double liquid = flow.liquid / density.liquid + holdup * trickle;
  return {gas / (gas + liquid) * density.gas, liquid / (gas + liquid) * density.liquid};
}

}  // namespace twophase::detail
