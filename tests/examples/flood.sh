#!/bin/sh
# Usage: flood.sh PATH-TO-FLOOD DEMO-FOLDER
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
flood=$(realpath "$1")
demo=$(realpath "$2")
top=$(realpath "$demo/../..")

# A strip of the demo's terrain keeps the test quick under the sanitizers.
the_flood_is_drawn() {
    sed 's/^nrows .*/nrows 20/; 26q' "$demo/valley.asc" >strip.asc
    exits 0 "$flood" strip.asc
    holds stdout 'See flood.png'
    is_png flood.png
}

a_missing_terrain_is_named() {
    exits 1 "$flood" nowhere.asc
    holds stdout 'nowhere.asc'
}

the_readme_shows_this_program() {
    awk '/^```/ { inside = /c$/; next } inside' "$top/README.md" | diff - "$top/examples/flood.c" ||
        fail 'the C program in README.md is not examples/flood.c'
}

run_tests the_flood_is_drawn a_missing_terrain_is_named the_readme_shows_this_program
