// A table of numbers with named columns, as a person or a spreadsheet saves it.
#pragma once

#include <twophase/case/table/cell_reader.hpp>
#include <twophase/case/table/column_units.hpp>
#include <twophase/case/table/row_kinds.hpp>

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

/// One pass over the rows below a header.
class table_reader {
 public:
  table_reader(const std::string& name, std::string_view text, const found_header& found,
               const table_request& request, const table_options& options, cell_reader& cells)
      : found_(found),
        request_(request),
        options_(options),
        cells_(cells),
        result_{name},
        units_(name, found, request, options),
        times_(request.columns.size()) {
    for (std::size_t k = 0; k < request.columns.size(); ++k)
      result_.columns.push_back({request.columns[k].name, found.header.headings()[k]});
    for (const auto& [heading, value] : options.rows)
      filters_.emplace_back(field_named(heading), plain(value));
    units_.read_above(text);
  }

  table read() && {
    for (record_reader rows = found_.below; rows.next();) {
      if (!rows.fault.empty())
        throw input_error(message(at_line(result_.name, rows.line), rows.fault));
      if (passes_over(rows)) continue;
      if (rows.line >= next_data_line_ && is_note(found_, rows.fields) && ends_in_notes(rows))
        break;
      take(rows);
    }
    if (result_.size() == 0) {
      throw input_error(result_.name + " has no rows below its header" +
                        (filters_.empty() ? "" : " with the text that its key rows asks for"));
    }
    for (std::size_t k = 0; k < times_.size(); ++k) count_seconds(k);
    for (std::string& each :
         units_.warnings([&](std::size_t k) { return result_.columns[k].is_bare; }))
      result_.warnings.push_back(std::move(each));
    return std::move(result_);
  }

 private:
  std::size_t field_named(const std::string& heading) const {
    const auto field = std::ranges::find(found_.fields, squeezed(heading), squeezed);
    if (field != found_.fields.end())
      return static_cast<std::size_t>(field - found_.fields.begin());
    throw input_error(message(result_.name, " has no column ", shown(heading),
                              " to pick rows by, but ", listed_headings(found_.fields)));
  }

  /// The error of `work`, with the line and perhaps a column before it.
  template <std::invocable Work>
  auto in_line(std::size_t line, const Work& work, const std::string& column = {}) const {
    try {
      return work();
    } catch (const input_error& failure) {
      throw input_error(
          message(at_line(result_.name, line), column, column.empty() ? "" : " ", failure.what()));
    }
  }

  bool is_picked(const std::vector<std::string>& fields) const {
    return std::ranges::all_of(filters_, [&](const auto& filter) {
      return filter.first < fields.size() && plain(fields[filter.first]) == filter.second;
    });
  }

  /// Rules, units, comments, the header on a new page, and the rows of other wells.
  bool passes_over(const record_reader& rows) {
    if (rows.fields == found_.fields) return is_below_header_ = true;
    if (is_rule(rows.fields) || (is_below_header_ && units_.take_row_below(rows.line, rows.fields)))
      return true;
    if (in_line(rows.line, [&] { return is_commented_out(found_, rows.fields); })) {
      units_.read_note(rows.line, rows.fields, result_.size() == 0);
      return true;
    }
    is_below_header_ = false;
    return !is_picked(rows.fields);
  }

  /// Whether nothing but notes follow. If so, they are read.
  bool ends_in_notes(record_reader rows) {
    for (record_reader later = rows; later.next() && later.fault.empty();) {
      next_data_line_ = later.line;
      if (!is_comment(later.fields) && is_picked(later.fields) && !is_note(found_, later.fields))
        return false;
    }
    bool has_warned = false;
    do {
      if (!rows.fault.empty() && rows.has_more_lines())
        throw input_error(message(at_line(result_.name, rows.line), rows.fault));
      if (!rows.fault.empty()) break;
      units_.read_note(rows.line, rows.fields);
      if (found_.values_in(rows.fields).first == 0 || std::exchange(has_warned, true)) continue;
      result_.warnings.push_back(at_line(result_.name, rows.line) + shown(rows.fields[0]) +
                                 " is taken for a note, not for data");
    } while (rows.next());
    return true;
  }

