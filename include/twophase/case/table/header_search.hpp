// Finds a table's header and its separator, among titles and notes.
#pragma once

#include <twophase/case/table/heading.hpp>
#include <twophase/case/table/records.hpp>

namespace twophase::detail::cases {

inline constexpr std::size_t most_lines_above_header = 200;
inline constexpr std::size_t most_bytes_above_header = 1 << 20;

/// A number with no unit or a known one, a date, or a surveyor's station such as 12+50.
inline bool is_value(std::string_view field) {
  const std::string text = plain(field.substr(0, 200));
  const std::optional<numeral> number = numeral::parse(text);
  if (number && (number->unit_text().empty() || parse_unit(number->unit_text()) ||
                 (number->unit_text()[0] == '+' && is_bare_number(number->unit_text()))))
    return true;
  return parse_moment(text).has_value();
}

inline bool is_comment(const std::vector<std::string>& fields) {
  return !fields.empty() && fields[0].starts_with('#');
}

/// What a program writes where it has no number.
inline bool is_fault_mark(std::string_view text) {
  const std::string word = squeezed(text);
  if (is_among(word, "nan na null inf none")) return true;
  return text.starts_with("###") ||
         (text.starts_with('#') && text.find(' ') == std::string_view::npos &&
          text.find_first_of("!?") != std::string_view::npos);
}

/// A line under a header.
inline bool is_rule(const std::vector<std::string>& fields) {
  return std::ranges::all_of(fields, [](const std::string& field) {
    return field.empty() ||
           (field.size() > 1 && field.find_first_not_of("-=_*+: ") == std::string::npos);
  });
}

inline std::string listed_headings(const std::vector<std::string>& fields) {
  constexpr std::size_t most_shown = 30;
  std::vector<std::string> names;
  for (const std::string& field : fields) {
    if (!field.empty() && names.size() <= most_shown)
      names.push_back(names.size() < most_shown ? shown(field) : "more");
  }
  return listed(names, " and ");
}

struct found_header {
  table_header header;
  std::vector<std::string> fields;
  std::size_t line;
  /// The rows that follow.
  record_reader below;
  bool has_two_rows = false;
  /// The columns are given by number, and `line` is the last above the data.
  bool is_absent = false;
  /// Then no cell can have slipped into another column.
  bool is_in_sheet = false;

  /// Whether a name of it is only the trade's.
  bool is_loose() const {
    return std::ranges::any_of(header.headings(), [](const std::optional<heading>& each) {
      return each && each->level >= loose_level;
    });
  }
  bool uses(std::size_t field) const {
    return std::ranges::any_of(header.headings(), [&](const std::optional<heading>& each) {
      return each && each->field == field;
    });
  }
  bool is_tied() const {
    return std::ranges::any_of(header.headings(), [](const std::optional<heading>& each) {
      return each && each->is_tied;
    });
  }

  /// The `plain` text of wanted column k in that row.
  std::string cell(const std::vector<std::string>& row, std::size_t k) const {
    const std::optional<heading>& at = header.headings()[k];
    return at && at->field < row.size() ? plain(row[at->field]) : "";
  }

  bool is_empty(const std::vector<std::string>& row) const {
    return std::ranges::none_of(header.headings(), [&](const std::optional<heading>& each) {
      return each && each->field < row.size() && !row[each->field].empty();
    });
  }

  /// How many of its columns have a value in that row, and how many it has.
  std::pair<std::size_t, std::size_t> values_in(const std::vector<std::string>& row) const {
    std::pair<std::size_t, std::size_t> counts;
    for (const std::optional<heading>& each : header.headings()) {
      counts.first += each && each->field < row.size() && is_value(row[each->field]) ? 1 : 0;
      counts.second += each ? 1 : 0;
    }
    return counts;
  }
};

class header_search {
 public:
  header_search(std::string_view text, const table_request& request, const table_options& options,
                bool is_sheet)
      : request_(request), options_(options), is_sheet_(is_sheet), size_(text.size()) {
    table_header by_numbers({}, request.columns, options);
    missing_ = request.missing_from(by_numbers, options);
    if (missing_.empty() && !options.columns.empty()) {
      find_first_row(text, by_numbers);
      return;
    }
    for (const char separator :
         {',', ';', '\t', '|', record_reader::blanks, record_reader::wide_blanks})
      if (may_part(separator) && (!best_ || best_->is_loose()))
        search(record_reader(text, separator));
  }

  /// One with data below it, if there is any.
  const std::optional<found_header>& result() const { return best_ ? best_ : doubtful_; }

  /// Goes on from the table's name.
  std::string refusal() const {
    if (missing_.empty()) return " has no row with numbers in the columns that are named";
    std::string text = " has no column " + missing_;
    if (nearest_.empty()) {
      text += fault_.empty() ? ", and no row of headings" : fault_;
    } else {
      text += message(" in its header, line ", nearest_line_, ", which has ",
                      listed_headings(nearest_));
    }
    return text + request_.advice();
  }

  std::ptrdiff_t best_likeness() const { return best_score_; }

 private:
  /// Reads the next row, if it may be the header or close below it.
  bool next_near_the_top(record_reader& rows) const {
    // Titles, a row of units and a rule may stand between the header and its data.
    constexpr std::size_t last_line = most_lines_above_header + 10;
    return size_ - rows.bytes_left() <= most_bytes_above_header && rows.next() &&
           rows.line <= last_line;
  }

  bool may_part(char separator) const { return separator == ',' || !is_sheet_; }

