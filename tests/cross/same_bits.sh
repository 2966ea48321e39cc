#!/usr/bin/env bash
# Runs cases with the preset default here and on another target, and compares the files written.
# Usage: same_bits.sh PATH-TO-SWE-RUN COMMAND-THAT-RUNS-THE-OTHER...
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
examples=$(realpath "$(dirname "$0")/../../examples")
native=$(realpath "$1")
other=("${@:2}")

# Pictures are left out, since their shading calls libm, and so is the time on the clock.
# expect_same_bits CASE [OPTION...]
expect_same_bits() {
    exits 0 "$native" "$@" --set scheme.preset=default --set run.threads=1 --out here
    exits 0 env LC_ALL=C.UTF-8 "${other[@]}" "$@" --set scheme.preset=default --set run.threads=2 \
        --out there
    (($(total here steps) >= 100)) || fail "too few steps for a difference to grow"
    rm stdout stderr
    sed -i -E '/^  "(seconds|threads)"/d' {here,there}/summary.json
    diff -r --brief --exclude='*.png' --exclude=.swe-run here there || fail "the results differ"
}

the_same_bits_on_a_raster_with_friction_and_dry_land() {
    cp -R "$examples/demo" .
    expect_same_bits demo/dam-break.ini --set run.end=600 --set output.fields_every=300
}

# Uneven triangles and quadrilaterals, on a rough beach.
write_beach() {
    awk 'BEGIN {
        n = 31
        print "MESH2D"
        for (k = 0; k < n * n; k++) {
            x = k % n + 0.3 * sin(7 * k)
            y = int(k / n) + 0.3 * cos(5 * k)
            print "ND", k + 1, x, y, 0.05 * x + 0.2 * sin(x) * cos(y / 2)
            if (k % n == n - 1 || k >= n * (n - 1)) continue
            if (k % 3 == 0) print "E4Q", ++cells, k + 1, k + 2, k + n + 2, k + n + 1, 1
            if (k % 3 != 0) print "E3T", ++cells, k + 1, k + 2, k + n + 2, 1
            if (k % 3 != 0) print "E3T", ++cells, k + 1, k + n + 2, k + n + 1, 1
        }
    }' >beach.2dm
    cat >beach.ini <<'END'
[mesh]
polygons = beach.2dm
[physics]
roughness = 0.03
[region wave]
polygon = -1 -1, 9 -1, 5 20, -1 20
level = 1.5
[run]
end = 15
[output]
fields_every = 5
END
}

the_same_bits_on_polygons() {
    write_beach
    expect_same_bits beach.ini
}

the_same_bits_with_weather_the_earths_turning_and_a_weir() {
    write_beach
    expect_same_bits beach.ini --set physics.rain=900 --set physics.infiltration=200 \
        --set physics.wind_x=17 --set physics.wind_y=-9 --set physics.latitude=52.3 \
        --set boundary.rest.type=weir --set boundary.rest.value=0.6
}

the_same_bits_on_a_surveyed_river() {
    cp -R "$examples/river" .
    expect_same_bits river/flood.ini
}

the_same_bits_on_a_network_with_structures() {
    cp -R "$examples/river/island" .
    expect_same_bits island/*.ini
}

run_tests the_same_bits_on_a_raster_with_friction_and_dry_land the_same_bits_on_polygons \
    the_same_bits_with_weather_the_earths_turning_and_a_weir the_same_bits_on_a_surveyed_river \
    the_same_bits_on_a_network_with_structures
