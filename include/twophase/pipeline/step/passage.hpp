// The devices on one face during a step. With M the mixture's mobility, its velocity j solves
//
//   j + M Δp(j) = the velocity that it would have without them.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/pipeline/step/device_step.hpp>

namespace twophase::detail {

class passage_in_step {
 public:
  struct member {
    const placed_device* device;
    double setting;
    std::size_t number;
  };

  /// `last_density` is 0 if no step has come before.
  passage_in_step(const device_step& step, index at, double last_density)
      : face(at),
        fluids_{step.fluids_in(at - 1), step.fluids_in(at)},
        time_(step.time + step.dt / 2),
        area_(step.mesh.area[at]),
        gravity_(step.gravity) {
    for (std::size_t side = 0; side < 2; ++side) {
      const index cell = side == 0 ? face - 1 : face;
      const double way = side == 0 ? 1 : -1;
      const per_fluid<double> flow{std::max(way * step.now.flow.gas[face], 0.0),
                                   std::max(way * step.now.flow.liquid[face], 0.0)};
      const per_fluid<double> own = step.density(cell);
      mass_[side] = mixture_passing(flow, own, step.surface.holdup[cell], area_);
      speed_ += way * (flow.gas / own.gas + flow.liquid / own.liquid) / area_;
      weight_[side] =
          -way * step.mean_density(cell) * gravity_ * step.mesh.rise_at<double>(face) / 2;
    }
    // What passes renews its contents in the time that it needs from centre to centre. If a pump's
    // head followed each step's flows, it would drive sound waves.
    const per_fluid<double> flow{std::abs(step.now.flow.gas[face]),
                                 std::abs(step.now.flow.liquid[face])};
    const index before = speed_ < 0 ? face : face - 1;
    const per_fluid<double> own = step.density(before);
    const auto [gas, liquid] = mixture_passing(flow, own, step.surface.holdup[before], area_);
    const double passed = step.dt * (flow.gas / own.gas + flow.liquid / own.liquid) /
                          (area_ * step.mesh.distance[face]);
    density = last_density > 0 ? std::lerp(last_density, gas + liquid, std::min(passed, 1.0))
                               : gas + liquid;
  }

  /// Takes the response that the face would have without its devices.
  void restrain(const device_step& step, face_responses& responses, double holdup) {
    free_ = responses.at<double>(face);
    holdup_ = holdup;
    if (!(mobility() > 0 && is_finite(of_mixture(holdup, free_.velocity)))) {
      // The pressure then fails, and the step is tried again, shorter.
      return responses.velocity.gas.set(face, not_a_number<double>());
    }
    const double speed = solve(0);
    adopt(step, responses, speed, share_of_mobility(speed), 0);
  }

  void push(double back_pressure) { free_.add_back_pressure(back_pressure); }

  /// Moves on to new pressures. Returns whether its straight line has held.
  bool follow(const device_step& step, face_responses& responses, const row& pressure) {
    const double change = pressure.step_at<double>(face) - step.now.pressure.step_at<double>(face);
    face_response<double> line = responses.at<double>(face);
    line.add_back_pressure(change);
    const double counted = of_mixture(holdup_, line.velocity);
    look(step, pressure);
    const double speed = solve(change);
    const double share = share_of_mobility(speed);
    const double room = creeping_speed + device_flow_tolerance * std::abs(speed) +
                        device_pressure_tolerance * pressure[face] * share * mobility();
    const double drop = counted != 0 ? drop_at(counted) : 0;
    if (std::abs(speed - counted) <= room && is_finite(drop)) {
      speed_ = counted;
      return true;
    }
    if (counted != 0 && speed * counted <= 0 && is_finite(drop)) {
      // Tangents at the pressures would jump to and fro over no flow, so this is one at the flow.
      adopt(step, responses, counted, share_of_mobility(counted),
            (of_mixture(holdup_, free_.velocity) - counted) / mobility() - drop);
    } else {
      adopt(step, responses, speed, share, change);
    }
    return false;
  }

  /// The liquid's flow, within what may pass against the mixture.
  void limit_counterflow(line_transport& transport) const {
    const double total = transport.total[face];
    transport.wanted[face] =
        std::clamp(transport.wanted[face], std::min(total, 0.0) - area_ * counterflow_,
                   std::max(total, 0.0) + area_ * counterflow_);
  }

  /// Once it has its place in memory, and whenever the pressures change.
  void look(const device_step& step, const row& pressure) {
    const auto at = [&](index cell, std::size_t side) {
      return std::max(pressure[cell] + weight_[side], step.vapour_pressure);
    };
    const double left = at(face - 1, 0);
    const double right = at(face, 1);
    arriving_[0].emplace(fluids_[0], mass_[0], left, right);
    arriving_[1].emplace(fluids_[1], mass_[1], right, left);
    held_ = left - right;
  }

