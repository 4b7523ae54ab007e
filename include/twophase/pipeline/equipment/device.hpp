// The two kinds of equipment. A device in a cell adds or takes mass, and one on a face takes or
// gives pressure. Each is a law, which the step and the steady line solve with the pressure.
#pragma once

#include <twophase/grid/time_function.hpp>
#include <twophase/pipeline/equipment/choke.hpp>

#include <optional>

namespace twophase {

/// In kg/s into the pipe. If the fluid changes phase, what enters is as at standard conditions.
struct cell_inflow {
  double gas = 0;
  double liquid = 0;
  /// Of what enters a line with heat, in K; by default the ambient's.
  std::optional<double> temperature{};
};

/// What a device in a cell is told.
struct cell_conditions {
  double time;
  double setting;
  /// In the pipe, at the device's own place.
  double pressure;
  /// Of the mass in the cell.
  double gas_share;
  /// Of a fluid that changes phase, at standard conditions; else 0.
  double feed_gas_share;
  const detail::local_fluids* fluids;

  /// So much of what the cell holds.
  cell_inflow taken(double mass_flow) const {
    return {-mass_flow * gas_share, -mass_flow * (1 - gas_share)};
  }

  /// Through a nozzle of this area, to or from fluid at rest outside.
  cell_inflow through_nozzle(double area, double outside, double outside_holdup) const {
    const auto mass_flow = [&](double share) {
      return area *
             std::sqrt(std::abs(pressure - outside) /
                       detail::loss_in_choke(*fluids, share, 1 - share, pressure, outside, false));
    };
    if (pressure >= outside) return taken(mass_flow(gas_share));
    const double gas = (1 - outside_holdup) * fluids->gas.density(outside);
    const double share =
        gas / (gas + outside_holdup * detail::liquid_density(fluids->liquid, outside));
    const double total = mass_flow(share);
    return {total * share, total * (1 - share)};
  }
};

/// What a device on a face is told.
struct face_conditions {
  double time;
  double setting;
  /// Of both phases as they arrive, in m³/s towards +x. It is never 0.
  double volume_flow;
  /// Of what is passing, with the phases at one velocity.
  double density;
  /// Of the pipe.
  double area;
  double gravity;
  const detail::arriving_fluid* fluid;

  /// The pressure that a nozzle of this area takes; see `choke`.
  double drop_in_nozzle(double throat, bool slip = false) const {
    return fluid->resistance(slip) * volume_flow * std::abs(volume_flow) / detail::square(throat);
  }

  /// The drop of a device that lets nothing pass this way.
  double blocked() const { return std::copysign(detail::infinity<double>(), volume_flow); }
};

/// Its inflow should not rise with the pressure.
template <class Device>
concept cell_device =
    std::copy_constructible<Device> && requires(const Device& device, const cell_conditions& cell) {
      { device.inflow(cell) } -> std::same_as<cell_inflow>;
    };

/// The pressure on its left less that on its right, which should not fall as the flow rises. It may
/// also have a `power(face)` that it gives to the fluid, in W.
template <class Device>
concept face_device =
    std::copy_constructible<Device> && requires(const Device& device, const face_conditions& face) {
      { device.pressure_drop(face) } -> std::convertible_to<double>;
    };

/// A device of either kind at the place x. If it has `schedules()`, steps land on their corners.
struct placed_device {
  template <class Device>
    requires cell_device<Device> || face_device<Device>
  placed_device(double place, Device device, time_function<double> given_setting = 1,
                std::string given_name = {})
      : x(place), setting(std::move(given_setting)), name(std::move(given_name)) {
    if constexpr (requires { device.schedules(); }) schedules = device.schedules();
    if constexpr (cell_device<Device>) {
      inflow = [device](const cell_conditions& cell) { return device.inflow(cell); };
    } else {
      pressure_drop = [device](const face_conditions& face) { return device.pressure_drop(face); };
      if constexpr (requires(const face_conditions& face) { device.power(face); })
        power = [device](const face_conditions& face) { return device.power(face); };
    }
  }

  double x;
  /// An opening, a speed or a share of a rate, which a controller may take over.
  time_function<double> setting;
  std::string name;

  std::vector<time_function<double>> schedules{};
  std::function<cell_inflow(const cell_conditions&)> inflow{};
  std::function<double(const face_conditions&)> pressure_drop{};
  std::function<double(const face_conditions&)> power{};
};

/// What a device does at one time.
struct device_reading {
  double setting = 0;
  /// In kg/s: into the pipe as at standard conditions, or through a face towards +x.
  double gas_flow = 0;
  double liquid_flow = 0;
  /// That in the pipe, or the drop over a face.
  double pressure = 0;
  /// On a face: see `face_conditions`.
  double volume_flow = 0;
  double density = 0;
  double power = 0;
  /// What has flowed so far, in kg.
  double gas_passed = 0;
  double liquid_passed = 0;
};

}  // namespace twophase
