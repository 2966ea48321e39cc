#!/bin/sh
# pytest.sh ARGUMENT...: tests the package in the checkout, on the library that Meson has built.
set -eu

python=${SWE_PYTHON:-python3}
if [ -z "${SWE_PYTHON:-}" ] && ! "$python" -c 'import matplotlib, pytest, rioxarray, scipy, xugrid' 2>/dev/null; then
    echo 'Python lacks pytest, SciPy, Matplotlib or the GIS packages; ./run test installs them'
    exit 77
fi

case $SANITIZERS in
*address*)
    # The sanitizer must be loaded before the interpreter, which never frees all its memory.
    LD_PRELOAD=$(ldd "$SWE_LIBRARY" | awk '/libasan/ { print $3 }')
    if [ -z "$LD_PRELOAD" ]; then
        echo "Python can load only a library whose sanitizer is shared, as GCC's is"
        exit 77
    fi
    export LD_PRELOAD ASAN_OPTIONS="${ASAN_OPTIONS:-}:detect_leaks=0" PYTHONMALLOC=malloc
    ;;
esac
# A sanitizer's report would be lost if pytest captured the descriptors.
MPLBACKEND=agg exec "$python" -m pytest --quiet --capture=sys "$@"
