// The number in a cell, where a whole table decides what 1,234 means.
#pragma once

#include <twophase/case/table/heading.hpp>

namespace twophase::detail::cases {

/// A surveyor's station: 12+345 is 12 km and 345 m, and 12+50 is 1250 of the column's unit.
inline std::optional<double> station_in(const std::string& text, const std::optional<unit>& in) {
  const std::size_t plus = text.find('+');
  if (plus == std::string::npos || !calendar::count_in(text.substr(0, plus))) return {};
  const std::size_t digits = std::min(text.find_first_of(".,"), text.size()) - plus - 1;
  const std::optional<numeral> whole = numeral::parse(text.substr(0, plus) + text.substr(plus + 1));
  if (!whole || !whole->unit_text().empty() || (digits != 2 && digits != 3)) return {};
  const bool is_metric = !in || in->factor == 1000;
  if (digits == 2 && is_metric)
    throw input_error(message("is ambiguous: the station ", shown(text),
                              " may be in feet or in metres; give its unit"));
  return whole->value(whole->has(',') ? ',' : '.', is_metric ? unit{} : *in);
}

class cell_reader {
 public:
  /// A number such as 1,234, which is first read with its mark as the decimal one.
  struct doubt {
    std::size_t line;
    std::string column;
    std::string text;
    char mark;
  };

  /// The error's text goes on from the column's name.
  double read(const std::string& text, const std::optional<unit>& column_unit, const column& wanted,
              std::size_t line, bool& is_bare) {
    const std::optional<numeral> number = numeral::parse(text);
    const bool is_length = wanted.kind.is(kind::length);
    // 3/15 is more likely a date.
    if (!number || (number->is_fraction() && !is_length && number->unit_text().empty()))
      throw input_error("must be a number, but is " + shown(text));
    if (const auto station = is_length ? station_in(text, column_unit) : std::nullopt)
      return *station;
    is_bare = is_bare || (number->unit_text().empty() && !column_unit);
    const unit in = number->unit_text().empty() ? column_unit.value_or(unit{})
                                                : require_unit(number->unit_text(), wanted.kind);
    char mark = number->shown_mark();
    if (mark != 0) {
      // A spreadsheet leaves what it takes for text as it is, such as 1.8e-05 among decimal commas.
      if (!number->has_exponent()) (mark == '.' ? shows_points_ : shows_commas_) = true;
      shows_groups_ = shows_groups_ || number->has(other_mark(mark));
    } else if (mark = number->doubtful_mark(); mark != 0) {
      if (std::ranges::count(doubts_, mark, &doubt::mark) == 0)
        doubts_.push_back({line, wanted.name, text, mark});
      if (mark == group_mark_) mark = other_mark(mark);
    }
    if (const std::optional<double> value = number->value(mark == 0 ? '.' : mark, in))
      return *value;
    throw input_error("is out of range: " + shown(text));
  }

  /// The first doubt that the table leaves. The other numbers tell, or else a point is decimal if
  /// commas part the fields.
  std::optional<doubt> settle(bool is_between_commas) {
    const bool points = shows_points_ || (!shows_commas_ && is_between_commas);
    const bool is_known = points != shows_commas_;
    for (const doubt& each : doubts_) {
      if (is_known && each.mark == (points ? '.' : ',')) continue;
      if (!is_known || !shows_groups_) return each;
      group_mark_ = each.mark;
    }
    return {};
  }

  /// After `settle`: the doubtful numbers have groups of thousands, and must be read again.
  bool has_misread() const { return group_mark_ != 0; }

 private:
  /// What the numbers that leave no doubt show: decimal marks, and groups by the other mark.
  bool shows_points_ = false;
  bool shows_commas_ = false;
  bool shows_groups_ = false;
  char group_mark_ = 0;
  /// The first with each mark.
  std::vector<doubt> doubts_;
};

}  // namespace twophase::detail::cases
