// The tables [inlet] and [outlet] of a case, and its initial state.
#pragma once

#include <twophase/case/file/read_line.hpp>

namespace twophase::detail::cases {

/// What the fluids make of rates and pressures.
struct fluid_terms {
  quantity gas_rate;
  quantity liquid_rate;
  range pressures;

  fluid_terms(const any_line& line, double molar_mass)
      : gas_rate(kind::gas_rate(molar_mass)),
        liquid_rate(kind::liquid_rate(line.liquid().density)),
        pressures(
            usual_pressures({line.liquid().vapour_pressure, 1e9,
                             message("from the vapour pressure, ", line.liquid().vapour_pressure,
                                     " Pa, to 10,000 bar (a bare number is in Pa)")})) {
    if (molar_mass == 0) gas_rate.usual_units = "kg/s or kg/h; Sm³/d needs gas.molar_mass";
  }
};

/// The largest trunk lines carry about 1000 kg/s of gas, or 3000 of oil.
inline range usual_rates(const std::string& phase_name, const range& allowed) {
  return phase_name == "gas" ? allowed.usually(-2000, 2000, "Sm³/d")
                             : allowed.usually(-4000, 4000, "bbl/d");
}

inline void allow_only(const entry& keys, const std::string& lead,
                       const std::vector<std::string>& others) {
  for (const std::string& key : known_keys().at("inlet")) {
    if (key != lead && std::ranges::count(others, key) == 0)
      keys[key].forbid("does not go with " + keys.name() + "." + lead);
  }
}

inline outlet_conditions read_pressure_end(const entry& keys, const fluid_terms& terms) {
  allow_only(keys, "pressure", {"holdup", "level", "choke", "closed"});
  outlet_conditions end{read_schedule(keys["pressure"], kind::pressure, terms.pressures)};
  if (keys["holdup"]) end.backflow_holdup = read_schedule(keys["holdup"], kind::number, fraction);
  if (keys["level"]) end.level = read_schedule(keys["level"], kind::length, non_negative);
  if (const entry choke = keys["choke"]) {
    end.choke =
        twophase::choke{choke["diameter"].number(kind::length, positive.usually(0, 0.99, "in"))};
    if (const entry bore = choke["diameter"];
        bore.is_bare() && bore.word().find('/') != std::string::npos)
      bore.warn("is a fraction of a metre; did you mean \"" + bore.word() + " in\"?");
    if (choke["opening"])
      end.choke->opening = read_schedule(choke["opening"], kind::number, fraction);
    end.choke->slip = choke["slip"].flag(false);
  }
  return end;
}

/// A rate that the `sweep` sets may be left out.
inline inlet_flows read_rates(const entry& keys, const fluid_terms& terms, const entry& sweep) {
  allow_only(keys, keys["gas"] ? "gas" : "liquid", {"liquid", "holdup", "tank", "closed"});
  const bool is_inlet = keys.name() == "inlet";
  const auto rate = [&](const std::string& name, const quantity& wanted) {
    const entry key = keys[name];
    if (is_inlet && !key && (sweep[name] || sweep["points"])) return time_function<double>(0);
    if (key.size() > 0 && !key.item(0).is_list())
      key.refuse("must be one rate or [[time, rate], ...]; a list of rates to try goes in [sweep]");
    return read_schedule(key, wanted, usual_rates(name, is_inlet ? non_negative : finite));
  };
  inlet_flows end{0, 0};
  end.gas = rate("gas", terms.gas_rate);
  end.liquid = rate("liquid", terms.liquid_rate);
  if (keys["holdup"]) end.holdup = read_schedule(keys["holdup"], kind::number, fraction);
  end.gas_volume = keys["tank"].find(kind::volume, non_negative).value_or(0);
  return end;
}

inline line_end read_end(const entry& root, const std::string& name, const fluid_terms& terms) {
  const entry keys = root[name];
  if (root["pipe"]["periodic"].flag(false)) {
    keys.forbid("does not go with pipe.periodic");
    return periodic{};
  }
  if (keys["closed"].flag(false)) {
    allow_only(keys, "closed", {});
    return wall{};
  }
  if (keys["gas_velocity"] || keys["liquid_velocity"]) {
    allow_only(keys, keys["gas_velocity"] ? "gas_velocity" : "liquid_velocity",
               {"liquid_velocity", "holdup", "closed"});
    return inlet_velocities{read_schedule(keys["holdup"], kind::number, fraction),
                            read_schedule(keys["gas_velocity"], kind::velocity),
                            read_schedule(keys["liquid_velocity"], kind::velocity)};
  }
  if (keys["pressure"] || (name == "outlet" && !keys["gas"] && !keys["liquid"]))
    return read_pressure_end(keys, terms);
  return read_rates(keys, terms, root["sweep"]);
}

using initial_state = std::function<pipe_state(double)>;

/// Makes the initial state, which may depend on the ends.
using start_rule =
    std::function<initial_state(const any_line&, const pipeline_grid&, const line_settings&)>;

inline start_rule at_rest(double surface, double pressure) {
  return [=](const any_line& line, const pipeline_grid& grid, const line_settings&) {
    return line_at_rest(line, grid, surface, pressure);
  };
}

inline start_rule read_state(const entry& keys, const fluid_terms& terms) {
  const auto curve = [&](const char* name, const quantity& wanted, const range& allowed) {
    return read_curve(keys[name], {"x", kind::length}, wanted, allowed);
  };
  const auto velocity = [&](const char* name) {
    return keys[name] ? curve(name, kind::velocity, finite) : time_function<double>(0);
  };
  initial_state state = [p = curve("pressure", kind::pressure, terms.pressures),
                         holdup = curve("holdup", kind::number, fraction),
                         v_g = velocity("gas_velocity"),
                         v_l = velocity("liquid_velocity")](double x) {
    return pipe_state{p(x), holdup(x), v_g(x), v_l(x)};
  };
  return [state](const auto&...) { return initial_state(state); };
}

inline start_rule read_start(const entry& key, const line_settings& ends,
                             const fluid_terms& terms) {
  if (key.is_table()) {
    if (!key["surface"]) return read_state(key, terms);
    for (const char* other : {"holdup", "gas_velocity", "liquid_velocity"})
      key[other].forbid("does not go with a surface at rest");
    return at_rest(key["surface"].number(kind::length),
                   key["pressure"].number(kind::pressure, terms.pressures));
  }
  const std::string word = key.choice({"steady", "empty", "full"}, "a table");
  const auto* const outlet = std::get_if<outlet_conditions>(&ends.right);
  if (word != "steady") {
    if (outlet == nullptr) {
      key.refuse("= \"" + word +
                 "\" needs a pressure at the outlet; give {pressure = ..., surface = ...}");
    }
    return at_rest(word == "full" ? HUGE_VAL : -HUGE_VAL, outlet->pressure(ends.start_time));
  }
  const bool is_open = outlet != nullptr || std::holds_alternative<outlet_conditions>(ends.left);
  // A line with a closed end rests with any amount of liquid, so no default would do.
  const bool is_closed =
      std::holds_alternative<wall>(ends.left) || std::holds_alternative<wall>(ends.right);
  if (!is_open || (is_closed && !key)) {
    key.refuse(message(key ? "= " : "is missing, and its default ", "\"steady\" needs ",
                       is_open ? "a flow through both ends" : "a pressure at one end", "; give ",
                       outlet != nullptr ? "\"empty\", \"full\" or " : "",
                       "{pressure = ..., surface = ...}"));
  }
  return [](const any_line& line, const pipeline_grid& grid, const line_settings& given) {
    return steady_line(line, grid, given);
  };
}

}  // namespace twophase::detail::cases
