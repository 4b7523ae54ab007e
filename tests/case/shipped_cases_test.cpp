// The cases of examples/cases, against measurements and theory.
#include <support/program.hpp>
#include <support/pvt_tables.hpp>

using support::at_time;
using support::within;

namespace {

cases::sheet shipped(const support::workplace& place, const std::string& name,
                     const support::changes& changes = {}) {
  const std::filesystem::path cases = support::source_folder / "examples/cases";
  std::filesystem::copy(cases, place / "", std::filesystem::copy_options::recursive);
  cases::sheet trends =
      place.run(support::changed(support::contents(cases / (name + ".toml")), changes));
  CHECK(place.file("stderr").empty());
  return trends;
}

}  // namespace

TEST_SUITE("long") {
  TEST_CASE("the insulated line cools down to its hydrate curve, and warms up again") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "cool_down", {{"[pipe]", "[pipe]\ncells = 60"}});
    CHECK(place.says("out/summary.txt", "after the shut-in at 3720 s"));
    CHECK(at_time(trends, "temperature_margin", 13 * 3600) > 0);
    CHECK(at_time(trends, "temperature_margin", 17 * 3600) < 0);
    CHECK(within(trends["outlet_temperature"].back(), trends["outlet_temperature"][0], 0.015));
    const double gain = trends["energy_inventory"].back() - trends["energy_inventory"][0];
    CHECK(within(gain + trends["energy_out"].back() + trends["energy_lost"].back(),
                 trends["energy_in"].back(), 1e-12));
  }

  TEST_CASE("the oil well gives off its gas on the way, and delivers what it is fed") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "oil_well", {{"[pipe]", "[pipe]\ncells = 100"}});
    CHECK(trends["gas_in"].back() == 0);
    CHECK(within(at_time(trends, "standard_oil_outflow", 7200), 9000 * 0.158987 / 86400, 0.005));
    CHECK(within(at_time(trends, "inlet_pressure", 7200), trends["inlet_pressure"][0], 0.003));
    CHECK(std::abs(at_time(trends, "outlet_temperature", 7200) - trends["outlet_temperature"][0]) <
          0.2);
  }

  TEST_CASE("the real condensate drops out as its table says, and the line returns to its start") {
    const support::workplace place;
    const cases::sheet trends =
        shipped(place, "gas_condensate_real",
                {{"2 d", "60 h"}, {"shore\"\nx = \"48 km", "near\"\nx = \"8 km"}});
    const tp::tabulated_fluid fluid(tp::read_pvt_table(place / "gas_condensate.tab"));
    const double gas = trends["gas_outflow"].back();
    CHECK(within(gas / (gas + trends["liquid_outflow"].back()),
                 fluid.gas_share(100e5, trends["outlet_temperature"].back()), 1e-3));
    CHECK(within(trends["liquid_inventory"].back(), trends["liquid_inventory"][0], 0.015));
    const std::vector<double>& cooling = trends["temperature_at_near"];
    CHECK(std::abs(cooling.back() - cooling.front()) < 0.1);
  }

  TEST_CASE("the riser cycles as Fabre et al. (1990) measured, and as in C++") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "riser");
    const double peak = std::ranges::max(trends["inlet_pressure"]);
    CHECK(within(place.reported("period "), 137, 0.2));
    CHECK(within(peak, 235e3, 0.05));

    REQUIRE(place.call("RISER", "") == 0);
    const std::string words = place.file("stdout");
    CHECK(within(std::stod(words), peak, 0.005));
    CHECK(within(std::stod(words.substr(words.find(" of ") + 4)), place.reported("Surge volume: "),
                 0.03));
  }

  TEST_CASE("the riser is steady at rates that keep its foot open") {
    const support::workplace place;
    // Bøe (1981): liquid seals the bend only if usl > p usg / (ρ_L g α_G L), about usg / 1.8 here.
    shipped(place, "riser",
            {{"[output]", "[sweep]\npoints = [[4.88e-4, 0.263], [5e-3, 0.263]]\n[output]"},
             {"15 min", "10 min"},
             {"cells = 100", "cells = 40"}});
    CHECK(place.texts("out/sweep.csv", "state") == std::vector<std::string>{"cycling", "steady"});
  }

  TEST_CASE("the gas-condensate line collects liquid, gives it up, and returns to its start") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "gas_condensate", {{"2 d", "60 h"}});
    const std::vector<double>& liquid = trends["liquid_inventory"];
    CHECK(within(trends["liquid_in"].back(), 690 / 24.0 * (1000 * 33 + 700 * 3 + 400 * 24), 1e-9));
    CHECK(at_time(trends, "liquid_inventory", 29 * 3600) > 1.5 * liquid[0]);
    CHECK(within(liquid.back(), liquid[0], 0.01));
    CHECK(
        within(trends["inlet_pressure"].back() - 100e5, trends["inlet_pressure"][0] - 100e5, 0.01));

    // The surge is the greatest excess of the outflow over the drain, between any two times.
    double least = 0;
    double surge = 0;
    for (std::size_t k = 0; k < trends.rows(); ++k) {
      const double excess = trends["liquid_out"][k] / 690 - 1500 * trends["time"][k] / 86400;
      least = std::min(least, excess);
      surge = std::max(surge, excess - least);
    }
    CHECK((surge > 100 && within(place.reported("Surge volume: "), surge, 0.005)));
  }

  TEST_CASE("wet gas in a fast line or well has the pressure drop of flow with no slip") {
    const support::workplace place;
    const auto inlet_pressure = [&](const support::changes& changes) {
      const std::string text =
          support::changed(support::small_case, {{"density = 800", "density = 720"},
                                                 {"2e-3", "6e-4"},
                                                 {"0.03", "0.012"},
                                                 {"20e5", "100e5"},
                                                 {"time = 20", "time = 600"},
                                                 {"interval = 1", "interval = 60"}});
      // Waves of the drops swing the level line's pressure drop by 2 %, at any step.
      const std::vector<double> rows = place.run(support::changed(text, changes))["inlet_pressure"];
      return std::reduce(rows.begin() + 1, rows.end()) / static_cast<double>(rows.size() - 1);
    };
    // The homogeneous model, integrated with Churchill's factor, gives 15.0 and 57.6 bar.
    CHECK(within(inlet_pressure({{"diameter = 0.1", "diameter = 0.3\nroughness = 4.5e-5"},
                                 {"[80, -2], [100, 18]", "[10000, 0]"},
                                 {"0.02", "0.018"},
                                 {"300", "288"},
                                 {"1e-5\n", "1.2e-5\n"},
                                 {"gas = 0.3", "gas = 50"},
                                 {"liquid = 2", "liquid = 5"}}) -
                     100e5,
                 15.0e5, 0.02));
    CHECK(within(inlet_pressure({{"diameter = 0.1", "diameter = 0.1\nroughness = 2e-5"},
                                 {"[80, -2], [100, 18]", "[3000, 3000]"},
                                 {"0.02", "0.019"},
                                 {"temperature = 300", "temperature = 350\ncompressibility = 0.9"},
                                 {"1e-5\n", "1.8e-5\n"},
                                 {"gas = 0.3", "gas = 8"},
                                 {"liquid = 2", "liquid = 1"}}) -
                     100e5,
                 57.6e5, 0.02));
  }

  TEST_CASE("the shut-in line keeps its masses, settles at Boyle's pressure, and flows again") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "shut_in");
    const double late = 3.4 * 3600;
    for (const char* name : {"gas_inventory", "liquid_inventory"})
      CHECK(within(at_time(trends, name, late), at_time(trends, name, 3600), 1e-12));
    const double room = support::pi / 4 * (0.2032 * 0.2032 * 4000 + 0.1524 * 0.1524 * 140) -
                        at_time(trends, "liquid_inventory", late) / 830;
    const double settled =
        at_time(trends, "gas_inventory", late) / room * 0.93 * 8.31446 * 313.15 / 0.021;
    CHECK(within(at_time(trends, "inlet_pressure", late), settled, 0.01));
    CHECK(within(trends["inlet_pressure"].back(), trends["inlet_pressure"][0], 0.005));
    CHECK(within(trends["liquid_outflow"].back(), 20, 0.001));
  }

  TEST_CASE("the shut-in's peak and surge do not depend on its rows, its steps or its grid") {
    const auto peak_and_surge = [](const support::changes& changes) {
      const support::workplace place;
      const cases::sheet trends = shipped(place, "shut_in", changes);
      return std::pair{trends["peak_inlet_pressure"].back(), trends["largest_surge_volume"].back()};
    };
    const auto [peak, surge] = peak_and_surge({});
    const auto [other_peak, other_surge] =
        peak_and_surge({{"[pipe]", "[pipe]\ncells = 240"}, {"\"15 s\"", "600\ncfl = 0.7"}});
    CHECK((within(other_peak, peak, 0.01) && within(other_surge, surge, 0.05)));
  }

  TEST_CASE("the well lifts its water above Turner's rate, and holds it all below") {
    const support::workplace place;
    const cases::sheet trends = shipped(place, "well");
    const double area = support::pi / 4 * 0.062 * 0.062;
    const double water = 20 * 0.158987 / 86400 * 1073.2;
    // Turner et al. (1969) at the head: v = 6.56 (σ Δρ / ρ_G²)^¼.
    const double density = 18.25e5 * 0.0188 / (0.95 * 8.31446 * 333.15);
    const double turner = density * area * 6.56 * std::pow(0.06 * 1060 / (density * density), 0.25);
    CHECK(within(at_time(trends, "liquid_outflow", 3600), water, 0.01));
    CHECK(within(at_time(trends, "gas_outflow", 4 * 3600), 1.3 * turner, 0.05));
    CHECK(at_time(trends, "liquid_outflow", 4 * 3600) > 0.8 * water);
    // Coleman et al. (1991) found that wells at a low pressure load a sixth below that rate.
    CHECK(within(at_time(trends, "gas_outflow", 7 * 3600), 0.65 * turner, 0.05));
    CHECK(at_time(trends, "liquid_outflow", 7 * 3600) < 0.01 * water);

    // In the end the bottom bears the weight of the fluids, and above the column only a draining
    // film is left: Jeffreys's (1930) √(μ z / (ρ g t)) is a holdup of 0.001 there.
    const double weight =
        9.81 * (trends["liquid_inventory"].back() + trends["gas_inventory"].back());
    CHECK(within(trends["inlet_pressure"].back() - 18.25e5, weight / area, 0.02));
    const std::vector<double> holdup = place.profile("holdup");
    CHECK(*std::max_element(holdup.end() - 12, holdup.end()) < 0.002);
  }
}
