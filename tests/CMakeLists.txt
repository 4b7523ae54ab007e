twophase_find_for(doctest "the tests")

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(test_main PRIVATE -O0)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_library(shared_steppers STATIC support/shared_steppers.cpp)
twophase_program(shared_steppers)

set(TWOPHASE_UNOPTIMISED_TESTS docs CACHE STRING "Groups that take longer to optimise than to run")

# A group's files are compiled as one, so that they share the solvers that they instantiate.
function(twophase_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 group "SEPARATE" "" "FILES")
  add_executable(${name}_tests ${group_FILES})
  twophase_program(${name}_tests test_main shared_steppers)
  if(name IN_LIST TWOPHASE_UNOPTIMISED_TESTS)
    target_compile_options(${name}_tests PRIVATE -O0)
    set_target_properties(${name}_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  endif()
  if(NOT group_SEPARATE)
    set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

function(twophase_tests name)
  twophase_test_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_tests --test-suite-exclude=long)
endfunction()

twophase_tests(solver FILES
  scheme/hard_cases_test.cpp scheme/order_test.cpp scheme/paper_test.cpp scheme/symmetry_test.cpp
  scheme/accuracy_test.cpp scheme/any_law_test.cpp stepper/gravity_test.cpp
  run/allocation_test.cpp run/bad_input_test.cpp run/boundary_test.cpp run/threads_test.cpp
  run/source_test.cpp run/time_test.cpp)
twophase_tests(two_fluid FILES
  stepper/two_fluid/two_fluid_test.cpp stepper/two_fluid/ends_test.cpp stepper/two_fluid/stability_test.cpp stepper/two_fluid/pool_test.cpp)
add_test(NAME two_fluid_long COMMAND two_fluid_tests --test-suite=long)
twophase_tests(pipeline FILES
  pipeline/step/benchmark_cases_test.cpp pipeline/step/rest_test.cpp
  pipeline/step/ends_test.cpp pipeline/step/property_test.cpp pipeline/step/long_steps_test.cpp
  pipeline/closure/patterns_test.cpp pipeline/closure/film_test.cpp
  pipeline/closure/limits_test.cpp pipeline/steady/steady_line_test.cpp
  pipeline/step/fast_events_test.cpp pipeline/step/safeguards_test.cpp
  pipeline/run/surge_volume_test.cpp pipeline/equipment/devices_test.cpp
  pipeline/equipment/wells_test.cpp docs/equipment_test.cpp
  pipeline/run/files_test.cpp docs/pipelines_test.cpp)
twophase_tests(heat FILES
  pipeline/heat/theory_test.cpp pipeline/heat/walls_test.cpp pipeline/heat/balance_test.cpp
  pipeline/heat/phase_change_test.cpp pipeline/equipment/heated_test.cpp)
twophase_tests(system FILES
  stepper/system/euler_test.cpp stepper/system/system_test.cpp docs/own_model_test.cpp)
twophase_tests(scalar_types FILES run/scalar_types_test.cpp run/paths_test.cpp)
twophase_tests(kernel FILES
  core/estimates_test.cpp kernel/bounds_test.cpp
  pressure/law_test.cpp pressure/tabulated_law_test.cpp
  flux/flux_test.cpp flux/roe_average_test.cpp flux/face_average_test.cpp grid/grid_test.cpp
  scheme/limiter_test.cpp analysis/norms_test.cpp io/csv_test.cpp fluid/fluid_test.cpp
  fluid/real_fluid_test.cpp)
twophase_tests(docs FILES docs/manual_test.cpp docs/public_names_test.cpp docs/heat_test.cpp)
twophase_tests(pipe FILES
  pipe/cross_section_test.cpp pipe/physics_test.cpp steady/steady_flow_test.cpp)
twophase_tests(exact SEPARATE FILES exact/single_phase_test.cpp exact/triangular_test.cpp)

if(TARGET twophase::hdf5)
  set(have_hdf5 hdf5)
  target_compile_definitions(docs_tests PRIVATE EXAMPLES_HAVE_HDF5) # for the public names
  twophase_tests(hdf5 FILES io/hdf5_test.cpp io/time_series_test.cpp)
endif()

if(TARGET twophase::mpi)
  set(launcher ${MPIEXEC_EXECUTABLE})
  twophase_test_program(mpi FILES run/mpi_test.cpp)
  target_link_libraries(mpi_tests PRIVATE twophase::mpi)
  # Open MPI: on this machine only, with more ranks than cores, and as root in a container.
  set(mpi_environment
      OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
      OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0)
  foreach(ranks RANGE 1 3)
    add_test(NAME mpi_${ranks}
             COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:mpi_tests>
                     --test-suite-exclude=alone)
    set_tests_properties(mpi_${ranks} PROPERTIES ENVIRONMENT "${mpi_environment}" PROCESSORS 2)
  endforeach()
  set(alone ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:mpi_tests>)
  add_test(NAME mpi_thread_level COMMAND ${alone} "--test-case=threads are refused*")
  add_test(NAME mpi_leaves_early COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/run/leaves_early.sh ${alone}
                                         "--test-case=*leaves early")
  set_tests_properties(mpi_thread_level mpi_leaves_early PROPERTIES ENVIRONMENT "${mpi_environment}"
                       TIMEOUT 60)
