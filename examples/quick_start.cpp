// The paper's first experiment: three shocks in gas and liquid.
#include <twophase/solver.hpp>

namespace tp = twophase;

int main() {
  const tp::triangular_model model{{.c_g = 1.0, .rho_l = 1.0}};
  const tp::staggered_grid grid{-5.0, 5.0, 256};
  const tp::riemann_problem<> shocks{.left = {.gas = {2.0, 1.5}, .liquid = {3.0, 1.0}},
                                     .right = {.gas = {2.5, 1.2764}, .liquid = {3.0, 0.2475}}};

  tp::solver solver{model, grid, shocks};
  solver.advance_to(1.0);
  tp::write_csv("liquid.csv", solver.liquid());
}
