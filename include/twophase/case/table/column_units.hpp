// The units of a table's columns, from wherever it states them. What looks like a unit and is not
// taken as one gets an error or a warning.
#pragma once

#include <twophase/case/table/header_search.hpp>

namespace twophase::detail::cases {

inline std::string at_line(const std::string& table_name, std::size_t line) {
  return message(table_name, ", line ", line, ": ");
}

class column_units {
 public:
  column_units(std::string table_name, const found_header& found, const table_request& request,
               const table_options& options)
      : day_first(options.day_first),
        name_(std::move(table_name)),
        found_(found),
        request_(request),
        columns_(request.columns.size()) {
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      const auto key = options.units.find(request.columns[k].name);
      if (key != options.units.end() && is_used(k)) {
        columns_[k].stated = required(0, k, plain(key->second));
        columns_[k].is_from_key = true;
      }
      if (is_used(k)) state(found.line, k, found.header.headings()[k]->unit_text);
    }
  }

  /// Nothing if the numbers are bare.
  std::optional<unit> of(std::size_t k) const {
    if (columns_[k].stated || !is_used(k)) return columns_[k].stated;
    return find_unit(found_.header.headings()[k]->usual_unit, kind_of(k));
  }

  /// The lines above the header: titles, and perhaps a last one of units.
  void read_above(std::string_view text) {
    std::vector<std::pair<std::size_t, std::vector<std::string>>> above;
    const std::size_t end = found_.line + (found_.is_absent ? 1 : 0);
    for (record_reader rows(text, found_.below.separator()); rows.next() && rows.line < end;)
      above.emplace_back(rows.line, rows.fields);
    if (found_.has_two_rows) above.pop_back();
    if (!above.empty() && !found_.is_absent &&
        take_row_above(above.back().first, above.back().second))
      above.pop_back();
    for (const auto& [line, fields] : above) read_note(line, fields, true);
  }

  /// Returns whether a row between the header and the data is one of units.
  bool take_row_below(std::size_t line, const std::vector<std::string>& fields) {
    const std::vector<std::string> texts = texts_in(fields);
    if (std::ranges::any_of(texts, is_value) || found_.is_absent) return false;
    const auto filled =
        std::ranges::count_if(texts, [](const auto& text) { return !text.empty(); });
    const bool is_plainly_so =
        !is_comment(fields) && (filled > 1 || std::ranges::count(texts, "-") > 0);
    if (!is_in_step(fields) || (!is_plainly_so && !has_only_units(texts))) return false;
    for (std::size_t k = 0; k < texts.size(); ++k) {
      if (texts[k] != "-" && !yields_to_header(fields, k)) state(line, k, texts[k]);
    }
    return true;
  }

