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

# libzip by its files: Debian 12's CMake package for it fails without its command-line tools.
function(twophase_find_workbook_readers)
  find_package(pugixml CONFIG QUIET)
  find_path(TWOPHASE_LIBZIP_INCLUDE_DIR zip.h)
  find_library(TWOPHASE_LIBZIP zip)
  set(target twophase::workbook_readers)
  if(TARGET pugixml::pugixml AND TWOPHASE_LIBZIP_INCLUDE_DIR AND TWOPHASE_LIBZIP AND NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED ${twophase_component_scope})
    target_include_directories(${target} INTERFACE ${TWOPHASE_LIBZIP_INCLUDE_DIR})
    target_link_libraries(${target} INTERFACE ${TWOPHASE_LIBZIP} pugixml::pugixml)
    target_compile_definitions(${target} INTERFACE TWOPHASE_HAVE_XLSX)
  endif()
endfunction()

# A precompiled header loses the pragmas with which core/number.hpp quiets GCC 12's own intrinsics.
function(twophase_quiet_intrinsics target)
  set(old_gcc $<AND:$<COMPILE_LANG_AND_ID:CXX,GNU>,$<VERSION_LESS:$<CXX_COMPILER_VERSION>,13>>)
  target_compile_options(${target} INTERFACE "$<${old_gcc}:-Wno-uninitialized;-Wno-maybe-uninitialized>")
endfunction()

# These files join each target that links twophase::compiled, and so have just its flags.
function(twophase_add_compiled_part target)
  set(folder ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/compiled)
  target_sources(${target} INTERFACE ${folder}/solver.cpp
                 $<$<BOOL:$<TARGET_PROPERTY:TWOPHASE_LINKS_CASE>>:${folder}/case.cpp>)
  target_compile_definitions(${target} INTERFACE TWOPHASE_COMPILED)
  target_precompile_headers(${target} INTERFACE
                            "$<$<COMPILE_LANGUAGE:CXX>:<twophase/solver.hpp$<ANGLE-R>>")
  twophase_quiet_intrinsics(${target})
endfunction()

# Defines twophase::openmp, ::hdf5, ::mpi, ::case, ::xlsx or ::compiled if its library is found.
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
  elseif("${component}" STREQUAL "xlsx")
    twophase_find_workbook_readers()
    set(twophase_dependency twophase::workbook_readers)
  elseif("${component}" STREQUAL "compiled")
    set(twophase_dependency twophase::twophase)
  endif()

  if(TARGET "${twophase_dependency}" AND NOT TARGET twophase::${component})
    add_library(twophase::${component} INTERFACE IMPORTED ${twophase_component_scope})
    target_link_libraries(twophase::${component} INTERFACE twophase::twophase ${twophase_dependency})
    if("${component}" STREQUAL "hdf5") # a case then has checkpoints and time series
      target_compile_definitions(twophase::hdf5 INTERFACE TWOPHASE_HAVE_HDF5)
    elseif("${component}" STREQUAL "case")
      set_target_properties(twophase::case PROPERTIES INTERFACE_TWOPHASE_LINKS_CASE ON
                                                      COMPATIBLE_INTERFACE_BOOL TWOPHASE_LINKS_CASE)
    elseif("${component}" STREQUAL "compiled")
      twophase_add_compiled_part(twophase::compiled)
    endif()
  endif()
endmacro()
