// The keyword form of a .tab file: statements that start with PVTTABLE, of KEY = value [unit].
#pragma once

#include <twophase/case/table/tab_text.hpp>
#include <twophase/case/table/units.hpp>

#include <map>

namespace twophase::detail::cases {

class keyword_tab {
 public:
  explicit keyword_tab(tab_text& text) : text_(text) {}

  /// `choose(label)` tells whether to read a fluid.
  std::optional<pvt_table> read(const std::predicate<std::string> auto& choose) && {
    bool is_chosen = false;
    for (std::string key = next_key(); !key.empty(); key = next_key()) {
      value given = next_value();
      if (key == "label") {
        is_chosen = choose(std::string(given.words.empty() ? "" : given.words[0]));
        has_fluid_ = has_fluid_ || is_chosen;
      } else if (is_chosen && key == "point") {
        add_point(given);
      } else if (is_chosen && !keys_.emplace(key, std::move(given)).second) {
        text_.refuse("has " + shown(key) + " twice in one fluid");
      }
    }
    if (!has_fluid_) return std::nullopt;
    if (seen_.empty()) text_.refuse("has a fluid with no POINT");
    if (const auto lack = std::ranges::find(seen_, false); lack != seen_.end()) {
      const auto k = static_cast<std::size_t>(lack - seen_.begin());
      const std::size_t width = table_.temperatures.size();
      throw input_error(
          text_.name() + " has no POINT at " +
          state_in_words(table_.pressures[k / width], table_.temperatures[k % width]));
    }
    read_standard();
    return std::move(table_);
  }

 private:
  struct value {
    std::vector<std::string_view> words;
    std::string unit;
  };

  /// In lower case; empty at the end.
  std::string next_key() {
    for (std::string_view word = text_.next(); !word.empty(); word = text_.next()) {
      if (word == "," || lower_case(word) == "pvttable") continue;
      if (text_.next() != "=") text_.refuse("has " + shown(word) + " where KEY = should stand");
      return lower_case(word);
    }
    return {};
  }

  value next_value() {
    value found;
    std::string_view word = text_.next();
    if (word != "(") found.words.push_back(unquoted(word));
    for (bool is_open = word == "("; is_open;) {
      word = text_.next();
      if (word.empty() || word == "=") text_.refuse("has a list that does not end");
      if (found.words.size() > tab_text::most_in_list) text_.refuse_size("a list of over 10,000");
      is_open = word != ")";
      if (is_open && word != ",") found.words.push_back(unquoted(word));
    }
    // A unit, or the rest of a label, goes up to a comma or the end of the line.
    while (!text_.is_at_end_of_line() && text_.peek() != "," &&
           lower_case(text_.peek()) != "pvttable") {
      word = text_.next();
      if (word == "=") text_.refuse("lacks a comma before " + shown(found.unit));
      found.unit += word;
    }
    return found;
  }

  static std::string_view unquoted(std::string_view word) { return trimmed(word, "\"' "); }

  /// `usual` is the unit if none is given. None if the key is absent.
  std::vector<double> numbers(const std::string& key, const quantity& wanted,
                              const std::string& usual) const {
    const auto found = keys_.find(key);
    if (found == keys_.end()) return {};
    std::string written = lower_case(found->second.unit.empty() ? usual : found->second.unit);
    if (wanted.is(kind::temperature)) written = written == "k" ? "K" : "deg" + written;
    if (written == "mpa") written = "MPa";
    const std::optional<unit> own = find_unit(written, wanted);
    if (!own) {
      throw input_error(message(text_.name(), " has ", shown(key), " in ",
                                shown(found->second.unit), ", which is not ", described(wanted)));
    }
    std::vector<double> all;
    all.reserve(found->second.words.size());
    for (const std::string_view word : found->second.words)
      all.push_back(static_cast<double>(own->in_si(text_.number(word))));
    return all;
  }

  double first_of(const std::string& key, const quantity& wanted, const std::string& usual) const {
    const std::vector<double> all = numbers(key, wanted, usual);
    return all.empty() ? 0 : all[0];
  }

  double plain_number(const std::string& key) const {
    const auto found = keys_.find(key);
    return found == keys_.end() || found->second.words.empty()
               ? 0
               : text_.number(found->second.words[0]);
  }

