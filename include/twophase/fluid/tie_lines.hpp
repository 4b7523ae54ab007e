// A table knows only its feed, but a cell holds the phases in any proportion. So the feed is taken
// for two components, with the share z of the light one. Saturated liquid has the share x of it and
// saturated gas g, and the lever rule gives the gas's share of a mixture w:
//
//   β = (w − x) / (g − x),   which is the table's for w = z.
//
// That leaves one freedom at each point. The gas holds none of the heavy component, as in a black
// oil, unless the liquid swells by more than that explains: it then takes up just the gas for it.
#pragma once

#include <twophase/fluid/two_phase_table.hpp>

namespace twophase::detail {

/// The liquid's specific volume, enthalpy and ln of its viscosity.
using liquid_measures = std::array<double, 3>;

inline liquid_measures measures_of(const pvt_phase& liquid) {
  return {1 / liquid.density, liquid.enthalpy, std::log(liquid.viscosity)};
}

/// One temperature of a table. A liquid's measures are the sum of a part that follows the pressure
/// and one that follows the light component in it, so that it keeps that above its bubble point.
class isotherm {
 public:
  /// `neighbour` lends its compositions to an isotherm on which the feed never splits.
  isotherm(const two_phase_table& table, std::size_t j, double z, const isotherm* neighbour)
      : z_(z) {
    for (std::size_t i = 0; i < table.pressures.size(); ++i) {
      const two_phase_point& here = table.at(i, j);
      const liquid_measures own = measures_of(here.liquid);
      liquid_measures gain{};
      if (i > 0) {
        const liquid_measures pressed =
            measures_of(carried_over(table.at(i - 1, j).liquid, table.temperatures[j],
                                     table.pressures[i] - table.pressures[i - 1], 0));
        for (std::size_t k = 0; k < own.size(); ++k) gain[k] = own[k] - pressed[k];
      }
      gain[0] = std::min(gain[0], add_tie_line(here, table.at(i > 0 ? i - 1 : 0, j), gain[0]));
      add_gain(gain);
    }
    if (!splits(table, j) && neighbour != nullptr) {
      borrow(table, j, *neighbour);
    } else {
      go_beyond_feed(table, j);
    }
  }

  static bool splits(const two_phase_table& table, std::size_t j) {
    for (std::size_t i = 0; i < table.pressures.size(); ++i) {
      if (table.at(i, j).gas_share > 0 && table.at(i, j).gas_share < 1) return true;
    }
    return false;
  }

  /// What this share of the light component adds to the liquid.
  liquid_measures gain_at(double share) const {
    if (gains_.size() < 2) return {};
    const auto above = std::ranges::upper_bound(gains_.begin() + 1, gains_.end() - 1, share, {},
                                                &dissolved::share);
    const dissolved& below = above[-1];
    liquid_measures found{};
    for (std::size_t k = 0; k < found.size(); ++k) {
      found[k] = std::lerp(below.gain[k], above->gain[k],
                           (share - below.share) / (above->share - below.share));
    }
    return found;
  }

  /// x and g at each pressure.
  std::vector<double> liquid;
  std::vector<double> gas;

 private:
  struct dissolved {
    double share;
    liquid_measures gain;
  };

  /// In m³ for a kilogram of dissolved gas: methane's, in a light oil, is a little less.
  static constexpr double most_swelling = 3e-3;
  /// In J/kg, several times a heat of solution.
  static constexpr double most_heat = 6e5;

  /// Returns the most by which the liquid may have swollen, if it is not to grow with the gas that
  /// it takes.
  double add_tie_line(const two_phase_point& here, const two_phase_point& last, double swelling) {
    constexpr double closest = 0.02;  // of z, between the phases
    const double share = here.gas_share;
    const double before = liquid.empty() ? 0 : liquid.back();
    const double growth = 1 / here.gas.density - 1 / here.liquid.density;
    const double room = std::max((growth + swelling) / (1 - before), tiny<double>());
    double x = z_;
    if (share > 0) {
      // Light gas needs little mass for a volume, but in solution it is dense.
      const double seen = 1 / here.liquid.density - 1 / last.liquid.density;
      x = before + std::max({swelling / room, seen / most_swelling, 0.0});
      if (!gas.empty() && share < 1 && last.gas_share > 0) {
        const double least_gas = gas.back() - most_evaporation(last, here) * (gas.back() - before);
        x = std::min(x, std::max(before, (z_ - share * least_gas) / (1 - share)));
      }
      x = std::min(x, z_ - share * closest * z_);
      if (share < 1) x = std::max(x, (z_ - share) / (1 - share));
    }
    gas.push_back(share > 0                         ? x + (z_ - x) / share
                  : gas.empty() || gas.back() <= z_ ? 1
                                                    : gas.back());
    liquid.push_back(x);
    return (x - before) * std::max(growth, 0.0) / (gas.back() - before);
  }

