// Steady flow with heat. The pressures are marched against the flow at given temperatures, and the
// temperatures with the flow at those pressures, in turn.
#pragma once

#include <twophase/pipeline/heat/temperature_march.hpp>
#include <twophase/pipeline/steady/steady_line.hpp>

namespace twophase {

/// It is also initial data for a `pipeline_solver`.
struct thermal_profile : steady_profile {
  /// In each cell, and inside the left and the right end.
  std::vector<double> temperatures{};
  double inlet_temperature{};
  double outlet_temperature{};
  /// Of what flows out of each cell, if the fluid changes phase. `gas_flow` and `liquid_flow` are
  /// then as at standard conditions.
  std::vector<double> standard_gas_shares{};

  thermal_state operator()(double x) const {
    const auto cell = static_cast<std::size_t>(grid.cell_at(x));
    thermal_state state{steady_profile::operator()(x), temperatures[cell]};
    if (!standard_gas_shares.empty()) state.standard_gas_share = standard_gas_shares[cell];
    return state;
  }
};

namespace detail {

/// The pressure and the temperature at the ends and in the cells, as a `temperature_march` has
/// them.
struct line_conditions {
  std::vector<double> pressures;
  std::vector<double> temperatures;
  /// Through the left end. If the fluid changes phase they are as at standard conditions.
  per_fluid<double> flows{0, 0};

  /// A device on a face gets the fluids that arrive.
  template <thermal_line Line>
  void add_fluids_at_faces(const Line& line, const fixed_devices& devices,
                           std::vector<local_fluids>& fluids) const {
    for (std::size_t k = 1; k < pressures.size(); ++k) {
      const auto face = static_cast<index>(k - 1);
      const per_fluid<double> own = one_way(devices.past(face, flows));
      const double part = !devices.is_cut(face) ? 0.5 : own.gas + own.liquid < 0 ? 1 : 0;
      fluids.push_back(fluids_near(line, std::lerp(pressures[k - 1], pressures[k], part),
                                   std::lerp(temperatures[k - 1], temperatures[k], part),
                                   excess_in(line, own)));
    }
  }
};

template <thermal_line Line>
class steady_heat {
 public:
  steady_heat(const Line& line, const pipeline_grid& grid, const std::array<line_end, 2>& ends,
              const fixed_devices& devices)
      : line_(line), grid_(grid), ends_(ends), devices_(devices), wall_(line, grid) {
    wall_.set_time(line.around(), devices.time);
    for (std::size_t side = 0; side < 2; ++side)
      demands_[side] = demand_of(ends[side], devices.time, 0, side == 0 ? 1 : -1, 0.5, {1, 1});
  }

  thermal_profile solve(double most_critical) const {
    constexpr double converged = 1e-4;  // in K, and as a share of the pressure
    constexpr int most_rounds = 60;
    // A viscous oil's friction and its temperature can take turns to overshoot.
    constexpr int undamped_rounds = 8;
    // The least holdup of several can jump, so that no round repeats the last.
    constexpr double close = 0.05;

    const auto stations = static_cast<std::size_t>(grid_.cells() + 2);
    const double open = demands_[1].pressure.value_or(demands_[0].pressure.value_or(atmosphere));
    line_conditions known{std::vector(stations, open), std::vector(stations, first_temperature()),
                          first_flows()};
    for (index i = 0; i < grid_.cells(); ++i) {
      if (wall_.gives_temperature(i)) known.temperatures.begin()[i + 1] = wall_.ambient[i];
      known.pressures.begin()[i + 1] =
          std::lerp(demands_[0].pressure.value_or(open), open,
                    (grid_.centre(i) - grid_.left()) / (grid_.right() - grid_.left()));
    }
    double last_change = 0;
    for (int round = 0;; ++round) {
      thermal_profile flow = flow_at(known, most_critical);
      const std::vector<double> temperatures = temperatures_in(flow);
      known.flows = {flow.gas_flow, flow.liquid_flow};
      double change = 0;
      for (std::size_t k = 0; k < stations; ++k) {
        const double p = k == 0              ? flow.inlet_pressure
                         : k == stations - 1 ? flow.outlet_pressure
                                             : flow.cells[k - 1].state.pressure;
        change = std::max({change, std::abs(temperatures[k] - known.temperatures[k]),
                           std::abs(p / known.pressures[k] - 1)});
        known.pressures[k] = p;
        known.temperatures[k] =
            std::lerp(known.temperatures[k], temperatures[k], round < undamped_rounds ? 1 : 0.5);
      }
      // While it converges fast, the next round would change so much less again.
      const double left =
          change * std::min(change / (std::exchange(last_change, change) + tiny<double>()), 1.0);
      if ((round > 1 ? left : change) < (round < most_rounds ? converged : close)) {
        flow.temperatures = {temperatures.begin() + 1, temperatures.end() - 1};
        flow.inlet_temperature = temperatures.front();
        flow.outlet_temperature = temperatures.back();
        require_states(known.pressures, temperatures);
        return flow;
      }
      if (round == most_rounds) {
        throw convergence_error(message(
            "the steady line's temperatures and pressures do not settle: they still change by ",
            change, " K"));
      }
    }
  }

