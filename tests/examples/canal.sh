#!/bin/sh
# Usage: canal.sh PATH-TO-CANAL
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
canal=$(realpath "$1")

# at HOUR COLUMN
at() {
    awk -v hour="$1" -v n="$2" '$1 == hour { print $n }' stdout
}

# By then the flow has had two hours or more to settle on each supply.
the_level_is_held_at_each_supply() {
    exits 0 "$canal"
    for settled in 2.0:4 5.0:7 8.0:3; do
        near "$(at "${settled%:*}" 2)" 12 0.01
        near "$(at "${settled%:*}" 4)" "${settled#*:}" 0.1
    done
}

run_tests the_level_is_held_at_each_supply
