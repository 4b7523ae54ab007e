// One key of a case file, present or not. Its errors name the file, the line and the key.
#pragma once

#include <twophase/case/file/keys.hpp>
#include <twophase/case/table/numeral.hpp>

#include <toml++/toml.h>

#include <set>
#include <sstream>

namespace twophase::detail::cases {

struct range {
  double low;
  double high;
  std::string words;
  /// A bare number beyond these is unusual in SI, and would be usual in the other unit.
  double usual_low = -HUGE_VAL;
  double usual_high = HUGE_VAL;
  std::string other_unit{};

  bool holds(double value) const { return value >= low && value <= high; }

  range usually(double from, double to, std::string or_else_in) const {
    return {low, high, words, from, to, std::move(or_else_in)};
  }

  /// What to say of a bare number; nothing if it is usual.
  std::string doubt_about(double bare) const {
    if (bare >= usual_low && bare <= usual_high) return {};
    return message("is unusual in SI units; did you mean \"", bare, " ", other_unit, "\"?");
  }
};

inline constexpr double largest_double = std::numeric_limits<double>::max();
inline const range finite{-largest_double, largest_double, "finite"};
inline const range positive{std::numeric_limits<double>::min(), largest_double, "positive"};
inline const range non_negative{0, largest_double, "0 or more"};
inline const range fraction{0, 1, "from 0 to 1"};

/// What all entries of a file share.
struct case_source {
  std::filesystem::path path;
  /// All files that the case reads.
  std::vector<std::filesystem::path> inputs;
  std::vector<std::string> warnings;
  /// Whether its encoding was.
  bool guessed = false;
  /// Each key is doubted once, however many numbers it has.
  std::set<std::string> doubted{};
  /// The key of the first schedule with dates, and its first date.
  std::optional<std::pair<std::string, moment>> first_date{};
  /// The values that a sweep has put in, and what they have been read as.
  std::map<const toml::node*, std::optional<double>> varied{};
};

class entry {
 public:
  entry(const toml::table& root, case_source& source) : node_(&root), source_(&source) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool is_text() const { return node_ != nullptr && node_->is_string(); }
  bool is_list() const { return node_ != nullptr && node_->is_array(); }
  bool is_bare() const {
    return node_ != nullptr && (node_->is_number() || (is_text() && is_bare_number(text())));
  }
  bool is_table() const { return node_ != nullptr && node_->is_table(); }

  /// The last part of the key.
  std::string name() const { return key_.substr(key_.rfind('.') + 1); }

  const std::string& full_name() const { return key_; }
  case_source& source() const { return *source_; }

  /// "case.toml, line 3: pipe.diameter"
  std::string place() const { return file_and_line() + ": " + key_; }

  [[noreturn]] void refuse(const std::string& why) const { throw input_error(place() + " " + why); }

  [[noreturn]] void expected(const std::string& what) const {
    refuse(node_ == nullptr ? "is missing; it must be " + what
                            : "must be " + what + ", but is " + as_written());
  }

  void warn(const std::string& what) const { source_->warnings.push_back(place() + " " + what); }

  void require_at_most(double count, std::int64_t limit, std::string_view things) const {
    if (count <= static_cast<double>(limit)) return;
    throw limit_error(message(place(), " asks for ", std::ceil(count), " ", things,
                              ", above the limit of ", limit));
  }

  /// Refuses this key if it is there.
  void forbid(const std::string& why) const {
    if (node_ != nullptr) refuse(why);
  }

  /// Lays an error of the library at this key's door.
  template <std::invocable Work>
  auto answer_for(const Work& work) const {
    try {
      return work();
    } catch (const error& failure) {
      throw input_error(place() + ": " + failure.what());
    }
  }

  entry operator[](const std::string& key) const {
    if (node_ != nullptr && !is_table()) expected("a table");
    return child(node_ == nullptr ? nullptr : node_->as_table()->get(key),
                 key_.empty() ? key : key_ + "." + key);
  }

  std::size_t size() const { return is_list() ? node_->as_array()->size() : 0; }
  entry item(std::size_t k) const { return child(node_->as_array()->get(k), key_); }

  /// None if the key is absent.
  std::vector<entry> items(const std::string& what) const {
    if (node_ != nullptr && !is_list()) expected(what);
    std::vector<entry> all;
    for (std::size_t k = 0; k < size(); ++k) all.push_back(item(k));
    return all;
  }

  /// Here and in all tables below.
  void check_keys() const { check_keys(key_); }

  /// As those of the table of that name in `known_keys`.
  void check_keys(const std::string& table_name) const {
    const auto known = known_keys().find(table_name);
    if (known == known_keys().end()) return;
    for (std::size_t k = 0; k < size(); ++k) item(k).check_keys();
    if (!is_table()) return;
    for (const auto& pair : *node_->as_table()) {
      const std::string key(pair.first.str());
      const entry below = (*this)[key];
      if (std::ranges::count(known->second, key) == 0) {
        throw input_error(message(below.file_and_line(), ": unknown key ", shown(below.key_), "; ",
                                  advice_on_key(table_name, key)));
      }
      below.check_keys();
    }
  }

