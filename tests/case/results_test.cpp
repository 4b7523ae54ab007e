// What the pipeline program writes.
#include <twophase/case/results/cycle.hpp>

#include <support/program.hpp>

using support::changed;
using support::small_case;
using support::within;

TEST_CASE("the period of a signal is found under ripples, and a step has none") {
  std::vector<double> times;
  std::vector<double> wave;
  std::vector<double> step;
  for (int k = 0; k < 1000; ++k) {
    times.push_back(0.5 * k);
    wave.push_back(std::sin(2 * support::pi * times.back() / 70) + 0.2 * std::sin(2.0 * k));
    step.push_back(std::tanh(0.01 * (k - 300)) + 0.2 * std::sin(2.0 * k));
  }
  CHECK(within(cases::cycle_in(times, wave).period(), 70, 0.01));
  CHECK(cases::cycle_in(times, step).periods.empty());
}

TEST_CASE("the trends account for all mass, up to a last row off the interval") {
  const support::workplace place;
  const cases::sheet trends = place.run(
      changed(small_case, {{"time = 20", "time = 1.05"}, {"interval = 1", "interval = 0.1"}}));
  const std::vector<double>& time = trends["time"];
  CHECK((time.size() == 12 && time[0] == 0 && time[3] == 0.3 && time[11] == 1.05));
  for (const auto& each : {std::pair<std::string, double>{"gas", 0.3}, {"liquid", 2}}) {
    double mass = trends[each.first + "_inventory"][0];
    for (std::size_t k = 1; k < time.size(); ++k)
      mass += (each.second - trends[each.first + "_outflow"][k]) * (time[k] - time[k - 1]);
    CHECK(within(trends[each.first + "_inventory"].back(), mass, 1e-12));
  }
  CHECK(place.texts("out/profile.csv", "pattern").size() == 20);
}

TEST_CASE("the summary has the peaks between its rows") {
  // The outlet's pressure rises by 5 bar and falls again between the only two rows.
  const support::workplace place;
  const cases::sheet trends =
      place.run(changed(small_case, {{"20e5", "[[2, 20e5], [8, 25e5], [14, 20e5]]"},
                                     {"interval = 1", "interval = 20"}}));
  CHECK(trends.rows() == 2);
  CHECK(within(trends["peak_outlet_pressure"].back(), 25e5, 0.005));
  CHECK(trends["peak_pressure"].back() > 25e5);
  CHECK(place.says("out/summary.txt", tp::detail::message(cases::to_digits(
                                          trends["peak_inlet_pressure"].back() / 1e5, 5))));
}

TEST_CASE("a grid that loses the hills is measured by its steady line") {
  const support::workplace place;
  std::string hills = "[[0, 0]";
  for (int k = 1; k <= 40; ++k) hills += tp::detail::message(", [", 50 * k, ", ", k % 2, "]");
  const std::string text = changed(small_case, {{"[[0, 0], [80, -2], [100, 18]", hills},
                                                {"liquid = 2", "liquid = 0.1"},
                                                {"time = 20", "time = 1"}});
  const double fine = place.run(changed(text, {{"= 20\n", "= 2000\n"}}))["liquid_inventory"][0];
  CHECK(place.file("stderr").empty());
  const double coarse = place.run(text)["liquid_inventory"][0];
  CHECK(std::abs(place.reported("in steady flow they give ") - 100 * (1 - coarse / fine)) < 3);

  place.run(changed(text, {{"gas = 0.3\nliquid = 0.1", "closed = true"}, {"steady", "empty"}}));
  CHECK(place.says("stderr", "of the profile's climb and fall"));
}