  /// A device that is shut holds all of the pressure.
  double drop_in(const member& one) const {
    const face_conditions flow = conditions(one, speed_ != 0 ? speed_ : -creeping_speed);
    const double drop = checked_drop(*one.device, flow);
    return is_finite(drop) ? drop : held_;
  }

  double power_of(const member& one) const {
    return speed_ != 0 ? checked_power(*one.device, conditions(one, speed_)) : 0;
  }

  double volume_flow() const { return speed_ * area_; }
  index downstream_cell() const { return speed_ < 0 ? face - 1 : face; }

  index face;
  std::vector<member> members;
  double density = 0;

 private:
  face_conditions conditions(const member& one, double speed) const {
    const arriving_fluid& fluid = *arriving_[speed < 0 ? 1 : 0];  // NOLINT: `look` came first.
    return {time_, one.setting, speed * area_, density, area_, gravity_, &fluid};
  }

  double drop_at(double speed) const {
    double sum = 0;
    for (const member& one : members) sum += checked_drop(*one.device, conditions(one, speed));
    return sum;
  }

  /// The part of the drop that the flow itself causes.
  double loss_at(double speed) const {
    const double at_rest = drop_at(std::copysign(creeping_speed, speed));
    return is_finite(at_rest) ? std::abs(drop_at(speed) - at_rest) : infinity<double>();
  }

  double mobility() const { return of_mixture(holdup_, free_.mobility); }

  /// `change` is that of the pressure's step across the face.
  double solve(double change) const {
    const double free = of_mixture(holdup_, free_.velocity) - mobility() * change;
    for (const double way : {1.0, -1.0}) {
      const auto surplus = [&](double size) {
        return size + way * (mobility() * drop_at(way * size) - free);
      };
      if (surplus(creeping_speed) >= 0) continue;
      const double start = std::max(way * speed_, 1e-3);
      return way * zero_of_rising(surplus, start, start / 64, creeping_speed, infinity<double>());
    }
    return 0;
  }

  /// By the tangent to the drop.
  double share_of_mobility(double speed) const {
    constexpr double nudge = 1e-6;
    const double slope =
        speed == 0 ? (drop_at(creeping_speed) - drop_at(-creeping_speed)) / (2 * creeping_speed)
                   : (drop_at(speed * (1 + nudge)) - drop_at(speed)) / (speed * nudge);
    return 1 / (1 + mobility() * std::max(slope, 0.0));
  }

  /// Buoyancy drives one phase against the other, with the head that lets a long bubble rise at
  /// 0.35 √(g D). What the mixture's own flow loses comes off that, so a throttle floods.
  double most_counterflow(const device_step& step) const {
    const double bore = step.height * step.mesh.scale[face];
    const double bubble = rise_of_long_bubble * std::sqrt(gravity_ * bore);
    const auto [of_gas, of_liquid] = step.density(face);
    const double head =
        (of_liquid - of_gas) * square(bubble) / 2 - (speed_ != 0 ? loss_at(speed_) : 0);
    if (!(head > 0)) return 0;
    return bubble * std::sqrt(head / (std::max(loss_at(bubble), loss_at(-bubble)) + tiny<float>()));
  }

  void adopt(const device_step& step, face_responses& responses, double speed, double share,
             double change) {
    speed_ = speed;
    counterflow_ = most_counterflow(step);
    face_response<double> line = free_;
    line.add_back_pressure((of_mixture(holdup_, line.velocity) - speed) / mobility());
    const double way = std::copysign(1.0, speed);
    double slip = 1;
    const per_fluid<double> parts{1 - holdup_, holdup_};
    for_both_fluids(
        [&](double velocity, double part) {
          const double fastest = counterflow_ / (part + tiny<float>());
          if (-way * velocity > fastest)
            slip = (std::abs(speed) + fastest) / std::abs(velocity - speed);
        },
        line.velocity, parts);
    if (speed == 0 && counterflow_ == 0) slip = 0;
    for_both_fluids(
        [&](double& velocity, double& own_mobility) {
          own_mobility *= share;
          velocity = speed + slip * (velocity - speed) + own_mobility * change;
        },
        line.velocity, line.mobility);
    responses.set(face, line);
  }

  /// On its left and on its right.
  std::array<local_fluids, 2> fluids_;
  std::array<per_fluid<double>, 2> mass_{};
  /// The pressure at the face above that at the centre.
  std::array<double, 2> weight_{};
  std::array<std::optional<arriving_fluid>, 2> arriving_{};
  double time_;
  double area_;
  double gravity_;

  face_response<double> free_{};
  double holdup_ = 0;
  double speed_ = 0;
  double held_ = 0;
  /// A superficial velocity.
  double counterflow_ = 0;
};

}  // namespace twophase::detail
