// Plugs in the flux of printed_roe.hpp, and shows how far it strays from Roe's.
#include "printed_roe.hpp"

#include <iostream>

namespace tp = twophase;

int main() {
  const tp::single_phase_model water{tp::shallow_water{1.0}};
  const tp::staggered_grid grid{-5.0, 5.0, 50};
  const tp::riemann_problem dam{tp::primitive{1.2, 0.0}, tp::primitive{1.0, 0.0}};

  tp::solver printed{water, grid, dam, tp::first_order{example::printed_roe{}}, {.cfl = 0.1}};
  tp::solver roe{water, grid, dam, tp::first_order{tp::roe{}}, {.cfl = 0.1}};
  printed.advance_to(1.0);
  roe.advance_to(1.0);

  std::cout << "largest difference in depth: "
            << tp::measure_error(printed.fluid(), roe.fluid()).m.absolute.max << '\n';
}
