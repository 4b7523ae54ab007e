// The steady flow at one place of a pipeline: the state in which its closure's forces balance.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/pipeline/line/pipeline.hpp>
#include <twophase/steady/steady_flow.hpp>

#include <optional>

namespace twophase {

struct slug_train {
  double speed{};
  double frequency{};
  /// Of the body of a slug.
  double length{};
};

struct point_flow {
  flow_pattern pattern{};
  pipe_state state;
  double pressure_gradient{};
  /// In intermittent flow of both phases one way.
  std::optional<slug_train> slugs{};
};

namespace detail {

/// Holdups are sought by their logit, from that of a trace of liquid to that of a trace of gas.
inline constexpr double widest_logit = 16;

inline double holdup_of_logit(double logit) {
  return 1 / (1 + std::exp(-logit));
}

/// The liquid's `head` some way downstream, to which it runs straight.
struct backwater {
  double head = 0;
  double distance = infinity<double>();
  /// Whether liquid stands in the pipe even if none flows.
  bool keeps_liquid = true;
  /// Whether the pipe has no gas at all.
  bool is_full = false;
  /// Whether the gas rests, so that the liquid flows as in an open channel.
  bool is_channel = false;
};

/// The slugs carry all of the liquid's rate.
inline slug_train slugs_in(const local_flow<>& flow, double usl, double usg) {
  const double speed = std::abs(usl + usg);
  const double way = std::copysign(1.0, usl);
  const long_bubble<double> bubble(flow, speed);
  const double front = way * (speed + bubble.lead) + bubble.rise * flow.sine;
  const double frequency = slug_frequency(std::abs(usl), speed, flow.gravity, flow.bore);
  const double share = std::min(std::abs(usl) / (speed * holdup_in_slug(speed)), 1.0);
  return {front, frequency, share * std::abs(front) / frequency};
}

template <pipeline_model Line>
class point_balance {
 public:
  point_balance(const Line& line, const local_fluids& fluids, const pipe_place<double>& place,
                const flow_conditions& given, const backwater& ahead)
      : line_(line),
        fluids_(fluids),
        place_(place),
        given_(given),
        ahead_(ahead),
        rho_g_(fluids.gas.density(given.pressure)),
        rho_l_(liquid_density(fluids.liquid, given.pressure)) {
    if (!(rho_g_ > 0 && (rho_g_ < rho_l_ || ahead.is_full))) {
      throw input_error(message("the gas's density, ", rho_g_,
                                ", must be positive and below the liquid's, ", rho_l_));
    }
  }

  local_flow<> flow(double holdup) const {
    const pipe_state u = state_at(given_, holdup);
    // A trace of gas moves with the liquid. A trace of liquid has the holdup that the closure sees.
    const double v_l = u.liquid_velocity * std::min(holdup / least_fraction, 1.0);
    return line_.flow_at(place_, holdup, rho_g_, rho_l_, holdup < 1 ? u.gas_velocity : v_l, v_l,
                         fluids_.friction_properties());
  }

  /// The least holdup at which the forces balance. Of several, that is the stable one.
  double holdup() const {
    const double usl = given_.superficial_liquid_velocity;
    const double usg = given_.superficial_gas_velocity;
    if (ahead_.is_full) return 1;
    // Gas blows a pipe dry, unless liquid can stand against it on a slope.
    if (usl == 0 && (usg * place_.sine <= 0 || !ahead_.keeps_liquid)) return 0;
    const auto surplus = [&](double logit) {
      return std::copysign(1.0, usl == 0 ? usg : usl) * imbalance(holdup_of_logit(logit));
    };
    double logit = -widest_logit;
    if (surplus(logit) >= 0) return std::min(std::abs(usl / (usl + usg)), least_fraction);
    // Liquid that does not run downhill is no faster than the gas, so its holdup is not far below
    // that of no slip.
    if (usl * usg > 0) {
      const double start =
          std::clamp(std::floor(2 * std::log(usl / usg) - 1) / 2, logit, widest_logit);
      if (usl * surface_slope(flow(holdup_of_logit(start))) >= 0 && surplus(start) < 0)
        logit = start;
    }
    while (logit < widest_logit) {
      const double step = std::abs(logit + 0.5) < 4 ? 0.125 : 0.5;
      if (surplus(logit + step) >= 0)
        return holdup_of_logit(zero_of_rising(surplus, logit, step, logit, logit + step));
      logit += step;
    }
    if (usl * usg < 0)
      throw input_error("the phases cannot pass each other at these rates: the pipe floods");
    return usg == 0 ? 1 : 1 - std::min(usg / (usl + usg), least_fraction);
  }

