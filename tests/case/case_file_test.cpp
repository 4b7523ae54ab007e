// The keys of a case: that each does what it says, and that mistakes are named.
#include <twophase/case/file/keys.hpp>
#include <twophase/case/file/parse.hpp>

#include <support/program.hpp>

using support::changed;
using support::small_case;
using support::within;

TEST_CASE("a mistake names its line and key, and leaves the results alone") {
  const support::workplace place;
  place.run(small_case);
  const std::string before = place.file("out/trends.csv");
  const auto files = support::files_in(place / "out");
  for (const std::array<const char*, 3>& mistake :
       std::initializer_list<std::array<const char*, 3>>{
           {"diameter", "diamter", "line 2: unknown key 'pipe.diamter'; did you mean 'diameter'?"},
           {"[outlet]", "[outlt]", "line 16: unknown key 'outlt'; did you mean 'outlet'?"},
           {"gas = 0.3", "gas_rate = 0.3", "did you mean 'gas'?"},
           {"interval = 1", "cells = 3", "line 24: unknown key 'run.cells'; it belongs in [pipe]"},
           {"diameter = 0.1", "", "line 1: pipe.diameter is missing; it must be a length"},
           {"= 0.1", "= \"2 bar\"", "line 2: pipe.diameter must be a length"},
           {"= 0.1", "= 2 in", "line 2: 'diameter = 2 in' is not valid TOML (text"},
           {"= 0.1", "= -0.1", "line 2: pipe.diameter must be positive"},
           {"= 0.1", "= nan", "line 2: pipe.diameter must be finite"},
           {"[80, -2]", "\n[80, -200]", "line 4: pipe.profile: the profile is steeper"},
           {"[80, -2]", "[80]", "line 3: pipe.profile must be made of pairs"},
           {"[[0, 0], [80, -2], [100, 18]]", "\"no.csv\"",
            "line 3: pipe.profile: 'no.csv' cannot be read"},
           {"cells = 20", "cells = 2.5", "line 4: pipe.cells must be a whole number"},
           {"cells = 20", "cells = 1e15", "above the limit of 1000000"},
           {"cells = 20", "roughness = 1", "line 4: pipe.roughness"},
           {"= 0.02", "= 20", "line 10: gas.molar_mass must be positive and below 1 kg/mol"},
           {"gas = 0.3", "gas = [[0, 1],\n[9, -1]]", "line 15: inlet.gas must be 0 or more"},
           {"gas = 0.3", "gas = [[9, 1], [0, 1]]", "line 14: inlet.gas: the time must not fall"},
           {"gas = 0.3", "gas = [1, 2, 3]", "goes in [sweep]"},
           {"gas = 0.3", "gas = 300", "line 22: run.start: these rates are beyond critical flow"},
           {"= 20e5", "= 20", "line 17: outlet.pressure must be from the vapour pressure"},
           {"= 20e5", "= 20e5\ngas = 1", "line 18: outlet.gas does not go with outlet.pressure"},
           {"= 20e5", "= 20e5\nchoke = 3", "line 18: outlet.choke must be a table"},
           {"pressure = 20e5", "closed = true", "line 22: run.start = \"steady\" needs"},
           {"\"steady\"", "\"stedy\"",
            "line 22: run.start must be \"steady\", \"empty\", \"full\""},
           {"time = 20", "time = -1", "line 23: run.time must be later"},
           {"interval = 1", "interval = 1e-9", "line 24: run.interval asks for 2e+10 rows"},
           {"interval = 1", "max_step = 1e-9", "line 24: run.max_step asks for"},
           {"interval = 1", "[[probes]]\nx = 101", "line 25: probes.x must be from 0 to"},
           {"interval = 1", "restart = \"no.h5\"", "line 24: run.restart must be"}}) {
    CAPTURE(std::string(mistake[1]));
    CHECK(place.attempt(changed(small_case, {{mistake[0], mistake[1]}})) == 1);
    CHECK(place.says("stderr", mistake[2]));
    CHECK(std::ranges::count(place.file("stderr"), '\n') == 1);
  }
  CHECK((place.file("out/trends.csv") == before && support::files_in(place / "out") == files));
}

