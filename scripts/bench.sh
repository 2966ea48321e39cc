# shellcheck shell=bash disable=SC2154 # run sets $build, $shared and $caller_folder
# The command bench.

build_release() {
    need compiler meson ninja pkg-config gdal
    configure "$build/release"
    quietly ninja -C "$build/release" "$@"
}

# Scores swe-run as a user has it: installed, and away from the build.
bench_real() {
    need gdal_translate
    build_release
    scratch=$(mktemp -d)
    trap 'rm -rf -- "$scratch"' EXIT
    quietly meson install -C "$build/release" --no-rebuild --destdir "$scratch"
    python3 bench/real.py "$(find "$scratch" -type f -name swe-run)" "$@"
}

bench_speed() {
    build_release bench/speed bench/limits lib/cli/swe-run
    need_pinned numpy
    local root=$PWD
    (cd -- "$caller_folder" &&
        PYTHONPATH=$root/bench "$root/.venv/bin/python" -m speed --build "$build" "$@")
}

# The peers get an environment of their own, and nothing else needs them. Clawpack is compiled.
install_peers() {
    need venv compiler gfortran
    python3 -m venv "$build/peers"
    "$build/peers/bin/python" -m pip install --quiet anuga==4.2.0 clawpack==5.14.0
    echo "ANUGA and Clawpack are in $build/peers"
}

bench_mpi() {
    need mpirun
    build_release lib/cli/swe-run-mpi bench/mpi_costs
    python3 bench/mpi.py "$build/release" "$1"
}

bench_growth() {
    build_release bench/open_case
    python3 bench/growth.py "$build/release/bench/open_case" "$@"
}

bench_outputs() {
    build_release lib/cli/swe-run
    python3 bench/outputs.py "$build/release/lib/cli/swe-run" "$@"
}

bench_lidar() {
    need gdal_translate
    build_release lib/cli/swe-run
    need_pinned numpy
    .venv/bin/python bench/lidar.py "$build/release/lib/cli/swe-run" "$@"
}

bench_structures() {
    build_release
    need_pinned numpy
    PYTHONPATH=lib/python SWE_LIBRARY=$build/release/lib/libswe.so \
        .venv/bin/python bench/structures.py
}

# bench_cases PROGRAM [NAME]
bench_cases() {
    build_release "bench/$1/$1"
    need_pinned charts
    .venv/bin/python bench/papers.py "$build/release/bench/$1/$1" "$build/$1" "${@:2}"
}

bench_python() {
    build_release
    need_pinned numpy
    PYTHONPATH=lib/python SWE_LIBRARY=$build/release/lib/libswe.so \
        .venv/bin/python bench/python.py "$build/release/lib/cli/swe-run" "$@"
}

bench_subgrid() {
    build_release
    need_pinned test # for the GIS packages
    PYTHONPATH=lib/python SWE_LIBRARY=$build/release/lib/libswe.so \
        .venv/bin/python bench/subgrid.py "$@"
}

bench_cell_size() {
    build_release
    need_pinned test # for the GIS packages
    need_pinned charts
    PYTHONPATH=lib/python SWE_LIBRARY=$build/release/lib/libswe.so \
        .venv/bin/python bench/cell_size.py "$build/cell-size.png" "$@"
}

run_bench() {
    case ${1:-all} in
    papers) bench_cases papers "${@:2}" ;;
    river | orders) bench_cases methods "$@" ;;
    real) bench_real "$(from_caller "${2:-$shared/data}")" "${@:3}" ;;
    speed) bench_speed "${@:2}" ;;
    mpi) bench_mpi "$(from_caller "${2:-$shared/data}")" ;;
    subgrid) bench_subgrid "$(from_caller "${2:-$shared/data}")" "${@:3}" ;;
    sizes) bench_cell_size "$(from_caller "${2:-$shared/data}")" "${@:3}" ;;
    peers) install_peers ;;
    python) bench_python "${@:2}" ;;
    growth) bench_growth "${@:2}" ;;
    outputs) bench_outputs "${@:2}" ;;
    lidar) bench_lidar "${@:2}" ;;
    structures) bench_structures ;;
    all)
        bench_cases papers
        bench_cases methods
        bench_speed
        bench_mpi "$shared/data"
        bench_python
        bench_growth
        bench_outputs
        bench_lidar
        bench_structures
        if [[ -d $shared/data ]]; then
            bench_real "$shared/data"
            bench_cell_size "$shared/data"
            bench_subgrid "$shared/data"
        else
            echo "Skipped the real floods: there is no $shared/data"
        fi
        ;;
    *) refuse "unknown benchmark '$1'" ;;
    esac
}
