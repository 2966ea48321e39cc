#!/bin/sh
# Tests swe-run's checkpoints. Usage: checkpoints.sh PATH-TO-SWE-RUN DEMO-FOLDER
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")
island=$(realpath "$2/../river/island/island.ini")

# in_frames FOLDER [ARGUMENT...]
in_frames() {
    folder=$1
    shift
    exec env --default-signal "$swe_run" "$island" --quiet --out "$folder" --set run.end=900 \
        --set output.fields_every=100 --set output.gauge_every=20 "$@"
}

run() {
    (in_frames "$@")
}

# signalled SIGNAL STATUS [ARGUMENT...]: two frames are pipes, which hold the run between them.
signalled() {
    signal=$1 expected=$2 ended=0
    shift 2
    mkdir broken && mkfifo broken/profile_300.csv broken/profile_400.csv
    in_frames broken "$@" >stdout 2>stderr &
    runner=$!
    cat broken/profile_300.csv >frame_300
    kill -s "$signal" "$runner"
    cat broken/profile_400.csv >frame_400 &
    reader=$!
    wait "$runner" || ended=$?
    : <>broken/profile_400.csv
    kill "$reader" 2>/dev/null
    rm broken/profile_[34]00.csv
    equal "$ended" "$expected"
}

goes_on_to_the_files_of_an_unbroken_run() {
    exits 0 run broken --resume broken/checkpoint.swe
    exits 0 run whole
    holds whole/structures.csv '^900,'
    has_the_files_of whole broken -x 'profile_[34]00.csv'
}

# has_the_files_of FOLDER FOLDER [OPTION OF DIFF...]
has_the_files_of() {
    diff -r -I '"seconds"' -x checkpoint.swe -x .swe-run "$@" || fail "the results differ"
}

stops_with_a_checkpoint() {
    signalled "$1" 1
    holds stderr '^swe-run: stopped at t = [34].*--resume broken/checkpoint.swe$'
    near "$(total broken time)" 360 60
    goes_on_to_the_files_of_an_unbroken_run
}

ctrl_c_stops_with_a_checkpoint() {
    stops_with_a_checkpoint INT
}

a_scheduler_stops_it_with_a_checkpoint() {
    stops_with_a_checkpoint TERM
}

so_do_a_hang_up_a_limit_of_time_and_the_users_signals() {
    for signal in HUP XCPU USR1 USR2; do
        stops_with_a_checkpoint "$signal"
        rm -r broken
    done
}

# A frame holds the run until a line of progress is due, and that finds no one reading.
a_closed_pipe_stops_it_with_a_checkpoint() {
    mkdir broken && mkfifo broken/profile_300.csv
    {
        env --default-signal "$swe_run" "$island" --out broken --set run.end=900 \
            --set output.fields_every=100 --set output.gauge_every=20 2>&1
        echo $? >status
    } | true &
    eventually grep -q '^writing profile_300.csv' broken/.swe-run
    sleep 2.1
    cat broken/profile_300.csv >frame_300
    wait
    rm broken/profile_300.csv
    equal "$(cat status)" 1
    goes_on_to_the_files_of_an_unbroken_run
}

a_file_named_stop_stops_it_once() {
    in_frames endless --set run.end=1e9 --set output.fields_every=1e9 2>stderr &
    eventually grep -q '^20,' endless/gauges.csv
    touch endless/stop
    wait $! && fail 'a run that was stopped succeeded'
    holds stderr '^swe-run: stopped at'
    end=$(total endless time | awk '{ printf "%d", $1 + 20000 }')
    exits 0 run endless --resume endless/checkpoint.swe --set "run.end=$end" --set output.files=none
}

a_run_that_is_killed_resumes_from_its_last_checkpoint() {
    signalled KILL 137 --set output.checkpoint_every=130
    holds broken/gauges.csv '^300,'
    holds broken/structures.csv '^300,'
    printf '880,weir,1\n900,"cut' >>broken/gauges.csv
    : >broken/gauges.csv.1.part
    printf '880,weir,1\n900,"cut' >>broken/structures.csv
    goes_on_to_the_files_of_an_unbroken_run
}

# A limit on the size of files stands for a full disk.
a_full_disk_leaves_whole_rows_and_a_checkpoint_that_goes_on() {
    set -- --set output.checkpoint_every=50 --set output.gauge_every=0.1
    (ulimit -f 1000 && exits 1 run broken "$@") || exit
    holds stderr '^swe-run: cannot write broken/gauges.csv: '
    equal "$(awk -F, 'NF != 7' broken/gauges.csv)$(tail -c 1 broken/gauges.csv)" ''
    exits 0 run broken "$@" --resume broken/checkpoint.swe
    exits 0 run whole "$@"
    has_the_files_of whole broken
}

a_run_that_goes_on_elsewhere_takes_its_tables_along() {
    signalled TERM 1
    cp -R broken before
    exits 0 run elsewhere --resume broken/checkpoint.swe
    exits 0 run whole
    has_the_files_of whole elsewhere -x 'profile_[0-4]00.csv'
    diff -r before broken || fail 'the first folder has changed'
    cp broken/checkpoint.swe alone.swe
    exits 0 run apart --resume alone.swe
    holds stderr 'warning: the tables of the run that wrote alone.swe'
}

a_copy_of_an_earlier_checkpoint_winds_the_folder_back() {
    signalled TERM 1
    cp broken/checkpoint.swe earlier.swe
    exits 0 run broken --resume broken/checkpoint.swe --set output.checkpoint_every=100 \
        --set run.end=1200
    exits 0 run broken --resume earlier.swe
    exits 0 run whole
    has_the_files_of whole broken -x 'profile_[34]00.csv'
    [ ! -e broken/checkpoint.swe ] || fail 'the checkpoint of t = 1200 s is still there'
}

