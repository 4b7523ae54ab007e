// The sheets of an .xlsx workbook (ECMA-376, part 1, section 18) as CSV text, by libzip and
// pugixml.
#pragma once

#include <twophase/case/table/numeral.hpp>
#include <twophase/case/table/records.hpp>

#include <zip.h>
#include <pugixml.hpp>

#include <map>

namespace twophase::detail::cases {

namespace xlsx {

/// Some writers give every name a prefix.
template <class Node>
bool is_named(const Node& node, std::string_view name) {
  const std::string_view full = node.name();
  return full.substr(full.find(':') + 1) == name;
}

inline std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (is_named(node, name)) found.push_back(node);
  }
  return found;
}

inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node, name); });
}

/// Whole, or in runs of several fonts.
inline std::string text_in(pugi::xml_node string) {
  std::string text = child(string, "t").text().get();
  for (const pugi::xml_node run : children(string, "r")) text += child(run, "t").text().get();
  boost::replace_all(text, "_x000D_", " ");
  return text;
}

enum class format : std::uint8_t { number, percent, date, clock };

/// `code` is that of a format which the workbook defines; the others have fixed numbers.
inline format format_of(unsigned id, std::string_view code) {
  if (code.empty()) {
    if (id == 9 || id == 10) return format::percent;
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47))
      return format::clock;
    const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? format::date : format::number;
  }
  std::string letters;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char c = code[k];
    const bool is_elapsed =
        c == '[' && k + 1 < code.size() &&
        std::string_view("hms").find(lower_letter(code[k + 1])) != std::string_view::npos &&
        code.substr(k + 1, 3).find(']') != std::string_view::npos;
    if (is_elapsed) return format::clock;
    if (c == '"' || c == '[') k = std::min(code.find(c == '"' ? '"' : ']', k + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++k;
    letters += lower_letter(c);
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  if (has("dy")) return format::date;
  if (has("hs") && has(":")) return format::clock;
  return has("%") ? format::percent : format::number;
}

inline std::string padded(std::int64_t number, std::size_t width) {
  const std::string digits = message(number);
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

inline std::string clock_text(std::int64_t milliseconds) {
  const std::int64_t seconds = milliseconds / 1000;
  return message(seconds / 3600, ":", padded(seconds / 60 % 60, 2), ":", padded(seconds % 60, 2),
                 milliseconds % 1000 == 0 ? "" : "." + padded(milliseconds % 1000, 3));
}

/// A cell's number as text that the reader of tables cannot mistake.
inline std::string number_text(std::string_view written, format shown_as, bool from_1904) {
  constexpr double last_day = 2958466;  // the end of 9999
  constexpr std::int64_t day = 86'400'000;
  double value = 0;
  if (std::from_chars(written.data(), written.data() + written.size(), value).ec != std::errc{})
    return std::string(written);
  if ((shown_as == format::date || shown_as == format::clock) && value >= 0 && value < last_day) {
    const std::int64_t time = std::llround(value * day);
    if (shown_as == format::clock) return clock_text(time);
    using namespace std::chrono;
    const sys_days zero = from_1904 ? sys_days{year{1904} / 1 / 1} : sys_days{year{1899} / 12 / 30};
    const year_month_day date{zero + days{time / day}};
    return message(int{date.year()}, "-", padded(unsigned{date.month()}, 2), "-",
                   padded(unsigned{date.day()}, 2), " ", clock_text(time % day));
  }
  std::string text = shown_as == format::percent ? text_of(100 * value, 15) : text_of(value);
  const std::optional<numeral> number = numeral::parse(text);
  if (number && number->doubtful_mark() != 0) text += '0';
  return shown_as == format::percent ? text + " %" : text;
}

/// From 0, of a reference such as AB12.
inline std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char c :
       reference.substr(0, std::min<std::size_t>(4, reference.find_first_of("0123456789"))))
    column = 26 * column + static_cast<std::size_t>(lower_letter(c) - 'a' + 1);
  return column == 0 ? std::nullopt : std::optional(column - 1);
}

}  // namespace xlsx

