#!/bin/sh
# What swe-run may and may not do to the files in its folder. Usage: folders.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")

# pond.ini, with its inputs in pond/, where its results go too.
write_pond() {
    mkdir pond
    printf 'ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n0 0 0\n0 0 0\n' >pond/bed.asc
    printf 'name,x,y\nA,5,5\nB,25,5\n' >pond/places.csv
    printf '[mesh]\nraster = pond/bed.asc\n[physics]\nrain = 100\nroughness = 0.03\n' >pond.ini
    printf '[run]\nend = 9\n' >>pond.ini
}

run() {
    exits 0 "$swe_run" pond.ini "$@"
}

run_in_full() {
    run --set output.gauges=pond/places.csv --set output.fields_every=3 \
        --set output.checkpoint_every=5 "$@"
}

all_in_pond() {
    find pond -type f -exec cksum {} + | sort
}

# refused WORDS [ARGUMENT...]: and nothing in the folder changes.
refused() {
    words=$1 before=$(all_in_pond)
    shift
    exits 2 "$swe_run" pond.ini "$@"
    holds stderr "^swe-run: .*$words"
    equal "$(all_in_pond)" "$before"
}

an_input_with_the_name_of_a_result_is_refused() {
    write_pond
    cp pond/places.csv pond/gauges.csv
    refused 'pond/gauges.csv is an input .*give another --out' --set output.gauges=pond/gauges.csv
    cp pond/bed.asc pond/depth.asc
    refused 'pond/depth.asc is an input' --set initial.depth=pond/depth.asc
    refused 'pond/../pond/depth.asc is an input' --set mesh.raster=pond/../pond/depth.asc
    run --set initial.depth=pond/depth.asc --set output.files=cells
    cmp pond/bed.asc pond/depth.asc || fail 'the input has changed'
}

so_is_one_with_the_name_of_a_timed_result() {
    write_pond
    cp pond/bed.asc pond/level_6.asc
    refused 'level_6.asc is an input' --set initial.level=pond/level_6.asc --set output.fields_every=3
    run --set initial.level=pond/level_6.asc --set output.fields_every=4
}

so_are_inputs_that_links_lead_to() {
    write_pond
    ln -s bed.asc pond/speed.asc
    refused 'pond/bed.asc is an input .* pond/speed.asc'
    rm pond/speed.asc && ln pond/bed.asc pond/speed.asc
    refused 'pond/bed.asc is an input .* pond/speed.asc'
    rm pond/speed.asc && cp pond/bed.asc pond/arrival.asc && ln -s pond/arrival.asc start.asc
    refused 'start.asc is an input .* pond/arrival.asc' --set initial.depth=start.asc
    ln -s pond other
    refused 'start.asc is an input .* other/arrival.asc' --set initial.depth=start.asc --out other
}

so_are_the_case_file_a_prj_and_a_checkpoint() {
    write_pond
    ln pond.ini pond/summary.json
    refused 'pond.ini is an input'
    rm pond/summary.json
    printf 'LOCAL_CS["metres"]' >pond/depth.prj
    cp pond/bed.asc pond/depth.txt
    refused 'pond/depth.prj is an input' --set mesh.raster=pond/depth.txt
    run_in_full --out first
    cp first/checkpoint.swe pond/final.csv
    refused 'pond/final.csv is an input' --resume pond/final.csv
    rm pond/final.csv && ln -s ../first/checkpoint.swe pond/checkpoint.swe
    refused 'pond/checkpoint.swe is an input' --resume pond/checkpoint.swe
}

an_earlier_result_that_is_now_an_input_is_not_removed() {
    write_pond
    run_in_full
    refused 'pond/depth.asc is an input' --set initial.depth=pond/depth.asc
    refused 'pond/depth_3.asc is an input .* removed' --set initial.depth=pond/depth_3.asc
}

a_rerun_leaves_its_own_results_and_the_users_files() {
    write_pond
    run_in_full
    cp pond/depth_3.asc pond/depth_4.asc
    cp pond/final.csv pond/final.csv.1.part
    sed -i '$s/0/1/' pond/level_3.asc
    mkdir pond/kept && cp pond/map.png pond/kept
    run --set output.files=cells
    equal "$(files_in pond)" \
        'bed.asc depth_4.asc final.csv final.csv.1.part kept/map.png level_3.asc places.csv summary.json'
}

a_users_file_with_the_name_of_a_result_is_refused() {
    write_pond
    echo mine >pond/map.png
    refused 'pond/map.png was not written by swe-run.*move it'
    mv pond/map.png notes && ln -s ../notes pond/map.png
    refused 'pond/map.png is a link'
    equal "$(cat notes)" mine
    rm pond/map.png
    run
    sed -i '$s/0/1/' pond/depth.asc
    refused 'pond/depth.asc has changed since swe-run wrote it'
}

