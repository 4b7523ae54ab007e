// The list [[controllers]] of a case.
#pragma once

#include <twophase/case/file/read_devices.hpp>

namespace twophase::detail::cases {

struct case_controller {
  pi_controller law;
  /// A column of the trends, and the start of a message about it.
  std::string measures;
  std::string place;
};

/// What a column of the trends holds, by its name without that of its probe or device.
inline std::pair<quantity, range> kind_of_column(const std::string& column) {
  const std::string name = column.substr(0, std::min(column.find("_at_"), column.find("_of_")));
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  if (has("pressure_drop")) return {kind::pressure, finite};
  if (has("pressure")) return {kind::pressure, usual_pressures(positive)};
  if (has("temperature_margin")) return {kind::temperature_change, finite};
  if (has("temperature")) return {kind::temperature, any_temperature};
  if (has("velocity")) return {kind::velocity, finite};
  if (has("flow") && (has("volume") || has("standard")))
    return {{"a flow of volume", "m³/s, Sm³/d or STB/d", kind::volume_flow.powers,
             standard_molar_volume, 1},
            finite};
  if (has("flow")) return {kind::mass_flow, finite};
  if (has("volume")) return {kind::volume, finite};
  if (has("inventory") && !has("energy")) return {{"a mass", "kg or t", {1}}, finite};
  return {kind::number, finite};
}

/// A bare number, or one such as "0.1/bar".
inline double read_gain(const entry& key, const quantity& measured) {
  const std::size_t slash =
      key.is_text() && !key.is_bare() ? key.text().find('/') : std::string::npos;
  if (slash == std::string::npos) return key.number(kind::number);
  try {
    const double gain =
        parse_quantity(key.text().substr(0, slash), kind::number) /
        static_cast<double>(require_unit(plain(key.text().substr(slash + 1)), measured).factor);
    key.note_reading(gain);
    return gain;
  } catch (const input_error& failure) {
    key.refuse(message("is a number over a unit, which ", failure.what()));
  }
}

inline std::vector<case_controller> read_controllers(const entry& list, const line_settings& given,
                                                     const std::vector<case_device>& devices) {
  list.require_at_most(static_cast<double>(list.size()), most_devices, "controllers");
  std::vector<case_controller> all;
  line_controls checked;
  for (const entry& keys : list.items("a list of tables [[controllers]]")) {
    const std::string& measures = keys["measures"].label();
    const auto [measured, allowed] = kind_of_column(measures);
    pi_controller law{keys["acts_on"].label(), read_schedule(keys["set_point"], measured, allowed),
                      read_gain(keys["gain"], measured)};
    law.integral_time = keys["integral_time"].find(kind::time, positive).value_or(HUGE_VAL);
    law.stroke_time = keys["stroke_time"].find(kind::time, non_negative).value_or(0);
    law.from = keys["from"].find(kind::time).value_or(-HUGE_VAL);
    keys["acts_on"].answer_for([&] {
      checked.add(law, given.equipment, {given.left, given.right});
    });

    const std::size_t target = checked.loops.back().target;
    const bool is_opening = target < devices.size()
                                ? devices[target].kind == device_kind::valve ||
                                      devices[target].kind == device_kind::leak
                                : std::holds_alternative<outlet_conditions>(
                                      target == devices.size() ? given.left : given.right);
    if (!is_opening) law.highest = std::max(1.0, checked.loops.back().schedule(-largest_double));
    if (keys["gain"].is_bare() && std::abs(law.gain * law.set_point(-largest_double)) > 1e3)
      keys["gain"].warn("is very large for one SI unit; give its unit, as in \"0.5/bar\"");
    if (const entry limits = keys["limits"]) {
      if (limits.size() != 2) limits.expected("[lowest, highest]");
      law.lowest = limits.item(0).number(kind::number, is_opening ? fraction : non_negative);
      law.highest = limits.item(1).number(kind::number, is_opening ? fraction : non_negative);
      limits.answer_for([&] { require_controller(law); });
    }
    all.push_back({std::move(law), measures, keys["measures"].place()});
  }
  return all;
}

}  // namespace twophase::detail::cases
