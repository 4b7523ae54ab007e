// The hilly line by the pipeline solver and by the explicit scheme: time, water, and cost by cells.
// Then what heat adds.
#include "../examples/support/hilly_setup.hpp"
#include "support.hpp"

#include <twophase/pvt.hpp>

#include <iostream>

namespace tp = twophase;

namespace {

using stratified = tp::stratified_friction<>;

/// Seconds for the hour.
std::function<double()> hour_of(auto start) {
  return [start] {
    auto run = start;
    return bench::seconds_of([&] { run.advance_to(3600); });
  };
}

/// An oil line of 8 km in slug flow, which starts from its steady state.
template <class Line>
auto oil_line(const Line& line, std::optional<tp::time_function<double>> temperature) {
  const tp::pipeline_grid grid = tp::grid_along(line, 200);
  const tp::settings<Line> ends{
      .left = tp::inlet_flows{.gas = 2, .liquid = 30, .temperature = std::move(temperature)},
      .right = tp::outlet_conditions{20e5}};
  tp::pipeline_solver run{line, grid, tp::steady_line(line, grid, ends), ends};
  run.advance_to(100);
  return run;
}

void cost_of_heat() {
  const tp::circle bore{0.2};
  const tp::pipe_profile hills{{0, 0}, {2500, -20}, {4500, 5}, {7000, -15}, {8000, 0}};
  const tp::thermal_gas gas{{.molar_mass = 0.02, .viscosity = 1.2e-5, .heat_capacity = 2100}};
  const tp::thermal_liquid oil{{.density = 840,
                                .viscosity = 5e-3,
                                .heat_capacity = 2000,
                                .conductivity = 0.13,
                                .surface_tension = 0.022}};
  const tp::thermal_liquid thinning{{.density = 840,
                                     .heat_capacity = 2000,
                                     .conductivity = 0.13,
                                     .surface_tension = 0.022,
                                     .expansion = 8e-4,
                                     .viscosities = {{278, 0.04}, {323, 5e-3}}}};
  const tp::pipe_surroundings bare{tp::u_value{3}, 277};
  const tp::pipe_surroundings coated{
      tp::layered_wall{{{0.015, 45, 7850, 470}, {0.07, 0.17, 750, 2000}}, 500}, 277};

  const auto cold =
      oil_line(tp::pipeline{bore,
                            hills,
                            {.liquid = {840, 5e-3, 0.022},
                             .gas = tp::gas_properties::from_molar_mass(0.02, 323, 1.2e-5)}},
               {});
  const auto plain =
      oil_line(tp::thermal_pipeline{bore, hills, tp::fluid_pair{oil, gas}, bare}, 330);
  const auto layered =
      oil_line(tp::thermal_pipeline{bore, hills, tp::fluid_pair{oil, gas}, coated}, 330);
  const auto real = oil_line(
      tp::thermal_pipeline{bore, hills, tp::fluid_pair{thinning, tp::natural_gas{0.69}}, coated},
      330);
  const tp::tabulated_fluid table(tp::black_oil({37, 0.69, 66}).table());
  const auto flashing = oil_line(tp::thermal_pipeline{bore, hills, table, bare}, 330);
  const auto all = oil_line(tp::thermal_pipeline{bore, hills, table, coated}, 330);
  const std::vector<double> step = bench::best_of(
      15, {bench::step_timer(cold), bench::step_timer(plain), bench::step_timer(layered),
           bench::step_timer(real), bench::step_timer(flashing), bench::step_timer(all)});
  std::cout << "a step with heat, over " << step[0] << " ns a cell without: a U value "
            << step[1] / step[0] << ", layers and a film " << step[2] / step[0]
            << ", and with natural gas and a thinning oil " << step[3] / step[0]
            << "\nwith a black oil's table: a U value " << step[4] / step[0]
            << ", layers and a film " << step[5] / step[0]
            << "\nits length: " << layered.stable_step() / cold.stable_step() << '\n';
}

}  // namespace

int main() {
  const std::vector<double> hour = bench::best_of(
      3, {hour_of(example::hilly_line(100)), hour_of(example::hilly_pipeline<stratified>(100)),
          hour_of(example::hilly_pipeline<tp::flow_patterns<>>(100))});
  std::cout << "an hour on 100 cells: explicit " << hour[0] << " s; stratified "
            << hour[0] / hour[1] << " times as fast, all patterns " << hour[0] / hour[2] << '\n';

  for (const std::ptrdiff_t cells : {100, 10'000, 1'000'000}) {
    const std::vector<double> step =
        bench::best_of(5, {bench::step_timer(example::hilly_pipeline<stratified>(cells)),
                           bench::step_timer(example::hilly_pipeline<tp::flow_patterns<>>(cells))});
    std::cout << cells << " cells: " << step[0] << " ns a cell and step; all patterns cost "
              << step[1] / step[0] << " times that\n";
  }

  for (const std::ptrdiff_t cells : {100, 200, 400}) {
    auto by_sound = example::hilly_line(cells);
    auto by_flow = example::hilly_pipeline<stratified>(cells);
    by_sound.advance_to(3600);
    by_flow.advance_to(3600);
    std::cout << cells << " cells: explicit "
              << by_sound.total(tp::phase::liquid).m * by_sound.model().section().area()
              << " kg of water, pipeline " << by_flow.inventory(tp::phase::liquid) << " kg in "
              << by_flow.statistics().steps << " steps" << std::endl;
  }
  cost_of_heat();
}
