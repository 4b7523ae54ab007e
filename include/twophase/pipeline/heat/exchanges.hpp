// What the devices add to the balance of energy.
#pragma once

#include <twophase/pipeline/heat/contents.hpp>
#include <twophase/pipeline/step/device_step.hpp>

namespace twophase::detail {

/// In each cell, if the devices go on as they do at the start of a step.
struct expected_exchanges {
  /// Above the cell's own enthalpy.
  row power{0};
  /// Of what enters, each second.
  row capacity{0};
  /// In the step: the light component beyond that of the cell's own phases, and the masses.
  row light{0};
  per_fluid<row> mass = two_rows(0);

  [[gnu::cold]] void expect(std::span<const cell_exchange> devices, const heated_contents& cells,
                            const heated_state& now, double dt) {
    mass = now.mass;
    for (row* each : {&power, &capacity, &light}) *each = row(now.count);
    for (const cell_exchange& device : devices) {
      const index i = device.cell;
      power[i] += device.power;
      light[i] += dt * device.excess;
      for_both_fluids(
          [&](double entering, double leaving, const phase_rows& phase, const row& excess,
              row& own) {
            power[i] -= entering * phase.enthalpy[i];
            capacity[i] += entering * phase.heat_capacity[i];
            light[i] -= dt * entering * excess[i];
            own[i] += dt * (entering - leaving);
          },
          device.entering, device.leaving, cells.phases, cells.transfer.excesses, mass);
    }
  }
};

/// What leaves has its cell's composition, and the mean of the `enthalpy` at its faces.
[[gnu::cold]] inline void carry_exchange(const cell_exchange& device,
                                         const per_fluid<face_values>& enthalpy,
                                         const phase_transfer& transfer, double dt, row& energy,
                                         heated_state& next) {
  const index i = device.cell;
  double power = device.power;
  double excess = device.excess;
  for_both_fluids(
      [&](double leaving, const face_values& own, const row& composition) {
        power -= leaving * (own.from_right[i] + own.from_left[i + 1]) / 2;
        excess -= leaving * composition[i];
      },
      device.leaving, enthalpy, transfer.excesses);
  const double towards_x = device.end == std::size_t{1} ? -dt : dt;
  energy[i] += dt * power;
  (device.end ? next.passed.at(*device.end) : next.passed.back()).add(towards_x * power);
  if (!transfer.is_active) return;
  next.excess_mass[i] += dt * excess;
  (device.end ? next.excess_passed.at(*device.end) : next.excess_passed.back())
      .add(towards_x * excess);
}

}  // namespace twophase::detail
