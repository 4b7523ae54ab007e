// Equipment, controllers, steady runs and sweeps of any key, as a user runs them.
#include <support/program.hpp>

using support::changed;
using support::small_case;
using support::within;
using support::workplace;

namespace {

const std::string water_line = R"([pipe]
diameter = 0.2
profile = [[0, 0], [100, 0]]
cells = 20
[liquid]
density = 1000
viscosity = 1e-3
surface_tension = 0.07
[gas]
molar_mass = 0.029
temperature = 290
viscosity = 1.8e-5
[inlet]
gas = 0
liquid = 50
[outlet]
pressure = 20e5
holdup = 1
[output]
plots = false
)";

std::string weak_well() {
  return changed(small_case, {{"[[0, 0], [80, -2], [100, 18]]", "[[0, 0], [2000, 2000]]"},
                              {"gas = 0.3\nliquid = 2",
                               "reservoir_pressure = 150e5\nproductivity = 3e-6\ngas_share = 0.04"},
                              {"time = 20\ninterval = 1\n", ""}});
}

std::vector<double> swept(const workplace& here, const std::string& name) {
  std::vector<double> values;
  for (const std::string& each : here.texts("out/sweep.csv", name))
    values.push_back(std::strtod(each.c_str(), nullptr));
  return values;
}

std::string shipped_text(const std::string& name) {
  return changed(support::contents(support::source_folder / "examples/cases" / name),
                 {{"[pipe]", "output.plots = false\n[pipe]"}});
}

}  // namespace

TEST_CASE("case: each list of devices does what its keys say, steady and in a run") {
  const std::string devices = R"([[pumps]]
x = 10
curve = [[0, 120], [0.05, 100], [0.1, 40]]
efficiency = 0.8
[[valves]]
x = 30
diameter = "4 in"
opening = "50 %"
check = false
[[valves]]
name = "by cv"
x = 40
cv = 200
[[losses]]
x = 50
coefficient = 10
[[sources]]
x = 70
gas = 0
liquid = "36 t/h"
[[leaks]]
x = 90
diameter = "10 mm"
pressure = "1 atm"
)";
  const workplace here;
  for (const std::string run : {"", "[run]\ntime = 30\n"}) {
    const cases::sheet rows = here.run(tp::detail::message(water_line, devices, run));
    const auto last = [&](const char* name) { return rows[name].back(); };
    const auto area = [](double diameter) { return std::numbers::pi / 4 * diameter * diameter; };
    CHECK(within(last("pressure_drop_of_pump1"), -9810 * 100, 0.003));
    CHECK(within(last("power_of_pump1"), 50 * 9.81 * 100 / 0.8, 0.003));
    CHECK(within(last("pressure_drop_of_valve1"), 500 * std::pow(0.1 / area(0.1016), 2), 0.003));
    // 50 kg/s are 792.5 gallons a minute.
    CHECK(within(last("pressure_drop_of_by cv"), 6894.76 * std::pow(792.5 / 200, 2), 0.003));
    CHECK(within(last("pressure_drop_of_loss1"), 5000 * std::pow(0.05 / area(0.2), 2), 0.003));
    const double leaking = area(0.01) * std::sqrt(2000 * (20e5 - 101325));
    CHECK(within(last("liquid_flow_of_leak1"), -leaking, 0.003));
    CHECK(within(last("liquid_outflow"), 60 - leaking, 0.003));
    CHECK(std::abs(last("liquid_inventory") - rows["liquid_inventory"][0] - last("liquid_in") +
                   last("liquid_out") - last("liquid_added")) < 1e-9);
  }
}

TEST_CASE("case: a reservoir's laws and units") {
  const workplace here;
  const auto rate = [&](const std::string& keys) {
    return here
        .run(changed(water_line, {{"gas = 0\nliquid = 50",
                                   "reservoir_pressure = \"50 bar\"\n" + keys}}))["liquid_outflow"]
        .back();
  };
  CHECK(within(rate("productivity = 2e-6"), 6, 1e-3));
  CHECK(within(rate("productivity = \"17.28 Sm3/d/bar\""), 6, 1e-3));
  CHECK(within(rate("productivity = \"1 STB/d/psi\""), 158.987 / 86400 * 30e5 / 6894.76, 1e-3));
  CHECK(within(rate("law = \"vogel\"\nopen_flow = 10"), 7.92, 1e-3));
  CHECK(within(rate("law = \"back_pressure\"\nopen_flow = 10\nexponent = 0.5"),
               10 * std::sqrt(0.84), 1e-3));
}

