/* The second stage: a row's slopes, and for a one-step scheme its water half a step on. */
#include "core/error.h"
#include "operator/predict.h"
#include "operator/raster/pipeline.h"

/* h_t = −(h u)_x − (h v)_y,  u_t = −u u_x − v u_y − g η_x,  v_t = −u v_x − v v_y − g η_y. */
KERNEL(carry_on, (const pipeline *p, int j, size_t first, size_t count), (p, j, first, count)) {
    const double g = p->job->physics->gravity, half = 0.5 * p->job->dt;
    const double rx = half * p->per_length[X], ry = half * p->per_length[Y];
    row_water *now = &row_at(p, j)->start, *then = &row_at(p, j)->predicted;
    strip *sx = slopes_at(p, X, j).mean, *sy = slopes_at(p, Y, j).mean;
    FOR_EACH (k, count) {
        size_t i = first + k;
        double h = now->depth[i], u = now->velocity[X][i], v = now->velocity[Y][i];
        double ux = sx[VELOCITY_X][i], vy = sy[VELOCITY_Y][i];
        then->depth[i] = h - (rx * (u * sx[DEPTH][i] + h * ux) + ry * (v * sy[DEPTH][i] + h * vy));
        then->velocity[X][i] =
            u - (rx * (u * ux + g * sx[LEVEL][i]) + ry * (v * sy[VELOCITY_X][i]));
        then->velocity[Y][i] =
            v - (ry * (v * vy + g * sy[LEVEL][i]) + rx * (u * sx[VELOCITY_Y][i]));
    }
}

static swe_status predict(const pipeline *p, int j, span window) {
    const sweep *job = p->job;
    row *r = row_at(p, j);
    const size_t first = index_of(p, window.from), count = span_length(window);
    strip *scratch = p->work->scratch;
    carry_on(p->isa, p, j, first, count);

    prediction cells = {.start = {count, NULL, r->start.depth + first, r->start.velocity[X] + first,
                                  r->start.velocity[Y] + first},
                        .h = r->predicted.depth + first,
                        .u = r->predicted.velocity[X] + first,
                        .v = r->predicted.velocity[Y] + first,
                        .work = scratch};
    scratch += CELL_WORK_STRIPS;
    if (job->physics->scheme->source_count > 0) cells.start.cell = swi_fetch_indices(p, j, window);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (job->exchanges[k].field)
            cells.exchanged[k] = swi_fetch(p, job->exchanges[k].field, j, window, 0, scratch[k]);
    if (job->friction != NO_FRICTION)
        cells.roughness =
            swi_fetch(p, job->physics->roughness, j, window, UNUSED_ROUGHNESS, scratch[EXCHANGES]);
    return swi_predict_within_cells(job, &cells);
}

/* With the mean of the two faces' depths, this is on a flat bed just their difference in pressure.
 */
KERNEL(find_level_force, (const pipeline *p, int j, size_t first, size_t count),
       (p, j, first, count)) {
    row *r = row_at(p, j);
    const double g = p->job->physics->gravity, *depth = midway(p, r)->depth;
    const slopes s[AXES] = {slopes_at(p, X, j), slopes_at(p, Y, j)};
    if (p->linear) {
        FOR_EACH (k, count) {
            double weight = g * greater(0, depth[first + k]);
            r->level_force[X][first + k] = weight * s[X].mean[LEVEL][first + k];
            r->level_force[Y][first + k] = weight * s[Y].mean[LEVEL][first + k];
        }
        return;
    }
    for (int axis = X; axis < AXES; axis++)
        FOR_EACH (k, count) {
            size_t i = first + k;
            double bulge = 0.25 * (s[axis].upper[DEPTH][i] - s[axis].lower[DEPTH][i]);
            r->level_force[axis][i] = g * greater(0, depth[i] + bulge) * s[axis].mean[LEVEL][i];
        }
}

swe_status swi_reconstruct_row(const pipeline *p, int j, span window) {
    const row *r = row_at(p, j);
    const size_t first = index_of(p, window.from), count = span_length(window);
    swi_find_jumps(p, X, j, window);
    for (int axis = X; axis < AXES; axis++) {
        const slope_stencil stencil = {.first = first,
                                       .count = count,
                                       .next = axis == X,
                                       .depth = r->start.depth,
                                       .per_depth = r->per_depth,
                                       .behind = stencil_at(p, axis, j)->jump,
                                       .ahead = stencil_at(p, axis, j + 1)->jump};
        const slopes found = slopes_at(p, axis, j);
        TRY(swi_find_slopes(p->job->physics, &stencil, &found));
    }
    if (p->job->mode == SWEEP_PREDICTED) TRY(predict(p, j, window));
    find_level_force(p->isa, p, j, first, count);
    return SWE_OK;
}
