// Units, as products and quotients of known symbols. The factors are those of NIST SP 811.
#pragma once

#include <twophase/case/table/text.hpp>

#include <twophase/pipe/fluids.hpp>

#include <cmath>
#include <numbers>

namespace twophase::detail::cases {

/// The powers of kg, m, s, K, mol and the degree of angle.
using dimension = std::array<int, 6>;

/// In long double, so that 0.0385 km rounds to the same double as 38.5 m.
struct unit {
  long double factor = 1;
  dimension powers{};
  long double offset = 0;
};

/// What a number stands for.
struct quantity {
  std::string_view name;
  /// The first is that of a bare number.
  std::string_view usual_units;
  dimension powers;
  /// Of the fluid, if its mass flow may be given in moles or in volume.
  double molar_mass = 0;
  double density = 0;
};

namespace kind {

inline constexpr quantity number{"a plain number", "%", {}};
inline constexpr quantity length{"a length", "m, mm, km, in or ft", {0, 1}};
inline constexpr quantity time{"a time", "s, min, h or d", {0, 0, 1}};
inline constexpr quantity temperature{"a temperature", "K, °C or °F", {0, 0, 0, 1}};
inline constexpr quantity angle{"an angle", "deg or rad", {0, 0, 0, 0, 0, 1}};
inline constexpr quantity volume{"a volume", "m³, L or bbl", {0, 3}};
inline constexpr quantity velocity{"a velocity", "m/s or ft/s", {0, 1, -1}};
inline constexpr quantity acceleration{"an acceleration", "m/s² or ft/s²", {0, 1, -2}};
inline constexpr quantity pressure{"a pressure", "Pa, bar, barg, psi or psig", {1, -1, -2}};
inline constexpr quantity gradient{"a pressure gradient", "Pa/m or bar/km", {1, -2, -2}};
inline constexpr quantity density{"a density", "kg/m³, g/cm³ or lb/ft³", {1, -3}};
inline constexpr quantity viscosity{"a dynamic viscosity", "Pa s or cP", {1, -1, -1}};
inline constexpr quantity tension{"a surface tension", "N/m, mN/m or dyn/cm", {1, 0, -2}};
inline constexpr quantity molar_mass{"a molar mass", "kg/mol or g/mol", {1, 0, 0, 0, -1}};
inline constexpr quantity mass_flow{"a mass flow", "kg/s, kg/h or t/d", {1, 0, -1}};
inline constexpr quantity volume_flow{"a flow of actual volume", "m³/s", {0, 3, -1}};
inline constexpr quantity molar_flow{"a flow of standard gas", "mol/s", {0, 0, -1, 0, 1}};

inline constexpr std::array all{number,      length,    time,         temperature, angle,
                                volume,      velocity,  acceleration, pressure,    gradient,
                                density,     viscosity, tension,      molar_mass,  mass_flow,
                                volume_flow, molar_flow};

inline quantity gas_rate(double kg_per_mole) {
  return {"a gas rate", "kg/s, kg/h, Sm³/d or MMscf/d", mass_flow.powers, kg_per_mole, 0};
}

inline quantity liquid_rate(double kg_per_m3) {
  return {"a liquid rate", "kg/s, kg/h, m³/h or bbl/d", mass_flow.powers, 0, kg_per_m3};
}

}  // namespace kind

struct symbol {
  std::string name;
  unit value;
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
  constexpr long double atmosphere = 101325;
  constexpr long double psi = pound * standard_gravity / (inch * inch);
  constexpr long double gallon = 231 * inch * inch * inch;
  constexpr long double day = 86400;
  // The moles in a cubic metre of ideal gas at 1 atm.
  const auto moles_at = [](double celsius) {
    return atmosphere * gas_properties::from_molar_mass(1, 273.15 + celsius, 1).c_g;
  };
  const long double scf = foot * foot * foot * moles_at((60 - 32) / 1.8);

