// Text as people type it and as their programs save it.
#pragma once

#include <twophase/io/system.hpp>

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace twophase::detail::cases {

namespace unicode {

using utf8 = boost::locale::utf::utf_traits<char>;
using boost::locale::utf::code_point;
using boost::locale::utf::is_valid_codepoint;

/// The next character. A byte that is no UTF-8 is taken for one of Windows-1252.
inline code_point take(std::string_view& text, bool* guessed = nullptr) {
  constexpr std::u16string_view from_128 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  const char* next = text.data();
  code_point found = utf8::decode(next, text.data() + text.size());
  if (!is_valid_codepoint(found)) {
    found = static_cast<unsigned char>(text[0]);
    if (found < 128 + from_128.size()) found = from_128[found - 128];
    next = text.data() + 1;
    if (guessed != nullptr) *guessed = true;
  }
  text.remove_prefix(static_cast<std::size_t>(next - text.data()));
  return found;
}

inline void append(std::string& text, code_point letter) {
  utf8::encode(is_valid_codepoint(letter) ? letter : U'\uFFFD', std::back_inserter(text));
}

inline std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  for (std::size_t k = 0; k + 1 < bytes.size(); k += 2) {
    const auto byte = [&](bool second) { return static_cast<unsigned char>(bytes[k + second]); };
    units += static_cast<char16_t>(256 * byte(!big_endian) + byte(big_endian));
  }
  std::string text;
  for (auto next = units.begin(); next != units.end();)
    append(text, boost::locale::utf::utf_traits<char16_t>::decode(next, units.end()));
  return text;
}

}  // namespace unicode

struct decoded_text {
  /// UTF-8, with no byte-order mark, and lines that end in \n.
  std::string text;
  /// Whether some bytes were no Unicode.
  bool guessed = false;
};

inline void require_size(const std::string& name, std::uintmax_t bytes,
                         std::uintmax_t most_megabytes) {
  if (bytes > most_megabytes << 20)
    throw limit_error(message(name, " is above the limit of ", most_megabytes, " MB"));
}

/// Text can grow threefold as it becomes UTF-8.
inline decoded_text decode(std::string_view bytes, const std::string& name,
                           std::uintmax_t most_megabytes = 4096) {
  // Without a mark, UTF-16 is known by the zeros in its first two characters.
  const auto zeros_at = [&](std::size_t k) {
    return bytes.size() > 3 && bytes[k] == 0 && bytes[k + 2] == 0;
  };
  const bool big_endian = bytes.starts_with("\xFE\xFF") || zeros_at(0);
  std::string converted;
  if (big_endian || bytes.starts_with("\xFF\xFE") || zeros_at(1)) {
    if (bytes.size() % 2 != 0) throw input_error(name + " is UTF-16 that ends too early");
    bytes = converted = unicode::from_utf16(bytes, big_endian);
  }
  if (bytes.find('\0') != std::string_view::npos) {
    throw input_error(name + " is not text in UTF-8, UTF-16 or a Windows code page; " +
                      "save a workbook as .xlsx or CSV");
  }
  decoded_text result;
  result.text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto is_special = [](unsigned char c) { return c == '\r' || c > 127; };
    const auto count =
        static_cast<std::size_t>(std::ranges::find_if(bytes, is_special) - bytes.begin());
    result.text += bytes.substr(0, count);
    require_size(name, result.text.size(), most_megabytes);
    if (bytes.remove_prefix(count); bytes.empty()) break;
    const unicode::code_point letter = unicode::take(bytes, &result.guessed);
    if (letter == U'\uFEFF' || (letter == '\r' && bytes.starts_with('\n'))) continue;
    unicode::append(result.text, letter == '\r' ? '\n' : letter);
  }
  return result;
}

