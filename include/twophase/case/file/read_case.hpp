// A whole case, with its tables [run], [output], [[probes]] and [sweep].
#pragma once

#include <twophase/case/file/grid_checks.hpp>
#include <twophase/case/file/varied_keys.hpp>

namespace twophase::detail::cases {

inline constexpr std::int64_t most_trend_rows = 2'000'000;
inline constexpr std::int64_t most_probes = 100;
inline constexpr std::int64_t most_probe_rows = 5'000'000;
inline constexpr std::int64_t most_saves = 100'000;
inline constexpr std::int64_t most_series_cells = 1'000'000'000;

inline any_limiter read_limiter(const entry& key) {
  if (key && !key.is_text())
    return {generalised_minmod{key.number(kind::number, {1, 2, "from 1 to 2"})}};
  const std::string word = key.choice({"mc", "minmod", "van_leer", "superbee"}, "a number");
  if (word == "minmod") return {generalised_minmod{1}};
  if (word == "van_leer") return {van_leer{}};
  if (word == "superbee") return {superbee{}};
  return {monotonised_central{}};
}

/// The time between things of which a run may have `limit`.
inline std::optional<double> read_interval(const entry& key, const line_case& given,
                                           std::int64_t limit, std::string_view things) {
  const std::optional<double> interval = key.find(kind::time, positive);
  if (interval) key.require_at_most(duration_of(given) / *interval, limit, things);
  return interval;
}

/// A run without a time is steady, and has none of the keys for steps.
inline bool is_steady_run(const entry& root) {
  const entry keys = root["run"];
  if (keys["time"]) return false;
  const auto forbid = [&](const entry& key) {
    if (key) keys["time"].expected(described(kind::time) + ", since there is " + key.full_name());
  };
  for (const char* key :
       {"interval", "cfl", "max_step", "fixed_step", "max_steps", "limiter", "restart"})
    forbid(keys[key]);
  if (keys["start"].is_table() ||
      lower_case(keys["start"].word()).find("steady") == std::string::npos)
    forbid(keys["start"]);
  for (const char* key : {"drain_rate", "checkpoint_interval", "series_interval"})
    forbid(root["output"][key]);
  return true;
}

inline void read_run(const entry& keys, line_case& given) {
  line_settings& settings = given.settings;
  settings.start_time =
      keys["start_time"].find(kind::time, {-1e12, 1e12, "within ±1e12 s"}).value_or(0);
  if (given.is_steady) {
    given.end_time = settings.start_time;
    given.interval = 1;
    return;
  }
  given.end_time = keys["time"].number(kind::time);
  if (!(duration_of(given) > 1e-6 * std::abs(settings.start_time)))
    keys["time"].expected(message("later than the start at ", settings.start_time, " s"));
  given.interval = read_interval(keys["interval"], given, most_trend_rows, "rows")
                       .value_or(duration_of(given) / 1000);

  if (keys["fixed_step"]) keys["cfl"].forbid("does not go with run.fixed_step");
  settings.cfl = keys["cfl"].find(kind::number, {1e-6, 1, "above 0 and at most 1"});
  settings.max_steps = keys["max_steps"].count(1, 1'000'000'000'000).value_or(settings.max_steps);
  settings.max_step = read_interval(keys["max_step"], given, settings.max_steps, "steps");
  settings.fixed_step = read_interval(keys["fixed_step"], given, settings.max_steps, "steps");
  given.limiter = read_limiter(keys["limiter"]);
  if (const entry restart = keys["restart"]) {
    std::error_code absent;
    given.restart = restart.file();
    if (!is_regular_file(given.restart, absent)) restart.expected("the path of a checkpoint");
  }
}

inline void read_output(const entry& keys, const fluid_terms& terms, line_case& given) {
  given.drain_rate =
      keys["drain_rate"].find(terms.liquid_rate, usual_rates("liquid", non_negative));
  given.checkpoint_interval =
      read_interval(keys["checkpoint_interval"], given, most_saves, "checkpoints");
  given.series_interval =
      read_interval(keys["series_interval"], given,
                    std::min(most_saves, most_series_cells / given.grid.cells()), "frames");
  given.plots = keys["plots"].flag(true);
  if (given.model.heated() == nullptr) keys["phase_plane"].forbid("needs [heat] or [fluid]");
  given.phase_plane = keys["phase_plane"].flag(given.model.table() != nullptr);
}

inline void read_probes(const entry& key, line_case& given) {
  const auto count = static_cast<double>(key.size());
  key.require_at_most(count, most_probes, "probes");
  key.require_at_most(count * duration_of(given) / given.interval, most_probe_rows,
                      "probes times rows");
  for (const entry& each : key.items("a list of places, or of tables [[probes]]")) {
    const entry place = each.is_table() ? each["x"] : each;
    const double x =
        std::min(place.number(kind::length, along(given.line().profile())), given.grid.right());
    const entry label = each.is_table() && each["name"] ? each["name"] : each;
    const std::string name = label.name() == "name" ? label.label() : message(x, "m");
    if (std::ranges::count(given.probes, name, &probe_place::name) > 0)
      label.refuse("has " + shown(name) + " twice");
    given.probes.push_back({name, x});
  }
}

/// Times `factor`. If the key is absent, one rate that is.
inline std::vector<std::optional<double>> read_swept(const entry& key, const quantity& wanted,
                                                     double factor = 1) {
  std::vector<std::optional<double>> values(key ? 0 : 1);
  if (key && key.size() == 0) key.expected("a list of rates");
  key.require_at_most(static_cast<double>(key.size()), most_swept_cases, "cases");
  for (const entry& each : key.items(""))
    values.emplace_back(factor * each.number(wanted, usual_rates(key.name(), non_negative)));
  return values;
}

/// As at an inlet, one rate measures the feed.
inline std::vector<swept_rates> read_swept_feed(const entry& key, const case_line& line,
                                                const tabulated_fluid& fluid) {
  const feed_rate rate = feed_rate_of(key, line, fluid);
  const per_fluid<double> feed = feed_of(key, rate);
  std::vector<swept_rates> all;
  for (const std::optional<double>& each : read_swept(key, rate.kind))
    all.push_back({each.value_or(0) * feed.gas, each.value_or(0) * feed.liquid});
  return all;
}

inline std::vector<swept_rates> read_sweep(const entry& keys, const entry& inlet,
                                           const fluid_terms& terms) {
  const tabulated_fluid* const fluid = terms.line.model.table();
  for (const char* key : {"mass", "oil", "water"}) {
    if (fluid == nullptr) keys[key].forbid("needs a [fluid]");
    if (keys["points"]) keys[key].forbid("does not go with sweep.points");
  }
  std::vector<swept_rates> all;
  if (const entry points = keys["points"]) {
    for (const char* other : {"gas", "liquid"}) keys[other].forbid("does not go with sweep.points");
    const pair_list list =
        read_pairs(points, {"gas", terms.gas_rate, usual_rates("gas", non_negative)},
                   {"liquid", terms.liquid_rate, usual_rates("liquid", non_negative)});
    points.require_at_most(static_cast<double>(list.values.size()), most_swept_cases, "cases");
    for (const auto& [gas, liquid] : list.values) all.push_back({gas, liquid});
    return all;
  }
  const entry of_gas = keys["gas"];
  const entry of_liquid = key_of_liquid(keys);
  if (!of_gas && !of_liquid && !keys["mass"]) keys.refuse("needs gas, liquid or points");
  feed_rate liquid_rate{terms.liquid_rate, {}};
  if (fluid != nullptr) {
    const bool has_both = (of_gas || inlet["gas"]) && (of_liquid || key_of_liquid(inlet));
    if (keys["mass"] || !has_both)
      return read_swept_feed(of_gas      ? of_gas
                             : of_liquid ? of_liquid
                                         : keys["mass"],
                             terms.line, *fluid);
    liquid_rate = feed_rate_of(of_liquid, terms.line, *fluid);
  }
  const auto gases = read_swept(of_gas, terms.gas_rate);
  const auto liquids = read_swept(of_liquid, liquid_rate.kind, liquid_rate.own);
  keys.require_at_most(static_cast<double>(gases.size() * liquids.size()), most_swept_cases,
                       "cases");
  for (const std::optional<double>& liquid : liquids) {
    for (const std::optional<double>& gas : gases) all.push_back({gas, liquid});
  }
  return all;
}

inline void warn_of_gas_from_inlet(const entry& root, const line_case& given) {
  const entry start = root["run"]["start"];
  const entry pressure = root["inlet"]["pressure"];
  if (!pressure || root["inlet"]["holdup"] || root["fluid"] || !start) return;
  const auto is_full = [&] {
    if (!start.is_table()) return start.label() == "full";
    if (!start["holdup"]) return false;
    const initial_state state = given.start(given.model, given.grid, given.settings);
    return state(0).holdup == 1 && state(given.grid.right()).holdup == 1;
  };
  if (is_full())
    pressure.warn("lets gas into a line that is full of liquid; for liquid, give holdup = 1");
}

/// A run that goes on from a checkpoint needs no start.
inline line_case case_in(const entry& root, const std::string& name, bool is_restart) {
  root.check_keys();
  for (const char* table_name : {"pipe", "liquid", "gas"}) {
    const bool is_replaced = root["fluid"] && is_among(table_name, "liquid gas");
    if (!root[table_name] && !is_replaced)
      root[table_name].expected(message("a table, [", table_name, "]"));
  }
  if (!root["heat"]) forbid_heat(root);
  const any_course course = read_course(root);
  const case_line line = root["fluid"]  ? read_flashing_line(root, course)
                         : root["heat"] ? read_heated_line(root, course)
                                        : read_cold_line(root, course);
  const fluid_terms terms(line, static_cast<bool>(root["heat"]));
  line_case given(line.model, read_grid(root["pipe"], course));
  given.title = root["title"] ? root["title"].label() : name;
  given.covered = line.covered;
  given.has_energy = terms.has_heat;
  given.limit = read_limit(root["heat"]["limit"]);
  given.settings.left = read_end(root, "inlet", terms);
  given.settings.right = read_end(root, "outlet", terms);
  given.devices = read_devices(root, terms, given.settings.equipment);
  given.controllers = read_controllers(root["controllers"], given.settings, given.devices);
  given.is_steady = is_steady_run(root);
  if (given.is_steady && is_restart) root["run"]["time"].expected("a time to go on to");
  if (given.is_steady && !given.controllers.empty())
    root["controllers"].warn("do not act in a steady run, which has the given settings");
  read_run(root["run"], given);
  const bool goes_on = is_restart || root["run"]["restart"];
  if (root["run"]["start"] || !goes_on)
    given.start = read_start(root["run"]["start"], given.settings, terms);
  warn_of_gas_from_inlet(root, given);
  given.start_place = given.is_steady ? root.source().path.string() : root["run"]["start"].place();
  warn_of_coarse_grid(root["pipe"], given);
  const bool is_swept = root["sweep"] || !root.source().varied.empty();
  if (!root["pipe"]["cells"] && !root["pipe"]["nodes"] && !goes_on && !is_swept && !given.is_steady)
    refine_where_it_may_burst(given);
  read_output(root["output"], terms, given);
  read_probes(root["probes"], given);

  if (const entry sweep = root["sweep"]) {
    if (!std::holds_alternative<inlet_flows>(given.settings.left))
      sweep.refuse("needs an inlet with rates");
    given.sweep = read_sweep(sweep, root["inlet"], terms);
  }
  if (is_swept) {
    if (given.sweep.empty()) given.sweep.emplace_back();
    for (const entry& key : {root["run"]["restart"], root["output"]["checkpoint_interval"],
                             root["output"]["series_interval"]})
      key.forbid("does not go with a sweep");
  }
  return given;
}

/// `choice` picks the values of the keys that a sweep varies.
inline line_case read_case(case_source source, const std::function<toml::table()>& parse,
                           bool is_restart, std::size_t choice = 0) {
  const std::string guess = "is not UTF-8, and was read as Windows-1252";
  const std::filesystem::path path = source.path;
  try {
    toml::table document = parse();
    const varied_keys varied(document, source, choice);
    line_case given = case_in(entry(document, source), path.stem().string(), is_restart);
    given.varied = varied.values(source);
    if (source.guessed) source.warnings.push_back(path.string() + " " + guess);
    given.source = std::move(source);
    return given;
  } catch (const input_error& failure) {
    if (!source.guessed) throw;
    throw input_error(message(failure.what(), " (the case file ", guess, ")"));
  }
}

}  // namespace twophase::detail::cases
