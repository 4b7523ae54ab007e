// A centrifugal pump that drives towards +x. The setting is its speed s, as a share of the curve's:
//
//   H(Q, s) = s² H(Q / s),   Δp = ρ g H.
//
// Beyond the curve's last point, and against the flow, H = s² H₀ − k Q |Q| with the k of that
// point. So a pump that stands still is a resistance.
#pragma once

#include <twophase/pipeline/equipment/device.hpp>

namespace twophase {

class pump {
 public:
  /// Pairs of m³/s and metres of head, which are joined by straight lines. The first two also give
  /// the head at no flow. What the `efficiency` loses warms the fluid.
  explicit pump(std::vector<std::pair<double, double>> curve, double efficiency = 1)
      : efficiency_(efficiency) {
    if (curve.size() < 2) throw input_error("a pump's curve needs two points at least");
    if (!(efficiency > 0 && efficiency <= 1)) {
      throw input_error(
          detail::message("a pump's efficiency must lie in (0, 1], but is ", efficiency));
    }
    for (double last = -1; const auto& [flow, metres] : curve) {
      detail::require_finite(metres, "a pump's head");
      if (!(detail::require_non_negative(flow, "a flow of a pump's curve") > last)) {
        throw input_error(detail::message("the flows of a pump's curve must rise, but ", flow,
                                          " follows ", last));
      }
      last = flow;
    }
    if (const auto [flow, metres] = curve[0]; flow > 0) {
      const double slope = (curve[1].second - metres) / (curve[1].first - flow);
      curve.insert(curve.begin(), {0, metres - slope * flow});
    }
    at_no_flow_ = curve.front().second;
    last_flow_ = curve.back().first;
    resistance_ = (at_no_flow_ - curve.back().second) / detail::square(last_flow_);
    if (!(at_no_flow_ > 0 && resistance_ > 0))
      throw input_error("a pump's head must be positive at no flow, and lower at its last point");
    head_ = curve;
  }

  /// In metres.
  double head(double volume_flow, double speed = 1) const {
    const double squared = detail::square(detail::require_non_negative(speed, "a pump's speed"));
    if (volume_flow >= 0 && volume_flow < speed * last_flow_)
      return squared * head_(volume_flow / speed);
    return squared * at_no_flow_ - resistance_ * volume_flow * std::abs(volume_flow);
  }

  double pressure_drop(const face_conditions& face) const {
    return -face.density * face.gravity * head(face.volume_flow, face.setting);
  }

  /// A pump that holds the flow back takes no work from it.
  double power(const face_conditions& face) const {
    return std::max(-pressure_drop(face) * face.volume_flow, 0.0) / efficiency_;
  }

 private:
  double efficiency_;
  time_function<double> head_ = 0;
  double at_no_flow_ = 0;
  double last_flow_ = 0;
  double resistance_ = 0;
};

}  // namespace twophase
