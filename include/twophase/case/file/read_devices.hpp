// The equipment of a case: reservoirs at its ends, and the lists of sources, leaks, valves, pumps
// and losses.
#pragma once

#include <twophase/case/file/read_ends.hpp>

namespace twophase::detail::cases {

inline constexpr std::int64_t most_devices = 200;

enum class device_kind : std::uint8_t { source, reservoir, leak, valve, pump, loss };

struct case_device {
  device_kind kind;
  /// The last of a pump's curve.
  double largest_flow = 0;
};

/// The rate of the whole inflow, over a power of the pressure. A standard volume counts its liquid,
/// or its gas if that is most of the mass.
inline quantity inflow_rate(const fluid_terms& terms, double gas_share, bool per_pressure) {
  quantity wanted =
      per_pressure
          ? quantity{"a productivity",
                     "kg/s/Pa, Sm³/d/bar, STB/d/psi, or with a gas_share above 0.5 MMscf/d/psi",
                     {0, 1, 1}}
          : quantity{"a rate", "kg/s, Sm³/d, STB/d, or with a gas_share above 0.5 MMscf/d",
                     kind::mass_flow.powers};
  if (gas_share > 0.5) {
    wanted.molar_mass = terms.line.molar_mass / gas_share;
  } else {
    wanted.density = terms.line.liquid_density / (1 - gas_share);
  }
  return wanted;
}

inline reservoir read_reservoir(const entry& keys, const fluid_terms& terms) {
  const tabulated_fluid* const fluid = terms.line.model.table();
  reservoir found{read_schedule(keys["reservoir_pressure"], kind::pressure, terms.pressures), {}};
  found.gas_share = keys["gas_share"].find(kind::number, fraction);
  found.temperature = read_end_temperature(keys, false);
  found.backflow = keys["backflow"].flag(true);

  const double share = found.gas_share.value_or(fluid != nullptr ? fluid->standard_gas_share() : 0);
  const std::string law = keys["law"].choice({"linear", "vogel", "back_pressure"});
  if (law == "back_pressure" && fluid == nullptr && !found.gas_share)
    keys["gas_share"].warn("is missing, so the reservoir gives liquid alone");
  if (law != "vogel") keys["bubble_point"].forbid("needs law = \"vogel\"");
  if (law != "back_pressure") keys["exponent"].forbid("needs law = \"back_pressure\"");
  if (law == "back_pressure" || keys["open_flow"])
    keys["productivity"].forbid("does not go with an open_flow, which a back-pressure law needs");
  const double bubble =
      keys["bubble_point"].find(kind::pressure, terms.pressures).value_or(HUGE_VAL);
  const double exponent =
      keys["exponent"].find(kind::number, {0.3, 1.5, "from 0.3 to 1.5"}).value_or(1);
  const auto law_with = [&](double factor) -> decltype(found.law) {
    if (law == "linear") return linear_inflow{factor};
    if (law == "vogel") return vogel_inflow{factor, bubble};
    return back_pressure_inflow{factor, exponent};
  };
  if (law == "back_pressure" || keys["open_flow"]) {
    const double open_flow =
        keys["open_flow"].number(inflow_rate(terms, share, false), usual_rates("liquid", positive));
    found.law = law_with(open_flow / law_with(1)(found.pressure(-largest_double), 0));
  } else {
    found.law = law_with(keys["productivity"].number(inflow_rate(terms, share, true),
                                                     positive.usually(0, 5e-3, "kg/s/bar")));
  }
  return found;
}

inline source read_source(const entry& keys, const fluid_terms& terms) {
  if (!keys["gas"] && !key_of_liquid(keys) && !keys["mass"])
    keys.refuse("needs gas, liquid or a reservoir_pressure");
  source found{0, 0, read_end_temperature(keys, false)};
  if (const tabulated_fluid* fluid = terms.line.model.table()) {
    if (keys["gas"] && !key_of_liquid(keys) && fluid->standard_gas_share() < 1)
      keys["gas"].warn("measures the feed, with its liquid; for lift gas, add liquid = 0");
    const inlet_flows feed = read_feed(keys, terms.line, *fluid, keys["sweep"]);
    return {feed.gas, feed.liquid, found.temperature};
  }
  for (const char* key : {"mass", "oil", "water"}) keys[key].forbid("needs a [fluid]");
  if (keys["gas"]) found.gas = read_rate(keys["gas"], terms.gas_rate, finite);
  if (keys["liquid"]) found.liquid = read_rate(keys["liquid"], terms.liquid_rate, finite);
  return found;
}

inline valve read_valve(const entry& keys, double bore) {
  valve found{bore, keys["check"].flag(false), keys["slip"].flag(false)};
  if (keys["cv"]) {
    keys["diameter"].forbid("does not go with valves.cv");
    found.diameter = valve::diameter_for_cv(keys["cv"].number(kind::number, positive));
  } else if (keys["diameter"] || !found.check) {
    found.diameter = read_throat(keys["diameter"]);
  }
  return found;
}

class device_reader {
 public:
  device_reader(const fluid_terms& terms, std::vector<placed_device>& placed)
      : terms_(terms), course_(terms.line.model.course()), placed_(placed) {}

