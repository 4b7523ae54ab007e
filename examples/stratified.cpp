// Every steady state of stratified flow in a straight round pipe, as CSV on standard output.
#include "support/program.hpp"

#include <twophase/steady.hpp>

#include <complex>
#include <iostream>
#include <numbers>
#include <string>

namespace tp = twophase;

int main(int argc, char** argv) {
  double diameter = 0;
  double degrees = 0;
  double wavelength = 1;
  tp::flow_conditions given;
  tp::two_fluid_parameters parameters;
  double rho_g = parameters.gas.density(given.pressure);
  double mu_g = parameters.gas.viscosity;

  example::program app{"Every steady state of stratified flow in a round pipe, in SI units."};
  app.required("--diameter", &diameter, "Inner diameter");
  app.required("--usl", &given.superficial_liquid_velocity, "Superficial liquid velocity");
  app.required("--usg", &given.superficial_gas_velocity, "Superficial gas velocity");
  app.flag("--angle", &degrees, "Inclination in degrees, uphill positive");
  app.flag("--rho-l", &parameters.liquid.density, "Liquid density");
  app.flag("--rho-g", &rho_g, "Gas density at the given pressure");
  app.flag("--mu-l", &parameters.liquid.viscosity, "Liquid viscosity, dynamic");
  app.flag("--mu-g", &mu_g, "Gas viscosity, dynamic");
  app.flag("--roughness", &parameters.roughness, "Wall roughness, as a length");
  app.flag("--gravity", &parameters.gravity, "Acceleration of gravity");
  app.flag("--pressure", &given.pressure, "Absolute pressure");
  app.flag("--wavelength", &wavelength, "Of the wave in the columns frequency and growth_rate");

  return app.run(argc, argv, [&] {
    parameters.gas = tp::gas_properties::from_density(rho_g, given.pressure, mu_g);
    const tp::two_fluid_model model{tp::circle{diameter},
                                    tp::pipe_profile::straight(1, degrees / 180 * std::numbers::pi),
                                    parameters};

    std::string table = "holdup,dpdx,stable,well_posed,level,v_g,v_l,frequency,growth_rate\n";
    const std::vector<tp::steady_flow> flows = tp::steady_flows(model, given);
    if (flows.empty()) std::cerr << "there is no steady state: the phases cannot pass each other\n";
    for (const tp::steady_flow& flow : flows) {
      const tp::pipe_state& u = flow.state;
      std::complex<double> omega;
      if (u.holdup > 0 && u.holdup < 1) {
        omega = tp::linear_waves(model, flow, wavelength, tp::gas_response::incompressible)
                    .front()
                    .frequency;
      }
      table += example::csv_row({u.holdup, flow.pressure_gradient, flow.stable ? 1.0 : 0.0,
                                 flow.well_posed ? 1.0 : 0.0, flow.level, u.gas_velocity,
                                 u.liquid_velocity, omega.real(), omega.imag()});
    }
    std::cout << table;
  });
}
