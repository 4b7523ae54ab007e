// The numbers that a table has given, in SI units.
#pragma once

#include <twophase/case/table/column_units.hpp>

namespace twophase::detail::cases {

struct read_column {
  std::string name;
  std::optional<heading> found{};
  std::optional<unit> in{};
  /// Whether some number of it has no unit.
  bool is_bare = false;
  /// In SI units. NaN stands for an empty cell.
  std::vector<double> values{};
  /// What its times count from, if they are dates or clock times.
  std::string origin{};
};

struct table {
  static constexpr std::uintmax_t most_megabytes = 256;
  static constexpr std::size_t most_rows = 5'000'000;

  std::string name;
  std::vector<read_column> columns{};
  std::vector<std::size_t> lines{};
  /// By row, if bad rows are kept.
  std::map<std::size_t, std::string> faults{};
  std::vector<std::string> warnings{};

  std::size_t size() const { return lines.size(); }

  const read_column& operator[](std::string_view column) const {
    const auto found = std::ranges::find(columns, column, &read_column::name);
    if (found == columns.end())
      throw input_error(message("no column ", shown(column), " was asked for"));
    return *found;
  }
  bool has(std::string_view column) const { return (*this)[column].found.has_value(); }

  /// The start of a message.
  std::string place(std::size_t row) const { return at_line(name, lines.at(row)); }

  /// Nothing if the column is absent or its cell empty.
  std::optional<double> find(std::size_t row, std::string_view column) const {
    if (faults.contains(row)) throw input_error(faults.at(row));
    const std::vector<double>& values = (*this)[column].values;
    if (values.empty() || std::isnan(values.at(row))) return {};
    return values[row];
  }

  double at(std::size_t row, std::string_view column) const {
    if (const std::optional<double> value = find(row, column)) return *value;
    throw input_error(message(place(row), column, " is empty"));
  }
};

}  // namespace twophase::detail::cases
