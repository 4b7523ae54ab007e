// The keys of a case file. docs/case_file.md explains each.
#pragma once

#include <twophase/case/table/text.hpp>

#include <map>
#include <numeric>

namespace twophase::detail::cases {

/// Any key that names a file of pairs may be this table.
inline const std::string keys_of_a_file = "{file = ...}";

/// Of [heat], and of a section that has its own.
inline const std::vector<std::string> keys_of_surroundings{
    "ambient", "ambient_change", "u_value", "layers", "outside_film", "inside_film"};

inline std::vector<std::string> with_surroundings(std::vector<std::string> keys) {
  keys.insert(keys.end(), keys_of_surroundings.begin(), keys_of_surroundings.end());
  return keys;
}

/// Of an end, and of a source.
inline const std::vector<std::string> keys_of_reservoir{
    "reservoir_pressure", "law",      "productivity", "open_flow",
    "bubble_point",       "exponent", "gas_share",    "backflow"};

inline std::vector<std::string> with_reservoir(std::vector<std::string> keys) {
  keys.insert(keys.end(), keys_of_reservoir.begin(), keys_of_reservoir.end());
  return keys;
}

/// By the name of their table, which is empty at the top.
inline const std::map<std::string, std::vector<std::string>>& known_keys() {
  static const std::vector<std::string> end =
      with_reservoir({"gas", "liquid", "tank", "gas_velocity", "liquid_velocity", "pressure",
                      "level", "choke", "holdup", "closed", "temperature", "mass", "oil", "water"});
  static const std::vector<std::string> layer{"thickness", "depth", "conductivity", "density",
                                              "heat_capacity"};
  static const std::vector<std::string> choke{"diameter", "opening", "slip"};
  static const std::map<std::string, std::vector<std::string>> keys{
      {"",
       {"title", "pipe", "liquid", "gas", "fluid", "heat", "inlet", "outlet", "model", "run",
        "output", "probes", "sweep", "sources", "valves", "leaks", "pumps", "losses",
        "controllers"}},
      {"pipe",
       {"diameter", "width", "height", "roughness", "profile", "reverse", "cells", "nodes",
        "sections", "periodic", "driving_gradient"}},
      {"pipe.sections", with_surroundings({"from", "diameter", "height", "roughness"})},
      {"pipe.sections.layers", layer},
      {"heat", with_surroundings({"limit"})},
      {"heat.layers", layer},
      {"liquid",
       {"density", "viscosity", "surface_tension", "sound_speed", "vapour_pressure",
        "heat_capacity", "conductivity", "expansion", "temperature"}},
      {"gas",
       {"molar_mass", "temperature", "viscosity", "compressibility", "density", "heat_capacity",
        "conductivity", "gravity"}},
      {"fluid",
       {"table", "label", "surface_tension", "oil_api", "gas_gravity", "gas_oil_ratio", "water_cut",
        "water_gravity", "bubble_point", "dead_viscosity", "temperature"}},
      {"fluid.bubble_point", {"pressure", "temperature", "viscosity"}},
      {"inlet", end},
      {"inlet.choke", choke},
      {"outlet", end},
      {"outlet.choke", choke},
      {"model", {"closure", "wall_friction", "interface_friction", "gravity", "delta"}},
      {"run",
       {"start", "restart", "start_time", "time", "interval", "cfl", "max_step", "fixed_step",
        "max_steps", "limiter"}},
      {"run.start",
       {"pressure", "surface", "holdup", "gas_velocity", "liquid_velocity", "temperature"}},
      {"output", {"drain_rate", "checkpoint_interval", "series_interval", "plots", "phase_plane"}},
      {"probes", {"name", "x"}},
      {"sources",
       with_reservoir({"name", "x", "gas", "liquid", "mass", "oil", "water", "temperature"})},
      {"valves", {"name", "x", "diameter", "cv", "opening", "check", "slip"}},
      {"leaks", {"name", "x", "diameter", "pressure", "opening", "holdup"}},
      {"pumps", {"name", "x", "curve", "speed", "efficiency"}},
      {"losses", {"name", "x", "coefficient"}},
      {"controllers",
       {"acts_on", "measures", "set_point", "gain", "integral_time", "stroke_time", "limits",
        "from"}},
      {keys_of_a_file, {"file", "sheet", "columns", "units", "rows", "day_first"}},
      {"sweep", {"gas", "liquid", "points", "mass", "oil", "water"}}};
  return keys;
}

/// The letters to add, drop or change (Levenshtein).
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t change = diagonal + (letter == b[k - 1] ? 0 : 1);
      diagonal = std::exchange(row[k], std::min({change, row[k] + 1, row[k - 1] + 1}));
    }
  }
  return row.back();
}

inline std::string nearest(std::string_view word, const std::vector<std::string>& known) {
  const std::string lower = lower_case(word.substr(0, 64));
  return *std::ranges::min_element(known, {}, [&](const std::string& each) {
    // gas_rate and end_time hold their key.
    const bool holds = each.size() > 2 && lower.find(each) != std::string::npos;
    return std::min(edit_distance(lower, each), holds ? 2 : lower.size() + each.size());
  });
}

inline std::string advice_on_key(const std::string& table_name, const std::string& key) {
  const std::vector<std::string>& here = known_keys().at(table_name);
  std::string advice = "did you mean '" + nearest(key, here) + "'?";
  std::vector<std::string> homes;
  for (const auto& [name, keys] : known_keys()) {
    if (std::ranges::count(keys, key) > 0)
      homes.push_back(name.empty()             ? "the top of the file"
                      : name == keys_of_a_file ? name
                                               : "[" + name + "]");
  }
  if (!homes.empty()) return "it belongs in " + listed(homes) + ", or " + advice;
  return advice + " Known here: " + listed(here);
}

}  // namespace twophase::detail::cases