 private:
  double entering_temperature(std::size_t side) const {
    return demands_[side].temperature.value_or(wall_.ambient[line_side(grid_.cells(), side).cell]);
  }

  double first_temperature() const {
    if (demands_[0].temperature) return *demands_[0].temperature;
    for (const fixed_inflow& each : devices_.inflows) {
      if (each.temperature) return *each.temperature;
    }
    return entering_temperature(1);
  }

  /// A fluid that changes phase must be told what enters. A pressure lets in the feed.
  per_fluid<double> first_flows() const {
    if (!if_it_flashes(line_.fluid(), [](const auto& /*table*/) {})) return {0, 0};
    for (std::size_t side = 0; side < 2; ++side) {
      const end_demand& demand = demands_[side];
      const bool is_shut = !demand.pressure && demand.flow.gas == 0 && demand.flow.liquid == 0;
      if (!demand.is_feed && !is_shut) continue;
      if (!demand.pressure)
        return side == 0 ? demand.flow : devices_.past(grid_.cells() + 1, demand.flow, -1);
      const double way = side == 0 ? 1 : -1;
      return {way * feed_gas_share(line_), way * (1 - feed_gas_share(line_))};
    }
    throw input_error(
        "a steady line whose fluid changes phase needs flows that enter, or a pressure that lets "
        "in the feed");
  }

  void require_states(const std::vector<double>& pressures,
                      const std::vector<double>& temperatures) const {
    for (index k = 0; k < std::ssize(pressures); ++k) {
      const double x = k == 0              ? grid_.left()
                       : k > grid_.cells() ? grid_.right()
                                           : grid_.centre(k - 1);
      require_fluid(line_, pressures.begin()[k], temperatures.begin()[k], x);
    }
  }

  thermal_profile flow_at(const line_conditions& known, double most_critical) const {
    const auto outside = [&](std::size_t side) {
      return fluids_near(line_,
                         demands_[side].pressure.value_or(side == 0 ? known.pressures.front()
                                                                    : known.pressures.back()),
                         entering_temperature(side));
    };
    std::vector<local_fluids> fluids{outside(0)};
    known.add_fluids_at_faces(line_, devices_, fluids);
    fluids.push_back(outside(1));
    thermal_profile found{
        steady_ends(course_of(line_), fluids_along(fluids), grid_, ends_, devices_)
            .solve(most_critical)};
    if_it_flashes(line_.fluid(), [&](const auto& /*table*/) { make_standard(found); });
    return found;
  }

  /// What enters through an end is known as at standard conditions, and all else follows.
  void make_standard(thermal_profile& found) const {
    const index last = grid_.cells() + 1;
    const double at_left = found.gas_flow + found.liquid_flow;
    const auto [gas, liquid] = devices_.past(last, {0, 0});
    const std::size_t side = !demands_[0].pressure                  ? 0
                             : !demands_[1].pressure || at_left < 0 ? 1
                                                                    : 0;
    const double total = side == 0 ? at_left : at_left + gas + liquid;
    const double feed = feed_gas_share(line_);
    const end_demand& demand = demands_[side];
    per_fluid<double> flows{feed * total, (1 - feed) * total};
    if (!demand.pressure && !std::holds_alternative<inlet_velocities>(ends_[side]))
      flows = demand.flow;
    if (side == 1) flows = devices_.past(last, flows, -1);
    found.gas_flow = flows.gas;
    found.liquid_flow = flows.liquid;
    for (index k = 1; k < last; ++k) {
      per_fluid<double> own = one_way(devices_.past(k, flows));
      if (own.gas + own.liquid <= 0) own = one_way(devices_.past(k - 1, flows));
      found.standard_gas_shares.push_back(std::clamp(feed + excess_in(line_, own), 0.0, 1.0));
    }
  }

