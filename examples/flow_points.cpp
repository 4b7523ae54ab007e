// The point model over a table of conditions.
#include <twophase/pipeline.hpp>
#include <twophase/table.hpp>

#include "support/program.hpp"

#include <iostream>

namespace tp = twophase;

namespace {

tp::point_flow flow_in(const tp::number_table& rows, std::size_t row) {
  const auto at = [&](const char* name) { return rows.at(row, name); };
  // Without a pressure, the gas does not expand.
  const std::optional<double> pressure = rows.find(row, "p");
  const auto density = [pressure, rho = at("rho_g")](double p) {
    return pressure ? rho * p / *pressure : rho;
  };
  const tp::liquid_properties liquid{.density = at("rho_l"),
                                     .viscosity = at("mu_l"),
                                     .surface_tension = at("sigma"),
                                     .sound_speed = 1e100};
  const tp::flow_conditions rates{at("usl"), at("usg"), pressure.value_or(1e5)};
  const double bore = at("D");
  const double degrees = at("angle_deg");
  const double viscosity = at("mu_g");
  const double roughness = rows.find(row, "roughness").value_or(0);
  try {
    const tp::pipeline line{
        tp::circle{bore},
        tp::pipe_profile::straight(1, degrees / 180 * std::numbers::pi),
        {.liquid = liquid, .gas = {density, viscosity}, .roughness = roughness}};
    return tp::flow_at_point(line, rates);
  } catch (const tp::error& failure) {
    throw tp::input_error(rows.place(row) + failure.what());
  }
}

std::string results_of(const tp::point_flow& flow) {
  const auto& [pattern, state, gradient, slugs] = flow;
  std::string text = std::string(name(pattern)) + ',' + example::csv_row({state.holdup, gradient});
  text.back() = ',';
  return text +
         (slugs ? example::csv_row({slugs->speed, slugs->frequency, slugs->length}) : ",,\n");
}

}  // namespace

int main(int argc, char** argv) {
  std::string path;
  example::program app{
      "Prints the flow pattern, holdup, pressure gradient and slugs for each row of a table."};
  app.required("table", &path,
               "A CSV file or workbook with the columns D, angle_deg, usl, usg, rho_l, rho_g, "
               "mu_l, mu_g and "
               "sigma, and optionally p and roughness; in SI units unless its header says D [mm]");

  return app.run(argc, argv, [&] {
    const auto warn = [](const std::string& text) { std::cerr << "warning: " << text << '\n'; };
    const tp::number_table rows(path,
                                {{"D", "m"},
                                 {"angle_deg", "deg"},
                                 {"usl", "m/s"},
                                 {"usg", "m/s"},
                                 {"rho_l", "kg/m3"},
                                 {"rho_g", "kg/m3"},
                                 {"mu_l", "Pa s"},
                                 {"mu_g", "Pa s"},
                                 {"sigma", "N/m"},
                                 {"p", "Pa", false},
                                 {"roughness", "m", false}},
                                {.keeps_bad_rows = true, .on_warning = warn});
    std::cout << "pattern,holdup,dpdx,slug_speed,slug_frequency,slug_length\n";
    std::string last_fault;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      try {
        std::cout << results_of(flow_in(rows, row));
      } catch (const tp::input_error& failure) {
        std::cout << "failed,,,,,\n";
        if (!last_fault.empty()) std::cerr << "error: " << last_fault << '\n';
        last_fault = failure.what();
      }
    }
    if (!last_fault.empty()) throw tp::input_error(last_fault);
  });
}
