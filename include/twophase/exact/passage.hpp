// The liquid's way through a gas wave. With t = ln(m_G / m_G₀), the wave moves at ξ = ξ₀ + σ t:
// σ is ∓1/√C_G in a fan, and 0 in a shock. The liquid's equations become, with w = v − ξ,
//
//   dm/dt = m_G ∂P/∂m_G / (w² − c²),   dv/dt = −(w / m) dm/dt.
//
// For a fan this is the λ rarefaction curve. For a shock it keeps m w and m w² + P constant, so it
// ends on a root of Risebro and Ruf's H: the one that tends to the known state as the shock fades.
// The only singularity is w² = c², where a liquid characteristic meets the gas wave: resonance.
#pragma once

#include <twophase/exact/numerics.hpp>
#include <twophase/exact/wave.hpp>

#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include <array>
#include <optional>

namespace twophase::detail {

struct passage_accuracy {
  /// The error allowed in one step.
  double tolerance = 1e-14;
  /// The share of the way to a sonic point that one step may cover. Fehlberg's error estimate
  /// cannot see such a point where the rate depends on t alone, as it does under a thin gas.
  double reach = 0.125;
  /// A characteristic this close to the gas wave's speed, relative to c, has met it.
  double sonic_margin = 1e-4;
  /// A characteristic that enters a gas fan at the time t leaves it at t exp ∫ dξ / |μ − ξ|. With
  /// the integral above this it is caught: a liquid fan runs along inside the gas fan.
  double longest_stay = 1000;
};

/// Enough to bracket a root, in a fifth of the steps.
inline constexpr passage_accuracy rough_passage{.tolerance = 1e-8, .reach = 0.5};

/// For a passage that is known to exist, and must not be refused for a difference in rounding.
inline constexpr passage_accuracy known_passage{.sonic_margin = 1e-5, .longest_stay = 2000};

/// A gas wave as the liquid enters it.
struct gas_path {
  double m_g_from;
  double m_g_to;
  double speed;
  /// σ.
  double spread;
};

template <class Model>
double fan_spread(const Model& model, wave_family family) {
  return sign(family) * sound_speed(model.gas_law(), 1.0);
}

template <class Model>
gas_path rightwards(const Model& model, const phase_wave& gas) {
  const double spread = gas.kind == wave_kind::shock ? 0 : fan_spread(model, gas.family);
  return {gas.left.m, gas.right.m, gas.from, spread};
}

template <class Model>
gas_path leftwards(const Model& model, const phase_wave& gas) {
  return {gas.right.m, gas.left.m, gas.to, rightwards(model, gas).spread};
}

/// The liquid at the far side, or at the place where it stopped.
struct passage {
  primitive<double> liquid;
  /// w.
  double drift;
  std::optional<riemann_fault> fault;
};

/// The equations above, for the changes of y on the mass axis and of v in units of a sound speed.
template <class Model>
class passage_equations {
 public:
  using state = std::array<double, 2>;

  struct point {
    primitive<double> liquid;
    double drift;
    double c_squared;
    /// m_G ∂P/∂m_G.
    double push;

    double sound_speed() const { return std::sqrt(std::max(c_squared, 0.0)); }
    double supersonic_by() const { return std::abs(drift) - sound_speed(); }
    /// −1, 0 or 1: supersonic leftwards, subsonic, or supersonic rightwards.
    int regime() const { return supersonic_by() < 0 ? 0 : drift < 0 ? -1 : 1; }
  };

  passage_equations(const Model& model, const gas_path& path, const primitive<double>& liquid)
      : model_(&model),
        path_(path),
        axis_(model.liquid_law(path.m_g_from), liquid.m),
        y_(axis_.coordinate(liquid.m)),
        v_(liquid.v),
        unit_(std::min(sound_speed(model.liquid_law(path.m_g_from), liquid.m),
                       sound_speed(model.gas_law(), 1.0))) {}

