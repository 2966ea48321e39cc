#!/bin/sh
# mpirun.sh SWE_RUN SWE_RUN_MPI DEMO_FOLDER: under mpirun it writes the same files, and fails as one.
set -eu
alone=$1 shared=$2 demo=$3/dam-break.ini river=$3/../river/flood.ini
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Open MPI's own leaks are not ours to find.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader

fail() {
    echo "$1" >&2
    cat "$scratch/errors" >&2
    exit 1
}

# on RANKS STATUS ARGUMENT...
on() {
    ranks=$1 expected=$2 status=0
    shift 2
    timeout 200 mpirun -n "$ranks" "$shared" "$@" >"$scratch/output" 2>"$scratch/errors" || status=$?
    [ "$status" = "$expected" ] || fail "on $ranks ranks the status is $status, not $expected"
}

said_once() {
    [ "$(grep -c '^swe-run: ' "$scratch/errors")" = 1 ] || fail "it did not complain just once"
    grep -q "$1" "$scratch/errors" || fail "it did not say '$1'"
}

set -- "$demo" --set run.end=20 --set output.fields_every=15
"$alone" "$@" --out "$scratch/1" --quiet
on 3 0 "$@" --out "$scratch/3"
[ "$(grep -c '^Reached' "$scratch/output")" = 1 ] || fail "it did not report just once"
diff -r -I '"seconds"' "$scratch/1" "$scratch/3"

# A checkpoint of three ranks goes on alone as one of a single process does on two.
set -- "$demo" --set output.checkpoint_every=100
on 3 0 "$@" --set run.end=5 --out "$scratch/from-3"
"$alone" "$@" --set run.end=5 --out "$scratch/from-1" --quiet
"$alone" "$@" --set run.end=9 --out "$scratch/from-3" --resume "$scratch/from-3/checkpoint.swe" --quiet
on 2 0 "$@" --set run.end=9 --out "$scratch/from-1" --resume "$scratch/from-1/checkpoint.swe"
diff -r -I '"seconds"' -x checkpoint.swe -x .swe-run "$scratch/from-1" "$scratch/from-3"

# stopped_by COMMAND...: it runs once the ranks are stepping, with mpirun's process in $launcher.
stopped_by() {
    rm -rf "$scratch/stopped"
    mpirun -n 2 "$shared" "$demo" --set run.end=1e5 --set output.files=none --out "$scratch/stopped" \
        >"$scratch/output" 2>"$scratch/errors" &
    launcher=$!
    until grep -qs '^0,' "$scratch/stopped/gauges.csv"; do
        kill -0 "$launcher" || fail "it ended before '$*'"
        sleep 0.1
    done
    "$@"
    wait "$launcher" && fail "it ran to its end after '$*'"
    said_once 'stopped at t = '
    end=$(sed -n 's/^  "time": \(.*\),$/\1/p' "$scratch/stopped/summary.json")
    "$alone" "$demo" --set "run.end=$end" --set output.files=none --out "$scratch/stopped" --quiet \
        --resume "$scratch/stopped/checkpoint.swe"
}

signal_mpirun() { kill -s USR1 "$launcher"; }

stopped_by touch "$scratch/stopped/stop"
stopped_by signal_mpirun

echo mine >"$scratch/1/depth.asc"
on 2 2 "$demo" --out "$scratch/1"
said_once 'depth.asc has changed since swe-run wrote it'
on 2 2 "$demo" --out "$scratch/1/final.csv"
said_once 'a file has that name'
on 2 2 "$river" --out "$scratch/river"
said_once 'only a raster can be shared'
