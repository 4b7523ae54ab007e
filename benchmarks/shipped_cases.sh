#!/bin/sh
# The seconds that each case of examples/cases takes, with its files and plots:
# shipped_cases.sh PATH/pipeline
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for file in "$(dirname "$0")"/../examples/cases/*.toml; do
  start=$(date +%s%N)
  "$1" "$file" --output "$work" >/dev/null
  echo "$(basename "$file"): $((($(date +%s%N) - start) / 1000000)) ms"
done