  /// Looks for units in text that is no data. Above the data, "Depth units: ft" is taken at its
  /// word.
  void read_note(std::size_t line, const std::vector<std::string>& fields, bool is_above = false) {
    constexpr std::size_t most_notes = 1000;
    constexpr std::size_t longest = 500;
    if (++notes_read_ > most_notes) return;
    std::string text;
    for (const std::string& field : fields) {
      if (text.size() < longest) text += plain(field.substr(0, longest)) + ' ';
    }
    const auto says = [lower = lower_case(text)](const char* word) {
      return lower.find(word) != std::string::npos;
    };
    const bool is_imperial = says("imperial") || says("100ft") || says("100 ft") ||
                             (says("unit") && (says("field") || says("english")));
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (is_used(k) && is_imperial && columns_[k].mention.empty())
        columns_[k].mention = at_line(name_, line) + "it speaks of field units";
      if (is_used(k) && kind_of(k).is(kind::pressure) && says("gauge") &&
          of(k).value_or(unit{}).offset == 0 && !std::exchange(has_doubted_gauge_, true))
        warnings_.push_back(message(at_line(name_, line), "it mentions gauge, but ",
                                    request_.columns[k].name,
                                    " is read as absolute; barg and psig are gauge"));
      const std::vector<std::string> named =
          is_used(k) && !of(k) ? units_in(text, k) : std::vector<std::string>{};
      if (is_above && named.size() == 1 && says("depth") && says("unit") &&
          request_.columns[k].name.ends_with("depth")) {
        state(line, k, named[0]);
        continue;
      }
      for (const std::string& word : named) {
        if (columns_[k].mention.empty() && find_unit(word, kind_of(k))->in_si(1) != 1)
          columns_[k].mention = message(at_line(name_, line), "it mentions ", shown(word));
      }
    }
  }

  /// Refuses `roughness_furlong` where `roughness` is wanted and need not be there.
  void check_near_misses(const std::vector<std::string>& first_row) {
    for (std::size_t field = 0; field < std::min(found_.fields.size(), first_row.size()); ++field) {
      const std::string text = plain(found_.fields[field].substr(0, 100));
      if (found_.uses(field) || !is_value(first_row[field])) continue;
      // A column in feet suggests that those with no unit are too.
      if (lower_case(text).find("ft") != std::string::npos) read_note(found_.line, {text});
      if (request_.choose) continue;
      for (const cut_heading& cut : cuts_of(text)) {
        for (std::size_t k = 0; k < columns_.size(); ++k) {
          const bool has_its_name = cut.squeezed_name == squeezed(request_.columns[k].name);
          const bool has_its_unit = without_brackets(cut.rest) != cut.rest &&
                                    find_unit(without_brackets(cut.rest), kind_of(k));
          if (is_used(k) || cut.rest.empty() || !(has_its_name || has_its_unit)) continue;
          if (has_its_name && !is_qualifier(cut.rest)) required(found_.line, k, cut.rest);
          warnings_.push_back(message(at_line(name_, found_.line), shown(text),
                                      " is not taken for ", request_.columns[k].name));
        }
      }
    }
  }

  /// `is_bare(k)` tells whether column k has numbers with no unit of their own.
  std::vector<std::string> warnings(const std::function<bool(std::size_t)>& is_bare) const {
    std::vector<std::string> all = warnings_;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (columns_[k].mention.empty() || !is_bare(k)) continue;
      all.push_back(message(columns_[k].mention, ", but ", request_.columns[k].name,
                            " has no unit, and is read in SI units"));
      break;
    }
    return all;
  }

  /// From the keys, or from a heading such as "Date (dd/mm/yyyy)".
  std::optional<bool> day_first;

 private:
  struct column_state {
    std::optional<unit> stated;
    bool is_from_key = false;
    /// The start of a warning.
    std::string mention;
  };

  bool is_used(std::size_t k) const { return found_.header.headings()[k].has_value(); }
  const quantity& kind_of(std::size_t k) const { return request_.columns[k].kind; }

  bool is_in_step(const std::vector<std::string>& fields) const {
    return !found_.below.is_in_columns() || fields.size() == found_.fields.size();
  }

  /// A row that is commented out may be out of date.
  bool yields_to_header(const std::vector<std::string>& fields, std::size_t k) const {
    return is_comment(fields) && columns_[k].stated;
  }

  /// Line 0 is a key.
  unit required(std::size_t line, std::size_t k, std::string_view text) const {
    try {
      return require_unit(text, kind_of(k));
    } catch (const input_error& failure) {
      throw input_error(message(line == 0 ? "the unit of " : at_line(name_, line),
                                request_.columns[k].name, " ", failure.what(),
                                line == 0 ? "" : request_.advice()));
    }
  }

  /// What a heading's brackets hold for a unit: not "RKB" or "dd/mm/yyyy", but "h" for "hh:mm".
  std::string unit_in(std::string_view text, std::size_t k) const {
    const std::string word = squeezed(text);
    if (kind_of(k).is(kind::length) && without_datum(word) == "") return {};
    if (!kind_of(k).is(kind::time)) return std::string(text);
    if (word == "hhmm" || word == "hmm") return "h";
    if (word == "mmss") return "min";
    const bool is_format = word.find("yy") != std::string::npos || word.ends_with("mmss");
    return std::string(is_format || word == "utc" || word == "gmt" || word == "local" ? "" : text);
  }

  void state(std::size_t line, std::size_t k, const std::string& written) {
    const std::string word = squeezed(written);
    if (!day_first && (word.starts_with("ddmm") || word.starts_with("mmdd")))
      day_first = word[0] == 'd';
    const std::string text = unit_in(written, k);
    if (text.empty()) return;
    column_state& column = columns_[k];
    if (column.is_from_key) {
      if (find_unit(text, kind_of(k)).value_or(*column.stated) != *column.stated) {
        warnings_.push_back(message(at_line(name_, line), "the key's unit for ",
                                    request_.columns[k].name, " overrides ", shown(text)));
      }
      return;
    }
    const unit here = required(line, k, text);
    if (column.stated.value_or(here) != here) {
      throw input_error(message(at_line(name_, line), request_.columns[k].name,
                                " has one unit in the header and another beside it"));
    }
    column.stated = here;
  }

  std::vector<std::string> texts_in(const std::vector<std::string>& fields) const {
    std::vector<std::string> texts;
    for (std::size_t k = 0; k < columns_.size(); ++k)
      texts.emplace_back(without_brackets(trimmed(found_.cell(fields, k), "# ")));
    return texts;
  }

  bool is_unit(const std::string& text, std::size_t k) const {
    const std::string unit_text = unit_in(text, k);
    return text != "-" && (find_unit(unit_text, kind_of(k)) || !two_meanings(unit_text).empty());
  }

  bool has_only_units(const std::vector<std::string>& texts) const {
    bool has_any = false;
    for (std::size_t k = 0; k < texts.size(); ++k) {
      if (is_unit(texts[k], k)) {
        has_any = true;
      } else if (!texts[k].empty() && texts[k] != "-") {
        return false;
      }
    }
    return has_any;
  }

  /// One known unit makes a row of units, and so do words that are written as units are. Other
  /// single words may be a title, and get a warning.
  bool take_row_above(std::size_t line, const std::vector<std::string>& fields) {
    const std::vector<std::string> texts = texts_in(fields);
    if (!is_in_step(fields) || (is_comment(fields) && !has_only_units(texts))) return false;
    const auto is_of_a_title = [](const std::string& text) {
      return text.ends_with(':') || lower_case(text).find("unit") != std::string::npos;
    };
    if (std::ranges::any_of(texts, is_of_a_title) || std::ranges::any_of(fields, is_bare_number))
      return false;
    bool has_unit = false;
    bool has_only_words = true;
    bool looks_like_units = true;
    std::optional<std::size_t> bare;
    for (std::size_t k = 0; k < texts.size(); ++k) {
      if (!is_used(k)) continue;
      const std::string& text = texts[k];
      if (!of(k) && !bare) bare = k;
      has_unit = has_unit || is_unit(text, k);
      has_only_words = has_only_words && !text.empty() && is_letter(text[0]) &&
                       text.find_first_of(" :") == std::string::npos;
      looks_like_units =
          looks_like_units &&
          (text != trimmed(found_.cell(fields, k)) || text.find('/') != std::string::npos ||
           parse_unit(text) || (text == lower_case(text) && std::ranges::count(texts, text) > 1));
    }
    if (!has_unit && !(has_only_words && looks_like_units)) {
      if (has_only_words && bare) {
        warnings_.push_back(message(at_line(name_, line), shown(texts[*bare]),
                                    " is no known unit, so it is taken for a title, and ",
                                    request_.columns[*bare].name, " is read in SI units"));
      }
      return false;
    }
    for (std::size_t k = 0; k < texts.size(); ++k) {
      if (texts[k] != "-" && !yields_to_header(fields, k) &&
          (!columns_[k].stated || is_unit(texts[k], k)))
        state(line, k, texts[k]);
    }
    return true;
  }

  /// The words of a note that could be the unit of column k, each size once. A size in a title, as
  /// in "12 km of 200 mm pipe", says nothing of the columns, unless it is in feet.
  std::vector<std::string> units_in(const std::string& text, std::size_t k) const {
    std::vector<std::string> found;
    bool follows_number = false;
    for (std::string_view word : words_of(text, " ,;:=()[]\"'-_")) {
      word = trimmed(word, ".");
      const std::optional<unit> in =
          word.size() > 1 || word == "m" ? find_unit(word, kind_of(k)) : std::nullopt;
      const bool is_feet = in && std::abs(in->factor / parse_unit("ft")->factor - 1) < 1e-3L;
      const auto is_same = [&](const std::string& other) {
        return find_unit(other, kind_of(k)) == in;
      };
      if (in && lower_case(word) != "in" && (!follows_number || is_feet) &&
          std::ranges::none_of(found, is_same))
        found.emplace_back(word);
      follows_number = is_bare_number(word);
    }
    return found;
  }

  /// As in p_out or roughness_ratio, which are other things.
  static bool is_qualifier(std::string_view rest) {
    const std::string first = squeezed(rest.substr(0, rest.find_first_of(" _([")));
    const std::string_view usual =
        "in out inlet outlet up down head top bottom ref min max mean avg std sd err error meas "
        "measured calc exp pred model rel relative ratio over value id no source crit sat drop";
    return first.size() < 2 || is_digit(first[0]) || is_among(first, usual);
  }

  std::string name_;
  const found_header& found_;
  const table_request& request_;
  std::vector<column_state> columns_;
  std::vector<std::string> warnings_;
  std::size_t notes_read_ = 0;
  bool has_doubted_gauge_ = false;
};

}  // namespace twophase::detail::cases
