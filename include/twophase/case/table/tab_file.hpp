// Fluid tables as PVTsim, Multiflash and NeqSim write them. docs/heat.md has both forms.
#pragma once

#include <twophase/case/table/tab_fixed.hpp>
#include <twophase/case/table/tab_keywords.hpp>

namespace twophase {

namespace detail::cases {

inline pvt_table pvt_table_in(const std::string& name, std::string_view bytes,
                              const std::string& label) {
  const std::string all = decode(bytes, name, tab_text::most_megabytes).text;
  tab_text text(name, all);
  std::vector<std::string> labels;
  int matches = 0;
  const auto choose = [&](const std::string& own) {
    labels.push_back(shown(own));
    if (labels.size() > tab_text::most_fluids) text.refuse_size("over 1,000 fluids");
    return (label.empty() || lower_case(own) == lower_case(trimmed(label))) && ++matches == 1;
  };
  const std::string_view keyword = "pvttable";
  const bool has_keywords = !std::ranges::search(all, keyword, {}, lower_letter).empty();
  std::optional<pvt_table> table =
      has_keywords ? keyword_tab(text).read(choose) : fixed_tab(text).read(choose);
  if (labels.empty()) throw input_error(name + " has no LABEL, with which a fluid starts");
  if (!table || matches > 1) {
    throw input_error(message(name, " has ", table ? "several fluids" : "no fluid",
                              label.empty() ? "" : " " + shown(label), "; its label can be ",
                              listed(labels)));
  }
  table->name = name;
  return std::move(*table);
}

}  // namespace detail::cases

/// A .tab file in either form. One of several fluids needs its label.
inline pvt_table read_pvt_table(const std::filesystem::path& path, const std::string& label = {}) {
  namespace cases = detail::cases;
  return cases::pvt_table_in(path.string(),
                             cases::read_bytes(path, cases::tab_text::most_megabytes), label);
}

}  // namespace twophase
