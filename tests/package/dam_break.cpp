#include "dam_break.hpp"

namespace tp = twophase;

tp::primitive<> middle_of_dam_break() {
  const tp::riemann_problem dam{tp::primitive{3.0, 0.0}, tp::primitive{1.0, 0.0}};
  tp::solver solver{tp::single_phase_model{tp::shallow_water{1.0}}, {-5.0, 5.0, 200}, dam};
  solver.advance_to(1.0);
  return solver.at(0.5);
}
