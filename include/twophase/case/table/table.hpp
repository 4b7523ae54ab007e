// A table of numbers with named columns, as a person or a spreadsheet saves it.
#pragma once

#include <twophase/case/table/numeral.hpp>
#include <twophase/case/table/table_header.hpp>

namespace twophase::detail::cases {

class table {
 public:
  static constexpr std::uintmax_t most_megabytes = 256;
  static constexpr std::size_t most_rows = 5'000'000;
  static constexpr std::size_t most_lines_above_header = 200;

  table(const std::filesystem::path& path, std::vector<column> wanted)
      : table(path.string(), read_text(path, most_megabytes).text, std::move(wanted)) {}

  /// From decoded text. `name` is for messages.
  table(std::string name, std::string_view text, std::vector<column> wanted)
      : name_(std::move(name)), wanted_(std::move(wanted)), columns_(wanted_.size()) {
    if (static_cast<std::size_t>(std::ranges::count(text, '\n')) >
        most_rows + most_lines_above_header)
      throw limit_error(message(name_, " is above the limit of ", most_rows, " rows"));
    for (record_reader rows = find_header(text); rows.next();) {
      if (!rows.fault.empty()) throw input_error(message(at_line(rows.line), rows.fault));
      if (is_comment(rows)) continue;
      if (lines_.empty() && (take_header(rows) || take_units(rows))) continue;
      take_numbers(rows);
    }
    settle_doubts();
    if (lines_.empty()) throw input_error(name_ + " has no rows below its header");
  }

  std::size_t size() const { return lines_.size(); }
  bool has(std::string_view name) const { return columns_[number_of(name)].field.has_value(); }

  bool has_other_name(std::string_view name) const { return columns_[number_of(name)].renamed; }

  /// What a number in that column is multiplied by, if the header gives a unit.
  std::optional<long double> factor_of(std::string_view name) const {
    const std::optional<unit>& in = columns_[number_of(name)].in;
    return in ? std::optional(in->factor) : std::nullopt;
  }

  /// The start of a message.
  std::string place(std::size_t row) const { return at_line(lines_[row]); }

  /// In the unit of a bare number. Nothing if the column is absent or its cell empty.
  std::optional<double> find(std::size_t row, std::string_view name) const {
    const std::vector<double>& values = columns_[number_of(name)].values;
    if (values.empty() || std::isnan(values[row])) return {};
    return values[row];
  }

  double at(std::size_t row, std::string_view name) const {
    if (const std::optional<double> value = find(row, name)) return *value;
    throw input_error(message(place(row), name, " is empty"));
  }

 private:
  struct found_column {
    std::optional<std::size_t> field;
    bool renamed = false;
    std::optional<unit> in;
    /// NaN stands for an empty cell.
    std::vector<double> values;
  };

  /// A number such as 1,234, read with its mark as the decimal one until the whole table is known.
  struct doubt {
    std::size_t row;
    std::size_t column;
    std::string text;
    char mark;
    double if_grouped;
  };

  std::string at_line(std::size_t line) const { return message(name_, ", line ", line, ": "); }

  std::size_t number_of(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(wanted_, name, &column::name) -
                                    wanted_.begin());
  }

  /// The error of `work`, with the line and the column before it.
  template <std::invocable Work>
  auto in_cell(std::size_t line, std::size_t k, const Work& work) const {
    try {
      return work();
    } catch (const input_error& failure) {
      throw input_error(message(at_line(line), wanted_[k].name, " ", failure.what()));
    }
  }

  /// The rows below the first that has all required columns.
  record_reader find_header(std::string_view text) {
    if (trimmed(text).empty()) throw input_error(name_ + " is empty");
    std::vector<std::string> least_missing = table_header({}, wanted_).missing;
    std::string where = ": its header needs that name, between commas, semicolons or tabs";
    for (const char separator : {',', ';', '\t'}) {
      separator_ = separator;
      record_reader rows(text, separator);
      for (record_reader above = rows; rows.next() && rows.line <= most_lines_above_header;
           above = rows) {
        if (take_header(rows)) {
          if (has_only_units(above)) take_units(above);
          return rows;
        }
        const table_header header(rows.fields, wanted_);
        if (header.missing.size() >= least_missing.size()) continue;
        least_missing = header.missing;
        where = message(" in its header, line ", rows.line);
      }
    }
    throw input_error(name_ + " has no column " + least_missing.front() + where);
  }