  double number(const quantity& wanted, const range& allowed = finite) const {
    if (node_ == nullptr || !(node_->is_number() || is_text())) expected(described(wanted));
    double value = 0;
    try {
      value = is_text()             ? parse_quantity(text(), wanted)
              : node_->is_integer() ? static_cast<double>(node_->as_integer()->get())
                                    : node_->as_floating_point()->get();
    } catch (const input_error& failure) {
      refuse(failure.what());
    }
    if (!allowed.holds(value)) expected(finite.holds(value) ? allowed.words : finite.words);
    if (const std::string doubt = allowed.doubt_about(value);
        !doubt.empty() && is_bare() && source_->doubted.insert(key_).second)
      warn(doubt);
    note_reading(value);
    return value;
  }

  /// For a sweep that varies this key.
  void note_reading(double value) const {
    if (source_->varied.contains(node_)) source_->varied[node_] = value;
  }

  std::optional<double> find(const quantity& wanted, const range& allowed = finite) const {
    return node_ == nullptr ? std::nullopt : std::optional(number(wanted, allowed));
  }

  std::optional<std::int64_t> count(int least, std::int64_t limit) const {
    const range enough{static_cast<double>(least), largest_double,
                       message("a whole number from ", least, " on")};
    const std::optional<double> value = find(kind::number, enough);
    if (!value) return {};
    if (*value != std::floor(*value)) expected(enough.words);
    require_at_most(*value, limit, "of them");
    return static_cast<std::int64_t>(*value);
  }

  bool flag(bool otherwise) const {
    if (node_ != nullptr && !node_->is_boolean()) expected("true or false");
    return node_ == nullptr ? otherwise : node_->as_boolean()->get();
  }

  const std::string& text() const {
    if (!is_text()) expected("text in quotes");
    return node_->as_string()->get();
  }

  /// Text, a whole number, a date or a clock time, as text.
  std::string word() const {
    if (is_text()) return text();
    std::ostringstream written;
    if (node_ != nullptr && node_->is_integer()) return message(node_->as_integer()->get());
    if (node_ != nullptr && node_->is_date()) written << node_->as_date()->get();
    if (node_ != nullptr && node_->is_time()) written << node_->as_time()->get();
    if (node_ != nullptr && node_->is_date_time()) written << node_->as_date_time()->get();
    return written.str();
  }

  /// Of a table whose keys are the user's own.
  std::map<std::string, std::string> words() const {
    std::map<std::string, std::string> all;
    if (node_ == nullptr) return all;
    if (!is_table()) expected("a table");
    for (const auto& pair : *node_->as_table()) {
      const std::string key(pair.first.str());
      all[key] = (*this)[key].word();
      if (all[key].empty()) (*this)[key].expected("text or a whole number");
    }
    return all;
  }

  /// Text that fits into a heading.
  const std::string& label() const {
    const auto is_control = [](unsigned char c) { return c < ' ' || c == 127; };
    if (trimmed(text()).empty() || text().size() > 200 || std::ranges::any_of(text(), is_control))
      expected("one line of 1 to 200 bytes");
    return text();
  }

  /// One of `words`, in any letter case, and the first if the key is absent. `or_else` describes
  /// what the caller has already tried.
  std::string choice(std::vector<std::string> words, const std::string& or_else = {}) const {
    if (node_ == nullptr) return words.front();
    std::string word = is_text() ? lower_case(plain(text())) : "";
    if (std::ranges::count(words, word) > 0) return word;
    for (std::string& each : words) each.insert(0, "\"").append("\"");
    if (!or_else.empty()) words.push_back(or_else);
    expected(listed(words));
  }

  bool names_a_table() const {
    const std::string word = is_text() ? lower_case(trimmed(text())) : "";
    const auto ends_it = [&](const char* ending) { return word.ends_with(ending); };
    return is_table() || std::ranges::any_of(std::array{".csv", ".tsv", ".txt", ".dat", ".prn",
                                                        ".xlsx", ".xlsm", ".xls"},
                                             ends_it);
  }

  /// Relative to the case file. Folders may be parted as on Windows.
  std::filesystem::path file() const {
    std::string name(trimmed(text()));
    if (name.empty() || name.find('\0') != std::string::npos) expected("the name of a file");
    const std::filesystem::path folder = source_->path.parent_path();
    std::error_code absent;
    if (std::filesystem::exists(folder / name, absent)) return folder / name;
    if (text().find_first_of("\b\t\n\f\r") != std::string::npos) {
      refuse(
          "has a \\ between double quotes, which turns \\t into a tab and \\n into a new line; "
          "a path with \\ needs 'single quotes'");
    }
    std::ranges::replace(name, '\\', '/');
    return folder / name;
  }

  std::filesystem::path input_file() const { return source_->inputs.emplace_back(file()); }

 private:
  std::string file_and_line() const {
    return message(source_->path.string(), line_ == 0 ? "" : message(", line ", line_));
  }

  entry child(const toml::node* node, std::string key) const {
    entry below = *this;
    below.node_ = node;
    below.key_ = std::move(key);
    if (node != nullptr && node->source().begin.line > 0) below.line_ = node->source().begin.line;
    return below;
  }

  std::string as_written() const {
    if (is_text()) return shown(text());
    if (is_list()) return message("a list of ", size());
    if (is_table()) return "a table";
    if (node_->is_boolean()) return flag(false) ? "true" : "false";
    if (node_->is_integer()) return message(node_->as_integer()->get());
    return node_->is_number() ? message(node_->as_floating_point()->get())
                              : "a date or a clock time";
  }

  const toml::node* node_;
  case_source* source_;
  std::string key_;
  /// Of the table around it, if the key is absent.
  std::size_t line_ = 0;
};

}  // namespace twophase::detail::cases
