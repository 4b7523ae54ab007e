# A user's project. It takes twophase from the git repository REPOSITORY, or else as installed.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(twophase GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(twophase)
  get_directory_property(targets DIRECTORY ${twophase_SOURCE_DIR} BUILDSYSTEM_TARGETS)
  get_directory_property(folders DIRECTORY ${twophase_SOURCE_DIR} SUBDIRECTORIES)
  if(NOT targets STREQUAL "twophase" OR folders)
    message(FATAL_ERROR "twophase brought along ${targets} ${folders}")
  endif()
else()
  find_package(twophase 1.0 REQUIRED)
endif()

if(TARGET twophase::hdf5 OR TARGET twophase::mpi OR TARGET twophase::openmp OR TARGET twophase::case
   OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "twophase set what was not asked for")
endif()

add_executable(consumer main.cpp dam_break.cpp)
target_link_libraries(consumer PRIVATE twophase::twophase)

foreach(component IN LISTS COMPONENTS)
  find_package(twophase REQUIRED COMPONENTS ${component})
  add_executable(with_${component} with_${component}.cpp)
  target_link_libraries(with_${component} PRIVATE twophase::${component})
endforeach()

if(NOT REPOSITORY)
  find_package(twophase REQUIRED COMPONENTS compiled)
endif()
add_executable(with_compiled main.cpp dam_break.cpp)
target_link_libraries(with_compiled PRIVATE twophase::compiled)
target_compile_definitions(with_compiled PRIVATE OWN_FLAG)

# It takes a minute to build, so only its list of files is looked at.
if(TARGET twophase::case)
  add_executable(with_both EXCLUDE_FROM_ALL main.cpp)
  target_link_libraries(with_both PRIVATE twophase::compiled twophase::case)
endif()
