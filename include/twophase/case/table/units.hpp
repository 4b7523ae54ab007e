// Units, as products and quotients of known symbols.
#pragma once

#include <twophase/case/table/symbols.hpp>

#include <boost/algorithm/string/replace.hpp>

#include <cmath>
#include <functional>

namespace twophase::detail::cases {

/// A symbol with its power, such as "m", "m3" or "m-3".
inline std::optional<unit> parse_power(std::string_view word, bool is_liquid) {
  int power = 1;
  if (find_symbol(word) == nullptr && word.back() >= '1' && word.back() <= '3') {
    power = word.back() - '0';
    word.remove_suffix(1);
    if (word.ends_with('-')) {
      power = -power;
      word.remove_suffix(1);
    }
  }
  const symbol* const found = find_symbol(word);
  if (found == nullptr || found->value.offset != 0 || found->value.powers == dimension{}) return {};
  unit part =
      is_liquid && found->volume > 0 ? unit{found->volume, kind::volume.powers} : found->value;
  part.factor = std::pow(part.factor, power);
  for (int& each : part.powers) each *= power;
  return part;
}

/// Of `plain` text, such as "bar(g)", "kg/m^3", "Pa-s" or "kg/(m s)". All after a / divides. A
/// liquid's standard volume is that at its stated density.
inline std::optional<unit> parse_unit(std::string text, bool is_liquid = false) {
  constexpr std::size_t longest = 32;
  if (text.size() > longest) return {};
  std::erase_if(text, [](char c) { return c == '(' || c == ')' || c == '^'; });
  boost::replace_all(text, " per ", "/");
  boost::replace_all(text, "MM scf", "MMscf");
  for (std::size_t k = 1; k + 1 < text.size(); ++k) {
    if (text[k] == '-' && is_letter(text[k + 1])) text[k] = ' ';
  }
  std::string joined = text;
  std::erase(joined, ' ');
  if (const symbol* const whole = find_symbol(joined)) return whole->value;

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
    const std::string_view word = rest.substr(0, rest.find_first_of(" *./"));
    rest.remove_prefix(word.size());
    const std::optional<unit> part = parse_power(word, is_liquid);
    if (!part) return {};
    product.factor *= std::pow(part->factor, sign);
    for (std::size_t k = 0; k < product.powers.size(); ++k)
      product.powers[k] += sign * part->powers[k];
    complete = true;
  }
  return complete ? std::optional(product) : std::nullopt;
}

/// A `squeezed` unit of length without the zero that it counts from: "m" of "mrkb", and "" of
/// "msl".
inline std::optional<std::string> without_datum(const std::string& word) {
  for (const std::string_view datum :
       {"rkb", "kb", "brt", "rt", "df", "amsl", "msl", "asl", "lat", "ss", "tvd", "md", "gl", "ahd",
        "aod", "navd88", "abovesealevel", "abovemsl", "abovelat"}) {
    if (!word.ends_with(datum) || word.size() > 32) continue;
    const std::string rest = word.substr(0, word.size() - datum.size());
    if (rest.empty() || parse_unit(rest).value_or(unit{}).powers == kind::length.powers)
      return rest;
    if (std::optional<std::string> shorter = without_datum(rest)) return shorter;
  }
  return {};
}

/// The units that only one quantity has.
inline std::optional<unit> own_unit(const std::string& word, const quantity& wanted) {
  if (word == "sg" && wanted.unit_gravity > 0) return unit{wanted.unit_gravity, wanted.powers};
  if (wanted.is(kind::density) && (word == "api" || word == "°api" || word == "degapi"))
    return unit{141.5L * density_of_water, wanted.powers, 131.5L, true};
  // No liquid has a million Pa s, whatever the letter case says.
  if (wanted.is(kind::viscosity) && word == "mpas") return parse_unit("cP");
  if (wanted.is(kind::length)) return parse_unit(without_datum(word).value_or(""));
  return {};
}

