// Steady stratified flow at one place in a pipe, and the small waves on it. Both phases feel one
// pressure gradient, so with the forces s_K of model/two_fluid.hpp a steady holdup solves
//
//   s_L / α_L = s_G / α_G = dp/dx.
//
// This is the balance of uniform flow: it leaves out that the gas speeds up as it expands.
#pragma once

#include <twophase/steady/dispersion.hpp>

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>
#include <vector>

namespace twophase {

struct flow_conditions {
  double superficial_liquid_velocity{};  ///< α_L v_L
  double superficial_gas_velocity{};     ///< α_G v_G
  double pressure = 1e5;
  double x = 0;  ///< the place on the profile, which gives the inclination
};

struct steady_flow {
  pipe_state state;
  inclination slope;
  double level{};
  double pressure_gradient{};
  /// The characteristic speeds, by rising real part. In subsonic flow the outer two are sound.
  std::array<std::complex<double>, 4> wave_speeds{};
  bool well_posed{};
  /// The highest of the interface's waves at any wavelength, in 1/s: 0 if none grows, and infinite
  /// if the flow is ill-posed.
  double growth_rate{};
  bool stable{};  ///< well-posed, with no growing wave
};

/// The real part of (pressure, holdup, gas_velocity, liquid_velocity) exp(i (k x − ω t)).
struct linear_wave {
  double wavenumber{};
  std::complex<double> frequency;  ///< ω; its imaginary part is the growth rate
  std::complex<double> pressure;
  std::complex<double> holdup = 1;
  std::complex<double> gas_velocity;
  std::complex<double> liquid_velocity;

  /// `base` with this wave on it. At t = 0 the holdup varies by `amplitude` cos(k x).
  pipe_state added_to(const pipe_state& base, double amplitude, double x, double t = 0) const {
    const auto factor =
        amplitude * std::exp(std::complex<double>(0, 1) * (wavenumber * x - frequency * t));
    return {base.pressure + (factor * pressure).real(), base.holdup + (factor * holdup).real(),
            base.gas_velocity + (factor * gas_velocity).real(),
            base.liquid_velocity + (factor * liquid_velocity).real()};
  }
};

namespace detail {

inline void require_conditions(const flow_conditions& given, const pipe_profile& profile) {
  require_finite(given.superficial_liquid_velocity, "the superficial liquid velocity");
  require_finite(given.superficial_gas_velocity, "the superficial gas velocity");
  require_positive(given.pressure, "the pressure");
  if (!(given.x >= 0 && given.x <= profile.length())) {
    throw input_error(
        message("x = ", given.x, " is outside the pipe, whose length is ", profile.length()));
  }
}

/// An absent phase is at rest.
inline pipe_state state_at(const flow_conditions& given, double holdup) {
  return {given.pressure, holdup, holdup < 1 ? given.superficial_gas_velocity / (1 - holdup) : 0,
          holdup > 0 ? given.superficial_liquid_velocity / holdup : 0};
}

/// The holdups between 0 and 1 at which the forces balance.
template <pipe_model Model>
std::vector<double> steady_holdups(const Model& model, const flow_conditions& given,
                                   const inclination& slope) {
  const double buoyancy =
      (model.liquid().density - model.gas().density(given.pressure)) * model.gravity() * slope.sine;
  const auto imbalance = [&](double holdup) {
    const phase_forces friction = friction_at(model, state_at(given, holdup));
    // α_G s_L − α_L s_G
    const double value =
        (1 - holdup) * (friction.liquid - holdup * buoyancy) - holdup * friction.gas;
    if (!is_finite(value)) {
      throw input_error(message("the friction is not finite at holdup ", holdup,
                                ": check the rates and the friction law"));
    }
    return value;
  };

  // ln(α_L / α_G) = 2 sinh u: steps of 0.005 in the middle, and ever finer to 1e-99 and 1 − 1e-15.
  std::vector<holdup_sample> samples;
  for (int i = -543; i <= 354; ++i) {
    const double holdup = 1 / (1 + std::exp(-2 * std::sinh(0.01 * i)));
    samples.push_back({holdup, imbalance(holdup)});
  }
  if (std::all_of(samples.begin(), samples.end(), [](auto s) { return s.value == 0; })) {
    throw input_error("every holdup is steady: neither friction nor gravity acts along the pipe");
  }

  // Friction on a phase that is squeezed enough outweighs all else, and opposes its flow.
  const auto check_end = [&](const holdup_sample& end, double rate, std::string_view which) {
    const phase_forces friction = friction_at(model, state_at(given, end.holdup));
    if (rate != 0 && (friction.liquid != 0 || friction.gas != 0) && (end.value > 0) == (rate > 0)) {
      throw limit_error(message("the ", which, " rate is too close to 0: it fills less than ",
                                std::min(end.holdup, 1 - end.holdup), " of the pipe"));
    }
  };
  check_end(samples.front(), given.superficial_liquid_velocity, "liquid");
  check_end(samples.back(), -given.superficial_gas_velocity, "gas");

  std::vector<double> holdups;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    collect_roots(imbalance, samples[i - 1], samples[i], holdups);
  }
  return holdups;
}

template <pipe_model Model>
dispersion_relation dispersion_of(const Model& model, const steady_flow& flow,
                                  gas_response response) {
  return {flow.state, characteristic_at(model, flow.state, flow.slope),
          force_slopes_at(model, flow.state, flow.slope, flow.pressure_gradient), response};
}

/// Fills in the wave speeds and the stability of a flow of both phases.
template <pipe_model Model>
void add_waves(const Model& model, steady_flow& flow) {
  const pipe_state& u = flow.state;
  const characteristic<double> equation = characteristic_at(model, u, flow.slope);
  const bool real_speeds = equation.is_real();
  const std::array<double, 5> quartic = equation.coefficients();
  auto lags = polynomial_roots(std::vector<std::complex<double>>(quartic.begin(), quartic.end()));
  for (std::size_t i = 0; i < lags.size(); ++i) {
    std::complex<double>& w = lags[i];
    w *= model.gas().sound_speed();
    if (real_speeds || std::abs(w.imag()) < 1e-12 * std::abs(w.real())) w.imag(0);
    flow.wave_speeds.at(i) = u.liquid_velocity - w;
  }
  std::sort(flow.wave_speeds.begin(), flow.wave_speeds.end(),
            [](auto a, auto b) { return a.real() < b.real(); });

  flow.well_posed = model.well_posed(model.section().cut(u.holdup), u.holdup, equation.rho_g,
                                     u.gas_velocity - u.liquid_velocity, flow.slope.cosine);
  flow.growth_rate = infinity<double>();
  if (flow.well_posed && real_speeds) {
    // The interface's two waves are those that lag least behind the liquid. Their growth rates are
    // monotonic in the wavelength, and for long waves they tend to 0 and to their constant sum.
    std::sort(lags.begin(), lags.end(), [](auto a, auto b) { return std::abs(a) < std::abs(b); });
    const dispersion_relation waves = dispersion_of(model, flow, gas_response::compressible);
    const double first = waves.short_wave_growth(lags[0].real());
    const double second = waves.short_wave_growth(lags[1].real());
    flow.growth_rate = std::max({0.0, first, second, first + second});
  }
  flow.stable = flow.growth_rate == 0;
}

template <pipe_model Model>
steady_flow steady_flow_at(const Model& model, const pipe_state& u, const inclination& slope) {
  const drag_coefficients<> k = drag_at(model, u);
  const double density =
      u.holdup * model.liquid().density + (1 - u.holdup) * model.gas().density(u.pressure);
  steady_flow flow{.state = u,
                   .slope = slope,
                   .level = model.section().cut(u.holdup).level,
                   .pressure_gradient = -k.liquid_wall * u.liquid_velocity -
                                        k.gas_wall * u.gas_velocity -
                                        density * model.gravity() * slope.sine};
  if (u.holdup > 0 && u.holdup < 1) {
    add_waves(model, flow);
  } else {
    // One phase alone has no interface, and sound is infinitely fast in the liquid.
    const double v = u.gas_velocity + u.liquid_velocity;
    const double c = u.holdup == 0 ? model.gas().sound_speed() : infinity<double>();
    flow.wave_speeds = {v - c, v, v, v + c};
    flow.well_posed = flow.stable = true;
  }
  return flow;
}

}  // namespace detail

