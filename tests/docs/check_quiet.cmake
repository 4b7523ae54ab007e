# Some warnings come only from the optimiser, and only in a small program, where it inlines more.
file(WRITE ${WORK}/printed_solution.cpp [[
#include <twophase/exact.hpp>

#include <iostream>

int main() {
  const twophase::single_phase_model model{twophase::shallow_water{9.81}};
  const twophase::riemann_problem<twophase::primitive<>> dam{{4, 0}, {1, 0}};
  std::cout << twophase::solve_riemann(model, dam);
}
]])
execute_process(COMMAND ${COMPILER} -std=c++20 -O2 -Wall -Wextra -DTWOPHASE_NO_SIMD
                        -I${SOURCE}/include -idirafter ${BOOST} -c printed_solution.cpp
                WORKING_DIRECTORY ${WORK} RESULT_VARIABLE status ERROR_VARIABLE errors)
if(NOT status EQUAL 0 OR errors MATCHES "warning")
  message(FATAL_ERROR "the compiler said:\n${errors}")
endif()
