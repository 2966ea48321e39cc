#!/bin/sh
# The files that swe-run writes for a GIS, as GDAL's programs read them.
# Usage: results.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")
command -v gdalinfo >/dev/null || exit 77
export GDAL_PAM_ENABLED=NO

# A lock opens in the west of a flume, whose north-east cell stays dry.
write_case() {
    printf 'ncols 4\nnrows 2\nxllcorner 500000\nyllcorner 6000000\ncellsize 2\n0 0 0 9\n0 0 0 0\n' >bed.asc
    gdal_translate -q -a_srs EPSG:32760 bed.asc bed.tif
    cat >flume.ini <<'END'
[mesh]
raster = bed.tif
[region lock]
circle = 500001 6000002 1.5
depth = 1
[run]
end = 3
END
}

run() {
    exits 0 "$swe_run" flume.ini --quiet "$@"
}

in_netcdf() {
    run --set output.files=netcdf --set output.fields_every=2 --set output.checkpoint_every=1e9 "$@"
}

times_in() {
    gdalinfo "NETCDF:$1/results.nc:depth" | sed -n 's/.*NETCDF_DIM_time_VALUES=//p'
}

a_geotiff_gives_geotiffs_in_its_place() {
    write_case
    run --set output.fields_every=2
    equal "$(files_in flume | sed 's/\.tif//g')" "arrival depth depth_0 depth_2 hazard.png level \
level_0 level_2 map.png peak_depth peak_hazard peak_level peak_speed peak_time speed speed_0 speed_2 \
summary.json"
    gdalinfo flume/peak_hazard.tif >about
    holds about 'ID\["EPSG",32760\]'
    holds about 'COMPRESSION=DEFLATE'
    equal "$(printf '500001 6000003\n500007 6000003\n' | gdallocationinfo -valonly -geoloc \
        flume/peak_level.tif | paste -s -d ' ' -)" '1 nan'

    run --set output.format=asc
    equal "$(echo flume/*.tif)" 'flume/*.tif'
    holds flume/peak_time.prj '^PROJCS\["WGS_1984_UTM_Zone_60S"'
}

a_users_files_are_spared_in_a_folder_without_a_list() {
    write_case
    run --set mesh.raster=bed.asc
    rm flume/.swe-run
    cp bed.tif flume/depth.tif
    exits 2 "$swe_run" flume.ini
    holds stderr 'depth.tif was not written by swe-run'
    run --set mesh.raster=bed.asc
    cmp bed.tif flume/depth.tif || fail "a user's GeoTIFF has changed"
}

a_result_that_a_vrt_names_is_spared() {
    write_case
    run
    gdal_translate -q -of VRT flume/level.tif start.vrt
    exits 2 "$swe_run" flume.ini --set initial.level=start.vrt
    holds stderr 'level.tif is an input of this run, and would be replaced'
    exits 2 "$swe_run" flume.ini --set initial.level=start.vrt --set output.files=none
    holds stderr 'level.tif is an input of this run, and would be removed'
}

the_name_of_a_system_is_printed_as_text() {
    write_case
    printf 'LOCAL_CS["site\007\302\233"]' >bed.prj
    "$swe_run" flume.ini --set mesh.raster=bed.asc --set output.files=none >said
    holds said '^The model is in site, on cells'
}

what_cannot_be_written_is_refused_before_the_run() {
    write_case
    run --set output.files=cells
    set -- "$swe_run" flume.ini --set run.end=1e15
    gdal_translate -q -of VRT bed.tif straight.vrt
    sed 's|<GeoTransform>.*<|<GeoTransform>500000,1.6,1.2,6000003,1.2,-1.6<|' straight.vrt >turned.vrt
    exits 2 "$@" --set mesh.raster=turned.vrt --set output.format=asc
    holds stderr 'output.format = asc: .*rotated'
    mkfifo flume/results.nc
    exits 2 "$@" --set output.files=netcdf
    holds stderr 'results.nc: it is not an ordinary file'
    equal "$(files_in flume)" 'final.csv summary.json'
}

