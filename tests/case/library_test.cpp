// Cases and tables from C++.
#include <twophase/case.hpp>

#include <support/common.hpp>

#include <sstream>

namespace {

const std::filesystem::path shipped_cases = TWOPHASE_TEST_DATA "/../../examples/cases";

}  // namespace

TEST_CASE("docs: a case is loaded, changed and run") {
  const std::filesystem::path& folder = shipped_cases;
  std::ostringstream out;

  tp::case_file line{folder / "gas_condensate.toml"};
  line.set("pipe.profile", tp::read_survey(folder / "gas_condensate_survey.csv"));
  line.set("outlet.pressure", "80 bar");
  line.set("inlet.gas", 25.0);
  line.set("run.time", "10 min");
  const tp::case_result result = line.run();
  out << result.summary << result.trends.at("inlet_pressure").back();

  CHECK(std::abs(result.trends.at("outlet_pressure").back() / 80e5 - 1) < 1e-3);
  CHECK(std::abs(result.trends.at("gas_in").back() / (25 * 600) - 1) < 1e-12);
  CHECK((out.str().find("to 600 s") != std::string::npos && result.folder.empty()));
}

TEST_CASE("a case from C++ has the checks, the warnings and the files of one that is typed") {
  tp::case_file line{shipped_cases / "riser.toml"};
  line.set("run.time", 10);
  line.set("liquid.viscosity", 3.0);
  line.set("output.plots", true);
  line.set("inlet.liquid", std::vector<std::pair<double, double>>{{0, 0}, {10, 0.01}});
  line.erase("output.drain_rate");

  const support::temporary_folder folder;
  std::string warnings;
  const tp::case_result result = line.run(
      {.output = folder / "out",
       .on_progress =
           [](double done) { return done < 0.5 ? tp::control::proceed : tp::control::stop; },
       .on_warning = [&](const std::string& text) { warnings += text; }});
  CHECK(warnings.find("liquid.viscosity is unusual") != std::string::npos);
  CHECK((result.trends.at("time").back() == 5 && !result.trends.contains("surge_volume")));
  CHECK(std::abs(result.trends.at("liquid_in").back() / 0.0125 - 1) < 1e-9);
  CHECK(support::contents(result.folder / "summary.txt") == result.summary);
  CHECK(exists(result.folder / result.plots.at(2)));

  const auto refused = [&](const char* words, const auto& change) {
    tp::case_file changed = line;
    change(changed);
    return support::refused<tp::input_error>(words, [&] { changed.run(); });
  };
  CHECK(refused("did you mean 'diameter'", [](auto& to) { to.set("pipe.diametre", 0.1); }));
  CHECK(refused("must be a length", [](auto& to) { to.set("pipe.diameter", "3 bar"); }));
  CHECK(refused("'start' is no table", [](auto& to) { to.set("run.start.holdup", 0.1); }));
  CHECK(refused("to erase", [](auto& to) { to.erase("run.cfl"); }));
  CHECK(support::refused<tp::input_error>("[pipe]", [] { tp::case_file{}.run(); }));
}

TEST_CASE("a table gives its columns in SI units") {
  const support::temporary_folder folder;
  support::overwrite(folder / "t.csv", "D [mm],p [bar]\n50,\n100,2\n");
  const tp::number_table rows(folder / "t.csv",
                              {tp::table_column{"D", "m"}, {"p", "Pa"}, {"v", "m/s", false}});
  CHECK((rows.size() == 2 && rows.at(0, "D") == 0.05 && rows.at(1, "p") == 2e5));
  CHECK(
      (!rows.find(0, "p") && !rows.has("v") && rows.place(1).find("line 3") != std::string::npos));
  CHECK(support::refused<tp::input_error>("SI unit", [&] {
    tp::number_table(folder / "t.csv", {{"D", "mm"}});
  }));
}
