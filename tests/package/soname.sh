#!/bin/sh
# soname.sh SHARED_LIBRARY: programs linked today will find every later release of version 1.
. "$(dirname "$0")/common.sh"

soname=$(dynamic_entries SONAME "$1")
[ "$soname" = libswe.so.1 ] || fail "the soname is '$soname', not libswe.so.1"
