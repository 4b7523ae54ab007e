// The steady flow between any two ends of a pipeline. What they leave open, a pressure or a flow,
// is found by shooting.
#pragma once

#include <twophase/pipeline/equipment/choke.hpp>
#include <twophase/pipeline/steady/march.hpp>
#include <twophase/pipeline/steady/rest.hpp>
#include <twophase/pipeline/step/end_demand.hpp>
#include <twophase/pipeline/step/response.hpp>

namespace twophase::detail {

[[noreturn, gnu::cold]] void refuse_steady_ends(const auto&... reason) {
  throw input_error(message("these ends have no steady state: ", reason...));
}

/// A steady line, and the share by which the pressure that it needs upstream is too high.
struct shot {
  steady_profile profile;
  double miss;
};

/// The line of the unknown at which a rising miss is 0, if there is one. A line that cannot be has
/// missed by far, on the side of `beyond`.
std::optional<steady_profile> shoot(const std::invocable<double> auto& line_for, double start,
                                    double step, double low, double high, double beyond) {
  constexpr double hit = 1e-12;
  // Fluid at rest misses by this, whichever way it is marched.
  constexpr double at_rest = 1e-9;
  // The least holdup of several can jump, and the pressure with it.
  constexpr double close = 1e-3;
  std::optional<shot> best;
  std::array<bool, 2> signs_seen{};
  const auto miss = [&](double unknown) {
    try {
      shot tried = line_for(unknown);
      const double found = tried.miss;
      signs_seen[found > 0 ? 1 : 0] = true;
      if (!best || std::abs(found) < std::abs(best->miss)) best = std::move(tried);
      return std::abs(found) < hit ? 0 : found;
    } catch (const starved_pump&) {
      return -beyond;
    } catch (const input_error&) {
      return beyond;
    }
  };
  zero_of_rising(miss, start, step, low, high);
  if (!best || std::abs(best->miss) >= (signs_seen[0] && signs_seen[1] ? close : at_rest))
    return std::nullopt;
  return std::move(best->profile);
}

template <pipeline_model Line>
class steady_ends {
 public:
  steady_ends(const Line& line, const fluids_along& fluids, const pipeline_grid& grid,
              std::array<line_end, 2> ends, const fixed_devices& devices)
      : line_(line),
        fluids_(fluids),
        grid_(grid),
        mesh_(line, grid, false),
        ends_(std::move(ends)),
        devices_(devices) {
    for (std::size_t side = 0; side < 2; ++side) {
      demands_[side] = demand_at(side, atmosphere, 0);
      if (const auto& pressure = demands_[side].pressure)
        require_above_vapour(*pressure, least_pressure(), "an outlet's pressure");
    }
  }

  /// Given flows may leave at a critical pressure up to `most_critical`.
  steady_profile solve(double most_critical) const {
    if (demands_[0].pressure && demands_[1].pressure) return between_pressures();
    if (!demands_[0].pressure && !demands_[1].pressure)
      refuse_steady_ends("neither is open to a pressure");
    const std::size_t open = demands_[0].pressure ? 0 : 1;
    const per_fluid<double> flows =
        through(open, given_at(1 - open, atmosphere, entering_holdup(open)));
    const double leading = flows.liquid != 0 ? flows.liquid : flows.gas;
    return leading * inward(open) > 0 ? drawn_from(open) : fed_towards(open, most_critical);
  }

 private:
  static int inward(std::size_t side) { return side == 0 ? 1 : -1; }
  static std::string_view name(std::size_t side) { return side == 0 ? "inlet" : "outlet"; }
  static double pressure_at(const steady_profile& found, std::size_t side) {
    return side == 0 ? found.inlet_pressure : found.outlet_pressure;
  }
  double least_pressure() const { return fluids_.vapour_pressure(); }
  index face_at(std::size_t side) const { return line_side(mesh_.count, side).face; }

  /// The mass per metre at an end, if each phase filled the pipe.
  per_fluid<double> full_pipe(std::size_t side, double p) const {
    const double area = mesh_.area[face_at(side)];
    const local_fluids& fluids = fluids_.at_face(face_at(side));
    return {area * fluids.gas.density(p), area * liquid_density(fluids.liquid, p)};
  }

