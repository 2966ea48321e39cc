#!/bin/sh
# Runs swe-run as a user would. Usage: swe-run.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")

# 8 m³ of water at one end of a flume, which has a cell without data at the other.
write_case() {
    mkdir model
    cat >model/bed.asc <<'END'
ncols 8
nrows 2
xllcorner 100
yllcorner 200
dx 1
dy 2
NODATA_value -1
0 0 0 0 0 0 0 -1
0 0 0 0 0 0 0 0
END
    cat >model/flume.ini <<'END'
[mesh]
raster = bed.asc
[region lock]
polygon = 100 200, 102 200, 102 204, 100 204
depth = 1
[run]
end = 3
END
}

help_and_version_are_shown() {
    exits 0 "$swe_run" --help
    holds stdout '^Usage: swe-run CASE.ini'
    exits 0 "$swe_run" --version
    holds stdout '^swe-run [0-9]+\.[0-9]+\.[0-9]+$'
}

the_list_has_a_kind_a_name_and_a_description_on_each_line() {
    exits 0 "$swe_run" --list
    holds stdout '^flux +hllc +[^ ]'
    holds stdout '^preset +default +[^ ]'
    holds stdout '^structure +weir +crest, width'
    equal "$(awk 'NF < 3' stdout)" ''
}

a_run_writes_its_results_in_a_folder_named_after_the_case() {
    write_case
    exits 0 "$swe_run" model/flume.ini
    holds stdout 'flume/map.png'
    equal "$(files_in flume)" \
        "arrival.asc depth.asc final.csv final.vtu hazard.png level.asc map.png peak_depth.asc \
peak_hazard.asc peak_level.asc peak_speed.asc peak_time.asc speed.asc summary.json"
    equal "$(total flume cells) $(total flume time) $(total flume volume_start)" '15 3 8'
    near "$(awk -F, 'NR > 1 { sum += $3 * $5 } END { print sum }' flume/final.csv)" 8 1e-5
    equal "$(sed -n 3,6p flume/depth.asc)" "$(sed -n 3,6p model/bed.asc)"
    holds flume/peak_depth.asc '^1 1 0\.[0-9 .]* -9999$'
    equal "$(tail -n 1 flume/depth.asc | cut -d ' ' -f 1)" "$(sed -n 2p flume/final.csv | cut -d , -f 5)"
    is_png flume/map.png
}

quiet_prints_nothing_and_nested_folders_are_made() {
    write_case
    exits 0 "$swe_run" --quiet model/flume.ini --out 'a/b c/d/'
    is_empty stdout
    is_empty stderr
    equal "$(total 'a/b c/d' time)" 3
}

set_overrides_and_adds_keys() {
    write_case
    printf 'name,x,y\nend,107.5,201\n' >model/gauges.csv
    exits 0 "$swe_run" model/flume.ini --set run.end=9 --set=run.end=2 \
        --set 'region lock.depth=0.5' --set output.gauges=gauges.csv --set output.gauge_every=1
    equal "$(total flume time) $(total flume volume_start)" '2 4'
    equal "$(cut -d , -f 1,2 flume/gauges.csv | paste -s -d ' ' -)" 'time,name 0,end 1,end 2,end'
}

timed_grids_leave_the_result_as_it_was() {
    write_case
    exits 0 "$swe_run" model/flume.ini --out plain --set run.end=12
    exits 0 "$swe_run" model/flume.ini --out timed --set run.end=12 --set output.fields_every=2.4
    cmp plain/final.csv timed/final.csv || fail 'the final states differ'
    equal "$(cd timed && echo speed_*)" \
        'speed_00.0.asc speed_02.4.asc speed_04.8.asc speed_07.2.asc speed_09.6.asc speed_12.0.asc'
    equal "$(grep -c '<DataSet' timed/water.pvd)" 6
    holds timed/water.pvd 'timestep="2.4" .*file="water_02.4.vtu"'
    cmp timed/water_12.0.vtu timed/final.vtu || fail 'the last frame is not the final state'
    equal "$(tail -n 1 timed/depth_00.0.asc)" '1 1 0 0 0 0 0 0'
    cmp timed/level_12.0.asc timed/level.asc || fail 'the last grid is not the final state'
}

a_timed_grid_is_of_its_own_time() {
    write_case
    exits 0 "$swe_run" model/flume.ini --set 'region lock.depth=0' --set physics.rain=3600 \
        --set run.end=0.3 --set output.fields_every=0.1
    for tenths in 1 2 3; do
        near "$(tail -n 1 "flume/depth_0.$tenths.asc" | cut -d ' ' -f 1)" "0.000$tenths" 1e-12
    done
}

