// .tab files, and cases with a table [fluid].
#include <support/program.hpp>
#include <support/random_problems.hpp>
#include <support/readers.hpp>

namespace {

const std::string black_oil_case = R"([pipe]
diameter = 0.1
profile = [[0, 0], [2000, 2000]]
cells = 50
[fluid]
oil_api = 35
gas_gravity = 0.75
gas_oil_ratio = "600 scf/STB"
water_cut = 0.2
temperature = "60 °C"
[inlet]
oil = "5000 STB/d"
[outlet]
pressure = "40 bar"
[output]
plots = false
[run]
time = 600
interval = 60
)";

const std::string black_oil_keys =
    "oil_api = 35\ngas_gravity = 0.75\ngas_oil_ratio = \"600 scf/STB\"\nwater_cut = 0.2";

bool is_same_table(const tp::pvt_table& a, const tp::pvt_table& b) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= 1e-12 * y; };
  return std::ranges::equal(a.pressures, b.pressures, close) &&
         std::ranges::equal(a.temperatures, b.temperatures, close) &&
         std::ranges::equal(a.points, b.points, {}, support::tab_row_of, support::tab_row_of);
}

}  // namespace

TEST_CASE("tab files: both forms, and several fluids to a file") {
  const tp::pvt_table small = support::soda::table(3, 2);
  const tp::pvt_table large = support::soda::table(7, 4);
  const std::string keywords =
      support::as_keywords(small, "a b") + support::as_keywords(large, "C");
  const std::string fixed = "Two fluids\n2\n'NONEQ'\na b\n" + support::as_fixed(small, true) +
                            "' '\n'C'\n" + support::as_fixed(large, false);
  for (const std::string& text : {keywords, fixed}) {
    CHECK(is_same_table(cases::pvt_table_in("t", text, "a b"), small));
    CHECK(is_same_table(cases::pvt_table_in("t", text, "c"), large));
    for (const char* label : {"", "d"}) {
      CHECK(support::refused<tp::input_error>("its label can be 'a b' or 'C'",
                                              [&] { cases::pvt_table_in("t", text, label); }));
    }
  }
  CHECK(is_same_table(
      cases::pvt_table_in("t", "'NONEQ 'oil\n" + support::as_fixed(large, true), "oil"), large));
  for (const char* word : {".100000E+06", "1.0D5", "+1e5", ".1+006"})
    CHECK(cases::tab_text::as_number(word) == 1e5);
}

TEST_CASE("tab files: water, units and standard densities") {
  std::string text = R"(PVTTABLE LABEL = wet , PHASE = THREE, \
! between two lines
GOR = 100 SM3/SM3, STDGASDENSITY = 1 KG/M3, STDOILDENSITY = 0.9 G/CM3, STDWATDENSITY = 1000,
TOTWATERFRACTION = ( .5 ), PRESSURE = (1, 2) BAR, TEMPERATURE = (273.15, 283.15) K,
COLUMNS = (PT, TM, ROG, ROHL, ROWT, RS, RSW, VISG, VISHL, VISWT, SIGGHL, SIGGWT, SEG)
)";
  for (const char* state : {"1e5, 0", "1e5, 10", "2e5, -.1E-12", "2e5, 10"})
    text += "PVTTABLE POINT = (" + std::string(state) +
            ", 1, 800, 1000, .1, .05, 1e-5, 3e-3, 1e-3, .02, .07, NaN)\n";
  const tp::tabulated_fluid fluid(cases::pvt_table_in("t", text, ""));
  // The gas G has 0.05 G of water, and 9 G of oil beside it.
  const double gas = 0.5 / 9.95;
  const double oil_volume = 9 * gas / 800;
  const double water_volume = (0.5 - 0.05 * gas) / 1000;
  CHECK(support::within(fluid.gas_share(1e5, 280), gas, 1e-12));
  CHECK(support::within(fluid.liquid(1e5, 280.0).density, (1 - gas) / (oil_volume + water_volume),
                        1e-9));
  CHECK(support::within(fluid.liquid(1e5, 280.0).viscosity,
                        (3e-3 * oil_volume + 1e-3 * water_volume) / (oil_volume + water_volume),
                        1e-9));
  const tp::stock_tank volumes = fluid.standard_volumes(0.05, 0.95);
  CHECK((support::within(volumes.gas / volumes.oil, 100, 1e-9) &&
         support::within(volumes.water, 5e-4, 1e-9)));
}

