// Workbooks, written here part by part as ECMA-376 lays them out.
#include <support/common.hpp>
#include <support/readers.hpp>

#ifdef TWOPHASE_HAVE_XLSX
namespace {

using named_texts = std::vector<std::pair<std::string, std::string>>;

/// The bytes of a workbook with these sheets' rows. Styles 1 to 3 are a date, a percentage, and a
/// number followed by "days". The shared strings are MD, and TVD in two runs.
std::string workbook_of(const named_texts& sheets, const std::string& properties = "") {
  const auto relation = [](const std::string& id, const char* type, const std::string& target) {
    return "<Relationship Id='" + id + "' Type='r/" + type + "' Target='" + target + "'/>";
  };
  named_texts parts{
      {"_rels/.rels",
       "<Relationships>" + relation("a", "officeDocument", "/xl/book.xml") + "</Relationships>"},
      {"xl/s.xml", "<sst><si><t>MD</t></si><si><r><t>T</t></r><r><t>VD</t></r></si></sst>"},
      {"xl/f.xml",
       "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0 "
       "\"days\"'/></numFmts><cellXfs><xf/>"
       "<xf numFmtId='22'/><xf numFmtId='9'/><xf numFmtId='164'/></cellXfs></styleSheet>"}};
  std::string index;
  std::string relations =
      relation("s", "sharedStrings", "s.xml") + relation("f", "styles", "f.xml");
  for (const auto& [name, rows] : sheets) {
    index += tp::detail::message("<x:sheet name='", name, "' r:id='", name,
                                 name == "old" ? "' state='hidden'/>" : "'/>");
    relations += relation(name, "worksheet", name + ".xml");
    parts.emplace_back("xl/" + name + ".xml",
                       "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  parts.emplace_back("xl/book.xml", "<x:workbook>" + properties + "<x:sheets>" + index +
                                        "</x:sheets></x:workbook>");
  parts.emplace_back("xl/_rels/book.xml.rels", "<Relationships>" + relations + "</Relationships>");

  const support::temporary_folder folder;
  zip_t* const archive = zip_open((folder / "b.xlsx").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t k = zip_file_add(archive, name.c_str(),
                                       zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(k), ZIP_CM_DEFLATE, 1);
  }
  REQUIRE(zip_close(archive) == 0);
  return support::contents(folder / "b.xlsx");
}

std::string text_cell(const std::string& text) {
  return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
}

const std::string well_rows =
    "<row r='3'><c r='B3' t='s'><v>0</v></c><c r='AA3' t='s'><v>1</v></c></row>"
    "<row><c r='B4'><v>0</v></c><c r='AA4'><v>0</v></c></row>"
    "<row r='9'><c r='B9'><v>1.254</v></c><c "
    "r='AA9'><f>B9-1</f><v>0.25399999999999999</v></c></row>";

support::course well_in(const std::string& bytes, const tp::table_options& options = {}) {
  return support::course_of(
      cases::survey(cases::table_in_workbook("b.xlsx", bytes, cases::survey_columns(), options))
          .profile());
}

}  // namespace

TEST_CASE("a workbook gives the sheet that has the columns, or the one that is named") {
  const support::course clean{{0, 0}, {1.254, -0.254}};
  const std::string cover = "<row>" + text_cell("Well 7, rev. B") + "</row>";
  CHECK(well_in(workbook_of({{"cover", cover}, {"old", well_rows}, {"survey", well_rows}})) ==
        clean);
  const std::string twice = workbook_of({{"a", well_rows}, {"b", well_rows}});
  CHECK(well_in(twice, {.sheet = "B"}) == clean);

  const auto refused = [](const std::string& bytes, const char* words,
                          const tp::table_options& options = {}) {
    return support::refused<tp::input_error>(words, [&] { well_in(bytes, options); });
  };
  CHECK(refused(twice, "the sheets 'a' and 'b' have the columns"));
  CHECK(refused(twice, "no sheet 'c'. The key sheet can name 'a' or 'b'", {.sheet = "c"}));
  CHECK(refused(twice.substr(0, twice.size() / 2), "not a whole zip archive"));
  CHECK(refused(
      workbook_of(
          {{"a", well_rows + "<row><c r='B10'><v>5</v></c><c r='AA10'><f>1</f></c></row>"}}),
      "sheet 'a', line 10: depth must be a number, but is '#NOT-CALCULATED!'"));
}

TEST_CASE("a workbook's dates, percentages and units are what its cells show") {
  const named_texts sheets{
      {"a", "<row>" + text_cell("Date") + text_cell("opening (%)") +
                "</row><row><c s='1'><v>45350</v></c><c s='2'><v>0.07</v></c></row>"
                "<row><c s='1'><v>45352.545138888891</v></c><c><v>50</v></c></row>"}};
  const cases::table_request request = cases::pair_columns(
      {"time", cases::kind::time}, {"opening", cases::kind::number}, "outlet", "b");
  const cases::table rows = cases::table_in_workbook("b", workbook_of(sheets), request, {});
  CHECK(rows["time"].origin == "2024-02-28 0:00:00");
  CHECK(rows["time"].values == std::vector<double>{0, 2 * 86400 + 13 * 3600 + 300});
  CHECK(rows["opening"].values == std::vector{0.07, 0.5});
  const named_texts in_days{{"a", "<row>" + text_cell("time") + text_cell("opening") +
                                      "</row><row><c s='3'><v>2</v></c><c><v>1</v></c></row>"}};
  CHECK(cases::table_in_workbook("b", workbook_of(in_days), request, {}).at(0, "time") ==
        2 * 86400);
  const std::string from_1904 = workbook_of(sheets, "<x:workbookPr date1904='1'/>");
  CHECK(cases::table_in_workbook("b", from_1904, request, {})["time"].origin ==
        "2028-02-29 0:00:00");
}

TEST_CASE("a workbook that unpacks beyond the limit is refused, and damage is named") {
  std::string wide;
  for (int row = 0; row < 7000; ++row) wide += "<row><c r='XFD1'><v>1</v></c></row>";
  for (const std::string& rows : {std::string(101U << 20, ' '), wide})
    CHECK(support::refused<tp::limit_error>("100 MB when unpacked", [&] {
      well_in(workbook_of({{"a", rows}}));
    }));

  std::mt19937_64 random(23);
  for (int trial = 0; trial < 200; ++trial) {
    std::string rows = well_rows;
    rows[random() % rows.size()] = std::string_view("09AZ-'<>/ se")[random() % 12];
    std::string bytes = workbook_of({{"a", rows}});
    if (trial % 2 == 0) bytes[random() % bytes.size()] = static_cast<char>(random());
    REQUIRE(support::readers_survive(bytes));
  }
}
#endif
