// All that a simulation needs.
#pragma once

#include <twophase/analysis/convergence.hpp>
#include <twophase/analysis/norms.hpp>
#include <twophase/flux/hlle.hpp>
#include <twophase/flux/roe.hpp>
#include <twophase/flux/rusanov.hpp>
#include <twophase/io/csv.hpp>
#include <twophase/model/pipe_ends.hpp>
#include <twophase/model/pipe_forces.hpp>
#include <twophase/model/pool.hpp>
#include <twophase/pressure/polytropic.hpp>
#include <twophase/pressure/pressure_law.hpp>
#include <twophase/pressure/shallow_water.hpp>
#include <twophase/pressure/tabulated_law.hpp>
#include <twophase/run/field_stepper.hpp>
#include <twophase/run/progress_line.hpp>
#include <twophase/run/solver.hpp>
#include <twophase/scheme/first_order.hpp>
#include <twophase/scheme/muscl_hancock.hpp>
#include <twophase/scheme/nessyahu_tadmor.hpp>
#include <twophase/scheme/weno5.hpp>

#ifdef TWOPHASE_COMPILED
#include <twophase/instances.hpp>
#endif
