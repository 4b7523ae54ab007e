// The changes that a program makes to a case's keys.
#pragma once

#include <twophase/case/case_file.hpp>
#include <twophase/case/file/entry.hpp>

namespace twophase::detail::cases {

template <class Plain>
const Plain& as_toml(const Plain& value) {
  return value;
}

inline toml::array as_toml(const std::vector<std::pair<double, double>>& pairs) {
  toml::array list;
  for (const auto& [first, second] : pairs) list.push_back(toml::array{first, second});
  return list;
}

inline toml::array as_toml(const pipe_profile& profile) {
  toml::array list;
  for (const auto& [x, elevation] : profile.points()) list.push_back(toml::array{x, elevation});
  return list;
}

/// No value erases the key, which must then be there.
inline void change(toml::table& document, std::string_view key,
                   const std::optional<case_file::value>& value) {
  toml::table* within = &document;
  std::string_view rest = key;
  for (std::size_t dot = 0; (dot = rest.find('.')) != rest.npos; rest.remove_prefix(dot + 1)) {
    within = within->insert(rest.substr(0, dot), toml::table{}).first->second.as_table();
    if (within == nullptr) {
      throw input_error(message(shown(key), " cannot be changed, because ",
                                shown(rest.substr(0, dot)), " is no table"));
    }
  }
  if (value) {
    std::visit([&](const auto& each) { within->insert_or_assign(rest, as_toml(each)); }, *value);
  } else if (within->erase(rest) == 0) {
    throw input_error(message("the case has no ", shown(key), " to erase"));
  }
}

}  // namespace twophase::detail::cases