TEST_CASE("a rupture releases what the isothermal equations do, from its first seconds") {
  const support::workplace place;
  const std::string text =
      changed(small_case, {{"diameter = 0.1", "diameter = 0.4\nroughness = 2e-5"},
                           {"[80, -2], [100, 18]]\ncells = 20", "[LENGTH, 0]]"},
                           {"0.02\ntemperature = 300", "0.018\ntemperature = 288"},
                           {"1e-5\n", "1.2e-5\n"},
                           {"gas = 0.3\nliquid = 2", "closed = true"},
                           {"20e5", "1.013e5"},
                           {"\"steady\"", "{pressure = 100e5, holdup = 0}"},
                           {"interval = 1", "interval = 0.5"}});
  for (const char* length : {"20e3", "100e3"}) {
    const std::string line = changed(text, {{"LENGTH", length}});
    const cases::sheet trends = place.run(line);
    // By a separate explicit solver, converged on cells of half a bore.
    for (const auto& [time, mass] : {std::pair{1.5, 1472.0}, {5.0, 3938.0}, {15.0, 9119.0}})
      CHECK(within(support::at_time(trends, "gas_out", time), mass, 0.05));
#ifdef TWOPHASE_HAVE_HDF5
    CHECK(place.attempt(changed(line, {{"time = 20", "time = 21"}}), "--restart out") == 0);
#endif
  }
}

TEST_CASE("a pressure that would blow gas into a full line is pointed out") {
  const support::workplace place;
  const std::string text = changed(small_case, {{"gas = 0.3\nliquid = 2", "pressure = 22e5"},
                                                {"\"steady\"", "\"full\""},
                                                {"time = 20", "time = 1"}});
  place.run(text);
  CHECK(place.says("out/summary.txt", "holdup = 1"));
  place.run(changed(text, {{"22e5", "22e5\nholdup = 1"}}));
  CHECK(place.file("stderr").empty());
}

TEST_CASE("names and titles stay text") {
  const support::workplace place;
  const std::string name = "=1+1, \"a\" 'b' `touch harm` @x \\\";system('touch harm');#é_";
  const cases::sheet trends = place.run(
      tp::detail::message("title = '''", name, "'''\n", changed(small_case, {{"false", "true"}}),
                          "[[probes]]\nx = 0\nname = '''", name, "'''\n"));
  CHECK(trends["pressure_at_" + name] == trends["inlet_pressure"]);
  CHECK(place.file("out/summary.txt").starts_with(name));
  CHECK_FALSE((exists(place / "out/harm") || exists(place / "harm")));
  CHECK(place.file("stderr").empty());
  for (const char* plot : {"out/trends.png", "out/profile.png", "out/holdup.png"})
    CHECK(place.file(plot).starts_with("\x89PNG"));
}

TEST_CASE("letters that no font has do not cover a plot") {
  const support::workplace place;
  const auto picture_with = [&](const std::string& title) {
    place.run("title = '" + title + "'\n" + changed(small_case, {{"false", "true"}}));
    return place.file("out/holdup.png");
  };
  // U+2FE0 is not assigned.
  CHECK(picture_with("Süd \u2FE0") == picture_with("Süd ?"));
}

TEST_CASE("a run that fails keeps its results") {
  const support::workplace place;
  CHECK(place.attempt(changed(small_case, {{"gas = 0.3\nliquid = 2", "closed = true"},
                                           {"pressure = 20e5", "gas = 1\nliquid = 0"},
                                           {"\"steady\"", "{pressure = 20e5, holdup = 0}"}})) == 1);
  CHECK((place.says("stderr", "choked") && place.says("out/summary.txt", "FAILED")));
  // The line holds 12.6 kg.
  const double end = cases::sheet::read(place / "out/trends.csv")["time"].back();
  CHECK((end > 5 && end < 12.6));
}

#ifdef TWOPHASE_HAVE_HDF5
TEST_CASE("a restart gives the files of a run that never stopped") {
  const support::workplace place;
  const std::string text =
      changed(small_case,
              {{"plots", "drain_rate = 1\ncheckpoint_interval = 7\nseries_interval = 5\nplots"}});
  REQUIRE(place.attempt(text, "--output whole") == 0);
  CHECK(place.run(text, "--stop-after 17")["time"].back() < 10);
  CHECK(place.says("stdout", "--restart \"out/checkpoint.h5\""));
  CHECK(place.attempt(changed(text, {{"rate = 1", "rate = 2"}}), "--restart out") == 1);
  CHECK(place.attempt(text, "--restart out --stop-after 40") == 0);
  place.run(text + "restart = 'out/checkpoint.h5'");
  for (const std::string name :
       {"trends.csv", "profile.csv", "holdup.csv", "summary.txt", "series.xdmf"})
    CHECK(place.file("out/" + name) == place.file("whole/" + name));

  // Other columns would replace the past, so they need another folder.
  const std::string longer = changed(small_case, {{"time = 20", "time = 30"}});
  CHECK(place.attempt(longer, "--output out --restart out/checkpoint.h5") == 1);
  CHECK(place.attempt(longer, "--output later --restart out/checkpoint.h5") == 0);
  CHECK(cases::sheet::read(place / "later/trends.csv")["time"][0] == 20);
}

