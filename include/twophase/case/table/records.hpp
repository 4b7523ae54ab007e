// The rows and fields of CSV text (RFC 4180), with any separator, or of text in columns.
#pragma once

#include <twophase/case/table/text.hpp>

namespace twophase::detail::cases {

class record_reader {
 public:
  /// As many as a spreadsheet has.
  static constexpr std::size_t most_fields = 16384;

  /// Separators: any run of blanks and tabs; a run of two or more, so that a field may hold one.
  static constexpr char blanks = ' ';
  static constexpr char wide_blanks = '\v';

  record_reader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Reads the next row that is not blank, if there is one.
  bool next() {
    while (!rest_.empty()) {
      line = next_line_;
      fault = {};
      fields.clear();
      for (bool more = true; more && fault.empty();) {
        if (fields.size() == most_fields) fault = "it is above the limit of 16384 columns";
        more = is_in_columns() ? read_word() : read_field(fields.emplace_back());
      }
      const auto is_blank = [](const std::string& field) { return trimmed(field).empty(); };
      if (!fault.empty() || !std::ranges::all_of(fields, is_blank)) return true;
    }
    return false;
  }

  bool has_more_lines() const { return trimmed(rest_).find('\n') != std::string_view::npos; }
  std::size_t bytes_left() const { return rest_.size(); }
  char separator() const { return separator_; }
  /// Then no field can be empty, so a row with too few has lost its order.
  bool is_in_columns() const { return separator_ == blanks || separator_ == wide_blanks; }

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
    const auto ends_it = [&](char c) { return c == separator_ || c == '\n'; };
    const auto end = static_cast<std::size_t>(std::ranges::find_if(rest_, ends_it) - rest_.begin());
    field += trimmed(rest_.substr(0, end));
    const bool more = end < rest_.size() && rest_[end] == separator_;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (!more) ++next_line_;
    return more;
  }

  /// Returns whether the row goes on. What is in brackets stays with the word before: MD (m RKB).
  bool read_word() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    if (rest_.empty() || rest_[0] == '\n') {
      rest_.remove_prefix(std::min<std::size_t>(1, rest_.size()));
      ++next_line_;
      return false;
    }
    const bool in_brackets = rest_[0] == '(' || rest_[0] == '[';
    const bool in_quotes = rest_[0] == '"';
    std::size_t end = in_brackets ? rest_.find_first_of(")]\n")
                      : in_quotes ? rest_.find_first_of("\"\n", 1)
                                  : 0;
    const auto is_inner_blank = [&] {
      return separator_ == wide_blanks && rest_[end] == ' ' && end + 1 < rest_.size() &&
             rest_[end + 1] > ' ';
    };
    while ((end = rest_.find_first_of(" \t\n", end)) != std::string_view::npos && is_inner_blank())
      ++end;
    const std::string_view word = rest_.substr(0, end);
    rest_.remove_prefix(word.size());
    const bool follows_name = !fields.empty() && is_in_word(fields.back().back());
    if ((in_brackets && follows_name && separator_ == blanks) ||
        (fields.size() == 1 && fields[0] == "#")) {
      fields.back().append(" ").append(word);
    } else {
      fields.emplace_back(in_quotes && word.size() > 2 && word.back() == '"'
                              ? word.substr(1, word.size() - 2)
                              : word);
    }
    return true;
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
  if (text.find_first_of(",;\"\n") == std::string_view::npos && trimmed(text) == text)
    return std::string(text);
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace twophase::detail::cases