  point at(const state& change, double t) const {
    const double m_g = path_.m_g_from * std::exp(t);
    const double m = axis_.mass(y_ + change[0]);
    const auto law = model_->liquid_law(m_g);
    return {{m, v_ + unit_ * change[1]},
            (v_ - path_.speed) + unit_ * change[1] - path_.spread * t,
            law.derivative(m),
            m_g * law.gas_derivative(m)};
  }

  void operator()(const state& change, state& rate, double t) const {
    const point here = at(change, t);
    const double growth = here.push / (here.drift * here.drift - here.c_squared);
    rate = {growth / axis_.stretch(here.liquid.m), -here.drift / unit_ * (growth / here.liquid.m)};
  }

  const mass_axis& axis() const { return axis_; }

 private:
  const Model* model_;
  gas_path path_;
  mass_axis axis_;
  double y_;
  double v_;
  double unit_;
};

/// Odeint's error check, with a tolerance that can change from step to step.
struct varying_error_checker {
  const double* tolerance = nullptr;

  template <class Algebra, class State>
  double error(Algebra& /*algebra*/, const State& x, const State& /*rate*/, const State& estimate,
               double /*dt*/) const {
    return std::max(std::abs(estimate[0]) / (1 + std::abs(x[0])),
                    std::abs(estimate[1]) / (1 + std::abs(x[1]))) /
           *tolerance;
  }
};

template <class Model>
passage pass_through(const Model& model, const gas_path& path, const primitive<double>& liquid,
                     const passage_accuracy& accuracy = {}) {
  namespace odeint = boost::numeric::odeint;
  using state = typename passage_equations<Model>::state;
  using method = odeint::runge_kutta_fehlberg78<state>;
  constexpr int max_steps = 1'000'000;
  static const method prototype;  // Odeint copies it, and GCC warns of a temporary's scratch space.
  double tolerance = 0;
  odeint::controlled_runge_kutta<method, varying_error_checker> stepper({&tolerance}, {},
                                                                        prototype);

  const passage_equations<Model> equations(model, path, liquid);
  const mass_axis& axis = equations.axis();
  const double least = axis.mass(axis.lowest());
  const double greatest = axis.mass(axis.highest());
  const double end = std::log(path.m_g_to / path.m_g_from);
  state change{};
  double t = 0;
  double step = 1;
  double stay = 0;
  double approach = std::abs(path.spread);
  auto here = equations.at(change, t);
  const auto stop = [&](std::optional<riemann_fault> fault) {
    return passage{t == 0 ? liquid : here.liquid, here.drift, fault};
  };

  for (int count = 0; count < max_steps; ++count) {
    const double gap = std::abs(here.supersonic_by());
    const bool exists = path.spread != 0 || t == end;  // The inside of a shock is only a path.
    if (exists && here.c_squared <= 0) return stop(riemann_fault::not_hyperbolic);
    if (gap <= accuracy.sonic_margin * here.sound_speed()) return stop(riemann_fault::resonance);
    if (stay > accuracy.longest_stay) return stop(riemann_fault::resonance);
    if (here.liquid.m < least || here.liquid.m > greatest) return stop(riemann_fault::out_of_range);
    if (t == end) return stop(std::nullopt);

    step = std::min({step, 2 * accuracy.reach, accuracy.reach * gap / approach});
    const bool last = step >= std::abs(end - t);
    double dt = last ? end - t : std::copysign(step, end);
    if (!last && t + dt == t) return stop(riemann_fault::resonance);

    tolerance = accuracy.tolerance + axis.noise(here.liquid.m);
    const double length = std::abs(dt);
    double t_next = t;
    state next{};
    const auto outcome = stepper.try_step(std::cref(equations), change, t_next, next, dt);
    step = std::abs(dt);
    if (outcome != odeint::success) continue;
    const auto there = equations.at(next, t_next);
    if (!std::isfinite(there.drift + there.c_squared) || there.regime() != here.regime()) {
      step = length / 2;
      continue;
    }
    approach = std::max(0.0, (gap - std::abs(there.supersonic_by())) / length);
    stay += std::abs(path.spread) * length / gap;
    change = next;
    here = there;
    t = last ? end : t_next;
  }
  throw convergence_error("the liquid's passage through a gas wave takes too many steps");
}

}  // namespace twophase::detail
