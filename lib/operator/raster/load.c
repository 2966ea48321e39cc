/* The first stage: a row's depths and velocities, and their differences across faces. */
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

typedef struct {
    const double *h, *qx, *qy, *bed;
} stored_row;

KERNEL(to_velocities, (size_t first, size_t count, const stored_row *stored, row *r),
       (first, count, stored, r)) {
    const stored_row in = *stored;
    double *depth = r->start.depth + first, *bed = r->bed + first, *inverses = r->per_depth + first;
    double *u = r->start.velocity[X] + first, *v = r->start.velocity[Y] + first;
    FOR_EACH (i, count) {
        double h = in.h[i], inverse = 1 / greater(h, DRY_DEPTH);
        double per_depth = h > DRY_DEPTH ? inverse : 0;
        depth[i] = h > DRY_DEPTH ? h : 0;
        u[i] = in.qx[i] * per_depth;
        v[i] = in.qy[i] * per_depth;
        bed[i] = in.bed[i];
        inverses[i] = per_depth;
    }
}

static void load_cells(const pipeline *p, int j, span cells) {
    if (is_empty(cells)) return;
    double *const *of = p->job->from->water.of;
    strip *scratch = p->work->scratch;
    const stored_row stored = {swi_fetch(p, of[MASS], j, cells, 0, scratch[0]),
                               swi_fetch(p, of[MOMENTUM_X], j, cells, 0, scratch[1]),
                               swi_fetch(p, of[MOMENTUM_Y], j, cells, 0, scratch[2]),
                               swi_fetch(p, p->grid->mesh.bed, j, cells, 0, scratch[3])};
    to_velocities(p->isa, index_of(p, cells.from), span_length(cells), &stored, row_at(p, j));
}

/* Only the vectors that reach beyond the raster go through a copy. */
void swi_load_row(const pipeline *p, int j, span window) {
    span within = window;
    if (within.from < 0) within.from += LANES;
    while (within.to > p->tiles->columns && within.to > within.from) within.to -= LANES;
    load_cells(p, j, (span){window.from, within.from});
    load_cells(p, j, within);
    load_cells(p, j, (span){within.to, window.to});
}

/* The level is differenced as depth plus bed, so that a high datum costs no precision. */
KERNEL(subtract, (size_t first, size_t count, const row *a, size_t back, const row *b, strip *jump),
       (first, count, a, back, b, jump)) {
    FOR_EACH (k, count) {
        size_t i = first + k, n = i - back;
        double deeper = b->start.depth[i] - a->start.depth[n];
        jump[DEPTH][i] = deeper;
        jump[LEVEL][i] = deeper + (b->bed[i] - a->bed[n]);
        jump[VELOCITY_X][i] = b->start.velocity[X][i] - a->start.velocity[X][n];
        jump[VELOCITY_Y][i] = b->start.velocity[Y][i] - a->start.velocity[Y][n];
    }
}

void swi_find_jumps(const pipeline *p, int axis, int j, span window) {
    const row *ahead = row_at(p, j), *behind = row_at(p, j - (axis == Y));
    const size_t back = axis == X;
    strip *jump = stencil_at(p, axis, j)->jump;
    subtract(p->isa, index_of(p, window.from), span_length(window), behind, back, ahead, jump);

    /* The first face along x has no cell behind it, and must not pass for a steep one. */
    for (size_t k = 0; axis == X && k < VARIABLES; k++) jump[k][index_of(p, window.from)] = 0;

    edge_range edges = swi_edges_in(p->edges, axis, j, window);
    for (const edge *e = edges.first; e < edges.end; e++) {
        size_t i = index_of(p, e->column);
        const rim_condition *rim = e->rim == NO_CELL ? NULL : &p->job->conditions[e->rim];
        if (rim && rim->kind != RIM_WALL) {
            for (size_t k = 0; k < VARIABLES; k++) jump[k][i] = e->outward * rim->jump[k];
            continue;
        }
        /* Beyond a wall lies the mirror image. */
        double inside = e->outward > 0 ? behind->start.velocity[axis][i - back]
                                       : ahead->start.velocity[axis][i];
        for (size_t k = 0; k < VARIABLES; k++) jump[k][i] = 0;
        jump[VELOCITY_X + axis][i] = -2 * e->outward * inside;
    }
}
