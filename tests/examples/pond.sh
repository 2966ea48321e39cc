#!/bin/sh
# Usage: pond.sh PATH-TO-POND
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
pond=$(realpath "$1")

# word LINE-START N
word() {
    awk -v n="$2" "/^$1/ { print \$n }" stdout
}

# Up to a level h the bowl holds 312.5 π h² m³: 795 m³ at 0.9 m, and 982 m³ at 1 m.
the_pond_is_filled_and_held_and_the_ledger_closes() {
    exits 0 "$pond"
    near "$(word Filled 3)" 0.9 0.005
    near "$(word Filled 6)" 400 15
    near "$(word Held 3)" 1 0.005
    equal "$(word Held 6)" 1200
    near "$(word stored 2)" 982 10
    near "$(word infiltration 2)" -20 2
    near "$(awk '/^in/ { sum += $(NF - 1) } END { print sum }' stdout)" "$(word stored 2)" 0.002
    near "$(word error 2)" 0 1e-8
}

run_tests the_pond_is_filled_and_held_and_the_ledger_closes
