// A table of numbers with named columns, as a person or a spreadsheet saves it.
#pragma once

#include <twophase/case/table/table_reader.hpp>

namespace twophase::detail::cases {

inline void check_options(const table_request& request, const table_options& options) {
  std::vector<std::string> names;
  names.reserve(request.columns.size());
  for (const column& each : request.columns) names.push_back(each.name);
  for (const auto* const keys : {&options.columns, &options.units}) {
    for (const auto& key : *keys) {
      if (std::ranges::count(names, key.first) == 0)
        throw input_error(message("a column must be ", listed(names), ", not ", shown(key.first)));
    }
  }
}

/// From decoded text. `name` is for messages.
inline table table_in(const std::string& name, std::string_view text, const table_request& request,
                      const table_options& options = {}, bool is_sheet = false) {
  check_options(request, options);
  if (static_cast<std::size_t>(std::ranges::count(text, '\n')) >
      table::most_rows + most_lines_above_header)
    throw limit_error(message(name, " is above the limit of ", table::most_rows, " rows"));
  if (trimmed(text).empty()) throw input_error(name + " is empty");
  const header_search search(text, request, options, is_sheet);
  if (!search.result()) throw input_error(name + search.refusal());
  found_header found = *search.result();
  found.is_in_sheet = is_sheet;
  for (std::size_t k = 0; k < request.columns.size(); ++k) {
    const std::optional<heading>& at = found.header.headings()[k];
    if (at && at->is_tied) {
      throw input_error(message(at_line(name, found.line), "two columns may be '",
                                request.columns[k].name, "', among ", listed_headings(found.fields),
                                request.advice()));
    }
    if (!at && options.units.contains(request.columns[k].name))
      throw input_error(message(name, " is not read for its ", request.columns[k].name,
                                ", so that can have no unit"));
  }
  cell_reader cells;
  table rows = table_reader(name, text, found, request, options, cells).read();
  // Spreadsheets save no columns between blanks, and the programs that do write no groups.
  if (const auto doubt =
          cells.settle(found.below.separator() == ',' || found.below.is_in_columns()))
    throw input_error(message(at_line(name, doubt->line), doubt->column, " ",
                              two_readings(doubt->text, doubt->mark)));
  if (!cells.has_misread()) return rows;
  rows = {};
  return table_reader(name, text, found, request, options, cells).read();
}

}  // namespace twophase::detail::cases
