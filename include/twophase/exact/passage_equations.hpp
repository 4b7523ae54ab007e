// The liquid's equations inside a gas wave. With t = ln(m_G / m_G₀), the wave moves at
// ξ = ξ₀ + σ t: σ is ∓1/√C_G in a fan, and 0 in a shock. With w = v − ξ,
//
//   dm/dt = m_G ∂P/∂m_G / (w² − c²),   dv/dt = −(w / m) dm/dt.
//
// For a fan this is the λ rarefaction curve. For a shock it keeps m w and m w² + P constant, so it
// ends on a root of Risebro and Ruf's H: the one that tends to the known state as the shock fades.
// It is the flow through a nozzle, with a subsonic and a supersonic branch that meet at w² = c².
// There the equations are singular in t, but not in a parameter τ with dt/dτ ∝ |w| − c.
#pragma once

#include <twophase/exact/phase_curves.hpp>

#include <array>

namespace twophase::detail {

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

/// The gas at the speed ξ of a fan.
inline primitive<double> gas_at(const gas_path& fan, double xi) {
  return {fan.m_g_from * std::exp((xi - fan.speed) / fan.spread), xi - fan.spread};
}

enum class branch { subsonic, supersonic };

/// The equations above on one branch. The unknowns are the changes of y on the mass axis and of v
/// in units of a sound speed, and |t|.
template <class Model>
class passage_equations {
 public:
  using state = std::array<double, 3>;

  struct point {
    primitive<double> liquid;
    double m_g;
    /// w.
    double drift;
    double c_squared;
    /// ∂P/∂|t|.
    double push;

    double sound_speed() const { return std::sqrt(std::max(c_squared, 0.0)); }
  };

  passage_equations(const Model& model, const gas_path& path, const primitive<double>& liquid,
                    branch which, double remainder)
      : model_(model),
        path_(path),
        axis_(model.liquid_law(path.m_g_from), liquid.m),
        y_(axis_.coordinate(liquid.m) + remainder),
        v_(liquid.v),
        c_(sound_speed(model.liquid_law(path.m_g_from), liquid.m)),
        unit_(std::min(c_, sound_speed(model.gas_law(), 1.0))),
        direction_(path.m_g_to < path.m_g_from ? -1 : 1),
        side_(which == branch::supersonic ? 1 : -1) {}

  point at(const state& x) const {
    const double t = direction_ * x[2];
    const double m_g = path_.m_g_from * std::exp(t);
    const double m = axis_.mass(y_ + x[0]);
    const auto law = model_.liquid_law(m_g);
    return {{m, v_ + unit_ * x[1]},
            m_g,
            (v_ - path_.speed) + unit_ * x[1] - path_.spread * t,
            law.derivative(m),
            direction_ * m_g * law.gas_derivative(m)};
  }

  state rate_in_t(const state& x) const {
    const point here = at(x);
    return rate(here, here.push / (here.drift * here.drift - here.c_squared), 1);
  }

  /// In a fan τ = ∫ dξ / |μ − ξ|: a characteristic that enters it at the time 1 leaves it at e^τ.
  /// `heading` is the sign of w, so that the rate has no kink where a trial state is far off.
  state rate_in_tau(const state& x, double heading) const {
    const point here = at(x);
    const double w = heading * here.drift;
    const double c = here.sound_speed();
    return rate(here, side_ * here.push / ((w + c) * pace()), side_ * (w - c) / pace());
  }

  /// How far the liquid is from sonic; negative on the other branch.
  double gap(const point& here) const {
    return side_ * (std::abs(here.drift) - here.sound_speed());
  }

  /// The start, with its velocity changed so that its gap grows by `widening`.
  state start(double widening) const {
    return {0, side_ * std::copysign(widening, v_ - path_.speed) / unit_, 0};
  }

  /// Whether the nozzle narrows, so that a sonic state is the end of the way.
  bool narrows(const point& here) const {
    return here.push * convexity(model_.liquid_law(here.m_g), here.liquid.m) > 0;
  }

  /// Whether the fan's own spreading closes the gap. Where the nozzle widens the two can balance.
  bool is_drawn_to_sonic(const point& here) const {
    return side_ * here.drift * direction_ * path_.spread > 0;
  }

  /// The error in the gap that comes from rounding the speeds and the mass.
  double gap_noise(const point& here) const {
    const double speeds = std::abs(v_) + std::abs(path_.speed) + std::abs(here.liquid.v);
    return epsilon<double>() * speeds + axis_.noise(here.liquid.m) * here.sound_speed();
  }

  /// The changes of the unknowns that this error hides.
  state noise(const point& here) const {
    const double error = gap_noise(here);
    return {error / here.sound_speed(), error / unit_, error / pace()};
  }

  /// What rounding the mass takes from y.
  double remainder(const state& x) const { return y_ + x[0] - axis_.coordinate(at(x).liquid.m); }

  const gas_path& path() const { return path_; }
  const mass_axis& axis() const { return axis_; }

 private:
  double pace() const { return path_.spread == 0 ? c_ : std::abs(path_.spread); }

  state rate(const point& here, double growth, double progress) const {
    return {growth / axis_.stretch(here.liquid.m), -here.drift / unit_ * (growth / here.liquid.m),
            progress};
  }

  Model model_;
  gas_path path_;
  mass_axis axis_;
  double y_;
  double v_;
  double c_;
  double unit_;
  double direction_;
  double side_;
};

}  // namespace twophase::detail
