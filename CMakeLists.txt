cmake_minimum_required(VERSION 3.21)
project(twophase VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Gas-liquid flow in pipes: finite volumes on staggered grids")

option(TWOPHASE_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_WITH_XSIMD "Use xsimd for the vector path, if it is found" ON)
option(TWOPHASE_WITH_OPENMP "Define twophase::openmp, if OpenMP is found" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_WITH_HDF5 "Define twophase::hdf5, if HDF5 is found" ${PROJECT_IS_TOP_LEVEL})
option(TWOPHASE_WITH_MPI "Define twophase::mpi, if MPI is found" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)

add_library(twophase INTERFACE)
add_library(twophase::twophase ALIAS twophase)
target_compile_features(twophase INTERFACE cxx_std_20)
target_include_directories(twophase INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

find_package(Boost 1.74 CONFIG REQUIRED)
target_link_libraries(twophase INTERFACE Boost::headers)

include(cmake/components.cmake)
if(TWOPHASE_WITH_XSIMD)
  twophase_find_xsimd(twophase)
else()
  target_compile_definitions(twophase INTERFACE TWOPHASE_NO_SIMD)
endif()

set(twophase_component_scope GLOBAL) # a parent project must see them
foreach(component IN ITEMS openmp hdf5 mpi)
  string(TOUPPER ${component} name)
  if(TWOPHASE_WITH_${name})
    twophase_find_component(${component})
    if(NOT TARGET twophase::${component})
      message(STATUS "twophase: no ${name}, so no twophase::${component}")
    endif()
  endif()
endforeach()

if(TWOPHASE_INSTALL)
  include(cmake/install.cmake)
endif()

if(TWOPHASE_BUILD_EXAMPLES OR TWOPHASE_BUILD_TESTS OR TWOPHASE_BUILD_BENCHMARKS)
  include(cmake/programs.cmake)
endif()
if(TWOPHASE_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(TWOPHASE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TWOPHASE_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
