// Cases with a table [heat].
#include <support/program.hpp>
#include <twophase/case/table/numeral.hpp>

namespace {

const std::string warm_case = R"([pipe]
diameter = 0.25
profile = [[0, 0], [30000, 0]]
cells = 30
[heat]
ambient = "4 °C"
u_value = 5
[liquid]
density = 860
viscosity = "20 cP"
surface_tension = 0.03
heat_capacity = 2000
[gas]
molar_mass = 0.02
viscosity = 1e-5
heat_capacity = 2100
[inlet]
gas = 0
liquid = 60
temperature = "60 °C"
[outlet]
pressure = "10 bar"
[output]
plots = false
[run]
time = "20 h"
interval = "10 min"
)";

const std::string steel_and_foam = R"(layers = [
  {thickness = "15 mm", conductivity = 45, density = 7850, heat_capacity = 470},
  {thickness = "50 mm", conductivity = 0.17, density = 750, heat_capacity = 2000}]
outside_film = 500
inside_film = 200
)";

}  // namespace

TEST_CASE("heat in a case: the arrival, the balance, probes and a sweep") {
  const support::workplace place;
  const std::string probed = warm_case + "[[probes]]\nx = \"15 km\"\nname = \"half\"\n";
  const cases::sheet trends = place.run(probed);
  CHECK(place.file("stderr").empty());
  CHECK(trends["inlet_temperature"].back() == 333.15);
  for (const char* name : {"outlet_temperature", "lowest_temperature", "least_temperature"})
    CHECK(std::abs(trends[name].back() - 299.20) < 0.05);
  CHECK(std::abs(place.profile("temperature").at(15) - trends["temperature_at_half"].back()) < 0.7);
  CHECK(std::abs(place.reported("on arrival") - 26.05) < 0.05);
  CHECK(support::within(trends["energy_lost"].back(),
                        trends["energy_in"].back() - trends["energy_out"].back(), 1e-3));

  REQUIRE(place.attempt(probed + "[sweep]\nliquid = [60, 6]\n") == 0);
  const std::vector<std::string> arrivals = place.texts("out/sweep.csv", "outlet_temperature");
  CHECK(std::abs(std::stod(arrivals.at(0)) - 299.20) < 0.05);
  CHECK(std::abs(std::stod(arrivals.at(1)) - 277.15) < 0.05);
}

TEST_CASE("heat in a case: the cool-down time, also across a restart") {
  const support::workplace place;
  const std::string still = support::changed(
      warm_case,
      {{"0.25", "0.2"},
       {"u_value = 5\n",
        steel_and_foam + "limit = [[\"1 bar\", \"20 °C\"], [\"100 bar\", \"68 °F\"]]\n"},
       {"860", "850"},
       {"liquid = 60", "liquid = 0"},
       {"[run]", "[run]\nstart = {pressure = \"10 bar\", holdup = 1, temperature = \"60 °C\"}"},
       {"pressure = \"10 bar\"\n[output]", "closed = true\n[output]"}});
  const cases::sheet trends = place.run(still);
  CHECK(std::abs(support::at_time(trends, "lowest_temperature", 6 * 3600) - 308.24) < 0.1);
  CHECK(support::within(place.reported("first crossed at 0 m, "), 12.93 * 3600, 0.005));
  CHECK(std::abs(place.profile("temperature").at(3) - place.profile("temperature_margin").at(3) -
                 293.15) < 1e-9);
#ifdef TWOPHASE_HAVE_HDF5
  const std::string summary = place.file("out/summary.txt");
  place.run(still, "--stop-after 70");
  place.run(still, "--restart out");
  CHECK(place.file("out/summary.txt") == summary);
  CHECK(place.attempt(support::small_case, "--restart out") == 1);
  CHECK(place.says("stderr", "a pipeline with heat in the file"));
#endif
}

TEST_CASE("heat in a case: a section has its own wall and ambient, and a shut-in its time") {
  const support::workplace place;
  const cases::sheet trends = place.run(support::changed(
      warm_case,
      {{"[heat]",
        "[[pipe.sections]]\nfrom = \"20 km\"\nu_value = \"88 Btu/(h ft² °F)\"\nambient = \"30 "
        "°C\"\n"
        "ambient_change = [[\"10 h\", 0], [\"10 h\", \"-18 °F\"]]\n[heat]\nlimit = \"25 °C\""},
       {"liquid = 60", "liquid = [[\"8 h\", 60], [\"8.5 h\", 0]]"}}));
  CHECK(std::abs(trends["outlet_temperature"].front() - 303.15) < 0.05);
  CHECK(std::abs(trends["outlet_temperature"].back() - 293.15) < 0.01);
  // The bare part is half way to its new ambient after ln 2 ρ c_p D / (4 U) = 149 s.
  CHECK(place.says("out/summary.txt", "after the shut-in at 30600 s"));
  CHECK(support::at_time(trends, "temperature_margin", 36000) > 0);
  CHECK(support::at_time(trends, "temperature_margin", 36600) < -4);
}

