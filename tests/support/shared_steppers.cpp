#include <twophase/core/linkage.hpp>
#include <twophase/solver.hpp>

#undef TWOPHASE_EXTERN
#define TWOPHASE_EXTERN
#include "shared_steppers.hpp"
