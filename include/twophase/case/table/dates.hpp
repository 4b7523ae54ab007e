// Dates and clock times as people and loggers write them, and the seconds between them.
#pragma once

#include <twophase/case/table/text.hpp>

#include <chrono>
#include <cmath>

namespace twophase::detail::cases {

struct moment {
  /// Days since 1970, if the date can be read that way. Most dates have one reading, in both.
  std::optional<int> if_day_first{};
  std::optional<int> if_month_first{};
  /// Since that day's midnight, in UTC if it has a zone.
  double seconds = 0;
  bool has_zone = false;
  /// Such as 1:30, which alone may be hours and minutes, or minutes and seconds.
  bool is_short_clock = false;
  /// Where dates have points, they start with the day.
  bool has_points = false;
  bool has_short_year = false;

  bool has_date() const { return if_day_first || if_month_first; }
};

namespace calendar {

/// Of up to nine digits and nothing else.
inline std::optional<int> count_in(std::string_view word) {
  int count = 0;
  if (word.empty() || word.size() > 9 || !std::ranges::all_of(word, is_digit)) return {};
  std::from_chars(word.data(), word.data() + word.size(), count);
  return count;
}

inline std::optional<int> month_named(std::string_view word) {
  for (int month = 1; const std::string_view name :
                      {"january", "february", "march", "april", "may", "june", "july", "august",
                       "september", "october", "november", "december"}) {
    if (word.size() >= 3 && name.starts_with(word)) return month;
    ++month;
  }
  return {};
}

inline std::optional<int> day_number(std::string_view year, std::optional<int> month,
                                     std::string_view day) {
  int full_year = count_in(year).value_or(-1);
  if (full_year < 0 || (year.size() != 2 && year.size() != 4) || day.size() > 2 || month > 12)
    return {};
  if (year.size() == 2) full_year += full_year < 69 ? 2000 : 1900;  // as POSIX has it
  const auto date = std::chrono::year{full_year} / month.value_or(0) / count_in(day).value_or(0);
  if (!date.ok()) return {};
  return static_cast<int>(std::chrono::sys_days{date}.time_since_epoch().count());
}

/// 2024-03-15, 15.03.2024, 15-Mar-24, March 15, 2024, and 3/15/2024 or 15/3/2024.
inline bool read_date(std::string_view text, moment& found) {
  const std::vector<std::string_view> parts = words_of(text, " ,./-");
  if (parts.size() != 3) return false;
  const auto month_in = [&](std::size_t k) {
    return month_named(parts[k]) ? month_named(parts[k]) : count_in(parts[k]);
  };
  if (parts[0].size() == 4 && count_in(parts[0])) {
    found.if_day_first = found.if_month_first = day_number(parts[0], month_in(1), parts[2]);
    return found.has_date();
  }
  found.if_day_first = day_number(parts[2], month_in(1), parts[0]);
  found.if_month_first = day_number(parts[2], month_in(0), parts[1]);
  const auto parted_by = [&](char mark) { return text.find(mark) != std::string_view::npos; };
  found.has_points = parted_by('.');
  found.has_short_year = parts[2].size() == 2 && parts[0].size() == 2 && !month_named(parts[1]);
  if (month_named(parts[0])) {
    found.if_day_first = found.if_month_first;
  } else if (month_named(parts[1])) {
    found.if_month_first = found.if_day_first;
  } else if (!parted_by('/') && !parted_by('.') && !(parted_by('-') && parts[2].size() == 4)) {
    return false;  // 24-03-15 may start with its year, and 1 2 2024 is no date
  }
  return found.has_date();
}

/// 13:05, 1:05:30.25 pm, 13:05:30Z or 13:05+01:00, in lower case.
inline bool read_clock(std::string_view text, moment& found) {
  std::string_view rest =
      text.substr(std::min(text.find_first_not_of("0123456789:.,"), text.size()));
  const std::vector<std::string_view> parts =
      words_of(text.substr(0, text.size() - rest.size()), ":.,");
  const auto colons = static_cast<std::size_t>(std::count(text.data(), rest.data(), ':'));
  if (colons > 2 || parts.size() < colons + 1 || parts.size() > 2 * colons) return false;
  std::array<int, 4> counts{};
  for (std::size_t k = 0; k < parts.size(); ++k) {
    counts.at(k) = count_in(parts[k]).value_or(-1);
    if (counts.at(k) < 0 || ((k == 1 || k == 2) && (parts[k].size() != 2 || counts.at(k) > 59)))
      return false;
  }
  found.is_short_clock = colons == 1;
  if (rest = trimmed(rest); rest.starts_with("am") || rest.starts_with("pm")) {
    if (counts[0] > 12) return false;
    counts[0] = counts[0] % 12 + (rest[0] == 'p' ? 12 : 0);
    found.is_short_clock = false;
    rest = trimmed(rest.substr(2));
  }
  const double fraction = parts.size() < 4 ? 0 : counts[3] / std::pow(10.0, parts[3].size());
  found.seconds = 3600.0 * counts[0] + 60 * counts[1] + counts[2] + fraction;
  found.has_zone = !rest.empty();
  if (rest.empty() || rest == "z" || rest == "utc" || rest == "gmt") return true;
  const std::string zone = squeezed(rest);
  const std::optional<int> offset = count_in(zone.size() == 2 ? zone + "00" : zone);
  if ((rest[0] != '+' && rest[0] != '-') || !offset || zone.size() > 4) return false;
  const int minutes = *offset / 100 * 60 + *offset % 100;
  found.seconds -= (rest[0] == '+' ? 60 : -60) * minutes;
  return true;
}

}  // namespace calendar

/// Of `plain` text: a date, a clock time, or both.
inline std::optional<moment> parse_moment(std::string_view written) {
  constexpr std::size_t longest = 64;
  if (written.size() > longest) return {};
  const std::string lower = lower_case(written);
  std::string_view date = lower;
  moment found;
  if (const std::size_t colon = date.find(':'); colon != std::string_view::npos) {
    std::size_t start = colon;
    while (start > 0 && is_digit(date[start - 1])) --start;
    if (!calendar::read_clock(date.substr(start), found)) return {};
    if (start == 0) return found;
    date = date.substr(0, start - (date[start - 1] == 't' ? 1 : 0));
    if (found.seconds > 2 * 86400) return {};
    found.is_short_clock = false;
  }
  return calendar::read_date(date, found) ? std::optional(found) : std::nullopt;
}

inline std::string two_clocks(std::string_view text) {
  return message("is ambiguous: ", shown(text),
                 " may be hours and minutes, or minutes and seconds; write it as 1:30:00");
}

/// A column of moments.
class time_line {
 public:
  bool empty() const { return moments_.empty(); }
  const moment& first() const { return moments_.front(); }

