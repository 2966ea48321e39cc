/* A sweep's result is left with no momentum in dry cells, and with its fastest wave known. */
#include "operator/raster/pipeline.h"

KERNEL(finalise, (const pipeline *p, size_t first_cell, size_t count, double *fastest),
       (p, first_cell, count, fastest)) {
    const double g = p->job->numerics->gravity, px = p->per_length[X], py = p->per_length[Y];
    double *const *of = p->job->to->water.of;
    double *h = of[MASS] + first_cell, *qx = of[MOMENTUM_X] + first_cell,
           *qy = of[MOMENTUM_Y] + first_cell;
    FOR_EACH (i, count) {
        double depth = h[i], x = qx[i], y = qy[i];
        qx[i] = x = depth > DRY_DEPTH ? x : 0;
        qy[i] = y = depth > DRY_DEPTH ? y : 0;
        fastest[i] = greater(fastest[i], lesser(raster_cfl_rate(g, px, py, depth, x, y), INFINITY));
    }
}

void swi_finalise_cells(const pipeline *p, int j, span cells) {
    if (is_empty(cells)) return;
    finalise(p->isa, p, cell_index(p->tiles, j, cells.from), span_length(cells),
             p->work->fastest + index_of(p, cells.from));
}

/* Copies cells to the result, and finds the greatest CFL rate of each of their blocks. */
static void put_to_sleep(const pipeline *p, int j, span cells, double *rates) {
    const size_t first = cell_index(p->tiles, j, cells.from), count = span_length(cells);
    for (size_t n = 0; n < CONSERVED; n++)
        memcpy(p->job->to->water.of[n] + first, p->job->from->water.of[n] + first,
               count * sizeof(double));
    double *own = memset(p->work->scratch[0], 0, (count + LANES) * sizeof *own);
    finalise(p->isa, p, first, count, own);
    for (size_t i = 0; i < count; i += LANES, rates++) {
        *rates = 0;
        for (size_t k = 0; k < LANES; k++) *rates = greater(*rates, own[i + k]);
    }
}

/* If the last sweep did not touch a block either, the result has its water already. */
void swi_keep_sleeping(const pipeline *p, int j, blocks sleeping) {
    const size_t index = strip_index(p->tiles, j, p->tile.across);
    const int origin = p->tile.columns.from;
    double *rates = p->rest->rates + index * (size_t)(p->tiles->strip_width / LANES);
    if (!p->rest->continues)
        memset(rates, 0, (size_t)(p->tiles->strip_width / LANES) * sizeof *rates);
    blocks stale = p->rest->continues ? sleeping & p->rest->swept[index] : sleeping;
    for (span run; take_run(&stale, origin, &run);)
        put_to_sleep(p, j, overlap(run, p->tile.columns), rates + (run.from - origin) / LANES);
    double fastest = 0;
    for (; sleeping; sleeping &= sleeping - 1)
        fastest = greater(fastest, rates[__builtin_ctzll(sleeping)]);
    p->rest->fastest[index] = fastest;
    swi_sleep_on(p, j);
}

void swi_sleep_on(const pipeline *p, int j) {
    double *fastest = &p->work->fastest[index_of(p, p->tile.columns.from)];
    *fastest = greater(*fastest, p->rest->fastest[strip_index(p->tiles, j, p->tile.across)]);
}

/* Each block's first cell is enough to tell in most of a flood. */
void swi_note_swept(const pipeline *p, int j, blocks swept) {
    const size_t index = strip_index(p->tiles, j, p->tile.across);
    const size_t first = cell_index(p->tiles, j, p->tile.columns.from);
    double *const *of = p->job->to->water.of;
    blocks flowing = 0;
    for (blocks left = swept; left; left &= left - 1) {
        const size_t cell = first + LANES * (size_t)__builtin_ctzll(left);
        if (is_flowing((conserved){of[MASS][cell], of[MOMENTUM_X][cell], of[MOMENTUM_Y][cell]},
                       CREEP))
            flowing |= left & -left;
    }
    p->rest->swept[index] = swept;
    p->rest->flowing[index] = flowing;
    p->rest->changed[index] = overlap(columns_around(swept, p->tile.columns.from), p->tile.columns);
}
