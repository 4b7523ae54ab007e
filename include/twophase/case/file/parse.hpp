// A case's text as a TOML document, within limits that are checked before toml++ sees it.
#pragma once

#include <twophase/case/table/table.hpp>

#include <toml++/toml.h>

#include <set>

namespace twophase::detail::cases {

inline constexpr std::int64_t most_cells = 1'000'000;

/// toml++ recurses for each bracket and each part of a key, searches all dotted keys and headers
/// for each new one, and takes a hundred bytes a value. One pass counts these.
class toml_census {
 public:
  explicit toml_census(std::string name) : name_(std::move(name)) {}

  void check(std::string_view text) {
    for (std::size_t k = 0; k < text.size(); ++k) {
      const char c = text[k];
      if (c == '#') {
        k = std::min(text.find('\n', k), text.size()) - 1;
      } else if (c == '"' || c == '\'') {
        const std::size_t end = end_of_string(text, k);
        line_ += static_cast<std::size_t>(std::ranges::count(text.substr(k, end - k), '\n'));
        k = end - 1;
      } else if (c == '[' && in_key_ && open_.empty()) {
        header_start_ = k;
      } else if (c == ']' && in_key_ && open_.empty()) {
        if (k > 0 && text[k - 1] != ']') end_header(text.substr(header_start_, k - header_start_));
      } else {
        take(c);
      }
    }
  }

 private:
  static constexpr std::size_t deepest = 16;
  static constexpr std::size_t most_dots = 1000;
  static constexpr std::size_t most_keys = 1'000'000;
  static constexpr std::size_t most_values = 3 * table::most_rows + 100'000;

  struct bracket {
    bool is_table;
    std::size_t commas = 0;
    std::size_t lists = 0;
  };

  static std::size_t end_of_string(std::string_view text, std::size_t start) {
    const char quote = text[start];
    const std::string ending(text.substr(start).starts_with(std::string(3, quote)) ? 3 : 1, quote);
    std::size_t k = start + ending.size();
    while (k < text.size() && !text.substr(k).starts_with(ending))
      k += quote == '"' && text[k] == '\\' ? 2 : 1;
    // A long string may end in quotes of its own.
    return std::min(ending.size() == 1 ? k + 1 : text.find_first_not_of(quote, k), text.size());
  }

  void require_at_most(std::size_t count, std::size_t limit, const char* things) const {
    if (count <= limit) return;
    throw limit_error(
        message(at_line(name_, line_), "it is above the limit of ", limit, " ", things));
  }

  void end_key() {
    require_at_most(++keys_, most_keys, "keys");
    parts_ = 1;
  }

  void end_header(std::string_view header) {
    headers_.insert(header);
    require_at_most(headers_.size(), most_dots, "different tables");
    end_key();
  }

  void take(char c) {
    if (c == '\n') {
      ++line_;
      in_key_ = in_key_ || open_.empty();
    } else if (c == '.' && in_key_) {
      require_at_most(++parts_, deepest, "parts of a key");
    } else if (c == '=') {
      require_at_most(dots_ += parts_ - 1, most_dots, "dots in keys");
      end_key();
      in_key_ = false;
    } else if (c == '[' || c == '{') {
      if (c == '[' && !open_.empty())
        require_at_most(++open_.back().lists, table::most_rows, "pairs in a list");
      open_.push_back({c == '{'});
      require_at_most(open_.size(), deepest, "brackets within each other");
      require_at_most(values_ += c == '{' ? 3 : 1, most_values, "values");
      in_key_ = c == '{';
    } else if ((c == ']' || c == '}') && !open_.empty()) {
      open_.pop_back();
      in_key_ = false;
    } else if (c == ',' && !open_.empty()) {
      bracket& inner = open_.back();
      ++inner.commas;
      require_at_most(inner.commas - std::min(inner.commas, inner.lists), most_cells + 1,
                      "numbers in a list");
      require_at_most(++values_, most_values, "values");
      in_key_ = inner.is_table;
    }
  }

  std::string name_;
  std::size_t line_ = 1;
  bool in_key_ = true;
  std::vector<bracket> open_;
  std::size_t header_start_ = 0;
  std::set<std::string_view> headers_;
  /// Of the present key.
  std::size_t parts_ = 1;
  std::size_t dots_ = 0;
  std::size_t keys_ = 0;
  std::size_t values_ = 0;
};

inline toml::table parse_case(const std::string& name, std::string text) {
  boost::replace_all(text, "\u00A0", " ");
  toml_census(name).check(text);
  try {
    return toml::parse(text);
  } catch (const std::bad_alloc&) {
    throw limit_error(name + " does not fit into memory; put its long lists into tables");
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
