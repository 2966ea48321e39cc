#!/bin/sh
# installed.sh USE BUILD_FOLDER EXAMPLES_FOLDER: what is installed serves a user away from the
# checkout. USE is shared, static, plugins or swe-run. LDFLAGS names any sanitizers.
. "$(dirname "$0")/common.sh"

root=$scratch/root
meson install -C "$2" --no-rebuild --quiet --destdir "$root"
cp -R "$3/flood.c" "$3/demo" "$3/plugins" "$scratch"
cd "$scratch"

# installed NAME: the path of an installed file, whatever the prefix is.
installed() {
    find "$root" -name "$1" | grep . || fail "$1 is not installed"
}

# flags OPTION...: pkg-config's answer, from the installed swe.pc and no other.
flags() {
    PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=$(dirname "$(installed swe.pc)") \
        PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 \
        PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 pkg-config "$@" --cflags --libs swe
}

# shellcheck disable=SC2046,SC2086 # flags are several words
case $1 in
shared)
    $CC flood.c $(flags) $LDFLAGS -o flood
    dynamic_entries NEEDED flood | grep -qx libswe.so.1 || fail 'flood does not use libswe.so.1'
    LD_LIBRARY_PATH=$(dirname "$(installed libswe.so.1)") ./flood demo/valley.asc
    ;;
static)
    $CC flood.c -static $(flags --static) -o flood
    ./flood demo/valley.asc
    ;;
plugins)
    for kind in flux limiter reconstruction source integrator; do
        $CC plugins/$kind.c plugins/compare.c $(flags) $LDFLAGS -lm -o $kind
        LD_LIBRARY_PATH=$(dirname "$(installed libswe.so.1)") ./$kind >errors ||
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
