# shellcheck shell=bash disable=SC2154 # run sets $build and $shared
# The commands test and sanitize.

need_test_tools() {
    need compiler c++ cmake meson ninja pkg-config check locales mpirun
}

# tests_like FOLDER PATTERN: Meson itself matches patterns only from version 1.2. One that matches
# nothing is passed on as it is.
tests_like() {
    local name is_found=
    if [[ $2 == *'*'* ]]; then
        while read -r name; do
            # shellcheck disable=SC2053 # it is a pattern
            if [[ ${name##* } == $2 ]]; then echo "${name##* }" && is_found=yes; fi
        done < <(meson test --no-rebuild --list -C "$1")
    fi
    [[ $is_found ]] || echo "$2"
}

# test_in FOLDER [ARGUMENT OF MESON TEST...]
test_in() {
    local log=$1/meson-logs/testlog.json status=0
    if [[ -d $shared/data ]]; then export SWE_DATA=${SWE_DATA:-$shared/data}; fi

    need_pinned test
    export SWE_PYTHON=$PWD/.venv/bin/python

    ninja -C "$1"
    rm -f -- "$log"
    local names=() pattern
    for pattern in "${@:2}"; do
        mapfile -t -O "${#names[@]}" names < <(tests_like "$1" "$pattern")
    done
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
        -Dc_args='-fsanitize=float-cast-overflow -fno-sanitize-recover=all'

    # A report exits with 1 by default, which a test of a failing run would take for success.
    export ASAN_OPTIONS=exitcode=99:detect_stack_use_after_return=1:allocator_may_return_null=1
    export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
    if (($# == 0)); then
        # These measure accuracy on large grids, through code that the other tests run too.
        local long='^(papers/|operator/(terrain|accuracy|polygons/(accuracy|rivers))$)' names
        ninja -C "$build/sanitize"
        mapfile -t names < <(tests_like "$build/sanitize" '*' | grep -Ev "$long")
        echo "Leaving out the long tests of accuracy; ./run sanitize '*' runs them too"
        set -- "${names[@]}"
    fi
    test_in "$build/sanitize" "$@"
}
