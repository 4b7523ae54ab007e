#pragma once

#include <twophase/case/table/cell_reader.hpp>
#include <twophase/case/table/read_columns.hpp>
#include <twophase/case/table/row_kinds.hpp>

#include <set>

namespace twophase::detail::cases {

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
    for (std::size_t k = 0; k < times_.size(); ++k) {
      count_seconds(k);
      if (result_.columns[k].found && request_.columns[k].kind.is(kind::time))
        doubt_times(result_.columns[k]);
    }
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

  void warn_once(std::size_t line, const std::string& what) {
    if (told_.insert(what).second) result_.warnings.push_back(at_line(result_.name, line) + what);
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
    const auto is_blank = [&](const auto& filter) {
      return filter.first < rows.fields.size() && rows.fields[filter.first].empty();
    };
    if (std::exchange(was_picked_, is_picked(rows.fields)) && !was_picked_ &&
        std::ranges::any_of(filters_, is_blank))
      warn_once(rows.line, "it is left out, since it is blank where the key rows looks");
    return !was_picked_;
  }

  /// Whether nothing but notes follow. If so, they are read.
  bool ends_in_notes(record_reader rows) {
    for (record_reader later = rows; later.next() && later.fault.empty();) {
      next_data_line_ = later.line;
      if (!is_comment(later.fields) && is_picked(later.fields) && !is_note(found_, later.fields))
        return false;
    }
    do {
      if (!rows.fault.empty() && rows.has_more_lines())
        throw input_error(message(at_line(result_.name, rows.line), rows.fault));
      if (!rows.fault.empty()) break;
      units_.read_note(rows.line, rows.fields);
      if (found_.values_in(rows.fields).first > 0)
        warn_once(rows.line, "it is taken for a note, not for data");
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
    const auto holds_rows = [&](const std::string& field) {
      const std::size_t end = field.find('\n');
      return end != std::string::npos && is_digit(field[end + 1]) &&
             field.find(rows.separator(), end) != std::string::npos;
    };
    if (std::ranges::any_of(rows.fields, holds_rows))
      warn_once(rows.line,
                "a quote opens here, and takes the rows up to the next quote for its text");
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

  /// A spreadsheet gives a date its midnight.
  static std::string date_in(const record_reader& rows, std::size_t field) {
    const std::string text = plain(field < rows.fields.size() ? rows.fields[field] : "");
    const std::size_t gap = text.rfind(' ');
    const bool has_midnight = gap != std::string::npos && text.find(':') != std::string::npos &&
                              text.find_first_not_of("0:", gap + 1) == std::string::npos;
    return has_midnight ? text.substr(0, gap) : text;
  }

  /// Of times that are more likely a part of a date.
  void doubt_times(const read_column& column) {
    constexpr double day = 86400;
    // A spreadsheet's numbers for the days of 1982 to 2064.
    const auto is_day_number = [](double value) { return value > 30000 && value < 60000; };
    const std::vector<double>& times = column.values;
    std::string doubt;
    if (dates_unread_.size() > 1 && times.back() <= day)
      doubt = "counts by itself, and the dates beside it are not read";
    if (column.is_bare && std::ranges::all_of(times, is_day_number))
      doubt = "is read in seconds, but may be a spreadsheet's days";
    if (column.found->has_dates && column.origin.find(':') == std::string::npos &&
        std::ranges::adjacent_find(times) != times.end())
      doubt = "has a date twice, which is a jump; a clock time needs the heading time";
    if (!doubt.empty()) result_.warnings.push_back(result_.name + ": " + column.name + " " + doubt);
  }

  /// Returns whether the cell is a date or a clock time. `count_seconds` gives it its value.
  bool take_moment(const record_reader& rows, std::size_t k, std::string text) {
    read_column& column = result_.columns[k];
    std::optional<moment> when = parse_moment(text);
    if (const auto field = column.found->field_of_dates; when && !when->has_date() && field) {
      text = date_in(rows, *field) + " " + text;
      if (when = parse_moment(text); !when || !when->has_date())
        throw input_error("must have a date, but is " + shown(text));
    }
    const bool looks_dated =
        text.find(':') != std::string::npos || std::ranges::count(text, '-') > 2;
    const bool needs_moment =
        !times_[k].empty() || (column.found->has_dates && !column.in) || looks_dated;
    if (!when && needs_moment)
      throw input_error("must be a date such as 2024-12-31 23:59, but is " + shown(text));
    if (!when) {
      if (const auto field = column.found->field_of_dates; field && dates_unread_.size() < 2)
        dates_unread_.insert(date_in(rows, *field));
      return false;
    }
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
  bool was_picked_ = false;
  std::set<std::string> told_;
  /// Up to two, from beside times that are plain numbers.
  std::set<std::string> dates_unread_;
  /// Up to here, rows are known not to be the last notes.
  std::size_t next_data_line_ = 0;
};

}  // namespace twophase::detail::cases
