// The text of a workbook's cells (ECMA-376, part 1, section 18): strings, numbers, dates and
// formats.
#pragma once

#include <twophase/case/table/numeral.hpp>

#include <pugixml.hpp>

namespace twophase::detail::cases::xlsx {

/// Some writers give every name a prefix.
template <class Node>
bool is_named(const Node& node, std::string_view name) {
  const std::string_view full = node.name();
  return full.substr(full.find(':') + 1) == name;
}

inline std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (is_named(node, name)) found.push_back(node);
  }
  return found;
}

inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node, name); });
}

/// Whole, or in runs of several fonts.
inline std::string text_in(pugi::xml_node string) {
  std::string text = child(string, "t").text().get();
  for (const pugi::xml_node run : children(string, "r")) text += child(run, "t").text().get();
  boost::replace_all(text, "_x000D_", " ");
  return text;
}

enum class format : std::uint8_t { number, percent, date, clock };

/// `code` is that of a format which the workbook defines; the others have fixed numbers.
inline format format_of(unsigned id, std::string_view code) {
  if (code.empty()) {
    if (id == 9 || id == 10) return format::percent;
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47))
      return format::clock;
    const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? format::date : format::number;
  }
  std::string letters;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char c = code[k];
    const bool is_elapsed =
        c == '[' && k + 1 < code.size() &&
        std::string_view("hms").find(lower_letter(code[k + 1])) != std::string_view::npos &&
        code.substr(k + 1, 3).find(']') != std::string_view::npos;
    if (is_elapsed) return format::clock;
    if (c == '"' || c == '[') k = std::min(code.find(c == '"' ? '"' : ']', k + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++k;
    letters += lower_letter(c);
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  if (has("dy")) return format::date;
  if (has("hs") && has(":")) return format::clock;
  return has("%") ? format::percent : format::number;
}

/// The unit that a format such as 0.0 "ft" shows after its number, if any.
inline std::string unit_of_format(std::string_view code) {
  code = code.substr(0, code.find(';'));
  const std::size_t last_digit = code.substr(0, code.find('"')).find_last_of("0#?");
  if (last_digit == std::string_view::npos) return {};
  std::string text(code.substr(last_digit + 1, 64));
  std::erase_if(text, [](char c) { return c == '"' || c == '\\'; });
  text = plain(text);
  const std::optional<unit> found = parse_unit(text);
  return found && found->powers != dimension{} ? " " + text : "";
}

struct cell_style {
  format shown_as = format::number;
  std::string unit_text{};
};

inline std::string padded(std::int64_t number, std::size_t width) {
  const std::string digits = message(number);
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

inline std::string clock_text(std::int64_t milliseconds) {
  const std::int64_t seconds = milliseconds / 1000;
  return message(seconds / 3600, ":", padded(seconds / 60 % 60, 2), ":", padded(seconds % 60, 2),
                 milliseconds % 1000 == 0 ? "" : "." + padded(milliseconds % 1000, 3));
}

/// A cell's number as text that the reader of tables cannot mistake.
inline std::string number_text(std::string_view written, format shown_as, bool from_1904) {
  constexpr double last_day = 2958466;  // the end of 9999
  constexpr std::int64_t day = 86'400'000;
  double value = 0;
  if (std::from_chars(written.data(), written.data() + written.size(), value).ec != std::errc{})
    return std::string(written);
  if ((shown_as == format::date || shown_as == format::clock) && value >= 0 && value < last_day) {
    const std::int64_t time = std::llround(value * day);
    if (shown_as == format::clock) return clock_text(time);
    using namespace std::chrono;
    const sys_days zero = from_1904 ? sys_days{year{1904} / 1 / 1} : sys_days{year{1899} / 12 / 30};
    const year_month_day date{zero + days{time / day}};
    return message(int{date.year()}, "-", padded(unsigned{date.month()}, 2), "-",
                   padded(unsigned{date.day()}, 2), " ", clock_text(time % day));
  }
  std::string text = shown_as == format::percent ? text_of(100 * value, 15) : text_of(value);
  const std::optional<numeral> number = numeral::parse(text);
  if (number && number->doubtful_mark() != 0) text += '0';
  return shown_as == format::percent ? text + " %" : text;
}

/// From 0, of a reference such as AB12.
inline std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char c :
       reference.substr(0, std::min<std::size_t>(4, reference.find_first_of("0123456789"))))
    column = 26 * column + static_cast<std::size_t>(lower_letter(c) - 'a' + 1);
  return column == 0 ? std::nullopt : std::optional(column - 1);
}

}  // namespace twophase::detail::cases::xlsx
