// The table [heat] of a case, and what it asks of [liquid], [gas] and the pipe's sections.
#pragma once

#include <twophase/case/file/read_line.hpp>

namespace twophase::detail::cases {

inline const range any_conductivity{positive.low, 1e4, "positive, in W/(m K)"};
inline const range any_heat_capacity = positive.usually(50, HUGE_VAL, "kJ/(kg K)");

/// Refuses the keys that only a line with heat has.
inline void forbid_heat(const entry& root) {
  const std::string why = "needs a table [heat]";
  for (const char* key : {"heat_capacity", "conductivity", "expansion", "temperature"})
    root["liquid"][key].forbid(why);
  for (const char* key : {"heat_capacity", "conductivity", "gravity"}) root["gas"][key].forbid(why);
  for (const char* end : {"inlet", "outlet"}) root[end]["temperature"].forbid(why);
  if (const entry start = root["run"]["start"]; start.is_table()) start["temperature"].forbid(why);
  if (has_pairs(root["liquid"]["viscosity"]))
    root["liquid"]["viscosity"].refuse("with temperatures " + why);
  for (const entry& section : root["pipe"]["sections"].items(list_of_sections)) {
    for (const std::string& key : keys_of_surroundings) section[key].forbid(why);
  }
}

/// `has_film` tells whether the conductivity counts.
inline thermal_liquid read_thermal_liquid(const entry& keys, bool has_film) {
  thermal_liquid::parameters given;
  const entry viscosity = keys["viscosity"];
  const liquid_properties cold =
      read_liquid(keys, has_pairs(viscosity) ? std::optional(0.0) : std::nullopt);
  if (has_pairs(viscosity)) {
    given.viscosities =
        read_pairs(viscosity, {"temperature", kind::temperature, any_temperature},
                   {"viscosity", kind::liquid_viscosity(cold.density), liquid_viscosities})
            .values;
  }
  given.density = cold.density;
  given.viscosity = cold.viscosity;
  given.surface_tension = cold.surface_tension;
  given.sound_speed = cold.sound_speed;
  given.vapour_pressure = cold.vapour_pressure;
  given.heat_capacity = keys["heat_capacity"].number(kind::heat_capacity, any_heat_capacity);
  const entry conductivity = keys["conductivity"];
  given.conductivity =
      has_film || conductivity ? conductivity.number(kind::conductivity, any_conductivity) : 1;
  given.expansion = keys["expansion"]
                        .find(kind::expansion, {-3e-3, 3e-3, "within ±0.003 for each kelvin"})
                        .value_or(0);
  given.temperature =
      keys["temperature"].find(kind::temperature, any_temperature).value_or(given.temperature);
  return (has_pairs(viscosity) ? viscosity : keys).answer_for([&] {
    return thermal_liquid(given);
  });
}

/// With its molar mass.
inline std::pair<any_gas, double> read_thermal_gas(const entry& keys) {
  if (keys["temperature"])
    keys["temperature"].warn("is not used: with [heat] the line has its own");
  const std::string one_temperature =
      "holds at one temperature, and does not go with [heat]: give gas.gravity, or one Z";
  keys["density"].forbid(one_temperature);
  if (has_pairs(keys["compressibility"])) keys["compressibility"].refuse(one_temperature);
  if (const entry gravity = keys["gravity"]) {
    for (const char* other :
         {"molar_mass", "viscosity", "compressibility", "heat_capacity", "conductivity"})
      keys[other].forbid("does not go with gas.gravity, which says all");
    const double value = gravity.number(kind::number);
    const natural_gas gas = gravity.answer_for([&] { return natural_gas(value); });
    return {{gas}, gas.molar_mass()};
  }
  const thermal_gas::parameters given{
      keys["molar_mass"].number(kind::molar_mass, molar_masses),
      keys["viscosity"].number(kind::viscosity, gas_viscosities),
      keys["heat_capacity"].number(kind::heat_capacity, any_heat_capacity),
      keys["conductivity"].find(kind::conductivity, any_conductivity),
      keys["compressibility"].find(kind::number, positive).value_or(1)};
  return {{keys["heat_capacity"].answer_for([&] { return thermal_gas(given); })}, given.molar_mass};
}

inline wall_layer read_layer(const entry& keys) {
  wall_layer layer;
  if (keys["depth"]) {
    keys["thickness"].forbid("does not go with the depth of a buried pipe");
    layer.depth = keys["depth"].number(kind::length, positive);
  } else {
    layer.thickness = keys["thickness"].number(kind::length, positive.usually(0, 0.99, "mm"));
  }
  layer.conductivity = keys["conductivity"].number(kind::conductivity, any_conductivity);
  layer.density = keys["density"].number(kind::density, non_negative);
  layer.heat_capacity = keys["heat_capacity"].number(
      kind::heat_capacity,
      keys["density"].number(kind::density) > 0 ? any_heat_capacity : non_negative);
  return layer;
}

/// What a section leaves out is as in `heat`, which may itself stand for the section.
inline std::function<wall_ladder(double)> read_wall(const entry& section, const entry& heat) {
  const entry own = section["u_value"] || section["layers"] ? section : heat;
  if (own["u_value"]) {
    for (const char* other : {"layers", "outside_film", "inside_film"}) {
      for (const entry& keys : {own, section})
        keys[other].forbid(
            "does not go with a u_value, which reaches from the fluid to the ambient");
    }
    return u_value{own["u_value"].number(kind::film, non_negative)};
  }
  if (!own["layers"]) heat.refuse("needs a u_value, or layers");
  const auto film = [&](const char* name) {
    return (section[name] ? section : heat)[name].find(kind::film, positive);
  };
  layered_wall wall{{}, film("outside_film"), film("inside_film")};
  const entry layers = own["layers"];
  constexpr std::int64_t most_layers = 20;
  layers.require_at_most(static_cast<double>(layers.size()), most_layers, "layers");
  for (const entry& each : layers.items("a list of tables, from the inside out"))
    wall.layers.push_back(read_layer(each));
  if (!wall.outside_film && (wall.layers.empty() || !wall.layers.back().depth))
    section["outside_film"].expected(described(kind::film) +
                                     ", unless the last layer is soil with a depth");
  return wall;
}

/// Behind a wall that lets no heat through, the ambient is only that of fluid that has no other.
inline time_function<double> read_ambient(const entry& key, const entry& root) {
  const entry u = root["heat"]["u_value"];
  if (!key && u && u.number(kind::film) == 0 && !root["pipe"]["sections"]) {
    const entry start = root["run"]["start"];
    if (start.is_table() && start["temperature"])
      return read_temperatures(start["temperature"], {"x", kind::length});
    if (const entry inlet = root["inlet"]["temperature"])
      return read_temperatures(inlet, {"time", kind::time})(-HUGE_VAL);
  }
  return read_temperatures(key, {"x", kind::length});
}

inline pipe_surroundings read_surroundings(const entry& section, const entry& root,
                                           const any_course& course, double from) {
  const entry heat = root["heat"];
  const auto key = [&](const char* name) { return (section[name] ? section : heat)[name]; };
  pipe_surroundings around{read_wall(section, heat), read_ambient(key("ambient"), root), 0, from};
  if (const entry change = key("ambient_change"))
    around.ambient_change =
        read_schedule(change, kind::temperature_change, {-200, 200, "within ±200 K"});
  key(section["u_value"] || !key("layers") ? "u_value" : "layers").answer_for([&] {
    return around.wall(course.radius_at(from));
  });
  return around;
}

inline std::vector<pipe_surroundings> read_all_surroundings(const entry& root,
                                                            const any_course& course) {
  std::vector<pipe_surroundings> around;
  if (course.segments().empty() || course.segments().front().from > 0)
    around.push_back(read_surroundings(root["heat"], root, course, 0));
  for (std::size_t k = 0; k < course.segments().size(); ++k)
    around.push_back(read_surroundings(root["pipe"]["sections"].item(k), root, course,
                                       course.segments()[k].from));
  return around;
}

inline any_line line_with_heat(const any_course& course, const any_fluid& fluid,
                               const std::vector<pipe_surroundings>& around) {
  const course_parameters& own = course.parameters();
  return any_line(heated_line(course.section(), course.profile(), fluid, around,
                              {own.roughness, own.gravity, own.delta, own.segments},
                              course.friction()));
}

inline case_line read_heated_line(const entry& root, const any_course& course) {
  root["pipe"]["driving_gradient"].forbid("does not go with [heat]");
  const std::vector<pipe_surroundings> around = read_all_surroundings(root, course);
  const bool has_film = std::ranges::any_of(around, [&](const pipe_surroundings& each) {
    return each.wall(course.radius_at(each.from)).has_film;
  });

  const thermal_liquid liquid = read_thermal_liquid(root["liquid"], has_film);
  const auto [gas, molar_mass] = read_thermal_gas(root["gas"]);
  return {line_with_heat(course, {liquid, gas}, around),
          root["liquid"]["density"].number(kind::liquid_density), molar_mass};
}

/// The temperature below which wax or hydrates form, by the pressure.
struct temperature_limit {
  /// By ln p, in which a hydrate curve is nearly straight.
  time_function<double> curve;
  double highest_pressure = HUGE_VAL;

  double margin(const thermal_state& u) const {
    return u.temperature - curve(std::log(u.pressure));
  }
};

inline std::optional<temperature_limit> read_limit(const entry& key) {
  if (!key) return std::nullopt;
  if (!has_pairs(key)) return temperature_limit{key.number(kind::temperature, any_temperature)};
  pair_list list = read_pairs(key, {"pressure", kind::pressure, usual_pressures(positive)},
                              {"temperature", kind::temperature, any_temperature});
  const double highest = list.values.back().first;
  for (std::size_t k = 1; k < list.values.size(); ++k) {
    if (list.values[k].first <= list.values[k - 1].first)
      throw input_error(message(list.place(k), "the pressure must rise, but ", list.values[k].first,
                                " follows ", list.values[k - 1].first));
  }
  for (auto& pair : list.values) pair.first = std::log(pair.first);
  return temperature_limit{list.values, highest};
}

}  // namespace twophase::detail::cases
