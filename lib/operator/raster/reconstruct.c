/* The second stage: a row's slopes, and for a one-step scheme its water half a step on. */
#include "core/error.h"
#include "operator/cells.h"
#include "operator/raster/stencil.h"

static swe_status predict(const pipeline *p, int j, span window) {
    const sweep *job = p->job;
    row *r = row_at(p, j);
    const size_t first = index_of(p, window.from), count = span_length(window);
    strip *scratch = p->work->scratch;

    prediction cells = {.start = {count, NULL, r->start.depth + first, r->start.velocity[X] + first,
                                  r->start.velocity[Y] + first},
                        .h = r->predicted.depth + first,
                        .u = r->predicted.velocity[X] + first,
                        .v = r->predicted.velocity[Y] + first,
                        .work = scratch};
    scratch += CELL_WORK_STRIPS;
    if (job->numerics->scheme->source_count > 0) cells.start.cell = swi_fetch_indices(p, j, window);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (job->exchanges[k].field)
            cells.exchanged[k] = swi_fetch(p, job->exchanges[k].field, j, window, 0, scratch[k]);
    if (job->friction != NO_FRICTION)
        cells.roughness =
            swi_fetch(p, job->numerics->roughness, j, window, UNUSED_ROUGHNESS, scratch[EXCHANGES]);
    return swi_predict_within_cells(job, &cells);
}

KERNEL(find_face_depth, (size_t first, size_t count, const double *depth, row_rises *r),
       (first, count, depth, r)) {
    FOR_EACH (k, count) {
        size_t i = first + k;
        r->face_depth[i] = depth[i] + 0.5 * (r->upper[DEPTH][i] - r->lower[DEPTH][i]);
    }
}

swe_status swi_reconstruct_row(const pipeline *p, int j, span window, const upcoming *next) {
    row *r = row_at(p, j);
    const size_t first = index_of(p, window.from);
    if (p->is_fused) {
        swi_rises_fused(p, j, window, next);
    } else {
        ask_for(next, 0, span_length(window));
        TRY(swi_rises_by_plugins(p, j, window));
    }
    if (p->job->mode == SWEEP_PREDICTED) TRY(predict(p, j, window));
    r->predicted.depth[first - 1] = r->predicted.depth[first]; /* as in swi_load_row */
    for (int axis = X; axis < AXES && !p->linear; axis++)
        find_face_depth(p->isa, first, span_length(window), midway(p, r)->depth, &r->rises[axis]);
    return SWE_OK;
}
