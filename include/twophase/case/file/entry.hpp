// One key of a case file, present or not. Its errors name the file, the line and the key.
#pragma once

#include <twophase/case/file/keys.hpp>
#include <twophase/case/table/numeral.hpp>

#include <toml++/toml.h>
#include <boost/algorithm/string/replace.hpp>

namespace twophase::detail::cases {

struct range {
  double low;
  double high;
  std::string words;

  bool holds(double value) const { return value >= low && value <= high; }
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
};

class entry {
 public:
  entry(const toml::table& root, case_source& source) : node_(&root), source_(&source) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool is_text() const { return node_ != nullptr && node_->is_string(); }
  bool is_list() const { return node_ != nullptr && node_->is_array(); }
  bool is_table() const { return node_ != nullptr && node_->is_table(); }

  /// The last part of the key.
  std::string name() const { return key_.substr(key_.rfind('.') + 1); }

  /// "case.toml, line 3: pipe.diameter"
  std::string place() const {
    return message(source_->path.string(), line_ == 0 ? "" : message(", line ", line_), ": ", key_);
  }

  [[noreturn]] void refuse(const std::string& why) const { throw input_error(place() + " " + why); }

  [[noreturn]] void expected(const std::string& what) const {
    refuse(node_ == nullptr ? "is missing; it must be " + what
                            : "must be " + what + ", but is " + as_written());
  }

  void warn(const std::string& what) const { source_->warnings.push_back(place() + " " + what); }

  /// Warns of a bare number that is unusual in SI, and would be usual in another unit.
  void suspect_unless(double low, double high, const std::string& other_unit) const {
    const std::optional<double> bare =
        node_ == nullptr || is_text() ? std::nullopt : node_->value<double>();
    if (bare && (*bare < low || *bare > high))
      warn(message("is unusual in SI units; did you mean \"", *bare, " ", other_unit, "\"?"));
  }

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
  void check_keys() const {
    const auto known = known_keys().find(key_);
    if (known == known_keys().end()) return;
    for (std::size_t k = 0; k < size(); ++k) item(k).check_keys();
    if (!is_table()) return;
    for (const auto& pair : *node_->as_table()) {
      const std::string key(pair.first.str());
      const entry below = (*this)[key];
      if (std::ranges::count(known->second, key) == 0) {
        throw input_error(message(source_->path.string(), ", line ", below.line_, ": unknown key ",
                                  shown(below.key_), "; ", advice_on_key(key_, key)));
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
    return value;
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
    return word.ends_with(".csv") || word.ends_with(".tsv") || word.ends_with(".txt");
  }

  /// Relative to the case file. Folders may be parted as on Windows.
  std::filesystem::path file() const {
    std::string name(trimmed(text()));
    if (name.empty() || name.find('\0') != std::string::npos) expected("the name of a file");
    const std::filesystem::path folder = source_->path.parent_path();
    std::error_code absent;
    if (!std::filesystem::exists(folder / name, absent)) std::ranges::replace(name, '\\', '/');
    return folder / name;
  }

  std::filesystem::path input_file() const { return source_->inputs.emplace_back(file()); }

 private:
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

inline toml::table parse_case(const std::string& name, std::string text) {
  boost::replace_all(text, "\u00A0", " ");
  // toml++ recurses once for each part of a dotted key.
  for (std::size_t line = 1, dots = 0; const char c : text) {
    line += c == '\n' ? 1 : 0;
    dots = c == '\n' || c == ',' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > 1000) throw limit_error(message(name, ", line ", line, ": too many dots"));
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& failure) {
    const std::size_t line = failure.source().begin.line;
    std::string_view rest = text;
    for (std::size_t k = 1; k < line; ++k) rest.remove_prefix(rest.find('\n') + 1);
    rest = trimmed(rest.substr(0, rest.find('\n')));
    std::string hint;
    if (rest.find('=') != rest.npos && rest.find('"') == rest.npos &&
        failure.description().find("redefine") == rest.npos)
      hint = " (text, and a number with a unit, need quotes)";
    if (rest.find('\\') != rest.npos) hint = " (a path with \\ needs 'single quotes')";
    throw input_error(message(name, ", line ", line, ": ", shown(rest), " is not valid TOML", hint,
                              ". ", failure.description()));
  }
}

}  // namespace twophase::detail::cases
