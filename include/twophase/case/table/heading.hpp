// Finds the columns that a program wants among the fields of one row.
#pragma once

#include <twophase/case/table/numeral.hpp>
#include <twophase/case/table/table_options.hpp>

namespace twophase::detail::cases {

/// Other names of a column, `squeezed` and between blanks. Of two headings, the lower level wins.
struct aliases {
  int level;
  std::string names;
  /// That of a number under such a heading, unless the table gives another.
  std::string unit{};
};

/// From this level on, a name is only the trade's, and its row may be a title.
inline constexpr int loose_level = 3;

struct column {
  std::string name;
  quantity kind;
  bool required = true;
  /// That of its own name.
  int level = 0;
  std::vector<aliases> other_names{};
};

/// Where a table has a column.
struct heading {
  std::size_t field{};
  /// -1 if the user has named it.
  int level = -1;
  /// How far it is from the plain name.
  int distance = 0;
  /// The name that it goes by, `squeezed`.
  std::string name{};
  std::string unit_text{};
  std::string usual_unit{};
  /// Another heading is just as good.
  bool is_tied = false;
  /// The names of worse headings for the same thing, between blanks.
  std::string rivals{};
  /// Its cells are dates; or they are clock times, whose dates stand in another field.
  bool has_dates = false;
  std::optional<std::size_t> field_of_dates{};

  std::pair<int, int> rank() const { return {level, distance}; }
};

/// A heading, cut after one of its words.
struct cut_heading {
  std::string_view name;
  std::string squeezed_name;
  std::string_view rest;
};

/// The longest name first.
inline std::vector<cut_heading> cuts_of(std::string_view text) {
  std::vector<cut_heading> cuts;
  for (std::size_t end = text.size(); end > 0; --end) {
    const bool ends_word =
        is_in_word(text[end - 1]) && (end == text.size() || !is_in_word(text[end]));
    if (!ends_word && end < text.size()) continue;
    std::string_view rest = text.substr(end);
    rest.remove_prefix(std::min(rest.find_first_not_of(" _,/:.*#-)]}"), rest.size()));
    if (ends_word)
      cuts.push_back({trimmed(text.substr(0, end), "# "), squeezed(text.substr(0, end)), rest});
  }
  return cuts;
}

/// "m" of "[m]", " (m)" and "m".
inline std::string_view without_brackets(std::string_view text) {
  text = trimmed(text);
  const bool has_them = text.size() > 1 && text.find_first_of("[({") == 0 &&
                        text.find_last_of("])}") == text.size() - 1;
  return has_them ? trimmed(text.substr(1, text.size() - 2)) : text;
}

/// The unit in "km", "in km" or "kg_per_s", if it is one of that quantity.
inline std::optional<std::string> unit_after_name(std::string_view rest, const quantity& wanted) {
  std::string text(rest);
  boost::replace_all(text, "_per_", "/");
  std::ranges::replace(text, '_',
                       wanted.is(kind::viscosity) || wanted.is(kind::length) ? ' ' : '/');
  if (lower_case(text).starts_with("in ")) text.erase(0, 3);
  if (!find_unit(text, wanted) && two_meanings(text).empty()) return {};
  return text;
}

/// Takes "Distance [km]", "distance (km)", "distance_km", "distance / km" and the like. Without
/// brackets, only a unit of the right kind may follow the name.
inline std::optional<heading> with_unit(const cut_heading& cut, const quantity& wanted) {
  heading found{.name = cut.squeezed_name};
  if (const std::string_view inner = without_brackets(cut.rest);
      inner != cut.rest || inner.empty()) {
    found.unit_text = inner;
    return found;
  }
  // D_in may be the inner bore.
  if (cut.name.size() == 1 && lower_case(cut.rest) == "in") return {};
  const std::optional<std::string> text = unit_after_name(cut.rest, wanted);
  if (!text) return {};
  found.unit_text = *text;
  found.distance = 1;
  return found;
}

/// Of a heading whose name is not known.
inline std::string unit_at_end(const std::vector<cut_heading>& cuts, const quantity& wanted) {
  std::string text;
  for (const cut_heading& cut : cuts) {
    if (const auto found = with_unit(cut, wanted)) text = found->unit_text;
  }
  return text;
}

/// Whether a heading is the one that a user has typed, with or without its unit.
inline std::optional<heading> as_named(const std::vector<cut_heading>& cuts,
                                       const std::string& name, const quantity& wanted) {
  const auto named = std::ranges::find(cuts, squeezed(name), &cut_heading::squeezed_name);
  if (named == cuts.end()) return {};
  std::optional<heading> found = with_unit(*named, wanted);
  if (!found) return {};
  found->distance += plain(name).starts_with(named->name) ? 0 : 2;
  if (named->rest.empty()) found->unit_text = unit_at_end(cuts, wanted);
  return found;
}

/// One row, read as a header.
class table_header {
 public:
  table_header(const std::vector<std::string>& fields, const std::vector<column>& wanted,
               const table_options& options)
      : wanted_(&wanted), headings_(wanted.size()) {
    constexpr std::size_t longest_heading = 100;
    for (std::size_t field = 0; field < fields.size(); ++field) {
      if (fields[field].size() > longest_heading || std::ranges::none_of(fields[field], is_letter))
        continue;
      const std::string text = plain(fields[field]);
      const std::vector<cut_heading> cuts = cuts_of(text);
      if (!take_named(cuts, field, options)) take_known(cuts, field, options);
    }
    for (const auto& [name, text] : options.columns) {
      const int number = calendar::count_in(text).value_or(0);
      if (number == 0) continue;
      heading& found =
          (*this)[name].emplace(heading{.field = static_cast<std::size_t>(number - 1)});
      if (found.field >= fields.size()) continue;
      const quantity& its_kind = std::ranges::find(wanted, name, &column::name)->kind;
      const std::string words = plain(fields[found.field].substr(0, longest_heading));
      const std::string_view alone = without_brackets(words);
      const bool is_unit =
          alone != words || (find_unit(alone, its_kind) && (alone.size() > 1 || alone == "m"));
      found.unit_text = is_unit ? std::string(alone) : unit_at_end(cuts_of(words), its_kind);
    }
  }

