/* The method of lines. The library gives the values at faces and the steps in time, and the host
 * gives the fluxes. */
#include "law.h"

#include <stdlib.h>

enum { MOST_RADIUS = 4, GHOSTS = MOST_RADIUS + 1, LINE_WORK = 4 };

typedef struct {
    const scalar_law *law;
    const swe_reconstruction *method;
    size_t side;
    /* Work space for one row or column. All but `work` have room for its ghost cells. */
    double *u, *rise, *lower, *upper, *flux, *corrected, *work;
} host;

/* Ghost cells wrap round, or repeat the cell at an open side. */
static void gather_line(const host *h, const double *values, size_t stride) {
    for (size_t k = 0; k < h->side; k++) h->u[GHOSTS + k] = values[k * stride];
    const size_t back = h->law->periodic ? h->side : 1;
    for (size_t k = GHOSTS; k-- > 0;) h->u[k] = h->u[k + back];
    for (size_t k = GHOSTS + h->side; k < h->side + 2 * GHOSTS; k++) h->u[k] = h->u[k - back];
}

/* The slopes of the line's cells, and of one ghost at each end. */
static swe_status find_slopes(const host *h) {
    const size_t radius = (size_t)h->method->radius;
    const double *differences[2 * MOST_RADIUS];
    for (size_t k = 0; k + 1 < h->side + 2 * GHOSTS; k++) h->rise[k] = h->u[k + 1] - h->u[k];
    for (size_t k = 0; k < 2 * radius; k++) differences[k] = h->rise + MOST_RADIUS - radius + k;
    swe_reconstruction_batch batch = {.size = sizeof batch,
                                      .status = SWE_UNFINISHED,
                                      .count = h->side + 2,
                                      .differences = differences,
                                      .limiter = swe_limiter_find("mc"),
                                      .lower = h->lower,
                                      .upper = h->upper};
    h->method->reconstruct(NULL, &batch);
    return batch.status;
}

/* The Padé stage of a compact scheme. */
static swe_status correct_fluxes(const host *h) {
    swe_line_batch line = {.size = sizeof line,
                           .status = SWE_UNFINISHED,
                           .periodic = h->law->periodic,
                           .count = h->side + 1,
                           .flux = h->flux,
                           .corrected = h->corrected,
                           .work = h->work};
    h->method->correct_line(NULL, &line);
    return line.status;
}

/* Takes the flux's derivative along one row or column from the rates. */
static swe_status sweep_line(const host *h, int axis, size_t line, swe_rate_batch *batch) {
    const size_t first = axis == ALONG_X ? line * h->side : line,
                 stride = axis == ALONG_X ? 1 : h->side;
    gather_line(h, batch->values + first, stride);
    swe_status status = find_slopes(h);
    if (status != SWE_OK) return status;

    const double *u = h->u + GHOSTS - 1, across = cell_centre(h->law, h->side, line);
    for (size_t k = 0; k <= h->side; k++)
        h->flux[k] =
            h->law->flux(axis, across, u[k] + h->upper[k] / 2, u[k + 1] - h->lower[k + 1] / 2);
    if (h->method->correct_line) status = correct_fluxes(h);

    const double *flux = h->method->correct_line ? h->corrected : h->flux,
                 per_length = (double)h->side / (h->law->to - h->law->from);
    for (size_t k = 0; k < h->side; k++)
        batch->rates[first + k * stride] -= (flux[k + 1] - flux[k]) * per_length;
    return status;
}

static void find_rate(void *data, swe_rate_batch *batch) {
    const host *h = data;
    const int axes = h->law->planar ? 2 : 1;
    const size_t lines = h->law->planar ? h->side : 1;
    for (size_t k = 0; k < batch->count; k++) batch->rates[k] = 0;
    batch->status = SWE_OK;
    for (int axis = 0; axis < axes; axis++)
        for (size_t line = 0; line < lines && batch->status == SWE_OK; line++)
            batch->status = sweep_line(h, axis, line, batch);
}

void sample_law(const scalar_law *law, size_t side, double time, double *u) {
    for (size_t k = 0; k < cell_count(law, side); k++)
        u[k] = law->exact(cell_centre(law, side, k % side), cell_centre(law, side, k / side), time);
}

static swe_status integrate(host *h, const swe_integrator *integrator, double dt, double *u) {
    const swe_equations equations = {.size = sizeof equations,
                                     .columns = h->side,
                                     .rows = h->law->planar ? h->side : 1,
                                     .fields = 1,
                                     .reach = (size_t)h->method->radius + 1,
                                     .periodic_x = h->law->periodic,
                                     .periodic_y = h->law->periodic && h->law->planar,
                                     .rate = find_rate};
    swe_solver *solver = NULL;
    double time = 0;
    sample_law(h->law, h->side, time, u);
    swe_status status = swe_solver_create(&equations, h, integrator, NULL, &solver);
    if (status == SWE_OK) status = swe_solver_set_option(solver, "dt", dt);
    if (status == SWE_OK)
        status = swe_solver_advance(solver, &time, h->law->end, u, cell_count(h->law, h->side));
    swe_solver_release(solver);
    return status;
}

swe_status solve_law(const scalar_law *law, scalar_method by, double *u) {
    const swe_integrator *integrator = swe_integrator_find(by.integrator);
    host h = {.law = law, .method = swe_reconstruction_find(by.reconstruction), .side = by.side};
    if (!integrator || !h.method) return SWE_UNKNOWN_NAME;

    double **arrays[] = {&h.u, &h.rise, &h.lower, &h.upper, &h.flux, &h.corrected, &h.work};
    const size_t count = sizeof arrays / sizeof *arrays, room = by.side + 2 * GHOSTS;
    double *space = calloc((count - 1 + LINE_WORK) * room, sizeof *space);
    if (!space) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count; k++) *arrays[k] = space + k * room;
    const swe_status status = integrate(&h, integrator, by.dt, u);
    free(space);
    return status;
}
