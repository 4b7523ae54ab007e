// Values that a case gives as [[a, b], ...], or as two columns of a table.
#pragma once

#include <twophase/case/file/entry.hpp>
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

inline pair_list pairs_in_table(const entry& key, const coordinate& a, const coordinate& b) {
  const auto rows = key.answer_for([&] {
    return std::make_shared<const table>(key.input_file(),
                                         std::vector<column>{{a.name, a.kind}, {b.name, b.kind}});
  });
  pair_list list{{}, [rows](std::size_t k) { return rows->place(k); }};
  for (std::size_t k = 0; k < rows->size(); ++k) {
    const auto checked = [&](const coordinate& side) {
      const double value = rows->at(k, side.name);
      if (side.allowed.holds(value)) return value;
      throw input_error(
          message(rows->place(k), side.name, " must be ", side.allowed.words, ", but is ", value));
    };
    list.values.emplace_back(checked(a), checked(b));
  }
  return list;
}

inline pair_list read_pairs(const entry& key, const coordinate& a, const coordinate& b) {
  if (key.names_a_table()) return pairs_in_table(key, a, b);
  const std::string form = message("[[", a.name, ", ", b.name, "], ...]");
  if (key.size() == 0) key.expected(form + " or the name of a CSV file");
  key.require_at_most(static_cast<double>(key.size()), most_points, "points");
  pair_list list{{}, [key](std::size_t k) { return key.item(k).place() + ": "; }};
  for (std::size_t k = 0; k < key.size(); ++k) {
    const entry pair = key.item(k);
    if (pair.size() != 2) pair.expected("made of pairs, as in " + form);
    const double first = pair.item(0).number(a.kind, a.allowed);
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
