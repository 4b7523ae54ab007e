// A user's text in a gnuplot script.
#pragma once

#include <twophase/case/table/text.hpp>

namespace twophase::detail::cases {

/// A string of gnuplot that stays this text, whatever is in it. Draw it `noenhanced`.
inline std::string gnuplot_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && std::string_view("\"'`\\@#;$").find(c) == std::string_view::npos) {
      quoted += c;
    } else {
      // gnuplot takes up to four digits after \0, so the escape ends its string.
      quoted += '\\';
      for (const int shift : {6, 3, 0}) quoted += static_cast<char>('0' + (byte >> shift & 7));
      quoted += "\".\"";
    }
  }
  return quoted + '"';
}

/// Up to `most` letters of a user's text. Pango draws a letter that no font has over the whole
/// plot, so one beyond the alphabets of Europe becomes a question mark unless fontconfig finds it.
inline std::string gnuplot_label(std::string_view text, std::size_t most) {
  std::string whole;
  std::string safe;
  std::string rare;
  for (std::size_t count = 1; !text.empty(); ++count) {
    unicode::code_point letter = unicode::take(text);
    if (count == most && !text.empty()) {
      letter = U'…';
      text = {};
    }
    const bool is_common = letter < 0x7F || (letter >= 0xA0 && letter < 0x180) ||
                           (letter >= 0x391 && letter < 0x3CF && letter != 0x3A2) ||
                           (letter >= 0x400 && letter < 0x460) ||
                           (letter >= 0x2010 && letter < 0x2027);
    unicode::append(whole, letter);
    unicode::append(safe, is_common ? letter : '?');
    std::array<char, 8> hex{};
    if (!is_common)
      rare.append(" ").append(hex.data(),
                              std::to_chars(hex.data(), hex.data() + hex.size(), letter, 16).ptr);
  }
  if (rare.empty()) return gnuplot_string(whole);
  return message("(system(\"fc-list ':charset=", rare.substr(1),
                 "' 2>/dev/null | head -n 1\") ne '' ? ", gnuplot_string(whole), " : ",
                 gnuplot_string(safe), ")");
}

}  // namespace twophase::detail::cases
