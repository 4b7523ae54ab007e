// A liquid of constant heat capacity, whose volume is linear in the temperature:
//
//   1 / ρ = (1 + β (T − T₀)) / ρ₀(p),   ρ₀(p) = ρ₀ + (p − 1 atm) / c².
//
// Then (∂h/∂p)_T = 1/ρ − T ∂(1/ρ)/∂T = (1 − β T₀) / ρ₀(p) at every temperature.
#pragma once

#include <twophase/core/constants.hpp>
#include <twophase/core/estimates.hpp>
#include <twophase/core/fast_math.hpp>
#include <twophase/fluid/fluid.hpp>

#include <utility>
#include <vector>

namespace twophase {

class thermal_liquid {
 public:
  struct parameters {
    /// At one atmosphere and the `temperature`.
    double density{};
    /// One value, or else the `viscosities`.
    double viscosity{};
    double heat_capacity{};
    double conductivity{};
    double surface_tension = 0.072;
    double sound_speed = 1400;
    double vapour_pressure = detail::usual_vapour_pressure;
    /// β, in 1/K.
    double expansion = 0;
    double temperature = 288.15;
    /// Pairs of a temperature and a viscosity. Its logarithm is linear in 1/T (Andrade) between
    /// them, and goes on so beyond them.
    std::vector<std::pair<double, double>> viscosities{};
  };

  explicit thermal_liquid(parameters given) : given_(std::move(given)) {
    using detail::require_positive;
    require_positive(given_.density, "the liquid's density");
    require_positive(given_.heat_capacity, "the liquid's heat capacity");
    require_positive(given_.conductivity, "the liquid's conductivity");
    require_positive(given_.surface_tension, "the surface tension");
    softness_ =
        1 / detail::square(require_positive(given_.sound_speed, "the liquid's speed of sound"));
    require_positive(given_.density - detail::atmosphere * softness_,
                     "the liquid's density in a vacuum");
    require_positive(given_.temperature, "the temperature of the liquid's density");
    if (!(std::abs(given_.expansion) * given_.temperature < 1)) {
      throw input_error(detail::message("a liquid's expansion must be below a gas's, 1/T, but is ",
                                        given_.expansion, " for each kelvin"));
    }
    if (given_.viscosities.empty()) {
      require_positive(given_.viscosity, "the liquid's viscosity");
    } else {
      join_viscosities();
    }
  }

  template <number V>
  detail::sloped_phase<V> operator()(const V& p, const V& temperature) const {
    const V above = p - V(detail::atmosphere);
    const V cold = V(given_.density) + above * V(softness_);
    const V shrink =
        detail::fast_inverse(V(V(1) + V(given_.expansion) * (temperature - V(given_.temperature))));
    // The mean density stands for the logarithmic one, to 1e-5 at 1,000 bar.
    const V per_mean = detail::fast_inverse(V(V(0.5) * (cold + V(given_.density))));
    const V stored = V(1 - given_.expansion * given_.temperature) * per_mean;
    return {{cold * shrink,
             V(given_.heat_capacity) * (temperature - V(detail::zero_celsius)) + stored * above,
             viscosity_at(temperature), V(given_.conductivity)},
            V(softness_) * shrink,
            -V(given_.expansion) * cold * shrink * shrink,
            stored * V(given_.density) * per_mean,
            V(given_.heat_capacity)};
  }

  template <number V>
  V surface_tension(const V& /*p*/, const V& /*temperature*/) const {
    return V(given_.surface_tension);
  }

  double vapour_pressure() const { return given_.vapour_pressure; }

 private:
  /// From this 1/T on, ln μ is so much steeper.
  struct bend {
    double coldness;
    double steeper;
  };

  void join_viscosities() {
    const auto& pairs = given_.viscosities;
    if (given_.viscosity != 0 || pairs.size() < 2)
      throw input_error("a liquid needs either one viscosity, or two or more with temperatures");
    double slope = 0;
    for (std::size_t k = pairs.size() - 1; k > 0; --k) {
      const auto [warm, thin] = pairs[k];
      const auto [cool, thick] = pairs[k - 1];
      if (!(cool > 0 && warm > cool && std::isfinite(warm) && thin > 0 && thick > 0)) {
        throw input_error(detail::message(
            "the liquid's viscosities must be positive and at rising temperatures, but ", thin,
            " at ", warm, " K follows ", thick, " at ", cool, " K"));
      }
      const double before = std::exchange(slope, std::log(thick / thin) / (1 / cool - 1 / warm));
      bends_.push_back({1 / warm, detail::require_finite(slope, "a viscosity") - before});
    }
  }

  template <number V>
  V viscosity_at(const V& temperature) const {
    if (bends_.empty()) return V(given_.viscosity);
    const V coldness = detail::fast_inverse(temperature);
    V exponent = V(bends_[0].steeper) * (coldness - V(bends_[0].coldness));
    for (std::size_t k = 1; k < bends_.size(); ++k)
      exponent += V(bends_[k].steeper) * math::max(V(coldness - V(bends_[k].coldness)), V(0));
    return V(given_.viscosities.back().second) * detail::fast_exp(exponent);
  }

  parameters given_;
  double softness_;
  std::vector<bend> bends_;
};

}  // namespace twophase
