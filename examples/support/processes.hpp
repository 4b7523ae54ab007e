// All that differs between `riemann` and `riemann_mpi`.
#pragma once

#include <twophase/core/execution.hpp>

namespace example {

/// The program's processes, each with the threads of `within`.
twophase::execution processes(const twophase::execution& within = {});

}  // namespace example