  bool take_header(const record_reader& rows) {
    const table_header header(rows.fields, wanted_);
    if (!header.missing.empty() || !rows.fault.empty()) return false;
    if (!header.twice.empty())
      throw input_error(at_line(rows.line) + "two columns are named '" + header.twice + "'");
    width_ = named_width_ = rows.fields.size();
    while (rows.fields[named_width_ - 1].empty()) --named_width_;
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      columns_[k] = {};
      if (!header.headings[k]) continue;
      columns_[k].field = header.headings[k]->field;
      columns_[k].renamed = header.headings[k]->has_other_name;
      if (const std::string& text = header.headings[k]->unit_text; !text.empty())
        columns_[k].in = in_cell(rows.line, k, [&] { return require_unit(text, wanted_[k].kind); });
    }
    return true;
  }

  std::string cell(const record_reader& rows, std::size_t k) const {
    const std::optional<std::size_t>& field = columns_[k].field;
    return field && *field < rows.fields.size() ? plain(rows.fields[*field]) : "";
  }

  bool has_only_units(const record_reader& rows) const {
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      const std::string text(trimmed(cell(rows, k), "[] "));
      if (!text.empty() && !find_unit(text, wanted_[k].kind)) return false;
    }
    return true;
  }

  /// A row next to the header that has units, and no numbers.
  bool take_units(const record_reader& rows) {
    std::vector<std::string> texts;
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      texts.emplace_back(trimmed(cell(rows, k), "[] "));
      if (numeral::parse(texts.back())) return false;
    }
    if (std::ranges::none_of(texts, [](const auto& text) { return parse_unit(text).has_value(); }))
      return false;
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      if (texts[k].empty() || texts[k] == "-") continue;
      columns_[k].in = in_cell(rows.line, k, [&] {
        const unit below = require_unit(texts[k], wanted_[k].kind);
        const unit above = columns_[k].in.value_or(below);
        if (above.factor != below.factor || above.offset != below.offset)
          throw input_error("has one unit in the header and another beside it");
        return below;
      });
    }
    return true;
  }

  /// It starts with #, but not as a spreadsheet's #N/A does, or a label such as #12.
  bool is_comment(const record_reader& rows) const {
    const std::string& first = rows.fields[0];
    if (!first.starts_with('#')) return false;
    bool has_data = true;
    for (std::size_t k = 0; k < wanted_.size(); ++k)
      has_data = has_data && (!columns_[k].field || numeral::parse(cell(rows, k)));
    if (has_data && is_digit(first[1])) return false;
    if (has_data) {
      throw input_error(at_line(rows.line) + shown(first) +
                        " is ambiguous: it may be a label, or turn its row into a comment");
    }
    const bool fault =
        first == "#N/A" || first.starts_with("###") ||
        (first.find(' ') == std::string::npos && first.find_first_of("!?") != std::string::npos);
    return !fault || rows.fields.size() == 1;
  }

  void check_shape(const record_reader& rows) const {
    for (std::size_t field = named_width_; field < rows.fields.size(); ++field) {
      const std::string& text = rows.fields[field];
      if (text.empty() || (field < width_ && (separator_ != ',' || !is_digit(text[0])))) continue;
      throw input_error(at_line(rows.line) + "it has more fields than the header" +
                        (separator_ == ',' ? "; decimal commas need semicolons" : ""));
    }
    const std::string label = lower_case(trimmed(rows.fields[0], " :"));
    if (label == "total" || label == "totals" || label == "sum" || label == "average")
      throw input_error(at_line(rows.line) + "a row of totals is no data: remove it");
  }

  void take_numbers(const record_reader& rows) {
    check_shape(rows);
    lines_.push_back(rows.line);
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      if (!columns_[k].field) continue;
      const std::string text = cell(rows, k);
      columns_[k].values.push_back(
          text.empty() ? std::nan("") : in_cell(rows.line, k, [&] { return number_in(text, k); }));
    }
  }

  double number_in(const std::string& text, std::size_t k) {
    const std::optional<numeral> number = numeral::parse(text);
    if (!number) throw input_error("must be a number, but is " + shown(text));
    const unit in = number->unit_text().empty()
                        ? columns_[k].in.value_or(unit{})
                        : require_unit(number->unit_text(), wanted_[k].kind);
    const auto with_mark = [&](char mark) {
      if (const std::optional<double> value = number->value(mark, in)) return *value;
      throw input_error("is out of range: " + shown(text));
    };
    if (const char mark = number->shown_mark()) {
      // A spreadsheet leaves what it takes for text as it is, such as 1.8e-05 among decimal commas.
      if (!number->has_exponent()) (mark == '.' ? shows_points_ : shows_commas_) = true;
      shows_groups_ = shows_groups_ || number->has(other_mark(mark));
      return with_mark(mark);
    }
    const char mark = number->doubtful_mark();
    if (mark == 0) return with_mark('.');
    doubts_.push_back({size() - 1, k, text, mark, with_mark(other_mark(mark))});
    return with_mark(mark);
  }

  /// The other numbers tell, or else a point is decimal if commas part the fields.
  void settle_doubts() {
    const bool points = shows_points_ || (!shows_commas_ && separator_ == ',');
    const bool is_known = points != shows_commas_;
    for (const doubt& each : std::exchange(doubts_, {})) {
      if (is_known && each.mark == (points ? '.' : ',')) continue;
      if (!is_known || !shows_groups_) {
        throw input_error(message(place(each.row), wanted_[each.column].name, " ",
                                  two_readings(each.text, each.mark)));
      }
      columns_[each.column].values[each.row] = each.if_grouped;
    }
  }

  std::string name_;
  std::vector<column> wanted_;
  std::vector<found_column> columns_;
  std::vector<std::size_t> lines_;

  char separator_ = ',';
  /// The header's fields, with and without the empty ones at its end.
  std::size_t width_ = 0;
  std::size_t named_width_ = 0;

  /// What the numbers that leave no doubt show: decimal marks, and groups by the other mark.
  bool shows_points_ = false;
  bool shows_commas_ = false;
  bool shows_groups_ = false;
  std::vector<doubt> doubts_;
};

}  // namespace twophase::detail::cases
