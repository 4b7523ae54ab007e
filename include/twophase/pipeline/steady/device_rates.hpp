// The rates of the devices in the cells of a steady line. Each that follows the pressure is solved
// for in turn, with the others fixed, until all agree with the line.
#pragma once

#include <twophase/pipeline/steady/between_ends.hpp>

#include <boost/math/tools/minima.hpp>

namespace twophase::detail {

/// The fluid at a device.
struct steady_cell {
  local_fluids fluids;
  double feed_gas_share = 0;
  /// The share of each phase that is gas at standard conditions.
  per_fluid<double> standard_gas{1, 0};
};

/// A stretch of a line that no shut valve parts.
struct steady_part {
  pipeline_grid grid;
  std::array<line_end, 2> ends;
  fixed_devices devices;
};

/// How a kind of line is solved with given rates, and what it holds at x and at a pressure.
template <class Line>
struct steady_model;

/// The same for any kind. It keeps its last solution.
struct steady_solver {
  callback<const steady_profile&(const steady_part&)> solve;
  callback<steady_cell(double, double)> cell;
};

class device_rates {
 public:
  /// A device, and the conditions from which its rates come.
  struct unknown {
    std::size_t inflow;
    steady_cell cell;
    /// At which it gives nothing.
    double neutral = 0;
    double pressure = 0;
    double gas_share = 0;
    bool is_found = false;
  };

  /// What a device gives at a pressure, and the pressure that the line then needs there.
  struct trial {
    double pressure;
    per_fluid<double> rates;
    /// None if the line cannot take those rates.
    std::optional<double> needed;
    /// 1 − needed / pressure, or else ±1.
    double miss;
  };

  [[gnu::cold]] device_rates(steady_part part, const steady_solver& solver)
      : part_(std::move(part)), solver_(solver) {
    for (const line_end& end : part_.ends) {
      if (const auto* open = std::get_if<outlet_conditions>(&end); open != nullptr && is_open(end))
        open_pressure_ = open->pressure(time());
    }
    for (std::size_t k = 0; k < part_.devices.inflows.size(); ++k) {
      const double p = open_pressure_.value_or(atmosphere);
      unknown own{k, solver_.cell(device_of(k).x, p), 0, p};
      const auto total = [&](double at) { return sum(inflow_at(own, at, 0.5)); };
      set_rates(own);
      if (total(least(own)) == total(highest_pressure)) continue;
      // A device that takes nothing back gives 0 from there on.
      const auto taken = [&](double at) { return total(at) > 0 ? -total(at) : tiny<float>(); };
      own.neutral = own.pressure = zero_of_rising(taken, p, p, least(own), highest_pressure);
      part_.devices.inflows[k] = {part_.devices.inflows[k].site};
      unknowns.push_back(std::move(own));
    }
  }

  /// The solver's last solution is then the answer, and these are the readings of its devices.
  [[gnu::cold]] std::vector<device_reading> solve() {
    if (!open_pressure_ && !unknowns.empty()) stand_in_for_pressure();
    settle(nullptr);
    std::vector<device_reading> readings = line().devices;
    require_one_way();
    for (const fixed_inflow& each : part_.devices.inflows) {
      const placed_device& device = part_.devices.all[each.site.number];
      readings[each.site.number] = {device.setting(time()), each.net.gas, each.net.liquid,
                                    pressure_at(device.x)};
    }
    return readings;
  }

  /// With the other devices settled.
  [[gnu::cold]] trial try_settled(unknown& own, double pressure) {
    return attempt(own, pressure, [&] { settle(&own); });
  }

  /// From its largest rate down to a thousandth of its drawdown, until `is_enough`. Two points that
  /// lie closer than the steps are sought where the line comes nearest.
  [[gnu::cold]] static std::vector<trial> scan(const unknown& own, callback<trial(double)> try_at,
                                               callback<bool(const trial&)> is_enough,
                                               int stride = 1) {
    constexpr int steps = 54;
    constexpr double ratio = 0.88;
    std::vector<trial> all;
    for (int k = 0; k <= steps; k += stride) {
      all.push_back(try_at(std::lerp(own.neutral, least(own), std::pow(ratio, k))));
      if (is_enough(all.back())) return all;
    }
    const auto best = std::ranges::max_element(all, {}, &trial::miss);
    if (best->miss > 0 || !best->needed || best == all.begin() || best + 1 == all.end()) return all;
    constexpr int bits = 12;
    const auto lack = [&](double p) { return -try_at(p).miss; };
    all.push_back(try_at(
        boost::math::tools::brent_find_minima(lack, best[-1].pressure, best[1].pressure, bits)
            .first));
    std::ranges::sort(all, {}, &trial::pressure);
    return all;
  }