only_the_kinds_of_file_that_are_asked_for_are_written() {
    write_case
    printf 'name,x,y\nend,107.5,201\n' >model/gauges.csv
    set -- model/flume.ini --set output.gauges=gauges.csv --set output.fields_every=5
    exits 0 "$swe_run" "$@" --set output.files=none
    equal "$(files_in flume)" 'gauges.csv summary.json'
    holds stdout '^The results are in flume/$'
    exits 0 "$swe_run" "$@" --set 'output.files=Pictures, cells'
    equal "$(files_in flume)" 'final.csv gauges.csv hazard.png hydrographs.png map.png summary.json'
    exits 0 "$swe_run" "$@" --set output.files=vtk
    equal "$(files_in flume)" 'final.vtu gauges.csv summary.json water.pvd water_0.vtu'
    exits 0 "$swe_run" "$@" --set output.files=grids
    equal "$(files_in flume | sed 's/\.asc//g')" \
        "arrival depth depth_0 gauges.csv level level_0 peak_depth peak_hazard peak_level peak_speed \
peak_time speed speed_0 summary.json"
}

every_grid_gets_the_terrains_prj() {
    write_case
    printf 'LOCAL_CS["Site grid",UNIT["metre",1]]' >model/bed.prj
    exits 0 "$swe_run" model/flume.ini --set output.fields_every=1.5 --set 'region lock.raise=0.1'
    equal "$(echo flume/*.prj | wc -w)" 18
    for grid in flume/*.asc; do
        cmp model/bed.prj "${grid%.asc}.prj" || fail "$grid lacks the terrain's .prj"
    done
    rm model/bed.prj
    exits 0 "$swe_run" model/flume.ini
    equal "$(echo flume/*.prj)" 'flume/*.prj'
}

refuses() {
    words=$1
    shift
    exits 2 "$swe_run" "$@"
    holds stderr "^swe-run: .*$words"
    is_empty stdout
    [ ! -e flume ] || fail "'$*' left a folder"
}

a_bad_command_line_is_bad_input() {
    refuses 'no case file'
    refuses "unknown option '--output'" a.ini --output
    refuses '--out needs' a.ini --out
    refuses "--set needs .*'run.end'" a.ini --set run.end
    refuses 'one case file at a time' a.ini b.ini
}

a_bad_case_is_bad_input() {
    write_case
    refuses 'missing.ini' missing.ini
    refuses "did you mean 'hllc'" model/flume.ini --set scheme.flux=hlcc
    refuses 'none.asc' model/flume.ini --set mesh.raster=none.asc
    refuses 'roughness' model/flume.ini --set physics.friction=manning
    refuses 'fields_every' model/flume.ini --set output.fields_every=0
    refuses 'fields_every' model/flume.ini --set output.fields_every=1e-9
    printf 'name,x,y\nend,107.5,201\n' >model/gauges.csv
    refuses '3e\+12 rows' model/flume.ini --set output.gauges=gauges.csv --set output.gauge_every=1e-12
    refuses "did you mean 'tif'" model/flume.ini --set output.format=tiff
    echo 'cfll = 0.5' >>model/flume.ini
    refuses "flume.ini.*8.*'cfl'" model/flume.ini
}

a_folder_that_cannot_be_written_is_found_before_the_run() {
    write_case
    touch taken
    refuses 'folder taken' model/flume.ini --set run.end=1e15 --out taken/results
    mkdir -p blocked/final.csv
    refuses 'blocked/final.csv: it is a folder' model/flume.ini --set run.end=1e15 --out blocked
    mkdir -m 555 locked
    if [ ! -w locked ]; then # the superuser may write anywhere
        refuses 'cannot write in the folder locked' model/flume.ini --set run.end=1e15 --out locked
    fi
}

a_failed_run_leaves_its_last_good_state() {
    write_case
    printf 'time,inflow\n0,0\n1,0\n1,1e300\n' >model/burst.csv
    exits 1 "$swe_run" model/flume.ini --quiet --set 'region lock.inflow=burst.csv'
    holds stderr 'last good state, at t = 1 s, is in flume'
    equal "$(total flume time)" 1
    near "$(total flume volume_end)" 8 1e-12
    is_png flume/map.png
}

a_file_that_cannot_be_written_fails_the_run_but_spares_the_others() {
    write_case
    mkdir flume timed
    ln -s /dev/full flume/final.csv
    ln -s /dev/full timed/depth_2.asc
    exits 1 "$swe_run" model/flume.ini
    holds stderr 'cannot write flume/final.csv'
    is_png flume/map.png
    exits 1 "$swe_run" model/flume.ini --out timed --set output.fields_every=1
    holds stderr 'cannot write timed/depth_2.asc'
    near "$(total timed time)" 2.25 0.25
    equal "$(grep -c '<DataSet' timed/water.pvd)" 2
}

run_tests \
    help_and_version_are_shown \
    the_list_has_a_kind_a_name_and_a_description_on_each_line \
    a_run_writes_its_results_in_a_folder_named_after_the_case \
    quiet_prints_nothing_and_nested_folders_are_made \
    set_overrides_and_adds_keys \
    timed_grids_leave_the_result_as_it_was \
    a_timed_grid_is_of_its_own_time \
    only_the_kinds_of_file_that_are_asked_for_are_written \
    every_grid_gets_the_terrains_prj \
    a_bad_command_line_is_bad_input \
    a_bad_case_is_bad_input \
    a_folder_that_cannot_be_written_is_found_before_the_run \
    a_failed_run_leaves_its_last_good_state \
    a_file_that_cannot_be_written_fails_the_run_but_spares_the_others
