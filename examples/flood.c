/* Rains for an hour on the terrain in an ESRI ASCII grid, and draws where the water gathers. */
#include <swe/swe.h>

#include <stdio.h>

int main(int argc, char **argv) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    const double manning = 0.05, rain = 0.080 / 3600; /* 80 mm/h, in m/s */
    int failed =
        swe_mesh_read(argc > 1 ? argv[1] : "valley.asc", &mesh) || swe_state_create(mesh, &state) ||
        swe_scheme_create("default", &scheme) || swe_stepper_create(scheme, state, &stepper) ||
        swe_stepper_set_field(stepper, "roughness", &manning, 1) ||
        swe_stepper_set_field(stepper, "rain", &rain, 1) || swe_stepper_advance(stepper, 3600) ||
        swe_stepper_write_picture(stepper, "flood.png", "A cloudburst");
    puts(failed ? swe_error_message() : "See flood.png");
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return failed;
}
