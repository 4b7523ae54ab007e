// The bottom pressures of vertical oil wells by the steady line, against a table of measured ones.
// Its columns are D, depth, oil_rate, water_rate, gas_rate (standard m³/s), api, T_head, T_bottom,
// p_head and p_bottom. The gas's gravity is taken for 0.8, and the water's for 1.07.
#include <twophase/pvt.hpp>
#include <twophase/table.hpp>

#include <chrono>
#include <iostream>

namespace tp = twophase;

namespace {

double bottom_pressure(const tp::number_table& wells, std::size_t row) {
  const auto of = [&](const char* name) { return wells.at(row, name); };
  const double oil = of("oil_rate");
  const tp::tabulated_fluid fluid(
      tp::black_oil({.oil_api = of("api"),
                     .gas_gravity = 0.8,
                     .gas_oil_ratio = of("gas_rate") / oil,
                     .water_cut = of("water_rate") / (oil + of("water_rate")),
                     .water_gravity = 1.07})
          .table(of("T_head"), of("T_bottom")));
  const double depth = of("depth");
  const tp::pipe_surroundings rock{tp::given_temperature{},
                                   {{0, of("T_bottom")}, {depth, of("T_head")}}};
  const tp::thermal_pipeline well{tp::circle{of("D")},
                                  tp::pipe_profile{{0, 0}, {depth, depth}},
                                  fluid,
                                  rock,
                                  {.roughness = 15e-6}};
  const double liquid = oil / fluid.standard_volumes(0, 1).oil;
  const double share = fluid.standard_gas_share();
  return tp::steady_line(well, tp::grid_along(well, 25), {liquid * share / (1 - share), liquid},
                         {of("p_head")})
      .inlet_pressure;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw tp::input_error("usage: oil_wells TABLE.csv");
  const tp::number_table wells(argv[1], {{"D", "m"},
                                         {"depth", "m"},
                                         {"oil_rate", "m3/s"},
                                         {"water_rate", "m3/s"},
                                         {"gas_rate", "m3/s"},
                                         {"api", "1"},
                                         {"T_head", "K"},
                                         {"T_bottom", "K"},
                                         {"p_head", "Pa"},
                                         {"p_bottom", "Pa"}});
  const auto start = std::chrono::steady_clock::now();
  double bias = 0;
  double error = 0;
  for (std::size_t row = 0; row < wells.size(); ++row) {
    const double miss = bottom_pressure(wells, row) / wells.at(row, "p_bottom") - 1;
    bias += 100 * miss / static_cast<double>(wells.size());
    error += 100 * std::abs(miss) / static_cast<double>(wells.size());
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << wells.size() << " wells in " << time.count() << " s: off by " << error
            << " % on average, with a bias of " << bias << " %\n";
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
