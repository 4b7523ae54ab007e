// The rows and fields of CSV text (RFC 4180), with any separator.
#pragma once

#include <twophase/case/table/text.hpp>

namespace twophase::detail::cases {

class record_reader {
 public:
  /// As many as a spreadsheet has.
  static constexpr std::size_t most_fields = 16384;

  record_reader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Reads the next row that is not blank, if there is one.
  bool next() {
    while (!rest_.empty()) {
      line = next_line_;
      fault = {};
      fields.clear();
      for (bool more = true; more && fault.empty();) {
        if (fields.size() == most_fields) fault = "it is above the limit of 16384 columns";
        more = read_field(fields.emplace_back());
      }
      const auto is_blank = [](const std::string& field) { return trimmed(field).empty(); };
      if (!fault.empty() || !std::ranges::all_of(fields, is_blank)) return true;
    }
    return false;
  }

  std::vector<std::string> fields;
  /// Where the row starts.
  std::size_t line = 0;
  /// Why the row is not whole, if it is not.
  std::string_view fault;

 private:
  /// Returns whether the row goes on.
  bool read_field(std::string& field) {
    const std::size_t start = rest_.find_first_not_of(' ');
    // Any later quote is an inch.
    if (start != std::string_view::npos && rest_[start] == '"') {
      rest_.remove_prefix(start + 1);
      read_quoted(field);
    }
    const std::array ends{separator_, '\n'};
    const std::size_t end = std::min(rest_.find_first_of(ends.data(), 0, 2), rest_.size());
    field += trimmed(rest_.substr(0, end));
    const bool more = end < rest_.size() && rest_[end] == separator_;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (!more) ++next_line_;
    return more;
  }

  void read_quoted(std::string& field) {
    for (;; field += '"', rest_.remove_prefix(1)) {
      const std::size_t end = rest_.find('"');
      if (end == std::string_view::npos) {
        fault = "a quote opens and never closes";
        return;
      }
      field += rest_.substr(0, end);
      next_line_ += static_cast<std::size_t>(std::ranges::count(rest_.substr(0, end), '\n'));
      rest_.remove_prefix(end + 1);
      if (!rest_.starts_with('"')) return;
    }
  }

  std::string_view rest_;
  char separator_;
  std::size_t next_line_ = 1;
};

/// Text as a field of a file with commas.
inline std::string csv_field(std::string_view text) {
  if (text.find_first_of(",;\"\n") == std::string_view::npos) return std::string(text);
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace twophase::detail::cases
