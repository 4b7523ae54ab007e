// A table of numbers with named columns, as a person or a spreadsheet saves it.
#pragma once

#include <twophase/core/error.hpp>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <vector>

namespace example {

namespace tp = twophase;

class table {
 public:
  /// The header is the first line that has all `required` names, in any case. Fields are parted by
  /// commas, semicolons or tabs; with the last two, numbers may have a decimal comma.
  table(const std::filesystem::path& path, const std::vector<std::string>& required)
      : name_(path.string()) {
    const std::string text = read(path);
    std::vector<std::string> least_missing = required;
    for (const char separator : {',', ';', '\t'}) {
      rows_ = split(text, separator);
      for (auto head = rows_.begin(); head != rows_.end(); ++head) {
        header_ = head->fields;
        std::vector<std::string> missing;
        std::ranges::copy_if(required, std::back_inserter(missing),
                             [&](const auto& name) { return !column_of(name); });
        if (missing.empty()) {
          rows_.erase(rows_.begin(), head + 1);
          decimal_comma_ = separator != ',' && has_decimal_comma();
          return;
        }
        if (missing.size() < least_missing.size()) least_missing = missing;
      }
    }
    throw tp::input_error(name_ + " has no column '" + least_missing.front() + "'");
  }

  std::size_t size() const { return rows_.size(); }
  std::string place(std::size_t row) const {
    return name_ + ", line " + std::to_string(rows_[row].line) + ": ";
  }

  /// Nothing if the column is absent or its cell empty.
  std::optional<double> find(std::size_t row, const std::string& name) const {
    const std::vector<std::string>& fields = rows_[row].fields;
    if (fields.size() > header_.size())
      throw tp::input_error(place(row) + "it has more fields than the header");
    const std::optional<std::size_t> column = column_of(name);
    if (!column || *column >= fields.size() || fields[*column].empty()) return {};
    std::string word = fields[*column];
    // Beside decimal commas a point may group thousands, so it is refused like a comma elsewhere.
    for (char& c : word)
      c = decimal_comma_ && c == ',' ? '.' : decimal_comma_ && c == '.' ? ',' : c;
    if (word.starts_with("−")) word.replace(0, std::string_view("−").size(), "-");
    double value = 0;
    const char* const last = word.data() + word.size();
    const auto [end, failure] =
        std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), last, value);
    if (failure != std::errc{} || end != last || !std::isfinite(value)) {
      throw tp::input_error(place(row) + name + " must be a plain number, but is '" +
                            fields[*column] + "'");
    }
    return value;
  }

  double at(std::size_t row, const std::string& name) const {
    if (const std::optional<double> value = find(row, name)) return *value;
    throw tp::input_error(place(row) + name + " is empty");
  }

 private:
  struct record {
    int line;
    std::vector<std::string> fields{};
  };

  /// Without its byte-order mark. Of UTF-16 only the ASCII is kept, which names and numbers are.
  static std::string read(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::ostringstream bytes;
    if (!file || std::filesystem::is_directory(path))
      throw tp::file_error(tp::file_fault::unreadable, path.string(),
                           "no such file, or no permission");
    bytes << file.rdbuf();
    const std::string raw = bytes.str();
    const bool big_endian = raw.starts_with("\xFE\xFF");
    if (!big_endian && !raw.starts_with("\xFF\xFE"))
      return raw.substr(raw.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    std::string text;
    for (std::size_t k = 2; k + 1 < raw.size(); k += 2)
      text += raw[big_endian ? k : k + 1] == 0 ? raw[big_endian ? k + 1 : k] : '?';
    return text;
  }

  /// Leaves out blank lines, those that start with #, and empty fields at the end of a line.
  static std::vector<record> split(const std::string& text, char separator) {
    std::vector<record> records;
    record current{1};
    std::string field;
    bool quoted = false;
    int line = 1;
    for (std::size_t k = 0; k <= text.size(); ++k) {
      const char c = k < text.size() ? text[k] : '\n';
      if (c == '\r' && text[k + 1] == '\n') continue;
      const bool ends_line = c == '\n' || c == '\r';
      line += ends_line ? 1 : 0;
      // A quote within a plain field is an inch.
      if (c == '"' && (quoted || trimmed(field).empty() || text[k - 1] == '"')) {
        quoted = !quoted;
      } else if ((quoted && k < text.size()) || !(ends_line || c == separator)) {
        field += c;
      } else {
        current.fields.push_back(trimmed(std::exchange(field, "")));
        if (!ends_line) continue;
        while (!current.fields.empty() && current.fields.back().empty()) current.fields.pop_back();
        if (!current.fields.empty() && !current.fields[0].starts_with('#'))
          records.push_back(current);
        current = {line};
      }
    }
    if (quoted)
      throw tp::input_error("a quote that opens in line " + std::to_string(records.back().line) +
                            " never closes");
    return records;
  }

  bool has_decimal_comma() const {
    const auto is_one = [](const std::string& field) {
      return field.find(',') != std::string::npos &&
             field.find_first_not_of("0123456789,.+-eE") == std::string::npos;
    };
    return std::ranges::any_of(
        rows_, [&](const record& row) { return std::ranges::any_of(row.fields, is_one); });
  }

  static std::string trimmed(const std::string& field) {
    constexpr const char* blanks = " \t\xC2\xA0";
    const std::size_t first = field.find_first_not_of(blanks);
    return first == std::string::npos
               ? ""
               : field.substr(first, field.find_last_not_of(blanks) + 1 - first);
  }

  /// The exact name comes first, since d and D may both be there.
  std::optional<std::size_t> column_of(const std::string& name) const {
    const auto lower = [](unsigned char c) { return std::tolower(c); };
    if (std::ranges::count(header_, name) > 1)
      throw tp::input_error(name_ + " has two columns '" + name + "'");
    auto found = std::ranges::find(header_, name);
    if (found == header_.end())
      found = std::ranges::find_if(header_, [&](const std::string& each) {
        return std::ranges::equal(each, name, {}, lower, lower);
      });
    if (found == header_.end()) return {};
    return static_cast<std::size_t>(found - header_.begin());
  }

  std::string name_;
  std::vector<std::string> header_;
  std::vector<record> rows_;
  bool decimal_comma_ = false;
};

}  // namespace example