  /// The error's text goes on from the name of a key or column.
  void add(const moment& next, std::string_view text) {
    if (next.is_short_clock) throw input_error(two_clocks(text));
    if (!empty() && (next.has_date() != first().has_date() || next.has_zone != first().has_zone))
      throw input_error(shown(text) + " must have a date and a zone just if the first row has");
    if (next.if_day_first != next.if_month_first && doubtful_.empty()) doubtful_ = text;
    moments_.push_back(next);
  }

  /// From the first. Dates such as 01/02/2024 are read in the one way that all of them allow, and
  /// that does not run backwards.
  std::vector<double> seconds(std::optional<bool> day_first) const {
    std::vector<double> times = in_one_order(!day_first && first().has_points ? true : day_first);
    const auto is_a_year = [](double from, double to) { return to - from >= 365 * 86400.0; };
    if (first().has_short_year && std::ranges::adjacent_find(times, is_a_year) != times.end())
      throw input_error(
          "is ambiguous: its dates may start or end with the year; write them as 2024-12-31");
    return times;
  }

 private:
  std::vector<double> in_one_order(std::optional<bool> day_first) const {
    std::vector<double> by_day =
        day_first == false ? std::vector<double>{} : read(&moment::if_day_first);
    std::vector<double> by_month =
        day_first == true ? std::vector<double>{} : read(&moment::if_month_first);
    if (by_day.empty() && by_month.empty()) {
      throw input_error(
          message("has dates such as ", shown(doubtful_), " that do not all have ",
                  day_first ? "the order that day_first says" : "one order of day and month"));
    }
    if (by_day.empty() || by_day == by_month) return by_month;
    if (by_month.empty() || !std::ranges::is_sorted(by_month)) return by_day;
    if (!std::ranges::is_sorted(by_day)) return by_month;
    throw input_error(message("is ambiguous: ", shown(doubtful_),
                              " may start with the day or with the month; write dates as "
                              "2024-12-31, or give the table day_first = true or false"));
  }

  /// None if a date cannot be read that way.
  std::vector<double> read(std::optional<int> moment::*day) const {
    std::vector<double> times;
    for (const moment& each : moments_) {
      if (each.has_date() && !(each.*day)) return {};
      const int days = (each.*day).value_or(0) - (first().*day).value_or(0);
      times.push_back(86400.0 * days + (each.seconds - first().seconds));
    }
    return times;
  }

  std::vector<moment> moments_;
  std::string doubtful_;
};

}  // namespace twophase::detail::cases
