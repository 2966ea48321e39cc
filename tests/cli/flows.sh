#!/bin/sh
# Tests swe-run's flows.csv. Usage: flows.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")

# A ditch of 20 by 4 cells of 5 m, which falls by 1 in 100 to the east.
write_ditch() {
    awk 'BEGIN {
        print "ncols 20\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 5"
        for (j = 0; j < 4; j++) for (i = 0; i < 20; i++) print 5 - 0.05 * i + (j % 3 ? 0 : 0.1)
    }' >bed.asc
    printf 'time,discharge\n0,4\n200,8\n' >inflow.csv
    cat >ditch.ini <<'END'
[mesh]
raster = bed.asc
[physics]
roughness = 0.03
[boundary west]
type = discharge
value = inflow.csv
[boundary east]
type = normal-depth
value = 0.01
[flow Mill Lane, "old"]
line = 30 0, 70 20
[run]
end = 200
dt = 0.5
[output]
gauge_every = 12.5
END
}

run() {
    folder=$1
    shift
    "$swe_run" ditch.ini --quiet --out "$folder" "$@"
}

# flow FOLDER TIME NAME FIELDS-FROM-THE-END
flow() {
    grep "^$2,\"\\?$3" "$1/flows.csv" | awk -F, -v back="$4" '{ print $(NF - back) }'
}

has_each_line_and_open_boundary_at_each_time() {
    write_ditch
    exits 0 run out
    equal "$(head -n 2 out/flows.csv | paste -s -d ' ' -)" \
        'time,name,discharge,volume 0,"Mill Lane, ""old""",0,0'
    equal "$(wc -l <out/flows.csv)" 52
    near "$(flow out 0 'boundary west' 1)" 4 1e-9
    near "$(flow out 112.5 'boundary west' 1)" 6.25 1e-9
    near "$(flow out 200 'boundary west' 0)" 1200 1e-9
    near "$(flow out 200 'boundary east' 0)" "-$(total out volume_out)" 1e-9
    is_png out/flows.png
}

a_steady_start_needs_no_step() {
    write_ditch
    exits 0 run out --set run.end=0 --set initial.steady=yes --set output.files=none
    equal "$(files_in out)" 'flows.csv summary.json'
    near "$(flow out 0 Mill 1)" 4 1e-4
    near "$(flow out 0 'boundary east' 1)" -4 1e-4
}

# The checkpoint is on a record, between two, and before the first step's.
a_resumed_run_gives_the_same_file() {
    write_ditch
    exits 0 run whole --set output.files=none
    for time in 100 107 0.5; do
        exits 0 run "$time" --set run.end="$time" --set output.checkpoint_every=1000 \
            --set output.files=none
        exits 0 run "$time" --resume "$time/checkpoint.swe" --set output.files=none
        cmp whole/flows.csv "$time/flows.csv" || fail "flows.csv differs after $time s"
    done
}

a_line_that_has_moved_starts_again() {
    write_ditch
    exits 0 run out --set run.end=100 --set output.checkpoint_every=1000 --set output.files=none
    sed -i 's/^line = .*/line = 20 0, 20 20/' ditch.ini
    exits 0 run out --resume out/checkpoint.swe --set output.files=none
    equal "$(grep -m 1 Mill out/flows.csv | sed 's/,.*,/ /')" '100 0'
    equal "$(grep -c 'boundary west' out/flows.csv)" 17
}

mistakes_are_told_with_their_line() {
    write_ditch
    sed -i 's/^line = .*/line = 300 0, 300 20/' ditch.ini
    exits 2 run out
    holds stderr 'ditch.ini, line 12: .*crosses no face: it lies outside the model'
    sed -i '/^line/d' ditch.ini
    exits 2 run out
    holds stderr "ditch.ini, line 11: .*it needs a 'line'"
}

run_tests has_each_line_and_open_boundary_at_each_time a_steady_start_needs_no_step \
    a_resumed_run_gives_the_same_file a_line_that_has_moved_starts_again \
    mistakes_are_told_with_their_line
