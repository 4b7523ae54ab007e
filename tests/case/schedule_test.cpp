// Schedules with the trade's headings, units and dates.
#include <twophase/table.hpp>

#include <support/common.hpp>
#include <support/readers.hpp>

namespace {

cases::table schedule_in(const std::string& text, const tp::table_options& options = {}) {
  return cases::table_in("s.csv", text, support::gas_schedule(), options);
}

/// Of a schedule with these times, between semicolons.
std::vector<double> seconds_of(const std::string& times, const std::string& heading = "time",
                               const tp::table_options& options = {}) {
  std::string text = heading + ";gas\n";
  for (const std::string_view time : cases::words_of(times, ";")) text.append(time).append(";1\n");
  return schedule_in(text, options)["time"].values;
}

}  // namespace

TEST_CASE("a schedule takes its units from wherever they stand") {
  // 86400 Sm³/d at 20 g/mol.
  const double rate = 0.02 / 0.022413970 * 273.15 / 288.15;
  for (const char* head :
       {"hrs,Sm3/d\ntime,gas\n", "Hours,Gas rate (Sm3/d)\n", "t [h],Qg_Sm3_per_day\n",
        "Elapsed time,Inlet gas flow\n(hr),(Sm³/d)\n"}) {
    CAPTURE(std::string(head));
    const cases::table rows = schedule_in(head + std::string("2,86400\n"));
    CHECK((rows.at(0, "time") == 7200 && std::abs(rows.at(0, "gas") / rate - 1) < 1e-6));
  }
  CHECK(schedule_in("time,rate,other\n0,1,5\n,,6\n9,2,7\n")["gas"].values ==
        std::vector<double>{1, 2});
  for (const char* head : {"hrs,Mm3/d\ntime,gas\n", "time,Gas rate Mm3/d\n"})
    CHECK(support::refused<tp::input_error>("a million",
                                            [&] { schedule_in(head + std::string("0,1\n")); }));
}

TEST_CASE("dates and clock times count from the first row") {
  const std::vector<double> leap_day{0, 2 * 86400 + 13 * 3600 + 300};
  for (const char* times :
       {"2024-02-28 00:00;2024-03-01 13:05", "2024-02-28T01:00:00+01:00;2024-03-01T13:05:00.000Z",
        "28/02/2024;01/03/2024 13:05", "2/28/24 12:00 AM;3/1/24 1:05 PM",
        "28.02.2024;1.3.2024 13:05:00", "28-Feb-24;01-MAR-24 13:05",
        "Feb 28, 2024;March 1, 2024 1:05pm", "2024/2/28;2024/3/1 13:05", "8:00:00;69:05:00"}) {
    CAPTURE(std::string(times));
    CHECK(seconds_of(times) == leap_day);
  }
  CHECK(schedule_in("Date,Time,Gas\n2024-02-28,00:00,1\n2024-03-01,13:05,1\n")["time"].values ==
        leap_day);
  CHECK(seconds_of("0:00;1:30", "time (hh:mm)")[1] == 5400);
  CHECK(seconds_of("0:00;1:30", "time [min]")[1] == 90);
  // Either order gives the same, or only one runs forward.
  CHECK(seconds_of("01/02/2024 1:00;01/02/2024 2:00")[1] == 3600);
  CHECK(seconds_of("02/01/2024;01/02/2024")[1] == 30 * 86400);
  const std::string doubtful = "01/02/2024;02/02/2024";
  CHECK(seconds_of(doubtful, "Date", {.day_first = true})[1] == 86400);
  CHECK(seconds_of(doubtful, "Date (mm/dd/yyyy)")[1] == 31 * 86400);

  const auto refused = [](const std::string& times, const char* words,
                          const char* heading = "time") {
    return support::refused<tp::input_error>(words, [&] { seconds_of(times, heading); });
  };
  CHECK(refused(doubtful, "'01/02/2024' may start with the day or with the month"));
  CHECK(refused("13/01/2024;01/14/2024", "one order of day and month"));
  CHECK(refused("2023-02-28;2023-02-29", "line 3: time must be a date"));
  CHECK(refused("0:00;1:30", "hours and minutes, or minutes and seconds"));
  CHECK(refused("0;2024-01-01", "line 3: time must be a number"));
  CHECK(refused("2024-01-01 0:00Z;2024-01-02 0:00", "a zone"));
  CHECK(refused("24/03/15;24/03/16", "start or end with the year"));
  CHECK(refused("2024-03-31 01:00 CET", "must be a date"));
  CHECK(refused("45292;45293", "must be a date", "Date"));
}

