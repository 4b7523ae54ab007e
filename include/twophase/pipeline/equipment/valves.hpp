// Devices on a face that take pressure.
#pragma once

#include <twophase/model/pipe_ends.hpp>
#include <twophase/pipeline/equipment/device.hpp>

namespace twophase {

/// A nozzle, as a `choke` is. The setting is the share of its area that is open.
struct valve {
  double diameter;
  /// Whether it lets nothing pass towards −x.
  bool check = false;
  bool slip = false;

  /// Of the nozzle that passes C_v US gallons of water a minute at a drop of 1 psi.
  static double diameter_for_cv(double cv) {
    constexpr double gallon_a_minute = 3.785411784e-3 / 60;
    constexpr double psi = 6894.757293168;
    const double area = detail::require_positive(cv, "a valve's C_v") * gallon_a_minute /
                        std::sqrt(2 * psi / static_cast<double>(detail::density_of_water));
    return std::sqrt(4 * area / std::numbers::pi);
  }

  double pressure_drop(const face_conditions& face) const {
    const double area = detail::open_area(diameter, face.setting, "a valve's");
    if (area == 0 || (check && face.volume_flow < 0)) return face.blocked();
    return face.drop_in_nozzle(area, slip);
  }
};

/// A bend, a tee or a filter. It takes K ρ v² / 2 of the phases at one velocity, times the setting.
struct fitting {
  double loss_coefficient;

  double pressure_drop(const face_conditions& face) const {
    const double speed = face.volume_flow / face.area;
    return face.setting * detail::require_non_negative(loss_coefficient, "a loss coefficient") *
           face.density * speed * std::abs(speed) / 2;
  }
};

}  // namespace twophase
