// The part that a line's devices take in each stage of a step.
#pragma once

#include <twophase/pipeline/step/controls.hpp>
#include <twophase/pipeline/step/inflow.hpp>
#include <twophase/pipeline/step/passage.hpp>
#include <twophase/run/clock.hpp>

namespace twophase::detail {

/// Its members stand in the order of their use.
class line_equipment {
 public:
  [[gnu::cold]] line_equipment(std::vector<placed_device> all, const pipeline_grid& grid,
                               const pipe_profile& profile, const std::array<line_end, 2>& ends)
      : devices(std::move(all)),
        sites(sites_of(devices, grid, ends)),
        readings(devices.size()),
        stirring_(sites.in_cells.empty() ? 0 : grid.cells()) {
    const auto is_cut = [this](index face) { return sites.is_cut(face); };
    places_.reserve(sites.in_cells.size());
    for (const device_site& site : sites.in_cells)
      places_.emplace_back(grid, profile, devices[site.number].x, is_cut);
  }

  bool is_empty() const { return devices.empty(); }

  void for_each_input(callback<void(const time_function<double>&)> look) const {
    for (const placed_device& device : devices) {
      look(device.setting);
      for (const time_function<double>& each : device.schedules) look(each);
    }
    for (const control_loop& loop : controls.loops) look(loop.law.set_point);
  }

  std::optional<double> setting_of_end(std::size_t side) const {
    return controls.planned(devices.size() + side);
  }

  /// Looks at the state from which a step starts.
  [[gnu::cold]] void begin(const device_step& step) {
    inflows_.clear();
    passages_.clear();
    const auto setting_of = [&](const device_site& site) {
      return settings_[site.number] =
                 controls.planned(site.number)
                     .value_or(checked_setting(devices[site.number], step.time + step.dt / 2));
    };
    for (std::size_t k = 0; const device_site& site : sites.in_cells)
      inflows_.emplace_back(step, devices[site.number], site, places_[k++], setting_of(site));
    for (const device_site& site : sites.on_faces) {
      auto passage = std::ranges::find(passages_, site.at, &passage_in_step::face);
      if (passage == passages_.end())
        passage = passages_.emplace(passage, step, site.at, readings[site.number].density);
      passage->members.push_back({&devices[site.number], setting_of(site), site.number});
    }
    for (passage_in_step& passage : passages_) passage.look(step, step.now.pressure);
    gather();
  }

  /// The flows of gas by which a face tells whether the liquid below it stands. Gas from a device
  /// stirs its cell as if it had come through the far face.
  const row& stirring_gas(const row& flow) {
    if (inflows_.empty()) return flow;
    stirring_ = flow;
    for (const cell_exchange& each : exchanges) {
      for (const index face : {each.cell, each.cell + 1})
        stirring_[face] = std::abs(stirring_[face]) + each.entering.gas;
    }
    return stirring_;
  }

  /// `mass` gains what the devices bring.
  [[gnu::cold]] void enter(const device_step& step, face_responses& responses,
                           const row& face_holdup, per_fluid<row>& mass) {
    for (passage_in_step& passage : passages_)
      passage.restrain(step, responses, face_holdup[passage.face]);
    unfed_.clear();
    for (const device_site& site : sites.in_cells)
      unfed_.push_back({mass.gas[site.at], mass.liquid[site.at]});
    feed(step.dt, mass);
  }

  void add_compliance(double dt, row& compliance) const {
    for (const inflow_in_step& each : inflows_)
      compliance[each.exchange.cell] += dt * each.compliance();
  }

  /// The levels' `back_pressure` at a face, which a long step has added to its response.
  void push(callback<double(index)> back_pressure) {
    for (passage_in_step& each : passages_) each.push(back_pressure(each.face));
  }

  /// After a round of the pressure. Returns whether all devices did as that round expected.
  [[gnu::cold]] bool follow(const device_step& step, const row& pressure, face_responses& responses,
                            per_fluid<row>& mass) {
    bool hold = true;
    for (inflow_in_step& each : inflows_)
      hold = each.follow(step, pressure[each.exchange.cell]) && hold;
    for (passage_in_step& each : passages_) hold = each.follow(step, responses, pressure) && hold;
    feed(step.dt, mass);
    return hold;
  }

  /// A cell and a phase of which the devices take more than there is.
  std::optional<std::pair<index, phase>> overdrawn(const per_fluid<row>& mass) const {
    for (const device_site& site : sites.in_cells) {
      if (mass.liquid[site.at] < 0) return std::pair{site.at, phase::liquid};
      if (mass.gas[site.at] < 0) return std::pair{site.at, phase::gas};
    }
    return std::nullopt;
  }

