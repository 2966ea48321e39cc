/* A host in control. It fills a pond until a progress callback stops the run, and then holds the
 * level against seepage by setting a pump between steps. The ledger tells where the water went. */
#include <swe/swe.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 30, CELLS = SIDE * SIDE, MIDDLE = SIDE / 2 * SIDE + SIDE / 2 };

static const double cell_size = 2;     /* m */
static const double target_level = 1;  /* m */
static const double pump_capacity = 2; /* m³/s */
static const double pump_gain = 20;    /* m³/s for each metre that the level is short */
static const double seepage = 1e-5;    /* m/s */

static void check(swe_status status) {
    if (status == SWE_OK) return;
    (void)fprintf(stderr, "pond: %s\n", swe_error_message());
    exit(EXIT_FAILURE);
}

static swe_mesh *dig_pond(void) {
    double bed[CELLS], corner = -SIDE * cell_size / 2;
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) {
            double x = corner + (column + 0.5) * cell_size, y = corner + (row + 0.5) * cell_size;
            bed[row * SIDE + column] = (x * x + y * y) / (25 * 25);
        }
    swe_mesh *mesh = NULL;
    check(swe_mesh_create_raster(SIDE, SIDE, cell_size, cell_size, corner, corner, bed, NULL, CELLS,
                                 &mesh));
    return mesh;
}

static swe_stepper *build_model(void) {
    swe_mesh *mesh = dig_pond();
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    check(swe_state_create(mesh, &state));
    check(swe_scheme_create("default", &scheme));
    check(swe_stepper_create(scheme, state, &stepper));
    check(swe_stepper_set_field(stepper, "roughness", &(double){0.03}, 1));
    check(swe_stepper_set_field(stepper, "infiltration", &seepage, 1));

    const double inlet[] = {0, 0, 8};
    size_t cells[CELLS], found = 0;
    check(swe_mesh_select(mesh, "circle", inlet, 3, cells, CELLS, &found));
    check(swe_stepper_add_inflow(stepper, "pump", cells, found));

    /* The stepper holds what it needs. */
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return stepper;
}

static double pond_level(const swe_state *state) {
    double levels[CELLS];
    check(swe_state_get(state, "level", levels, CELLS));
    return levels[MIDDLE];
}

static void stop_when_nearly_full(void *state, swe_progress *progress) {
    progress->status = pond_level(state) < 0.9 * target_level ? SWE_OK : SWE_CANCELLED;
}

static void fill(swe_stepper *stepper) {
    swe_state *state = swe_stepper_state(stepper);
    check(swe_stepper_set_inflow(stepper, "pump", pump_capacity));
    check(swe_stepper_set_progress(stepper, stop_when_nearly_full, state));
    swe_status status = swe_stepper_advance(stepper, 3600);
    if (status != SWE_CANCELLED) check(status);
    check(swe_stepper_set_progress(stepper, NULL, NULL));
    printf("Filled to %.3f m at %.0f s\n", pond_level(state), swe_state_time(state));
}

static void hold_level(swe_stepper *stepper, double end) {
    const swe_state *state = swe_stepper_state(stepper);
    while (swe_state_time(state) < end) {
        double wanted = pump_gain * (target_level - pond_level(state));
        check(swe_stepper_set_inflow(stepper, "pump", fmin(fmax(wanted, 0), pump_capacity)));
        check(swe_stepper_step(stepper, end));
    }
    printf("Held at %.3f m at %.0f s\n", pond_level(state), swe_state_time(state));
}

static void print_ledger(const swe_stepper *stepper) {
    double in = 0, out = 0, stored = 0, error = 0;
    for (size_t k = 0; swe_stepper_account_name(stepper, k); k++) {
        const char *account = swe_stepper_account_name(stepper, k);
        check(swe_stepper_get_account(stepper, account, &in, &out));
        if (in > 0 || out > 0) printf("%-14s %+9.3f m3\n", account, in - out);
    }
    check(swe_stepper_get_total(stepper, "volume_end", &stored));
    check(swe_stepper_get_total(stepper, "volume_error", &error));
    printf("%-14s %9.3f m3\n%-14s %9.1e m3\n", "stored", stored, "error", error);
}

int main(void) {
    swe_stepper *stepper = build_model();
    fill(stepper);
    hold_level(stepper, 1200);
    print_ledger(stepper);
    swe_stepper_release(stepper);
    return EXIT_SUCCESS;
}
