#!/bin/sh
# The pipeline program under signals and mpiexec: processes_test.sh PROGRAM RISER [hdf5 [MPIEXEC]]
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

# interrupt SIGNAL FOLDER [LAUNCHER]: the long case. Its folder appears once signals are caught.
interrupt() {
  signal=$1
  folder=$2
  shift 2
  env --default-signal=HUP,INT "$@" "$program" long.toml --output "$folder" >/dev/null &
  while [ ! -d "$folder" ]; do
    kill -0 $!
    sleep 0.1
  done
  sleep 0.1
  kill "-$signal" $!
  wait $! || [ $# -gt 0 ]
}

riser "10 d" >long.toml
for signal in INT TERM HUP; do
  rm -rf stopped
  interrupt $signal stopped
  grep -q STOPPED stopped/summary.txt
  [ -n "${4:-}" ] || continue
  interrupt $signal launched_$signal "$4" -n 2
  grep -q STOPPED launched_$signal/summary.txt
done
[ -s stopped/trends.csv ]
[ -s stopped/profile.csv ]
if [ "${3:-}" = hdf5 ]; then
  "$program" long.toml --output stopped --restart stopped/checkpoint.h5 --stop-after 5 >/dev/null
  sed -n 2p stopped/trends.csv | grep -q '^0,'
fi

rates='[sweep]\ngas = [4e-4, 8e-4, 2e-3]\n'
printf "$rates" >>long.toml
interrupt INT halted
[ "$(grep -c ,stopped, halted/sweep.csv)" -eq 3 ]

[ -n "${4:-}" ] || exit 0
interrupt INT halted_ranks "$4" -n 2
[ "$(grep -c ,stopped, halted_ranks/sweep.csv)" -eq 3 ]
riser "20 s" >short.toml
"$4" -n 2 "$program" short.toml --output one >said.txt
[ "$(grep -c Cycle said.txt)" -eq 1 ]
printf "$rates" >>short.toml
"$program" short.toml --output threads >/dev/null
"$4" -n 2 "$program" short.toml --output ranks >/dev/null
cmp threads/sweep.csv ranks/sweep.csv