netcdf_goes_on_to_a_later_end() {
    write_case
    set -- --set run.dt=0.125
    in_netcdf "$@" --out whole --set run.end=7
    in_netcdf "$@"
    equal "$(times_in flume)" '{0,2,3}'
    in_netcdf "$@" --resume flume/checkpoint.swe --set run.end=4
    in_netcdf "$@" --resume flume/checkpoint.swe --set run.end=7 --out other
    equal "$(times_in other)" '{0,2,4,6,7}'
    for folder in whole other; do gdalmdiminfo -detailed "$folder/results.nc" >"$folder.json"; done
    cmp whole.json other.json || fail 'the results differ from those of an unbroken run'
}

# ended_by SIGNAL: two frames are pipes, which hold the run between them.
ended_by() {
    mkdir flume && mkfifo flume/water_04.vtu flume/water_06.vtu
    env --default-signal "$swe_run" flume.ini --set 'output.files=vtk netcdf' --set run.end=99 \
        --set run.dt=0.125 --set output.fields_every=2 --set output.checkpoint_every=3 2>stderr &
    runner=$!
    eventually grep -q '^writing water_04.vtu' flume/.swe-run
    kill -s "$1" "$runner"
    [ "$1" = KILL ] || cat flume/water_04.vtu >frame
    wait "$runner" && fail 'it was not stopped'
    rm flume/water_0[46].vtu
}

a_stopped_run_leaves_the_times_that_it_reached() {
    write_case
    ended_by TERM
    equal "$(times_in flume)" '{0,2,4,4.125}'
    equal "$(gdallocationinfo -valonly NETCDF:flume/results.nc:peak_depth 0 0)" 1
    in_netcdf --resume flume/checkpoint.swe --set run.end=6
    equal "$(times_in flume)" '{0,2,4,6}'
}

a_killed_run_leaves_a_file_to_go_on_with() {
    write_case
    ended_by KILL
    equal "$(gdallocationinfo -valonly -b 1 NETCDF:flume/results.nc:depth 0 0)" 1
    in_netcdf --resume flume/checkpoint.swe --set run.end=5
    equal "$(times_in flume)" '{0,2,4,5}'
    equal "$(gdallocationinfo -valonly NETCDF:flume/results.nc:depth 0 0 | grep -c '^[01]')" 4
}

a_damaged_netcdf_file_is_kept_and_need_not_end_the_run() {
    write_case
    ended_by KILL
    truncate -s 20000 flume/results.nc
    exits 2 "$swe_run" flume.ini --set output.files=netcdf --resume flume/checkpoint.swe --set run.end=5
    holds stderr 'to go on without the water in flume/results.nc, move that file'
    mv flume/results.nc damaged.nc || fail 'the damaged file is gone'
    in_netcdf --resume flume/checkpoint.swe --set run.end=5
    equal "$(times_in flume)" '{4,5}'
}

a_checkpoint_without_the_peaks_of_the_flow_gives_none() {
    write_case
    run --set output.files=none --set output.checkpoint_every=9
    run --resume flume/checkpoint.swe --set run.end=4
    holds stderr 'warning: .*kept no peak speed'
    equal "$(cd flume && echo peak_* ./*.png)" 'peak_depth.tif peak_level.tif ./map.png'
}

run_tests \
    a_geotiff_gives_geotiffs_in_its_place \
    a_users_files_are_spared_in_a_folder_without_a_list \
    a_result_that_a_vrt_names_is_spared \
    the_name_of_a_system_is_printed_as_text \
    what_cannot_be_written_is_refused_before_the_run \
    netcdf_goes_on_to_a_later_end \
    a_stopped_run_leaves_the_times_that_it_reached \
    a_killed_run_leaves_a_file_to_go_on_with \
    a_damaged_netcdf_file_is_kept_and_need_not_end_the_run \
    a_checkpoint_without_the_peaks_of_the_flow_gives_none
