// What both forms of a .tab file share: its words, its numbers and its columns.
#pragma once

#include <twophase/case/table/text.hpp>
#include <twophase/fluid/two_phase_table.hpp>

#include <charconv>

namespace twophase::detail::cases {

struct tab_column {
  std::string_view name;
  /// Null for a share.
  pvt_phase pvt_point::*phase;
  double pvt_phase::*member;
  bool needs_water = phase == &pvt_point::water;

  /// The tension between the liquids is not used.
  void set(pvt_point& point, double value) const {
    if (phase != nullptr) point.*phase.*member = value;
    if (name == "rs") point.gas_share = value;
    if (name == "rsw") point.vapour_share = value;
  }
};

/// In the order of the fixed form, where entropies may follow.
inline const auto tab_columns = [] {
  constexpr auto gas = &pvt_point::gas;
  constexpr auto oil = &pvt_point::oil;
  constexpr auto water = &pvt_point::water;
  using of = pvt_phase;
  return std::to_array<tab_column>({{"rog", gas, &of::density},
                                    {"rohl", oil, &of::density},
                                    {"rowt", water, &of::density},
                                    {"drogdp", gas, &of::density_per_pressure},
                                    {"drohldp", oil, &of::density_per_pressure},
                                    {"drowtdp", water, &of::density_per_pressure},
                                    {"drogdt", gas, &of::density_per_temperature},
                                    {"drohldt", oil, &of::density_per_temperature},
                                    {"drowtdt", water, &of::density_per_temperature},
                                    {"rs", nullptr, nullptr},
                                    {"rsw", nullptr, nullptr, true},
                                    {"visg", gas, &of::viscosity},
                                    {"vishl", oil, &of::viscosity},
                                    {"viswt", water, &of::viscosity},
                                    {"cpg", gas, &of::heat_capacity},
                                    {"cphl", oil, &of::heat_capacity},
                                    {"cpwt", water, &of::heat_capacity},
                                    {"hg", gas, &of::enthalpy},
                                    {"hhl", oil, &of::enthalpy},
                                    {"hwt", water, &of::enthalpy},
                                    {"tcg", gas, &of::conductivity},
                                    {"tchl", oil, &of::conductivity},
                                    {"tcwt", water, &of::conductivity},
                                    {"sigghl", oil, &of::surface_tension},
                                    {"siggwt", water, &of::surface_tension},
                                    {"sighlwt", nullptr, nullptr, true}});
}();

inline const tab_column* tab_column_named(std::string_view name) {
  const auto* const found = std::ranges::find(tab_columns, name, &tab_column::name);
  return found == tab_columns.end() ? nullptr : found;
}

class tab_text {
 public:
  static constexpr std::uintmax_t most_megabytes = 256;
  static constexpr std::size_t most_points = 250'000;
  static constexpr std::size_t most_in_list = 10'000;
  static constexpr std::size_t most_fluids = 1000;

  tab_text(std::string name, std::string_view text)
      : name_(std::move(name)), all_(text), rest_(text) {}

  const std::string& name() const { return name_; }

  /// A word, a quoted text, or one of ( ) , =. Empty at the end.
  std::string_view next() {
    for (skip_blanks(); rest_.starts_with('\n'); skip_blanks()) rest_.remove_prefix(1);
    std::size_t size = std::max<std::size_t>(rest_.find_first_of(" \t\n\\!(),="), 1);
    if (rest_.starts_with('"') || rest_.starts_with('\'')) {
      size = rest_.find_first_of(std::string{rest_[0], '\n'}, 1);
      if (size == std::string_view::npos || rest_[size++] == '\n')
        refuse("has a quote that does not end");
    }
    const std::string_view word = rest_.substr(0, size);
    rest_.remove_prefix(word.size());
    return word;
  }

  std::string_view peek() {
    const std::string_view before = rest_;
    const std::string_view word = next();
    rest_ = before;
    return word;
  }

  bool is_at_end_of_line() {
    skip_blanks();
    return rest_.empty() || rest_[0] == '\n';
  }

  /// The next that is not empty, or the rest of the present one.
  std::string_view next_line() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(line.size());
    return trimmed(line);
  }

  std::string_view peek_line() {
    const std::string_view before = rest_;
    const std::string_view line = next_line();
    rest_ = before;
    return line;
  }

  /// Also as Fortran writes it, and NaN.
  static std::optional<double> as_number(std::string_view word) {
    std::string own(word.substr(word.starts_with('+') ? 1 : 0));
    std::ranges::replace_if(
        own, [](char c) { return lower_letter(c) == 'd'; }, 'e');
    if (own.size() > 4 && (own.end()[-4] == '-' || own.end()[-4] == '+') && is_digit(own.end()[-5]))
      own.insert(own.size() - 4, "e");
    double value = 0;
    const auto [end, fault] = std::from_chars(own.data(), own.data() + own.size(), value);
    if (fault != std::errc{} || end != own.data() + own.size()) return std::nullopt;
    return value;
  }

  double number(std::string_view word) const {
    if (const std::optional<double> value = as_number(word)) return *value;
    if (word.empty()) refuse("ends where a number should stand");
    throw input_error(place_of(word.data()) + "has " + shown(word) +
                      " where a number should stand");
  }

  void require_points(double pressures, double temperatures) const {
    if (pressures * temperatures > most_points) refuse_size("over 250,000 points");
  }

  void make_room(pvt_table& table) const {
    require_points(static_cast<double>(table.pressures.size()),
                   static_cast<double>(table.temperatures.size()));
    table.points.resize(table.pressures.size() * table.temperatures.size());
  }

  [[noreturn]] void refuse(const std::string& why) const {
    throw input_error(place_of(rest_.data()) + why);
  }

  [[noreturn]] void refuse_size(const std::string& what) const {
    throw limit_error(place_of(rest_.data()) + "has " + what + ", which is above the limit");
  }

 private:
  void skip_blanks() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\\"), rest_.size()));
    if (rest_.starts_with('!')) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
  }

  std::string place_of(const char* here) const {
    return message(name_, ", line ", 1 + std::count(all_.data(), here, '\n'), ": it ");
  }

  std::string name_;
  std::string_view all_;
  std::string_view rest_;
};

}  // namespace twophase::detail::cases
