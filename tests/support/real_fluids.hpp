// The random lines on fluids that change phase: each is started, shut in, cooled, blown down and
// started again.
#pragma once

#include "heated_lines.hpp"

namespace support {

struct flashing_outcome {
  /// "finished", "edge" if the table's edge is named, or an error's message.
  std::string verdict = "finished";
  std::string message;
  tp::statistics counts;
  double mass_defect = 0;
  double energy_defect = 0;
};

inline tp::black_oil::parameters random_black_oil(random_numbers& random) {
  return {.oil_api = random.uniform(15, 50),
          .gas_gravity = random.uniform(0.6, 1),
          .gas_oil_ratio = random.log_uniform(5, 2000),
          .water_cut = std::max(random.uniform(-0.9, 0.9), 0.0),
          .water_gravity = 1.05};
}

/// Half of the lines take one of `tables`, if there are any, and the others a black oil.
inline flashing_outcome run_flashing_line(int seed, const std::vector<tp::tabulated_fluid>& tables,
                                          bool has_devices = false,
                                          const std::function<void(const heated_run&)>& look = {}) {
  random_pipeline<tp::flow_patterns<>> drawn(seed);
  if (has_devices) drawn.seed_of_devices = seed;
  random_numbers& random = drawn.random;
  const tp::tabulated_fluid fluid =
      seed % 2 == 1 && !tables.empty()
          ? tables[static_cast<std::size_t>(seed / 2) % tables.size()]
          : tp::tabulated_fluid(tp::black_oil(random_black_oil(random)).table());
  const tp::detail::flash_table& table = *fluid.equilibria();
  const double lowest = std::max(1.5 * table.pressures().front(), 1e5);
  const double pressure = std::clamp(drawn.pressure, 2 * lowest, table.pressures().back() / 2);
  const double hot = random.uniform(300, 345);
  const double cold = random.uniform(280, 295);

  // The wall cools the fluid in about one period.
  const double period = drawn.period;
  const double u = std::min(random.log_uniform(0.3, 3) * 2e5 * drawn.bore / period, 5000.0);
  tp::pipe_surroundings around{tp::u_value{u}, cold};
  if (drawn.chance(0.3)) around.wall = tp::layered_wall{{{0.05 * drawn.bore, 45, 7850, 470}}, u};
  if (drawn.chance(0.15) || !table.lack_for_heat.empty()) around.wall = tp::given_temperature{};
  const auto& plain = drawn.line;
  const heated_line line{
      plain.section(),
      plain.profile(),
      fluid,
      around,
      {.roughness = plain.segment_at(0).roughness, .segments = plain.segments()}};
  const tp::pipeline_grid grid = tp::grid_along(line, std::lround(random.uniform(16, 64)));

  const double share = fluid.gas_share(pressure, hot);
  const double speed = share > 0 ? drawn.usl + drawn.usg : drawn.usl;
  const double mass = std::min(speed / (share / fluid.gas(pressure, hot).density +
                                        (1 - share) / fluid.liquid(pressure, hot).density),
                               2000.0) *
                      line.area_at(0);
  const double ramp = period * random.log_uniform(1e-2, 0.2);
  const auto flow = [&](double value) {
    return tp::time_function<double>{{0, 0},          {ramp, value},
                                     {period, value}, {period + ramp, 0},
                                     {4 * period, 0}, {4 * period + ramp, value}};
  };
  const double blown = std::max(pressure / random.log_uniform(2, 30), lowest);
  const tp::settings<heated_line> ends{
      .left = tp::inlet_flows{.gas = flow(mass * fluid.standard_gas_share()),
                              .liquid = flow(mass * (1 - fluid.standard_gas_share())),
                              .temperature = hot},
      .right =
          tp::outlet_conditions{
              .pressure = {{2 * period, pressure},
                           {2.5 * period, blown},
                           {4 * period, blown},
                           {4.5 * period, pressure}},
              .choke = tp::choke{drawn.bore * random.uniform(0.3, 1),
                                 {{period, 1},
                                  {period + ramp, 0},
                                  {3 * period, 0},
                                  {3 * period + ramp, random.log_uniform(0.01, 0.3)},
                                  {4 * period, 0.3},
                                  {4 * period + ramp, 1}}}},
      .equipment = drawn.devices(pressure, mass * fluid.standard_gas_share(),
                                 mass * (1 - fluid.standard_gas_share()), 4 * period)};
  const double surface = drawn.chance(0.4)   ? -HUGE_VAL
                         : drawn.chance(0.5) ? HUGE_VAL
                                             : line.profile().elevation(grid.centre(8));
  flashing_outcome outcome;
  try {
    heated_run run{line, grid, tp::line_at_rest(line, grid, surface, pressure), ends};
    const tp::energy_balance energy = run.energy();
    const std::array before{run.standard_inventory(tp::phase::gas),
                            run.standard_inventory(tp::phase::liquid)};
    run.advance_to(5 * period, [&](const heated_run& now) {
      outcome.counts = now.statistics();
      if (look) look(now);
      if (outcome.counts.steps > 1'000'000) throw tp::limit_error("it needs over a million steps");
    });
    outcome.energy_defect = energy_defect(energy, run.energy());
    double all = 0;
    for (std::size_t k = 0; const tp::phase phase : {tp::phase::gas, tp::phase::liquid}) {
      const auto [in, out] = run.standard_passed(phase);
      all += std::abs(before.at(k)) + std::abs(in) + std::abs(out);
      outcome.mass_defect += std::abs(run.standard_inventory(phase) - before.at(k++) - (in - out) -
                                      run.standard_added(phase));
    }
    outcome.mass_defect /= all + moved_by_devices(run);
  } catch (const tp::error& failure) {
    outcome.message = failure.what();
    outcome.verdict =
        outcome.message.find(" lie outside ") != std::string::npos ? "edge" : "failed";
  }
  return outcome;
}

}  // namespace support
