// Finds the columns that a program wants among the first rows of a table.
#pragma once

#include <twophase/case/table/records.hpp>
#include <twophase/case/table/units.hpp>

namespace twophase::detail::cases {

struct column {
  std::string name;
  quantity kind;
  bool required = true;
  /// A required column whose place this one can take.
  std::string instead_of{};
  std::vector<std::string> other_names{};
};

/// Where a table has a column, and with what unit in its heading.
struct heading {
  std::size_t field;
  std::string unit_text;
  /// How far it is from the plain name; the nearest heading wins.
  int distance;
  bool has_other_name = false;
};

/// "Rho L" and "rho-l" become "Rho_L" and "rho_l".
inline std::string as_identifier(std::string_view words) {
  std::string name;
  for (const char c : words) {
    const bool gap = std::string_view(" _-[](){},").find(c) != std::string_view::npos;
    if (!gap || !name.ends_with('_')) name += gap ? '_' : c;
  }
  return std::string(trimmed(name, "_#"));
}

/// Takes "distance", "Distance [km]", "distance (km)", "distance_km", "distance / km" and the like.
inline std::optional<heading> as_heading(const std::string& text, std::size_t field,
                                         const column& wanted) {
  const auto named = [&](std::string_view words, std::string_view unit_text,
                         int distance) -> std::optional<heading> {
    const std::string name = as_identifier(words);
    if (lower_case(name) != lower_case(wanted.name)) return {};
    // The letter case decides only if, say, d and D are both there.
    const bool other_case = name.size() == 1 && name != wanted.name;
    return heading{field, std::string(unit_text), distance + (other_case ? 2 : 0)};
  };
  const std::string_view all = text;
  if (auto whole = named(all, "", 0)) return whole;
  if (const std::size_t open = all.find_first_of("[({");
      open != std::string_view::npos && all.find_last_of("])}") == all.size() - 1) {
    if (auto bracketed =
            named(all.substr(0, open), trimmed(all.substr(open + 1, all.size() - open - 2)), 0))
      return bracketed;
  }
  // Without brackets, only a unit of the right kind marks the column. D_in may be the inner bore.
  const std::size_t end = wanted.name.size();
  if (all.size() <= end || std::string_view(" _,/").find(all[end]) == std::string_view::npos)
    return {};
  std::string_view rest = trimmed(all.substr(end), " _,/");
  if (lower_case(rest).starts_with("in ")) {
    rest.remove_prefix(3);
  } else if (end == 1 && lower_case(rest) == "in") {
    return {};
  }
  std::string unit_text(rest);
  std::ranges::replace(unit_text, '_', wanted.kind.powers == kind::viscosity.powers ? ' ' : '/');
  if (!find_unit(unit_text, wanted.kind)) return {};
  return named(all.substr(0, end), unit_text, 1);
}

inline std::optional<heading> under_any_name(const std::string& text, std::size_t field,
                                             const column& wanted) {
  std::optional<heading> found = as_heading(text, field, wanted);
  for (const std::string& name : wanted.other_names) {
    if (found) break;
    found = as_heading(text, field, {name, wanted.kind});
    if (found) found = {field, found->unit_text, found->distance + 4, true};
  }
  return found;
}

/// One row, read as a header.
struct table_header {
  /// By wanted column.
  std::vector<std::optional<heading>> headings;
  std::vector<std::string> missing;
  /// A column that stands twice, if any.
  std::string twice;

  table_header(const std::vector<std::string>& fields, const std::vector<column>& wanted)
      : headings(wanted.size()) {
    constexpr std::size_t longest_heading = 100;
    std::vector<bool> ties(wanted.size());
    for (std::size_t field = 0; field < fields.size(); ++field) {
      if (fields[field].size() > longest_heading) continue;
      const std::string text = plain(fields[field]);
      for (std::size_t k = 0; k < wanted.size(); ++k) {
        const std::optional<heading> found = under_any_name(text, field, wanted[k]);
        if (!found || (headings[k] && headings[k]->distance < found->distance)) continue;
        ties[k] = headings[k] && headings[k]->distance == found->distance;
        headings[k] = found;
      }
    }
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      if (ties[k]) twice = wanted[k].name;
      std::vector<std::string> names;
      bool there = !wanted[k].required;
      for (std::size_t j = 0; j < wanted.size(); ++j) {
        if (j != k && wanted[j].instead_of != wanted[k].name) continue;
        names.push_back("'" + wanted[j].name + "'");
        there = there || headings[j];
      }
      if (!there) missing.push_back(listed(names));
    }
  }
};

}  // namespace twophase::detail::cases
