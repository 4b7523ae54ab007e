// What a user can say about a table, so that its file need not be edited.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

namespace twophase {

struct table_options {
  /// Of a workbook. By default it is the only one that has the columns.
  std::string sheet{};
  /// For a column's name, its heading in the file, or its number from "1".
  std::map<std::string, std::string> columns{};
  /// For a column's name, its unit.
  std::map<std::string, std::string> units{};
  /// Only the rows that have this text under this heading are read.
  std::map<std::string, std::string> rows{};
  /// Whether 01/02/2024 is in February.
  std::optional<bool> day_first{};
  /// A cell that is no number is then refused only when it is asked for.
  bool keeps_bad_rows = false;
  std::function<void(const std::string&)> on_warning{};
};

}  // namespace twophase