TEST_CASE("likely mistakes get a warning, and a well must say which way it flows") {
  const support::workplace place;
  place.run(
      changed(small_case,
              {{"= 300", "= 20"}, {"= 0.02", "= 0.002"}, {"cells = 20", "nodes = [0, 50, 100]"}}));
  CHECK(place.says("stderr",
                   "line 11: gas.temperature is unusual in SI units; did you mean \"20 °C\""));
  CHECK(place.says("out/summary.txt", "miss the profile by 12.3 m"));
  support::overwrite(place / "well.csv", "MD,TVD\n0,0\n100,90\n");
  CHECK(place.attempt(changed(small_case, {{"[[0, 0], [80, -2], [100, 18]]", "'well.csv'"}})) == 1);
  CHECK(place.says("stderr", "pipe.reverse is missing"));
}

TEST_CASE("a doubt about a constant also covers schedules, sections and tables") {
  const support::workplace place;
  support::overwrite(place / "p.csv", "time,pressure\n0,20e5\n60,1500\n");
  support::overwrite(place / "q.csv", "time,gas\n0,0.3\n60,0.3\n70,70000\n");
  support::overwrite(place / "well.csv", "MD,TVD\n0,0\n16000,100\n");
  const std::string profile = "[[0, 0], [80, -2], [100, 18]]";
  for (const std::array<std::string, 3>& doubt : std::initializer_list<std::array<std::string, 3>>{
           {"= 0.02", "= 0.65", "did you mean \"0.65 SG\""},
           {"= 800", "= '35'", "\"35 API\""},
           {"cells = 20", "sections = [{from = 50, diameter = 3}]", "did you mean \"3 in\""},
           {"= 20e5", "= [[0, 20e5], [60, 1500]]", "did you mean \"1500 psi\""},
           {"= 20e5", "= 'p.csv'", "p.csv, line 3: pressure is unusual"},
           {"= 20e5", "= 20e5\nchoke = {diameter = '32/64'}", "did you mean \"32/64 in\""},
           {"gas = 0.3", "gas = 'q.csv'", "did you mean \"70000 Sm³/d\""},
           {"= 300", "= 300\ncompressibility = [[1, 1], [90, 0.9]]", "did you mean \"90 psi\""},
           {profile, "'well.csv'\nreverse = true", "16000 m; did you mean ft?"},
           {profile, "[[0, -16000], [16000, 0]]", "did you mean \"-16000 ft\""}}) {
    CAPTURE(doubt[1]);
    place.run(changed(small_case, {{doubt[0], doubt[1]}, {"steady", "empty"}}), "--stop-after 0");
    CHECK((place.says("stderr", doubt[2]) && place.says("out/summary.txt", doubt[2])));
  }
  CHECK(place.attempt(changed(small_case, {{"2e-3", "1"}}) + "[sweep]\ngas = [0.3]") == 0);
  CHECK(place.says("out/summary.txt", "did you mean \"1 cP\""));
}

TEST_CASE("keys name a table's columns and units, and a refusal shows them") {
  const support::workplace place;
  const cases::sheet plain =
      place.run(changed(small_case, {{"gas = 0.3", "gas = [[0, 0.3], [15, 0.1]]"}}));
  support::overwrite(place / "s.csv", "Line,S,H\nA,0,0\nB,0,0\nB,0.08,-200\nB,0.1,1800\n");
  support::overwrite(place / "q.csv",
                     "When,FT-101\n01/02/2024 23:59:50,1080\n02/02/2024 00:00:05,360\n");
  const std::string profile = "[[0, 0], [80, -2], [100, 18]]";
  const std::string named =
      changed(small_case, {{profile,
                            "{file = 's.csv', columns = {distance = 'S', elevation = 3}, units = "
                            "{distance = 'km', elevation = 'cm'}, rows = {line = 'B'}}"},
                           {"gas = 0.3",
                            "gas = {file = 'q.csv', columns = {time = 'When', gas = 'FT-101'}, "
                            "units.gas = 'kg/h', day_first = true}"}});
  CHECK(place.run(named).columns == plain.columns);
  const std::string dated = "gas = [[2024-02-29T23:59:50, 0.3], ['1 March 2024 0:00:05', 0.1]]";
  CHECK(place.run(changed(small_case, {{"gas = 0.3", dated}})).columns == plain.columns);
  place.run(
      changed(small_case, {{"gas = 0.3", dated}, {"liquid = 2", "liquid = [[2024-01-01, 2]]"}}));
  CHECK(place.says("stderr", "inlet.liquid starts at another date than inlet.gas"));

  CHECK(place.attempt(changed(small_case, {{profile, "'s.csv'"}})) == 1);
  CHECK((place.says("stderr", "'Line', 'S' and 'H'") &&
         place.says("stderr", "{file = 's.csv', columns = {")));
  CHECK(place.attempt(changed(named, {{"rows =", "row ="}})) == 1);
  CHECK(place.says("stderr", "did you mean 'rows'?"));
  CHECK(place.attempt(changed(small_case, {{profile, R"("data\topo.csv")"}})) == 1);
  CHECK(place.says("stderr", "single quotes"));
}

