# shellcheck shell=sh
# What every check of the package uses. Meson sets CC and CXX, which may each be several words.
set -eu
export LC_ALL=C

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "$*" >&2
    exit 1
}

# none COMPLAINT: fails if its input has any lines, and lists them.
none() {
    offenders=$(sort -u | paste -s -d ' ' -)
    [ -z "$offenders" ] || fail "$1: $offenders"
}

# symbols OPTION... FILE: writes each symbol's "name section" to $scratch/symbols. A file, since in
# a pipe a failure of nm would pass for a library without faults.
symbols() {
    nm --format=sysv "$@" >"$scratch/table"
    awk -F ' *[|] *' 'NF == 7 { print $1, $7 }' "$scratch/table" >"$scratch/symbols"
    [ -s "$scratch/symbols" ] || fail "no symbols from nm $*"
}

# dynamic_entries TAG FILE: the values of a tag of the dynamic section, such as NEEDED.
dynamic_entries() {
    objdump -p "$2" | awk -v tag="$1" '$1 == tag { print $2 }'
}
