// The fixed form of a .tab file: flags, counts and axes, and then each column under a title.
#pragma once

#include <twophase/case/table/tab_text.hpp>

namespace twophase::detail::cases {

class fixed_tab {
 public:
  explicit fixed_tab(tab_text& text) : text_(text) {}

  /// `choose(label)` tells whether to keep a fluid.
  std::optional<pvt_table> read(const std::predicate<std::string> auto& choose) && {
    const std::string_view first = text_.next_line();
    const std::vector<std::string_view> second = words_of(text_.peek_line().substr(0, 200), " \t");
    const bool has_several = second.size() == 1 && tab_text::as_number(second[0]);
    const std::size_t count = has_several ? whole_number(1, tab_text::most_fluids, "fluids") : 1;
    std::optional<pvt_table> chosen;
    for (std::size_t k = 0; k < count; ++k) {
      const std::string_view flags = has_several ? text_.next_line() : first;
      const std::string label =
          has_several ? std::string(trimmed(text_.next_line(), "'\" \t")) : name_among(flags);
      pvt_table table = read_fluid(lower_case(flags));
      if (choose(label)) chosen = std::move(table);
    }
    if (!text_.next_line().empty()) text_.refuse("goes on after its last column");
    return chosen;
  }

 private:
  static std::string name_among(std::string_view flags) {
    std::string name;
    for (const std::string_view word : words_of(flags.substr(0, 200), "'\" \t")) {
      if (!is_among(lower_case(word), "water-option entropy noneq"))
        name.append(name.empty() ? "" : " ").append(word);
    }
    return name;
  }

  double next_number() {
    std::string_view word = text_.next();
    if (word == ",") word = text_.next();
    return text_.number(word);
  }

  std::size_t whole_number(double least, std::size_t most, std::string_view what) {
    const double count = next_number();
    if (!(count >= least) || count != std::floor(count))
      text_.refuse(message("needs a count of ", what, " from ", least, " on"));
    if (count > static_cast<double>(most)) text_.refuse_size(message("over ", most, " ", what));
    return static_cast<std::size_t>(count);
  }

  void read_axes(pvt_table& table, bool is_uneven) {
    if (is_uneven) {
      for (double& p : table.pressures) p = next_number();
      for (double& t : table.temperatures) t = next_number() + zero_celsius;
      return;
    }
    std::array<double, 4> steps_and_starts{};
    for (double& each : steps_and_starts) each = next_number();
    const auto [higher, warmer, p, t] = steps_and_starts;
    for (int k = 0; double& each : table.pressures) each = p + higher * k++;
    for (int k = 0; double& each : table.temperatures) each = t + zero_celsius + warmer * k++;
  }

  /// Under its title, whose wording varies. `column` may be null.
  void read_column(pvt_table& table, const tab_column* column) {
    const bool ends_line = text_.is_at_end_of_line();
    const std::string_view title = text_.next_line();
    if (title.empty()) text_.refuse("ends before its last column");
    if (!ends_line || tab_text::as_number(title.substr(0, title.find_first_of(" \t"))))
      text_.refuse("has numbers where a column's title should stand");
    for (pvt_point& point : table.points) {
      const double value = next_number();
      if (column != nullptr) column->set(point, value);
    }
  }

  pvt_table read_fluid(const std::string& flags) {
    const auto has = [&](const char* flag) { return flags.find(flag) != std::string::npos; };
    const bool has_water = has("water-option");
    pvt_table table;
    table.pressures.resize(whole_number(2, tab_text::most_in_list, "pressures"));
    table.temperatures.resize(whole_number(2, tab_text::most_in_list, "temperatures"));
    // A table of two phases may have this number too.
    const double water = has_water || !text_.is_at_end_of_line() ? next_number() : 0;
    table.water_share = has_water ? water : 0;
    read_axes(table, has("noneq"));
    text_.make_room(table);
    // Bubble and dew points, which the gas's share tells better.
    for (std::size_t k = 0; k < 2 * table.temperatures.size(); ++k) next_number();
    for (const tab_column& column : tab_columns) {
      if (has_water || !column.needs_water) read_column(table, &column);
    }
    for (int k = 0; has("entropy") && k < (has_water ? 3 : 2) && !text_.peek_line().empty(); ++k)
      read_column(table, nullptr);
    return table;
  }

  tab_text& text_;
};

}  // namespace twophase::detail::cases