  end_demand demand_at(std::size_t side, double pressure, double holdup) const {
    return demand_of(ends_[side], devices_.time, 0, inward(side), holdup,
                     full_pipe(side, pressure));
  }

  // Flows are those through the left end, unless a name says otherwise.

  per_fluid<double> through(std::size_t side, const per_fluid<double>& flows) const {
    if (side == 0 || devices_.inflows.empty()) return flows;
    return one_way(devices_.past(mesh_.count + 1, flows));
  }

  per_fluid<double> from_end(std::size_t side, const per_fluid<double>& at_end) const {
    return side == 0 ? at_end : devices_.past(mesh_.count + 1, at_end, -1);
  }

  per_fluid<double> given_at(std::size_t side, double pressure, double holdup) const {
    return from_end(side, demand_at(side, pressure, holdup).flow);
  }

  double entering_holdup(std::size_t side) const {
    const end_demand& demand = demands_[side];
    if (!demand.level) return demand.holdup.value_or(0);
    return line_.section().holdup_at(*demand.level / mesh_.scale[face_at(side)]);
  }

  double before_choke(std::size_t side, const per_fluid<double>& at_left, double behind) const {
    const per_fluid<double> flows = through(side, at_left);
    const std::optional<double>& throat = demands_[side].throat;
    if (!throat || (flows.gas == 0 && flows.liquid == 0)) return behind;
    const bool enters = (flows.gas + flows.liquid) * inward(side) > 0;
    const local_fluids& before = enters ? fluids_.outside(side) : fluids_.at_face(face_at(side));
    const auto surplus = [&](double p) {
      const auto [gas, liquid] = before.split(flows, p);
      return p - behind -
             loss_in_choke(before, std::abs(gas) / *throat, std::abs(liquid) / *throat, p, behind,
                           std::get<outlet_conditions>(ends_[side]).choke->slip);
    };
    return zero_of_rising(surplus, behind, behind / 8, behind, 1e12);
  }

  /// The pressure inside an open end through which these flows leave.
  double pressure_inside(std::size_t side, const per_fluid<double>& flows) const {
    const auto [gas, liquid] = through(side, flows);
    if (demands_[side].throat && !devices_.inflows.empty() && (gas + liquid) * inward(side) > 0)
      refuse_steady_ends("the devices draw fluid back through the ", name(side), "'s choke");
    return before_choke(side, flows, *demands_[side].pressure);
  }

  steady_profile march(const per_fluid<double>& flows, std::size_t side, double pressure) const {
    const bool is_flooded = entering_holdup(side) == 1;
    return steady_march(
               line_, fluids_, devices_, flows,
               {side, pressure, is_flooded ? std::nullopt : demands_[side].level, is_flooded})
        .along(grid_, mesh_);
  }

  /// For flows that follow the pressure inside the end where they enter.
  std::optional<steady_profile> with_inflow(std::size_t exit, const auto& flows_at) const {
    const auto line_for = [&](double pressure) {
      const per_fluid<double> flows = flows_at(pressure);
      steady_profile found = march(flows, exit, pressure_inside(exit, flows));
      const double miss = 1 - pressure_at(found, 1 - exit) / pressure;
      return shot{std::move(found), miss};
    };
    const double start = *demands_[exit].pressure;
    return shoot(line_for, start, start / 4, least_pressure(), highest_pressure, 1);
  }

  steady_profile fed_towards(std::size_t exit, double most_critical) const {
    const auto flows_at = [&](double p) { return given_at(1 - exit, p, 0); };
    if (!std::holds_alternative<inlet_velocities>(ends_[1 - exit])) {
      const per_fluid<double> flows = from_end(1 - exit, demands_[1 - exit].flow);
      const double given = pressure_inside(exit, flows);
      steady_profile found = march(flows, exit, given);
      if (const double critical = pressure_at(found, exit);
          critical > std::max(given, most_critical))
        throw input_error(message("these rates are beyond critical flow at the ", name(exit),
                                  ", up to ", critical, " Pa"));
      return found;
    }
    std::optional<steady_profile> found = with_inflow(exit, flows_at);
    if (!found) refuse_steady_ends("no pressure drives these velocities");
    return std::move(*found);
  }

