#!/bin/sh
# run.sh package|manual BUILD_FOLDER CHECKOUT: runs the Julia package's own tests, or the manual's
# code, away from the checkout and with an installed library.
# shellcheck source-path=SCRIPTDIR/../package
. "$(dirname "$0")/../package/common.sh"
. "$(dirname "$0")/../package/install.sh"
. "$(dirname "$0")/../package/pages.sh"

if ! program=$(command -v "${JULIA:-julia}"); then
    echo "there is no Julia; put one on the path, or let './run julia' install it with micromamba"
    exit 77
fi

install_from "$2"
mkdir "$scratch/lib"
cp -R "$3/lib/julia" "$scratch/lib"
cp -R "$3/examples" "$scratch"
cd "$scratch"

# The colon keeps Julia's own depots, but not the user's.
export JULIA_DEPOT_PATH="$scratch/depot:"
unset SWE_LIBRARY

julia() {
    "$program" --startup-file=no --project=lib/julia "$@"
}

case $1 in
package)
    # Optimising would take most of the time.
    with_library julia --threads=2 --optimize=0 lib/julia/test/runtests.jl
    export SWE_LIBRARY=./nowhere.so
    if julia --optimize=0 -e 'using LibSWE' 2>complaint; then fail 'it loaded'; fi
    grep -q 'cannot load libswe from ./nowhere.so' complaint || fail "$(cat complaint)"
    ;;
manual)
    block "$3/docs/julia.md" julia >manual.jl
    cat "$3/tests/julia/after_manual.jl" >>manual.jl
    "$(installed swe-run)" examples/demo/dam-break.ini --out reference --quiet
    SWE_LIBRARY=$(installed libswe.so.1)
    export SWE_LIBRARY
    julia manual.jl
    ;;
*) fail "unknown use '$1'" ;;
esac