  add({"-", "1"}, 1);
  add({"%"}, 0.01L);
  powers = kind::length.powers;
  add({"m", "metre", "metres", "meter", "meters"}, 1);
  add({"km"}, 1000);
  add({"cm"}, 0.01L);
  add({"mm"}, 0.001L);
  add({"um"}, 1e-6L);
  add({"in", "inch", "inches", "\""}, inch);
  add({"ft", "foot", "feet", "'"}, foot);
  add({"mi", "mile", "miles"}, 5280 * foot);
  powers = kind::time.powers;
  add({"s", "sec", "second", "seconds"}, 1);
  add({"ms"}, 0.001L);
  add({"min", "minute", "minutes"}, 60);
  add({"h", "hr", "hour", "hours"}, 3600);
  add({"d", "day", "days"}, day);
  powers = kind::temperature.powers;
  add({"K"}, 1);
  add({"°C", "degC", "C", "℃"}, 1, 273.15L);
  add({"°F", "degF", "F", "℉"}, 1 / 1.8L, 459.67L / 1.8L);
  add({"°R", "degR"}, 1 / 1.8L);
  powers = kind::angle.powers;
  add({"deg", "degree", "degrees", "°"}, 1);
  add({"rad"}, 180 / std::numbers::pi_v<long double>);
  powers = kind::volume.powers;
  add({"L", "litre", "litres", "liter", "liters"}, 0.001L);
  add({"cc"}, 1e-6L);
  add({"gal"}, gallon);
  add({"bbl", "stb"}, 42 * gallon);
  add({"Mbbl"}, 42e3L * gallon);
  powers = kind::volume_flow.powers;
  add({"bpd"}, 42 * gallon / day);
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
  add({"P"}, 0.1L);
  add({"cP", "mPas"}, 0.001L);
  add({"uPas"}, 1e-6L);
  powers = {1};
  add({"kg"}, 1);
  add({"g"}, 0.001L);
  add({"t", "tonne", "tonnes"}, 1000);
  add({"lb", "lbm"}, pound);
  powers = {1, 1, -2};
  add({"N"}, 1);
  add({"mN"}, 0.001L);
  add({"dyn", "dyne"}, 1e-5L);
  add({"kgf"}, standard_gravity);
  add({"lbf"}, pound * standard_gravity);
  powers = {0, 0, 0, 0, 1};
  add({"mol"}, 1);
  add({"kmol"}, 1000);
  add({"lbmol"}, 1000 * pound);
  add({"Nm3"}, moles_at(0));
  add({"Sm3"}, moles_at(15));
  add({"kSm3"}, 1e3L * moles_at(15));
  add({"MSm3", "MMSm3"}, 1e6L * moles_at(15));
  add({"scf"}, scf);
  add({"Mscf"}, 1e3L * scf);
  add({"MMscf"}, 1e6L * scf);
  powers = kind::molar_flow.powers;
  add({"scfd"}, scf / day);
  add({"Mscfd"}, 1e3L * scf / day);
  add({"MMscfd"}, 1e6L * scf / day);
  return all;
}

/// In another letter case only if that leaves no doubt, as it does between mPa and MPa.
inline std::optional<unit> find_symbol(std::string_view name) {
  static const std::vector<symbol> symbols = make_symbols();
  const auto exact = std::ranges::find(symbols, name, &symbol::name);
  if (exact != symbols.end()) return exact->value;
  const auto alike = [&](const symbol& each) {
    return std::ranges::equal(each.name, name, {}, lower_letter, lower_letter);
  };
  if (std::ranges::count_if(symbols, alike) != 1) return {};
  return std::ranges::find_if(symbols, alike)->value;
}

/// Of `plain` text, such as "bar(g)", "kg/m^3" or "kg/(m s)". All after a / divides.
inline std::optional<unit> parse_unit(std::string text) {
  constexpr std::size_t longest = 32;
  if (text.size() > longest) return {};
  std::erase_if(text, [](char c) { return c == '(' || c == ')' || c == '^'; });
  std::string joined = text;
  std::erase(joined, ' ');
  if (const std::optional<unit> whole = find_symbol(joined)) return whole;

  unit product;
  int sign = 1;
  bool complete = false;
  for (std::string_view rest = text; !(rest = trimmed(rest, " *.")).empty();) {
    if (rest[0] == '/') {
      if (!std::exchange(complete, false)) return {};
      sign = -1;
      rest.remove_prefix(1);
      continue;
    }
    std::string_view word = rest.substr(0, rest.find_first_of(" *./"));
    rest.remove_prefix(word.size());
    int power = sign;
    if (!find_symbol(word) && word.back() >= '1' && word.back() <= '3') {
      power *= word.back() - '0';
      word.remove_suffix(1);
      if (word.ends_with('-')) {
        power = -power;
        word.remove_suffix(1);
      }
    }
    const std::optional<unit> part = find_symbol(word);
    if (!part || part->offset != 0 || part->powers == dimension{}) return {};
    product.factor *= std::pow(part->factor, power);
    for (std::size_t k = 0; k < product.powers.size(); ++k)
      product.powers[k] += power * part->powers[k];
    complete = true;
  }
  return complete ? std::optional(product) : std::nullopt;
}

/// The way from the unit `text` to a bare number, if it is a unit of that quantity.
inline std::optional<unit> find_unit(std::string_view text, const quantity& wanted) {
  // A liquid's standard volume is that at its stated density.
  if (wanted.density > 0 && lower_case(text).starts_with("sm")) text.remove_prefix(1);
  const std::optional<unit> found = parse_unit(std::string(text));
  if (!found || found->powers == wanted.powers) return found;
  const double mass = found->powers == kind::molar_flow.powers    ? wanted.molar_mass
                      : found->powers == kind::volume_flow.powers ? wanted.density
                                                                  : 0;
  if (mass == 0) return {};
  return unit{found->factor * mass, wanted.powers};
}

/// "a length (m, mm, km, in or ft)"
inline std::string described(const quantity& wanted) {
  if (wanted.powers == dimension{}) return std::string(wanted.name);
  return message(wanted.name, " (", wanted.usual_units, ")");
}

/// The error's text goes on from the name of a key or column.
inline unit require_unit(std::string_view text, const quantity& wanted) {
  if (const std::optional<unit> found = find_unit(text, wanted)) return *found;
  const std::optional<unit> other = parse_unit(std::string(text));
  std::string why = other ? "is a unit of something else" : "is no known unit";
  for (const quantity& each : kind::all) {
    if (other && other->powers == each.powers) why = message("is a unit of ", each.name);
  }
  throw input_error(message("must be ", described(wanted), ", but ", shown(text), " ", why));
}

}  // namespace twophase::detail::cases
