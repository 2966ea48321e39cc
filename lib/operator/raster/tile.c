/* Finds where a tile's water can change, and runs the stages over just those columns. */
#include "operator/raster/tile.h"

#include "core/error.h"

enum { MARGIN = ROW_HALO + 2, PLANNED_ROWS = TILE_HEIGHT + 2 * MARGIN };

/* reach[n] has, for each row, the columns that are updated within n rows of it. */
typedef struct {
    span reach[ROW_HALO + 1][PLANNED_ROWS];
    int first_row;
} plan;

static span wet_or_fed(const pipeline *p, int j, size_t across) {
    int source = wrapped(j, p->tiles->rows, p->edges->wraps[Y]);
    if (source < 0) return (span){0};
    size_t index = strip_index(p->tiles, source, across);
    return hull(hull(p->job->from->used[index], p->job->base->used[index]), p->job->fed[index]);
}

static bool may_hold_water(const pipeline *p, int j, int column) {
    int source = wrapped(column, p->tiles->columns, p->edges->wraps[X]);
    if (source < 0) return false;
    span wet = wet_or_fed(p, j, (size_t)(source / p->tiles->strip_width));
    return wet.from <= source && source < wet.to;
}

/* Water moves at most one cell in a sweep. */
static span columns_to_update(const pipeline *p, int j, span active) {
    const span all = p->tile.columns;
    const size_t across = p->tile.across;
    if (is_empty(active)) return (span){0};
    span cells = hull(widened(wet_or_fed(p, j, across), 1),
                      hull(wet_or_fed(p, j - 1, across), wet_or_fed(p, j + 1, across)));
    if (may_hold_water(p, j, all.from - 1)) cells = hull(cells, (span){all.from, all.from + 1});
    if (may_hold_water(p, j, all.to)) cells = hull(cells, (span){all.to - 1, all.to});
    cells = overlap(cells, active);
    if (is_empty(cells)) return (span){0};
    return (span){cells.from / LANES * LANES, (cells.to + LANES - 1) / LANES * LANES};
}

static span window(const plan *planned, int reach, int j) {
    return widened(planned->reach[reach][j - planned->first_row], COLUMN_HALO);
}

/* The faces between rows j − 1 and j, for the rows within `reach` of an update. */
static span window_between(const plan *planned, int reach, int j) {
    return hull(window(planned, reach, j - 1), window(planned, reach, j));
}

/* A tile's rows lie too far apart for the processor to see the next one coming. */
INLINE void prefetch(const pipeline *p, const double *field, int j, span columns) {
    span within = overlap(columns, (span){0, p->tiles->columns});
    if (!field || j < 0 || j >= p->tiles->rows || is_empty(within)) return;
    const double *values = field + cell_index(p->tiles, j, within.from);
    for (size_t i = 0; i < span_length(within); i += LANES) __builtin_prefetch(values + i, 0, 2);
}

/* Loads row j, and takes each of the rows before it through its next stage. What the next round
 * needs is asked for a little at a time, so that it comes while the stages compute. */
static swe_status advance_stages(const pipeline *p, const plan *planned, int j) {
    double *const *from = p->job->from->water.of, *const *to = p->job->to->water.of;
    const span loaded = window(planned, 3, j), written = window(planned, 0, j - 2);
    if (!is_empty(loaded)) swi_load_row(p, j, loaded);
    prefetch(p, from[MASS], j + 1, loaded);
    span w = window_between(planned, 2, j);
    if (!is_empty(w)) swi_find_jumps(p, Y, j, w);
    prefetch(p, from[MOMENTUM_X], j + 1, loaded);
    prefetch(p, p->job->physics->roughness, j, loaded);

    w = window(planned, 2, j - 1);
    if (!is_empty(w)) TRY(swi_reconstruct_row(p, j - 1, w));
    prefetch(p, from[MOMENTUM_Y], j + 1, loaded);
    prefetch(p, p->grid->mesh.bed, j + 1, loaded);
    w = window(planned, 1, j - 1);
    if (!is_empty(w)) TRY(swi_find_fluxes(p, X, j - 1, w));
    prefetch(p, to[MASS], j - 2, written);
    prefetch(p, to[MOMENTUM_X], j - 2, written);
    w = window_between(planned, 1, j - 1);
    if (!is_empty(w)) TRY(swi_find_fluxes(p, Y, j - 1, w));
    prefetch(p, to[MOMENTUM_Y], j - 2, written);

    w = window(planned, 1, j - 2);
    if (!is_empty(w) && p->job->mode != SWEEP_RATE) swi_drain_row(p, j - 2, w);
    return SWE_OK;
}

swe_status swi_sweep_tile(const pipeline *p, const span *active, uint64_t *flux_count) {
    const span rows = p->tile.rows;
    plan planned = {.first_row = rows.from - MARGIN};
    span *updated = planned.reach[0] + MARGIN;
    *flux_count = 0;
    for (int j = rows.from; j < rows.to; j++) {
        span *columns = &updated[j - rows.from];
        *columns = columns_to_update(p, j, active[strip_index(p->tiles, j, p->tile.across)]);
        span cells = overlap(*columns, p->tile.columns);
        swi_vector_open_strip(p->job->to, p->tiles, j, p->tile.across, cells);
        *flux_count += AXES * span_length(cells);
    }
    if (*flux_count == 0) return SWE_OK;

    for (size_t n = 1; n <= ROW_HALO; n++)
        for (size_t k = 1; k < span_length(rows) + (size_t)2 * MARGIN - 1; k++) {
            const span *nearer = planned.reach[n - 1];
            planned.reach[n][k] = hull(nearer[k], hull(nearer[k - 1], nearer[k + 1]));
        }
    for (int j = rows.from - ROW_HALO; j < rows.to + ROW_HALO; j++) {
        TRY(advance_stages(p, &planned, j));
        if (j - ROW_HALO < rows.from) continue;
        span cells = overlap(updated[j - ROW_HALO - rows.from], p->tile.columns);
        if (!is_empty(cells)) TRY(swi_update_row(p, j - ROW_HALO, cells));
    }
    return SWE_OK;
}
