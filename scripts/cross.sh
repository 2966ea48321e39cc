# shellcheck shell=bash disable=SC2154 # run sets $build
# The command cross: builds and tests for other systems, and with another compiler.

# Whatever touches the platform, and each kind of mesh.
quick_suites=('core/*' 'formats/*' 'mesh/*' 'state/*' 'bmi/*' 'exact/*' methods/catalogue
    methods/plugins methods/parameters methods/checks methods/flux/definitions 'stepper/snapshot/*'
    time/system/sparse stepper/host hydraulics/structures operator/determinism operator/fusion
    operator/channel/determinism operator/polygons/fused cli/parts)

# QEMU's arithmetic is slow. These would take many minutes there, so they run only if named.
slow_under_qemu=(core/allocation core/allocation_in_cases formats/case/locale formats/write/picture
    methods/plugins stepper/host operator/determinism operator/channel/determinism
    stepper/snapshot/continuing stepper/snapshot/refusals)

# Debian has no Check for MinGW, so its source package serves both targets. The lists of sources
# are kept apart from the system's.
fetch_check() {
    local folder=$build/cross/check
    [[ -d $folder/source ]] && return
    need apt-get
    mkdir -p "$folder"/{lists/partial,none,unpacked}
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        'Created-By: Packages' 'Component: main' | sort -u >"$folder/sources.list"
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Cache="$folder"
        -o Dir::Etc::SourceParts="$folder/none" -o Dir::State::Lists="$folder/lists")
    quietly "${apt[@]}" update || true # as in install_packages
    (cd "$folder" && quietly "${apt[@]}" source --download-only check)
    tar -xf "$folder"/check_*.orig.tar.*z -C "$folder/unpacked" --strip-components=1
    mv -- "$folder/unpacked" "$folder/source"
}

# build_check TARGET SYSTEM COMPILER [FLAGS]
build_check() {
    local folder=$build/cross/check/$1
    grep -qsxF "prefix=$folder" "$folder/lib/pkgconfig/check.pc" && return
    echo "Building Check for $1"
    fetch_check
    rm -rf -- "$folder"
    quietly cmake -G Ninja -S "$build/cross/check/source" -B "$folder/build" -DBUILD_TESTING=OFF \
        -DCMAKE_SYSTEM_NAME="$2" -DCMAKE_C_COMPILER="$3" -DCMAKE_INSTALL_PREFIX="$folder" \
        -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_C_FLAGS="${4:-}"
    quietly ninja -C "$folder/build" install
    rm -f -- "$folder"/lib/libcheck.{so*,dll.a} # the tests then need no path to find it
}

# configure_cross TARGET
configure_cross() {
    PKG_CONFIG_LIBDIR=$build/cross/check/$1/lib/pkgconfig \
        configure_with "$1" --cross-file "scripts/cross/$1.ini"
}

# configure_with TARGET [OPTION THAT ONLY A NEW FOLDER TAKES...]
configure_with() {
    is_configured "$build/cross/$1" ||
        configure "$build/cross/$1" -Dtests=enabled -Dwerror=true "${@:2}"
}

# choose_tests FOLDER: those in $suites, but for those in $left_out.
choose_tests() {
    local chosen name
    chosen=$(tests_like "$1" "${suites[@]}") || return
    for name in $chosen; do [[ " ${left_out[*]} " == *" $name "* ]] || echo "$name"; done
}

# try_target TARGET COMMAND-THAT-RUNS-SWE-RUN...
try_target() {
    local folder=$build/cross/$1 chosen names status=0
    if [[ -d $shared/data ]]; then export SWE_DATA=${SWE_DATA:-$shared/data}; fi
    ninja -C "$folder"
    chosen=$(choose_tests "$folder")
    mapfile -t names <<<"$chosen"
    rm -f -- "$folder"/meson-logs/testlog.json
    meson test --no-rebuild --print-errorlogs --timeout-multiplier 10 -C "$folder" "${names[@]}" ||
        status=$?
    python3 scripts/count_tests.py "$folder/meson-logs/testlog.json" || status=$?
    tests/cross/same_bits.sh "$build/release/lib/cli/swe-run" "${@:2}" || status=$?
    return "$status"
}

cross_arm() {
    need arm-compiler qemu-aarch64
    build_check arm Linux aarch64-linux-gnu-gcc
    configure_cross arm
    export CK_TIMEOUT_MULTIPLIER=10
    if [[ ${suites[*]} == "${quick_suites[*]}" ]]; then
        left_out=("${slow_under_qemu[@]}")
        echo "Leaving out, unless they are named: ${left_out[*]}"
    fi
    try_target arm qemu-aarch64 -L /usr/aarch64-linux-gnu "$build/cross/arm/lib/cli/swe-run"
}

cross_windows() {
    need x86_64-w64-mingw32-gcc wine
    # Wine takes the encoding of files' names from the locale.
    export WINEPREFIX=$build/cross/wine WINEDEBUG=-all LC_ALL=C.UTF-8
    mkdir -p "$WINEPREFIX"
    # Wine's services would otherwise start with each program, and hold its output open.
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    wine wineboot &>"$WINEPREFIX.log" || { cat "$WINEPREFIX.log" >&2 && return 1; }

    # Check's own clock_gettime() stands still, and must not take the place of MinGW's.
    build_check windows Windows x86_64-w64-mingw32-gcc \
        '-D__USE_MINGW_ANSI_STDIO=1 -Dclock_gettime=check_clock_gettime'
    configure_cross windows
    try_target windows wine "$build/cross/windows/lib/cli/swe-run.exe"
    tests/cross/windows.sh "$build/cross/windows"
}

cross_clang() {
    need clang
    CC=clang configure_with clang
    try_target clang "$build/cross/clang/lib/cli/swe-run"
}

run_cross() {
    local target targets=(arm windows clang) suites=("${quick_suites[@]}") left_out=()
    if (($# > 0)); then
        [[ " ${targets[*]} " == *" $1 "* ]] || refuse "unknown target '$1'"
        targets=("$1")
    fi
    (($# < 2)) || suites=("${@:2}")

    need_test_tools
    configure "$build/release"
    ninja -C "$build/release" lib/cli/swe-run
    for target in "${targets[@]}"; do
        echo "cross: $target"
        ("cross_$target")
    done
    echo "cross: passed: ${targets[*]}"
}
