#!/bin/sh
# The milliseconds that each case of examples/cases takes with each program, in the best of three
# turns, with its files but no plots: shipped_cases.sh PATH/pipeline...
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for file in "$(dirname "$0")"/../examples/cases/*.toml; do
  for turn in 1 2 3; do
    for program in "$@"; do
      start=$(date +%s%N)
      # With no PATH it finds no gnuplot. An older program may not know the case.
      PATH=/nonexistent "$program" "$file" --output "$work/$start" >/dev/null 2>&1 || continue
      echo "$((($(date +%s%N) - start) / 1000000)) ms: $(basename "$file") by $program"
    done
  done | sort -n | sort -s -u -k 5
done