class workbook {
 public:
  /// Of the parts that are read, together. A tag takes pugixml up to 128 bytes.
  static constexpr std::size_t most_megabytes = 100;
  static constexpr std::size_t most_tags = 8'000'000;

  struct sheet_entry {
    std::string name;
    std::string part;
    bool is_hidden;
  };

  /// `bytes` must outlive it.
  workbook(std::string name, std::string_view bytes) : name_(std::move(name)) {
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(source);
      refuse("it is not a whole zip archive");
    }
    const std::string main = part_of_type(relations_of(""), "/officeDocument");
    if (main.empty() || main.ends_with(".bin"))
      refuse("it is another kind of document; save it as .xlsx or CSV");
    const std::vector<relation> parts = relations_of(main);
    read_index(main, parts);
    if (const std::string part = part_of_type(parts, "/styles"); !part.empty()) read_styles(part);
    if (const std::string part = part_of_type(parts, "/sharedStrings"); !part.empty()) {
      const pugi::xml_document document = parse(part);
      for (const pugi::xml_node item : xlsx::children(document.document_element(), "si"))
        strings_.push_back(xlsx::text_in(item));
    }
  }

  const std::vector<sheet_entry>& sheets() const { return sheets_; }

  /// Each row is the line of its number.
  std::string text_of_sheet(const sheet_entry& sheet) {
    constexpr std::size_t last_row = 1'048'576;
    const pugi::xml_document document = parse(sheet.part);
    std::string text;
    std::size_t line = 0;
    for (const pugi::xml_node row :
         xlsx::children(xlsx::child(document.document_element(), "sheetData"), "row")) {
      const std::size_t number = row.attribute("r").as_ullong(line + 1);
      if (number <= line || number > last_row) refuse("its rows are out of order");
      text.append(number - std::exchange(line, number) - 1, '\n');
      append_row(text, row);
    }
    spend(text.size());
    return text;
  }

 private:
  struct relation {
    std::string id;
    std::string type;
    std::string part;
  };

  [[noreturn]] void refuse(const std::string& why) const {
    throw input_error(name_ + " cannot be read as a workbook: " + why);
  }

  void check_room(std::size_t bytes) const {
    if (bytes <= room_) return;
    throw limit_error(message(name_, " is above the limit of ", most_megabytes,
                              " MB when unpacked; save the sheet as CSV"));
  }

  void spend(std::size_t bytes) {
    check_room(bytes);
    room_ -= bytes;
  }

  /// The size that the archive states is checked first, and then the true one.
  std::string unpack(const std::string& part) {
    zip_stat_t stated;
    if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0)
      refuse("it lacks " + shown(part));
    check_room(stated.size);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(archive_.get(), stated.index, 0), zip_fclose);
    if (!file) refuse(zip_strerror(archive_.get()));
    std::string bytes;
    std::array<char, 65536> piece{};
    while (const zip_int64_t count = zip_fread(file.get(), piece.data(), piece.size())) {
      if (count < 0) refuse(zip_file_strerror(file.get()));
      spend(static_cast<std::size_t>(count));
      bytes.append(piece.data(), static_cast<std::size_t>(count));
    }
    return bytes;
  }

  pugi::xml_document parse(const std::string& part) {
    const std::string bytes = unpack(part);
    if (static_cast<std::size_t>(std::ranges::count(bytes, '<')) > most_tags)
      throw limit_error(
          message(name_, " is above the limit of ", most_tags, " tags in a sheet; save it as CSV"));
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer(
        bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (!result) refuse(message(shown(part), ": ", result.description()));
    return document;
  }

  /// Those of the whole package if `part` is empty.
  std::vector<relation> relations_of(const std::string& part) {
    const std::size_t start = part.rfind('/') + 1;
    const std::string folder = part.substr(0, start);
    const std::string list = folder + "_rels/" + part.substr(start) + ".rels";
    std::vector<relation> all;
    if (zip_name_locate(archive_.get(), list.c_str(), ZIP_FL_NOCASE) < 0) return all;
    const pugi::xml_document document = parse(list);
    for (const pugi::xml_node node : xlsx::children(document.document_element(), "Relationship")) {
      const std::string target = node.attribute("Target").value();
      spend(sizeof(relation) + folder.size());
      all.push_back({node.attribute("Id").value(), node.attribute("Type").value(),
                     target.starts_with('/') ? target.substr(1) : folder + target});
    }
    return all;
  }

  static std::string part_of_type(const std::vector<relation>& parts, std::string_view type) {
    const auto found = std::ranges::find_if(
        parts, [&](const relation& each) { return each.type.ends_with(type); });
    return found == parts.end() ? "" : found->part;
  }

  void read_index(const std::string& main, const std::vector<relation>& parts) {
    constexpr std::size_t most_sheets = 1000;
    const pugi::xml_document document = parse(main);
    const pugi::xml_node root = document.document_element();
    from_1904_ = xlsx::child(root, "workbookPr").attribute("date1904").as_bool();
    const std::vector<pugi::xml_node> nodes = xlsx::children(xlsx::child(root, "sheets"), "sheet");
    if (nodes.size() > most_sheets)
      throw limit_error(message(name_, " is above the limit of ", most_sheets, " sheets"));
    for (const pugi::xml_node node : nodes) {
      const std::string id =
          node.find_attribute([](pugi::xml_attribute each) { return xlsx::is_named(each, "id"); })
              .value();
      const auto part = std::ranges::find(parts, id, &relation::id);
      if (part == parts.end() || !part->type.ends_with("/worksheet")) continue;
      spend(part->part.size());
      sheets_.push_back(
          {node.attribute("name").value(), part->part,
           std::string_view(node.attribute("state").as_string("visible")) != "visible"});
    }
    if (sheets_.empty()) refuse("it has no sheet of cells");
  }

  void read_styles(const std::string& part) {
    const pugi::xml_document document = parse(part);
    const pugi::xml_node root = document.document_element();
    std::map<unsigned, xlsx::format> defined;
    for (const pugi::xml_node node : xlsx::children(xlsx::child(root, "numFmts"), "numFmt")) {
      const unsigned id = node.attribute("numFmtId").as_uint();
      defined[id] = xlsx::format_of(id, node.attribute("formatCode").value());
    }
    for (const pugi::xml_node node : xlsx::children(xlsx::child(root, "cellXfs"), "xf")) {
      const unsigned id = node.attribute("numFmtId").as_uint();
      formats_.push_back(defined.contains(id) ? defined[id] : xlsx::format_of(id, ""));
    }
  }

  std::string text_of_cell(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = xlsx::child(cell, "v").text();
    if (type == "inlineStr") return xlsx::text_in(xlsx::child(cell, "is"));
    if (*value.get() == 0) return type == "n" && xlsx::child(cell, "f") ? "#NOT-CALCULATED!" : "";
    if (type == "b") return value.as_bool() ? "TRUE" : "FALSE";
    if (type == "s") {
      if (value.as_ullong() >= strings_.size()) refuse("a cell has lost its text");
      return strings_[value.as_ullong()];
    }
    if (type != "n") return value.get();
    const std::size_t style = cell.attribute("s").as_uint();
    return xlsx::number_text(
        value.get(), style < formats_.size() ? formats_[style] : xlsx::format::number, from_1904_);
  }

  void append_row(std::string& text, pugi::xml_node row) const {
    std::size_t next = 0;
    std::size_t written = 0;
    for (const pugi::xml_node cell : xlsx::children(row, "c")) {
      const std::size_t column = xlsx::column_of(cell.attribute("r").value()).value_or(next);
      if (column < next || column >= record_reader::most_fields)
        refuse("its cells are out of order");
      next = column + 1;
      std::string field = text_of_cell(cell);
      if (field.empty()) continue;
      std::ranges::replace_if(
          field, [](unsigned char c) { return c < ' '; }, ' ');
      text.append(column - std::exchange(written, column), ',').append(csv_field(field));
      check_room(text.size());
    }
    text += '\n';
  }

  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::size_t room_ = most_megabytes << 20;
  std::vector<sheet_entry> sheets_;
  std::vector<std::string> strings_;
  /// By a cell's style.
  std::vector<xlsx::format> formats_;
  bool from_1904_ = false;
};

}  // namespace twophase::detail::cases
