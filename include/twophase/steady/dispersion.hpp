// Small waves ∝ exp(i k (x − λ t)) on uniform flow, which a uniform pressure gradient drives.
// With a the holdup, b = 1 − a, W = v_L − λ and U = v_G − λ, the mass equations give
//
//   v_L′ = −W a′ / a,   v_G′ = U (a′ / b − p′ / p),
//
// and the momentum equations, with S_K the friction, the weight and the drive of phase K, become
//
//   (B_L − ρ_L W²) a′ + a p′ + (i / k) S_L′ = 0,
//   (B_G + ρ_G U²) a′ + b (1 − U² / c²) p′ + (i / k) S_G′ = 0.
#pragma once

#include <twophase/model/two_fluid.hpp>
#include <twophase/steady/every_root.hpp>

#include <array>
#include <complex>
#include <vector>

namespace twophase {

/// Whether a wave changes the density of the gas.
enum class gas_response { compressible, incompressible };

namespace detail {

/// Forces per unit volume of pipe.
struct phase_forces {
  double liquid;
  double gas;
};

template <class Model>
drag_coefficients<> drag_at(const Model& model, const pipe_state& u) {
  return model.drag(model.section().cut(u.holdup), u.holdup, model.gas().density(u.pressure),
                    u.gas_velocity, u.liquid_velocity);
}

template <class Model>
phase_forces friction_at(const Model& model, const pipe_state& u) {
  const drag_coefficients<> k = drag_at(model, u);
  const double pull = k.interfacial * (u.gas_velocity - u.liquid_velocity);
  return {pull - k.liquid_wall * u.liquid_velocity, -pull - k.gas_wall * u.gas_velocity};
}

template <class Model>
characteristic<double> characteristic_at(const Model& model, const pipe_state& u,
                                         const inclination& slope) {
  return model.characteristic(model.section().cut(u.holdup), u.holdup,
                              model.gas().density(u.pressure), u.gas_velocity - u.liquid_velocity,
                              slope.cosine);
}

/// The derivatives of S_L and S_G by each variable.
struct force_slopes {
  phase_forces pressure;
  phase_forces holdup;
  phase_forces gas_velocity;
  phase_forces liquid_velocity;
};

template <class Model>
force_slopes force_slopes_at(const Model& model, const pipe_state& u, const inclination& slope,
                             double pressure_gradient) {
  // Central differences, because a friction law of the user's may take nothing but doubles.
  const auto by = [&](double pipe_state::*variable, double step) {
    pipe_state above = u;
    pipe_state below = u;
    above.*variable += step;
    below.*variable -= step;
    const phase_forces high = friction_at(model, above);
    const phase_forces low = friction_at(model, below);
    const double width = above.*variable - below.*variable;
    return phase_forces{(high.liquid - low.liquid) / width, (high.gas - low.gas) / width};
  };
  constexpr double step = 1e-5;
  const double least_speed = 1e-3 * std::abs(u.gas_velocity - u.liquid_velocity) + tiny<double>();
  const double thinner = std::min(u.holdup, std::max(1 - u.holdup, epsilon<double>() / step));
  force_slopes d{
      by(&pipe_state::pressure, step * u.pressure), by(&pipe_state::holdup, step * thinner),
      by(&pipe_state::gas_velocity, step * std::max(std::abs(u.gas_velocity), least_speed)),
      by(&pipe_state::liquid_velocity, step * std::max(std::abs(u.liquid_velocity), least_speed))};

  const double g = model.gravity() * slope.sine;
  d.holdup.liquid -= model.liquid().density * g + pressure_gradient;
  d.holdup.gas += model.gas().density(u.pressure) * g + pressure_gradient;
  d.pressure.gas -= (1 - u.holdup) * model.gas().c_g * g;
  return d;
}

class dispersion_relation {
 public:
  using complex = std::complex<double>;

  /// A wave's speed, and its amplitudes for a′ = 1.
  struct mode {
    complex speed;
    complex pressure;
    complex gas_velocity;
    complex liquid_velocity;
  };

