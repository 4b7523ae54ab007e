execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only -DTWOPHASE_NO_SIMD -I${SOURCE}/include
                        -I${BOOST} -x c++ ${CMAKE_CURRENT_LIST_DIR}/wrong_types.txt
                ERROR_VARIABLE errors)
string(REGEX MATCHALL "\n" lines "${errors}")
list(LENGTH lines length)
if(NOT errors MATCHES "candidate.pressure\\(m\\)" OR NOT errors MATCHES "flux\\(law, u, u\\)"
   OR length GREATER 120)
  message(FATAL_ERROR "the compiler said, in ${length} lines:\n${errors}")
endif()
