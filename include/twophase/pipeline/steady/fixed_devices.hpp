// The devices of a steady line, once the rates of those in its cells are known.
#pragma once

#include <twophase/core/roots.hpp>
#include <twophase/pipeline/equipment/sites.hpp>

namespace twophase::detail {

/// No pressure is low enough upstream of a pump. A search takes it for a flow that is too slow.
struct starved_pump : input_error {
  using input_error::input_error;
};

struct fixed_inflow {
  device_site site;
  /// In kg/s; as at standard conditions if the fluid changes phase.
  per_fluid<double> net{0, 0};
  per_fluid<double> entering{0, 0};
  std::optional<double> temperature{};

  /// The left end, the cells and the right end are the stations 0 to N + 1. Face f leads from the
  /// station f to the next.
  index station() const { return !site.end ? site.at + 1 : *site.end == 0 ? 0 : site.at + 2; }
};

struct fixed_devices {
  std::span<const placed_device> all{};
  double time = 0;
  std::vector<fixed_inflow> inflows{};
  std::vector<device_site> on_faces{};

  /// The flows just past a station, from those through the left end; or back, if `way` is −1.
  per_fluid<double> past(index station, per_fluid<double> flows, double way = 1) const {
    constexpr double rounding = 1e-13;
    for (const fixed_inflow& each : inflows) {
      if (each.station() > station) continue;
      for_both_fluids(
          [=](double& flow, double net) {
            flow += way * net;
            if (std::abs(flow) < rounding * std::abs(net)) flow = 0;
          },
          flows, each.net);
    }
    return flows;
  }

  bool is_cut(index face) const { return std::ranges::count(on_faces, face, &device_site::at) > 0; }
};

/// Devices may leave the phases to go opposite ways, which no steady line does. A search goes on
/// with the whole flow as one phase, and what it finds is checked.
inline per_fluid<double> one_way(const per_fluid<double>& flows) {
  if (flows.gas * flows.liquid >= 0) return flows;
  const double total = flows.gas + flows.liquid;
  return total * flows.gas > 0 ? per_fluid<double>{total, 0} : per_fluid<double>{0, total};
}

/// Steady flows through the devices on one face.
struct steady_passage {
  const fixed_devices& devices;
  index face;
  const local_fluids& fluids;
  per_fluid<double> flows;
  /// Of what stands at the face if nothing flows.
  bool is_flooded;
  double area;
  double gravity;

  /// The pressure on the left, or on the right, from that on the other side.
  [[gnu::cold]] double cross(bool to_left, double known,
                             std::vector<device_reading>& readings) const {
    const double way = to_left ? 1 : -1;
    const auto drop = [&](double p) {
      return to_left ? drop_between(p, known, readings) : drop_between(known, p, readings);
    };
    const double least = fluids.liquid.vapour_pressure;
    constexpr double highest = 1e12;
    const auto surplus = [&](double p) { return p - known - way * drop(p); };
    const double found = zero_of_rising(surplus, known, known / 8, least, highest);
    const std::string device = words_for(devices.all[first().number]);
    if (found == least && surplus(least) > 0) {
      if (way * (flows.gas + flows.liquid) < 0)
        throw input_error(device + " cannot pass these flows");
      throw starved_pump(device + " would draw the fluid below its vapour pressure");
    }
    if (found == highest) throw input_error(device + " cannot pass these flows");
    drop(found);
    return found;
  }

 private:
  const device_site& first() const {
    return *std::ranges::find(devices.on_faces, face, &device_site::at);
  }

  double drop_between(double left, double right, std::vector<device_reading>& readings) const {
    const double total = flows.gas + flows.liquid;
    const double before = total < 0 ? right : left;
    const per_fluid<double> own =
        total == 0 ? per_fluid<double>{is_flooded ? 0.0 : 1, is_flooded ? 1.0 : 0}
                   : fluids.split(flows, before);
    const double volume =
        own.gas / fluids.gas.density(before) + own.liquid / liquid_density(fluids.liquid, before);
    const arriving_fluid fluid(fluids, {own.gas / volume, own.liquid / volume}, before,
                               total < 0 ? left : right);
    double sum = 0;
    for (const device_site& site : devices.on_faces) {
      if (site.at != face) continue;
      const placed_device& device = devices.all[site.number];
      const face_conditions passing{devices.time,
                                    checked_setting(device, devices.time),
                                    total == 0 ? creeping_speed * area : volume,
                                    fluid.density(),
                                    area,
                                    gravity,
                                    &fluid};
      const double drop = checked_drop(device, passing);
      if (!is_finite(drop)) throw input_error(words_for(device) + " lets nothing pass that way");
      readings[site.number] = {
          passing.setting,         total == 0 ? 0 : own.gas, total == 0 ? 0 : own.liquid,   drop,
          total == 0 ? 0 : volume, passing.density,          checked_power(device, passing)};
      sum += drop;
    }
    return sum;
  }
};

}  // namespace twophase::detail
