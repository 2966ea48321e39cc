# shellcheck shell=bash disable=SC2154 # run sets $build
# The command abi: holds the library to what releases have promised. See docs/compatibility.md.

# The types are the same without optimisation, and the library compiles several times as fast.
# abidw tells public types by their headers' base names, which some private headers share. So the
# public ones get a prefix in the debugging information.
build_for_abi() {
    need compiler meson ninja abidiff
    local header renamed=$build/abi/renamed
    mkdir -p "$renamed"
    for header in include/swe/*.h; do touch "$renamed/public-${header##*/}"; done
    configure "$build/abi" -Dbuildtype=debug -Dtests=disabled -Dmpi=disabled -Dgdal=disabled \
        -Dc_args="'-fdebug-prefix-map=$(realpath --relative-to="$build/abi" include/swe)/=public-'"
    quietly meson compile -C "$build/abi" lib/swe:shared_library lib/swe:static_library swe-run
    abidw --headers-dir "$renamed" --drop-private-types --no-architecture --no-corpus-path \
        --no-comp-dir-path --no-show-locs --no-elf-needed --drop-undefined-syms \
        --type-id-style hash "$build/abi/lib/libswe.so" >"$build/abi/libswe.abi"
    python3 scripts/promises.py "$build/abi" >"$build/abi/promises.txt"
}

# No release's promises may go, whatever else is recorded.
check_promises() {
    local broken
    broken=$(grep -vxFf "$build/abi/promises.txt" tests/abi/promises.txt) || [[ $? == 1 ]]
    [[ $broken ]] || return 0
    printf 'abi: these promises of tests/abi/promises.txt are broken:\n%s\n' "$broken" >&2
    return 1
}

run_abi() {
    [[ ${1:-check} =~ ^(check|record)$ ]] || refuse "abi takes 'check' or 'record', not '$1'"
    build_for_abi
    check_promises
    local status=0 changed=4 # and not 8 as well, for a change that is surely incompatible
    abidiff --no-default-suppression --no-added-syms --leaf-changes-only tests/abi/libswe.abi \
        "$build/abi/libswe.abi" || status=$?
    if [[ ${1:-} == record ]] && ((status == 0 || status == changed)); then
        cp -- "$build/abi"/{libswe.abi,promises.txt} tests/abi
        echo "abi: recorded"
    elif ((status != 0)); then
        echo "abi: it has changed. If structs have only grown at their ends, ./run abi record" >&2
        return 1
    else
        echo "abi: all $(wc -l <tests/abi/promises.txt) promises are kept"
    fi
}
