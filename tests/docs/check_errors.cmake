execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only -DTWOPHASE_NO_SIMD -I${SOURCE}/include
                        -I${BOOST} -x c++ ${CMAKE_CURRENT_LIST_DIR}/wrong_types.txt
                ERROR_VARIABLE errors)
string(REGEX MATCHALL "\n" lines "${errors}")
list(LENGTH lines length)
set(missing "candidate.pressure.m" "flux.law, u, u" "max_speed.u" radius "source.x, time, u" reflect.u)
list(LENGTH missing mistakes)
math(EXPR longest "40 * ${mistakes}")
foreach(words IN LISTS missing)
  if(NOT errors MATCHES "${words}" OR length GREATER longest)
    message(FATAL_ERROR "the compiler said, in ${length} lines:\n${errors}")
  endif()
endforeach()
