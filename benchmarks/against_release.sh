#!/bin/sh
# Times this tree against a release, built alike: [RELEASE=COMMIT] against_release.sh [COMPILER FLAGS]
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- -march=native
work=build/against_release
rm -rf $work
mkdir -p $work
git archive "${RELEASE:-83a7308}" include | tar -x -C $work
compile="${CXX:-g++} -std=c++20 -O2 -DNDEBUG -w $* benchmarks/against_release.cpp"
$compile -I $work/include -DIS_RELEASE -Dtwophase=released -Dbench=released_bench -c -o $work/release.o
$compile -I include $work/release.o -o $work/compare
$work/compare
