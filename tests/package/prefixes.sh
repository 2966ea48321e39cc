#!/bin/sh
# prefixes.sh STATIC_LIBRARY: no name in it can clash with one of its host's.
. "$(dirname "$0")/common.sh"

symbols --extern-only --defined-only "$1"
awk '$1 !~ /^sw[ei]_/ { print $1 }' "$scratch/symbols" | none 'neither swe_ nor swi_'
