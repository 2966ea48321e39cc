#!/bin/sh
# Tests swe-run's maps on the pixels. Usage: pixels.sh PATH-TO-SWE-RUN [PATH-TO-SWE-RUN-MPI]
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")
shared=${2:+$(realpath "$2")}

# Rough ground of 40 by 130 pixels, with a bank across it, a levee, a reservoir and rain.
write_valley() {
    awk 'BEGIN {
        print "ncols 40\nnrows 130\nxllcorner 0\nyllcorner 0\ncellsize 1"
        for (j = 129; j >= 0; j--) for (i = 0; i < 40; i++)
            print 0.01 * j + 0.2 * sin(i / 3) * cos(j / 5) + ((j - 0.7 * i - 30) ^ 2 < 4)
    }' >bed.asc
    cat >valley.ini <<'END'
[mesh]
raster = bed.asc
cell_size = 4.5
[physics]
roughness = 0.03
rain = 100
[region reservoir]
polygon = 0 130, 0 75, 40 95, 40 130
level = 2.5
roughness = 0.05
[region spring]
circle = 20 45 3
inflow = 1
[levee wall]
line = 0 75, 40 95
crest = 2.2
[run]
end = 20
[output]
files = grids, pictures, cells
fields_every = 8
checkpoint_every = 10
END
}

run() {
    folder=$1
    shift
    "$swe_run" valley.ini --quiet --out "$folder" "$@"
}

same_maps() {
    for file in "$1"/*.asc "$1"/map.png "$1"/hazard.png; do
        cmp "$file" "$2/${file##*/}" || fail "$file differs in $2"
    done
}

maps_are_on_the_pixels_and_the_table_on_the_cells() {
    write_valley
    exits 0 "$swe_run" valley.ini --out a
    holds stdout 'on 261 cells'
    for grid in depth depth_08 level speed peak_depth peak_level arrival peak_speed peak_hazard \
        peak_time crests; do
        equal "$(head -n 2 "a/$grid.asc" | paste -s -d ' ' -)" "ncols 40 nrows 130"
    done
    is_png a/map.png
    is_png a/hazard.png
    equal "$(($(wc -l <a/final.csv)))" 262
    near "$(awk -v all="$(total a volume_end)" \
        'NR > 6 { for (k = 1; k <= NF; k++) sum += $k } END { print sum / all }' a/depth.asc)" 1 0.03
    exits 0 run plain --set mesh.subgrid=no
    holds plain/depth.asc '^ncols 40$'
    [ ! -e plain/crests.asc ] || fail "plain cells have no crests"
}

a_resumed_run_writes_the_same_maps() {
    write_valley
    exits 0 run whole --set run.dt=0.25
    exits 0 run parts --set run.dt=0.25 --set run.end=10
    exits 0 run parts --set run.dt=0.25 --resume parts/checkpoint.swe
    same_maps whole parts
}

# A folder in a map's place stands for any cause, such as a large terrain that has changed. The run
# waits for it, since its gauge's rows overfill a pipe.
a_run_whose_maps_fail_is_saved() {
    write_valley
    sed -i.old '/^checkpoint_every/d' valley.ini
    printf 'gauge_every = 0.002\ngauges = mill.csv\n' >>valley.ini
    printf 'name,x,y\nmill,20,45\n' >mill.csv
    exits 0 run whole
    mkdir a
    mkfifo a/gauges.csv
    { mkdir a/peak_depth.asc && cat >rows; } <a/gauges.csv &
    exits 1 run a
    holds stderr 'saved at t = 20 s.*--resume a/checkpoint.swe'
    cmp a/final.csv whole/final.csv || fail "the other results are lost"
    rm -r a/peak_depth.asc a/gauges.csv
    exits 0 run a --resume a/checkpoint.swe
    same_maps whole a
}

ranks_write_the_same_maps() {
    write_valley
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0
    export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader
    for subgrid in yes no; do
        exits 0 run "alone-$subgrid" --set mesh.subgrid=$subgrid
        exits 0 timeout 200 mpirun -n 3 "$shared" valley.ini --out "shared-$subgrid" \
            --set mesh.subgrid=$subgrid
        same_maps "alone-$subgrid" "shared-$subgrid"
    done
}

run_tests maps_are_on_the_pixels_and_the_table_on_the_cells a_resumed_run_writes_the_same_maps \
    a_run_whose_maps_fail_is_saved ${shared:+ranks_write_the_same_maps}
