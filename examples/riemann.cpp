// Any Riemann problem of the triangular model. Linked with MPI, this is also `riemann_mpi`.
#include "printed_roe.hpp"
#include "support/processes.hpp"
#include "support/program.hpp"
#include "support/riemann_flags.hpp"

#include <twophase/exact.hpp>

#include <iostream>

namespace tp = twophase;

namespace {

tp::two_phase_state<> state_of(const std::vector<double>& values) {
  return {.gas = {values[0], values[1]}, .liquid = {values[2], values[3]}};
}

void solve(const tp::triangular_model<>& model, const tp::riemann_problem<>& problem,
           const example::riemann_flags& flags) {
  const tp::execution execution = example::processes(flags.threads());
  const std::filesystem::path folder = flags.output;
  const auto write = [&](const tp::node_field<>& gas, const tp::cell_field<>& liquid) {
    tp::write_csv(folder / "gas.csv", gas);
    tp::write_csv(folder / "liquid.csv", liquid);
  };
  const auto simulate = [&](const auto& scheme) {
    const auto solver = flags.solve(model, problem, scheme, execution);
    write(solver.gas(), solver.liquid());
  };

  if (flags.scheme == "roe") simulate(tp::first_order{});
  if (flags.scheme == "roe-printed") simulate(tp::first_order{example::printed_roe{}});
  if (flags.scheme == "nt") simulate(tp::staggered{tp::first_order{}, tp::nessyahu_tadmor{}});
  if (flags.scheme == "muscl") simulate(tp::muscl_hancock{});
  if (flags.scheme == "weno") simulate(tp::weno5{});
  if (flags.scheme == "exact" && execution.rank() == 0) {
    const auto exact = tp::solve_riemann(model, problem);
    write(flags.sample<tp::location::nodes>([&](double x) { return exact(x, flags.time).gas; }),
          flags.sample<tp::location::cells>([&](double x) { return exact(x, flags.time).liquid; }));
    std::cout << exact;
  }
}

}  // namespace

int main(int argc, char** argv) {
  // All ranks have the same things to say, errors included.
  if (example::processes().rank() != 0) example::fall_silent();

  std::vector<double> left;
  std::vector<double> right;
  tp::triangular_parameters parameters;
  example::riemann_flags flags;

  example::program app{"A Riemann problem of the triangular model; writes gas.csv and liquid.csv."};
  app.list("--left", &left, 4, "mG,vG,mL,vL for x < 0");
  app.list("--right", &right, 4, "mG,vG,mL,vL for x > 0");
  app.flag("--cg", &parameters.c_g, "The gas's density over its pressure");
  app.flag("--rho-l", &parameters.rho_l, "The liquid's density");
  flags.add_to(app, {"roe", "nt", "muscl", "weno", "exact", "roe-printed"});

  return app.run(argc, argv, [&] {
    solve(tp::triangular_model{parameters}, {state_of(left), state_of(right)}, flags);
  });
}