  double head(double holdup) const { return head_of(flow(holdup)); }

  /// Of friction and weight.
  double gradient(double holdup) const {
    const local_flow<> u = flow(holdup);
    const friction_matrix<> k = as_matrix(line_.friction()(u));
    return k.on_liquid(u.gas_velocity, u.liquid_velocity) +
           k.on_gas(u.gas_velocity, u.liquid_velocity) -
           (holdup * rho_l_ + (1 - holdup) * rho_g_) * line_.gravity() * surface_slope(u);
  }

  /// The fall of the momentum flux per pascal, as the gas expands: 1 in critical flow.
  double expansion(double holdup) const {
    flow_conditions lower = given_;
    const double fall = 1e-5 * given_.pressure;
    lower.pressure -= fall;
    lower.superficial_gas_velocity *= rho_g_ / fluids_.gas.density(lower.pressure);
    if (fluids_.gas_share && lower.superficial_gas_velocity != 0)
      lower.superficial_gas_velocity *=
          fluids_.gas_share(lower.pressure) / fluids_.gas_share(given_.pressure);
    if (lower.superficial_gas_velocity == given_.superficial_gas_velocity) return 0;
    const point_balance expanded(line_, fluids_, place_, lower, ahead_);
    double next = holdup;
    if (holdup > least_fraction && holdup < 1 - least_fraction) {
      const double nudge = 1e-5 * holdup * (1 - holdup);
      const double here = imbalance(holdup);
      next -= nudge * (expanded.imbalance(holdup) - here) / (imbalance(holdup + nudge) - here);
    }
    return (expanded.momentum_flux(next) - momentum_flux(holdup)) / fall;
  }

  /// α_G s_L − α_L s_G
  double imbalance(double holdup) const {
    const local_flow<> u = flow(holdup);
    const friction_matrix<> k = as_matrix(line_.friction()(u));
    const double weight = holdup * (rho_l_ - rho_g_) * line_.gravity() * surface_slope(u);
    return require_finite((1 - holdup) * (k.on_liquid(u.gas_velocity, u.liquid_velocity) - weight) -
                              holdup * k.on_gas(u.gas_velocity, u.liquid_velocity),
                          "the closure's friction");
  }

  point_flow steady_flow() const {
    const double alpha = holdup();
    const double expanding = expansion(alpha);
    if (!(expanding < 1)) {
      throw input_error(message("these rates are beyond critical flow at x = ", given_.x, " and ",
                                given_.pressure, " Pa"));
    }
    point_flow found{line_.pattern_of(flow(alpha)), state_at(given_, alpha),
                     gradient(alpha) / (1 - expanding)};
    const double usl = given_.superficial_liquid_velocity;
    const double usg = given_.superficial_gas_velocity;
    if (found.pattern == flow_pattern::intermittent && usl * usg > 0)
      found.slugs = slugs_in(flow(alpha), usl, usg);
    return found;
  }

 private:
  /// In a channel the head counts the liquid's speed, up to the critical one: faster flow does not
  /// feel what lies ahead.
  double head_of(const local_flow<>& u) const {
    if (!ahead_.is_channel) return u.cut.level;
    return u.cut.level +
           std::min(square(u.liquid_velocity) / u.gravity, u.holdup * u.cut.level_slope) / 2;
  }

  double surface_slope(const local_flow<>& u) const {
    return place_.sine + place_.cosine * (ahead_.head - head_of(u)) / ahead_.distance;
  }

  double momentum_flux(double holdup) const {
    const pipe_state u = state_at(given_, holdup);
    return rho_g_ * given_.superficial_gas_velocity * u.gas_velocity +
           fluids_.liquid.density * given_.superficial_liquid_velocity * u.liquid_velocity;
  }

  const Line& line_;
  const local_fluids& fluids_;
  pipe_place<double> place_;
  flow_conditions given_;
  backwater ahead_;
  double rho_g_;
  double rho_l_;
};

}  // namespace detail

/// The pattern, holdup and pressure gradient that a long, straight line of this place would have.
template <detail::isothermal_line Line>
point_flow flow_at_point(const Line& line, const flow_conditions& given) {
  detail::require_conditions(given, line.profile());
  const auto place = line.place_at(given.x, line.profile().inclination_at(given.x));
  return detail::point_balance(detail::course_of(line), line.fluids(), place, given, {})
      .steady_flow();
}

}  // namespace twophase