  /// Of its own mass, by a gas from one pressure to the next. That fills half of the room it gives
  /// up.
  static double most_evaporation(const two_phase_point& from, const two_phase_point& to) {
    const double growth = 1 / from.gas.density - 1 / from.liquid.density;
    return unit_clamp((1 / from.gas.density - 1 / to.gas.density) /
                      std::max(growth, tiny<double>())) /
           2;
  }

  void add_gain(const liquid_measures& gain) {
    if (gains_.empty()) return gains_.push_back({liquid.back(), {}});
    const auto [before, so_far] = gains_.back();
    const double more = liquid.back() - before;
    if (more < 1e-9 * z_) return;
    gains_.push_back({liquid.back(),
                      {so_far[0] + std::max(gain[0], 0.0),
                       so_far[1] + std::clamp(gain[1], -most_heat * more, most_heat * more),
                       so_far[2] + std::clamp(gain[2], -500 * more, 0.0)}});
  }

  /// Above the feed's bubble point the liquid could hold more gas, and beyond its dew point the gas
  /// more liquid. Both go on as they came, but by at most half of the way to the other phase.
  void go_beyond_feed(const two_phase_table& table, std::size_t j) {
    const std::vector<double>& p = table.pressures;
    const auto levelling_off = [](double way, double most) { return most * way / (most + way); };
    const auto steeper = [&](const std::vector<double>& of, std::size_t last) {
      double found = 0;
      for (std::size_t i = std::max<std::size_t>(last, 2) - 1; i <= last; ++i)
        found = std::max(found, std::abs(of[i] - of[i - 1]) / (p[i] - p[i - 1]));
      return found;
    };
    for (std::size_t i = 1, first = 0; i < p.size(); ++i) {
      const double share = table.at(i, j).gas_share;
      if (share != table.at(i - 1, j).gas_share) first = i;
      if (share == 0 && first > 0)
        liquid[i] += levelling_off(steeper(liquid, first) * (p[i] - p[first]), (gas[i] - z_) / 2);
      if (share == 1 && first > 0 && i > first) {
        const double most =
            most_evaporation(table.at(i - 1, j), table.at(i, j)) * (gas[i - 1] - liquid[i]);
        gas[i] = gas[i - 1] - std::min(steeper(gas, first) * (p[i] - p[i - 1]), most);
      }
    }
    // Below the lower dew point, by Raoult's law.
    std::size_t dew = 0;
    while (dew + 1 < p.size() && table.at(dew, j).gas_share == 1 &&
           table.at(dew + 1, j).gas_share == 1)
      ++dew;
    for (std::size_t i = 0; i < dew && dew + 1 < p.size(); ++i)
      gas[i] -= levelling_off((1 - z_) * (p[dew] / p[i] - 1), (z_ - liquid[i]) / 2);
  }

  void borrow(const two_phase_table& table, std::size_t j, const isotherm& other) {
    for (std::size_t i = 0; i < liquid.size(); ++i) {
      const bool is_liquid = table.at(i, j).gas_share == 0;
      if (is_liquid ? other.liquid[i] < z_ : other.gas[i] > z_) {
        if (!is_liquid) liquid[i] = other.liquid[i];
        continue;
      }
      liquid[i] = other.liquid[i];
      gas[i] = other.gas[i];
    }
    gains_ = other.gains_;
  }

  double z_;
  std::vector<dissolved> gains_;
};

/// The light component is the feed's gas at standard conditions. A lean gas is all gas there, but
/// its liquid must not be taken for dissolved gas, so that is at most half of it.
inline double light_share_of(const two_phase_table& table, double standard_gas_share) {
  double z = standard_gas_share;
  for (std::size_t j = 0; j < table.temperatures.size(); ++j) {
    for (std::size_t i = 0; i < table.pressures.size(); ++i)
      z = std::min(z, (1 + table.at(i, j).gas_share) / 2);
  }
  return std::clamp(z, 1e-4, 1 - 1e-6);
}

/// Those that split come first, and lend to the others.
inline std::vector<isotherm> isotherms_of(const two_phase_table& table, double z) {
  const std::size_t count = table.temperatures.size();
  std::size_t first = 0;
  while (first + 1 < count && !isotherm::splits(table, first)) ++first;
  std::vector<isotherm> all;
  all.reserve(count);
  for (std::size_t j = first + 1; j-- > 0;)
    all.emplace_back(table, j, z, all.empty() ? nullptr : &all.back());
  std::ranges::reverse(all);
  for (std::size_t j = first + 1; j < count; ++j) all.emplace_back(table, j, z, &all.back());
  return all;
}

}  // namespace twophase::detail