  dispersion_relation(const pipe_state& u, const characteristic<double>& flow,
                      const force_slopes& d, gas_response response)
      : u_(u), softness_(response == gas_response::compressible ? 1 / u.pressure : 0) {
    const double a = u.holdup;
    const double b = 1 - a;
    const double s = u.gas_velocity - u.liquid_velocity;
    const double rho = flow.rho_g;
    const double c2 = u.pressure / rho;
    const double acoustic = b * rho * softness_;
    liquid_.holdup.inertia = {flow.liquid_term * c2, 0, -flow.rho_l};
    liquid_.pressure.inertia = {a, 0, 0};
    gas_.holdup.inertia = {flow.gas_term * c2 + rho * s * s, 2 * rho * s, rho};
    gas_.pressure.inertia = {b - acoustic * s * s, -2 * acoustic * s, -acoustic};

    const auto add_forces = [&](equation& row, double phase_forces::*phase) {
      const double by_gas = d.gas_velocity.*phase;
      row.holdup.force = {d.holdup.*phase + by_gas * s / b,
                          by_gas / b - d.liquid_velocity.*phase / a, 0};
      row.pressure.force = {softness_ * (d.pressure.*phase * u.pressure - by_gas * s),
                            -softness_ * by_gas, 0};
    };
    add_forces(liquid_, &phase_forces::liquid);
    add_forces(gas_, &phase_forces::gas);
  }

  /// Four modes, or two if the gas is incompressible.
  std::vector<mode> modes(double wavenumber) const {
    const row_at liquid = liquid_.at(wavenumber);
    const row_at gas = gas_.at(wavenumber);
    std::vector<complex> determinant(5);
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) {
        determinant[i + j] +=
            liquid.holdup[i] * gas.pressure[j] - liquid.pressure[i] * gas.holdup[j];
      }
    }
    std::vector<mode> all;
    for (const complex& w : polynomial_roots(determinant)) {
      const row_at& row = liquid.soundness(w) > gas.soundness(w) ? liquid : gas;
      const complex p = -value_at(row.holdup, w) / value_at(row.pressure, w);
      const complex gas_speed = w + (u_.gas_velocity - u_.liquid_velocity);
      all.push_back({u_.liquid_velocity - w, p, gas_speed * (1 / (1 - u_.holdup) - softness_ * p),
                     -w / u_.holdup});
    }
    return all;
  }

  /// The limit of the growth rate as the waves of a real characteristic speed v_L − w get short.
  double short_wave_growth(double w) const {
    double forcing = 0;    // the determinant's term in i / k
    double steepness = 0;  // the derivative by W of its term without k
    const auto add_product = [&](double sign, const entry& x, const entry& y) {
      const double x_inertia = value_at(x.inertia, w);
      const double y_inertia = value_at(y.inertia, w);
      forcing += sign * (x_inertia * value_at(y.force, w) + value_at(x.force, w) * y_inertia);
      steepness += sign * (x_inertia * y.inertia_slope(w) + x.inertia_slope(w) * y_inertia);
    };
    add_product(1, liquid_.holdup, gas_.pressure);
    add_product(-1, liquid_.pressure, gas_.holdup);
    return forcing == 0 ? 0 : forcing / steepness;
  }

 private:
  /// The factor of a′ or p′ in an equation, inertia + (i / k) force: two polynomials in W.
  struct entry {
    std::array<double, 3> inertia{};
    std::array<double, 3> force{};

    double inertia_slope(double w) const { return inertia[1] + 2 * inertia[2] * w; }

    std::array<complex, 3> at(double k) const {
      return {{{inertia[0], force[0] / k}, {inertia[1], force[1] / k}, {inertia[2], force[2] / k}}};
    }
  };

  struct row_at {
    std::array<complex, 3> holdup;
    std::array<complex, 3> pressure;

    /// Near 0 if either factor is lost to cancellation at w.
    double soundness(const complex& w) const {
      const auto share = [&](const std::array<complex, 3>& c) {
        const std::array sizes{std::abs(c[0]), std::abs(c[1]), std::abs(c[2])};
        return std::abs(value_at(c, w)) / (value_at(sizes, std::abs(w)) + limits<double>::min());
      };
      return std::min(share(holdup), share(pressure));
    }
  };

  struct equation {
    entry holdup;
    entry pressure;

    row_at at(double k) const { return {holdup.at(k), pressure.at(k)}; }
  };

  pipe_state u_;
  double softness_;  ///< ρ_G′ / (ρ_G p′)
  equation liquid_;
  equation gas_;
};

}  // namespace detail
}  // namespace twophase