  std::vector<double> temperatures_in(const steady_profile& flow) const {
    const per_fluid<double> at_left{flow.gas_flow, flow.liquid_flow};
    if (at_left.gas * at_left.liquid < 0 && devices_.inflows.empty())
      throw input_error("a steady line with heat needs both phases to flow one way");
    std::array<end_temperature, 2> ends{};
    for (std::size_t side = 0; side < 2; ++side) {
      const auto [gas, liquid] = devices_.past(side == 0 ? -1 : grid_.cells() + 1, at_left);
      if ((side == 0 ? 1 : -1) * (gas + liquid) > 0)
        require_temperature(demands_[side], side, wall_);
      ends.at(side) = {entering_temperature(side), demands_[side].pressure};
    }
    return temperature_march(line_, wall_, devices_, flow).between(ends);
  }

  const Line& line_;
  const pipeline_grid& grid_;
  std::array<line_end, 2> ends_;
  const fixed_devices& devices_;
  wall_rows wall_;
  std::array<end_demand, 2> demands_{};
};

template <thermal_line Line>
struct steady_model<Line> {
  using profile_type = thermal_profile;

  const Line& line;

  thermal_profile solve(const pipeline_grid& grid, const std::array<line_end, 2>& ends,
                        const fixed_devices& devices) const {
    return steady_heat(line, grid, ends, devices).solve(highest_critical_pressure);
  }

  steady_cell cell(const thermal_profile* last, double x, double p) const {
    const thermal_state u = last != nullptr ? (*last)(x) : thermal_state{{}, line.ambient_at(x, 0)};
    const double feed = feed_gas_share(line);
    const double excess = u.standard_gas_share.value_or(feed) - feed;
    steady_cell found{fluids_near(line, p, u.temperature, excess)};
    if_it_flashes(line.fluid(), [&](const auto& table) {
      const equilibrium<double> state = table.nearest(p, u.temperature, excess);
      found.feed_gas_share = feed;
      found.standard_gas = {feed + state.excess_of_gas(), feed + state.excess_of_liquid()};
    });
    return found;
  }

  static void append(thermal_profile& left, const thermal_profile& right) {
    append_flow(left, right);
    for (const auto member :
         {&thermal_profile::temperatures, &thermal_profile::standard_gas_shares})
      std::ranges::copy(right.*member, std::back_inserter(left.*member));
    left.outlet_temperature = right.outlet_temperature;
  }
};

}  // namespace detail

/// As for a line without heat. Where nothing flows, the fluid has the ambient's temperature.
template <detail::thermal_line Line>
thermal_profile steady_line(const Line& line, const pipeline_grid& grid,
                            const std::type_identity_t<settings<Line>>& ends) {
  return detail::steady_in_parts(detail::steady_model<Line>{line}, detail::part_of(grid, ends));
}

template <detail::thermal_line Line>
thermal_profile steady_line(const Line& line, const pipeline_grid& grid, const inlet_flows& inlet,
                            const outlet_conditions& outlet, double time = 0) {
  return detail::steady_heat(line, grid, {inlet, outlet}, {.time = time}).solve(0);
}

/// As for a line without heat, at a temperature that may vary with x. By default it is the
/// ambient's at the time 0.
template <detail::thermal_line Line>
auto line_at_rest(const Line& line, const pipeline_grid& grid, double surface, double pressure,
                  const std::optional<time_function<double>>& temperature = {}) {
  const auto stations = static_cast<std::size_t>(grid.cells() + 2);
  detail::line_conditions known{std::vector(stations, pressure), {}};
  for (std::ptrdiff_t i = -1; i <= grid.cells(); ++i) {
    const double x = grid.centre(std::clamp<std::ptrdiff_t>(i, 0, grid.cells() - 1));
    known.temperatures.push_back(
        temperature ? detail::require_positive((*temperature)(x), "the temperature at rest")
                    : line.ambient_at(x, 0));
  }
  detail::require_above_vapour(pressure, line.vapour_pressure(), "the pressure at rest");
  const auto states = [&] {
    std::vector<detail::local_fluids> fluids{
        detail::fluids_near(line, pressure, known.temperatures.front())};
    known.add_fluids_at_faces(line, {}, fluids);
    return detail::states_at_rest(detail::course_of(line), detail::fluids_along(fluids), grid,
                                  surface, pressure);
  };
  // A saturated liquid's density follows the pressure by more than its own slope.
  constexpr int rounds = 4;
  detail::if_it_flashes(line.fluid(), [&](const auto& /*table*/) {
    for (int round = 0; round < rounds; ++round)
      std::ranges::transform(states().states, known.pressures.begin() + 1, &pipe_state::pressure);
  });
  return [rest = states(), temperatures = known.temperatures](double x) {
    return thermal_state{rest(x), temperatures[static_cast<std::size_t>(rest.grid.cell_at(x) + 1)]};
  };
}

}  // namespace twophase
