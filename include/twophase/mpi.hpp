// One grid split over many processes. Link the target twophase::mpi.
#pragma once

#include <twophase/run/mpi.hpp>
#include <twophase/solver.hpp>