  void take(const record_reader& rows) {
    if (!options_.keeps_bad_rows && is_remark(rows.fields) && is_note(found_, rows.fields)) {
      units_.read_note(rows.line, rows.fields);
      return;
    }
    if (request_.passes_empty_rows && found_.is_empty(rows.fields)) return;
    if (result_.size() == 0) start_data(rows);
    result_.lines.push_back(rows.line);
    for (read_column& each : result_.columns) {
      if (each.found) each.values.push_back(std::nan(""));
    }
    try {
      if (const std::string fault = fault_of_shape(found_, rows.fields); !fault.empty())
        throw input_error(at_line(result_.name, rows.line) + fault);
      for (std::size_t k = 0; k < times_.size(); ++k)
        in_line(
            rows.line, [&] { take_cell(rows, k); }, result_.columns[k].name);
    } catch (const input_error& failure) {
      if (!options_.keeps_bad_rows) throw;
      result_.faults.emplace(result_.size() - 1, failure.what());
    }
  }

  /// A unit may also stand in a column of its own.
  void start_data(const record_reader& rows) {
    for (std::size_t k = 0; k < times_.size(); ++k) result_.columns[k].in = units_.of(k);
    units_.check_near_misses(rows.fields);
    for (std::size_t field = 0; field < rows.fields.size(); ++field) {
      if (!found_.uses(field) && parse_unit(rows.fields[field]))
        units_.read_note(rows.line, {rows.fields[field]});
    }
  }

  void take_cell(const record_reader& rows, std::size_t k) {
    read_column& column = result_.columns[k];
    std::string text = found_.cell(rows.fields, k);
    if (text.empty() || (request_.columns[k].kind.is(kind::time) && take_moment(rows, k, text)))
      return;
    column.values.back() =
        cells_.read(text, column.in, request_.columns[k], rows.line, column.is_bare);
  }

  /// Returns whether the cell is a date or a clock time. `count_seconds` gives it its value.
  bool take_moment(const record_reader& rows, std::size_t k, std::string text) {
    read_column& column = result_.columns[k];
    std::optional<moment> when = parse_moment(text);
    if (const auto field = column.found->field_of_dates; when && !when->has_date() && field) {
      text = plain(*field < rows.fields.size() ? rows.fields[*field] : "") + " " + text;
      if (when = parse_moment(text); !when || !when->has_date())
        throw input_error("must have a date, but is " + shown(text));
    }
    const bool needs_moment = !times_[k].empty() || (column.found->has_dates && !column.in);
    if (!when && needs_moment)
      throw input_error("must be a date such as 2024-12-31 23:59, but is " + shown(text));
    if (!when) return false;
    if (times_[k].empty() && result_.size() > 1)
      throw input_error("must be a number like those above, but is " + shown(text));
    if (when->is_short_clock && column.in &&
        (column.in->factor == 3600 || column.in->factor == 60)) {
      when->seconds *= static_cast<double>(column.in->factor) / 3600;
      when->is_short_clock = false;
    }
    if (times_[k].empty()) column.origin = text;
    times_[k].add(*when, text);
    column.values.back() = 0;
    return true;
  }

  void count_seconds(std::size_t k) {
    if (times_[k].empty()) return;
    read_column& column = result_.columns[k];
    const std::vector<double> seconds = in_line(
        result_.lines[0], [&] { return times_[k].seconds(units_.day_first); }, column.name);
    auto next = seconds.begin();
    for (double& value : column.values) {
      if (!std::isnan(value)) value = *next++;
    }
  }

  const found_header& found_;
  const table_request& request_;
  const table_options& options_;
  cell_reader& cells_;
  table result_;
  column_units units_;
  std::vector<time_line> times_;
  /// A field, and the text that it must have.
  std::vector<std::pair<std::size_t, std::string>> filters_;
  bool is_below_header_ = true;
  /// Up to here, rows are known not to be the last notes.
  std::size_t next_data_line_ = 0;
};

inline void check_options(const table_request& request, const table_options& options) {
  std::vector<std::string> names;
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
