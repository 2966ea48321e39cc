# shellcheck shell=bash disable=SC2154 # run sets $build
# The command package: what pip installs serves a user away from the checkout.

# install_cleanly NAME ARGUMENT OF PIP...: into the environment $scratch/NAME, which starts empty.
install_cleanly() {
    python3 -m venv --without-pip "$scratch/$1"
    quietly .venv/bin/python -m pip --python "$scratch/$1/bin/python" install "${@:2}"
}

# has_the_bits_of_swe_run NAME
has_the_bits_of_swe_run() (
    cd "$scratch" || return
    if [[ ! -d expected ]]; then
        "$build/release/lib/cli/swe-run" demo/dam-break.ini --out expected --quiet
    fi
    "$1/bin/python" -I flood.py demo/dam-break.ini "$1"
    for file in final.csv gauges.csv peak_depth.asc; do cmp "expected/$file" "$1/$file"; done
    echo "package: $1: the demo has the same bits as swe-run's"
    "$1/bin/swe-run" demo/dam-break.ini --out "$1-command" --quiet
    diff -r -I '"seconds"' expected "$1-command"
    echo "package: $1: its swe-run command writes the same files"
)

# make_distribution wheel|sdist
make_distribution() {
    [[ -d $scratch/$1-file ]] || quietly .venv/bin/python -m build "--$1" -o "$scratch/$1-file"
}

# It holds machine code, so it must name a platform; but no version of Python, and no ABI.
is_for_any_python() {
    [[ $1 == *-py3-none-*.whl && $1 != *-any.whl ]] || {
        echo "package: ${1##*/} should be tagged py3-none-PLATFORM" >&2
        return 1
    }
    echo "package: wheel: ${1##*/} is not tied to one version of Python"
}

package_wheel() {
    make_distribution wheel
    is_for_any_python "$scratch"/wheel-file/*
    install_cleanly wheel "$scratch"/wheel-file/*
    has_the_bits_of_swe_run wheel
}

package_sdist() {
    make_distribution sdist
    install_cleanly sdist "$scratch"/sdist-file/*
    has_the_bits_of_swe_run sdist
}

package_git() {
    install_cleanly git "git+$(python3 -c 'import pathlib; print(pathlib.Path.cwd().as_uri())')"
    has_the_bits_of_swe_run git
}

package_bmi() {
    make_distribution wheel
    install_cleanly bmi "$scratch"/wheel-file/* --group bmi
    "$scratch/bmi/bin/python" -I tests/python/installed/conform.py \
        examples/demo/dam-break.ini examples/river/flood.ini tests/python/cases/polygons.ini
}

package_gis() {
    make_distribution wheel
    local wheels=("$scratch"/wheel-file/*)
    install_cleanly gis "${wheels[0]}[gis]" --group gis
    if find "$scratch/gis" -name 'libswe*.so' -exec ldd {} + | grep gdal; then
        echo "package: gis: the wheel must not link to a GDAL" >&2
        return 1
    fi
    "$scratch/gis/bin/python" -I tests/python/installed/study.py "$scratch/study" \
        "$build/release/lib/cli/swe-run" "$scratch/gis/bin/swe-run"
}

run_package() {
    local check
    (($# > 0)) || set -- wheel sdist git bmi gis
    for check; do
        [[ $(type -t "package_$check") == function ]] || refuse "unknown check '$check'"
    done

    need git
    need_pinned package
    build_release lib/cli/swe-run
    git diff --quiet HEAD || echo "package: the sdist and git take HEAD, without your changes"
    unset SWE_LIBRARY
    scratch=$(mktemp -d)
    trap 'rm -rf -- "$scratch"' EXIT
    cp -R examples/demo tests/python/installed/flood.py "$scratch"
    for check; do "package_$check"; done
}