  /// Between two trials whose misses differ in sign; nothing if the miss only jumps there.
  [[gnu::cold]] static std::optional<trial> crossing(const trial& low, const trial& high,
                                                     callback<trial(double)> try_at) {
    const double way = low.miss < 0 ? 1 : -1;
    const auto miss = [&](double p) { return way * try_at(p).miss; };
    const trial found = try_at(
        root_of(miss, low.pressure, high.pressure - low.pressure, low.pressure, high.pressure));
    return std::abs(found.miss) < close ? std::optional(found) : std::nullopt;
  }

  const placed_device& device_of(std::size_t inflow) const {
    return part_.devices.all[part_.devices.inflows[inflow].site.number];
  }

  bool has_open_end() const { return open_pressure_.has_value(); }

  std::vector<unknown> unknowns;

 private:
  static constexpr double highest_pressure = 1e9;
  /// Shares of the pressure. A line with heat is itself known to little better than the first. The
  /// least holdup of several can jump, and the pressure with it.
  static constexpr double hit = 1e-7;
  static constexpr double close = 1e-3;

  /// Each value costs a whole line, so a jump is not closed in on to the last digit.
  static double root_of(callback<double(double)> miss, double start, double step, double low,
                        double high) {
    std::array<double, 2> last{-1, -1};
    const auto or_closed_in = [&](double x) {
      const double found = miss(x);
      last[found < 0 ? 0 : 1] = x;
      return std::abs(last[1] - last[0]) < hit * x ? 0 : found;
    };
    return zero_of_rising(or_closed_in, start, step, low, high);
  }

  static double sum(const auto& flows) { return flows.gas + flows.liquid; }
  static double least(const unknown& own) { return own.cell.fluids.liquid.vapour_pressure; }
  double time() const { return part_.devices.time; }

  bool is_open(const line_end& end) const {
    return demand_of(end, time(), 0, 1, 0, {1, 1}).pressure.has_value();
  }

  cell_inflow inflow_at(const unknown& own, double pressure, double gas_share) const {
    const placed_device& device = device_of(own.inflow);
    return checked_inflow(device, {time(), checked_setting(device, time()), pressure, gas_share,
                                   own.cell.feed_gas_share, &own.cell.fluids});
  }

  void set_rates(const unknown& own) {
    const cell_inflow given = inflow_at(own, own.pressure, own.gas_share);
    fixed_inflow& fixed = part_.devices.inflows[own.inflow];
    fixed = {fixed.site,
             as_standard(given, own.cell.standard_gas),
             {std::max(given.gas, 0.0), std::max(given.liquid, 0.0)},
             given.temperature};
  }

  const steady_profile& line() {
    if (balancing_) balance_flows();
    return *(last_ = &solver_.solve(part_));
  }

  /// Between the centres and the ends, but not across a device.
  double pressure_at(double x) const {
    const pipeline_grid& grid = part_.grid;
    const index cell = grid.cell_at(x);
    const auto station = [&](index i) {
      if (i < 0) return std::pair{grid.left(), last_->inlet_pressure};
      if (i == grid.cells()) return std::pair{grid.right(), last_->outlet_pressure};
      return std::pair{grid.centre(i), last_->cells.begin()[i].state.pressure};
    };
    const auto [centre, own] = station(cell);
    for (const index way : {x < centre ? -1 : 1, x < centre ? 1 : -1}) {
      if (part_.devices.is_cut(std::max(cell, cell + way))) continue;
      const auto [place, other] = station(cell + way);
      return std::lerp(own, other, (x - centre) / (place - centre));
    }
    return own;
  }

  double gas_share_at(const unknown& own) const {
    const pipe_state u = last_->cells.begin()[part_.devices.inflows[own.inflow].site.at].state;
    const double gas = (1 - u.holdup) * own.cell.fluids.gas.density(u.pressure);
    return gas / (gas + u.holdup * liquid_density(own.cell.fluids.liquid, u.pressure));
  }

