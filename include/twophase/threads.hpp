// Threads, by OpenMP. Link the target twophase::openmp.
#pragma once

#include <twophase/run/threads.hpp>
#include <twophase/solver.hpp>