TEST_CASE("times that may be parts of dates, and pressures that may be gauge, are pointed out") {
  for (const std::array<const char*, 2>& doubt : std::initializer_list<std::array<const char*, 2>>{
           {"Date,Hour,gas\n2024-03-15,0,1\n2024-03-15,12,2\n", "has a date twice"},
           {"Date,Time,gas\n2024-03-15,0600,1\n2024-03-16,1800,2\n",
            "the dates beside it are not read"},
           {"time,gas\n45366,1\n45366.5,2\n", "a spreadsheet's days"}})
    CHECK(schedule_in(doubt[0]).warnings.at(0).find(doubt[1]) != std::string::npos);
  CHECK(schedule_in("Date,Clock,gas\n2024-03-15 0:00:00,6:00,1\n2024-03-16 0:00:00,7:00,2\n")
            .at(1, "time") == 90000);
  CHECK(seconds_of("01.01.24;01.02.24")[1] == 31 * 86400);
  CHECK(seconds_of("01.01.2024;01.02.2024", "time", {.day_first = false})[1] == 86400);

  const auto pressures = cases::pair_columns({"time", cases::kind::time},
                                             {"pressure", cases::kind::pressure}, "outlet", "p");
  const auto doubts = [&](const std::string& unit) {
    return cases::table_in("p", "All gauge\ntime,p (" + unit + ")\n0,2\n", pressures)
        .warnings.size();
  };
  CHECK((doubts("bar") == 1 && doubts("barg") == 0));
}

TEST_CASE("random dates agree with the C library's calendar") {
  std::mt19937_64 random(23);
  for (int trial = 0; trial < 200; ++trial) {
    const char* const form =
        std::array{"%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%b %d, %Y %I:%M:%S %p"}.at(random() %
                                                                                         3);
    const auto written = [&](std::time_t time) {
      std::array<char, 64> text{};
      return std::string(text.data(),
                         std::strftime(text.data(), text.size(), form, std::gmtime(&time)));
    };
    const auto start = static_cast<std::time_t>(random() % 2'000'000'000);
    const auto span = static_cast<std::time_t>(random() % 100'000'000);
    CHECK(seconds_of(written(start) + ";" + written(start + span))[1] == static_cast<double>(span));
  }
}

TEST_CASE("a column that need not be there is not passed over for its unit") {
  const support::temporary_folder folder;
  std::string warnings;
  const auto read = [&](const std::string& text) {
    support::overwrite(folder / "t.csv", text);
    return tp::number_table(
        folder / "t.csv", {{"D", "m"}, {"roughness", "m", false}},
        {.keeps_bad_rows = true, .on_warning = [&](const std::string& each) { warnings += each; }});
  };
  CHECK(read("D,roughness_micron\n1,45\n").at(0, "roughness") == 45e-6);
  CHECK(support::refused<tp::input_error>("'rms' is no known unit",
                                          [&] { read("D,roughness_rms\n1,45\n"); }));
  CHECK(warnings.empty());
  CHECK_FALSE(read("D,roughness_ratio\n1,45\n").has("roughness"));
  CHECK(warnings.find("'roughness_ratio' is not taken for roughness") != std::string::npos);

  read("D,eps (mm)\n1,45\n");
  CHECK(warnings.find("'eps (mm)' is not taken for roughness") != std::string::npos);

  const tp::number_table rows = read("D,roughness\n1,0\nx,0\n3,0\n");
  CHECK((rows.size() == 3 && rows.at(2, "D") == 3));
  CHECK(support::refused<tp::input_error>("line 3: D must be a number", [&] { rows.at(1, "D"); }));
}
