#!/bin/sh
# What swe-run does with polygons. Usage: polygons.sh PATH-TO-SWE-RUN
set -u
# shellcheck source=harness.sh
. "$(dirname "$0")/harness.sh"
swe_run=$(realpath "$1")

# A flat basin of 20 m by 10 m: a square and two triangles, with an inlet in the west.
write_case() {
    cat >basin.msh <<'END'
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 7 "Inlet"
$EndPhysicalNames
$Nodes
6
1 1000 2000 0
2 1010 2000 0
3 1020 2000 0
4 1000 2010 0
5 1010 2010 0
6 1020 2010 0
$EndNodes
$Elements
4
1 1 2 7 1 1 4
2 3 2 0 1 1 2 5 4
3 2 2 0 1 2 3 6
4 2 2 0 1 2 6 5
$EndElements
END
    printf 'ncols 2\nnrows 1\nxllcorner 1000\nyllcorner 2000\ncellsize 10\n1 2\n' >depth.asc
    cat >basin.ini <<'END'
[mesh]
polygons = basin.msh
[initial]
depth = depth.asc
[boundary inlet]
type = discharge
value = 3
[run]
end = 10
END
}

a_named_boundary_and_a_grid_act_on_polygons() {
    write_case
    exits 0 "$swe_run" basin.ini --set output.fields_every=5
    near "$(total basin volume_start)" 300 1e-9
    near "$(total basin volume_end)" 330 1e-9
    equal "$(cut -d , -f 3 basin/final.csv | paste -s -d ' ' -)" 'size 100 50 50'
    equal "$(cd basin && echo *)" \
        "final.csv final.vtu flows.csv flows.png hazard.png map.png summary.json water.pvd \
water_00.vtu water_05.vtu water_10.vtu"
    holds basin/final.vtu 'Name="peak_hazard"'
}

a_wrong_name_or_kind_is_bad_input() {
    write_case
    exits 2 "$swe_run" basin.ini --set 'boundary inlte.type=open'
    holds stderr "did you mean 'Inlet'"
    exits 2 "$swe_run" basin.ini --set mesh.raster=basin.msh
    holds stderr "give it as 'polygons'"
}

run_tests a_named_boundary_and_a_grid_act_on_polygons a_wrong_name_or_kind_is_bad_input
