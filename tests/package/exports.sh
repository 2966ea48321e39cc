#!/bin/sh
# exports.sh SHARED_LIBRARY INCLUDE_FOLDER: it exports exactly what the headers declare, versioned.
. "$(dirname "$0")/common.sh"

# Preprocessing drops the comments, which mention functions too.
cat "$2"/swe/*.h | $CC -E -P -I "$2" -x c - >"$scratch/headers"
grep -o '\<swe_[a-z0-9_]*(' "$scratch/headers" | tr -d '(' | sort -u >"$scratch/declared"

# The linker adds a symbol for each version itself.
symbols --dynamic --defined-only --with-symbol-versions "$1"
cut -d ' ' -f 1 "$scratch/symbols" | grep -v '^SWE_[0-9]' >"$scratch/versioned"
sed 's/@.*//' "$scratch/versioned" | sort -u >"$scratch/exported"

grep -v '@SWE_[0-9]' "$scratch/versioned" | none 'exported without a version'
comm -13 "$scratch/declared" "$scratch/exported" | none 'exported but not declared'
comm -23 "$scratch/declared" "$scratch/exported" | none 'declared but not exported'