inline std::string read_bytes(const std::filesystem::path& path, std::uintmax_t most_megabytes) {
  std::error_code unknown;
  if (const std::uintmax_t size = std::filesystem::file_size(path, unknown); !unknown)
    require_size(path.string(), size, most_megabytes);
  const file_handle file = open_file(path, "rb");
  std::string bytes;
  std::array<char, 65536> piece{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
    require_size(path.string(), bytes.size(), most_megabytes);
  }
  if (!file || std::ferror(file.get()) != 0) {
    const std::string reason = last_error().message();
    throw file_error(file_fault::unreadable, path.string(), reason);
  }
  return bytes;
}

inline decoded_text read_text(const std::filesystem::path& path, std::uintmax_t most_megabytes) {
  return decode(read_bytes(path, most_megabytes), path.string(), most_megabytes);
}

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline std::string_view trimmed(std::string_view text, std::string_view blanks = " \t\n") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

inline char lower_letter(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lower_letter);
  return lower;
}

/// Any byte beyond ASCII counts as one.
inline bool is_letter(char c) {
  return (lower_letter(c) >= 'a' && lower_letter(c) <= 'z') || static_cast<unsigned char>(c) > 127;
}

inline bool is_in_word(char c) {
  return is_letter(c) || is_digit(c);
}

/// The letters and digits, in lower case: "Meas. Depth" gives "measdepth".
inline std::string squeezed(std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char c) { return !is_in_word(c); });
  return word;
}

/// Whether `word` stands between blanks in `words`.
inline bool is_among(std::string_view word, std::string_view words) {
  for (std::size_t k = 0; !word.empty() && (k = words.find(word, k)) != std::string_view::npos;
       ++k) {
    const std::size_t end = k + word.size();
    if ((k == 0 || words[k - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

/// The parts of the text between any of the `gaps`.
inline std::vector<std::string_view> words_of(std::string_view text, std::string_view gaps = " ") {
  std::vector<std::string_view> words;
  while (!(text = trimmed(text, gaps)).empty())
    text.remove_prefix(words.emplace_back(text.substr(0, text.find_first_of(gaps))).size());
  return words;
}

/// Trimmed, and with plain characters for typographic and full-width ones.
inline std::string plain(std::string_view text) {
  constexpr std::u32string_view typographic = U"\u00A0\u2009\u202F\u3000\t\n−–’′”″²³µμ·⋅º˚";
  constexpr std::u32string_view replacement = U"      --''\"\"23uu**°°";
  static_assert(typographic.size() == replacement.size());
  constexpr unicode::code_point full_width = U'！' - '!';
  if (std::ranges::all_of(text, [](unsigned char c) { return c >= ' ' && c < 128; }))
    return std::string(trimmed(text));
  std::string result;
  while (!text.empty()) {
    unicode::code_point letter = unicode::take(text);
    if (letter >= U'！' && letter <= U'～') letter -= full_width;
    if (const std::size_t share = std::u32string_view(U"⅛¼⅜½⅝¾⅞").find(letter); share < 7) {
      result += message(result.ends_with(' ') || result.ends_with('-') ? "" : " ", share + 1, "/8");
      continue;
    }
    const std::size_t place = typographic.find(letter);
    unicode::append(result, place == std::u32string_view::npos ? letter : replacement[place]);
  }
  return std::string(trimmed(result));
}

/// For a message: in quotes, on one line, and cut if it is long.
inline std::string shown(std::string_view text) {
  std::string result = "'";
  while (!text.empty() && result.size() < 60) {
    const unicode::code_point letter = unicode::take(text);
    unicode::append(result, letter < ' ' ? ' ' : letter);
  }
  return result + (text.empty() ? "'" : "...'");
}

/// "a, b or c"
inline std::string listed(const std::vector<std::string>& words, const char* last = " or ") {
  std::string text;
  for (std::size_t k = 0; k < words.size(); ++k)
    text += (k == 0 ? "" : k + 1 == words.size() ? last : ", ") + words[k];
  return text;
}

}  // namespace twophase::detail::cases
