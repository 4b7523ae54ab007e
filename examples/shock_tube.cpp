// Any Riemann problem of a single phase.
#include "support/program.hpp"
#include "support/riemann_flags.hpp"

#include <twophase/exact.hpp>

#include <iostream>

namespace tp = twophase;

namespace {

template <tp::law Law>
void solve(const Law& law, const tp::riemann_problem<tp::primitive<>>& problem,
           const example::riemann_flags& flags) {
  const std::filesystem::path file = std::filesystem::path(flags.output) / "solution.csv";
  const auto simulate = [&](const auto& scheme) {
    tp::write_csv(
        file, flags.solve(tp::single_phase_model{law}, problem, scheme, flags.threads()).fluid());
  };

  if (flags.scheme == "roe") simulate(tp::first_order{});
  if (flags.scheme == "nt") simulate(tp::nessyahu_tadmor{});
  if (flags.scheme == "muscl") simulate(tp::muscl_hancock{});
  if (flags.scheme == "weno") simulate(tp::weno5{});
  if (flags.scheme == "exact") {
    const auto exact = tp::solve_riemann(law, problem);
    tp::write_csv(
        file, flags.sample<tp::location::cells>([&](double x) { return exact(x, flags.time); }));
    std::cout << exact;
  }
}

}  // namespace

int main(int argc, char** argv) {
  std::string law = "shallow-water";
  double g = 1;
  double c = 1;
  double gamma = 1.4;
  std::vector<double> left;
  std::vector<double> right;
  example::riemann_flags flags;

  example::program app{"A Riemann problem of one phase; writes solution.csv."};
  app.list("--left", &left, 2, "m,v for x < 0");
  app.list("--right", &right, 2, "m,v for x > 0");
  app.choice("--law", &law, {"shallow-water", "isothermal", "polytropic"}, "Pressure law");
  app.flag("--g", &g, "Shallow water: p = g m^2 / 2");
  app.flag("--c", &c, "Isothermal: p = c^2 m");
  app.flag("--gamma", &gamma, "Polytropic: p = m^gamma");
  flags.add_to(app, {"roe", "nt", "muscl", "weno", "exact"});

  return app.run(argc, argv, [&] {
    for (const auto& [flag, owner] : {std::pair<std::string, std::string>{"--g", "shallow-water"},
                                      {"--c", "isothermal"},
                                      {"--gamma", "polytropic"}}) {
      if (app.was_given(flag) && law != owner)
        throw tp::input_error(std::string(flag).append(" needs --law ").append(owner));
    }
    if (!(c > 0)) throw tp::input_error("the sound speed --c must be positive");
    const tp::riemann_problem problem{tp::primitive{left[0], left[1]},
                                      tp::primitive{right[0], right[1]}};
    if (law == "shallow-water") solve(tp::shallow_water{g}, problem, flags);
    if (law == "isothermal") solve(tp::ideal_gas{1 / (c * c)}, problem, flags);
    if (law == "polytropic") solve(tp::polytropic{gamma}, problem, flags);
  });
}
