// What the ends of a pipeline ask of one step.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/model/pipe_ends.hpp>
#include <twophase/pipeline/equipment/choke.hpp>
#include <twophase/pipeline/step/pressure.hpp>

#include <variant>

namespace twophase::detail {

using line_end = std::variant<wall, periodic, inlet_flows, inlet_velocities, outlet_conditions>;

/// Calls `look` on each value of an end that may change in time.
void for_each_input(const line_end& end, const std::invocable<time_function<double>> auto& look) {
  if (const auto* flows = std::get_if<inlet_flows>(&end)) {
    for (const auto* each : {&flows->gas, &flows->liquid}) look(*each);
    if (flows->holdup) look(*flows->holdup);
  } else if (const auto* inlet = std::get_if<inlet_velocities>(&end)) {
    for (const auto* each : {&inlet->holdup, &inlet->gas, &inlet->liquid}) look(*each);
  } else if (const auto* outlet = std::get_if<outlet_conditions>(&end)) {
    for (const auto* each : {&outlet->pressure, &outlet->backflow_holdup}) look(*each);
    if (outlet->level) look(*outlet->level);
    if (outlet->choke) look(outlet->choke->opening);
  }
}

/// The indices at one end.
struct line_side {
  index face;
  index cell;
  index outside;
  /// +1 at the left end and −1 at the right.
  int inward;

  line_side(index cells, std::size_t side)
      : face(side == 0 ? 0 : cells),
        cell(side == 0 ? 0 : cells - 1),
        outside(side == 0 ? -1 : cells),
        inward(side == 0 ? 1 : -1) {}
};

/// An end has a given pressure, or else given mass flows.
struct end_demand {
  std::optional<double> pressure{};
  /// In kg/s towards +x.
  per_fluid<double> flow{0, 0};
  /// Of what enters.
  std::optional<double> holdup{};
  std::optional<double> level{};
  /// The open area of a choke.
  std::optional<double> throat{};
};

/// Flows are those of the middle of the step, and a pressure is that of its end. `inside` is the
/// holdup of the last cell, and `full` the mass per metre if each phase filled the pipe there.
inline end_demand demand_of(const line_end& end, double time, double dt, int inward, double inside,
                            const per_fluid<double>& full) {
  const double middle = time + dt / 2;
  end_demand demand;
  if (const auto* flows = std::get_if<inlet_flows>(&end)) {
    demand.flow = {require_finite(flows->gas(middle), "a mass flow"),
                   require_finite(flows->liquid(middle), "a mass flow")};
    if (flows->holdup)
      demand.holdup = require_fraction((*flows->holdup)(middle), "an inlet's holdup");
  } else if (const auto* inlet = std::get_if<inlet_velocities>(&end)) {
    demand.holdup = require_fraction(inlet->holdup(middle), "an inlet's holdup");
    const double v_g = require_finite(inlet->gas(middle), "an inlet's gas velocity");
    const double v_l = require_finite(inlet->liquid(middle), "an inlet's liquid velocity");
    demand.flow = {full.gas * (1 - (v_g * inward > 0 ? *demand.holdup : inside)) * v_g,
                   full.liquid * (v_l * inward > 0 ? *demand.holdup : inside) * v_l};
  } else if (const auto* outlet = std::get_if<outlet_conditions>(&end)) {
    if (const auto& choke = outlet->choke) {
      demand.throat = open_area(*choke, middle);
      if (*demand.throat < square(tiny<float>())) return {};
    }
    demand.pressure = require_positive(outlet->pressure(time + dt), "an outlet's pressure");
    demand.holdup = require_fraction(outlet->backflow_holdup(middle), "the backflow's holdup");
    if (outlet->level)
      demand.level = require_non_negative((*outlet->level)(middle), "an outlet's level");
  }
  return demand;
}

/// Adds a loss of `resistance` j |j| in the mixture's velocity j: exactly if the pressures stay,
/// and else linearised.
inline void add_loss(face_response<double>& face, double holdup, double resistance) {
  const double free = of_mixture(holdup, face.velocity);
  const double stiffness = resistance * of_mixture(holdup, face.mobility);
  const double speed = 2 * free / (1 + std::sqrt(1 + 4 * stiffness * std::abs(free)));
  face.add_back_pressure(resistance * speed * std::abs(speed));
  for_both_fluids([&](double& mobility) { mobility /= 1 + 2 * stiffness * std::abs(speed); },
                  face.mobility);
}

/// The flow from the centre of the last cell to an open end. Its gas expands on the way, so it rubs
/// and speeds up more than the face's momentum equation knows, and it may become critical.
struct expanding_outflow {
  double inside;
  double outside;
  /// −d ln(volume) / d ln p of the mixture: the share of an ideal gas.
  double softness;
  /// The momentum flux over j².
  double density;

  /// The pressure that this takes at the mixture's velocity j. With e the factor of expansion,
  /// ∫ dp / e − ρ j² ln e is left to drive the flow: for an ideal gas, the isothermal Fanno line.
  double loss(double j) const {
    const double flux = density * j * j;
    const double at_end = std::clamp(std::sqrt(softness * flux * inside), outside, inside);
    const double e = 1 + softness * (inside / at_end - 1);
    return inside - outside - (inside - at_end) * (1 + 1 / e) / 2 + flux * std::log(e);
  }
};

/// `outward` is the sign of a flow that leaves.
inline void add_expansion(face_response<double>& face, double holdup, int outward,
                          expanding_outflow flow) {
  constexpr double negligible = 1e-3;  // of the pressure
  const double free = outward * of_mixture(holdup, face.velocity);
  const double mobility = of_mixture(holdup, face.mobility);
  // Pressure that only bears the weight of standing liquid expands nothing.
  flow.inside = std::min(flow.inside, flow.outside + free / mobility);
  if (flow.inside < (1 + negligible) * flow.outside) return;
  const auto surplus = [&](double j) { return j + mobility * flow.loss(j) - free; };
  const double speed = zero_of_rising(surplus, free, free, 0.0, free);
  add_loss(face, holdup, flow.loss(speed) / square(speed));
}

/// Gas passes an open end no faster than sound; the rest of the pressure falls outside. It
/// acts as a resistance, so the flow still stops if the pressures meet within the step.
inline void limit_to_sound(face_response<double>& face, double sound) {
  const double excess = face.velocity.gas - std::clamp(face.velocity.gas, -sound, sound);
  if (excess == 0) return;
  const double share = sound / std::abs(face.velocity.gas);
  face.add_back_pressure(excess / face.mobility.gas);
  for_both_fluids([=](double& mobility) { mobility *= share; }, face.mobility);
}

}  // namespace twophase::detail
