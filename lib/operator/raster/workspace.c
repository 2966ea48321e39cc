/* Lays a worker's strips out in one block. */
#include "core/memory.h"
#include "operator/raster/pipeline.h"

/* A cache line before each strip, for the stale neighbour of its first value and the last value of
 * the strip before. It also keeps strips from falling on the same cache sets. */
enum { PITCH = STRIP_CAPACITY + LANES, MOST_STRIPS = 148, DOUBLES = MOST_STRIPS * PITCH + LANES };

static double *take(double **next) {
    double *strip = *next + LANES;
    *next += PITCH;
    return strip;
}

static void take_water(double **next, row_water *w) {
    *w = (row_water){.depth = take(next)};
    for (int axis = X; axis < AXES; axis++) w->velocity[axis] = take(next);
}

static void take_stencil(double **next, row_axis *along, bool linear) {
    slopes *s = &along->slopes;
    for (size_t k = 0; k < VARIABLES; k++) {
        along->jump[k] = take(next);
        s->upper[k] = take(next);
        s->lower[k] = linear ? s->upper[k] : take(next);
        s->mean[k] = linear ? s->upper[k] : take(next);
    }
}

static void take_results(double **next, row_axis *along) {
    face_fluxes *f = &along->flux;
    double **strips[] = {&along->level_force, &f->mass,         &f->momentum,
                         &f->tangential,      &f->thrust[LEFT], &f->thrust[RIGHT]};
    for (size_t k = 0; k < COUNT_OF(strips); k++) *strips[k] = take(next);
}

swe_status swi_workspace_allocate(workspace *work, bool linear) {
    double *next = work->memory = swi_allocate_doubles(DOUBLES);
    if (!next) return SWE_NO_MEMORY;
    for (int j = 0; j < RING; j++) {
        row *r = &work->rows[j];
        take_water(&next, &r->start);
        take_water(&next, &r->predicted);
        r->bed = take(&next);
        r->per_depth = take(&next);
        for (int axis = X; axis < AXES; axis++) {
            /* Jumps and slopes are needed for one row along x and two along y, so rows share. */
            int rows_alive = axis == X ? 1 : 2;
            if (j < rows_alive) take_stencil(&next, &r->along[axis], linear);
            else r->along[axis] = work->rows[j - rows_alive].along[axis];
            take_results(&next, &r->along[axis]);
        }
    }
    for (face_side *s = work->faces.side; s <= &work->faces.side[RIGHT]; s++) {
        double **strips[] = {&s->depth, &s->normal,   &s->tangential,
                             &s->over,  &s->pressure, &s->celerity};
        for (size_t k = 0; k < COUNT_OF(strips); k++) *strips[k] = take(&next);
    }
    work->faces.step = take(&next);
    for (size_t k = 0; k < SCRATCH_STRIPS; k++) work->scratch[k] = take(&next);
    work->fastest = take(&next);
    work->infiltrated = take(&next);
    return SWE_OK;
}

void swi_workspace_clear(workspace *work) { memset(work->memory, 0, DOUBLES * sizeof(double)); }
