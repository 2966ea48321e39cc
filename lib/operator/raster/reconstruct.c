/* A row's slopes and its water half a step on, where the kernels need help: at the ghost states,
 * and with plug-ins. */
#include "core/error.h"
#include "operator/raster/pipeline.h"
#include "operator/slopes.h"

static void find_ghosts(const pipeline *p, int j, span window) {
    const block_edges *marks = edges_of_row(&p->rows, j);
    uint32_t open = 0;
    for (size_t k = index_of(p, window.from) / BLOCK; k < index_of(p, window.to) / BLOCK; k++)
        open |= marks[k].open & ~marks[k].walls;
    for (int axis = X; open && axis < AXES; axis++)
        for (int way = BEHIND; way < WAYS; way++) {
            const edge_range edges = edges_in(p->edges, axis, axis == Y ? j + way : j, window);
            for (const edge *e = edges.first; e < edges.end; e++) {
                if (e->boundary_index == NO_CELL) continue;
                const double *jump = p->job->numerics->conditions[e->boundary_index].jump.of;
                const deltas turned = {
                    {jump[DEPTH], jump[LEVEL], jump[VELOCITY_X + axis], jump[VELOCITY_Y - axis]}};
                put_deltas(p->rows.work->jump[axis][way],
                           index_of(p, axis == X ? e->column - way : e->column),
                           scaled_by(e->outward, turned));
            }
        }
}

const size_t *swi_list_row_cells(const pipeline *p, int j, span window) {
    const size_t start = row_start(&p->rows, j);
    for (int column = window.from; column < window.to; column++)
        p->work->cell[column - window.from] = start + (size_t)nearest(&p->rows, X, column);
    return p->work->cell;
}

/* A window of one of the mesh's fields, which is copied to `scratch` if it passes the raster's end.
 */
static const double *window_of(const pipeline *p, const double *field, int j, span window,
                               double *scratch) {
    const double *values = field + row_start(&p->rows, j);
    const span within = overlap(window, (span){0, p->tiles->columns});
    if (span_length(within) == span_length(window)) return values + window.from;
    memcpy(scratch + (within.from - window.from), values + within.from,
           span_length(within) * sizeof *values);
    for (int column = window.from; column < within.from; column++)
        scratch[column - window.from] = values[nearest(&p->rows, X, column)];
    for (int column = within.to; column < window.to; column++)
        scratch[column - window.from] = values[nearest(&p->rows, X, column)];
    return scratch;
}

static swe_status predict_within_cells(const pipeline *p, int j, span window) {
    const sweep *job = p->job;
    row_strips *r = SHIFTED(row_at(&p->rows, j), index_of(p, window.from));
    strip *scratch = p->work->scratch + CELL_WORK_STRIPS;
    prediction cells = {.start = {span_length(window), NULL, r->start.depth, r->start.velocity[X],
                                  r->start.velocity[Y]},
                        .h = r->midway.depth,
                        .u = r->midway.velocity[X],
                        .v = r->midway.velocity[Y],
                        .work = p->work->scratch};
    if (job->numerics->scheme->source_count > 0)
        cells.start.cell = swi_list_row_cells(p, j, window);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (job->exchanges[k].field)
            cells.exchanged[k] = window_of(p, job->exchanges[k].field, j, window, scratch[k]);
    if (job->friction != NO_FRICTION)
        cells.roughness = window_of(p, job->numerics->roughness, j, window, scratch[EXCHANGES]);
    return swi_predict_within_cells(job, &cells);
}

static swe_status find_plugin_slopes(const pipeline *p, row_run run) {
    row_work *work = p->rows.work;
    p->kernels->find_jumps(&p->rows, run);
    for (int axis = X; axis < AXES; axis++) {
        const slope_stencil stencil = {.first = run.first,
                                       .count = run.end - run.first,
                                       .depth = row_at(&p->rows, run.j)->start.depth,
                                       .per_depth = work->per_depth,
                                       .bend = work->bend,
                                       .behind = work->jump[axis][BEHIND],
                                       .ahead = work->jump[axis][AHEAD]};
        strip *ahead = slopes_at(&p->rows, run.j)->half[axis][AHEAD];
        const slopes linear = {ahead, ahead, ahead},
                     apart = {slopes_at(&p->rows, run.j)->half[axis][BEHIND], ahead,
                              p->work->mean_slope};
        TRY(swi_find_slopes(p->job->numerics, &stencil, p->rows.is_linear ? &linear : &apart));
    }
    return SWE_OK;
}

swe_status swi_reconstruct_row(const pipeline *p, int j, blocks set) {
    span w;
    p->rows.work->wet.count = 0;
    FOR_WINDOWS (set) {
        find_ghosts(p, j, w);
        p->kernels->find_wet(&p->rows, run_of(p, j, w));
        if (p->rows.limiter == PLUGIN_SLOPES) TRY(find_plugin_slopes(p, run_of(p, j, w)));
    }
    p->kernels->reconstruct(&p->rows, j);
    if (p->rows.predicts && p->finishes_in_batches)
        FOR_WINDOWS (set) TRY(predict_within_cells(p, j, w));
    return SWE_OK;
}
