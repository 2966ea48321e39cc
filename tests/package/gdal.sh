#!/bin/sh
# gdal.sh BUILD_FOLDER CHECKOUT: an install reads GIS files from C and with swe-run, which loads GDAL
# only when it must. LDFLAGS names any sanitizers.
. "$(dirname "$0")/common.sh"
. "$(dirname "$0")/install.sh"
. "$(dirname "$0")/pages.sh"

install_from "$1"
cd "$scratch"
library=$(installed libswe-gdal.so.1)

symbols --dynamic "$library"
cut -d ' ' -f 1 symbols | grep '^sw[ei]_' | grep -v '^swe_gdal_format' | none 'libswe-gdal names'

# Six pixels of one byte, in a format that only GDAL reads.
printf '\1\2\3\4\5\6' >bed.bil
printf 'NROWS 2\nNCOLS 3\nULXMAP 500005\nULYMAP 4000015\nXDIM 10\nYDIM 10\n' >bed.hdr

block "$2/docs/install.md" c 1 >host.c
# shellcheck disable=SC2046,SC2086 # flags are several words
$CC host.c $(pkg-config --cflags --libs swe-gdal) $LDFLAGS -o host
[ "$(with_library ./host bed.bil)" = '6 cells' ] || fail 'the host of pkg-config read no raster'

printf '%s\n' 'cmake_minimum_required(VERSION 3.19)' 'project(host C)' 'find_package(swe REQUIRED)' \
    'add_executable(host host.c)' 'target_link_libraries(host swe::swe swe::gdal)' >CMakeLists.txt
cmake -B build -Dswe_DIR="$(dirname "$(installed swe-config.cmake)")"
cmake --build build
[ "$(build/host bed.bil)" = '6 cells' ] || fail 'the host of CMake read no raster'

# run PROGRAM TERRAIN: the loader lists each library in the file errors.
run() {
    printf '[mesh]\nraster = %s\n[initial]\nlevel = 7\n[run]\nend = 1\n' "$2" >case.ini
    env -u LD_LIBRARY_PATH LD_DEBUG=libs "$1" case.ini --quiet 2>errors
}

printf 'ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\n1 2 3\n4 5 6\n' >bed.asc
for program in "$1/lib/cli/swe-run" "$(installed swe-run)"; do
    run "$program" bed.bil || fail "$program reads no GIS file: $(grep swe-run: errors)"
    grep -q '"volume_start": 2100,' case/summary.json || fail "$program read another terrain"
    grep -q libgdal errors || fail 'the loader did not list GDAL'
    run "$program" bed.asc
    grep libgdal errors | none 'for text files it loaded'
done

# It is emptied, since without it the loader might find another copy.
: >"$library"
if run "$program" bed.bil; then fail 'it read a GIS file without libswe-gdal'; fi
grep -q 'bed.bil: this needs libswe-gdal' errors || fail "it said: $(grep swe-run: errors)"
