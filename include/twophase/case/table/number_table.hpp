// The readers of tables that a user can call. docs/tables.md says what they take.
#pragma once

#include <twophase/case/table/survey.hpp>

namespace twophase {

struct table_column {
  std::string name;
  /// The SI unit, "deg" or "1". A number has it unless the table's header names another.
  std::string unit;
  bool required = true;
};

/// It has `size()`, `has(name)`, `at(row, name)`, `find(row, name)` for a cell that may be empty,
/// and `place(row)` to start a message with.
class number_table : detail::cases::table {
 public:
  number_table(const std::filesystem::path& path, const std::vector<table_column>& wanted,
               const table_options& options = {})
      : table(detail::cases::read_table(path, {with_kinds(wanted)}, options)) {
    if (options.on_warning) std::ranges::for_each(warnings, options.on_warning);
  }

  using table::at;
  using table::find;
  using table::has;
  using table::place;
  using table::size;

 private:
  static std::vector<detail::cases::column> with_kinds(const std::vector<table_column>& wanted) {
    using namespace detail::cases;
    std::vector<column> all;
    for (const table_column& each : wanted) {
      const std::optional<unit> given = parse_unit(plain(each.unit));
      const auto* const found =
          std::ranges::find(kind::all, given.value_or(unit{}).powers, &quantity::powers);
      if (!given || given->factor != 1 || given->offset != 0 || found == kind::all.end()) {
        throw input_error(
            detail::message("the column ", each.name, " needs an SI unit, not ", shown(each.unit)));
      }
      all.push_back({each.name, *found, each.required});
    }
    return all;
  }
};

/// A pipe's profile from a table of its course. A well's runs from its head down.
inline pipe_profile read_survey(const std::filesystem::path& path,
                                const table_options& options = {}) {
  using namespace detail::cases;
  const survey found(read_table(path, survey_columns(path.filename().string()), options));
  if (options.on_warning) std::ranges::for_each(found.warnings, options.on_warning);
  return found.profile();
}

}  // namespace twophase
