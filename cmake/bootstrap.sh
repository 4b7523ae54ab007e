#!/bin/sh
# Installs what a job needs, builds it under build/, and runs it.
set -eu
caller=$PWD
cd "$(dirname "$0")/.."
. cmake/packages.sh

build() {
  preset=$1
  shift
  # Make would build the targets one after another.
  CMAKE_GENERATOR=Ninja cmake --preset "$preset"
  cmake --build --preset "$preset" --parallel "$jobs" "$@"
}

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
case "${1:-}" in
  paper)
    require_packages $core_packages libcli11-dev gnuplot-nox
    build examples --target paper
    build/examples/examples/paper --output results
    ;;
  pipeline)
    require_packages $core_packages $example_packages
    build examples --target pipeline
    shift
    root=$PWD
    cd "$caller"
    case "${1:--} $*" in
      *.toml*) ;;
      -*) set -- "$root/examples/cases/riser.toml" "$@" ;;
    esac
    exec "$root/build/examples/examples/pipeline" "$@"
    ;;
  examples)
    require_packages $core_packages $example_packages
    build examples
    echo "The programs are in build/examples/examples."
    ;;
  test)
    require_packages $core_packages $example_packages $cpack_packages doctest-dev libbenchmark-dev git
    build test --target short_tests
    ctest --preset test --parallel "$jobs" --label-exclude long
    ;;
  package)
    require_packages $core_packages $example_packages $cpack_packages
    build package
    cd build/package
    cpack
    ;;
  benchmarks)
    require_packages $core_packages $example_packages libbenchmark-dev
    build benchmarks
    echo "The programs are in build/benchmarks/benchmarks."
    ;;
  *)
    echo "usage: cmake/bootstrap.sh paper | pipeline [CASE] | examples | test | package | benchmarks" >&2
    exit 2
    ;;
esac
