#!/bin/sh
# manual.sh USE BUILD_FOLDER CHECKOUT: the manual's programs and commands work as they are printed,
# away from the checkout. USE is one of the functions use_*, and PREFIX is the build's.
. "$(dirname "$0")/common.sh"
. "$(dirname "$0")/install.sh"
. "$(dirname "$0")/pages.sh"

build=$2 checkout=$3 docs=$3/docs
cp -R "$checkout/examples/demo" "$checkout/examples/river" "$checkout/examples/flood.c" "$scratch"
cd "$scratch"

# follow PAGE NUMBER: runs a page's block of commands.
follow() {
    block "$docs/$1.md" sh "$2" >commands
    with_library sh -e commands
}

# agrees_with_swe_run COMMAND...: the program of cpp.md finds the same deepest water.
agrees_with_swe_run() {
    [ -d reference ] ||
        "$build/lib/cli/swe-run" demo/dam-break.ini --set run.end=300 --out reference --quiet
    awk -F, 'NR > 1 && $5 > most { most = $5 } END { printf "Deepest: %g m\n", most }' \
        reference/final.csv >expected
    "$@" >found
    diff expected found
}

# The install is not at the prefix for which it was built, and its path has a space.
move_for_cmake() {
    install_from "$build"
    root="$scratch/moved here"
    mv "$scratch/root$PREFIX" "$root"
    export CMAKE_PREFIX_PATH="$root"
}

use_cpp() {
    install_from "$build"
    block "$docs/cpp.md" cpp 1 >host.cpp
    follow cpp 1
    links shared host
    links static static-host
    agrees_with_swe_run with_library ./host
    agrees_with_swe_run ./static-host
    if ./static-host nowhere.ini 2>complaint; then fail 'a missing case passed'; fi
    grep -q nowhere.ini complaint || fail "the complaint is: $(cat complaint)"
}

# LDFLAGS names any sanitizers.
use_handles() {
    install_from "$build"
    block "$docs/cpp.md" cpp 2 >tide.hpp
    wraps=$(printf ',--wrap=swe_%s_release' mesh state scheme stepper case solver)
    # shellcheck disable=SC2046,SC2086,SC2119 # flags are several words
    $CXX -std=c++11 -pedantic -Wall -Wextra -Wshadow -Werror -I . \
        "$checkout/tests/package/handles.cpp" $(flags) $LDFLAGS "-Wl$wraps" -o handles
    with_library ./handles
}

use_cmake() {
    move_for_cmake
    block "$docs/cpp.md" cpp 1 >host.cpp
    block "$docs/cpp.md" cmake 1 >CMakeLists.txt
    follow cpp 2
    links shared build/host
    agrees_with_swe_run build/host
}

use_cmake_from_c() {
    move_for_cmake
    cmake -S "$checkout/tests/package/cmake" -B build -DSOURCE="$PWD/flood.c"
    cmake --build build
    sed 's/^nrows .*/nrows 20/; 26q' demo/valley.asc >valley.asc
    for kind in shared static; do
        links $kind build/$kind
        build/$kind
        mv flood.png $kind.png
    done
    cmp shared.png static.png
}

use_subproject() {
    mkdir subprojects
    ln -s "$checkout" subprojects/libswe
    block "$docs/cpp.md" cpp 1 >host.cpp
    block "$docs/cpp.md" meson 1 >meson.build
    echo "executable('static-host', 'host.cpp', dependencies: dependency('swe', static: true))" \
        >>meson.build
    # Without optimisation the library compiles several times as fast.
    PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=$scratch meson setup build -Doptimization=0 \
        --force-fallback-for=libswe
    ninja -C build
    find build -type f -name swe-run | none 'a subproject built'
    links shared build/host
    links static build/static-host
    agrees_with_swe_run build/host
}

# After three steady hours, the reach passes on its 60 m³/s and the brook's 3.
use_bmi() {
    install_from "$build"
    block "$docs/bmi.md" c 1 >couple.c
    follow bmi 1 >flows
    grep -qx 'hour 6: 60.0 m3/s in, 63.0 out' flows || fail "the flows are: $(cat flows)"

    # The standard header's guard, macros and struct, which must not be defined twice.
    printf '%s\n' '#ifndef BMI_H' '#define BMI_H' '#define BMI_SUCCESS (0)' \
        'typedef struct Bmi { void *data; } Bmi;' '#endif' >bmi.h
    for order in 'bmi.h swe/bmi.h' 'swe/bmi.h bmi.h'; do
        # shellcheck disable=SC2046,SC2086 # these are several words
        printf '#include <%s>\n' $order |
            $CC -Werror -fsyntax-only -I . $(pkg-config --cflags swe) -x c -
    done
}

"use_$(echo "$1" | tr - _)"