  /// Columns that are all given by number need no header. A row of words above them is one.
  void find_first_row(std::string_view text, const table_header& header) {
    for (const char separator : {';', '\t', '|', ',', record_reader::blanks}) {
      if (!may_part(separator)) continue;
      found_header above{header, {}, 0, {text, separator}};
      for (record_reader rows = above.below; next_near_the_top(rows);) {
        const auto [values, columns] = above.values_in(rows.fields);
        const bool is_spoilt = values > 0 && std::ranges::any_of(rows.fields, is_fault_mark);
        if ((values == columns && !is_comment(rows.fields)) || is_spoilt) {
          best_ = as_header_of(rows.fields, std::move(above));
          return;
        }
        if (!is_rule(rows.fields)) above = {header, rows.fields, rows.line, rows};
      }
    }
  }

  found_header as_header_of(const std::vector<std::string>& data, found_header above) const {
    above.is_absent = above.fields.size() != data.size();
    if (above.is_absent) {
      above.fields.assign(data.size(), "?");
    } else {
      above.header = table_header(above.fields, request_.columns, options_);
      request_.missing_from(above.header, options_);
    }
    return above;
  }

  void search(record_reader rows) {
    std::optional<found_header> open;
    std::vector<std::string> above;
    while (next_near_the_top(rows) && (!best_ || best_->is_loose())) {
      if (!rows.fault.empty()) {
        if (fault_.empty()) fault_ = message(": in line ", rows.line, " ", rows.fault);
        break;
      }
      if (open && is_data(*open, rows)) {
        if (!best_ || !open->is_loose()) best_ = open;
        open.reset();
      } else if (std::optional<found_header> found = as_header(rows, above);
                 found && (!open || replaces(*found, *open))) {
        open = std::move(found);
      }
      above = open && !open->is_tied() && !is_comment(open->fields) ? std::vector<std::string>{}
                                                                    : rows.fields;
    }
    const bool may_be_prose = open && open->below.is_in_columns() && is_comment(open->fields);
    if (open && !may_be_prose && !doubtful_) doubtful_ = open;
  }

  static bool is_data(const found_header& above, const record_reader& rows) {
    const auto [values, columns] = above.values_in(rows.fields);
    if (!rows.is_in_columns()) return values > 0;
    return values == columns && rows.fields.size() == above.fields.size() &&
           !is_comment(rows.fields);
  }

  static bool replaces(const found_header& later, const found_header& earlier) {
    if (is_comment(later.fields) != is_comment(earlier.fields)) return is_comment(earlier.fields);
    return !later.is_loose() || earlier.is_loose();
  }

  /// The row itself, or with the words of the row above, as in Measured / Depth.
  std::optional<found_header> as_header(const record_reader& rows, std::vector<std::string> above) {
    if (rows.line > most_lines_above_header) return {};
    std::optional<found_header> alone = in_one_row(rows);
    if ((alone && !alone->is_tied()) || above.size() != rows.fields.size()) return alone;
    if (std::ranges::any_of(rows.fields, is_value) || std::ranges::any_of(above, is_value))
      return alone;
    for (std::size_t k = 0; k < above.size(); ++k) above[k] += " " + rows.fields[k];
    table_header joined(above, request_.columns, options_);
    if (!request_.missing_from(joined, options_).empty()) return alone;
    return found_header{joined, above, rows.line, rows, true};
  }

  std::optional<found_header> in_one_row(const record_reader& rows) {
    const std::vector<std::string>& fields = rows.fields;
    table_header header(fields, request_.columns, options_);
    const auto known = std::ranges::count_if(
        header.headings(),
        [](const std::optional<heading>& each) { return each && !each->name.empty(); });
    std::string missing = request_.missing_from(header, options_);
    if (missing.empty()) return found_header{header, fields, rows.line, rows};
    if (const std::ptrdiff_t score = likeness(rows, known); score > best_score_) {
      best_score_ = score;
      missing_ = std::move(missing);
      nearest_ = fields;
      nearest_line_ = rows.line;
    }
    return {};
  }

  /// To a header: most of all, a row of words with as many values close below it.
  std::ptrdiff_t likeness(const record_reader& rows, std::ptrdiff_t known_names) const {
    const auto values_in = [](const record_reader& row) {
      return std::ranges::count_if(row.fields, is_value);
    };
    const auto is_name = [](const std::string& field) {
      return std::ranges::any_of(field, is_letter) &&
             !parse_unit(std::string(without_brackets(field)));
    };
    if (rows.fields.size() > 1000 || values_in(rows) > 0) return known_names;
    const std::ptrdiff_t names = std::ranges::count_if(rows.fields, is_name);
    record_reader below = rows;
    for (int k = 0; k < 3 && names + known_names > 0 && next_near_the_top(below); ++k) {
      if (below.fields.size() == rows.fields.size() && values_in(below) > 1)
        return 10 + 10 * known_names + names;
    }
    return rows.is_in_columns() ? 0 : known_names;
  }

  const table_request& request_;
  const table_options& options_;
  /// A workbook's sheet comes with commas.
  bool is_sheet_;
  std::size_t size_;
  std::optional<found_header> best_;
  std::optional<found_header> doubtful_;

  /// Of the row that comes nearest.
  std::string missing_;
  std::vector<std::string> nearest_;
  std::size_t nearest_line_ = 0;
  std::ptrdiff_t best_score_ = 0;
  std::string fault_;
};

}  // namespace twophase::detail::cases
