#!/bin/sh
# Other flags, instruction sets, standard libraries and systems. With a name, runs that check alone.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
mkdir -p "$root/build/platform"
cd "$root/build/platform"
user="-std=c++20 -O2 -Wall -Wextra -Werror -I$root/include"
fast="-ffast-math -fno-finite-math-only"

accuracy() {
  name=$1
  shift
  "$@" $user "$here/accuracy.cpp" -o "$name"
  "./$name"
}

case "${1:-}" in
  sse2) accuracy "$1" g++ ;;
  fast_sse2) accuracy "$1" g++ $fast ;;
  fast_native) accuracy "$1" g++ $fast -march=native ;;
  libcxx) accuracy "$1" clang++-16 -stdlib=libc++ $fast ;;
  warnings) g++ $user -march=skylake-avx512 -c "$root/examples/tutorial.cpp" ;;
  mingw)
    # The cross compiler must see these libraries' headers, and not the system's others.
    mkdir -p foreign
    ln -sfn /usr/include/boost /usr/include/xsimd foreign
    : >foreign/features.h # Debian's HDF5 is configured to ask for it
    printf '#include <%s>\n' windows.h twophase/exact.hpp twophase/steady.hpp twophase/threads.hpp \
      twophase/equipment.hpp twophase/pvt.hpp twophase/hdf5.hpp "$root/examples/tutorial.cpp" >windows.cpp
    x86_64-w64-mingw32-g++-posix $user -fopenmp -fsyntax-only -isystem foreign \
      $(pkg-config --cflags hdf5-serial | sed 's/-I/-isystem /g') windows.cpp
    ;;
  modules)
    # The recipe of docs/building.md. Each module exports its entry alone, and needs none of the
    # library's code from elsewhere.
    echo '{ global: middle_depth; local: *; };' >exports.map
    for pair in sse2:x86-64 avx512:skylake-avx512; do
      g++ $user -O1 -march=${pair#*:} -shared -fPIC -Wl,--version-script=exports.map \
        "$here/fast_part.cpp" -o "${pair%:*}.so"
      [ "$(nm -D --defined-only -j "${pair%:*}.so")" = middle_depth ]
      if nm -D -u "${pair%:*}.so" | grep -e twophase -e xsimd; then exit 1; fi
    done
    g++ $user "$here/chooser.cpp" -o chooser
    objdump -d avx512.so | grep -q zmm
    if objdump -d chooser sse2.so | grep -m 1 '%[yz]mm'; then exit 1; fi
    ./chooser
    ;;
  "")
    echo modules warnings sse2 fast_sse2 fast_native libcxx mingw |
      xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" sh "$here/check.sh"
    exit
    ;;
  *) exit 2 ;;
esac
echo "$1: passed"
