#!/bin/sh
# installed.sh USE BUILD_FOLDER EXAMPLES_FOLDER: what is installed serves a user away from the
# checkout. USE is shared, static, plugins or swe-run. LDFLAGS names any sanitizers.
. "$(dirname "$0")/common.sh"
. "$(dirname "$0")/install.sh"

install_from "$2"
cp -R "$3/flood.c" "$3/demo" "$3/plugins" "$scratch"
cd "$scratch"

# shellcheck disable=SC2046,SC2086 # flags are several words
case $1 in
shared)
    $CC flood.c $(flags) $LDFLAGS -o flood
    links shared flood
    with_library ./flood demo/valley.asc
    ;;
static)
    $CC flood.c -static $(flags --static) -o flood
    ./flood demo/valley.asc
    ;;
plugins)
    for kind in flux limiter reconstruction source integrator; do
        $CC plugins/$kind.c plugins/compare.c $(flags) $LDFLAGS -lm -o $kind
        with_library ./$kind >errors ||
            fail "the $kind example does not converge: $(cat errors)"
    done
    ;;
swe-run)
    env -u LD_LIBRARY_PATH "$(installed swe-run)" demo/dam-break.ini --set run.end=10 --quiet
    grep -q volume_error dam-break/summary.json || fail 'swe-run wrote no summary'
    [ -s dam-break/map.png ] || fail 'swe-run drew no map'
    ;;
*) fail "unknown use '$1'" ;;
esac