  trial attempt(unknown& own, double pressure, callback<void()> first) {
    own.pressure = pressure;
    set_rates(own);
    trial found{pressure, part_.devices.inflows[own.inflow].net, {}, 1};
    try {
      first();
      line();
      found.needed = pressure_at(device_of(own.inflow).x);
      found.miss = 1 - *found.needed / pressure;
      if (std::abs(found.miss) < hit) found.miss = 0;
    } catch (const starved_pump&) {
      found.miss = 1;
    } catch (const error&) {
      found.miss = sum(found.rates) > 0 ? -1 : 1;
    }
    return found;
  }

  /// Of several pressures, the lowest: it has the largest rate, which is the stable one.
  void find_pressure(unknown& own) {
    const auto try_at = [&](double p) { return attempt(own, p, [] {}); };
    if (!own.is_found && own.neutral > open_pressure_.value_or(0)) {
      constexpr int stride = 3;
      const auto all = scan(
          own, try_at, [](const trial& each) { return each.miss >= 0; }, stride);
      const auto high = std::ranges::find_if(all, [](const trial& each) { return each.miss >= 0; });
      own.is_found = high != all.end() && high != all.begin() && crossing(high[-1], *high, try_at);
      if (own.is_found) return;
      own.pressure = own.neutral;
    }
    const auto miss = [&](double p) { return try_at(p).miss; };
    const double start = own.pressure;
    const double step = start * std::clamp(std::abs(miss(start)), hit, 0.25);
    own.is_found = std::abs(miss(root_of(miss, start, step, least(own), highest_pressure))) < close;
  }

  /// Of what it takes, which changes what its cell holds.
  void find_gas_share(unknown& own) {
    const auto miss = [&](double share) {
      own.gas_share = share;
      if (!attempt(own, own.pressure, [] {}).needed) return 0.5 - share;
      const double found = share - gas_share_at(own);
      return std::abs(found) < hit * share ? 0 : found;
    };
    const double start = own.gas_share;
    miss(root_of(miss, start, std::max(std::abs(miss(start)), hit), 0.0, 1.0));
  }

  /// The share by which a device misses the line.
  double mismatch(const unknown& own) const {
    if (&own == balancing_) return 0;
    const double of_pressure = std::abs(1 - pressure_at(device_of(own.inflow).x) / own.pressure);
    if (sum(part_.devices.inflows[own.inflow].net) >= 0) return of_pressure;
    const double share = gas_share_at(own);
    return std::max(of_pressure,
                    std::abs(share - own.gas_share) / (share + own.gas_share + tiny<float>()));
  }

  /// All but the one that is `held`.
  void settle(const unknown* held) {
    constexpr int most_rounds = 40;
    constexpr double converged = 1e-5;
    const unknown* worst = nullptr;
    double largest = 0;
    for (int round = 0; round < most_rounds; ++round) {
      for (unknown& own : unknowns) {
        if (&own != held && &own != balancing_) settle_one(own);
      }
      if (balancing_) find_pressure_at_end();
      try {
        line();
      } catch (const input_error&) {
        const auto is_lost = [&](const unknown& own) {
          return !own.is_found && &own != held && &own != balancing_;
        };
        const auto lost = std::ranges::find_if(unknowns, is_lost);
        if (lost == unknowns.end() || last_ == nullptr) throw;
        refuse(*lost);
      }
      const double before = std::exchange(largest, 0);
      for (const unknown& own : unknowns) {
        if (&own != held && mismatch(own) > largest) largest = mismatch(*(worst = &own));
      }
      const bool is_alone = unknowns.size() == 1 && !unknowns[0].is_found;
      if (largest < converged && (!balancing_ || unknowns.size() == 1 || round > 0)) return;
      if (is_alone || (round > 2 && std::abs(largest - before) < hit)) break;
    }
    if (largest >= close) refuse(*worst);
  }

  [[noreturn]] void refuse(const unknown& own) const {
    const std::string device = words_for(device_of(own.inflow));
    if (own.is_found) refuse_steady_ends(device, " does not settle with the others");
    if (own.neutral > open_pressure_.value_or(0))
      refuse_steady_ends(device,
                         " has no operating point, since at no rate does it give the pressure that "
                         "the line needs");
    refuse_steady_ends(
        device, " takes more than the line can bring it with the holdups that its ends let in");
  }