TEST_CASE("tab files: mistakes and limits are named") {
  const std::string keywords = support::as_keywords(support::soda::table(3, 2));
  const std::string fixed = "' '\n" + support::as_fixed(support::soda::table(3, 2), false);
  const auto refused = [](const std::string& text, const support::changes& changes,
                          const char* words) {
    return support::refused<tp::error>(
        words, [&] { cases::pvt_table_in("t", support::changed(text, changes), ""); });
  };
  CHECK(refused(keywords, {{"VISG", "VISGAS"}}, "needs the column VISG"));
  CHECK(refused(keywords, {{"0.13,", "O.13,"}}, "t, line 7: it has 'O.13' where a number"));
  CHECK(refused(keywords, {{"0.13,", ""}}, "17 numbers, but 18 COLUMNS"));
  CHECK(refused(keywords, {{") Pa", ") kg"}}, "is not a pressure"));
  CHECK(refused(keywords, {{"PHASE = TWO", "MESHTYPE = FREEPRES"}}, "no rectangle"));
  CHECK(refused(keywords.substr(0, keywords.rfind("PVTTABLE")), {}, "no POINT at 3.01e+07 Pa"));
  CHECK(refused(keywords + keywords.substr(keywords.rfind("PVTTABLE")), {}, "for the second time"));
  CHECK(refused(fixed.substr(0, fixed.size() - 40), {}, "ends"));
  CHECK(refused(fixed, {{"TITLE (KG/M3)\n", "TITLE\n1 "}}, "where a column's title should stand"));
  CHECK(refused(fixed, {{"3 2", "9000 9000"}}, "over 250,000 points"));
  CHECK(refused(fixed, {{"3 2", "1e18 2"}}, "over 10000 pressures"));
}

TEST_CASE("tab files: damaged ones give a fluid with finite states, or a refusal") {
  support::random_numbers random(3);
  const auto below = [&](std::size_t count) {
    return static_cast<std::size_t>(random.uniform(0, static_cast<double>(count)));
  };
  const tp::pvt_table table = support::soda::table(4, 3);
  const std::array whole{support::as_keywords(table), "'NONEQ'\n" + support::as_fixed(table, true)};
  const std::array pieces{"",  "-", "e99", "e-300", "NaN", "inf", "(", ")",
                          ",", "=", "\"",  "!",     "\n",  "0",   " "};
  for (std::size_t k = 0; k < 3000; ++k) {
    std::string text = whole.at(k % 2);
    for (std::size_t edits = 1 + below(3); edits > 0; --edits)
      text.replace(below(text.size()), below(4), pieces.at(below(pieces.size())));
    CHECK_MESSAGE(support::tab_reader_survives(text), text);
  }
}

TEST_CASE("a fluid in a case: rates, results and sweeps in standard volumes") {
  const support::workplace place;
  const cases::sheet trends = place.run(black_oil_case);
  CHECK(place.file("stderr").empty());
  const double oil = 5000 * 0.158987295 / 86400;
  const double gas = oil * 600 * 0.1781076 * 288.15 / 288.7056;
  for (const auto& [name, rate] : {std::pair{"oil", oil}, {"water", oil / 4}, {"gas", gas}}) {
    CHECK(
        support::within(trends[std::string("standard_") + name + "_in"].back(), 600 * rate, 1e-6));
    CHECK(support::within(trends[std::string("standard_") + name + "_outflow"].back(), rate, 0.01));
  }
  CHECK(trends["gas_in"].back() < 0.1 * trends["gas_out"].back());

  const double mass = oil * (849.0 + 999.0 / 4) + gas * 0.75 * 1.225;
  const double bottom = trends["inlet_pressure"].front();
  for (const std::string& inlet :
       {tp::detail::message("mass = ", mass), std::string("gas = \"3 MMscf/d\""),
        std::string("water = \"1250 bbl/d\""),
        std::string("gas = \"3 MMscf/d\"\nliquid = \"6250 bbl/d\""),
        tp::detail::message("pressure = ", bottom)}) {
    const cases::sheet same =
        place.run(support::changed(black_oil_case, {{"oil = \"5000 STB/d\"", inlet}}));
    CHECK(support::within(same["standard_oil_outflow"].front(), oil, 0.02));
    CHECK(support::within(same["inlet_pressure"].front(), bottom, 1e-3));
  }

  REQUIRE(place.attempt(black_oil_case + "[sweep]\noil = [\"5000 STB/d\", \"2500 STB/d\"]\n") == 0);
  CHECK(support::within(std::stod(place.texts("out/sweep.csv", "standard_gas_inflow").at(1)),
                        gas / 2, 1e-6));
  REQUIRE(place.attempt(black_oil_case + "[sweep]\ngas = [\"3 MMscf/d\", \"9 MMscf/d\"]\n") == 0);
  const std::vector<std::string> pressures = place.texts("out/sweep.csv", "mean_inlet_pressure");
  CHECK((support::within(std::stod(pressures.at(0)), bottom, 0.01) &&
         std::stod(pressures.at(1)) < 0.9 * bottom));
#ifdef TWOPHASE_HAVE_HDF5
  place.run(black_oil_case);
  const std::string summary = place.file("out/summary.txt");
  place.run(black_oil_case, "--stop-after 50");
  place.run(black_oil_case, "--restart out");
  CHECK(place.file("out/summary.txt") == summary);
#endif
}

