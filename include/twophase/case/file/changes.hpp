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

/// One of a list's tables, by its name or its number from 1. An only one needs neither. `rest`
/// loses what has told.
inline toml::table* table_in_list(toml::array& list, std::string_view& rest) {
  const std::size_t dot = rest.find('.');
  for (std::size_t k = 0; k < list.size() && dot != rest.npos; ++k) {
    toml::table* const own = list[k].as_table();
    const std::string_view word = rest.substr(0, dot);
    if (own == nullptr || (word != message(k + 1) && (*own)["name"].value<std::string>() != word))
      continue;
    rest.remove_prefix(dot + 1);
    return own;
  }
  return list.size() == 1 ? list[0].as_table() : nullptr;
}

/// The table that has this key, which is made if need be, and the key's last part.
inline std::pair<toml::table&, std::string_view> home_of(toml::table& document,
                                                         std::string_view key) {
  toml::table* within = &document;
  std::string_view rest = key;
  for (std::size_t dot = 0; (dot = rest.find('.')) != rest.npos;) {
    const std::string_view part = rest.substr(0, dot);
    toml::node& next = within->insert(part, toml::table{}).first->second;
    rest.remove_prefix(dot + 1);
    within = next.is_array() ? table_in_list(*next.as_array(), rest) : next.as_table();
    if (within != nullptr) continue;
    throw input_error(message(
        shown(key), " cannot be changed, because ", shown(part),
        next.is_array_of_tables() ? " has no table of that name or number" : " is no table"));
  }
  return {*within, rest};
}

/// No value erases the key, which must then be there.
inline void change(toml::table& document, std::string_view key,
                   const std::optional<case_file::value>& value) {
  const auto home = home_of(document, key);
  if (value) {
    std::visit([&](const auto& each) { home.first.insert_or_assign(home.second, as_toml(each)); },
               *value);
  } else if (home.first.erase(home.second) == 0) {
    throw input_error(message("the case has no ", shown(key), " to erase"));
  }
}

}  // namespace twophase::detail::cases
