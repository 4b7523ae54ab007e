// The symbols that units are made of. The factors are those of NIST SP 811.
#pragma once

#include <twophase/case/table/quantity.hpp>

#include <map>
#include <numbers>

namespace twophase::detail::cases {

struct symbol {
  std::string name;
  unit value;
  /// Its m³, if it is a standard volume that serves for liquids too.
  long double volume = 0;
};

inline std::vector<symbol> make_symbols() {
  std::vector<symbol> all;
  dimension powers{};
  const auto add = [&](std::initializer_list<std::string> names, long double factor,
                       long double offset = 0) {
    for (const std::string& name : names) all.push_back({name, {factor, powers, offset}});
  };
  constexpr long double inch = 0.0254L;
  constexpr long double foot = 0.3048L;
  constexpr long double pound = 0.45359237L;
  constexpr long double standard_gravity = 9.80665L;
  constexpr long double psi = pound * standard_gravity / (inch * inch);
  constexpr long double gallon = 231 * inch * inch * inch;
  constexpr long double day = 86400;
  // The moles in a cubic metre of ideal gas at 1 atm.
  const auto moles_at = [](double celsius) {
    return static_cast<long double>(atmosphere) * (1 / (gas_constant * (273.15 + celsius)));
  };
  const long double scf = foot * foot * foot * moles_at((60 - 32) / 1.8);

  add({"-", "1"}, 1);
  add({"%"}, 0.01L);
  powers = kind::length.powers;
  add({"m", "metre", "metres", "meter", "meters"}, 1);
  add({"km", "kilometre", "kilometres", "kilometer", "kilometers"}, 1000);
  add({"cm"}, 0.01L);
  add({"mm", "millimetre", "millimetres", "millimeter", "millimeters"}, 0.001L);
  add({"um", "micron", "microns", "micrometre", "micrometres", "micrometer", "micrometers"}, 1e-6L);
  add({"thou"}, inch / 1000);
  add({"in", "inch", "inches", "\"", "''"}, inch);
  add({"ft", "foot", "feet", "'"}, foot);
  add({"usft", "ftUS"}, 1200 / 3937.0L);
  add({"mi", "mile", "miles"}, 5280 * foot);
  powers = kind::time.powers;
  add({"s", "sec", "secs", "second", "seconds"}, 1);
  add({"ms"}, 0.001L);
  add({"min", "mins", "minute", "minutes"}, 60);
  add({"h", "hr", "hrs", "hour", "hours"}, 3600);
  add({"d", "day", "days"}, day);
  add({"wk", "week", "weeks"}, 7 * day);
  add({"yr", "year", "years"}, 365.25L * day);
  powers = kind::temperature.powers;
  add({"K", "°K", "degK", "kelvin"}, 1);
  add({"°C", "degC", "C", "℃", "celsius"}, 1, 273.15L);
  add({"°F", "degF", "F", "℉", "fahrenheit"}, 1 / 1.8L, 459.67L / 1.8L);
  add({"°R", "degR", "R", "rankine"}, 1 / 1.8L);
  powers = kind::angle.powers;
  add({"deg", "degs", "dega", "degree", "degrees", "°"}, 1);
  add({"rad", "radian", "radians"}, 180 / std::numbers::pi_v<long double>);
  powers = kind::volume.powers;
  add({"L", "litre", "litres", "liter", "liters"}, 0.001L);
  add({"cc", "mL"}, 1e-6L);
  add({"gal", "USgal"}, gallon);
  add({"bbl", "bbls", "barrel", "barrels", "stb"}, 42 * gallon);
  add({"Mbbl", "kbbl", "Mstb"}, 42e3L * gallon);
  add({"MMbbl", "MMstb"}, 42e6L * gallon);
  powers = kind::volume_flow.powers;
  add({"bpd", "bopd", "bwpd", "blpd", "bfpd", "bcpd", "stbd", "stbpd", "b/d"}, 42 * gallon / day);
  add({"Mbpd", "Mbopd", "Mstbd", "kbpd", "kbd", "kbopd"}, 42e3L * gallon / day);
  add({"bph"}, 42 * gallon / 3600);
  add({"bpm"}, 42 * gallon / 60);
  add({"lpm"}, 0.001L / 60);
  add({"gpm"}, gallon / 60);
  powers = kind::pressure.powers;
  for (const auto& [name, pascals] : std::initializer_list<std::pair<std::string, long double>>{
           {"Pa", 1}, {"kPa", 1e3}, {"MPa", 1e6}, {"mbar", 100}, {"bar", 1e5}, {"psi", psi}}) {
    add({name, name + "a"}, pascals);
    add({name + "g"}, pascals, atmosphere);
  }
  add({"kg/cm2"}, 1e4L * standard_gravity);
  add({"kg/cm2g"}, 1e4L * standard_gravity, atmosphere);
  add({"mPa"}, 0.001L);
  add({"hPa"}, 100);
  add({"atm"}, atmosphere);
  powers = kind::viscosity.powers;
  add({"Pas"}, 1);
  add({"P", "poise"}, 0.1L);
  add({"cP", "cps", "centipoise", "mPas"}, 0.001L);
  add({"uPas"}, 1e-6L);
  powers = kind::kinematic_viscosity.powers;
  add({"St"}, 1e-4L);
  add({"cSt", "centistokes"}, 1e-6L);
  powers = kind::density.powers;
  add({"ppg"}, pound / gallon);
  add({"pcf"}, pound / (foot * foot * foot));
  powers = {1};
  add({"kg"}, 1);
  add({"g", "gm"}, 0.001L);
  add({"t", "tonne", "tonnes"}, 1000);
  add({"lb", "lbs", "lbm"}, pound);
  add({"klb"}, 1000 * pound);
  powers = {1, 1, -2};
  add({"N"}, 1);
  add({"mN"}, 0.001L);
  add({"dyn", "dyne", "dynes"}, 1e-5L);
  add({"kgf"}, standard_gravity);
  add({"lbf"}, pound * standard_gravity);
  powers = {0, 0, 0, 0, 1};
  add({"mol"}, 1);
  add({"kmol"}, 1000);
  add({"lbmol"}, 1000 * pound);
  add({"Nm3"}, moles_at(0));
  add({"kNm3"}, 1e3L * moles_at(0));
  const auto add_standard = [&](std::initializer_list<std::string> names, long double volume) {
    for (const std::string& name : names)
      all.push_back({name, {volume * moles_at(15), powers}, volume});
  };
  add_standard({"Sm3", "scm"}, 1);
  add_standard({"kSm3", "e3m3"}, 1e3L);
  add_standard({"MSm3", "MMSm3", "MMscm", "e6m3"}, 1e6L);
  add({"scf"}, scf);
  add({"Mscf", "Mcf", "kscf"}, 1e3L * scf);
  add({"MMscf", "MMcf"}, 1e6L * scf);
  add({"Bscf", "Bcf"}, 1e9L * scf);
  powers = kind::molar_flow.powers;
  add({"scfm"}, scf / 60);
  add({"scfh"}, scf / 3600);
  add({"scfd"}, scf / day);
  add({"Mscfd", "Mcfd", "Mcfpd", "Mscfpd"}, 1e3L * scf / day);
  add({"MMscfd", "MMcfd", "MMcfpd", "MMscfpd"}, 1e6L * scf / day);
  add({"scmd"}, moles_at(15) / day);
  add({"MMscmd"}, 1e6L * moles_at(15) / day);
  return all;
}

/// In another letter case only if that leaves no doubt. A capital M tells MPa from mPa.
inline const symbol* find_symbol(std::string_view name) {
  static const std::multimap<std::string, symbol> by_lower_case = [] {
    std::multimap<std::string, symbol> all;
    for (const symbol& each : make_symbols()) all.emplace(lower_case(each.name), each);
    return all;
  }();
  const auto [first, last] = by_lower_case.equal_range(lower_case(name));
  for (auto alike = first; alike != last; ++alike) {
    const std::string& own = alike->second.name;
    if (own == name || std::distance(first, last) == 1 || (own == "MPa" && name[0] == 'M'))
      return &alike->second;
  }
  return nullptr;
}

/// Of a unit that starts with a symbol which the trade uses for two things; else empty.
inline std::string_view two_meanings(std::string_view text) {
  std::string first(text.substr(0, text.find_first_of(" */-")));
  std::erase(first, '^');
  const std::string lower = lower_case(first);
  const bool is_cubic_millimetres = first == "mm3" && text.find("/d") == std::string_view::npos;
  if (is_among(lower, "mm3 mcm mcmd mscm mscmd") && !is_cubic_millimetres) {
    return "a million m³, as in SI, or a thousand, as in the oil field: write MSm3 for a million "
           "or kSm3 for a thousand";
  }
  if (is_among(lower, "ton tons")) return "1000 kg, or a short ton of 2000 lb: write t or lb";
  if (lower == "mt") return "a metric tonne or a million of them: write t";
  if (is_among(lower, "month months")) return "28 to 31 days: write d";
  if (first == "ML" || first == "Ml") return "a millilitre or a million litres: write mL or m3";
  if (text == "mpa") return "MPa or mPa";
  return {};
}

}  // namespace twophase::detail::cases