TEST_CASE("a fluid in a case: mistakes are named with their key") {
  const support::workplace place;
  tp::pvt_table table = support::soda::table();
  for (tp::pvt_point& point : table.points) point.gas.enthalpy = point.oil.enthalpy = 0;
  support::overwrite(place / "cold.tab", support::as_keywords(table));
  const std::string tabulated = support::changed(
      black_oil_case,
      {{black_oil_keys, "table = \"cold.tab\""}, {"oil = \"5000 STB/d\"", "mass = 10"}});
  CHECK(place.attempt(tabulated) == 0);
  const auto refused = [&](const std::string& text, const support::changes& changes,
                           const std::string& words) {
    return place.attempt(support::changed(text, changes)) == 1 && place.says("stderr", words);
  };
  CHECK(refused(tabulated, {{"[inlet]", "[heat]\nambient = 280\nu_value = 1\n[inlet]"}},
                "has no enthalpies"));
  CHECK(refused(tabulated, {{"40 bar", "250 bar"}}, "lie outside cold.tab"));
  CHECK(
      refused(tabulated, {{"mass = 10", "water = 1"}}, "inlet.water needs a fluid that has water"));
  CHECK(
      refused(black_oil_case, {{"temperature = \"60 °C\"\n", ""}}, "fluid.temperature is missing"));
  CHECK(
      refused(black_oil_case, {{"[inlet]", "[inlet]\nwater = 1"}}, "the fluid has its water cut"));
  CHECK(refused(black_oil_case, {{"[inlet]", "[inlet]\nmass = 1"}},
                "inlet.mass does not go with inlet.oil"));
  CHECK(refused(black_oil_case, {{"[inlet]", "[liquid]\ndensity = 800\n[inlet]"}},
                "does not go with [fluid]"));
  CHECK(refused(black_oil_case, {{"scf/STB", "bar"}}, "must be a gas–oil ratio"));
  CHECK(
      refused(black_oil_case,
              {{"[inlet]",
                "bubble_point = {pressure = 150e5, temperature = 350, viscosity = 0.8}\n[inlet]"}},
              "below three times the dead oil's"));
  const auto warns = [&](const std::string& text, const support::changes& changes,
                         const std::string& words) {
    place.attempt(support::changed(text, changes));
    return place.says("stderr", words);
  };
  CHECK(warns(black_oil_case, {{"cells = 50", "cells = 3"}}, "pipe.cells are too few"));
  CHECK(warns(black_oil_case, {{"\"60 °C\"", "[[-2000, 350], [0, 300]]"}},
              "x is the distance along"));
  for (tp::pvt_point& point : table.points) point.gas.viscosity *= 1000;
  support::overwrite(place / "cold.tab", support::as_keywords(table));
  CHECK(warns(tabulated, {}, "a gas's viscosity above 1 cP"));
  CHECK(refused(support::small_case, {{"liquid = 2", "oil = 2"}}, "is for the inlet of a [fluid]"));
}