TEST_CASE("case: a steady run says that a well has two operating points, or none") {
  const workplace here;
  const cases::sheet rows = here.run(weak_well());
  CHECK(here.says("out/summary.txt", "two operating points"));
  const double rate = 3e-6 * (150e5 - rows["inlet_pressure"][0]);
  CHECK(within(rows["liquid_outflow"][0], 0.96 * rate, 1e-4));
  CHECK(within(here.reported("  stable "), rows["inlet_pressure"][0] / 1e5, 1e-4));

  // A run starts there, and counts the reservoir as its inlet.
  const cases::sheet timed = here.run(weak_well() + "time = 600\n");
  CHECK(within(timed["gas_flow_of_reservoir"][0], 0.04 * rate, 0.01));
  CHECK(within(timed["gas_in"].back(), 0.04 * timed["mass_of_reservoir"].back(), 1e-12));

  CHECK(here.attempt(changed(weak_well(), {{"150e5", "60e5"}})) == 1);
  CHECK(here.says("out/summary.txt", "There is no operating point"));
  CHECK(here.says("stderr", "no operating point"));
  CHECK(here.texts("out/lift.csv", "lift_pressure").size() > 50);
  CHECK(!std::filesystem::exists(here / "out/profile.csv"));
}

TEST_CASE("case: a reservoir at the outlet takes what is injected") {
  const workplace here;
  const std::string injector =
      changed(water_line,
              {{"pressure = 20e5\nholdup = 1", "reservoir_pressure = 50e5\nproductivity = 1e-6"},
               {"gas = 0\nliquid = 50", "pressure = 100e5\nholdup = 1"}});
  for (const std::string run : {"", "[run]\ntime = 10\n"}) {
    CHECK(within(here.run(tp::detail::message(injector, run))["liquid_outflow"].front(), 5, 1e-3));
    CHECK(here.file("out/summary.txt").find("operating point") == std::string::npos);
  }
}

TEST_CASE("case: a sweep varies any number") {
  const workplace here;
  const std::string valve = "[[valves]]\nname = \"v\"\nx = 50\ndiameter = 0.1\n";
  here.run(water_line + valve +
           "[sweep]\nvalves.v.opening = [\"50 %\", 1]\n\"liquid.density\" = [1000, 500]\nliquid = "
           "[25, 50]\n");
  const auto opening = swept(here, "valves.v.opening");
  REQUIRE(opening == std::vector<double>{0.5, 1, 0.5, 1, 0.5, 1, 0.5, 1});
  for (std::size_t k = 0; k < opening.size(); ++k) {
    const double flux = swept(here, "liquid")[k] / (opening[k] * std::numbers::pi / 400);
    CHECK(within(swept(here, "pressure_drop_of_v")[k],
                 flux * flux / 2 / swept(here, "liquid.density")[k], 0.005));
  }
  here.run(weak_well() + "[sweep]\ninlet.reservoir_pressure = [\"60 bar\", \"200 bar\"]\n");
  CHECK(here.texts("out/sweep.csv", "state") == std::vector<std::string>{"none", "steady"});
  here.run(small_case + "[sweep]\noutlet.pressure = [10e5, 30e5]\n");
  CHECK(within(swept(here, "mean_inlet_pressure")[1], 30e5, 0.03));
}

TEST_CASE("case: a controller holds any column by a speed or a rate, also after a restart") {
  const workplace here;
  const std::string pumped =
      changed(water_line, {{"gas = 0\nliquid = 50", "pressure = 15e5\nholdup = 1"}}) + R"([[pumps]]
x = 10
curve = [[0, 120], [0.05, 100], [0.1, 40]]
[[controllers]]
acts_on = "pump1"
measures = "liquid_outflow"
set_point = "144 t/h"
gain = -0.002
integral_time = 5
[run]
time = 300
)";
  const cases::sheet whole = here.run(pumped);
  CHECK(within(whole["liquid_outflow"].back(), 40, 1e-3));
#ifdef TWOPHASE_HAVE_HDF5
  here.run(pumped, "--stop-after 40");
  CHECK(here.run(pumped, "--restart out")["liquid_out"].back() == whole["liquid_out"].back());
#endif
  const cases::sheet fed = here.run(water_line + R"([[valves]]
x = 50
diameter = 0.05
[[controllers]]
acts_on = "inlet"
measures = "pressure_drop_of_valve1"
set_point = "1 bar"
gain = "-0.05/bar"
integral_time = 5
[run]
time = 300
)");
  CHECK(within(fed["liquid_outflow"].back(), std::numbers::pi / 1600 * std::sqrt(2e8), 2e-3));
}

