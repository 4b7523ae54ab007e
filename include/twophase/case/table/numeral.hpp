// A number as it is written, with either decimal mark, groups of digits and a unit.
#pragma once

#include <twophase/case/table/units.hpp>

#include <charconv>

namespace twophase::detail::cases {

inline char other_mark(char mark) {
  return mark == '.' ? ',' : '.';
}

class numeral {
 public:
  /// Of `plain` text. Nothing if it does not start with a well-formed number.
  static std::optional<numeral> parse(std::string_view text) {
    numeral found;
    if (text.starts_with('-')) found.sign_ = "-";
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    std::size_t end = 0;
    const auto digit_at = [&](std::size_t k) { return k < text.size() && is_digit(text[k]); };
    while (end < text.size() && (digit_at(end) || text[end] == '.' || text[end] == ',' ||
                                 ((text[end] == ' ' || text[end] == '\'') && digit_at(end + 1))))
      ++end;
    found.mantissa_ = text.substr(0, end);
    text.remove_prefix(end);

    end = 0;
    if (text.starts_with('e') || text.starts_with('E')) {
      end = text.size() > 1 && (text[1] == '+' || text[1] == '-') ? 2 : 1;
      if (!digit_at(end)) return {};
      while (digit_at(end)) ++end;
    }
    found.exponent_ = text.substr(0, end);
    found.unit_ = trimmed(text.substr(end));
    if (!found.digits('.') && !found.digits(',')) return {};
    return found;
  }

  const std::string& unit_text() const { return unit_; }

  /// The decimal mark that the number itself shows, or 0.
  char shown_mark() const {
    const bool point = digits('.').has_value();
    return point == digits(',').has_value() ? '\0' : point ? '.' : ',';
  }

  /// The mark in 1.234 or 1,234, which may part decimals or thousands; else 0.
  char doubtful_mark() const {
    const std::size_t place = mantissa_.find_first_of(".,");
    return place != std::string::npos && shown_mark() == 0 ? mantissa_[place] : '\0';
  }

  bool has_exponent() const { return !exponent_.empty(); }
  bool has(char mark) const { return mantissa_.find(mark) != std::string::npos; }

  /// Nothing if it cannot have this decimal mark, or is beyond the range of a double.
  std::optional<double> value(char decimal_mark, const unit& in) const {
    const std::optional<std::string> word = digits(decimal_mark);
    if (!word) return {};
    const std::string text = sign_ + *word + exponent_;
    const auto convert = [&](auto number) -> std::optional<double> {
      if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc{})
        return {};
      const long double converted = number * in.factor + in.offset;
      if (!(std::abs(converted) <= std::numeric_limits<double>::max())) return {};
      return static_cast<double>(converted);
    };
    return in.factor == 1 && in.offset == 0 ? convert(0.0) : convert(0.0L);
  }

 private:
  /// The mantissa as C writes it, if it is well formed with this decimal mark.
  std::optional<std::string> digits(char decimal_mark) const {
    const std::string_view all = mantissa_;
    const std::string_view whole = all.substr(0, all.find(decimal_mark));
    const std::string_view fraction = all.substr(std::min(whole.size() + 1, all.size()));
    if (!std::ranges::all_of(fraction, is_digit) || whole.size() + fraction.size() == 0) return {};
    std::string word(whole);
    const std::size_t first = whole.find_first_not_of("0123456789");
    if (first != std::string_view::npos) {
      // Groups of three, after one to three digits that do not start with 0.
      if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0 ||
          !exponent_.empty())
        return {};
      for (std::size_t k = first; k < whole.size(); ++k) {
        if ((k - first) % 4 == 0 ? whole[k] != whole[first] : !is_digit(whole[k])) return {};
      }
      std::erase(word, whole[first]);
    }
    return word.append(".").append(fraction);
  }

  std::string sign_;
  std::string mantissa_;
  std::string exponent_;
  std::string unit_;
};

inline std::string two_readings(std::string_view text, char mark) {
  return message("is ambiguous: the ", mark == '.' ? "point" : "comma", " in ", shown(text),
                 " may part decimals or thousands; write it with four decimals, or with no groups");
}

/// One number with its unit, such as "2 in". The error's text goes on from the name of a key.
inline double parse_quantity(std::string_view text, const quantity& wanted) {
  const std::optional<numeral> number = numeral::parse(plain(text));
  if (!number) throw input_error(message("must be ", described(wanted), ", but is ", shown(text)));
  // A fraction, as in a choke of "32/64 in".
  if (const std::string& rest = number->unit_text(); rest.starts_with('/') && is_digit(rest[1])) {
    const std::size_t end = std::min(rest.find_first_not_of("0123456789", 1), rest.size());
    const double parts = std::strtod(rest.substr(1, end - 1).c_str(), nullptr);
    const unit in = end == rest.size() ? unit{} : require_unit(trimmed(rest.substr(end)), wanted);
    const std::optional<double> value =
        number->value('.', {in.factor / std::max(parts, 1.0), {}, in.offset});
    if (value && parts >= 1 && !number->has(',')) return *value;
  }
  if (number->doubtful_mark() == ',') throw input_error(two_readings(text, ','));
  const unit in = number->unit_text().empty() ? unit{} : require_unit(number->unit_text(), wanted);
  const std::optional<double> value = number->value(number->shown_mark() == ',' ? ',' : '.', in);
  if (!value) throw input_error("is out of range: " + shown(text));
  return *value;
}

}  // namespace twophase::detail::cases
