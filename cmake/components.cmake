# The optional dependencies. The build and the installed package both use this file, so a package
# has whatever its user's machine has.

# By its header: Debian 12's CMake package for xsimd asks to link a library that does not exist.
function(twophase_find_xsimd target)
  find_path(TWOPHASE_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp)
  if(TWOPHASE_XSIMD_INCLUDE_DIR)
    target_include_directories(${target} SYSTEM INTERFACE $<BUILD_INTERFACE:${TWOPHASE_XSIMD_INCLUDE_DIR}>)
  else()
    message(STATUS "twophase: no xsimd, so only the scalar path")
  endif()
endfunction()

# Defines twophase::openmp, twophase::hdf5, twophase::mpi or twophase::case if its library is found.
macro(twophase_find_component component)
  set(twophase_dependency "")
  if("${component}" STREQUAL "openmp")
    find_package(OpenMP QUIET COMPONENTS CXX)
    set(twophase_dependency OpenMP::OpenMP_CXX)
  elseif("${component}" STREQUAL "hdf5")
    enable_language(C) # FindHDF5 compiles a C program
    find_package(HDF5 1.10.7 QUIET COMPONENTS C)
    if(HDF5_FOUND)
      set(twophase_dependency HDF5::HDF5)
    endif()
  elseif("${component}" STREQUAL "mpi")
    set(MPI_CXX_SKIP_MPICXX ON) # the C interface is enough
    find_package(MPI QUIET COMPONENTS CXX)
    if(MPI_CXX_FOUND)
      set(twophase_dependency MPI::MPI_CXX)
    endif()
  elseif("${component}" STREQUAL "case")
    find_package(tomlplusplus CONFIG QUIET)
    set(twophase_dependency tomlplusplus::tomlplusplus)
  endif()

  if(TARGET "${twophase_dependency}" AND NOT TARGET twophase::${component})
    add_library(twophase::${component} INTERFACE IMPORTED ${twophase_component_scope})
    target_link_libraries(twophase::${component} INTERFACE twophase::twophase ${twophase_dependency})
    if("${component}" STREQUAL "hdf5") # a case then has checkpoints and time series
      target_compile_definitions(twophase::hdf5 INTERFACE TWOPHASE_HAVE_HDF5)
    endif()
  endif()
endmacro()
