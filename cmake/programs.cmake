# How the project's own examples, tests and benchmarks are built. None of this reaches a consumer.
option(TWOPHASE_NATIVE "Build the project's programs for this machine's CPU" ON)
option(TWOPHASE_WARNINGS_AS_ERRORS "Make warnings in the project's programs errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

add_library(twophase_program INTERFACE)
target_link_libraries(twophase_program INTERFACE twophase::twophase)
target_compile_definitions(twophase_program INTERFACE
                           TWOPHASE_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
target_compile_options(twophase_program INTERFACE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                       $<$<BOOL:${TWOPHASE_WARNINGS_AS_ERRORS}>:-Werror>)
twophase_quiet_intrinsics(twophase_program)

# GCC builds sooner if it may keep a gigabyte before it collects garbage.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_compile_options(twophase_program INTERFACE --param=ggc-min-heapsize=1000000)
endif()

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native TWOPHASE_CAN_MARCH_NATIVE)
if(TWOPHASE_NATIVE AND TWOPHASE_CAN_MARCH_NATIVE AND NOT CMAKE_CROSSCOMPILING)
  target_compile_options(twophase_program INTERFACE -march=native)
endif()

foreach(component IN ITEMS openmp hdf5 xlsx)
  if(TARGET twophase::${component})
    target_link_libraries(twophase_program INTERFACE twophase::${component})
  endif()
endforeach()

# All programs have the same flags, so they share one build of what twophase::compiled would give each.
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(twophase_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
target_link_libraries(twophase_precompiled PRIVATE twophase_program)
target_compile_definitions(twophase_precompiled PRIVATE TWOPHASE_COMPILED)
target_precompile_headers(twophase_precompiled PRIVATE
                          <twophase/solver.hpp> <twophase/exact.hpp> <twophase/steady.hpp> <iostream>)

function(twophase_compiled_library part)
  add_library(${part}_library STATIC EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/cmake/compiled/${part}.cpp)
  target_link_libraries(${part}_library PRIVATE twophase_program PUBLIC ${ARGN})
  target_compile_definitions(${part}_library PUBLIC TWOPHASE_COMPILED)
  target_precompile_headers(${part}_library REUSE_FROM twophase_precompiled)
endfunction()

twophase_compiled_library(solver)
if(TARGET twophase::case)
  twophase_compiled_library(case twophase::case solver_library)
endif()

# Links `target` as one of the project's programs, with further libraries.
function(twophase_program target)
  target_link_libraries(${target} PRIVATE twophase_program ${ARGN} solver_library)
  target_precompile_headers(${target} REUSE_FROM twophase_precompiled)
endfunction()

# Leaves the calling folder if a package is missing, so that the library alone can still be installed.
macro(twophase_find_for package purpose)
  find_package(${package} CONFIG QUIET)
  if(NOT ${package}_FOUND)
    message(WARNING "twophase: no ${package}, so ${purpose} are left out")
    return()
  endif()
endmacro()

# The command line and the plots of the examples.
function(twophase_require_example_program)
  if(NOT TARGET example_program)
    add_library(example_program STATIC ${PROJECT_SOURCE_DIR}/examples/support/program.cpp)
    target_link_libraries(example_program PRIVATE twophase_program CLI11::CLI11)
    target_compile_options(example_program PRIVATE -O0) # it is slow to optimise, and only reads flags
  endif()
endfunction()

# The tests build it too.
function(twophase_require_pipeline_program)
  if(NOT TARGET pipeline)
    twophase_require_example_program()
    add_executable(pipeline ${PROJECT_SOURCE_DIR}/examples/pipeline.cpp)
    twophase_program(pipeline example_program case_library)
    if(TARGET twophase::mpi)
      target_link_libraries(pipeline PRIVATE twophase::mpi)
      target_compile_definitions(pipeline PRIVATE EXAMPLES_HAVE_MPI)
    endif()
  endif()
endfunction()
