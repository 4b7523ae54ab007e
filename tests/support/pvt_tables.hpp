// A fluid whose equilibrium has a formula, its table, and that as a .tab file.
#pragma once

#include <twophase/case/table/tab_file.hpp>
#include <twophase/fluid/tabulated_fluid.hpp>

namespace support {

/// A tenth of its mass is an ideal gas, which dissolves by Henry's law, and less when it is warm.
struct soda {
  static constexpr double light = 0.1;
  static constexpr double gas_constant = 400;
  static constexpr double heat_of_solution = 1.5e5;

  /// Of the liquid's mass.
  static double saturation(double p, double t) { return 1e-8 * p * (1 - 3e-3 * (t - 300)); }
  static double gas_share(double p, double t) {
    return std::max((light - saturation(p, t)) / (1 - saturation(p, t)), 0.0);
  }
  static double liquid_volume(double p, double dissolved) {
    return (1 - 1e-9 * p) * ((1 - dissolved) / 850 + dissolved / 500);
  }
  static double enthalpy(double p, double t) {
    const double liquid = 1 - gas_share(p, t);
    return 2000 * t + liquid * (p / 850 - heat_of_solution * std::min(saturation(p, t), light));
  }

  static twophase::pvt_table table(int pressures = 61, int temperatures = 13) {
    twophase::pvt_table found{.standard_densities = {{1.2, 850, 0}},
                              .gas_oil_ratio = light / (1 - light) * 850 / 1.2};
    for (int i = 0; i < pressures; ++i)
      found.pressures.push_back(1e5 + 300e5 * i / (pressures - 1));
    for (int j = 0; j < temperatures; ++j)
      found.temperatures.push_back(253.15 + 120.0 * j / (temperatures - 1));
    for (const double p : found.pressures) {
      for (const double t : found.temperatures) {
        const double x = std::min(saturation(p, t), light);
        const double density = 1 / liquid_volume(p, x);
        twophase::pvt_point& point = found.points.emplace_back();
        point.oil = {
            density, 1e-9 * density, 0, 2000, 2e-3, 2000 * t + p / 850 - heat_of_solution * x, 0.13,
            0.02};
        point.gas_share = gas_share(p, t);
        if (point.gas_share > 0)
          point.gas = {p / (gas_constant * t), 0, 0, 2000, 1.2e-5, 2000 * t, 0.03};
      }
    }
    return found;
  }
};

inline std::vector<double> tab_row_of(const twophase::pvt_point& point) {
  std::vector<double> row;
  for (const auto& column : twophase::detail::cases::tab_columns) {
    if (column.needs_water) continue;
    row.push_back(column.phase != nullptr ? point.*column.phase.*column.member : point.gas_share);
  }
  return row;
}

inline std::string joined(const std::vector<double>& values, const char* gap, double shift = 0) {
  std::string text;
  for (const double each : values)
    text += (text.empty() ? "" : gap) + twophase::detail::text_of(each + shift);
  return text;
}

/// The pressure runs fastest.
inline std::string as_keywords(const twophase::pvt_table& table,
                               const std::string& label = "soda") {
  std::string text = "! a comment\nPVTTABLE LABEL = \"" + label +
                     "\", PHASE = TWO,\\\nPRESSURE = (" + joined(table.pressures, ",") +
                     ") Pa,\\\nTEMPERATURE = (" + joined(table.temperatures, " ,\n", -273.15) +
                     ") C,\nCOLUMNS = (PT,TM,ROG,ROHL,DROGDP,DROHLDP,DROGDT,DROHLDT,RS,VISG,VISHL,"
                     "CPG,CPHL,HG,HHL,TCG,TCHL,SIGGHL)\n";
  for (std::size_t j = 0; j < table.temperatures.size(); ++j) {
    for (std::size_t i = 0; i < table.pressures.size(); ++i) {
      text += "PVTTABLE POINT = (" +
              joined({table.pressures[i], table.temperatures[j] - 273.15}, ",") + "," +
              joined(tab_row_of(table.at(i, j)), ",") + ")\n";
    }
  }
  return text;
}

/// Without its first line.
inline std::string as_fixed(const twophase::pvt_table& table, bool has_axes) {
  const std::vector<double>& p = table.pressures;
  const std::vector<double>& t = table.temperatures;
  std::string text = twophase::detail::message(p.size(), " ", t.size(), "\n");
  text += has_axes
              ? joined(p, " ") + '\n' + joined(t, " ", -273.15)
              : joined({p[1] - p[0], t[1] - t[0]}, " ") + '\n' + joined({p[0], t[0] - 273.15}, " ");
  text += '\n' + joined(std::vector(2 * t.size(), 0.0), "\n");
  for (std::size_t k = 0; k < tab_row_of({}).size(); ++k) {
    text += "\n A TITLE (KG/M3)\n";
    for (const twophase::pvt_point& point : table.points)
      text += ' ' + joined({tab_row_of(point)[k]}, "");
  }
  return text + '\n';
}

}  // namespace support