TEST_CASE("heat in a case: gas cools behind the choke") {
  const support::workplace place;
  const cases::sheet trends = place.run(support::changed(
      warm_case, {{"molar_mass = 0.02\nviscosity = 1e-5\nheat_capacity = 2100", "gravity = 0.5539"},
                  {"30000", "300"},
                  {"ambient = \"4 °C\"\nu_value = 5", "u_value = 0"},
                  {"gas = 0\nliquid = 60", "gas = 6.35\nliquid = 0"},
                  {"60 °C", "10 °C"},
                  {"\"10 bar\"", "\"50 bar\"\nchoke.diameter = \"20 mm\""},
                  {"20 h", "20 min"}}));
  // Methane cools by 22.07 K from 100 to 50 bar (CoolProp), and this correlation by 6 % less.
  CHECK(support::within(trends["outlet_pressure"].back(), 100e5, 0.03));
  CHECK(support::within(283.15 - trends["temperature_behind_choke"].back(), 22.07, 0.1));
}

TEST_CASE("heat in a case: mistakes are named with their key") {
  const support::workplace place;
  const auto refused = [&](const std::string& text, const support::changes& changes,
                           const std::string& words) {
    return place.attempt(support::changed(text, changes)) == 1 && place.says("stderr", words);
  };
  CHECK(refused(warm_case, {{"temperature = \"60 °C\"\n", ""}}, "inlet.temperature is missing"));
  CHECK(refused(warm_case, {{"heat_capacity = 2000\n", ""}}, "liquid.heat_capacity is missing"));
  CHECK(refused(warm_case, {{"heat_capacity = 2100", "heat_capacity = 2.1"}},
                "gas.heat_capacity: the gas's heat capacity"));
  CHECK(refused(warm_case, {{"ambient = \"4 °C\"\n", ""}}, "heat.ambient is missing"));
  CHECK(refused(warm_case, {{"u_value = 5\n", ""}}, "needs a u_value, or layers"));
  CHECK(refused(warm_case, {{"u_value = 5\n", "u_value = 5\n" + steel_and_foam}},
                "heat.layers does not go with a u_value"));
  CHECK(refused(warm_case, {{"u_value = 5\n", steel_and_foam}, {"inside_film = 200\n", ""}},
                "liquid.conductivity is missing"));
  CHECK(refused(warm_case, {{"u_value = 5\n", steel_and_foam}, {"outside_film = 500\n", ""}},
                "heat.outside_film is missing"));
  CHECK(refused(warm_case, {{"u_value = 5\n", steel_and_foam}, {"thickness", "thicknes"}},
                "did you mean 'thickness'"));
  CHECK(refused(warm_case, {{"u_value = 5", "u_value = \"5 W/(m K)\""}},
                "heat.u_value must be a coefficient"));
  CHECK(refused(support::small_case, {{"liquid = 2", "liquid = 2\ntemperature = 300"}},
                "inlet.temperature needs a table [heat]"));
  CHECK(place.attempt(support::changed(warm_case, {{"\"4 °C\"", "4"}, {"20 h", "20 min"}})) == 0);
  CHECK(place.says("stderr", "did you mean \"4 °C\""));
}

TEST_CASE("units of heat") {
  namespace kind = cases::kind;
  const auto is = [](const char* text, const cases::quantity& wanted, double expected) {
    return support::within(cases::parse_quantity(text, wanted), expected, 1e-6);
  };
  for (const char* text : {"5 W/m2K", "5 W/(m² K)", "5 W/m2/°C", "5 W/m^2-degC", "0.005 kW/(m2 K)"})
    CHECK(is(text, kind::film, 5));
  for (const char* text : {"2 kJ/kgK", "2000 J/(kg °C)", "2 kJ/kg/K", "2 J/(g K)"})
    CHECK(is(text, kind::heat_capacity, 2000));
  // NIST SP 811.
  CHECK(is("1 Btu/(h ft² °F)", kind::film, 5.678263));
  CHECK(is("1 BTU/hr-ft-F", kind::conductivity, 1.730735));
  CHECK(is("1 Btu/lb/°F", kind::heat_capacity, 4186.8));
  CHECK(is("40 mW/mK", kind::conductivity, 0.04));
  CHECK(is("5e-4 1/°F", kind::expansion, 9e-4));
  CHECK(is("8e-4 /K", kind::expansion, 8e-4));
  CHECK(is("9 °F", kind::temperature_change, 5));
}