TEST_CASE("case: mistakes in equipment are named") {
  const workplace here;
  const std::string control = "[[controllers]]\nset_point = 1e5\ngain = 1\n";
  const std::string valve = "[[valves]]\nname = \"v\"\nx = 5\ndiameter = 0.1\n";
  for (const auto& [more, words] : support::changes{
           {"[[valves]]\nx = 500\ndiameter = 0.1", "valves.x"},
           {"[[valves]]\nx = 5", "valves.diameter is missing"},
           {"[[valves]]\nx = 5\ncv = 3\nopening = 2", "from 0 to 1"},
           {"[valves]\nx = 5", "a list of tables [[valves]]"},
           {valve + valve, "is taken"},
           {"[[pumps]]\nx = 5\ncurve = [[0, 1], [1, 2]]", "pumps.curve"},
           {"[[sources]]\nx = 5", "needs gas, liquid or"},
           {"[[sources]]\nx = 5\nproductivity = 1e-6", "needs sources.reservoir_pressure"},
           {"[[sources]]\nx = 5\ngas = 1\ntemperature = 300", "needs a table [heat]"},
           {"[[leaks]]\nx = 5\ndiameter = 0.01", "leaks.pressure is missing"},
           {control + "acts_on = \"outlet\"\nmeasures = \"inlet_pressure\"", "neither a choke"},
           {valve + control + "acts_on = \"v\"\nmeasures = \"inlet_presure\"",
            "did you mean 'inlet_pressure'"},
           {valve + control + "acts_on = \"v\"\nmeasures = \"time\"\nlimits = [0, 2]",
            "from 0 to 1"},
           {"[sweep]\npipe.diametre = [1, 2]", "did you mean 'diameter'"},
           {"[sweep]\npipe.diameter = [0.1, -1]", "pipe.diameter must be"},
           {"[sweep]\npipe.diameter = 0.1", "must be a list of numbers"},
           {"[sweep]\nmodel.closure = [\"stratified\"]", "is no number"},
           {valve + "[sweep]\nvalves.w.opening = [1]", "unknown key"}}) {
    CHECK(here.attempt(small_case + more) == 1);
    CHECK(here.says("stderr", words));
  }
  CHECK(here.attempt(changed(small_case, {{"time = 20\n", ""}})) == 1);
  CHECK(here.says("stderr", "run.time is missing"));
}

TEST_CASE("shipped: the controller holds the riser below the pressure of any fixed choke" *
          doctest::test_suite("long")) {
  const workplace here;
  const std::string text = shipped_text("riser_control.toml");
  const cases::sheet rows = here.run(text);
  const auto late = [&](const char* name) { return std::span(rows[name]).last(rows.rows() / 3); };
  const auto [lowest, highest] = std::ranges::minmax(late("inlet_pressure"));
  CHECK((within(lowest, 2.05e5, 1e-3) && within(highest, 2.05e5, 1e-3)));

  const std::string fixed =
      text.substr(0, text.find("[[controllers]]")) + text.substr(text.find("[run]"));
  here.run(fixed + "[sweep]\noutlet.choke.opening = [" +
           std::to_string(late("setting_of_outlet").back()) + ", 0.25, 0.2]\n");
  CHECK(here.texts("out/sweep.csv", "state") ==
        std::vector<std::string>{"cycling", "cycling", "steady"});
  CHECK(swept(here, "mean_inlet_pressure")[1] > highest);
  CHECK(swept(here, "mean_inlet_pressure")[2] > highest);
}

TEST_CASE("shipped: the gas-lifted well has a best rate of gas, and is dead without any" *
          doctest::test_suite("long")) {
  const workplace here;
  here.run(changed(shipped_text("gas_lift.toml"),
                   {{"# [sweep]\n# ", "[sweep]\n"}, {"roughness", "cells = 40\nroughness"}}));
  CHECK(here.texts("out/sweep.csv", "state").front() == "none");
  const std::vector<double> oil = swept(here, "standard_oil_outflow");
  CHECK((oil[1] < oil[2] && oil[2] < oil[3] && oil.back() < std::ranges::max(oil)));
  // 25 Sm³/d of liquid for each bar, of which 0.4 are oil.
  CHECK(within(86400 * oil[2], 10 * (200 - swept(here, "mean_inlet_pressure")[2] / 1e5), 1e-3));
}
