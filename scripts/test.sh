# shellcheck shell=bash disable=SC2154 # run sets $build and $shared
# The commands test, sanitize, races and coverage.

# These measure accuracy on large grids, through code that the other tests run too.
long_tests='^(papers/|operator/(terrain|accuracy|polygons/(accuracy|rivers))$'
long_tests+='|methods/source/steps$|hydraulics/open_sides$|stepper/rough_ground$)'

# These run many steps of code that the random cases and the snapshots' runs reach too. Under the
# sanitizers they would take ten minutes more.
slow_when_sanitized='^(matrix/|methods/reconstruction/(shores|fronts|orders|rivers)$|time/local_'
slow_when_sanitized+='|hydraulics/(culverts|levees|staircases|subgrid/boundaries)$'
slow_when_sanitized+='|operator/(channel/)?determinism$|operator/polygons/(lakes|sheets|invariance)$)'

need_test_tools() {
    need compiler c++ cmake meson ninja pkg-config check locales mpirun gdal
}

# tests_like FOLDER PATTERN...: Meson itself matches patterns only from version 1.2, and passes over
# a name that it does not know.
tests_like() {
    local known name pattern is_found
    mapfile -t known < <(meson test --no-rebuild --list -C "$1")
    for pattern in "${@:2}"; do
        is_found=
        for name in "${known[@]##* }"; do
            # shellcheck disable=SC2053 # it is a pattern
            if [[ $name == $pattern ]]; then echo "$name" && is_found=yes; fi
        done
        [[ $is_found ]] || refuse "there is no test '$pattern'"
    done
}

# test_in FOLDER [PATTERN...]
test_in() {
    local log=$1/meson-logs/testlog.json status=0
    if [[ -d $shared/data ]]; then export SWE_DATA=${SWE_DATA:-$shared/data}; fi

    need_pinned test
    export SWE_PYTHON=$PWD/.venv/bin/python

    ninja -C "$1"
    rm -f -- "$log"
    local chosen names=()
    chosen=$(tests_like "$@") || return
    [[ ! $chosen ]] || mapfile -t names <<<"$chosen"
    meson test --no-rebuild --print-errorlogs -C "$1" "${names[@]}" || status=$?
    python3 scripts/count_tests.py "$log"
    return "$status"
}

run_test() {
    need_test_tools
    find_julia || true # its tests say that they were skipped
    configure "$build/release" -Dtests=enabled
    test_in "$build/release" "$@"
}

run_sanitize() {
    need_test_tools
    configure "$build/sanitize" -Dtests=enabled -Ddebug=true -Doptimization=2 \
        -Db_sanitize=address,undefined -Db_lundef=false \
        -Dc_args='-fsanitize=float-cast-overflow -fno-sanitize-recover=all -DSWI_WIDE_COPIES=0'

    # A report exits with 1 by default, which a test of a failing run would take for success.
    export ASAN_OPTIONS=exitcode=99:detect_stack_use_after_return=1:allocator_may_return_null=1
    export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
    if (($# == 0)); then
        local names
        ninja -C "$build/sanitize"
        mapfile -t names < <(tests_like "$build/sanitize" '*' | grep -Ev "$long_tests|$slow_when_sanitized")
        echo "Leaving out the long numerical tests; ./run sanitize '*' runs them too"
        set -- "${names[@]}"
    fi
    test_in "$build/sanitize" "$@"
}

run_races() {
    need compiler meson ninja pkg-config check
    local folder=$build/races log=$build/races/meson-logs/testlog.json status=0
    configure "$folder" -Dtests=enabled -Doptimization=1 -Db_sanitize=thread -Db_lundef=false \
        -Dc_args='-g1 -DSWI_WIDE_COPIES=0'
    quietly ninja -C "$folder" tests/stepper_threads tests/team/team_pools

    # Older sanitizers cannot start where the kernel spreads addresses widely.
    local fixed_addresses=()
    if setarch -R true &>/dev/null; then fixed_addresses=(setarch -R); fi
    rm -f -- "$log"
    TSAN_OPTIONS=halt_on_error=1:atexit_sleep_ms=0 "${fixed_addresses[@]}" \
        meson test --no-rebuild --print-errorlogs -C "$folder" stepper/threads team/pools ||
        status=$?
    python3 scripts/count_tests.py "$log"
    return "$status"
}

run_coverage() {
    need_test_tools
    need gcovr
    local folder=$build/coverage names status=0
    configure "$folder" -Dtests=enabled -Doptimization=1 -Db_coverage=true \
        -Dc_args=-DSWI_WIDE_COPIES=0
    ninja -C "$folder"
    find "$folder" -name '*.gcda' -delete
    if (($# == 0)); then
        # The others take minutes when instrumented, or try the package and its bindings.
        mapfile -t names < <(tests_like "$folder" '*' |
            grep -Ev "$long_tests|^(matrix|package|python|julia|examples)/")
        set -- "${names[@]}"
    fi
    test_in "$folder" "$@" || status=$?
    gcovr --root . --filter lib/ --gcov-ignore-parse-errors --txt "$folder/lines.txt" \
        "$folder/lib" "$folder/examples"
    grep '^TOTAL' "$folder/lines.txt"
    echo "The lines that no test ran are in $folder/lines.txt"
    return "$status"
}
