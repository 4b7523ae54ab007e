#include "processes.hpp"

#include <twophase/run/mpi.hpp>

twophase::execution example::processes(const twophase::execution& within) {
  return twophase::mpi(within);
}