  void begin_points() {
    if (const auto mesh = keys_.find("meshtype");
        mesh != keys_.end() &&
        !std::ranges::equal(mesh->second.words, std::array{"standard"}, {}, lower_case))
      text_.refuse("has a MESHTYPE other than STANDARD, whose points are no rectangle");
    for (const char* key : {"PRESSURE", "TEMPERATURE", "COLUMNS"}) {
      if (!keys_.contains(lower_case(key)))
        text_.refuse(message("has no ", key, " before the first POINT"));
    }
    table_.pressures = numbers("pressure", kind::pressure, "Pa");
    table_.temperatures = numbers("temperature", kind::temperature, "C");
    for (std::vector<double>* axis : {&table_.pressures, &table_.temperatures}) {
      if (axis->size() < 2 || !std::ranges::all_of(*axis, is_finite<double>))
        text_.refuse("needs two or more pressures and temperatures, which are finite");
      std::ranges::sort(*axis);
    }
    text_.make_room(table_);
    seen_.assign(table_.points.size(), false);
    for (const std::string_view word : keys_["columns"].words) columns_.push_back(lower_case(word));
    for (const char* name : {"PT", "TM", "ROG", "ROHL", "RS", "VISG", "VISHL"}) {
      if (std::ranges::count(columns_, lower_case(name)) != 1)
        text_.refuse(message("needs the column ", name, ", once"));
    }
    for (const std::string& name : columns_) places_.push_back(tab_column_named(name));
    if (std::ranges::count(columns_, "rowt") == 0) return;
    if (!keys_.contains("totwaterfraction"))
      text_.refuse("has columns for water, but no TOTWATERFRACTION");
    table_.water_share = plain_number("totwaterfraction");
  }

  /// Rows may have fewer digits than the axes.
  std::size_t place_on(const std::vector<double>& axis, double given, std::string_view what) const {
    const auto above = std::lower_bound(axis.begin() + 1, axis.end() - 1, given);
    const auto nearest = given - above[-1] < *above - given ? above - 1 : above;
    if (!(std::abs(*nearest - given) <= 1e-4 * *nearest))
      text_.refuse(message("has a POINT whose ", what, " is not on its axis"));
    return static_cast<std::size_t>(nearest - axis.begin());
  }

  void add_point(const value& row) {
    if (seen_.empty()) begin_points();
    if (row.words.size() != columns_.size()) {
      text_.refuse(message("has a POINT of ", row.words.size(), " numbers, but ", columns_.size(),
                           " COLUMNS"));
    }
    pvt_point point;
    std::size_t k = 0;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const double given = text_.number(row.words[c]);
      if (columns_[c] == "pt")
        k += place_on(table_.pressures, given, "pressure") * table_.temperatures.size();
      if (columns_[c] == "tm")
        k += place_on(table_.temperatures, given + zero_celsius, "temperature");
      if (places_[c] != nullptr) places_[c]->set(point, given);
    }
    if (seen_[k]) text_.refuse("has a POINT for the second time");
    seen_[k] = true;
    table_.points[k] = point;
  }

  void read_standard() {
    const stock_tank densities{first_of("stdgasdensity", kind::density, "kg/m3"),
                               first_of("stdoildensity", kind::density, "kg/m3"),
                               first_of("stdwatdensity", kind::density, "kg/m3")};
    const double ratio = plain_number("gor");
    constexpr double no_oil = 1e6;  // NeqSim's GOR for a feed that is all gas
    if (!(densities.gas > 0 && densities.oil > 0 && ratio > 0 && ratio != no_oil) ||
        !std::isfinite(densities.gas + densities.oil + densities.water + ratio))
      return;
    const std::string written = lower_case(keys_["gor"].unit);
    if (!written.empty() && written != "sm3/sm3")
      throw input_error(text_.name() + " has its GOR in " + shown(written) +
                        ", and not in Sm3/Sm3");
    table_.standard_densities = densities;
    table_.gas_oil_ratio = ratio;
  }

  tab_text& text_;
  std::map<std::string, value> keys_;
  std::vector<std::string> columns_;
  std::vector<const tab_column*> places_;
  std::vector<bool> seen_;
  bool has_fluid_ = false;
  pvt_table table_;
};

}  // namespace twophase::detail::cases
