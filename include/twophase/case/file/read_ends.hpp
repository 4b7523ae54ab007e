// The tables [inlet] and [outlet] of a case, and its initial state.
#pragma once

#include <twophase/case/file/read_fluid.hpp>

namespace twophase::detail::cases {

/// What the fluids make of rates and pressures.
struct fluid_terms {
  const case_line& line;
  quantity gas_rate;
  quantity liquid_rate;
  range pressures;
  bool has_heat;

  fluid_terms(const case_line& own, bool with_heat)
      : line(own),
        gas_rate(kind::gas_rate(line.molar_mass)),
        liquid_rate(kind::liquid_rate(line.liquid_density)),
        pressures(
            usual_pressures({line.model.vapour_pressure(), 1e9,
                             message("from the vapour pressure, ", line.model.vapour_pressure(),
                                     " Pa, to 10,000 bar (a bare number is in Pa)")})),
        has_heat(with_heat) {
    if (line.molar_mass == 0) gas_rate.usual_units = "kg/s or kg/h; Sm³/d needs gas.molar_mass";
  }
};

/// The largest trunk lines carry about 1000 kg/s of gas, or 3000 of oil.
inline range usual_rates(const std::string& phase_name, const range& allowed) {
  if (is_among(phase_name, "oil water")) return allowed.usually(-300, 300, "STB/d");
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

inline std::optional<time_function<double>> read_end_temperature(const entry& keys,
                                                                 bool is_needed) {
  if (!keys["temperature"] && !is_needed) return std::nullopt;
  return read_temperatures(keys["temperature"], {"time", kind::time});
}

/// Whether a schedule of flows towards the outlet ever brings fluid in at this end.
inline bool ever_enters(const entry& keys, const time_function<double>& flow) {
  for (double time = -largest_double; std::isfinite(time); time = flow.next_time(time)) {
    if (keys.name() == "inlet" ? flow(time) > 0 : flow(time) < 0) return true;
  }
  return false;
}

/// The diameter of a nozzle.
inline double read_throat(const entry& key) {
  const double diameter = key.number(kind::length, positive.usually(0, 0.99, "in"));
  if (key.is_bare() && key.word().find('/') != std::string::npos)
    key.warn("is a fraction of a metre; did you mean \"" + key.word() + " in\"?");
  return diameter;
}

inline outlet_conditions read_pressure_end(const entry& keys, const fluid_terms& terms) {
  allow_only(keys, "pressure", {"holdup", "level", "choke", "closed", "temperature"});
  outlet_conditions end{read_schedule(keys["pressure"], kind::pressure, terms.pressures)};
  if (keys["holdup"]) end.backflow_holdup = read_schedule(keys["holdup"], kind::number, fraction);
  if (const tabulated_fluid* fluid = terms.line.model.table();
      fluid != nullptr && !keys["holdup"]) {
    end.lets_in_feed = keys.name() == "inlet" && !keys["level"];
    end.backflow_holdup = fluid->equilibria()->has_gas ? 0 : 1;
  }
  if (keys["level"]) end.level = read_schedule(keys["level"], kind::length, non_negative);
  if (const entry choke = keys["choke"]) {
    end.choke = twophase::choke{read_throat(choke["diameter"])};
    if (choke["opening"])
      end.choke->opening = read_schedule(choke["opening"], kind::number, fraction);
    end.choke->slip = choke["slip"].flag(false);
  }
  end.temperature = read_end_temperature(keys, false);
  if (terms.has_heat && !end.temperature && keys.name() == "inlet")
    keys["temperature"].warn("is missing, so what enters has the ambient's");
  return end;
}

inline time_function<double> read_rate(const entry& key, const quantity& wanted,
                                       const range& allowed) {
  if (key.size() > 0 && !key.item(0).is_list())
    key.refuse("must be one rate or [[time, rate], ...]; a list of rates to try goes in [sweep]");
  return read_schedule(key, wanted, usual_rates(key.name(), allowed));
}

/// One rate measures the feed. Gas and a liquid together give a feed of another gas–oil ratio.
inline inlet_flows read_feed(const entry& keys, const case_line& line, const tabulated_fluid& fluid,
                             const entry& sweep) {
  const entry liquid = key_of_liquid(keys);
  const entry gas = keys["gas"];
  const bool has_both = (gas || sweep["gas"]) && (liquid || key_of_liquid(sweep));
  if (!gas && !liquid && !keys["mass"] && sweep) return {0, 0};
  const auto own = [&](const entry& key) {
    if (!key) return time_function<double>(0);
    const feed_rate rate = feed_rate_of(key, line, fluid);
    return scaled(read_rate(key, rate.kind, non_negative), rate.own);
  };
  if (has_both) return {own(gas), own(liquid)};
  const entry key = gas ? gas : liquid ? liquid : keys["mass"];
  const feed_rate rate = feed_rate_of(key, line, fluid);
  const time_function<double> given = read_rate(key, rate.kind, non_negative);
  const per_fluid<double> feed = feed_of(key, rate);
  return {scaled(given, feed.gas), scaled(given, feed.liquid)};
}

/// A rate that the `sweep` sets may be left out.
inline inlet_flows read_rates(const entry& keys, const fluid_terms& terms, const entry& sweep) {
  allow_only(keys,
             keys["gas"]    ? "gas"
             : keys["mass"] ? "mass"
                            : key_of_liquid(keys).name(),
             {"liquid", "oil", "water", "mass", "holdup", "tank", "closed", "temperature"});
  const bool is_inlet = keys.name() == "inlet";
  const auto rate = [&](const std::string& name, const quantity& wanted) {
    const entry key = keys[name];
    if (is_inlet && !key && (sweep[name] || sweep["points"])) return time_function<double>(0);
    return read_rate(key, wanted, is_inlet ? non_negative : finite);
  };
  inlet_flows end{0, 0};
  if (const tabulated_fluid* fluid = terms.line.model.table(); fluid != nullptr && is_inlet) {
    end = read_feed(keys, terms.line, *fluid, sweep);
  } else {
    end.gas = rate("gas", terms.gas_rate);
    end.liquid = rate("liquid", terms.liquid_rate);
  }
  if (keys["holdup"]) end.holdup = read_schedule(keys["holdup"], kind::number, fraction);
  end.gas_volume = keys["tank"].find(kind::volume, non_negative).value_or(0);
  const bool enters =
      (is_inlet && sweep) || ever_enters(keys, end.gas) || ever_enters(keys, end.liquid);
  end.temperature = read_end_temperature(keys, terms.has_heat && enters);
  return end;
}

inline bool has_reservoir(const entry& keys) {
  const auto is_there = [&](const std::string& key) { return static_cast<bool>(keys[key]); };
  if (std::ranges::none_of(keys_of_reservoir, is_there)) return false;
  if (!keys["reservoir_pressure"]) {
    keys[*std::ranges::find_if(keys_of_reservoir, is_there)].refuse(
        "needs " + keys["reservoir_pressure"].full_name());
  }
  return true;
}

/// A reservoir is a device at a closed end.
inline line_end read_end(const entry& root, const std::string& name, const fluid_terms& terms) {
  const entry keys = root[name];
  for (const char* key : {"mass", "oil", "water"}) {
    if (!root["fluid"] || name != "inlet") keys[key].forbid("is for the inlet of a [fluid]");
  }
  if (root["pipe"]["periodic"].flag(false)) {
    keys.forbid("does not go with pipe.periodic");
    return periodic{};
  }
  if (has_reservoir(keys)) {
    allow_only(keys, "reservoir_pressure", with_reservoir({"temperature", "closed"}));
    if (keys["closed"].flag(false)) keys["closed"].refuse("does not go with a reservoir");
    return wall{};
  }
  if (keys["closed"].flag(false)) {
    allow_only(keys, "closed", {});
    return wall{};
  }
  if (keys["gas_velocity"] || keys["liquid_velocity"]) {
    allow_only(keys, keys["gas_velocity"] ? "gas_velocity" : "liquid_velocity",
               {"liquid_velocity", "holdup", "closed", "temperature"});
    inlet_velocities end{read_schedule(keys["holdup"], kind::number, fraction),
                         read_schedule(keys["gas_velocity"], kind::velocity),
                         read_schedule(keys["liquid_velocity"], kind::velocity)};
    end.temperature = read_end_temperature(
        keys, terms.has_heat && (ever_enters(keys, end.gas) || ever_enters(keys, end.liquid)));
    return end;
  }
  if (keys["pressure"] || (name == "outlet" && !keys["gas"] && !keys["liquid"]))
    return read_pressure_end(keys, terms);
  return read_rates(keys, terms, root["sweep"]);
}

/// Makes the initial state, which may depend on the ends.
using start_rule =
    std::function<initial_state(const any_line&, const pipeline_grid&, const line_settings&)>;

using start_temperature = std::optional<time_function<double>>;

/// By default the ambient's. Without heat it means nothing.
inline time_function<double> temperature_along(const any_line& line, const line_settings& settings,
                                               const start_temperature& given) {
  if (given) return *given;
  if (line.heated() == nullptr) return 0;
  return [own = line.heated(), time = settings.start_time](double x) {
    return own->ambient_at(x, time);
  };
}

inline start_rule at_rest(double surface, double pressure,
                          const start_temperature& temperature = {}) {
  return [=](const any_line& line, const pipeline_grid& grid, const line_settings& settings) {
    return line.at_rest(grid, surface, pressure, temperature_along(line, settings, temperature));
  };
}

inline start_rule read_state(const entry& keys, const fluid_terms& terms,
                             const start_temperature& temperature) {
  const auto curve = [&](const char* name, const quantity& wanted, const range& allowed) {
    return read_curve(keys[name], {"x", kind::length}, wanted, allowed);
  };
  const auto velocity = [&](const char* name) {
    return keys[name] ? curve(name, kind::velocity, finite) : time_function<double>(0);
  };
  const auto state = [p = curve("pressure", kind::pressure, terms.pressures),
                      holdup = curve("holdup", kind::number, fraction),
                      v_g = velocity("gas_velocity"), v_l = velocity("liquid_velocity")](double x) {
    return pipe_state{p(x), holdup(x), v_g(x), v_l(x)};
  };
  return [=](const any_line& line, const pipeline_grid& /*grid*/, const line_settings& settings) {
    return initial_state([state, t = temperature_along(line, settings, temperature)](double x) {
      return thermal_state{state(x), t(x)};
    });
  };
}

inline start_rule read_start(const entry& key, const line_settings& ends,
                             const fluid_terms& terms) {
  if (key.is_table()) {
    start_temperature temperature;
    if (key["temperature"])
      temperature = read_temperatures(key["temperature"], {"x", kind::length});
    if (!key["surface"]) return read_state(key, terms, temperature);
    for (const char* other : {"holdup", "gas_velocity", "liquid_velocity"})
      key[other].forbid("does not go with a surface at rest");
    return at_rest(key["surface"].number(kind::length),
                   key["pressure"].number(kind::pressure, terms.pressures), temperature);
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
  const bool is_fed = std::ranges::any_of(
      ends.equipment, [](const placed_device& each) { return each.inflow != nullptr; });
  const bool is_open = outlet != nullptr || std::holds_alternative<outlet_conditions>(ends.left);
  // A line with a closed end rests with any amount of liquid, so no default would do.
  const bool is_closed =
      std::holds_alternative<wall>(ends.left) || std::holds_alternative<wall>(ends.right);
  if (!is_fed && (!is_open || (is_closed && !key))) {
    key.refuse(message(key ? "= " : "is missing, and its default ", "\"steady\" needs ",
                       is_open ? "a flow through both ends" : "a pressure at one end", "; give ",
                       outlet != nullptr ? "\"empty\", \"full\" or " : "",
                       "{pressure = ..., surface = ...}"));
  }
  return [](const any_line& line, const pipeline_grid& grid, const line_settings& given) {
    return line.steady_start(grid, given);
  };
}

}  // namespace twophase::detail::cases
