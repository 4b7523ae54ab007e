// The ranks and threads that this build has, and that the program was started with.
#pragma once

#include <twophase/solver.hpp>

#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif
#ifdef EXAMPLES_HAVE_MPI
#include <twophase/mpi.hpp>
#endif

namespace example {

namespace tp = twophase;

/// MPI is slow to start, so it is left alone unless its launcher has started the program.
inline bool is_launched() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_SIZE"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

inline tp::execution over_ranks(const tp::execution& within = {}) {
#ifdef EXAMPLES_HAVE_MPI
  if (is_launched()) return tp::mpi(within);
#endif
  return within;
}

inline tp::execution threads(std::optional<std::int64_t> count) {
#ifndef EXAMPLES_HAVE_MPI
  if (is_launched()) throw tp::input_error("mpiexec needs a build with MPI");
#endif
  if (is_launched() && !count) return {};
#ifdef _OPENMP
  if (count && !std::in_range<int>(*count)) throw tp::input_error("--threads is out of range");
  return count ? tp::threads(static_cast<int>(*count)) : tp::threads();
#else
  if (count.value_or(1) != 1) throw tp::input_error("--threads needs a build with OpenMP");
  return {};
#endif
}

}  // namespace example
