// What holds back the flow through an open end, as changes to the response of its face.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/pipeline/step/response.hpp>

namespace twophase::detail {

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
  // As a resistance, so that the flow stops where the pressures meet. A tangent would not.
  const double share = speed / free;
  face.add_back_pressure(outward * flow.loss(speed));
  for_both_fluids([=](double& each) { each *= share; }, face.mobility);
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
