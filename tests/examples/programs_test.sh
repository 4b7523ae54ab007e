#!/bin/sh
# The example programs as a user runs them: programs_test.sh FOLDER [hdf5 [MPIEXEC]]
set -eu
PATH="$1:$PATH"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# near FILE ROW COLUMN VALUE TOLERANCE, with the header as row 0.
near() {
  awk -F, -v row="$2" -v column="$3" -v value="$4" -v tolerance="$5" \
    'NR == row + 1 { near = ($column - value) ^ 2 < tolerance ^ 2 } END { exit !near }' "$1" ||
    fail "row $2, column $3 of $1 is not near $4"
}

# refused WORDS COMMAND...: one line on standard error, and a status from 1 to 125.
refused() {
  words=$1
  shift
  status=0
  "$@" >/dev/null 2>error.txt || status=$?
  [ "$status" -ge 1 ] && [ "$status" -le 125 ] || fail "$* ends with $status"
  [ "$(wc -l <error.txt)" -eq 1 ] && grep -q -e "$words" error.txt || fail "$* says $(cat error.txt)"
}

for program in own_law own_flux sensitivity; do "$program"; done
for program in paper riemann shock_tube faucet stratified interface_waves hilly_line slugs \
  flow_points drift_flux; do
  "$program" --help | grep -q -e --help || fail "$program has no help"
done

# By the jump conditions, the gas fills half of the pipe at x = 50 m.
drift_flux --output tube
near tube/nt.csv 100 3 0.5 2e-3

paper --output paper >summary.txt
grep -q '^ 256 *0.37 *1.34 *0.37 *1.34' summary.txt || fail "the paper's best entry is not met"
[ -s paper/experiment1.gp ] && [ -s paper/errors2.csv ] || fail "paper lacks files"

# Experiment 1 has the liquid mass 3.4994530290 at x = 2, and the dam break the depth 1.8485766031.
shocks="--left 2,1.5,3,1 --right 2.5,1.2764,3,0.2475"
for scheme in roe nt muscl weno exact; do
  riemann $shocks --cells 200 --scheme $scheme
  near liquid.csv 140 2 3.4994530290 2e-3
  shock_tube --left 3,0 --right 1,0 --cells 200 --scheme $scheme
  near solution.csv 110 2 1.8485766031 1e-2
done
riemann --left 0.4,1.5,0.7,0.4141 --right 0.2963,1.8,0.7,1.3021 --scheme exact | grep dropped

faucet --cells 60
near liquid.csv 20 4 0.6037 1e-2 # 8 / sqrt(100 + 2 g x) at x = 3.9
stratified --diameter 0.1 --angle 1 --usl 0.0005 --usg 10 --rho-l 998 --rho-g 1.2 \
  --mu-l 1e-3 --mu-g 1.8e-5 >steady.csv
near steady.csv 2 1 0.0428256 1e-7
interface_waves --cells 16 --time 0.5
hilly_line --cells 20 --time 40
slugs --cells 40 --time 2

# Laminar oil alone loses 32 mu v / D^2. The second table is as a spreadsheet may save it.
columns=D,angle_deg,usl,usg,rho_l,rho_g,mu_l,mu_g,sigma
printf '%s\n' $columns 0.1,0,0.5,0,900,1,0.1,1e-5,0.03 >plain.csv
printf '\357\273\277Rig 1\r\nnote;%s\r\n\r\n"a;b";0,1;0;0,5;0;900;1;0,1;1E-5;0,03\r\n' \
  "$(echo $columns | tr , ';')" >saved.csv
flow_points plain.csv >points.csv
near points.csv 1 3 -160 1e-2
flow_points saved.csv | cmp - points.csv
echo 0.1,0,fast,0,900,1,0.1,1e-5,0.03 >>plain.csv
refused "line 3: usl" flow_points plain.csv
sed -n 2p plain.csv | cat plain.csv - >mixed.csv
flow_points mixed.csv >kept.csv 2>/dev/null && fail "a bad row has the status 0"
[ "$(sed -n 3p kept.csv)" = failed,,,,, ] && [ "$(sed -n 4p kept.csv)" = "$(sed -n 2p points.csv)" ] ||
  fail "a bad row costs the others"
refused "no column" flow_points points.csv

refused "cell" riemann $shocks --cells 0
refused "limit" riemann $shocks --cells 99999999999
refused "reversed" riemann $shocks --domain=5,-5
refused "past" riemann $shocks --time=-1
refused "C_G" riemann $shocks --cg=-1
refused "CFL" riemann $shocks --steps 3
refused "pole" riemann --left 1,0,0.5,0 --right 1,0,3,0
refused "not finite" shock_tube --left nan,0 --right 1,0
refused "right" shock_tube --left 1,0 --right 1
refused "cannot be written" shock_tube --left 3,0 --right 1,0 --output summary.txt/below
refused "diameter" stratified --diameter 0 --usl 0.1 --usg 1

[ "${2:-}" = hdf5 ] || exit 0
riemann $shocks --steps 200 --output whole
riemann $shocks --steps 200 --stop-after 37 --checkpoint early.h5
riemann $shocks --steps 200 --restart early.h5 --output resumed
cmp whole/liquid.csv resumed/liquid.csv
head -c 2000 early.h5 >cut.h5
refused "truncated" riemann $shocks --restart cut.h5
refused "another run" riemann $shocks --cg 2 --restart early.h5

# Ctrl-C. The folder appears when the signal handler is in place.
riemann $shocks --cells 200000 --output interrupted &
while [ ! -d interrupted ]; do sleep 0.1; done
kill -INT $!
wait $!
riemann $shocks --cells 200000 --restart interrupted/checkpoint.h5 --stop-after 1

[ -n "${3:-}" ] || exit 0
"$3" -n 3 riemann_mpi $shocks --steps 200 --restart early.h5 --output ranks
cmp whole/gas.csv ranks/gas.csv
cmp whole/liquid.csv ranks/liquid.csv
