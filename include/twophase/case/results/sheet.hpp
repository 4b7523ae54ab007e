// Columns of numbers that the program writes as CSV, and reads back after a restart.
#pragma once

#include <twophase/case/table/records.hpp>

#include <twophase/io/atomic_file.hpp>

namespace twophase::detail::cases {

struct sheet {
  std::vector<std::string> names{};
  std::vector<std::vector<double>> columns{};

  std::size_t rows() const { return columns.empty() ? 0 : columns[0].size(); }

  /// From 0.
  std::size_t number_of(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  }
  bool has(std::string_view name) const { return number_of(name) < names.size(); }
  const std::vector<double>& operator[](std::string_view name) const {
    return columns.at(number_of(name));
  }

  void add_row(const std::vector<double>& values) {
    columns.resize(names.size());
    for (std::size_t k = 0; k < columns.size(); ++k) columns[k].push_back(values[k]);
  }

  void keep_rows(std::size_t count) {
    for (std::vector<double>& each : columns) each.resize(count);
  }

  [[gnu::flatten]] static void add_field(std::string& line, double value) {
    line += text_of(value);
    line += ',';
  }

  void write(const std::filesystem::path& path) const {
    atomic_file file(path);
    std::string line;
    const auto end_line = [&] {
      line.back() = '\n';
      file.write(line);
      line.clear();
    };
    for (const std::string& name : names) line += csv_field(name) + ',';
    end_line();
    for (std::size_t row = 0; row < rows(); ++row, end_line()) {
      for (const std::vector<double>& each : columns) add_field(line, each[row]);
    }
    file.commit();
  }

  /// Empty if the file is not there, or not as `write` left it.
  static sheet read(const std::filesystem::path& path) {
    constexpr std::uintmax_t most_megabytes = 2048;
    std::error_code absent;
    if (!std::filesystem::is_regular_file(path, absent)) return {};
    const std::string text = read_text(path, most_megabytes).text;
    record_reader lines(text, ',');
    lines.next();
    sheet found{lines.fields};
    for (std::vector<double> values(found.names.size()); lines.next(); found.add_row(values)) {
      if (lines.fields.size() != values.size()) return {};
      for (std::size_t k = 0; k < values.size(); ++k) {
        const std::string& field = lines.fields[k];
        const char* const last = field.data() + field.size();
        const auto [end, fault] = std::from_chars(field.data(), last, values[k]);
        if (fault != std::errc{} || end != last || !std::isfinite(values[k])) return {};
      }
    }
    return found;
  }
};

/// The nearest number of so many digits: 3 × 0.1 is then written as 0.3.
inline double to_digits(double value, int digits) {
  const std::string text = text_of(value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace twophase::detail::cases