  std::vector<case_device> read(const entry& root) && {
    for (const char* end : {"inlet", "outlet"}) {
      if (!has_reservoir(root[end])) continue;
      const bool is_inlet = root[end].name() == "inlet";
      placed_.emplace_back(is_inlet ? 0 : course_.profile().length(),
                           read_reservoir(root[end], terms_), 1,
                           is_inlet ? "reservoir" : "outlet_reservoir");
      found_.push_back({device_kind::reservoir});
    }
    for (const char* list : {"sources", "leaks", "valves", "pumps", "losses"}) {
      const entry key = root[list];
      key.require_at_most(static_cast<double>(key.size() + found_.size()), most_devices, "devices");
      number_ = 0;
      for (const entry& each : key.items(message("a list of tables [[", list, "]]"))) {
        if (!root["heat"] && !root["fluid"]) each["temperature"].forbid("needs a table [heat]");
        read_one(list, each);
      }
    }
    return std::move(found_);
  }

 private:
  void read_one(std::string_view list, const entry& keys) {
    const double x = std::min(keys["x"].number(kind::length, along(course_.profile())),
                              course_.profile().length());
    const auto add = [&](std::string_view stem, case_device about, auto device, const char* setting,
                         const range& allowed) {
      const std::string name = keys["name"] ? keys["name"].label() : message(stem, number_ + 1);
      if (name == "inlet" || name == "outlet" ||
          std::ranges::count(placed_, name, &placed_device::name) > 0)
        keys["name"].refuse("must be the device's own, but " + shown(name) + " is taken");
      placed_.emplace_back(x, std::move(device),
                           keys[setting] ? read_schedule(keys[setting], kind::number, allowed) : 1,
                           name);
      found_.push_back(about);
      ++number_;
    };
    if (list == "sources" && has_reservoir(keys)) {
      for (const char* key : {"gas", "liquid", "mass", "oil", "water"})
        keys[key].forbid("does not go with sources.reservoir_pressure");
      add("source", {device_kind::reservoir}, read_reservoir(keys, terms_), "", finite);
    } else if (list == "sources") {
      add("source", {device_kind::source}, read_source(keys, terms_), "", finite);
    } else if (list == "leaks") {
      add("leak", {device_kind::leak},
          leak{read_throat(keys["diameter"]),
               read_schedule(keys["pressure"], kind::pressure, terms_.pressures),
               keys["holdup"].find(kind::number, fraction).value_or(0)},
          "opening", fraction);
    } else if (list == "valves") {
      add("valve", {device_kind::valve}, read_valve(keys, course_.segment_at(x).bore), "opening",
          fraction);
    } else if (list == "pumps") {
      const auto curve =
          read_pairs(keys["curve"],
                     {"flow", kind::volume_flow, non_negative.usually(0, 10, "m³/h")},
                     {"head", kind::length})
              .values;
      const double efficiency =
          keys["efficiency"].find(kind::number, {1e-3, 1, "above 0 and at most 1"}).value_or(1);
      const pump own = keys["curve"].answer_for([&] { return pump(curve, efficiency); });
      add("pump", {device_kind::pump, curve.back().first}, own, "speed",
          {0, 10, "from 0 to 10 times that of the curve"});
    } else {
      add("loss", {device_kind::loss},
          fitting{keys["coefficient"].number(kind::number, non_negative)}, "", finite);
    }
  }

  const fluid_terms& terms_;
  const any_course& course_;
  std::vector<placed_device>& placed_;
  std::vector<case_device> found_;
  /// Of those so far in the present list.
  int number_ = 0;
};

inline std::vector<case_device> read_devices(const entry& root, const fluid_terms& terms,
                                             std::vector<placed_device>& placed) {
  return device_reader(terms, placed).read(root);
}

}  // namespace twophase::detail::cases
