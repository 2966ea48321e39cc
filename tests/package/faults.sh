#!/bin/sh
# faults.sh: each check of the library's files fails on a library with its fault, and names it.
. "$(dirname "$0")/common.sh"

checks=$(cd "$(dirname "$0")" && pwd)
cd "$scratch"
mkdir -p include/swe
echo 'SWE_1.0 { global: *; };' >versions.map

# library CODE [LINKER OPTION...]: builds faulty.so and faulty.a.
library() {
    printf '#include <%s.h>\n' assert signal stdio stdlib >faulty.c
    echo "int swe_sound(void) { return rand(); } $1" >>faulty.c
    shift
    $CC -fPIC -c faulty.c
    $CC -shared faulty.o -o faulty.so "$@"
    ar rc faulty.a faulty.o
}

header() {
    echo "$1" >include/swe/faulty.h
}

# caught WORDS CHECK ARGUMENT...
caught() {
    words=$1 check=$2
    shift 2
    if "$checks/$check.sh" "$@" 2>complaint; then fail "$check passed in spite of '$words'"; fi
    grep -q "$words" complaint || fail "$check did not say '$words', but: $(cat complaint)"
}

library '' -Wl,-soname,libswe.so.2
caught libswe.so.2 soname faulty.so

mv faulty.so libother.so
library '' -Wl,--no-as-needed libother.so
caught 'needs: libswe.so.2' dependencies faulty.so

header 'int swe_sound(void);'
caught 'without a version: swe_sound' exports faulty.so include
library 'void swe_secret(void) {}' -Wl,--version-script=versions.map
caught 'not declared: swe_secret' exports faulty.so include
header 'int swe_sound(void); void swe_secret(void); void swe_promised(void);'
caught 'not exported: swe_promised' exports faulty.so include

for call in 'printf("%d", n)' 'puts("a")' 'abort()' 'exit(n)' 'assert(n)' 'signal(n, SIG_IGN)'; do
    library "void swe_rude(int n) { $call; }"
    caught "imports: .*${call%%(*}" imports faulty.so
done
library 'void swe_rude(void) { fwrite("a", 1, 1, stderr); }'
caught 'imports: stderr' imports faulty.so

library 'void helper(void) {}'
caught 'swi_: helper' prefixes faulty.a

for variable in 'int count' 'int count = 1' 'static int count' 'static _Thread_local int count'; do
    library "$variable; int swe_next(void) { return count++; }"
    caught 'writable: count' globals faulty.a
done

header 'size_t swe_count(void);'
caught 'not clean C99' headers include
header 'struct swe_pair { union { int a, b; }; };'
caught 'not clean C99' headers include
header 'void swe_make(int new);'
caught 'not clean C++' headers include
header '#define SWE_API
SWE_API void swe_make(void);'
caught 'lacks C linkage' headers include
