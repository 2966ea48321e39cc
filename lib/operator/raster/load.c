/* The first stage: a row's depths and velocities. */
#include "operator/raster/pipeline.h"

const double *swi_fetch(const pipeline *p, const double *field, int j, span window, double fill,
                        double *scratch) {
    const int columns = p->tiles->columns, source = wrapped(j, p->tiles->rows, p->edges->wraps[Y]);
    if (source < 0) {
        for (size_t i = 0; i < span_length(window); i++) scratch[i] = fill;
        return scratch;
    }
    const double *values = field + cell_index(p->tiles, source, 0);
    if (window.from >= 0 && window.to <= columns) return values + window.from;

    const span within = overlap(window, (span){0, columns});
    if (!is_empty(within))
        memcpy(scratch + (within.from - window.from), values + within.from,
               span_length(within) * sizeof *values);
    const span beyond[] = {overlap(window, (span){window.from, 0}),
                           overlap(window, (span){columns, window.to})};
    for (size_t end = 0; end < 2; end++)
        for (int column = beyond[end].from; column < beyond[end].to; column++) {
            int i = wrapped(column, columns, p->edges->wraps[X]);
            scratch[column - window.from] = i < 0 ? fill : values[i];
        }
    return scratch;
}

static int nearest(int index, int count, bool wraps) {
    int within = wrapped(index, count, wraps);
    return within >= 0 ? within : index < 0 ? 0 : count - 1;
}

const size_t *swi_fetch_indices(const pipeline *p, int j, span window) {
    int source = nearest(j, p->tiles->rows, p->edges->wraps[Y]);
    for (int column = window.from; column < window.to; column++)
        p->work->cell[column - window.from] =
            cell_index(p->tiles, source, nearest(column, p->tiles->columns, p->edges->wraps[X]));
    return p->work->cell;
}

KERNEL(to_velocities, (const pipeline *p, size_t first_cell, size_t count, row *r),
       (p, first_cell, count, r)) {
    double *const *of = p->job->from->water.of;
    const double *depth = of[MASS] + first_cell, *bed = p->grid->mesh.bed + first_cell;
    const double *qx = of[MOMENTUM_X] + first_cell, *qy = of[MOMENTUM_Y] + first_cell;
    FOR_EACH (i, count) {
        const double h = depth[i], per_depth = inverse_depth(h);
        r->start.depth[i] = h > DRY_DEPTH ? h : 0;
        r->start.velocity[X][i] = qx[i] * per_depth;
        r->start.velocity[Y][i] = qy[i] * per_depth;
        r->bed[i] = bed[i];
    }
}

static void repeat_cell(row *r, size_t cell, size_t from, size_t end) {
    for (size_t i = from; i < end; i++) {
        r->start.depth[i] = r->start.depth[cell];
        r->start.velocity[X][i] = r->start.velocity[X][cell];
        r->start.velocity[Y][i] = r->start.velocity[Y][cell];
        r->bed[i] = r->bed[cell];
    }
}

/* Beyond the raster stands the mirror image of its last cell, as a wall's slopes need. Beyond the
 * window the last cell is repeated, so that deep water there does not pass for a shore. */
void swi_load_row(const pipeline *p, int j, span window) {
    const int columns = p->tiles->columns, source = nearest(j, p->tiles->rows, p->edges->wraps[Y]);
    const span loaded = p->edges->wraps[X] ? window : overlap(window, (span){0, columns});
    row *r = row_at(p, j);
    for (int column = loaded.from; column < loaded.to;) {
        const int within = wrapped(column, columns, true);
        const size_t count =
            span_length(overlap((span){within, within + loaded.to - column}, (span){0, columns}));
        to_velocities(p->isa, p, cell_index(p->tiles, source, within), count,
                      SHIFTED(r, index_of(p, column)));
        column += (int)count;
    }
    const size_t first = index_of(p, loaded.from), end = index_of(p, loaded.to);
    repeat_cell(r, first, index_of(p, window.from) - 1, first);
    repeat_cell(r, end - 1, end, index_of(p, window.to) + 1);
    double *u = r->start.velocity[X], *v = r->start.velocity[Y];
    if (loaded.from > window.from) u[first - 1] = -u[first];
    if (loaded.to < window.to) u[end] = -u[end - 1];
    for (size_t i = first; source != j && !p->edges->wraps[Y] && i < end; i++) v[i] = -v[i];
}
