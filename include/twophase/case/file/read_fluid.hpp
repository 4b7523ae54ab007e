// The table [fluid] of a case: a PVT table or a black oil, and the rates of its feed.
#pragma once

#include <twophase/case/file/read_heat.hpp>

namespace twophase::detail::cases {

inline const std::vector<std::string> keys_of_black_oil{
    "oil_api",       "gas_gravity",  "gas_oil_ratio", "water_cut",
    "water_gravity", "bubble_point", "dead_viscosity"};

inline black_oil read_black_oil(const entry& keys) {
  keys["label"].forbid("needs fluid.table");
  const entry api = keys["oil_api"];
  if (!api)
    keys.refuse("needs a table, or the oil_api, gas_gravity and gas_oil_ratio of a black oil");
  black_oil::parameters given{
      api.is_bare() ? api.number(kind::number)
                    : 141.5 * density_of_water / api.number(kind::liquid_density, positive) - 131.5,
      keys["gas_gravity"].number(kind::number),
      keys["gas_oil_ratio"].number(kind::gas_oil_ratio, non_negative),
      keys["water_cut"].find(kind::number, {0, 0.999, "from 0 to 0.999"}).value_or(0),
      keys["water_gravity"].find(kind::number).value_or(1)};
  if (const entry point = keys["bubble_point"]) {
    given.bubble_point = {point["pressure"].number(kind::pressure, usual_pressures(positive)),
                          point["temperature"].number(kind::temperature, any_temperature),
                          point["viscosity"].find(kind::viscosity, liquid_viscosities)};
  }
  if (const entry dead = keys["dead_viscosity"]) {
    const double density = 141.5 / (131.5 + given.oil_api) * density_of_water;
    given.dead_viscosities =
        read_pairs(dead, {"temperature", kind::temperature, any_temperature},
                   {"viscosity", kind::liquid_viscosity(density), liquid_viscosities})
            .values;
  }
  return keys.answer_for([&] { return black_oil(given); });
}

/// A table has no place for other units than SI.
inline void warn_of_units(const entry& file, const pvt_table& table, const tabulated_fluid& fluid) {
  const flash_table& own = *fluid.equilibria();
  const equilibrium<double> low = own.nearest(10e5, 320, 0);
  const auto doubt = [&](bool is_odd, std::string_view what) {
    if (is_odd) file.warn(message("has ", what, "; a .tab file is in SI units"));
  };
  doubt(low.gas.viscosity > 1e-3, "a gas's viscosity above 1 cP");
  doubt(low.surface_tension > 1, "a surface tension above 1 N/m");
  const auto warming = [&](double t) {
    const equilibrium<double> state = own.nearest(10e5, t, 0);
    return std::lerp(state.liquid.enthalpy, state.gas.enthalpy, state.gas_share());
  };
  const auto [coldest, warmest] = std::ranges::minmax(table.temperatures);
  doubt(warming(warmest) - warming(coldest) < 100 * (warmest - coldest),
        "enthalpies that rise by less than 100 J/(kg K)");
  const double flashed = own.nearest(atmosphere, standard_temperature, 0).gas_share();
  const double stated = fluid.standard_gas_share();
  if (table.standard_densities && own.pressures().front() < 5e5 &&
      std::abs(flashed - stated) > 0.01 + 0.4 * std::min(stated, 1 - stated))
    file.warn(message("has a GOR by which ", text_of(stated, 3),
                      " of its mass is gas, but its RS near 1 atm and 15 °C gives ",
                      text_of(flashed, 3)));
}

/// It need only cover these temperatures.
inline tabulated_fluid read_fluid(const entry& keys, double coldest, double warmest) {
  const entry file = keys["table"];
  if (!file) {
    keys["surface_tension"].forbid("needs fluid.table");
    const black_oil oil = read_black_oil(keys);
    return keys.answer_for([&] { return tabulated_fluid(oil.table(coldest, warmest)); });
  }
  for (const std::string& other : keys_of_black_oil)
    keys[other].forbid("does not go with fluid.table");
  const std::string label = keys["label"].word();
  if (keys["label"] && label.empty()) keys["label"].expected("text in quotes");
  const std::filesystem::path path = file.input_file();
  pvt_table table = file.answer_for([&] { return read_pvt_table(path, label); });
  if (const std::optional<double> tension =
          keys["surface_tension"].find(kind::tension, positive.usually(0, 1, "mN/m"))) {
    for (pvt_point& point : table.points)
      point.oil.surface_tension = point.water.surface_tension = *tension;
  }
  tabulated_fluid fluid = file.answer_for([&] { return tabulated_fluid(table); });
  warn_of_units(file, table, fluid);
  return fluid;
}

inline case_line read_flashing_line(const entry& root, const any_course& course) {
  for (const char* other : {"liquid", "gas"}) root[other].forbid("does not go with [fluid]");
  root["pipe"]["driving_gradient"].forbid("does not go with [fluid]");
  const entry keys = root["fluid"];
  std::vector<pipe_surroundings> around;
  std::vector<double> temperatures{0, HUGE_VAL};
  if (root["heat"]) {
    if (keys["temperature"])
      keys["temperature"].warn("is not used: with [heat] the line has its own");
    around = read_all_surroundings(root, course);
  } else {
    const time_function<double> given = read_temperatures(keys["temperature"], {"x", kind::length});
    around = {{given_temperature{}, given}};
    temperatures.clear();
    for (double x = -largest_double; std::isfinite(x); x = given.next_time(x))
      temperatures.insert(temperatures.end(),
                          {given(std::nextafter(x, -largest_double)), given(x)});
  }
  const auto [coldest, warmest] = std::ranges::minmax(temperatures);
  const tabulated_fluid fluid = read_fluid(keys, coldest, warmest);
  if (const std::string& lack = fluid.equilibria()->lack_for_heat; root["heat"] && !lack.empty())
    keys["table"].refuse("does not go with [heat]: " + lack + "; give fluid.temperature instead");
  case_line line{line_with_heat(course, fluid, around), 0, 0};
  if (fluid.equilibria()->standard) {
    const stock_tank each = fluid.standard_volumes(1, 1);
    if (each.oil + each.water > 0) line.liquid_density = 1 / (each.oil + each.water);
    if (each.gas > 0) line.molar_mass = standard_molar_volume / each.gas;
  }
  return line;
}

/// A key that gives a rate of a [fluid], and the kg/s of standard gas and liquid in the feed for
/// each kg/s of it.
struct feed_rate {
  quantity kind;
  per_fluid<double> feed;
  /// Its own part alone.
  double own = 1;
};

inline const std::vector<std::string> keys_of_liquid_rates{"liquid", "oil", "water"};

inline feed_rate feed_rate_of(const entry& key, const case_line& line,
                              const tabulated_fluid& fluid) {
  const double gas = fluid.standard_gas_share();
  const per_fluid<double> whole{gas, 1 - gas};
  const std::string name = key.name();
  if (name == "mass") return {kind::mass_flow, whole};
  const auto per = [&](const quantity& wanted, double share) {
    return feed_rate{wanted, {whole.gas / share, whole.liquid / share}};
  };
  if (name == "gas") return per(kind::gas_rate(line.molar_mass), gas);
  if (name == "liquid") return per(kind::liquid_rate(line.liquid_density), 1 - gas);
  key.answer_for([&] { return fluid.standard_volumes(0, 0); });
  const auto [shares, densities] = fluid.equilibria()->standard.value_or(standard_parts{});
  const auto part = name == "oil" ? &stock_tank::oil : &stock_tank::water;
  if (!(shares.*part > 0 && densities.*part > 0))
    key.refuse("needs a fluid that has " + name + " at standard conditions");
  feed_rate found = per(kind::liquid_rate(densities.*part), shares.*part);
  found.own = found.feed.liquid;
  return found;
}

/// The one of a table's keys that gives the liquid's rate, if any does.
inline entry key_of_liquid(const entry& keys) {
  entry found = keys["liquid"];
  for (const std::string& name : keys_of_liquid_rates) {
    if (!keys[name] || name == found.name()) continue;
    if (found)
      keys[name].refuse("does not go with " + found.full_name() + ": the fluid has its water cut");
    found = keys[name];
  }
  for (const entry& other : {found, keys["gas"]}) {
    if (other) keys["mass"].forbid("does not go with " + other.full_name());
  }
  return found;
}

/// Of a rate that stands for the whole feed.
inline per_fluid<double> feed_of(const entry& key, const feed_rate& rate) {
  if (!std::isfinite(rate.feed.gas + rate.feed.liquid))
    key.refuse("cannot measure a feed that has none of it; give mass");
  return rate.feed;
}

}  // namespace twophase::detail::cases
