/* Finds where a tile's water can change, and runs the stages over just those columns. */
#include "operator/raster/tile.h"

#include "core/error.h"
#include "operator/raster/share.h"
#include "operator/raster/stencil.h"

enum { MARGIN = 2 * ROW_HALO, PLANNED_ROWS = TALLEST_TASK + 2 * MARGIN };

/* reach[n] has, for each row, the blocks that are updated within n rows of it. */
typedef struct {
    blocks reach[ROW_HALO + 1][PLANNED_ROWS];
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
    return overlap(cells, active);
}

static blocks blocks_to_update(const pipeline *p, int j, span active) {
    const int origin = p->tile.columns.from;
    blocks awake = blocks_near(p->tiles, p->rest->stirring, j, p->tile.across);
    if (p->edges->wraps[X])
        awake |= 1 | blocks_of((span){p->tile.columns.to - 1, p->tile.columns.to}, origin);
    if (p->edges->wraps[Y] && (j == 0 || j == p->tiles->rows - 1)) awake = ALL_BLOCKS;
    return awake ? bridged(awake & blocks_of(columns_to_update(p, j, active), origin)) : 0;
}

static void close_strip(const pipeline *p, int j, blocks updated) {
    swi_note_swept(p, j, updated);
    if (p->job->mode != SWEEP_RATE) swi_vector_trim_strip(p->job->to, p->tiles, j, p->tile.across);
}

/* Readies a strip of the result for these blocks to be written, and fills in the rest. */
static void open_strip(const pipeline *p, int j, blocks updated) {
    const int origin = p->tile.columns.from;
    const size_t index = strip_index(p->tiles, j, p->tile.across);
    p->infiltrated[index] = 0;
    if (p->rest->continues && !updated && !p->rest->swept[index]) {
        swi_sleep_on(p, j);
        return;
    }
    blocks kept = p->rest->spares_water ? blocks_of(p->job->from->used[index], origin) : 0;
    if (p->rest->continues) kept |= p->rest->swept[index]; /* they may have run dry */
    const span written = overlap(columns_around(updated | kept, origin), p->tile.columns);
    swi_vector_open_strip(p->job->to, p->tiles, j, p->tile.across, written);
    swi_keep_sleeping(p, j, blocks_of(written, origin) & ~updated);
    if (!updated) close_strip(p, j, 0);
}

static blocks near(const plan *planned, int reach, int j) {
    return planned->reach[reach][j - planned->first_row];
}

/* For the faces between rows j − 1 and j. */
static blocks near_either(const plan *planned, int reach, int j) {
    return bridged(near(planned, reach, j - 1) | near(planned, reach, j));
}

static bool take_window(const pipeline *p, blocks *left, span *window) {
    if (!take_run(left, p->tile.columns.from, window)) return false;
    *window = widened(*window, COLUMN_HALO);
    return true;
}

/* Runs a statement with each run of a set of blocks, and its halo, as `w`. */
#define FOR_WINDOWS(set) for (blocks left = (set); take_window(p, &left, &w);)

/* Of those fields that there are, if row j has any of these columns. */
static upcoming pieces(const pipeline *p, int j, span columns, size_t count,
                       const double *const *fields) {
    upcoming found = {0};
    if (j < 0 || j >= p->tiles->rows - 1 || is_empty(columns)) return found;
    const size_t first = cell_index(p->tiles, j, columns.from < 0 ? 0 : columns.from);
    for (size_t n = 0; n < count; n++)
        if (fields[n]) found.of[found.count++] = fields[n] + first;
    return found;
}

/* Loads row j, and takes each of the rows before it through its next stage. */
static swe_status advance_stages(const pipeline *p, const plan *planned, int j) {
    double *const *from = p->job->from->water.of, *const *to = p->job->to->water.of;
    const double *const read[] = {from[MASS], from[MOMENTUM_X], from[MOMENTUM_Y],
                                  p->grid->mesh.bed};
    const double *const later[] = {to[MASS], to[MOMENTUM_X], to[MOMENTUM_Y],
                                   p->job->numerics->roughness};
    span w;
    links_at(p, j - 1)->count = 0;
    links_at(p, j - 1)->is_rough = false;
    FOR_WINDOWS (near(planned, 3, j)) swi_load_row(p, j, w);
    FOR_WINDOWS (p->is_fused ? 0 : near_either(planned, 2, j)) swi_find_jumps(p, Y, j, w);
    FOR_WINDOWS (near(planned, 2, j - 1)) {
        const upcoming next = pieces(p, j + 1, w, 4, read);
        TRY(swi_reconstruct_row(p, j - 1, w, &next));
    }
    FOR_WINDOWS (near(planned, 1, j - 1)) {
        const upcoming next = pieces(p, j - 1, w, 2, later);
        TRY(swi_find_fluxes(p, X, j - 1, w, &next));
    }
    FOR_WINDOWS (near_either(planned, 1, j - 1)) {
        const upcoming next = pieces(p, j, w, 2, later + 2);
        TRY(swi_find_fluxes(p, Y, j - 1, w, &next));
        swi_link_banks(p, j - 1, w);
    }
    FOR_WINDOWS (p->job->mode == SWEEP_RATE ? 0 : near(planned, 1, j - 2))
        swi_drain_row(p, j - 2, w);
    return SWE_OK;
}

static swe_status finish_row(const pipeline *p, int j, blocks updated, uint64_t *flux_count) {
    blocks left = updated;
    for (span run; take_run(&left, p->tile.columns.from, &run);) {
        const span cells = overlap(run, p->tile.columns);
        TRY(swi_update_row(p, j, cells));
        *flux_count += AXES * span_length(cells);
    }
    close_strip(p, j, updated);
    return SWE_OK;
}

swe_status swi_sweep_tile(const pipeline *p, const span *active, uint64_t *flux_count) {
    const span rows = p->tile.rows;
    plan planned = {.first_row = rows.from - MARGIN};
    for (int j = rows.from; j < rows.to; j++) {
        const blocks updated =
            blocks_to_update(p, j, active[strip_index(p->tiles, j, p->tile.across)]);
        planned.reach[0][j - planned.first_row] = updated;
        open_strip(p, j, updated);
    }
    for (size_t n = 1; n <= ROW_HALO; n++)
        for (size_t k = 1; k < span_length(rows) + (size_t)2 * MARGIN - 1; k++) {
            const blocks *nearer = planned.reach[n - 1];
            planned.reach[n][k] = bridged(nearer[k - 1] | nearer[k] | nearer[k + 1]);
        }

    *flux_count = 0;
    for (int j = rows.from - ROW_HALO; j < rows.to + ROW_HALO; j++) {
        if (near(&planned, ROW_HALO, j)) TRY(advance_stages(p, &planned, j));
        const int last = j - ROW_HALO;
        if (near(&planned, 0, last)) TRY(finish_row(p, last, near(&planned, 0, last), flux_count));
    }
    return SWE_OK;
}
