# shellcheck shell=bash disable=SC2154 # run sets $build
# The command fuzz.

# Only the code that reads and sets up is instrumented, and it is linked in place of the release's.
# The solver's kernels would take clang many minutes to instrument.
build_fuzzer() {
    need clang libfuzzer
    build_release lib/libswe.a
    mkdir -p "$build/fuzz"
    clang -std=c11 -D_POSIX_C_SOURCE=200809L -ffp-contract=off -Wno-pass-failed \
        -g -O1 -Iinclude -Ilib \
        -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all \
        tests/fuzz/*.c lib/formats/{,case/,mesh/,raster/,read/}*.c lib/stepper/snapshot/*.c \
        lib/mesh/{,polygons/}*.c \
        lib/{state,stepper}/*.c lib/{hydraulics,time}/snapshot.c lib/records/*.c \
        lib/time/{local/frozen,refine/hierarchy}.c \
        lib/core/{archive,memory,names}.c "$build/release/lib/libswe.a" -lm \
        -o "$build/fuzz/parsers"
}

# fuzz_parser SECONDS NAME. The inputs that it learns are kept for its next run.
fuzz_parser() {
    local kept=$build/fuzz/found/$2 seeds=$PWD/tests/fuzz/seeds/$2
    mkdir -p "$kept/corpus" "$scratch/$2"
    if (cd "$scratch/$2" && SWE_FUZZ=$2 "$build/fuzz/parsers" "$kept/corpus" "$seeds" \
        -max_total_time="$1" -timeout=20 -artifact_prefix="$kept/" &>"$kept/log"); then
        echo "$2: $(tail -n 1 "$kept/log")"
    else
        echo "$2: FAILED; see $kept/log"
        return 1
    fi
}

run_fuzz() {
    local seconds=${1:-600} names=("${@:2}") name status=0
    [[ $seconds =~ ^[1-9][0-9]*$ ]] || refuse "'$seconds' is not a number of seconds"
    ((${#names[@]} > 0)) || mapfile -t names < <(ls tests/fuzz/seeds)
    for name in "${names[@]}"; do
        [[ -d tests/fuzz/seeds/$name ]] || refuse "unknown parser '$name'"
    done
    build_fuzzer
    scratch=$(mktemp -d)
    trap 'rm -rf -- "$scratch"' EXIT

    # A case may rightly ask for millions of cells. It then meets a shortage of memory instead.
    export ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=32
    export UBSAN_OPTIONS=print_stacktrace=1
    for name in "${names[@]}"; do fuzz_parser "$seconds" "$name" || status=1; done
    return "$status"
}