  void limit_counterflow(line_transport& transport) const {
    for (const passage_in_step& each : passages_) each.limit_counterflow(transport);
  }

  /// The largest share of a cell that the devices take in a second: a Courant number.
  double draining_rate(const device_step& step) const {
    double largest = 0;
    for (const device_site& site : sites.in_cells) {
      const per_fluid<double> density = step.density(site.at);
      double volume = 0;
      for (const cell_exchange& each : exchanges) {
        if (each.cell == site.at)
          volume += each.leaving.gas / density.gas + each.leaving.liquid / density.liquid;
      }
      largest = std::max(largest, volume / step.mesh.capacity[site.at]);
    }
    return largest;
  }

  /// What a device brings at an end has passed it, at the velocities of the next face.
  void record_velocities_at_ends(line_state& next) const {
    for_phases_at_ends(next, [](const line_side& at, double /*net*/, row& /*flow*/, row& velocity) {
      velocity[at.face] = velocity[at.face + at.inward];
    });
  }

  void record_flows_at_ends(line_state& next) const {
    for_phases_at_ends(next, [](const line_side& at, double net, row& flow, row& /*velocity*/) {
      flow[at.face] += at.inward * net;
    });
  }

  /// Takes the readings of a step that stands, and has led to `now`.
  [[gnu::cold]] void accept(const line_state& now, double dt) {
    for (std::size_t k = 0; const inflow_in_step& each : inflows_) {
      const per_fluid<double> net = each.exchange.net();
      read(sites.in_cells[k++].number,
           {0, each.exchange.standard.gas, each.exchange.standard.liquid, each.pressure()}, dt);
      if (each.exchange.end) continue;
      added.gas.add(dt * net.gas);
      added.liquid.add(dt * net.liquid);
    }
    for (const passage_in_step& passage : passages_) {
      for (const passage_in_step::member& one : passage.members) {
        read(one.number,
             {0, now.flow.gas[passage.face], now.flow.liquid[passage.face], passage.drop_in(one),
              passage.volume_flow(), passage.density, passage.power_of(one)},
             dt);
      }
    }
  }

  std::vector<placed_device> devices;
  device_sites sites;
  line_controls controls;
  /// Of the present step.
  std::vector<cell_exchange> exchanges;
  /// Of the last step that stood, and the mass that has come in between the ends.
  std::vector<device_reading> readings;
  per_fluid<compensated_sum<double>> added{};

 private:
  /// Brings `exchanges` up to date.
  void gather() {
    exchanges.clear();
    for (const inflow_in_step& each : inflows_) exchanges.push_back(each.exchange);
    for (const passage_in_step& passage : passages_) {
      for (const passage_in_step::member& one : passage.members) {
        if (one.device->power)
          exchanges.push_back({.power = passage.power_of(one), .cell = passage.downstream_cell()});
      }
    }
  }

  void feed(double dt, per_fluid<row>& mass) {
    for (std::size_t k = 0; const device_site& site : sites.in_cells)
      for_both_fluids([&](row& each, double own) { each[site.at] = own; }, mass, unfed_[k++]);
    gather();
    for (const cell_exchange& each : exchanges) {
      const per_fluid<double> net = each.net();
      for_both_fluids([&](row& own, double flow) { own[each.cell] += dt * flow; }, mass, net);
    }
  }

  void for_phases_at_ends(line_state& next,
                          void (*visit)(const line_side&, double, row&, row&)) const {
    for (const cell_exchange& each : exchanges) {
      if (!each.end) continue;
      const line_side at(next.count, *each.end);
      const per_fluid<double> nets = each.net();
      for_both_fluids(
          [&](double net, row& flow, row& velocity) {
            if (net != 0) visit(at, net, flow, velocity);
          },
          nets, next.flow, next.velocity);
    }
  }

  void read(std::size_t number, device_reading now, double dt) {
    now.setting = settings_[number];
    now.gas_passed = readings[number].gas_passed + dt * now.gas_flow;
    now.liquid_passed = readings[number].liquid_passed + dt * now.liquid_flow;
    readings[number] = now;
  }

  std::vector<grid_place> places_;
  std::vector<double> settings_ = std::vector<double>(devices.size());
  std::vector<inflow_in_step> inflows_;
  std::vector<passage_in_step> passages_;
  std::vector<per_fluid<double>> unfed_;
  row stirring_;
};

}  // namespace twophase::detail
