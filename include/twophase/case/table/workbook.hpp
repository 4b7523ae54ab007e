// The sheets of an .xlsx workbook (ECMA-376, part 1, section 18) as CSV text, by libzip and
// pugixml.
#pragma once

#include <twophase/case/table/records.hpp>
#include <twophase/case/table/workbook_cells.hpp>

#include <zip.h>

#include <map>

namespace twophase::detail::cases {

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
    std::map<unsigned, xlsx::cell_style> defined;
    for (const pugi::xml_node node : xlsx::children(xlsx::child(root, "numFmts"), "numFmt")) {
      const unsigned id = node.attribute("numFmtId").as_uint();
      const std::string_view code = node.attribute("formatCode").value();
      defined[id] = {xlsx::format_of(id, code), xlsx::unit_of_format(code)};
    }
    for (const pugi::xml_node node : xlsx::children(xlsx::child(root, "cellXfs"), "xf")) {
      const unsigned id = node.attribute("numFmtId").as_uint();
      formats_.push_back(defined.contains(id) ? defined[id]
                                              : xlsx::cell_style{xlsx::format_of(id, "")});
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
    const auto [shown_as, unit_text] =
        style < formats_.size() ? formats_[style] : xlsx::cell_style{};
    return xlsx::number_text(value.get(), shown_as, from_1904_) +
           (shown_as == xlsx::format::number ? unit_text : "");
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
  std::vector<xlsx::cell_style> formats_;
  bool from_1904_ = false;
};

}  // namespace twophase::detail::cases
