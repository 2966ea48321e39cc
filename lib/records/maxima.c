/* Each cell's peak depth, and the time at which the flood arrived. */
#include "core/kernel.h"
#include "core/memory.h"
#include "stepper/stepper.h"

swe_status swi_maxima_allocate(const swe_mesh *mesh, maxima *made) {
    double **arrays[] = {&made->start, &made->peak, &made->mark, &made->arrival};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) {
        *arrays[k] = swi_allocate_doubles(mesh->cell_count);
        if (!*arrays[k]) return SWE_NO_MEMORY;
    }
    return SWE_OK;
}

void swi_maxima_free(maxima *freed) {
    free(freed->start);
    free(freed->peak);
    free(freed->mark);
    free(freed->arrival);
}

void swi_maxima_set_marks(swe_stepper *stepper) {
    const maxima *m = &stepper->maxima;
    const swe_mesh *mesh = stepper->mesh;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        m->mark[cell] = mass_of_depth(
            mesh, cell, depth_of_mass(mesh, cell, m->start[cell]) + stepper->option[ARRIVAL_DEPTH]);
}

void swi_maxima_start(swe_stepper *stepper) {
    const maxima *m = &stepper->maxima;
    for (size_t cell = 0; cell < stepper->mesh->cell_count; cell++) {
        m->start[cell] = m->peak[cell] = stepper->state->water.of[MASS][cell];
        m->arrival[cell] = NAN;
    }
    swi_maxima_set_marks(stepper);
}

typedef struct {
    size_t count;
    const double *depth, *mark;
    double *peak;
} peak_strip;

KERNEL(raise_peaks, (const peak_strip *cells, bool *any_arrived), (cells, any_arrived)) {
    const peak_strip s = *cells;
    int64_t arrived = 0;
    FOR_EACH (i, s.count) {
        double mark = s.mark[i], peak = greater(s.peak[i], s.depth[i]);
        arrived |= (s.peak[i] < mark ? peak : -1) >= mark;
        s.peak[i] = peak;
    }
    *any_arrived = arrived != 0;
}

KERNEL(time_arrivals, (const maxima *m, const interval *step, size_t first, size_t count),
       (m, step, first, count)) {
    const double start = step->start, end = step->end;
    const double *before = step->before->water.of[MASS] + first,
                 *after = step->after->water.of[MASS] + first;
    const double *marks = m->mark + first;
    double *arrival = m->arrival + first;
    FOR_EACH (i, count) {
        double mark = marks[i], known = arrival[i];
        double along = greater(0, mark - before[i]) / greater(TINY, after[i] - before[i]);
        double time = after[i] >= mark ? start + along * (end - start) : NAN;
        arrival[i] = known > -INFINITY ? known : time;
    }
}

void swi_maxima_update_cells(const maxima *m, int32_t isa, const interval *step, size_t first,
                             size_t count) {
    const peak_strip cells = {count, step->after->water.of[MASS] + first, m->mark + first,
                              m->peak + first};
    bool any_arrived = false;
    raise_peaks(isa, &cells, &any_arrived);
    if (any_arrived) time_arrivals(isa, m, step, first, count);
}

typedef struct {
    swe_stepper *stepper;
    const interval *step;
    const span *changed;
} update;

/* A flood's strips are too short for the processor to see them coming. */
static void ask_for_strip(const update *u, size_t index) {
    const tiling *tiles = &u->stepper->op->tiles;
    if (index >= tiles->strip_count) return;
    const size_t first =
        cell_index(tiles, (int)(index / tiles->strips_in_row), u->changed[index].from);
    for (size_t i = 0; i < span_length(u->changed[index]) && i < (size_t)8 * LANES; i += LANES) {
        __builtin_prefetch(u->step->after->water.of[MASS] + first + i);
        __builtin_prefetch(u->stepper->maxima.peak + first + i);
        __builtin_prefetch(u->stepper->maxima.mark + first + i);
    }
}

/* A tile's worth of strips, but in the order of memory. */
static swe_status update_strips(void *context, size_t index, size_t worker) {
    (void)worker;
    const update *u = context;
    const tiling *tiles = &u->stepper->op->tiles;
    const size_t each = (size_t)tiles->tile_height, end = (index + 1) * each;
    for (size_t k = index * each; k < end && k < tiles->strip_count; k++) {
        ask_for_strip(u, k + 2);
        span wet = u->changed[k];
        int row = (int)(k / tiles->strips_in_row);
        if (!is_empty(wet))
            swi_maxima_update_cells(&u->stepper->maxima, u->stepper->numerics.isa, u->step,
                                    cell_index(tiles, row, wet.from), span_length(wet));
    }
    return SWE_OK;
}

void swi_maxima_update(swe_stepper *stepper, const interval *step) {
    const mesh_operator *op = stepper->op;
    update u = {stepper, step,
                op->kind->changed ? op->kind->changed(op, step->before, step->after)
                                  : step->after->used};
    (void)swi_pool_run(stepper->numerics.pool, stepper->op->tiles.tile_count, update_strips, &u);
}
