// The tables [pipe], [liquid], [gas] and [model] of a case.
#pragma once

#include <twophase/case/file/line_solver.hpp>
#include <twophase/case/file/pairs.hpp>
#include <twophase/case/file/parse.hpp>

namespace twophase::detail::cases {

inline const range liquid_viscosities = positive.usually(0, 0.9, "cP");
inline const range gas_viscosities = positive.usually(0, 1e-3, "cP");
inline const range molar_masses =
    range{positive.low, 1, "positive and below 1 kg/mol, such as 0.029 or \"29 g/mol\""}.usually(
        0, 0.2, "SG");
inline const range any_temperature =
    range{positive.low, largest_double, "above 0 K"}.usually(150, HUGE_VAL, "°C");
inline const std::string list_of_sections = "a list of tables, [[pipe.sections]]";

/// A constant, or pairs of `axis` and temperature.
inline time_function<double> read_temperatures(const entry& key, const coordinate& axis) {
  time_function<double> curve = read_curve(key, axis, kind::temperature, any_temperature);
  if (axis.kind.is(kind::length) && curve.next_time(-largest_double) < 0)
    key.warn("has an x below 0; x is the distance along the pipe from the inlet");
  return curve;
}

/// The viscosity may be read elsewhere.
inline liquid_properties read_liquid(const entry& keys, std::optional<double> viscosity = {}) {
  const double density =
      keys["density"].number(kind::liquid_density, positive.usually(20, HUGE_VAL, "g/cm³"));
  if (keys["density"].is_bare() && density >= 20 && density < 70)
    keys["density"].warn(message("is unusual in SI units; did you mean \"", density,
                                 " lb/ft³\" or \"", density, " API\"?"));
  liquid_properties liquid{
      .density = density,
      .viscosity =
          viscosity ? *viscosity
                    : keys["viscosity"].number(kind::liquid_viscosity(density), liquid_viscosities),
      .surface_tension =
          keys["surface_tension"].number(kind::tension, positive.usually(0, 1, "mN/m"))};
  const double slowest = std::sqrt(2 * atmosphere / liquid.density);
  liquid.sound_speed =
      keys["sound_speed"]
          .find(kind::velocity, {slowest, largest_double, message("above ", slowest, " m/s")})
          .value_or(liquid.sound_speed);
  liquid.vapour_pressure =
      keys["vapour_pressure"].find(kind::pressure, positive).value_or(liquid.vapour_pressure);
  return liquid;
}

inline range usual_pressures(const range& allowed) {
  return allowed.usually(2e4, HUGE_VAL, "psi");
}

struct case_gas {
  real_gas law;
  /// 0 if the case gives none.
  double molar_mass;
  /// The pressures that its table covers.
  range covered = finite;
};

inline case_gas read_gas(const entry& keys) {
  const double viscosity = keys["viscosity"].number(kind::viscosity, gas_viscosities);
  const auto tabulated = [&](const entry& key, const quantity& wanted, const auto& make) {
    const pair_list list =
        read_pairs(key, {"pressure", kind::pressure, non_negative}, {key.name(), wanted, positive});
    if (const std::string doubt = usual_pressures(finite).doubt_about(list.values.back().first);
        !doubt.empty())
      key.warn("ends at a pressure that " + doubt);
    return case_gas{key.answer_for([&] { return make(list.values); }),
                    keys["molar_mass"].find(kind::molar_mass, molar_masses).value_or(0),
                    {list.values.front().first, list.values.back().first, ""}};
  };
  if (const entry densities = keys["density"]) {
    for (const char* other : {"temperature", "compressibility"})
      keys[other].forbid("does not go with gas.density, which says all");
    return tabulated(densities, kind::density, [&](const real_gas::table& rows) {
      return real_gas::from_densities(rows, viscosity);
    });
  }
  const double molar_mass = keys["molar_mass"].number(kind::molar_mass, molar_masses);
  const double temperature = keys["temperature"].number(kind::temperature, any_temperature);
  const auto ideal = gas_properties::from_molar_mass(molar_mass, temperature, viscosity);
  const entry factor = keys["compressibility"];
  if (!has_pairs(factor))
    return {{ideal, factor.find(kind::number, positive).value_or(1)}, molar_mass};
  return tabulated(factor, kind::number, [&](const real_gas::table& rows) {
    return real_gas::from_factors(ideal, rows);
  });
}

inline pipe_profile read_survey(const entry& key, const entry& reverse) {
  table rows = table_at(key, survey_columns(path_in(key).text()));
  const survey found = key.answer_for([&] { return survey(std::move(rows)); });
  if (found.is_well() && !reverse)
    reverse.expected("true if this well produces, and false if it injects");
  pass_on(found.warnings, key);
  return found.profile();
}

inline pipe_profile read_profile(const entry& pipe) {
  const entry key = pipe["profile"];
  if (key.is_text() || key.is_table()) return read_survey(key, pipe["reverse"]);
  const pair_list list = read_pairs(
      key, {"distance", kind::length},
      {"elevation", kind::length, finite.usually(-largest_usual_fall, largest_usual_fall, "ft")});
  std::vector<profile_point> points;
  points.reserve(list.values.size());
  for (const auto& [distance, elevation] : list.values) points.push_back({distance, elevation});
  mend_rounding(points);
  return profile_through(points, list.place);
}

inline range along(const pipe_profile& profile) {
  // A length may be written otherwise than the survey's last point.
  return {0, profile.length() * (1 + 1e-9),
          message("from 0 to the pipe's length of ", profile.length(), " m")};
}

inline const range any_bore{1e-4, 100, "positive, from 0.1 mm to 100 m", 0, 1.99, "in"};

inline any_section read_section(const entry& pipe) {
  if (pipe["diameter"] || !(pipe["width"] || pipe["height"])) {
    for (const char* other : {"width", "height"}) pipe[other].forbid("does not go with a diameter");
    return {circle{pipe["diameter"].number(kind::length, any_bore)}};
  }
  return {rectangle{pipe["width"].number(kind::length, any_bore),
                    pipe["height"].number(kind::length, any_bore)}};
}

inline double read_roughness(const entry& keys, double bore, double otherwise) {
  const double roughness = keys["roughness"]
                               .find(kind::length, non_negative.usually(0, 0.005, "mm"))
                               .value_or(otherwise);
  keys["roughness"].answer_for([&] { require_roughness(roughness, bore); });
  return roughness;
}

/// What a section leaves out is as in `main`.
inline std::vector<pipe_segment> read_sections(const entry& pipe, const pipe_segment& main,
                                               double length) {
  const std::string size = pipe["diameter"] ? "diameter" : "height";
  std::vector<pipe_segment> segments;
  for (const entry& keys : pipe["sections"].items(list_of_sections)) {
    keys[pipe["diameter"] ? "height" : "diameter"].forbid("must be a " + size +
                                                          ", like the pipe's");
    const double from = keys["from"].number(kind::length, non_negative);
    if (from >= length || (!segments.empty() && from <= segments.back().from))
      keys["from"].expected(message("beyond the section before, and below ", length, " m"));
    const double bore = keys[size].find(kind::length, any_bore).value_or(main.bore);
    segments.push_back({from, bore, read_roughness(keys, bore, main.roughness)});
  }
  return segments;
}

inline any_friction read_friction(const entry& key) {
  if (key && !key.is_text()) return {constant_factor{key.number(kind::number, fraction)}};
  const std::string law = key.choice({"churchill", "haaland", "taitel_dukler"}, "a Fanning factor");
  if (law == "haaland") return {haaland{}};
  if (law == "taitel_dukler") return {taitel_dukler{}};
  return {churchill{}};
}

inline any_closure read_closure(const entry& keys) {
  const any_friction wall = read_friction(keys["wall_friction"]);
  const entry between = keys["interface_friction"];
  if (keys["closure"].choice({"flow_patterns", "stratified"}) == "stratified")
    return {any_closure::stratified{wall, between ? read_friction(between) : wall}};
  between.forbid("needs closure = \"stratified\"");
  return {any_closure::patterns{wall}};
}

inline any_course read_course(const entry& root) {
  const entry pipe = root["pipe"];
  const entry model = root["model"];
  const any_section section = read_section(pipe);
  pipe_profile profile = read_profile(pipe);
  if (pipe["reverse"].flag(false)) profile = reversed(profile);

  const pipeline_parameters usual;
  course_parameters given{};
  given.roughness = read_roughness(pipe, section.height(), usual.roughness);
  given.gravity = model["gravity"]
                      .find(kind::acceleration, positive.usually(0, 30, "ft/s²"))
                      .value_or(usual.gravity);
  given.delta = model["delta"].find(kind::number, non_negative).value_or(usual.delta);
  given.driving_gradient = pipe["driving_gradient"].find(kind::gradient).value_or(0);
  given.segments = read_sections(pipe, {0, section.height(), given.roughness}, profile.length());
  const any_closure closure = read_closure(model);
  return pipe.answer_for([&] { return any_course{section, profile, given, closure}; });
}

/// A line, and what the case says of its fluids besides.
struct case_line {
  any_line model;
  double liquid_density;
  /// 0 if the case gives none.
  double molar_mass;
  /// The pressures that the gas's table covers.
  range covered = finite;
};

inline case_line read_cold_line(const entry& root, const any_course& course) {
  const case_gas gas = read_gas(root["gas"]);
  const liquid_properties liquid = read_liquid(root["liquid"]);
  const course_parameters& own = course.parameters();
  const auto make = [&] {
    return any_line(cold_line(course.section(), course.profile(),
                              {liquid, gas.law, own.roughness, own.gravity, own.delta,
                               own.driving_gradient, own.segments},
                              course.friction()));
  };
  return {root["liquid"].answer_for(make), liquid.density, gas.molar_mass, gas.covered};
}

inline pipeline_grid read_nodes(const entry& key, const pipe_profile& profile) {
  key.require_at_most(static_cast<double>(key.size()) - 1, most_cells, "cells");
  std::vector<double> nodes;
  for (const entry& node : key.items("a list of places"))
    nodes.push_back(std::min(node.number(kind::length, along(profile)), profile.length()));
  if (nodes.empty() || nodes.front() != 0 || nodes.back() < profile.length() * (1 - 1e-9))
    key.refuse("must run " + along(profile).words);
  nodes.back() = profile.length();
  return key.answer_for([&] { return pipeline_grid(nodes); });
}

inline pipeline_grid read_grid(const entry& pipe, const any_course& line) {
  if (pipe["nodes"]) pipe["cells"].forbid("does not go with pipe.nodes");
  const std::optional<std::ptrdiff_t> cells = pipe["cells"].count(2, most_cells);
  pipeline_grid grid = pipe["nodes"]
                           ? read_nodes(pipe["nodes"], line.profile())
                           : pipe["cells"].answer_for([&] { return grid_along(line, cells); });
  for (std::size_t k = 0; k < line.segments().size(); ++k) {
    const double from = line.segments()[k].from;
    const std::ptrdiff_t cell = grid.cell_at(from);
    const auto shows = [&](std::ptrdiff_t i) {
      return i < grid.cells() && line.segment_at(grid.centre(i)).from == from;
    };
    if (!shows(cell) && !shows(cell + 1))
      pipe["sections"].item(k).warn("is shorter than a cell, and has no effect: give more cells");
  }
  return grid;
}

}  // namespace twophase::detail::cases
