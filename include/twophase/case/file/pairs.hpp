// Values that a case gives as [[a, b], ...], or as two columns of a table.
#pragma once

#include <twophase/case/file/entry.hpp>
#include <twophase/case/table/pair_columns.hpp>
#include <twophase/case/table/survey.hpp>

#include <twophase/grid/time_function.hpp>

namespace twophase::detail::cases {

/// One side of a pair.
struct coordinate {
  std::string name;
  quantity kind;
  range allowed = finite;
};

struct pair_list {
  std::vector<std::pair<double, double>> values;
  /// The start of a message about a pair.
  std::function<std::string(std::size_t)> place;
};

inline bool has_pairs(const entry& key) {
  return key.is_list() || key.names_a_table();
}

/// A key that is a path, or a table of a path and its options.
inline entry path_in(const entry& key) {
  return key.is_table() ? key["file"] : key;
}

inline table table_at(const entry& key, const table_request& request) {
  table_options options;
  if (key.is_table()) {
    key.check_keys(keys_of_a_file);
    if (key["sheet"]) options.sheet = key["sheet"].word();
    if (key["sheet"] && options.sheet.empty()) key["sheet"].expected("a sheet's name");
    options.columns = key["columns"].words();
    options.units = key["units"].words();
    options.rows = key["rows"].words();
    if (key["day_first"]) options.day_first = key["day_first"].flag(false);
  }
  const std::filesystem::path path = path_in(key).input_file();
  return key.answer_for([&] { return read_table(path, request, options); });
}

inline void pass_on(const std::vector<std::string>& warnings, const entry& key) {
  for (const std::string& each : warnings)
    key.source().warnings.push_back(key.place() + ": " + each);
}

/// Each schedule counts from its own first row, which should then be the same for all.
inline void check_origin(const entry& key, const moment& origin) {
  if (!origin.has_date()) {
    if (origin.seconds != 0) key.warn("has clock times, which count from its first row");
    return;
  }
  std::optional<std::pair<std::string, moment>>& first = key.source().first_date;
  if (!first) first.emplace(key.full_name(), origin);
  const moment& other = first->second;
  if (origin.seconds != other.seconds ||
      (origin.if_day_first != other.if_day_first && origin.if_month_first != other.if_month_first))
    key.warn("starts at another date than " + first->first +
             ", but each counts from its own first row");
}

inline pair_list pairs_in_table(const entry& key, const coordinate& a, const coordinate& b) {
  const std::string owner = key.full_name().substr(0, key.full_name().find('.'));
  const auto rows = std::make_shared<const table>(
      table_at(key, pair_columns({a.name, a.kind}, {b.name, b.kind}, owner, path_in(key).text())));
  pass_on(rows->warnings, key);
  if (const std::optional<moment> origin = parse_moment((*rows)[a.name].origin))
    check_origin(key, *origin);
  pair_list list{{}, [rows](std::size_t k) { return rows->place(k); }};
  std::string doubt;
  for (std::size_t k = 0; k < rows->size(); ++k) {
    const auto checked = [&](const coordinate& side) {
      const double value = rows->at(k, side.name);
      if (!side.allowed.holds(value)) {
        throw input_error(message(rows->place(k), side.name, " must be ", side.allowed.words,
                                  ", but is ", value));
      }
      if (doubt.empty() && (*rows)[side.name].is_bare && !side.allowed.doubt_about(value).empty())
        doubt = message(rows->place(k), side.name, " ", side.allowed.doubt_about(value));
      return value;
    };
    const double first = checked(a);
    list.values.emplace_back(first, checked(b));
  }
  if (!doubt.empty()) pass_on({doubt}, key);
  return list;
}

/// The seconds from the first pair, if the pairs start with dates.
inline std::vector<double> dates_in(const entry& key) {
  const auto first =
      key.item(0).size() == 2 ? parse_moment(plain(key.item(0).item(0).word())) : std::nullopt;
  if (!first || (!first->has_date() && key.item(0).item(0).is_text())) return {};
  check_origin(key, *first);
  time_line line;
  for (const entry& pair : key.items("")) {
    const std::string text = pair.size() == 2 ? plain(pair.item(0).word()) : "";
    const std::optional<moment> when = parse_moment(text);
    if (!when) pair.expected("a date and a value, like the first pair");
    pair.answer_for([&] { line.add(*when, text); });
  }
  return key.answer_for([&] { return line.seconds({}); });
}

inline pair_list read_pairs(const entry& key, const coordinate& a, const coordinate& b) {
  if (key.names_a_table()) return pairs_in_table(key, a, b);
  const std::string form = message("[[", a.name, ", ", b.name, "], ...]");
  if (key.size() == 0) key.expected(form + " or the name of a CSV file");
  const std::vector<double> seconds = a.kind.is(kind::time) ? dates_in(key) : std::vector<double>{};
  pair_list list{{}, [key](std::size_t k) { return key.item(k).place() + ": "; }};
  for (std::size_t k = 0; k < key.size(); ++k) {
    const entry pair = key.item(k);
    if (pair.size() != 2) pair.expected("made of pairs, as in " + form);
    const double first = seconds.empty() ? pair.item(0).number(a.kind, a.allowed) : seconds[k];
    list.values.emplace_back(first, pair.item(1).number(b.kind, b.allowed));
  }
  return list;
}

/// A constant, or pairs that are joined by straight lines. An `axis` that stands twice is a jump.
inline time_function<double> read_curve(const entry& key, const coordinate& axis,
                                        const quantity& wanted, const range& allowed) {
  if (!has_pairs(key)) return key.number(wanted, allowed);
  const pair_list list = read_pairs(key, axis, {key.name(), wanted, allowed});
  for (std::size_t k = 1; k < list.values.size(); ++k) {
    const double here = list.values[k].first;
    if (here < list.values[k - 1].first || (k > 1 && here == list.values[k - 2].first)) {
      throw input_error(message(list.place(k), "the ", axis.name,
                                " must not fall or stand three times, but ", here, " follows ",
                                list.values[k - 1].first));
    }
  }
  return list.values;
}

inline time_function<double> read_schedule(const entry& key, const quantity& wanted,
                                           const range& allowed = finite) {
  return read_curve(key, {"time", kind::time}, wanted, allowed);
}

}  // namespace twophase::detail::cases
