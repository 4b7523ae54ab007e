// A device in a cell during a step. What it brings is part of the cell's masses, and its fall with
// the pressure is part of the cell's compliance.
#pragma once

#include <twophase/pipeline/line/grid_place.hpp>
#include <twophase/pipeline/step/device_step.hpp>

namespace twophase::detail {

class inflow_in_step {
 public:
  inflow_in_step(const device_step& step, const placed_device& device, const device_site& site,
                 const grid_place& place, double setting)
      : device_(&device), site_(site), fluids_(step.fluids_in(site.at)), setting_(setting) {
    const auto pressure_in = [&](index i) { return step.now.pressure[i]; };
    const auto density_in = [&](index i) { return step.mean_density(i); };
    at_ = pressure_in(site.at);
    offset_ = place.pressure(pressure_in, density_in, step.gravity, step.vapour_pressure) - at_;
    exchange = exchange_at(step, at_);
    slope_ = tangent(step, exchange, at_);
  }

  /// Moves on to a new pressure of its cell. Returns whether its straight line has held.
  bool follow(const device_step& step, double p) {
    const double before = volume_of(step, exchange);
    const double counted = before + slope_ * (p - at_);
    exchange = exchange_at(step, p);
    const double found = volume_of(step, exchange);
    const bool holds = std::abs(found - counted) <= device_flow_tolerance * std::abs(found) -
                                                        device_pressure_tolerance * p * slope_;
    if (!holds) {
      // Tangents to a nozzle's root would jump to and fro over the pressure outside.
      const bool has_turned = found * before <= 0 && found != 0 && before != 0 && p != at_;
      slope_ =
          has_turned ? std::min((found - before) / (p - at_), 0.0) : tangent(step, exchange, p);
    } else if (slope_ != 0) {
      exchange.scale(found * counted > 0 ? counted / found : 0);
    }
    at_ = p;
    return holds;
  }

  /// −d volume / dp, each second.
  double compliance() const { return -slope_; }

  double pressure() const { return at_ + offset_; }

  cell_exchange exchange;

 private:
  cell_exchange exchange_at(const device_step& step, double p) const {
    const index i = site_.at;
    const double gas = step.now.mass.gas[i];
    const double here = std::max(p + offset_, std::min(p, step.vapour_pressure));
    const cell_inflow given =
        checked_inflow(*device_, {step.time + step.dt / 2, setting_, here,
                                  gas / (gas + step.now.mass.liquid[i] + tiny<double>()),
                                  step.feed_gas_share, &fluids_});
    cell_exchange found{.entering = {std::max(given.gas, 0.0), std::max(given.liquid, 0.0)},
                        .leaving = {std::max(-given.gas, 0.0), std::max(-given.liquid, 0.0)},
                        .standard = as_standard(given, step.standard_gas_in(i)),
                        .cell = i,
                        .end = site_.end};
    if (!step.let_in && given.temperature) refuse_temperature(*device_);
    if (step.let_in && (given.gas > 0 || given.liquid > 0))
      step.let_in(found, std::max(step.now.pressure[i] + offset_, step.vapour_pressure),
                  given.temperature);
    return found;
  }

  static double volume_of(const device_step& step, const cell_exchange& flows) {
    const per_fluid<double> density = step.density(flows.cell);
    return flows.net().gas / density.gas + flows.net().liquid / density.liquid;
  }

  /// Away from the pressure at which the flow turns.
  double tangent(const device_step& step, const cell_exchange& here, double p) const {
    const double volume = volume_of(step, here);
    const double nudge = (volume < 0 ? 0.1 : -0.1) * device_pressure_tolerance * p;
    return std::min((volume_of(step, exchange_at(step, p + nudge)) - volume) / nudge, 0.0);
  }

  const placed_device* device_;
  device_site site_;
  local_fluids fluids_;
  double setting_;
  /// The cell's pressure, to which `exchange` belongs, and that at the device above it.
  double at_ = 0;
  double offset_ = 0;
  /// Of the volume that it brings each second.
  double slope_ = 0;
};

}  // namespace twophase::detail
