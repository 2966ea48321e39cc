#!/bin/sh
# Usage: demo.sh PATH-TO-SWE-RUN DEMO-FOLDER
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
swe_run=$(realpath "$1")
demo=$(realpath "$2")

# depth GAUGE TIME
depth() {
    awk -F, -v name="$1" -v time="$2" '$2 == name && $1 == time { print $3 }' dam-break/gauges.csv
}

# The first 17 minutes keep the test quick under the sanitizers.
the_reservoir_drains_onto_the_plain() {
    exits 0 "$swe_run" "$demo/dam-break.ini" --set run.end=1050
    near "$(total dam-break volume_start)" 4e8 1e7
    near "$(total dam-break volume_error)" 0 4e-3
    equal "$(depth Dam 0)" 130
    near "$(depth Dam 1050)" 65 20
    equal "$(depth Plain 0)" 0
    near "$(depth Plain 1050)" 20 10
    equal "$(depth Outlet 1050)" 0
    is_png dam-break/map.png
}

the_terrain_is_small() {
    [ "$(wc -c <"$demo/valley.asc")" -lt 300000 ] || fail 'valley.asc has grown past 300 kB'
}

run_tests the_reservoir_drains_onto_the_plain the_terrain_is_small
