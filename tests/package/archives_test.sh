#!/bin/sh
# What cpack delivers, unpacked outside the checkout: archives_test.sh CPACK BUILD COMPILER VERSION
set -eux
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$1" --config "$2/CPackConfig.cmake" -B "$work" 2>warnings.txt || { cat warnings.txt; exit 1; }
mkdir moved
tar -xzf twophase-"$4"-*.tar.gz -C moved --strip-components=1

# A program for one processor says so.
if grep -q 'TWOPHASE_NATIVE:BOOL=ON' "$2/CMakeCache.txt" &&
  grep -q 'CAN_MARCH_NATIVE:INTERNAL=1' "$2/CMakeCache.txt"; then
  ls twophase-*-native.tar.gz
  grep -q processor warnings.txt
fi

program=moved/bin/twophase-pipeline
[ "$($program --version)" = "twophase $4" ]
$program --help | grep -q 'docs/case_file.md and examples/cases.* share/twophase'
[ -s moved/share/twophase/docs/case_file.md ]
# This case reads a survey.
$program moved/share/twophase/examples/cases/gas_condensate.toml --stop-after 20
[ -s results/gas_condensate/profile.csv ]

export PKG_CONFIG_LIBDIR="$work/moved/share/pkgconfig"
pkg-config --exact-version="$4" twophase
"$3" $(pkg-config --cflags twophase) -fsyntax-only -MD -MF headers.txt \
  moved/share/twophase/examples/quick_start.cpp
grep -q "$work/moved/.*/twophase/solver.hpp" headers.txt

command -v dpkg-shlibdeps || exit 0
dpkg-deb --extract twophase-*.deb debian
diff -r moved debian/usr
dpkg-deb --field twophase-*.deb Depends | grep 'libboost-dev' | grep 'libstdc++'
