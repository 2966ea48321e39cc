# shellcheck shell=bash disable=SC2154 # run sets $build
# The command julia. Debian has no Julia, so it comes from conda-forge.

# Exports JULIA, or fails if there is none.
find_julia() {
    JULIA=${JULIA:-$(command -v julia || echo "$build/julia/bin/julia")}
    export JULIA
    is_present "$JULIA"
}

need_julia() {
    find_julia && return
    if [[ $JULIA != "$build/julia/bin/julia" ]]; then
        echo "run: JULIA is '$JULIA', which is not a program" >&2
        exit 1
    elif ! is_present micromamba; then
        echo "run: there is no Julia. Install 1.10 or later, or micromamba, and try again" >&2
        exit 1
    fi
    echo "Installing Julia into $build/julia"
    rm -rf -- "$build/julia"
    quietly micromamba create --yes --prefix "$build/julia" --override-channels \
        --channel conda-forge julia=1.12
}

run_julia() {
    need_julia
    need compiler meson ninja pkg-config gdal
    configure "$build/release"
    quietly meson compile -C "$build/release" lib/swe:shared_library
    export SWE_LIBRARY=$build/release/lib/libswe.so.1
    # On the load path, the package leaves the user's own environment as it is.
    export JULIA_LOAD_PATH=$PWD/lib/julia:${JULIA_LOAD_PATH:-}
    cd -- "$caller_folder" && exec "$JULIA" "$@"
}
