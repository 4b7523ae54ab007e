// What the trends of a run show.
#pragma once

#include <twophase/case/results/cycle.hpp>
#include <twophase/case/results/trends.hpp>

namespace twophase::detail::cases {

enum class behaviour : std::uint8_t { steady, cycling, unsettled };

inline std::string_view name(behaviour kind) {
  return std::array{"steady", "cycling", "unsettled"}.at(static_cast<std::size_t>(kind));
}

/// The inlet's pressure after the first third of a run, which is left to the start.
struct late_pressure {
  double from;
  double mean;
  cycle swings;
  behaviour verdict;
};

inline late_pressure late_pressure_in(const sheet& rows) {
  const std::span times = rows["time"];
  const std::span pressures = rows["inlet_pressure"];
  const auto row_at = [&](double share) {
    const double time = std::lerp(times.front(), times.back(), share);
    // A part has two rows at least.
    const auto last_but_one = times.end() - std::min<std::ptrdiff_t>(2, std::ssize(times));
    return static_cast<std::size_t>(std::lower_bound(times.begin(), last_but_one, time) -
                                    times.begin());
  };
  const auto from = [&](std::size_t row) {
    return cycle_in(times.subspan(row), pressures.subspan(row));
  };
  const auto mean_from = [&](std::size_t row, std::span<const double> values) {
    return std::accumulate(&values[row], values.data() + values.size(), 0.0) /
           static_cast<double>(values.size() - row);
  };
  const std::size_t second = row_at(1.0 / 3);
  const std::size_t third = row_at(2.0 / 3);
  late_pressure found{times[second], mean_from(second, pressures), from(second),
                      behaviour::unsettled};

  constexpr double share_of_drop = 0.01;
  constexpr double share_of_pressure = 1e-5;
  const double drop = mean_from(third, pressures) - mean_from(third, rows["outlet_pressure"]);
  const double last_swing = from(third).swing();
  if (last_swing <= share_of_drop * std::abs(drop) + share_of_pressure * found.mean) {
    found.verdict = behaviour::steady;
    found.swings.periods.clear();
  } else if (!found.swings.periods.empty() && last_swing > found.swings.swing() / 2) {
    found.verdict = behaviour::cycling;
  }
  return found;
}

/// In kg, from the first row to the last.
struct mass_balance {
  double in;
  double out;
  double gain;
  /// What is not accounted for, over the largest mass involved.
  double defect;
  /// By devices between the ends.
  double added;
};

/// `phase::fluid` stands for both together.
inline mass_balance balance_in(const sheet& rows, phase which) {
  mass_balance found{};
  double held = 0;
  for (const phase each : both_phases) {
    if (which != each && which != phase::fluid) continue;
    const auto change = [&](std::string_view what) {
      const std::vector<double>& values = rows[column_of(each, what)];
      return values.back() - values.front();
    };
    found = {found.in + change("in"), found.out + change("out"), found.gain + change("inventory"),
             0, found.added + (rows.has("gas_added") ? change("added") : 0)};
    held += std::ranges::max(rows[column_of(each, "inventory")]);
  }
  const double scale =
      std::max({held, std::abs(found.in), std::abs(found.out), std::abs(found.added)});
  if (scale > 0) found.defect = std::abs(found.gain - found.in + found.out - found.added) / scale;
  return found;
}

/// What has a balance of its own.
inline std::vector<phase> conserved_in(const line_case& given) {
  if (given.model.table() != nullptr) return {phase::fluid};
  return {both_phases.begin(), both_phases.end()};
}

inline void add_cautions_on_table(const line_case& given, const flash_table& table,
                                  const sheet& rows, std::vector<std::string>& found) {
  const auto shows = [&](const char* own, const char* other) {
    constexpr double trace = 1e-9;
    return std::ranges::max(rows[own]) > trace * std::ranges::max(rows[other]);
  };
  if (!table.has_gas && shows("gas_inventory", "liquid_inventory"))
    found.emplace_back("the feed has no gas, so the gas in the line is a natural gas");
  if (!table.has_liquid && shows("liquid_inventory", "gas_inventory"))
    found.emplace_back("the feed has no liquid, so the liquid in the line is water");
  const auto* const outlet = std::get_if<outlet_conditions>(&given.settings.right);
  if (outlet == nullptr || !outlet->choke || !given.has_energy) return;
  for (std::size_t k = 0; k < rows.rows(); ++k) {
    if (table.covers(outlet->pressure(rows["time"][k]), rows["temperature_behind_choke"][k]))
      continue;
    found.emplace_back(
        "behind the choke the fluid left its table, so its temperature there is a guess");
    return;
  }
}

/// Reasons not to trust a result.
inline std::vector<std::string> cautions(const line_case& given, const sheet& rows) {
  const double lowest = rows["least_pressure"].back();
  const double highest = rows["peak_pressure"].back();
  std::vector<std::string> found;
  if (!given.covered.holds(lowest) || !given.covered.holds(highest))
    found.emplace_back("the pressure left the gas's table, beyond which Z was held constant");
  if (lowest <= given.model.vapour_pressure())
    found.emplace_back("the pressure fell to the vapour pressure, and the liquid parted");
  if (given.limit && highest > given.limit->highest_pressure)
    found.emplace_back(
        "the pressure rose above the limit's curve, whose last temperature was kept");
  if (const tabulated_fluid* fluid = given.model.table())
    add_cautions_on_table(given, *fluid->equilibria(), rows, found);
  add_cautions_on_devices(given, rows, found);
  const mass_balance liquid = balance_in(rows, phase::liquid);
  const double entered = liquid.in + std::max(liquid.added, 0.0);
  if (entered > 0 && rows["gas_inventory"].back() > 0 &&
      entered < rows["liquid_inventory"].back() &&
      late_pressure_in(rows).verdict == behaviour::steady)
    found.emplace_back("less liquid has entered than the line holds, so a cycle may yet begin");
  return found;
}

}  // namespace twophase::detail::cases