a_checkpoint_does_not_grow_with_the_gauges_records() {
    exits 0 run few --set output.checkpoint_every=900
    exits 0 run many --set output.checkpoint_every=900 --set output.gauge_every=0.0625
    equal "$(wc -c <many/checkpoint.swe)" "$(wc -c <few/checkpoint.swe)"
    equal "$(awk -F, 'NR > 1 && $1 * 16 != (NR - 2) % 14401' many/gauges.csv | head -n 1)" ''
    equal "$(wc -l <many/gauges.csv)" $((1 + 2 * 14401))
}

write_pond() {
    printf 'ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n0 1 2\n0 1 %s\n' "$1" >pond.asc
    printf '[mesh]\nraster = pond.asc\n[physics]\nrain = 100\nfriction = none\n' >pond.ini
    printf '[run]\nend = 9\n[output]\nfields_every = 3\ncheckpoint_every = 100\n' >>pond.ini
}

a_finished_run_can_be_made_longer() {
    write_pond 2
    exits 0 "$swe_run" pond.ini
    exits 0 "$swe_run" pond.ini --resume pond/checkpoint.swe --set run.end=12
    near "$(total pond volume_in)" 0.2 1e-12
    equal "$(grep -o 'water_[0-9]*' pond/water.pvd | paste -s -d ' ' -)" \
        'water_0 water_3 water_6 water_9 water_12'
    exits 0 "$swe_run" pond.ini --resume pond/checkpoint.swe --set run.end=15 --out elsewhere
    equal "$(grep -o 'water_[0-9]*' elsewhere/water.pvd)" water_15
    exits 0 "$swe_run" pond.ini --resume pond/checkpoint.swe --set run.end=14 --out frameless
}

a_gauge_that_is_new_or_has_moved_starts_at_the_checkpoint() {
    write_pond 2
    set -- pond.ini --set output.gauges=places.csv --set output.gauge_every=3
    printf 'name,x,y\n"kept, ""so""",5,5\nmoved,5,5\ngone,5,5\n' >places.csv
    exits 0 "$swe_run" "$@"
    printf 'name,x,y\n"kept, ""so""",5,5\nmoved,25,5\nnew,5,5\n' >places.csv
    exits 0 "$swe_run" "$@" --resume pond/checkpoint.swe --set run.end=12
    equal "$(sed 1d pond/gauges.csv | tr -d '"' | cut -d , -f 1,2 | paste -s -d ' ' -)" \
        '0,kept 3,kept 6,kept 9,kept 12,kept 9,moved 12,moved 9,new 12,new 0,gone 3,gone 6,gone 9,gone'
}

a_bad_checkpoint_is_bad_input() {
    write_pond 2
    exits 0 "$swe_run" pond.ini
    exits 2 "$swe_run" pond.ini --resume pond/checkpoint.swe --set run.end=5
    holds stderr 'is of t = 9 s, which is after run.end = 5'
    head -c 500 pond/checkpoint.swe >cut.swe
    exits 2 "$swe_run" pond.ini --resume cut.swe
    holds stderr 'cut.swe: the snapshot is truncated'
    exits 2 "$swe_run" pond.ini --resume
    exits 2 "$swe_run" pond.ini --set output.checkpoint_every=0
    write_pond 3
    exits 2 "$swe_run" pond.ini --resume pond/checkpoint.swe
    holds stderr 'another mesh, which has another bed'
}

a_later_forecast_keeps_the_first_ones_clock() {
    write_pond 2
    printf 'time,rain\n2024-01-31 06:00:00,0\n2024-01-31 06:00:20,720\n' >first.csv
    printf 'time,rain\n2024-01-31 06:00:05,180\n2024-01-31 06:00:30,1080\n' >later.csv
    exits 0 "$swe_run" pond.ini --set physics.rain=first.csv
    set -- pond.ini --set physics.rain=later.csv --set run.end=20 --resume pond/checkpoint.swe
    exits 2 "$swe_run" "$@"
    holds stderr "time zero is 5 s later than the snapshot's"
    exits 0 "$swe_run" "$@" --set 'run.start=2024-01-31 06:00'
    near "$(total pond volume_in)" 1.2 1e-9
}

a_steady_start_is_not_sought_again() {
    set -- "$(dirname "$island")/../flood.ini" --set initial.steady=yes --out river
    exits 0 "$swe_run" "$@" --set run.end=60 --set output.checkpoint_every=60
    exits 0 "$swe_run" "$@" --set run.end=90 --set boundary.downstream.type=wall \
        --resume river/checkpoint.swe
}

run_tests \
    a_later_forecast_keeps_the_first_ones_clock \
    a_steady_start_is_not_sought_again \
    ctrl_c_stops_with_a_checkpoint \
    a_scheduler_stops_it_with_a_checkpoint \
    a_run_that_is_killed_resumes_from_its_last_checkpoint \
    so_do_a_hang_up_a_limit_of_time_and_the_users_signals \
    a_closed_pipe_stops_it_with_a_checkpoint \
    a_file_named_stop_stops_it_once \
    a_full_disk_leaves_whole_rows_and_a_checkpoint_that_goes_on \
    a_run_that_goes_on_elsewhere_takes_its_tables_along \
    a_copy_of_an_earlier_checkpoint_winds_the_folder_back \
    a_checkpoint_does_not_grow_with_the_gauges_records \
    a_gauge_that_is_new_or_has_moved_starts_at_the_checkpoint \
    a_finished_run_can_be_made_longer \
    a_bad_checkpoint_is_bad_input