TEST_CASE("a case beyond the limits is refused before it is parsed") {
  const auto repeated = [](std::string_view text, int count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
  };
  const auto refused = [](const std::string& text, const char* words) {
    return support::refused<tp::limit_error>(words, [&] { cases::parse_case("c", text); });
  };
  CHECK(refused("a" + repeated(R"(.",")", 200'000) + " = 1", "parts of a key"));
  CHECK(refused("[a" + repeated(".'#'", 200'000) + "]", "parts of a key"));
  CHECK(refused("x = " + repeated("{b=1,a.a.a.a=", 200), "brackets"));
  CHECK(refused("t = '''\"#''''\nx = " + repeated("[", 200), "line 2"));
  CHECK(refused(repeated("a.b = 1\n", 2000), "dots in keys"));
  CHECK(refused("nodes = [" + repeated("1,", 1'100'000) + "]", "numbers in a list"));
  // What only looks deep passes.
  const std::string dots = repeated("[{.", 2000);
  CHECK(cases::parse_case(
            "c", "# " + dots + "\na = \"\\\"" + dots + "\"\nb = [" + repeated("1.5,", 2000) + "]")
            .size() == 2);
}

TEST_CASE("a survey and a schedule may be files, and no result replaces them") {
  const support::workplace place;
  const cases::sheet inline_run =
      place.run(changed(small_case, {{"gas = 0.3", "gas = [[0, 0.3], [15, 0.1]]"}}));
  support::overwrite(place / "profile.csv", "distance;depth\n0;-18\n20;2\n100;0\n");
  support::overwrite(place / "rates.csv", "time [min],gas [kg/h]\n0,1080\n0.25,360\n");
  const std::string text =
      changed(small_case, {{"[[0, 0], [80, -2], [100, 18]]", "'profile.csv'\nreverse = true"},
                           {"gas = 0.3", "gas = 'rates.csv'"}});
  CHECK(place.run(text).columns == inline_run.columns);
  CHECK(within(inline_run["gas_in"].back(), 15 * 0.2 + 5 * 0.1, 1e-12));
  CHECK(place.attempt(text, "--output .") == 1);
  CHECK(place.says("stderr", "would replace profile.csv"));
}

TEST_CASE("sections, a tank and the gas's law give the mass of theory") {
  const support::workplace place;
  const double ideal = 20e5 * 0.02 / (8.314462618 * 300);
  const double volume = support::pi / 4 * (0.01 * 60 + 0.04 * 40) + 0.5;
  const std::string level = changed(
      small_case, {{"[80, -2], [100, 18]]", "[100, 0]]\nsections = [{from = 60, diameter = 0.2}]"},
                   {"liquid = 2", "liquid = 0\ntank = '500 L'"},
                   {"steady", "empty"},
                   {"time = 20", "time = 1"}});
  const auto mass = [&](const std::string& law) {
    return place.run(changed(level, {{"temperature = 300", law}}))["gas_inventory"][0];
  };
  CHECK(within(mass("temperature = 300"), ideal * volume, 1e-8));
  CHECK(within(mass("temperature = 300\ncompressibility = 0.8"), ideal * volume / 0.8, 1e-8));
  CHECK(within(mass("temperature = 300\ncompressibility = [[1e6, 1], [3e6, 0.8]]"),
               ideal * volume / 0.9, 1e-8));
  CHECK(within(mass("density = [[1e5, 1], [1e6, 10]]"), 20 * volume, 1e-8));
  CHECK(place.says("stdout", "left the gas's table"));
}

TEST_CASE("friction, a choke and a channel give the pressures of theory") {
  const support::workplace place;
  const std::string full = changed(small_case, {{"[80, -2], [100, 18]", "[100, 0]"},
                                                {"gas = 0.3", "gas = 0"},
                                                {"liquid = 2", "liquid = 12"},
                                                {"steady", "full"},
                                                {"= 20e5", "= 101325\nholdup = 1"},
                                                {"[model]", "[model]\nwall_friction = 0.005"}});
  const auto drop = [&](const support::changes& more) {
    return place.run(changed(full, more))["inlet_pressure"].back() - 101325;
  };
  const auto head = [](double area) { return 12 * 12 / (2 * 800 * area * area); };
  const double friction = 4 * 0.005 * 1000 * head(support::pi / 400);
  CHECK(within(drop({}), friction, 0.01));
  CHECK(within(drop({{"holdup = 1", "choke = {diameter = '5 cm', opening = '50 %'}"}}),
               friction + head(support::pi / 3200), 0.01));
  // Its hydraulic diameter is 0.4 / 3, or 0.2 without the lid.
  const double channel = drop({{"diameter = 0.1", "width = 0.2\nheight = 0.1"},
                               {"[model]", "[model]\nclosure = 'stratified'"}});
  CHECK(within(channel, 4 * 0.005 * 500 * head(0.02), 0.02));
}

TEST_CASE("closed, periodic and driven ends, and initial states of one's own") {
  const support::workplace place;
  const std::string ends = "[inlet]\ngas = 0.3\nliquid = 2\n[outlet]\npressure = 20e5";
  place.run(changed(small_case, {{ends, "[inlet]\nclosed = true\n[outlet]\nclosed = true"},
                                 {"[model]", "[model]\ngravity = 5"},
                                 {"\"steady\"", "{surface = 30, pressure = '1 atm'}"}}));
  CHECK(within(place.profile("pressure")[0] - 101325,
               800 * 5 * (18 - place.profile("elevation")[0]), 0.01));

  // With no friction, the gradient gives the mixture all of its momentum.
  place.run(changed(
      small_case,
      {{ends, ""},
       {"[80, -2], [100, 18]]", "[100, 0]]\nperiodic = true\ndriving_gradient = -8"},
       {"cells = 20", "nodes = [0, 10, 30, 60, 100]"},
       {"[model]", "[model]\nclosure = 'stratified'\nwall_friction = 0"},
       {"\"steady\"", "{pressure = 1e5, holdup = 0.5, liquid_velocity = 1}\nfixed_step = 0.01"}}));
  CHECK(place.profile("x") == std::vector<double>{5, 20, 45, 80});
  CHECK(within(place.profile("liquid_velocity")[1], 1 + 20 * 8 / 800.0, 1e-3));

  const cases::sheet fed = place.run(
      changed(small_case,
              {{"gas = 0.3\nliquid = 2", "holdup = 0.25\ngas_velocity = 2\nliquid_velocity = 1"},
               {"\"steady\"", "'empty'\nstart_time = 10.5\nlimiter = 'van_leer'\ncfl = 0.5"}}));
  CHECK((fed["time"][0] == 10.5 && fed["time"][1] == 11));
  CHECK(within(fed["liquid_in"].back(), 9.5 * 0.25 * 800 * support::pi / 400, 0.005));
}

TEST_CASE("the manual lists every key, and its cases run") {
  const std::string page = support::contents(support::source_folder / "docs/case_file.md");
  for (const auto& table : cases::known_keys()) {
    for (const std::string& key : table.second) {
      const bool is_table = table.first.empty() && key != "title";
      CHECK_MESSAGE(page.find(key + (is_table ? "]" : "`")) != std::string::npos, key);
    }
  }

  // The tutorial's first block is the riser's case, and each later one can be added to it.
  const support::workplace place;
  const std::string tutorial = support::contents(support::source_folder / "docs/tutorial.md");
  std::vector<std::string> blocks;
  for (std::size_t at = 0; (at = tutorial.find("```toml\n", at)) != std::string::npos;) {
    at += 8;
    blocks.push_back(tutorial.substr(at, tutorial.find("```", at) - at));
  }
  REQUIRE(blocks.size() > 1);
  CHECK(
      support::contents(support::source_folder / "examples/cases/riser.toml").ends_with(blocks[0]));
  const std::string brief = changed(blocks[0], {{"15 min", "1 s"}}) + "plots = false\n";
  for (std::size_t k = 1; k < blocks.size(); ++k) CHECK(place.attempt(brief + blocks[k]) == 0);
}