/// Every steady state, by rising holdup: one to three as a rule, and none if the phases cannot pass
/// each other. A liquid rate of 0 adds the dry pipe, and a gas rate of 0 the full one.
template <detail::pipe_model Model>
std::vector<steady_flow> steady_flows(const Model& model, const flow_conditions& given) {
  detail::require_conditions(given, model.profile());
  if (const double rho_g = model.gas().density(given.pressure); rho_g >= model.liquid().density) {
    throw input_error(detail::message("the gas's density, ", rho_g,
                                      ", must be below the liquid's, ", model.liquid().density));
  }

  const inclination slope = model.profile().inclination_at(given.x);
  std::vector<double> holdups = detail::steady_holdups(model, given, slope);
  if (given.superficial_liquid_velocity == 0) holdups.insert(holdups.begin(), 0);
  if (given.superficial_gas_velocity == 0) holdups.push_back(1);

  std::vector<steady_flow> flows;
  flows.reserve(holdups.size());
  for (const double holdup : holdups) {
    flows.push_back(detail::steady_flow_at(model, detail::state_at(given, holdup), slope));
  }
  return flows;
}

/// The waves of one length on a steady flow, the fastest growing first: four, or two if the gas is
/// incompressible. The flow's pressure gradient acts on each phase by its share of the volume.
template <detail::pipe_model Model>
std::vector<linear_wave> linear_waves(const Model& model, const steady_flow& flow,
                                      double wavelength,
                                      gas_response response = gas_response::compressible) {
  const double k = 2 * std::numbers::pi / detail::require_positive(wavelength, "the wavelength");
  if (!(flow.state.holdup > 0 && flow.state.holdup < 1)) {
    throw input_error(
        detail::message("waves need both phases, but the holdup is ", flow.state.holdup));
  }
  std::vector<linear_wave> waves;
  for (const auto& mode : detail::dispersion_of(model, flow, response).modes(k)) {
    waves.push_back({k, k * mode.speed, mode.pressure, 1, mode.gas_velocity, mode.liquid_velocity});
  }
  std::sort(waves.begin(), waves.end(), [](const linear_wave& a, const linear_wave& b) {
    return a.frequency.imag() > b.frequency.imag();
  });
  return waves;
}

}  // namespace twophase
