// The part of <twophase/solver.hpp> that depends on no model.
#include <twophase/solver.hpp>

#undef TWOPHASE_EXTERN
#define TWOPHASE_EXTERN
#include <twophase/instances.hpp>
