// The part of a program that is built for a wider instruction set, as a module of its own.
#include <twophase/solver.hpp>

extern "C" [[gnu::visibility("default")]] double middle_depth() {
  namespace tp = twophase;
  tp::solver dam{tp::single_phase_model{tp::shallow_water{1.0}},
                 {-5, 5, 200},
                 tp::riemann_problem<tp::primitive<>>{{3, 0}, {1, 0}}};
  dam.advance_to(1);
  return dam.at(0.5).m;
}
