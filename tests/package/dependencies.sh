#!/bin/sh
# dependencies.sh SHARED_LIBRARY: it needs only libc, libm, pthreads and the loader.
. "$(dirname "$0")/common.sh"

dynamic_entries NEEDED "$1" >"$scratch/needed"
grep -q '^libc\.' "$scratch/needed" || fail "cannot read what $1 needs"
grep -Ev '^(libc|libm|libpthread|ld-linux[^.]*|ld64)\.so' "$scratch/needed" | none 'needs'