a_copy_of_a_folder_and_its_original_are_apart() {
    write_pond
    run_in_full
    before=$(all_in_pond)
    cp -R pond copy
    run --out copy --set output.files=none
    equal "$(files_in copy)" 'bed.asc places.csv summary.json'
    equal "$(all_in_pond)" "$before"
}

a_case_that_cannot_be_set_up_leaves_the_earlier_results() {
    write_pond
    run_in_full
    refused 'none.csv' --set output.gauges=none.csv
    refused 'missing.swe' --resume missing.swe
}

a_checkpoint_that_is_needed_is_not_lost() {
    write_pond
    run_in_full
    refused 'ended before run.end; .*add --resume pond/checkpoint.swe' --set run.end=12
    printf 'time,inflow\n0,0\n8,0\n8,1e300\n9,1e300\n' >burst.csv
    exits 1 "$swe_run" pond.ini --set output.checkpoint_every=5 --set 'region all.circle=15 10 99' \
        --set 'region all.inflow=burst.csv'
    refused 'did not finish; .*add --resume pond/checkpoint.swe' --set run.end=1
    run --set output.checkpoint_every=5 --out other
    refused 'did not finish' --resume other/checkpoint.swe
    rm pond/checkpoint.swe
    run
}

another_runs_checkpoint_starts_the_folder_afresh() {
    write_pond
    run_in_full --out first --set run.end=3
    run_in_full --set physics.rain=1
    run_in_full --resume first/checkpoint.swe
    equal "$(cd pond && echo depth_*)" 'depth_6.asc depth_9.asc'
    equal "$(grep '^[^t].*,A,' pond/gauges.csv | head -n 2)" \
        "$(grep '^[^t].*,A,' first/gauges.csv | head -n 2)"
}

# Release 1.0 kept no list.
results_without_their_list_are_known_by_their_form() {
    write_pond
    run_in_full
    rm pond/.swe-run
    cp pond/depth_3.asc pond/depth_4.asc
    refused 'add --resume' --set run.end=12
    cp -R pond longer
    run --set output.files=none
    equal "$(files_in pond)" 'bed.asc depth_4.asc places.csv summary.json'
    run_in_full --out longer --resume longer/checkpoint.swe --set run.end=12
    equal "$(grep -c '<DataSet' longer/water.pvd)" 5
    holds longer/gauges.csv '^0,B,'
}

but_a_users_files_among_them_are_still_the_users() {
    write_pond
    run
    rm pond/.swe-run
    printf 'LOCAL_CS["metres"]\r\n' | tee pond/bed.prj >pond/depth.prj
    cp pond/places.csv pond/gauges.csv
    refused 'pond/gauges.csv was not written' --set output.gauges=pond/places.csv
    run
    run --set output.files=none
    equal "$(files_in pond)" 'bed.asc bed.prj depth.prj gauges.csv places.csv summary.json'
    cmp pond/bed.prj pond/depth.prj || fail 'the .prj has changed'
}

# The first run waits at a pipe, after its first frame.
two_runs_cannot_share_a_folder() {
    write_pond
    mkfifo pond/water_3.vtu
    "$swe_run" pond.ini --quiet --set output.files=vtk --set output.fields_every=3 &
    eventually grep -q '^writing water_3.vtu' pond/.swe-run
    (refused 'another run is writing in pond')
    outcome=$?
    cat pond/water_3.vtu >frame
    wait $! || fail 'the first run failed'
    equal "$outcome" 0
}

a_table_that_is_replaced_as_it_is_written_fails_the_run() {
    write_pond
    mkfifo pond/water_3.vtu
    "$swe_run" pond.ini --set output.gauges=pond/places.csv --set output.files=vtk \
        --set run.dt=1 --set output.fields_every=3 >stdout 2>stderr &
    eventually grep -q '^writing water_3.vtu' pond/.swe-run
    cp pond/gauges.csv saved.csv && mv saved.csv pond/gauges.csv
    cat pond/water_3.vtu >frame
    wait $! && fail 'the run succeeded'
    holds stderr 'pond/gauges.csv was changed as the run wrote it'
}

run_tests \
    a_table_that_is_replaced_as_it_is_written_fails_the_run \
    an_input_with_the_name_of_a_result_is_refused \
    so_is_one_with_the_name_of_a_timed_result \
    so_are_inputs_that_links_lead_to \
    so_are_the_case_file_a_prj_and_a_checkpoint \
    an_earlier_result_that_is_now_an_input_is_not_removed \
    a_rerun_leaves_its_own_results_and_the_users_files \
    a_users_file_with_the_name_of_a_result_is_refused \
    a_copy_of_a_folder_and_its_original_are_apart \
    a_case_that_cannot_be_set_up_leaves_the_earlier_results \
    a_checkpoint_that_is_needed_is_not_lost \
    another_runs_checkpoint_starts_the_folder_afresh \
    results_without_their_list_are_known_by_their_form \
    but_a_users_files_among_them_are_still_the_users \
    two_runs_cannot_share_a_folder
