twophase_find_for(benchmark "the benchmarks")
twophase_find_for(CLI11 "the benchmarks")

foreach(name IN ITEMS flux step exact pipe)
  add_executable(${name}_benchmark ${name}_benchmark.cpp)
  twophase_program(${name}_benchmark benchmark::benchmark_main)
endforeach()

foreach(name IN ITEMS ratios own_system peer_run pipeline_speed random_lines robustness riemann_census
                      oil_wells severe_slugging work_precision)
  add_executable(${name} ${name}.cpp)
  twophase_program(${name})
endforeach()
add_library(closure_points MODULE closure_points.cpp)
target_link_libraries(closure_points PRIVATE twophase_program)
twophase_require_example_program()
target_link_libraries(work_precision PRIVATE example_program)

if(TARGET twophase::mpi)
  add_executable(mpi_scaling mpi_scaling.cpp)
  twophase_program(mpi_scaling twophase::mpi)
endif()
