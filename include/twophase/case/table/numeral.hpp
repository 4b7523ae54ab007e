// A number as it is written, with either decimal mark, groups of digits or a fraction, and a unit.
#pragma once

#include <twophase/case/table/dates.hpp>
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
    found.unit_ = trimmed(found.without_fraction(text.substr(end)));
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

  bool is_fraction() const { return parts_ != 1; }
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
      const long double converted =
          in.in_si(sign_.empty() ? whole_ + number / parts_ : number / parts_ - whole_);
      if (!(std::abs(converted) <= std::numeric_limits<double>::max())) return {};
      return static_cast<double>(converted);
    };
    return in.factor == 1 && in.offset == 0 && !is_fraction() ? convert(0.0) : convert(0.0L);
  }

 private:
  /// Takes the rest of 32/64, 2 1/2 or 2-7/8, whose numerator becomes the mantissa.
  std::string_view without_fraction(std::string_view rest) {
    if (rest.find('/') == std::string_view::npos) return rest;
    const auto take_count = [](std::string_view& text, char after) {
      unsigned count = 0;
      if (!text.starts_with(after)) return count;
      const char* const end = std::from_chars(&text[0] + 1, &text[0] + text.size(), count).ptr;
      text.remove_prefix(static_cast<std::size_t>(end - &text[0]));
      return count;
    };
    std::string all = " " + mantissa_;
    const std::size_t before_rest = all.size();
    std::string_view text = all.append(rest.substr(0, 32));
    const unsigned first = take_count(text, ' ');
    const unsigned second = take_count(text, text.starts_with('-') ? '-' : ' ');
    const unsigned parts = take_count(text, '/');
    if (parts > std::max(second, 1U) && exponent_.empty()) {
      whole_ = second > 0 ? first : 0;
      mantissa_ = message(second > 0 ? second : first);
      parts_ = parts;
      return rest.substr(all.size() - text.size() - before_rest);
    }
    // Or of 20.5/64.
    text = rest;
    if (const unsigned below = take_count(text, '/'); below > 0 && !has(',') && !has(' ')) {
      parts_ = below;
      return text;
    }
    return rest;
  }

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
  /// The number is whole + mantissa / parts.
  long double whole_ = 0;
  long double parts_ = 1;
};

inline std::string two_readings(std::string_view text, char mark) {
  return message("is ambiguous: the ", mark == '.' ? "point" : "comma", " in ", shown(text),
                 " may part decimals or thousands; write it with four decimals, or with no groups");
}

/// Whether the text is a number that has no unit to go wrong.
inline bool is_bare_number(std::string_view text) {
  const std::optional<numeral> number = numeral::parse(plain(text));
  return number && number->unit_text().empty();
}

/// "35 API" for "API 35", and so for SG.
inline std::string with_gravity_last(const std::string& text) {
  const std::size_t start = std::min(text.find_first_of("0123456789."), text.size());
  const std::string before = squeezed(text.substr(0, start));
  const bool is_first = (before == "api" || before == "sg") && text.find('-') == std::string::npos;
  return is_first ? text.substr(start) + " " + before : text;
}

/// Where the second part of "1 h 30 min" or 5' 6" starts, if the text is such a sum.
inline std::size_t start_of_smaller_part(std::string_view unit_text, const quantity& wanted) {
  const std::size_t start = unit_text.find_first_of("0123456789");
  const bool is_sum = (wanted.is(kind::time) || wanted.is(kind::length)) && unit_text.size() < 32 &&
                      start != std::string_view::npos && !find_unit(unit_text, wanted) &&
                      find_unit(trimmed(unit_text.substr(0, start)), wanted) &&
                      !is_bare_number(unit_text.substr(start));
  return is_sum ? start : 0;
}

/// One number with its unit, such as "2 in". The error's text goes on from the name of a key.
inline double parse_quantity(std::string_view text, const quantity& wanted) {
  if (const std::optional<moment> clock = parse_moment(plain(text));
      clock && !clock->has_date() && wanted.is(kind::time)) {
    if (clock->is_short_clock) throw input_error(two_clocks(text));
    return clock->seconds;
  }
  const std::optional<numeral> number = numeral::parse(with_gravity_last(plain(text)));
  if (!number) throw input_error(message("must be ", described(wanted), ", but is ", shown(text)));
  if (number->doubtful_mark() == ',') throw input_error(two_readings(text, ','));
  std::string_view unit_text = number->unit_text();
  double smaller_part = 0;
  if (const std::size_t start = start_of_smaller_part(unit_text, wanted)) {
    smaller_part = parse_quantity(unit_text.substr(start), wanted);
    unit_text = trimmed(unit_text.substr(0, start));
  }
  const unit in = unit_text.empty() ? unit{} : require_unit(unit_text, wanted);
  const std::optional<double> value = number->value(number->shown_mark() == ',' ? ',' : '.', in);
  if (!value || !std::isfinite(std::abs(*value) + smaller_part))
    throw input_error("is out of range: " + shown(text));
  return *value + std::copysign(smaller_part, *value);
}

}  // namespace twophase::detail::cases
