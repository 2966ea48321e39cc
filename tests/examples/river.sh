#!/bin/sh
# Usage: river.sh PATH-TO-SWE-RUN RIVER-FOLDER
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
swe_run=$(realpath "$1")
river=$(realpath "$2")

# at FILE NAME TIME COLUMN
at() {
    awk -F, -v name="$2" -v time="$3" -v n="$4" '$2 == name && $1 == time { print $n }' "$1"
}

# The hydrograph holds 1,215,000 m³, and the brook adds 3 m³/s for six hours. At first 15 m³/s pass
# the weir, for which Poleni's law needs a head of (15 / (0.4 × 40 × √(2g)))^(2/3) = 0.355 m.
the_flood_passes_the_weir() {
    exits 0 "$swe_run" "$river/flood.ini"
    is_empty stderr
    near "$(total flood volume_in)" 1279800 1e-3
    near "$(total flood volume_error)" 0 1e-5
    near "$(at flood/gauges.csv Ford 0 7)" 12 1e-3
    near "$(at flood/gauges.csv Mill 0 4)" 23.355 0.01
    near "$(at flood/structures.csv 'mill weir' 1200 3)" 15 1e-3
    is_png flood/profile.png
    is_png flood/hydrographs.png
}

# The sluice is 3 m wide and 0.2 m open under a head of about 1.8 m: 0.6 × 0.6 × √(2g × 1.7) = 2.08.
the_two_arms_share_the_river() {
    exits 0 "$swe_run" "$river/island/island.ini"
    near "$(total island volume_error)" 0 1e-6
    near "$(at island/structures.csv sluice 600 3)" 2.08 0.15
    for time in 600 7200; do
        near "$(awk -F, -v time=$time '$1 == time { sum += $3 } END { print sum }' \
            island/structures.csv)" 15 0.1
    done
    is_png island/profile.png
}

run_tests the_flood_passes_the_weir the_two_arms_share_the_river