  void settle_one(unknown& own) {
    const double x = device_of(own.inflow).x;
    if (last_ != nullptr) {
      own.cell = solver_.cell(x, pressure_at(x));
      if (!own.is_found) own.gas_share = gas_share_at(own);
    }
    const bool knows_cell = last_ != nullptr;
    find_pressure(own);
    if (sum(part_.devices.inflows[own.inflow].net) >= 0 || last_ == nullptr) return;
    if (knows_cell && own.is_found) return find_gas_share(own);
    own.gas_share = gas_share_at(own);
    find_pressure(own);
  }

  // If no end is open, the last device takes what the others leave, and the pressure at an end
  // where nothing enters is that at which it does so.

  void stand_in_for_pressure() {
    for (std::size_t side = 0; side < 2; ++side) {
      if (std::holds_alternative<inlet_velocities>(part_.ends.at(side)))
        refuse_steady_ends("neither is open to a pressure");
      given_.at(side) = demand_of(part_.ends.at(side), time(), 0, 1, 0, {1, 1}).flow;
    }
    balancing_ = &unknowns.back();
    stand_in_ = sum(given_[1]) < 0 ? 0 : 1;
    if (sum(given_[0]) > 0 && stand_in_ == 0)
      refuse_steady_ends("flows enter at both, and neither is open to a pressure");
    const cell_inflow own = inflow_at(*balancing_, least(*balancing_), 0);
    const bool has_gas = given_[0].gas != 0 || given_[1].gas != 0 || own.gas > 0;
    part_.ends.at(stand_in_) = outlet_conditions{balancing_->neutral, has_gas ? 0 : 1};
  }

  void balance_flows() {
    fixed_inflow& own = part_.devices.inflows[balancing_->inflow];
    own.net = {0, 0};
    const per_fluid<double> left_over = part_.devices.past(part_.grid.cells() + 1, given_[0]);
    own.net = {given_[1].gas - left_over.gas, given_[1].liquid - left_over.liquid};
    own.entering = {std::max(own.net.gas, 0.0), std::max(own.net.liquid, 0.0)};
    own.temperature = inflow_at(*balancing_, least(*balancing_), 0).temperature;
  }

  void find_pressure_at_end() {
    auto& end = std::get<outlet_conditions>(part_.ends.at(stand_in_));
    const placed_device& device = device_of(balancing_->inflow);
    const per_fluid<double>& needed = part_.devices.inflows[balancing_->inflow].net;
    cell_inflow given;
    const auto surplus = [&](double p) {
      end.pressure = p;
      try {
        line();
      } catch (const input_error&) {
        return -1 - std::abs(sum(needed));
      }
      const double share = sum(needed) < 0 ? needed.gas / sum(needed) : 0;
      given = inflow_at(*balancing_, pressure_at(device.x), share);
      return sum(needed) - sum(given);
    };
    const double start = end.pressure(time());
    surplus(root_of(surplus, start, start / 16, least(*balancing_), highest_pressure));
    const cell_inflow most = inflow_at(*balancing_, least(*balancing_), 0);
    if (sum(needed) == 0 && most.gas * most.liquid > 0)
      refuse_steady_ends("nothing flows, so nothing tells how much of the line is liquid");
    constexpr double agreement = 0.05;
    const double rounding = close * sum(most);
    if (std::abs(given.gas - needed.gas) > agreement * std::abs(needed.gas) + rounding ||
        std::abs(given.liquid - needed.liquid) > agreement * std::abs(needed.liquid) + rounding)
      refuse_steady_ends("neither is open to a pressure, and ", words_for(device),
                         " cannot make up for their flows");
  }

  void require_one_way() const {
    for (const fixed_inflow& each : part_.devices.inflows) {
      for (const index k : {each.station() - 1, each.station()}) {
        const per_fluid<double> flows =
            part_.devices.past(k, {last_->gas_flow, last_->liquid_flow});
        if (flows.gas * flows.liquid < -close * square(sum(flows)))
          refuse_steady_ends("the phases would flow opposite ways beside ",
                             words_for(part_.devices.all[each.site.number]));
      }
    }
  }

  steady_part part_;
  steady_solver solver_;
  std::optional<double> open_pressure_;
  const steady_profile* last_ = nullptr;

  const unknown* balancing_ = nullptr;
  std::size_t stand_in_ = 0;
  std::array<per_fluid<double>, 2> given_{};
};

}  // namespace twophase::detail
