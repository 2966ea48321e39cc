#!/bin/sh
# headers.sh INCLUDE_FOLDER: each header compiles alone and cleanly, as C99 and as C++.
. "$(dirname "$0")/common.sh"

# compile HEADER COMPILER...: includes it twice, to try its guard.
compile() {
    header=$1
    shift
    printf '#include <swe/%s>\n' "$header" "$header" |
        "$@" -pedantic -Wall -Wextra -Wundef -Werror -fsyntax-only -I "$include" -
}

include=$1
for path in "$include"/swe/*.h; do
    name=${path##*/}
    # shellcheck disable=SC2086 # a compiler may be several words
    {
        compile "$name" $CC -x c -std=c99 -Wstrict-prototypes || fail "$name is not clean C99"
        compile "$name" $CXX -x c++ -std=c++11 || fail "$name is not clean C++"
    }
    if grep -q '^SWE_API' "$path"; then
        grep -q '^extern "C"' "$path" || fail "$name lacks C linkage"
    fi
done

for standard in c++11 c++20; do
    # shellcheck disable=SC2086
    compile swe.hpp $CXX -x c++ -std=$standard || fail "swe.hpp is not clean $standard"
done
