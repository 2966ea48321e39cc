# shellcheck shell=bash disable=SC2154 # run sets $build
# Builds the code with Meson, and the manual with Doxygen.

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    echo "$output" >&2
    return 1
}

# configure FOLDER [OPTION...]
configure() {
    # A build folder holds absolute paths, so one that was copied or moved must start again.
    local origin=$1/origin here="$PWD -> $1"
    if [[ -f $1/build.ninja && -f $origin && $(<"$origin") == "$here" ]]; then
        (($# == 1)) || quietly meson configure "$@"
    else
        rm -rf -- "$1/meson-private"
        quietly meson setup "$@" && echo "$here" >"$origin"
    fi
}

build_manual() {
    mkdir -p "$build/docs" && SWE_MANUAL=$build/docs doxygen docs/Doxyfile
}
