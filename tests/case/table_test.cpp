#include <support/common.hpp>
#include <support/readers.hpp>

using support::course;
using support::survey_in;

namespace {

/// Of Latin-1 text.
std::string utf16(const std::string& text, bool big_endian, bool with_mark) {
  std::string bytes = !with_mark ? "" : big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("a survey reads the same however it is saved") {
  const course clean{{0, 0}, {1250.5, -3.25}, {2000, 12}};
  for (const char* text :
       {"distance,elevation\n0,0\n1250.5,-3.25\n2000,12",
        "sep=;\nLine 4; rev. B\n\nElevation;Note;DISTANCE\n0;\"a;\"\"b\"\"\n c\";0\n;;\n-3,25;4\" "
        "bend;1250,5\n12;;2000\n",
        "distance [km]\televation (cm)\r0\t0\r1.2505\t-325\r2\t1200\r",
        "Distance_km,elevation in m\n0,0\n1.2505,−3.25\n2.0,+12\n",
        "distance,elevation\n[km],m\n0,0\n1.2505,-3.25\n2,12\n",
        "km,m\nMD,True Vertical Depth\n0,0\n1.2505,3.25\n2,-12\n",
        "# distance, elevation\n0 km,0\n# a remark\n1.2505 km,-3.25 m\n2E3,12\n",
        "point,distance,elevation\n#1,0,0\n#2,\"1,250.5\",-3.25\n#3,\"2,000\",12\n",
        "distance;elevation;\n0;0;start\n1.250,5;-3,25;\n2.000;12;\n",
        "distance;depth\n0;0\n1\xA0"
        "250,5;3,25\n2000;\x96"
        "12\n",
        "distance,elevation,depth,horizontal "
        "distance\n0,0,50,0\n1250.5,-3.25,53.25,1250\n2000,12,38,2000\n",
        "distance（m）,elevation\n１０００,0\n2250.5,-3.25\n3000,12\n"}) {
    CAPTURE(std::string(text));
    CHECK(survey_in(text) == clean);
  }
  CHECK(survey_in("horizontal_distance,depth\n7,10\n11,7\n11,2\n") ==
        course{{0, -10}, {5, -7}, {10, -2}});
}

TEST_CASE("a doubtful or broken survey is refused with its line and cause") {
  const auto refused = [](const std::string& text, const char* words) {
    return support::refused<tp::input_error>(words, [&] { survey_in(text); });
  };
  const std::string head = "distance,elevation\n0,0\n";
  CHECK(refused("distance;elevation\n0;0\n1.250;3\n", "line 3: distance is ambiguous"));
  CHECK(refused("distance\televation\n0\t0\n1,250\t3\n", "line 3: distance is ambiguous"));
  CHECK(refused("distance;elevation\n0;0,5\n12.5;3\n1,250;3\n", "line 4: distance is ambiguous"));
  CHECK(refused("distance\televation\n0\t0\n1.250\t3\n", "line 3: distance is ambiguous"));
  CHECK(refused("name,distance,elevation\na,0,0\n#V1,5,1\nb,9,0\n", "line 3: '#V1' is ambiguous"));
  CHECK(refused(head + "12,5,3\n", "line 3: it has more fields"));
  CHECK(refused(head + "5,\n", "line 3: elevation is empty"));
  CHECK(refused(head + "#N/A,1\n9,1\n", "line 3: distance must be a number"));
  CHECK(refused(head + "5,NaN\n", "line 3: elevation must be a number"));
  CHECK(refused(head + "5,\"1\n6,1\n", "line 3: a quote"));
  CHECK(refused(head + "5,1\n\n4,1\n9,1\n", "line 5: a profile's distances must rise"));
  CHECK(refused(head + "5,1\n6,3\n9,1\n", "line 4: the profile is steeper"));
  CHECK(refused(head + "5,1\noops,2\n", "line 4: distance must be a number"));
  CHECK(refused(head + "5,1\nNaN,NaN\n", "line 4: distance must be a number"));
  CHECK(refused(head + "5,1\nsee,below\n9,1\n", "line 4: distance must be a number"));
  CHECK(refused("MD TVD X\n0 0 1\n5 2\n9 4 1\n", "line 3: it has 2 fields between blanks"));
  CHECK(refused("distance,elevation,\"note\n0,0\n", "line 1 a quote opens and never closes"));
  CHECK(refused("distance,elevation" + std::string(16383, ',') + "\n0,0\n", "limit of 16384"));
  CHECK(refused(head, "2 points"));
  CHECK(refused("distance,elevation\n", "no rows"));
  CHECK(refused("", "is empty"));
  CHECK(refused("0,0\n5,1\n", "no column 'distance' or 'horizontal_distance'"));
  CHECK(refused("distance,h\n0,0\n", "no column 'elevation' or 'depth' in its header, line 1"));
  CHECK(refused("distance [bar],elevation\n0,0\n", "line 1: distance must be a length"));
  CHECK(refused("distance [m],Distance [ft],elevation\n0,0,0\n", "two columns"));
  CHECK(refused("distance [m],elevation\nkm,m\n0,0\n", "another beside it"));
  CHECK(refused("distance,elevation,depth\n0,0,1\n9,1,2\n", "elevation and depth disagree"));
  CHECK(refused("distance,elevation,horizontal_distance\n0,0,0\n5,4,5\n", "disagree"));
  CHECK(refused("name,distance,elevation\na,0,0\nb,5,1\nTotal,5,1\nc,9,1\n", "totals"));
  CHECK(refused(std::string("PK\3\4\0\0", 6), "save a workbook as"));
}

TEST_CASE("tables beyond the limits are refused") {
  CHECK(support::refused<tp::limit_error>("rows", [] {
    cases::table_in("s.csv", std::string(6'000'000, '\n'), cases::survey_columns());
  }));
  const support::temporary_folder folder;
  support::overwrite(folder / "large.csv", "a\r" + std::string(5U << 20, 'a'));
  CHECK(support::refused<tp::limit_error>(
      "a line above", [&] { cases::read_table(folder / "large.csv", cases::survey_columns()); }));
  CHECK(support::refused<tp::limit_error>(
      "1 MB", [] { cases::decode(std::string(400'000, '\x80'), "s", 1); }));
  std::filesystem::resize_file(folder / "large.csv", 257U << 20);
  CHECK(support::refused<tp::limit_error>(
      "256 MB", [&] { cases::read_table(folder / "large.csv", cases::survey_columns()); }));
}

TEST_CASE("random surveys survive random ways of saving, and random damage") {
  std::mt19937_64 random(15);
  const auto pick = [&](std::size_t count) { return random() % count; };
  for (int trial = 0; trial < 300; ++trial) {
    const std::string separator(1, ",;\t"[pick(3)]);
    const std::string mark = separator != "," && pick(2) == 0 ? "," : ".";
    const std::string end = std::array{"\n", "\r\n", "\r"}.at(pick(3));
    const std::string quote = pick(2) == 0 ? "\"" : "";
    const bool swapped = pick(2) == 0;
    const auto row = [&](const std::string& a, const std::string& b, const char* extra) {
      return tp::detail::message(quote, swapped ? b : a, quote, separator, extra, separator,
                                 swapped ? a : b, end, pick(4) == 0 ? end : "");
    };
    std::string text = pick(2) == 0 ? "Relev\xE9 du 3 mai" + end : "";
    text += row(pick(2) == 0 ? "distance [km]" : "DISTANCE (km)", "Elevation", "T \xB0");
    course clean;
    for (std::size_t k = 0, count = 2 + pick(20); k < count; ++k) {
      const std::string metres = std::to_string(1000 + (k == 0 ? 0 : pick(900))).substr(1);
      const std::string centimetres = std::to_string(10 + pick(90));
      text += row(tp::detail::message(k, mark, metres),
                  tp::detail::message("-7", mark, centimetres), "x");
      clean.emplace_back(std::stod(std::to_string(k) + metres), std::stod("-7." + centimetres));
    }
    if (pick(2) == 0) text = utf16(text, pick(2) == 0, pick(2) == 0);
    CAPTURE(trial);
    REQUIRE(survey_in(text) == clean);

    for (int blow = 0; blow < 10; ++blow) {
      const std::string_view likely = "\",;\t\n.-e[]#09 ";
      text[pick(text.size())] =
          pick(2) == 0 ? likely[pick(likely.size())] : static_cast<char>(random());
      REQUIRE(support::readers_survive(text));
    }
  }
}

TEST_CASE("random quantities are read or refused") {
  std::mt19937_64 random(15);
  const std::array pieces{"1", "23", "456", ".",   ",", " ",   "e", "-", "/",    "^", "(",
                          ")", "m",  "kg",  "Sm³", "d", "bar", "g", "°", "\xB5", "%", "'"};
  for (int trial = 0; trial < 3000; ++trial) {
    std::string text = "7";
    while (random() % 5 != 0) text += pieces.at(random() % pieces.size());
    CAPTURE(text);
    REQUIRE(support::readers_survive(text));
  }
}
