#!/bin/sh
# Usage: flood.sh PATH-TO-FLOOD DEMO-FOLDER
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
flood=$(realpath "$1")
demo=$(realpath "$2")

# A strip of the demo's terrain keeps the test quick under the sanitizers.
all_the_rain_is_on_the_land() {
    sed 's/^nrows .*/nrows 20/; 26q' "$demo/valley.asc" >strip.asc
    exits 0 "$flood" strip.asc
    near "$(cut -d ' ' -f 1 stdout)" "$(awk 'BEGIN { printf "%f", 328 * 74.5 * 20 * 92.5 * 0.08 }')" 1
    is_png flood.png
}

a_missing_terrain_is_named() {
    exits 1 "$flood" nowhere.asc
    holds stdout 'nowhere.asc'
}

run_tests all_the_rain_is_on_the_land a_missing_terrain_is_named
