# shellcheck shell=sh
# For tests of programs. A test is a function, which starts in an empty folder of its own.

fail() {
    echo "FAILED: $1" >&2
    for stream in stdout stderr; do
        if [ -s "$stream" ]; then sed "s/^/  $stream: /" "$stream" >&2; fi
    done
    exit 1
}

# exits STATUS COMMAND...: runs it, and keeps what it prints in the files stdout and stderr.
exits() {
    wanted=$1
    shift
    status=0
    "$@" >stdout 2>stderr || status=$?
    [ "$status" -eq "$wanted" ] || fail "'$*' exited with $status, not $wanted"
}

# holds FILE PATTERN
holds() {
    grep -Eq -e "$2" "$1" || fail "$1 lacks '$2'"
}

is_empty() {
    [ ! -s "$1" ] || fail "$1 is not empty"
}

# equal ACTUAL EXPECTED
equal() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# near ACTUAL EXPECTED TOLERANCE
near() {
    awk -v a="$1" -v b="$2" -v most="$3" \
        'BEGIN { exit !(a ~ /^[-+]?[0-9]/ && a - b <= most + 0 && b - a <= most + 0) }' ||
        fail "'$1' is not within $3 of $2"
}

# total FOLDER NAME: a number in a run's summary.
total() {
    sed -n "s/^  \"$2\": \\(.*\\),\$/\\1/p" "$1/summary.json"
}

# The files of a folder that are not hidden, on one line.
files_in() {
    (cd "$1" && find . -type f ! -name '.*' | sort | cut -c3- | paste -s -d ' ' -)
}

# eventually COMMAND...: waits until it succeeds.
eventually() {
    tries=0
    until "$@" 2>/dev/null; do
        [ $((tries += 1)) -lt 3000 ] || fail "'$*' never succeeded"
        sleep 0.05
    done
}

is_png() {
    equal "$(od -A n -N 4 -t x1 "$1" | tr -d ' ')" 89504e47
}

run_tests() {
    export LC_ALL=C
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    failures=0
    for name; do
        mkdir "$scratch/$name"
        if (cd "$scratch/$name" && "$name"); then
            echo "ok: $name"
        else
            echo "failed: $name"
            failures=$((failures + 1))
        fi
    done
    [ "$failures" -eq 0 ]
}
