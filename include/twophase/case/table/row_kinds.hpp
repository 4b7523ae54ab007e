// Which rows below a header are data.
#pragma once

#include <twophase/case/table/header_search.hpp>

namespace twophase::detail::cases {

inline bool is_total(const std::vector<std::string>& fields) {
  const std::string label = lower_case(trimmed(fields[0], " :"));
  return is_among(label, "total totals sum average");
}

/// It starts with #, but not as a spreadsheet's #N/A does, or a label such as #12. The error's text
/// goes on from the line's place.
inline bool is_commented_out(const found_header& found, const std::vector<std::string>& fields) {
  if (!is_comment(fields)) return false;
  const std::string& first = fields[0];
  const auto [values, columns] = found.values_in(fields);
  const bool has_data = values == columns && !found.below.is_in_columns();
  if (has_data && is_digit(first[1])) return false;
  if (has_data) {
    throw input_error(shown(first) +
                      " is ambiguous: it may be a label, or turn its row into a comment");
  }
  return !is_fault_mark(first) || fields.size() == 1;
}

/// Text that may stand below the data: it has no numbers, or a label where a number should be.
inline bool is_note(const found_header& found, const std::vector<std::string>& fields) {
  if (is_total(fields)) return true;
  const auto is_plain_number = [&](const std::optional<heading>& at) {
    return at && at->field < fields.size() && !fields[at->field].empty() &&
           fields[at->field].find_first_not_of("0123456789.,-") == std::string::npos;
  };
  if (std::ranges::count_if(found.header.headings(), is_plain_number) > 1) return false;
  std::size_t numbers = 0;
  for (std::size_t k = 0; k < found.header.headings().size(); ++k) {
    const std::string text = found.cell(fields, k);
    if (text.empty()) continue;
    const bool is_number = (numeral::parse(text) && words_of(text).size() <= 2) || is_value(text);
    if (is_fault_mark(text) || (is_number && ++numbers > 1)) return false;
  }
  const bool has_label = !fields[0].empty() && is_letter(fields[0][0]);
  if (found.below.is_in_columns())
    return numbers == 0 || (has_label && fields.size() > 1 && is_letter(fields[1][0]));
  return numbers == 0 || (has_label && found.uses(0) && !is_value(fields[0]) &&
                          fields[0].find_first_of(" :") != std::string::npos);
}

/// Words alone among the data, such as a casing's name.
inline bool is_remark(const std::vector<std::string>& fields) {
  const auto is_filled = [](const std::string& field) { return !field.empty(); };
  if (std::ranges::count_if(fields, is_filled) != 1) return false;
  const std::string& text = *std::ranges::find_if(fields, is_filled);
  return words_of(text).size() > 1 && std::ranges::count_if(text, is_letter) > 3;
}

/// Why a row's fields do not match the header's; empty if they do.
inline std::string fault_of_shape(const found_header& found,
                                  const std::vector<std::string>& fields) {
  const char separator = found.below.separator();
  if (is_total(fields)) return "a row of totals is no data: remove it";
  if (found.below.is_in_columns()) {
    const std::size_t width = found.fields.size();
    if (fields.size() == width ||
        (fields.size() > width && is_letter(fields[width][0]) && !parse_unit(fields[width])))
      return {};
    return message("it has ", fields.size(), " fields between blanks, and the header has ", width);
  }
  if (found.is_in_sheet) return {};
  std::size_t named = found.fields.size();
  while (named > 0 && found.fields[named - 1].empty() && !found.uses(named - 1)) --named;
  for (std::size_t field = named; field < fields.size(); ++field) {
    const std::string& text = fields[field];
    if (text.empty() || (field < found.fields.size() && (separator != ',' || !is_digit(text[0]))))
      continue;
    return message("it has more fields than the header",
                   separator == ',' ? "; decimal commas need semicolons" : "");
  }
  return {};
}

}  // namespace twophase::detail::cases
