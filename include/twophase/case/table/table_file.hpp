// A table from a file of text or from a workbook.
#pragma once

#include <twophase/case/table/table.hpp>

#ifdef TWOPHASE_HAVE_XLSX
#include <twophase/case/table/workbook.hpp>
#endif

namespace twophase::detail::cases {

#ifdef TWOPHASE_HAVE_XLSX
/// From the sheet that the options name, or else from the only visible one that has the columns.
inline table table_in_workbook(const std::string& name, std::string_view bytes,
                               const table_request& request, const table_options& options) {
  check_options(request, options);
  workbook book(name, bytes);
  std::vector<std::string> all;
  std::vector<std::string> fitting;
  std::string text;
  std::string refusal;
  std::ptrdiff_t likeness = -1;
  for (const workbook::sheet_entry& sheet : book.sheets()) {
    all.push_back(shown(sheet.name));
    const bool is_named = lower_case(plain(sheet.name)) == lower_case(plain(options.sheet));
    if (options.sheet.empty() ? sheet.is_hidden : !is_named) continue;
    std::string cells = book.text_of_sheet(sheet);
    const header_search search(cells, request, options, true);
    if (search.result()) {
      fitting.push_back(all.back());
      text = std::move(cells);
    } else if (search.best_likeness() > likeness) {
      likeness = search.best_likeness();
      refusal = message(name, ", sheet ", all.back(), search.refusal());
    }
  }
  if (fitting.size() == 1)
    return table_in(name + ", sheet " + fitting[0], text, request, options, true);
  if (fitting.size() > 1) {
    throw input_error(message(name, " is ambiguous: the sheets ", listed(fitting, " and "),
                              " have the columns; name one, as in {file = ", shown(name),
                              ", sheet = ", fitting[0], "}"));
  }
  if (refusal.empty())
    refusal = name + " has no sheet " + (options.sheet.empty() ? "in sight" : shown(options.sheet));
  throw input_error(refusal + ". The key sheet can name " + listed(all));
}
#else
inline table table_in_workbook(const std::string& name, std::string_view /*bytes*/,
                               const table_request& /*request*/, const table_options& /*options*/) {
  throw input_error(name + " is a workbook, which needs a build with libzip and pugixml " +
                    "(twophase::xlsx); or save the sheet as CSV");
}
#endif

inline void check_line_lengths(const std::string& name, std::string_view bytes) {
  constexpr std::size_t longest = 4 << 20;
  for (; bytes.size() > longest; bytes.remove_prefix(bytes.find_last_of("\r\n", longest) + 1)) {
    if (bytes.find_last_of("\r\n", longest) == std::string_view::npos)
      throw limit_error(name + " has a line above the limit of 4 MB");
  }
}

inline table read_table(const std::filesystem::path& path, const table_request& request,
                        const table_options& options = {}) {
  const std::string name = path.string();
  std::string bytes = read_bytes(path, table::most_megabytes);
  if (bytes.starts_with("PK\3\4")) return table_in_workbook(name, bytes, request, options);
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw input_error(name +
                      " is an old .xls workbook, or has a password; save it as plain .xlsx or CSV");
  if (!options.sheet.empty()) throw input_error(name + " is no workbook, so it has no sheet");
  check_line_lengths(name, bytes);
  bytes = decode(bytes, name, table::most_megabytes).text;
  return table_in(name, bytes, request, options);
}

}  // namespace twophase::detail::cases