  shot aimed_at(std::size_t entry, const per_fluid<double>& flows, steady_profile found) const {
    const double needed = before_choke(entry, flows, pressure_at(found, entry));
    return {std::move(found), needed / *demands_[entry].pressure - 1};
  }

  per_fluid<double> flows_in(const steady_profile& found, std::size_t side) const {
    const pipe_state& u = side == 0 ? found.faces.front() : found.faces.back();
    const per_fluid<double> full = full_pipe(side, u.pressure);
    return {full.gas * (1 - u.holdup) * u.gas_velocity, full.liquid * u.holdup * u.liquid_velocity};
  }

  /// What an open end lets in at the mixture's speed j: the phases slip as its holdup makes them.
  per_fluid<double> let_in(std::size_t side, double j, double pressure) const {
    const double holdup = entering_holdup(side);
    const pipe_place<double> place = mesh_.place_at<double>(face_at(side));
    const double velocity = inward(side) * j;
    const per_fluid<double> full = full_pipe(side, pressure);
    if (const auto& feed = fluids_.outside(side).gas_share) {
      const double gas = feed(pressure);
      const double total = velocity / (gas / full.gas + (1 - gas) / full.liquid);
      return {gas * total, (1 - gas) * total};
    }
    const auto surplus = [&](double share) {
      const flow_conditions rates{share * velocity, (1 - share) * velocity, pressure};
      return -inward(side) * point_balance(line_, fluids_.at_face(face_at(side)), place, rates, {})
                                 .imbalance(holdup);
    };
    const double share =
        holdup == 0 || holdup == 1 ? holdup : zero_of_rising(surplus, holdup, 1.0, 0.0, 1.0);
    return {full.gas * (1 - share) * velocity, full.liquid * share * velocity};
  }

  /// The flows that the other end draws must be those that this one lets in.
  void require_supply(std::size_t entry, const steady_profile& found) const {
    constexpr double agreement = 0.05;
    const pipe_state& u = entry == 0 ? found.faces.front() : found.faces.back();
    const per_fluid<double> drawn = flows_in(found, entry);
    if (drawn.gas * drawn.liquid < 0) return;
    const double j = of_mixture<double>(u.holdup, {u.gas_velocity, u.liquid_velocity});
    const per_fluid<double> given = let_in(entry, std::abs(j), u.pressure);
    if (std::abs(given.gas - drawn.gas) <= agreement * std::abs(drawn.gas) &&
        std::abs(given.liquid - drawn.liquid) <= agreement * std::abs(drawn.liquid))
      return;
    refuse_steady_ends("the ", name(entry), " lets in a holdup of ", entering_holdup(entry),
                       ", but the flows at the ",
                       devices_.inflows.empty() ? "" : "devices and the ", name(1 - entry),
                       " need ", drawn.gas == 0 ? "1" : text_of(u.holdup, 4));
  }

  steady_profile drawn_from(std::size_t entry) const {
    const auto line_for = [&](double pressure) {
      const per_fluid<double> flows = given_at(1 - entry, pressure, entering_holdup(entry));
      return aimed_at(entry, flows, march(flows, 1 - entry, pressure));
    };
    const double start = *demands_[entry].pressure;
    std::optional<steady_profile> found =
        shoot(line_for, start, start / 4, least_pressure(), highest_pressure, 1);
    if (!found) {
      refuse_steady_ends("the ", name(entry), "'s pressure cannot deliver the flows at the ",
                         name(1 - entry));
    }
    require_supply(entry, *found);
    return std::move(*found);
  }

