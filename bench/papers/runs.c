#include "runs.h"

#include <stdlib.h>
#include <time.h>

typedef struct holding {
    struct holding *next;
    swe_scheme *scheme;
    swe_stepper *stepper;
    double values[];
} holding;

static holding *held;

static holding *hold(size_t values) {
    holding *made = calloc(1, sizeof *made + values * sizeof(double));
    if (!made) abandon("out of memory");
    made->next = held;
    return held = made;
}

void release_runs(void) {
    while (held) {
        holding *last = held;
        held = last->next;
        swe_scheme_release(last->scheme);
        swe_stepper_release(last->stepper);
        free(last);
    }
}

double *new_array(size_t count) { return hold(count)->values; }

const swe_scheme *new_scheme(method by) {
    swe_scheme **scheme = &hold(0)->scheme;
    must(swe_scheme_create(by.preset, scheme));
    if (by.flux) must(swe_scheme_choose(*scheme, "flux", by.flux));
    if (by.limiter) must(swe_scheme_choose(*scheme, "limiter", by.limiter));
    if (by.bed) must(swe_scheme_choose(*scheme, "bed", by.bed));
    if (by.reconstruction) must(swe_scheme_choose(*scheme, "reconstruction", by.reconstruction));
    if (by.integrator) must(swe_scheme_choose(*scheme, "integrator", by.integrator));
    if (by.local_stepping) must(swe_scheme_choose(*scheme, "local_stepping", by.local_stepping));
    if (by.no_entropy_fix) must(swe_scheme_set_parameter(*scheme, "entropy_fix", 0));
    return *scheme;
}

static const double *read_mesh(const swe_mesh *mesh, const char *field) {
    double *values = new_array(swe_mesh_cell_count(mesh));
    must(swe_mesh_get(mesh, field, values, swe_mesh_cell_count(mesh)));
    return values;
}

run adopt_run(swe_stepper *stepper) {
    hold(0)->stepper = stepper;
    must(swe_stepper_set_option(stepper, "threads", 1));
    swe_state *state = swe_stepper_state(stepper);
    const swe_mesh *mesh = swe_state_mesh(state);
    return (run){.stepper = stepper,
                 .state = state,
                 .cells = swe_mesh_cell_count(mesh),
                 .x = read_mesh(mesh, "x"),
                 .y = read_mesh(mesh, "y"),
                 .size = read_mesh(mesh, "size")};
}

run start_run(swe_mesh *mesh, method by) {
    swe_state *state = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = swe_state_create(mesh, &state);
    if (status == SWE_OK) status = swe_stepper_create(new_scheme(by), state, &stepper);
    swe_state_release(state);
    swe_mesh_release(mesh);
    must(status);
    const run r = adopt_run(stepper);
    must(swe_stepper_set_option(stepper, "gravity", by.gravity > 0 ? by.gravity : GRAVITY));
    must(swe_stepper_set_option(stepper, "cfl", by.cfl));
    must(swe_stepper_set_option(stepper, "dt", by.dt));
    if (by.roughness > 0) must(swe_stepper_set_field(stepper, "roughness", &by.roughness, 1));
    return r;
}

double advance_timed(const run *r, double time) {
    must(swe_stepper_prepare(r->stepper));
    const clock_t start = clock();
    must(swe_stepper_advance(r->stepper, time));
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

double *read_field(const run *r, const char *field) {
    double *values = new_array(r->cells);
    must(swe_state_get(r->state, field, values, r->cells));
    return values;
}

double read_total(const run *r, const char *total) {
    double value = NAN;
    must(swe_stepper_get_total(r->stepper, total, &value));
    return value;
}

double *read_gauge(const run *r, const char *gauge, const char *field, size_t count) {
    double *values = new_array(count);
    size_t found = 0;
    must(swe_stepper_get_gauge(r->stepper, gauge, field, values, count, &found));
    if (found != count) abandon("a gauge has the wrong number of records");
    return values;
}

double lost_volume(const run *r) {
    return fabs(1 - read_total(r, "volume_end") / read_total(r, "volume_start"));
}

double *sample_field(const run *r, const char *field, const double *x, size_t count) {
    const double *known = read_field(r, field);
    double *values = new_array(count);
    for (size_t k = 0; k < count; k++) {
        size_t n = 0;
        while (n + 2 < r->cells && r->x[n + 1] < x[k]) n++;
        const double along = (x[k] - r->x[n]) / (r->x[n + 1] - r->x[n]);
        values[k] = known[n] + (known[n + 1] - known[n]) * fmin(1, fmax(0, along));
    }
    return values;
}

double *coarsen_square(const run *r, const char *field, size_t side) {
    const size_t fine = (size_t)lround(sqrt((double)r->cells)), block = fine / side;
    const double *values = read_field(r, field);
    double *mean = new_array(side * side);
    for (size_t k = 0; k < r->cells; k++)
        mean[k / fine / block * side + k % fine / block] += values[k] / (double)(block * block);
    return mean;
}

double ledger_error(const run *r) {
    return fabs(read_total(r, "volume_error")) /
           (read_total(r, "volume_start") + read_total(r, "volume_in"));
}
