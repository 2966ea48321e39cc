/* Finds where a tile's water can change, and runs the stages over just those columns. */
#include "core/error.h"
#include "operator/raster/pipeline.h"

enum { MARGIN = UPDATE_LAG + ROW_HALO + 1, PLANNED_ROWS = TALLEST_TASK + 2 * MARGIN };

/* Of the blocks in a row, and of the rows, on which the one-pass kernel is tried. */
enum { SHORTEST_RUN = 8 };

/* reach[n] has, for each row, the blocks that are updated within n rows of it. */
typedef struct {
    blocks swept[PLANNED_ROWS], reach[ROW_HALO + 1][PLANNED_ROWS];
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
static span columns_to_update(const pipeline *p, int j, span land) {
    const span all = p->tile.columns;
    const size_t across = p->tile.across;
    if (is_empty(land)) return (span){0};
    span cells = hull(widened(wet_or_fed(p, j, across), 1),
                      hull(wet_or_fed(p, j - 1, across), wet_or_fed(p, j + 1, across)));
    if (may_hold_water(p, j, all.from - 1)) cells = hull(cells, (span){all.from, all.from + 1});
    if (may_hold_water(p, j, all.to)) cells = hull(cells, (span){all.to - 1, all.to});
    return overlap(cells, land);
}

static blocks blocks_to_update(const pipeline *p, int j, span land) {
    const int origin = p->tile.columns.from;
    blocks near_active = blocks_near(p->tiles, p->mask->active, j, p->tile.across);
    if (p->edges->wraps[X])
        near_active |= 1 | blocks_of((span){p->tile.columns.to - 1, p->tile.columns.to}, origin);
    if (p->edges->wraps[Y] && (j == 0 || j == p->tiles->rows - 1)) near_active = ALL_BLOCKS;
    return near_active ? bridged(near_active & blocks_of(columns_to_update(p, j, land), origin))
                       : 0;
}

static void trim(const pipeline *p, int j) {
    if (p->job->mode != SWEEP_RATE) swi_vector_trim_strip(p->job->to, p->tiles, j, p->tile.across);
}

/* Takes in what was found in some of a row's blocks, whose update is done. */
static void note(const pipeline *p, int j, blocks done, const findings *found,
                 tile_result *result) {
    const size_t index = strip_index(p->tiles, j, p->tile.across);
    strip_notes *notes = &p->mask->notes[index];
    notes->flowing |= done & found->flowing;
    notes->dry |= done & ~found->wet;
    p->mask->changed[index] |= p->rows.peak ? done & found->arrived : done;
    result->fastest = greater(result->fastest, found->fastest);
}

/* Copies the water of the blocks that are skipped to the result, and finds their CFL rates. If the
 * last sweep skipped a block too, the result has its water already. */
static void keep_skipped(const pipeline *p, int j, blocks skipped) {
    const size_t index = strip_index(p->tiles, j, p->tile.across),
                 each = (size_t)p->tiles->strip_width / BLOCK;
    double *rates = p->mask->rates + index * each, fastest = 0;
    const blocks stale = p->mask->continues ? p->mask->swept[index] : ALL_BLOCKS;
    if (!p->mask->continues) memset(rates, 0, each * sizeof *rates);
    for (; skipped; skipped &= skipped - 1) {
        double *rate = &rates[__builtin_ctzll(skipped)];
        if (stale & skipped & -skipped) {
            const span cells =
                overlap(columns_around(skipped & -skipped, p->tile.columns.from), p->tile.columns);
            const size_t first = cell_index(p->tiles, j, cells.from);
            for (size_t n = 0; n < CONSERVED; n++)
                memcpy(p->rows.to[n] + first, p->rows.from[n] + first,
                       span_length(cells) * sizeof(double));

            findings found = {0};
            p->kernels->finalise(&p->at_rest, run_of(p, j, cells), &found);
            *rate = found.fastest;
        }
        fastest = greater(fastest, *rate);
    }
    p->mask->notes[index].fastest = fastest;
}

/* Readies a strip of the result for these blocks to be written, and fills in the rest. */
static void open_strip(const pipeline *p, int j, blocks updated) {
    const int origin = p->tile.columns.from;
    const size_t index = strip_index(p->tiles, j, p->tile.across);
    p->infiltrated[index] = 0;
    p->mask->changed[index] = p->mask->notes[index].flowing = 0;
    p->mask->notes[index].dry &= p->mask->continues ? ~updated : 0;
    if (p->mask->continues && !updated && !p->mask->swept[index]) return;
    blocks kept = p->mask->skips_still_water ? blocks_of(p->job->from->used[index], origin) : 0;
    if (p->mask->continues) kept |= p->mask->swept[index]; /* they may have run dry */
    const span written = overlap(columns_around(updated | kept, origin), p->tile.columns);
    swi_vector_open_strip(p->job->to, p->tiles, j, p->tile.across, written);
    keep_skipped(p, j, blocks_of(written, origin) & ~updated);
    p->mask->swept[index] = updated;
    if (!updated) trim(p, j);
}

static blocks near(const plan *planned, int reach, int j) {
    return planned->reach[reach][j - planned->first_row];
}

static bool has_inner_sets(const pipeline *p) {
    return p->job->numerics->measured || p->imposed->set;
}

/* Loads row j, and takes each of the rows before it through its next stage. */
static swe_status advance(const pipeline *p, const plan *planned, int j, bool *was_rough,
                          tile_result *result) {
    const blocks reconstructed = near(planned, 2, j - FLUX_LAG),
                 updated = near(planned, 0, j - UPDATE_LAG);
    span w;
    FOR_WINDOWS (near(planned, 3, j)) p->kernels->load(&p->rows, run_of(p, j, w));
    if (reconstructed) {
        if (p->imposed->set) swi_impose_on_staged_row(p, j - FLUX_LAG, reconstructed);
        TRY(swi_reconstruct_row(p, j - FLUX_LAG, reconstructed));
        TRY(swi_find_row_fluxes(p, j - FLUX_LAG, reconstructed, was_rough));
        if (p->rows.work->marks) p->kernels->clear_imposed(&p->rows);
    }
    if (p->job->mode != SWEEP_RATE)
        FOR_WINDOWS (near(planned, 1, j - LIMITER_LAG))
            swi_limit_row_outflows(p, j - LIMITER_LAG, w);

    if (!updated) return SWE_OK;
    findings found = {.fastest = result->fastest};
    for (blocks left = updated; take_run(&left, p->tile.columns.from, &w);) {
        const span cells = overlap(w, p->tile.columns);
        swi_record_row_flows(p, j - UPDATE_LAG, cells);
        if (has_inner_sets(p)) swi_measure_staged_row(p, j - UPDATE_LAG, cells);
        TRY(swi_update_row(p, j - UPDATE_LAG, cells, &found));
        result->updated.by_stages += span_length(cells);
    }
    note(p, j - UPDATE_LAG, updated, &found, result);
    trim(p, j - UPDATE_LAG);
    return SWE_OK;
}

static void spread(plan *planned, size_t rows) {
    for (size_t n = 1; n <= ROW_HALO; n++)
        for (size_t k = 1; k < rows + (size_t)2 * MARGIN - 1; k++) {
            const blocks *nearer = planned->reach[n - 1];
            planned->reach[n][k] = bridged(nearer[k - 1] | nearer[k] | nearer[k + 1]);
        }
}

/* The one-pass kernel knows no boundary but a wall at a row's end. It is tried on long runs of
 * blocks, away from where the last sweep met rough faces. */
static blocks deep_blocks(const pipeline *p, int j, blocks updated) {
    if (j < ROW_HALO || j >= p->tiles->rows - ROW_HALO ||
        __builtin_popcountll(updated) < SHORTEST_RUN)
        return 0;
    const span rows = overlap(p->tile.rows, (span){j - 2, j + 3});
    blocks near_rough = 0;
    for (int k = rows.from; k < rows.to; k++)
        near_rough |= p->mask->notes[strip_index(p->tiles, k, p->tile.across)].rough;
    updated &= ~(near_rough | near_rough << 1 | near_rough >> 1);
    if (!updated) return 0;
    updated &= ~(blocks_near(p->tiles, p->mask->open, j - 1, p->tile.across) |
                 blocks_near(p->tiles, p->mask->open, j + 1, p->tile.across));
    if (p->rows.wraps[X])
        updated &= blocks_of(
            overlap(p->tile.columns, (span){2 * BLOCK, (p->tiles->columns / BLOCK - 2) * BLOCK}),
            p->tile.columns.from);
    for (int n = 1; n < SHORTEST_RUN; n *= 2) updated &= updated >> n;
    for (int n = 1; n < SHORTEST_RUN; n *= 2) updated |= updated << n;
    return updated;
}

/* The pass reads two more rows on either side, so it gains nothing on a run of few rows. Returns
 * whether any block is left. */
static bool keep_tall_runs(blocks *deep, size_t rows) {
    const size_t least = rows < SHORTEST_RUN ? rows : SHORTEST_RUN;
    blocks kept[TALLEST_TASK] = {0}, any = 0;
    for (size_t j = 0; j + least <= rows; j++) {
        blocks all = deep[j];
        for (size_t k = 1; all && k < least; k++) all &= deep[j + k];
        for (size_t k = 0; all && k < least; k++) kept[j + k] |= all;
        any |= all;
    }
    memcpy(deep, kept, rows * sizeof *deep);
    return any != 0;
}

/* Updates the planned blocks in one pass, and leaves in the plan only those for which that held. */
static void pass_once(const pipeline *p, plan *planned, tile_result *result) {
    /* The rows, from that which is loaded, whose updates each kind of doubt reaches. */
    static const span reached[DOUBTS] = {
        [SHORE_CELL] = {-3, 2}, [ROUGH_FACE] = {-3, 1}, [DRAINED_CELL] = {-3, 0}};
    const int origin = p->tile.columns.from;
    blocks *deep = planned->reach[0] - planned->first_row, last_due = 0;
    findings last = {0};
    span w;
    for (int j = p->tile.rows.from - ROW_HALO; j < p->tile.rows.to + ROW_HALO; j++) {
        const blocks due = deep[j - 2];
        findings found = {.fastest = result->fastest};
        if (p->imposed->set) swi_impose_on_passed_row(p, j - 1, near(planned, ROW_HALO, j));
        for (blocks left = near(planned, ROW_HALO, j); take_run(&left, origin, &w);)
            p->kernels->one_pass(&p->passing, p->has_gains ? p->gains : NULL,
                                 run_of(p, j, overlap(w, p->tile.columns)), due, &found);
        if (p->rows.work->marks) p->kernels->clear_imposed(&p->rows);
        if (has_inner_sets(p)) swi_measure_passed_row(p, j - 2, due);
        for (int kind = 0; kind < DOUBTS; kind++)
            for (int k = reached[kind].from; k < reached[kind].to; k++)
                deep[j + k] &= ~found.doubted[kind];

        /* No later doubt reaches this row. What was found in it counts only if all of it stands. */
        const bool is_final = deep[j - 3] == last_due;
        if (!is_final) last = (findings){.fastest = result->fastest};
        for (blocks left = deep[j - 3]; take_run(&left, origin, &w);) {
            w = overlap(w, p->tile.columns);
            if (!is_final) p->kernels->finalise(&p->at_rest, run_of(p, j - 3, w), &last);
            result->updated.in_one_pass += span_length(w);
        }
        if (deep[j - 3]) note(p, j - 3, deep[j - 3], &last, result);
        if (deep[j - 3] && deep[j - 3] == planned->swept[j - 3 - planned->first_row])
            trim(p, j - 3);
        last_due = due;
        last = found;
    }
}

swe_status swi_sweep_tile(const pipeline *p, const span *land, tile_result *result) {
    const span rows = p->tile.rows;
    plan planned = {.first_row = rows.from - MARGIN};
    for (int j = rows.from, k = MARGIN; j < rows.to; j++, k++) {
        const size_t index = strip_index(p->tiles, j, p->tile.across);
        planned.swept[k] = blocks_to_update(p, j, land[index]);
        open_strip(p, j, planned.swept[k]);
        result->fastest = greater(result->fastest, p->mask->notes[index].fastest);
        if (p->allows_one_pass) planned.reach[0][k] = deep_blocks(p, j, planned.swept[k]);
    }
    if (keep_tall_runs(planned.reach[0] + MARGIN, span_length(rows))) {
        spread(&planned, span_length(rows));
        pass_once(p, &planned, result);
    }

    for (int j = rows.from, k = MARGIN; j < rows.to; j++, k++) {
        planned.reach[0][k] = planned.swept[k] & ~planned.reach[0][k];
        p->mask->notes[strip_index(p->tiles, j, p->tile.across)].rough = 0;
    }
    spread(&planned, span_length(rows));
    bool was_rough = false;
    for (int j = rows.from - ROW_HALO; j < rows.to + UPDATE_LAG; j++)
        TRY(advance(p, &planned, j, &was_rough, result));
    return SWE_OK;
}
