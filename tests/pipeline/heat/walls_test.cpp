// Walls round fluid at rest.
#include <support/common.hpp>
#include <support/heated_lines.hpp>

namespace {

const tp::wall_layer steel_layer{0.015, 45, 7850, 470};
const tp::wall_layer foam_layer{0.05, 0.17, 750, 2000};

support::heated_run still_oil(const tp::pipe_surroundings& around, double temperature = 333.15) {
  return support::started(support::heated(0.2, {{0, 0}, {100, 0}}, around), 8,
                          support::all_at({20e5, 1}, temperature));
}

double time_to_reach(support::heated_run run, double limit) {
  std::pair last{0.0, run[0].temperature};
  double found = 0;
  run.advance_to(1e7, [&](const support::heated_run& now) {
    const auto [time, before] = std::exchange(last, {now.time(), now[0].temperature});
    found = std::lerp(time, now.time(), (before - limit) / (before - last.second));
    return last.second < limit ? tp::control::stop : tp::control::proceed;
  });
  return found;
}

double u_of(const tp::wall_ladder& ladder, double radius) {
  double resistance = 1 / ladder.conductance;
  for (const auto& ring : ladder.rings) resistance += ring.resistance;
  return 1 / (resistance * 2 * support::pi * radius);
}

}  // namespace

// The figures are those of a separate, finely resolved radial computation.
TEST_CASE("heat: oil in steel and foam cools down in 12.93 hours") {
  const tp::layered_wall wall{{steel_layer, foam_layer}, 500, 200};
  CHECK(std::abs(u_of(wall(0.1), 0.1) - 4.5686) < 1e-4);
  auto run = still_oil({wall, 277.15});
  CHECK(std::abs(time_to_reach(run, 293.15) / (12.93 * 3600) - 1) < 0.005);
  run.advance_to(6 * 3600);
  CHECK(std::abs(run[0].temperature - 308.24) < 0.1);
  CHECK(run.statistics().steps < 120);
}

TEST_CASE("heat: soil has the shape factor of a buried cylinder, and its few rings do as many") {
  const tp::layered_wall buried{
      {steel_layer, {.conductivity = 1.5, .density = 1800, .heat_capacity = 1500, .depth = 1.2}},
      {},
      100};
  const double width = std::acosh(1.2 / 0.115);
  CHECK(std::abs(1 / u_of(buried(0.1), 0.1) -
                 (0.01 + 0.1 * std::log(1.15) / 45 + 0.1 * width / 1.5)) < 1e-12);

  tp::layered_wall fine{{steel_layer}, {}, 100};
  for (int k = 0; k < 60; ++k)
    fine.layers.push_back(
        {0.115 * std::exp(width * k / 60) * std::expm1(width / 60), 1.5, 1800, 1500});
  for (const double limit : {325.0, 310.0, 293.0}) {
    const double expected = time_to_reach(still_oil({fine, 277.15}), limit);
    CHECK(std::abs(time_to_reach(still_oil({buried, 277.15}), limit) / expected - 1) < 0.04);
  }
}

TEST_CASE("heat: the film at rest is free convection, even for a liquid of constant density") {
  auto run = still_oil({tp::layered_wall{{}, 1e9}, 293.15});
  run.advance_to(1);
  const double rayleigh = 9.81 * 2e-4 * 40 * std::pow(0.2, 3) * 850 * 850 * 2000 / (0.02 * 0.13);
  const double film = 0.13 * std::cbrt(rayleigh) * 0.13 / 0.2;
  CHECK(std::abs(run.energy().lost / (film * support::pi * 0.2 * 100 * 40) - 1) < 0.005);
}

TEST_CASE("heat: fluid lags behind an ambient that swings, which may vary along the line too") {
  const double constant = 850 * 2000 * 0.2 / (4 * 20);  // in seconds
  const double frequency = 2 * support::pi / 86400;
  const auto swing = [=](double time) { return 10 * std::sin(frequency * time); };
  auto run = still_oil({tp::u_value{20}, {{0, 280}, {100, 300}}, swing}, 290);
  run.advance_to(86400);
  const double lag = frequency * constant;
  for (const std::ptrdiff_t i : {0, 7})
    CHECK(std::abs(run[i].temperature -
                   (280 + run.grid().centre(i) / 5 - 10 * lag / (1 + lag * lag))) < 0.05);
}

TEST_CASE("heat: a bare stretch cools at its own pace in an insulated line") {
  const support::heated_line line{
      tp::circle{0.2},
      {{0, 0}, {1000, 0}},
      {tp::thermal_liquid{support::plain_oil}, support::plain_air},
      {{tp::u_value{200}, 280}, {tp::layered_wall{{steel_layer, foam_layer}, 500}, 280, 0, 37}}};
  const auto run = support::started(line, 20, support::all_at({20e5, 1}, 340));
  CHECK(run.grid().node(1) == 37);
  CHECK(std::abs(time_to_reach(run, 300) / (850 * 2000 * 0.2 / 800 * std::log(3)) - 1) < 0.006);
}

TEST_CASE("heat: bad walls are refused by name") {
  const auto refused = [](std::string_view words, const tp::pipe_surroundings& around) {
    return support::refused<tp::input_error>(words, [&] { still_oil(around); });
  };
  const tp::wall_layer soil{0, 1.5, 1800, 1500, 0.11};
  CHECK(refused("U value", {tp::u_value{-1}, 280}));
  CHECK(refused("a layer or a film", {tp::layered_wall{}, 280}));
  CHECK(refused("outer radius of 0.115", {tp::layered_wall{{steel_layer, soil}}, 280}));
  CHECK(refused("is the last layer", {tp::layered_wall{{soil, steel_layer}}, 280}));
  CHECK(refused("ambient", {tp::u_value{1}, -4}));
  CHECK(refused("start at 0", {tp::u_value{1}, 280, 0, 10}));
}
