// What a [fluid] adds to the results: standard volumes, and its path among its phases.
#pragma once

#include <twophase/case/file/line_case.hpp>
#include <twophase/case/results/sheet.hpp>

namespace twophase::detail::cases {

inline constexpr std::array standard_parts_by_name{std::pair{"gas", &stock_tank::gas},
                                                   std::pair{"oil", &stock_tank::oil},
                                                   std::pair{"water", &stock_tank::water}};

/// Null unless the case's fluid has standard volumes.
inline const tabulated_fluid* with_standard_volumes(const line_case& given) {
  const tabulated_fluid* const fluid = given.model.table();
  return fluid != nullptr && fluid->equilibria()->standard ? fluid : nullptr;
}

/// `earlier` are the rows so far, and `flows` the last cell's as at standard conditions, in kg/s.
inline std::vector<std::pair<std::string, double>> standard_columns(
    const tabulated_fluid& fluid, const line_solver::heated& run, const sheet& earlier, double time,
    const per_fluid<double>& flows) {
  const passed_mass<> gas = run.standard_passed(phase::gas);
  const passed_mass<> liquid = run.standard_passed(phase::liquid);
  const stock_tank in = fluid.standard_volumes(gas.left, liquid.left);
  const stock_tank out = fluid.standard_volumes(gas.right, liquid.right);
  std::vector<std::pair<std::string, double>> row;
  for (const auto& [name, part] : standard_parts_by_name) {
    const std::string head = message("standard_", name);
    const double outflow =
        earlier.rows() == 0
            ? fluid.standard_volumes(flows.gas, flows.liquid).*part
            : (out.*part - earlier[head + "_out"].back()) / (time - earlier["time"].back());
    row.insert(
        row.end(),
        {{head + "_outflow", outflow}, {head + "_in", in.*part}, {head + "_out", out.*part}});
  }
  return row;
}

/// The feed's bubble and dew points between these temperatures, as pairs of T and p.
inline std::vector<std::pair<double, double>> envelope_of(const flash_table& table, double coldest,
                                                          double warmest) {
  constexpr int isotherms = 80;
  std::vector<std::pair<double, double>> points;
  for (int k = 0; k <= isotherms; ++k) {
    const double t = table.nearest_temperature(std::lerp(coldest, warmest, 1.0 * k / isotherms));
    const std::vector<double>& p = table.pressures();
    for (std::size_t i = 1; i < p.size(); ++i) {
      const double below = table.nearest(p[i - 1], t, 0).lever.value;
      const double above = table.nearest(p[i], t, 0).lever.value;
      for (const double edge : {1e-9, 1 - 1e-9}) {
        if ((below < edge) != (above < edge))
          points.emplace_back(t, std::lerp(p[i - 1], p[i], (edge - below) / (above - below)));
      }
    }
  }
  return points;
}

}  // namespace twophase::detail::cases