/// Such as "W/m2K" or "Btu/(lb °F)". Its first symbol, and its degree at the end, are too short
/// to be known among all others: W and C also head a survey's columns.
inline std::optional<unit> parse_unit_of_heat(std::string text) {
  std::erase_if(text, [](char c) { return c == '(' || c == ')'; });
  for (const char* word : {"°", "deg"}) boost::replace_all(text, word, " ");
  const std::size_t slash = text.find('/');
  const std::size_t scale = text.find_first_of("KCFR", slash == std::string::npos ? 0 : slash);
  if (scale == std::string::npos) return {};
  const bool is_fahrenheit = text[scale] == 'F' || text[scale] == 'R';
  text.replace(scale, 1, is_fahrenheit ? " degR " : " K ");
  if (slash == std::string::npos) return parse_unit(text);

  static const std::map<std::string, std::pair<long double, std::string>> leads{
      {"1", {1, "m/m"}},         {"j", {1, "N m"}},          {"kj", {1e3, "N m"}},
      {"w", {1, "N m/s"}},       {"kw", {1e3, "N m/s"}},     {"mw", {1e-3L, "N m/s"}},
      {"cal", {4.1868L, "N m"}}, {"kcal", {4186.8L, "N m"}}, {"btu", {1055.05585262L, "N m"}}};
  const std::string first(trimmed(std::string_view(text).substr(0, slash)));
  const auto lead = leads.find(first.empty() ? "1" : lower_case(first));
  if (lead == leads.end() || first == "MW") return {};
  std::ranges::replace(text, '-', ' ');
  std::optional<unit> found = parse_unit(lead->second.second + text.substr(slash));
  if (found) found->factor *= lead->second.first;
  return found;
}

/// The way from the unit `text` to a bare number, if it is a unit of that quantity.
inline std::optional<unit> find_unit(std::string_view text, const quantity& wanted) {
  if (!two_meanings(text).empty()) return {};
  if (wanted.is_of_heat) {
    const std::optional<unit> found = parse_unit_of_heat(std::string(text));
    return found && found->powers == wanted.powers ? found : std::nullopt;
  }
  if (text.find('/') == std::string_view::npos) {
    if (const std::optional<unit> own = own_unit(squeezed(text), wanted)) return own;
  }
  const std::optional<unit> found = parse_unit(std::string(text), wanted.density > 0);
  if (!found || found->powers == wanted.powers) return found;
  if (wanted.name == kind::gas_oil_ratio.name && found->powers == dimension{0, -3, 0, 0, 1})
    return unit{found->factor * standard_molar_volume};
  dimension lacking{};
  std::ranges::transform(wanted.powers, found->powers, lacking.begin(), std::minus{});
  const double mass = lacking == kind::molar_mass.powers ? wanted.molar_mass
                      : lacking == kind::density.powers  ? wanted.density
                                                         : 0;
  if (mass == 0) return {};
  return unit{found->factor * mass, wanted.powers};
}

/// The error's text goes on from the name of a key or column.
inline unit require_unit(std::string_view text, const quantity& wanted) {
  if (const std::optional<unit> found = find_unit(text, wanted)) return *found;
  std::string_view meanings = two_meanings(text);
  if (squeezed(text) == "sg" && wanted.is(kind::density))
    meanings = "a share of water's density or of air's: write kg/m3";
  if (!meanings.empty())
    throw input_error(message("is ambiguous: ", shown(text), " may be ", meanings));
  const std::optional<unit> other = parse_unit(std::string(text));
  std::string why = other ? "is a unit of something else" : "is no known unit";
  for (const quantity& each : kind::all) {
    if (other && other->powers == each.powers) why = message("is a unit of ", each.name);
  }
  throw input_error(message("must be ", described(wanted), ", but ", shown(text), " ", why));
}

}  // namespace twophase::detail::cases