endif()

# The programs that the docs show.
foreach(name IN ITEMS quick_start riser)
  if(NOT TARGET ${name})
    add_executable(${name} ../examples/${name}.cpp)
    twophase_program(${name})
  endif()
  add_test(NAME ${name} COMMAND ${name})
endforeach()

find_package(CLI11 CONFIG QUIET)
if(CLI11_FOUND AND TARGET twophase::case)
  twophase_require_pipeline_program()
  twophase_tests(program FILES
    case/units_test.cpp case/table_test.cpp case/survey_test.cpp case/schedule_test.cpp
    case/workbook_test.cpp case/case_file_test.cpp case/folder_test.cpp
    case/heat_test.cpp case/fluid_test.cpp case/equipment_test.cpp
    case/results_test.cpp case/shipped_cases_test.cpp case/library_test.cpp)
  target_link_libraries(program_tests PRIVATE case_library)
  add_test(NAME program_long COMMAND program_tests --test-suite=long)
  set_tests_properties(program program_long PROPERTIES ENVIRONMENT
                       "PIPELINE=$<TARGET_FILE:pipeline>;RISER=$<TARGET_FILE:riser>")
  set_tests_properties(program PROPERTIES COST 100) # the longest starts first
  add_test(NAME program_processes
           COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/case/processes_test.sh $<TARGET_FILE:pipeline>
                   ${PROJECT_SOURCE_DIR}/examples/cases/riser.toml "${have_hdf5}" "${launcher}")
  set_tests_properties(program_processes PROPERTIES ENVIRONMENT "${mpi_environment}")
else()
  message(WARNING "twophase: no CLI11 or toml++, so the pipeline program is not tested")
endif()

if(TARGET riemann)
  add_test(NAME examples COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/examples/programs_test.sh
                                 $<TARGET_FILE_DIR:riemann> "${have_hdf5}" "${launcher}")
  set_tests_properties(examples PROPERTIES ENVIRONMENT "${mpi_environment}")
endif()

# A CMake script that calls the compiler or reads the sources, with further definitions.
function(twophase_script_test name script)
  add_test(NAME ${name}
           COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
                   ${ARGN} -P ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES LABELS build)
endfunction()

twophase_script_test(snippets docs/check_snippets.cmake)
twophase_script_test(compile_errors docs/check_errors.cmake -DBOOST=${Boost_INCLUDE_DIRS})
twophase_script_test(quiet_build docs/check_quiet.cmake -DBOOST=${Boost_INCLUDE_DIRS}
                     -DWORK=${CMAKE_CURRENT_BINARY_DIR})
set(components "")
foreach(component IN ITEMS hdf5 mpi openmp case xlsx)
  if(TARGET twophase::${component})
    list(APPEND components ${component})
  endif()
endforeach()
list(JOIN components , components)
foreach(way IN ITEMS installed fetched)
  if(TWOPHASE_INSTALL OR way STREQUAL "fetched")
    twophase_script_test(package_${way} package/consume.cmake -DWAY=${way} -DBUILD=${PROJECT_BINARY_DIR}
                         -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${way} -DGENERATOR=${CMAKE_GENERATOR}
                         -DCOMPONENTS=${components})
    set_tests_properties(package_${way} PROPERTIES ENVIRONMENT "${mpi_environment}")
  endif()
endforeach()
if(TWOPHASE_INSTALL AND PROJECT_IS_TOP_LEVEL AND TARGET pipeline)
  add_test(NAME package_archives
           COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/package/archives_test.sh ${CMAKE_CPACK_COMMAND}
                   ${PROJECT_BINARY_DIR} ${CMAKE_CXX_COMPILER} ${PROJECT_VERSION})
  set_tests_properties(package_archives PROPERTIES ENVIRONMENT "${mpi_environment}")
endif()

# The test command builds and runs the others, and leaves these to CI.
get_directory_property(longest TESTS)
list(FILTER longest INCLUDE REGEX
     "_long$|^(package_|mpi_|docs$|scalar_types$|hdf5$|two_fluid$|heat$|system$|quiet_build$|compile_errors$)")
set_tests_properties(${longest} PROPERTIES LABELS long)
set_tests_properties(quiet_build compile_errors PROPERTIES LABELS "long;build")

add_custom_target(short_tests)
foreach(name IN ITEMS solver_tests pipeline_tests kernel_tests pipe_tests exact_tests
                      program_tests pipeline riser quick_start)
  if(TARGET ${name})
    add_dependencies(short_tests ${name})
  endif()
endforeach()