  /// Of several flows, the search comes to the fastest first, which is the stable one.
  std::optional<steady_profile> driven_from(std::size_t entry) const {
    const std::size_t exit = 1 - entry;
    const double holdup = entering_holdup(entry);
    const double outside = *demands_[entry].pressure;
    const auto line_for = [&](double log_speed) {
      const auto flows_at = [&](double p) {
        return from_end(entry, let_in(entry, std::exp(log_speed), p));
      };
      if (!demands_[entry].throat || holdup == 0 || holdup == 1) {
        const per_fluid<double> flows = flows_at(outside);
        return aimed_at(entry, flows, march(flows, exit, pressure_inside(exit, flows)));
      }
      std::optional<steady_profile> found = with_inflow(exit, flows_at);
      if (!found) refuse_steady_ends("the flow is too fast");
      const per_fluid<double> flows = flows_at(pressure_at(*found, entry));
      return aimed_at(entry, flows, std::move(*found));
    };
    constexpr double creeping = 1e-15;
    constexpr double fast = 10;
    constexpr double beyond_sound = 1e4;
    auto found =
        shoot(line_for, std::log(fast), 0.5, std::log(creeping), std::log(beyond_sound), 1);
    // A well needs the least pressure at some rate, and steps that double can pass over that dip.
    constexpr int spans = 12;
    constexpr double span = 0.5;
    for (int k = 0; !found && demands_[entry].is_feed && k < spans; ++k) {
      const double top = std::log(fast) - span * k;
      found = shoot(line_for, top, span, top - span, top, 1);
    }
    return found;
  }

  /// Liquid from one end that stands against the gas of the other.
  std::optional<steady_profile> standing() const {
    const auto line_for = [&](double surface) {
      steady_profile found{grid_, {}, 0, *demands_[1].pressure};
      found.devices.resize(devices_.all.size());
      for (const pipe_state& u :
           states_at_rest(line_, fluids_, grid_, surface, found.outlet_pressure).states)
        found.cells.push_back({flow_pattern::stratified, u});
      const pipe_state first = found.cells.front().state;
      found.inlet_pressure =
          first.pressure + of_mixture(first.holdup, full_pipe(0, first.pressure)) / mesh_.area[0] *
                               line_.gravity() * mesh_.rise_at<double>(0);
      const double miss = found.inlet_pressure / *demands_[0].pressure - 1;
      return shot{std::move(found), entering_holdup(0) == 1 ? miss : -miss};
    };
    const double reach = grid_.right() - grid_.left();
    const double middle = line_.profile().elevation(grid_.left());
    std::optional<steady_profile> found =
        shoot(line_for, middle, reach / 64, middle - reach, middle + reach, 1);
    const bool meets_ends = found && found->cells.front().state.holdup == entering_holdup(0) &&
                            found->cells.back().state.holdup == entering_holdup(1);
    return meets_ends ? found : std::nullopt;
  }

  steady_profile between_pressures() const {
    const bool needs_feed = fluids_.outside(0).gas_share != nullptr;
    const bool is_driven = !devices_.inflows.empty() ||
                           std::ranges::any_of(devices_.all, [](const placed_device& each) {
                             return each.power != nullptr;
                           });
    if (!needs_feed && !is_driven && std::abs(entering_holdup(0) - entering_holdup(1)) == 1) {
      if (auto found = standing()) return std::move(*found);
    }
    for (std::size_t entry = 0; entry < 2; ++entry) {
      if (needs_feed && !demands_[entry].is_feed) continue;
      const double holdup = entering_holdup(entry);
      if (demands_[entry].level && holdup > 0 && holdup < 1) {
        throw input_error(message("a steady line cannot take its flow from the ", name(entry),
                                  "'s level: give a holdup or the flows"));
      }
      std::optional<steady_profile> found = driven_from(entry);
      if (!found) continue;
      const auto [gas, liquid] = through(1 - entry, {found->gas_flow, found->liquid_flow});
      if ((gas + liquid) * inward(entry) < 0) require_supply(1 - entry, *found);
      return std::move(*found);
    }
    refuse_steady_ends("no flow of the ", needs_feed ? "feed" : "holdup that enters",
                       " loses just the pressure between them");
  }

  static constexpr double highest_pressure = 1e10;

  const Line& line_;
  fluids_along fluids_;
  const pipeline_grid& grid_;
  line_mesh mesh_;
  std::array<line_end, 2> ends_;
  const fixed_devices& devices_;
  std::array<end_demand, 2> demands_{};
};

}  // namespace twophase::detail
