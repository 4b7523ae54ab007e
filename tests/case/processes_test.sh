#!/bin/sh
# The pipeline program under Ctrl-C and mpiexec: processes_test.sh PROGRAM RISER [hdf5 [MPIEXEC]]
set -eu
program=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# riser TIME: the riser on few cells, with no plots.
sed -e 's/cells = 100/cells = 20/' -e '$a plots = false' "$2" >riser.toml
riser() {
  sed "s/15 min/$1/" riser.toml
}

# interrupt CASE FOLDER. The folder appears once the signal is caught.
interrupt() {
  "$program" "$1" --output "$2" >/dev/null &
  while [ ! -d "$2" ]; do
    kill -0 $!
    sleep 0.1
  done
  kill -INT $!
  wait $!
}

riser "10 d" >long.toml
interrupt long.toml stopped
grep -q STOPPED stopped/summary.txt
[ -s stopped/trends.csv ]
[ -s stopped/profile.csv ]
if [ "${3:-}" = hdf5 ]; then
  "$program" long.toml --output stopped --restart stopped/checkpoint.h5 --stop-after 5 >/dev/null
  sed -n 2p stopped/trends.csv | grep -q '^0,'
fi

rates='[sweep]\ngas = [4e-4, 8e-4, 2e-3]\n'
printf "$rates" >>long.toml
interrupt long.toml halted
[ "$(grep -c ,stopped, halted/sweep.csv)" -eq 3 ]

[ -n "${4:-}" ] || exit 0
riser "20 s" >short.toml
"$4" -n 2 "$program" short.toml --output one >said.txt
[ "$(grep -c Cycle said.txt)" -eq 1 ]
printf "$rates" >>short.toml
"$program" short.toml --output threads >/dev/null
"$4" -n 2 "$program" short.toml --output ranks >/dev/null
cmp threads/sweep.csv ranks/sweep.csv