  std::optional<heading>& operator[](std::string_view name) {
    return headings_.at(static_cast<std::size_t>(std::ranges::find(*wanted_, name, &column::name) -
                                                 wanted_->begin()));
  }
  /// By wanted column.
  const std::vector<std::optional<heading>>& headings() const { return headings_; }

 private:
  void offer(std::size_t k, heading found, std::size_t field) {
    std::optional<heading>& best = headings_[k];
    if (best && best->rank() < found.rank()) {
      best->rivals += " " + found.name;
      return;
    }
    if (best) found.rivals = best->rivals + " " + best->name;
    found.field = field;
    found.is_tied = best && best->rank() == found.rank();
    best = std::move(found);
  }

  bool take_named(const std::vector<cut_heading>& cuts, std::size_t field,
                  const table_options& options) {
    bool is_named = false;
    for (std::size_t k = 0; k < wanted_->size(); ++k) {
      const auto name = options.columns.find((*wanted_)[k].name);
      if (name == options.columns.end()) continue;
      if (const std::optional<heading> found = as_named(cuts, name->second, (*wanted_)[k].kind)) {
        offer(k, *found, field);
        is_named = true;
      }
    }
    return is_named;
  }

  /// The longest name that any column has decides: "Depth (MD)" is no depth.
  void take_known(const std::vector<cut_heading>& cuts, std::size_t field,
                  const table_options& options) {
    for (const cut_heading& cut : cuts) {
      bool is_known = false;
      for (std::size_t k = 0; k < wanted_->size(); ++k) {
        const std::optional<heading> found = under_any_name(cut, (*wanted_)[k]);
        if (found && !options.columns.contains((*wanted_)[k].name)) offer(k, *found, field);
        is_known = is_known || found;
      }
      if (is_known) return;
    }
  }

  static std::optional<heading> under_any_name(const cut_heading& cut, const column& wanted) {
    const auto other = std::ranges::find_if(wanted.other_names, [&](const aliases& each) {
      return is_among(cut.squeezed_name, each.names);
    });
    const bool is_own = cut.squeezed_name.size() <= wanted.name.size() &&
                        cut.squeezed_name == squeezed(wanted.name);
    if (!is_own && other == wanted.other_names.end()) return {};
    std::optional<heading> found = with_unit(cut, wanted.kind);
    if (!found) return {};
    found->level = is_own ? wanted.level : other->level;
    // Depth_ft_KB is the trade's, and does not come before a plain TVD.
    if (found->distance > 0 && wanted.kind.is(kind::length) && !parse_unit(found->unit_text))
      found->level = std::max(found->level, loose_level);
    if (!is_own) found->usual_unit = other->unit;
    // The letter case decides only if, say, d and D are both there, and so do the gaps.
    if (is_own &&
        (cut.name.size() == 1 ? cut.name != wanted.name : cut.name.size() != wanted.name.size()))
      found->distance += 2;
    return found;
  }

  const std::vector<column>* wanted_;
  std::vector<std::optional<heading>> headings_;
};

/// The columns that a program can use.
struct table_request {
  std::vector<column> columns;
  /// Drops the headings that are not to be read, and gives the name of one that is missing, if any.
  /// By default each column is read, and is missing if it is required.
  std::function<std::string(table_header&)> choose{};
  /// Keys that would name the columns, for a refusal to show.
  std::string example_keys{};
  /// Whether a row that has nothing in these columns is left out, as it may be beside another
  /// table.
  bool passes_empty_rows = false;

  std::string advice() const {
    if (example_keys.empty()) return {};
    return ". Keys can give each column's heading or number, and its unit, as in " + example_keys;
  }

  std::string missing_from(table_header& header, const table_options& options) const {
    for (const auto& [name, text] : options.columns) {
      if (!header[name]) return shown(text);
    }
    if (choose) return choose(header);
    for (const column& each : columns) {
      if (each.required && !header[each.name]) return "'" + each.name + "'";
    }
    return {};
  }
};

}  // namespace twophase::detail::cases
