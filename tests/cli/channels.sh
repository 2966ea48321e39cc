#!/bin/sh
# What swe-run writes for a channel. Usage: channels.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")

# A ditch 100 m long, with sides of 1 to 1 that end 1 m above its bed, and water 0.5 m deep.
write_case() {
    {
        echo chainage,station,elevation
        for x in 0 100; do printf '%s\n' "$x,0,3" "$x,1,2" "$x,3,2" "$x,4,3"; done
    } >sections.csv
    printf '[mesh]\nsections = sections.csv\ncells = 10\n[initial]\ndepth = 0.5\n[run]\nend = 20\n' \
        >ditch.ini
    printf '[physics]\nfriction = none\n' >>ditch.ini
}

# pumped STATUS
pumped() {
    exits "$1" "$swe_run" ditch.ini --set 'structure a, b.type=pump' --set 'structure a, b.x=48' \
        --set 'structure a, b.discharge=0.125' --set output.gauge_every=10
}

a_channel_gets_tables_and_a_profile_but_no_grids() {
    write_case
    exits 0 "$swe_run" ditch.ini
    holds stdout 'ditch/profile.png'
    is_empty stderr
    equal "$(cd ditch && echo *)" 'final.csv profile.png summary.json'
    equal "$(sed -n 1p ditch/final.csv)" \
        x,y,size,bed,depth,level,velocity_x,velocity_y,discharge,peak_depth,arrival
    equal "$(sed -n 2p ditch/final.csv | cut -d , -f 1-4)" 5,0,10,2
    near "$(total ditch volume_start)" 125 1e-10
}

timed_profiles_leave_the_result_as_it_was() {
    write_case
    exits 0 "$swe_run" ditch.ini --set physics.rain=3600 --out plain
    exits 0 "$swe_run" ditch.ini --set physics.rain=3600 --set output.fields_every=7
    cmp plain/final.csv ditch/final.csv || fail 'the final states differ'
    equal "$(cd ditch && echo profile_*)" 'profile_00.csv profile_07.csv profile_14.csv'
    equal "$(sed -n 1p ditch/profile_14.csv)" x,y,bed,depth,level,velocity_x,discharge
    # 14 mm on a width of 4 m bring the area h (2 + h) to 1.306 m².
    near "$(sed -n 2p ditch/profile_14.csv | cut -d , -f 4)" 0.5185519 1e-6
}

a_name_cannot_become_a_formula() {
    write_case
    name='structure +A1;@B2 "x"'
    exits 0 "$swe_run" ditch.ini --set "$name.type=pump" --set "$name.x=48" \
        --set "$name.discharge=0.125" --set output.gauge_every=10
    equal "$(sed -n 2p ditch/structures.csv)" "10,\"'+A1;'@B2 \"\"x\"\"\",0.125"
}

a_structure_has_its_flow_recorded() {
    write_case
    pumped 0
    equal "$(cut -d , -f 1-3 ditch/structures.csv | paste -s -d ' ' -)" \
        'time,name,discharge 10,"a, b" 20,"a, b"'
    near "$(sed -n '3s/.*,//p' ditch/structures.csv)" 0.125 1e-9
    holds ditch/summary.json '"a, b": \{"reach": "channel", "x": 50, "discharge": 0.12[45]'
}

a_record_that_cannot_be_written_fails_the_run() {
    write_case
    mkdir ditch && ln -s /dev/full ditch/structures.csv
    pumped 1
    holds stderr 'cannot write ditch/structures.csv'
}

water_above_the_sections_is_warned_of() {
    write_case
    printf 'x,depth\n0,0.5\n90,0.5\n90,1.25\n' >depth.csv
    exits 0 "$swe_run" ditch.ini --quiet --set initial.depth=depth.csv --set run.end=0.1
    holds stderr 'warning: in 1 of 10 cells .* 0.25 m, at chainage 95$'
    equal "$(total ditch overtopped_cells)" 1
}

a_run_that_overflows_is_still_drawn() {
    write_case
    printf 'x,bed,width,side_slope\n0,0,1,1\n100,0,1,1\n' >canal.csv
    printf 'name,x\nstaff,5\n' >gauges.csv
    exits 1 "$swe_run" ditch.ini --set mesh.channel=canal.csv --set initial.depth=1e300 \
        --set output.gauges=gauges.csv
    holds stderr 'the run failed'
    is_png ditch/profile.png
    is_png ditch/hydrographs.png
}

# A step in the level, half way along.
refined() {
    exits "$1" "$swe_run" ditch.ini --set mesh.cells=100 --set 'region a.range=0 50' \
        --set 'region a.depth=0.9' --set run.end=2 --set adapt.levels=3 --set "$2"
}

refinement_lists_the_finest_cells() {
    write_case
    refined 0 adapt.tolerance=1e-4
    equal "$(total ditch cells)" 100
    equal "$(sed 1d ditch/final.csv | cut -d , -f 3 | sort -u | paste -s -d ' ' -)" '0.25 0.5 1'
    near "$(awk -F , 'NR > 1 { v += $3 * $5 * (2 + $5) } END { print v }' ditch/final.csv)" 193 1e-6
    refined 2 scheme.local_stepping=levels
    holds stderr "adapt.levels.*local_stepping 'levels'"
}

run_tests \
    refinement_lists_the_finest_cells \
    a_run_that_overflows_is_still_drawn \
    a_channel_gets_tables_and_a_profile_but_no_grids \
    timed_profiles_leave_the_result_as_it_was \
    a_structure_has_its_flow_recorded \
    a_record_that_cannot_be_written_fails_the_run \
    water_above_the_sections_is_warned_of \
    a_name_cannot_become_a_formula
