# shellcheck shell=bash disable=SC2154 # run sets $build
# Builds the code with Meson, and the manual with Doxygen.

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    echo "$output" >&2
    return 1
}

# A build folder holds absolute paths, so one that was copied or moved must start again.
is_configured() {
    [[ -f $1/build.ninja && -f $1/origin && $(<"$1/origin") == "$PWD -> $1" ]]
}

# configure FOLDER [OPTION...]
configure() {
    if is_configured "$1"; then
        (($# == 1)) || quietly meson configure "$@"
    else
        rm -rf -- "$1/meson-private"
        quietly meson setup "$@" && echo "$PWD -> $1" >"$1/origin"
    fi
}

build_manual() {
    mkdir -p "$build/docs" && SWE_MANUAL=$build/docs doxygen docs/Doxyfile
}