TEST_CASE("a restart with both ends closed needs no start") {
  const support::workplace place;
  const double mass = place.run(small_case)["liquid_inventory"].back();
  const std::string closed = changed(small_case, {{"gas = 0.3\nliquid = 2", "closed = true"},
                                                  {"pressure = 20e5", "closed = true"},
                                                  {"start = \"steady\"\ntime = 20", "time = 25"}});
  CHECK(within(place.run(closed, "--restart out")["liquid_inventory"].back(), mass, 1e-12));
}

TEST_CASE("a channel's checkpoint of version 1 goes on") {
  const support::workplace place;
  std::filesystem::copy(TWOPHASE_TEST_DATA "/checkpoint_v1_pipeline_channel.h5", place / "old.h5");
  const cases::sheet trends = place.run(
      changed(small_case, {{"diameter = 0.1", "width = 0.2\nheight = 0.05"}}), "--restart old.h5");
  CHECK((trends["time"][0] > 0 && within(trends["liquid_in"].back(), 2 * 20, 1e-12)));
}

TEST_CASE("a results folder of version 1 goes on") {
  const support::workplace place;
  const std::filesystem::path stored = TWOPHASE_TEST_DATA "/results_v1_rough_line";
  std::filesystem::copy(stored, place / "out");
  std::filesystem::copy(stored / "survey.csv", place / "survey.csv");
  const std::string text = changed(place.file("out/case.toml"), {{"time = 3600", "time = 200"}});
  for (const std::string other : {"closure = 'stratified'", "wall_friction = 'haaland'"}) {
    CHECK(place.attempt(tp::detail::message(text, "[model]\n", other), "--restart out") == 1);
    CHECK(place.says("stderr", "the closure's drag"));
  }
  const cases::sheet before = cases::sheet::read(stored / "trends.csv");
  const cases::sheet after = place.run(text, "--restart out");
  CHECK(after["time"].back() == 200);
  for (const std::string& name : before.names) CHECK(after[name][3] == before[name][3]);
  CHECK(within(after["liquid_inventory"].back() - before["liquid_inventory"][0],
               2 * 200 - after["liquid_out"].back(), 1e-9));
  CHECK(place.says("out/series.xdmf", "frames/3/holdup"));

  // A new run would take more than those 400 cells.
  place.run(changed(text, {{"[liquid]", "cells = 400\n[liquid]"}, {"time = 200", "time = 1"}}));
  CHECK(place.says("stderr", "pipe.cells are too few"));
}
#endif

TEST_CASE("a sweep has the results of single runs, and outlives a failure") {
  const support::workplace place;
  const double alone = place.run(small_case)["liquid_inventory"].back();
  const std::string text = changed(small_case, {{"gas = 0.3\n", ""}}) +
                           "[sweep]\ngas = [0.2, 300, 0.3]\nliquid = [1, 2]\n";
  CHECK(place.attempt(changed(text, {{"false", "true"}})) == 1);
  CHECK(place.file("stderr").starts_with("error: 2 of 6 cases failed"));
  CHECK(place.texts("out/sweep.csv", "state")[4] == "failed");
  CHECK(place.texts("out/sweep.csv", "remark")[4].find("critical") != std::string::npos);
  CHECK(std::stod(place.texts("out/sweep.csv", "liquid_inventory")[5]) == alone);
  CHECK(place.file("out/stability.png").starts_with("\x89PNG"));
  CHECK(place.attempt(text, "--output serial --threads 1") == 1);
  CHECK(place.file("serial/sweep.csv") == place.file("out/sweep.csv"));
}
