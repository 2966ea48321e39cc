# shellcheck shell=sh disable=SC2154 # common.sh sets $scratch
# Installs a build away from the checkout, for the checks of what a user gets.
root=$scratch/root

# installed NAME: the path of an installed file, whatever the prefix is.
installed() {
    find "$root" -name "$1" | grep . || fail "$1 is not installed"
}

# install_from BUILD_FOLDER: afterwards pkg-config knows the installed swe.pc and no other.
install_from() {
    meson install -C "$1" --no-rebuild --quiet --destdir "$root"
    PKG_CONFIG_LIBDIR=$(dirname "$(installed swe.pc)")
    export PKG_CONFIG_LIBDIR PKG_CONFIG_PATH='' PKG_CONFIG_SYSROOT_DIR="$root"
    export PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1
}

flags() {
    pkg-config "$@" --cflags --libs swe
}

# with_library COMMAND...: runs it where the loader finds the installed library.
with_library() {
    LD_LIBRARY_PATH=$(dirname "$(installed libswe.so.1)") "$@"
}

# links shared|static PROGRAM
links() {
    found=static
    if dynamic_entries NEEDED "$2" | grep -qx libswe.so.1; then found=shared; fi
    [ "$found" = "$1" ] || fail "$2 has the $found library"
}
