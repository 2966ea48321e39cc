#!/usr/bin/env bash
# Prints the bits of a broad set of runs, or with "count" their instructions, to compare with
# bits.txt and counts.txt while the library's inside is rebuilt.
# Usage: net.sh BUILD DATA [count [NAME]]
set -eu
build=$(realpath "$1") data=$(realpath "$2") mode=${3:-bits} only=${4:-}
examples=$(realpath "$(dirname "$0")/../../examples")
program=$(find "$build" -name swe-run -type f -printf '%T@ %p\n' | sort -n | tail -1 | cut -d' ' -f2)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

try() {
    [[ $1 == "$only"* ]] || return 0
    local command=("$program" "${@:2}" --set run.threads=1 --quiet --out "$work/$1")
    if [[ $mode == count ]]; then
        valgrind --tool=callgrind --callgrind-out-file="$work/$1.out" \
            --toggle-collect=swe_stepper_step "${command[@]}" --set output.files=none 2>&1 |
            awk -v name="$1" '/Collected/ { print "instructions", name, $NF }'
    else
        "${command[@]}" --set output.files=grids,cells,vtk
        echo "bits $1 $(find "$work/$1" -name '*.asc' -o -name '*.csv' -o -name '*.vtu' | sort |
            xargs cat | md5sum | cut -c1-16)"
    fi
}

[[ $mode == count || $only ]] || "$build/tests/net_net" | grep ^bits
try raster "$data/malpasset/raster.ini" --set run.end=150
try raster-rk2 "$examples/demo/dam-break.ini" --set run.end=60 --set scheme.integrator=ssp-rk2 \
    --set scheme.limiter=minmod --set scheme.flux=hll
try town "$data/merewether/case.ini" --set run.end=40
try triangles "$data/malpasset/triangles.ini" --set run.end=10
try triangles-levels "$data/malpasset/triangles.ini" --set run.end=10 \
    --set scheme.local_stepping=levels
try channel "$data/malpasset-1d/case.ini" --set run.end=600
try channel-river "$examples/river/flood.ini"
try channel-network "$examples"/river/island/*.ini
