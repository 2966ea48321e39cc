/* How fast waves cross each cell, which sets the step.
 *
 * A face passes c B of flow for each metre of difference in level, and the cell stores B Δx. Where
 * a face is wider than the cell, as when only it is over the banks, that is the faster rate.
 * A face is no deeper than the deeper of its cells, and no more than twice as deep as either. */
#include "operator/channel/sweep.h"

/* The greatest A B of a cell's faces. */
static double passing_from_tables(const reach_cells *c, size_t cell) {
    const double depth = c->start.depth[cell];
    double passing = 0;
    FOR_ENDS (end) {
        const double at_face = clamp(c->start.depth[beside(c, cell, end)], depth, 2 * depth);
        const wetted w = wetted_near(&c->face[end].start_rows, cell, at_face);
        passing = greater(passing, w.area * w.width);
    }
    return passing;
}

/* The same from what loading has found, or −1 beside a cell that is more than twice as deep. */
KERNEL(find_passing, (const channel_strip *s, double *passing), (s, passing)) {
    const reach_cells *c = s->cells;
    int64_t any_unknown = 0;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double depth = c->start.depth[cell];
        double most = 0, deepest = 0;
        FOR_ENDS (end) {
            const size_t next = end == UPSTREAM ? cell - 1 : cell + 1;
            const double own = c->face[end].passing[cell], other = c->face[1 - end].passing[next];
            most = greater(most, c->start.depth[next] > depth ? other : own);
            deepest = greater(deepest, c->start.depth[next]);
        }
        passing[i] = deepest > 2 * depth ? -1 : most;
        any_unknown |= passing[i] < 0;
    }
    for (size_t i = 0; any_unknown && i < s->count; i++)
        if (passing[i] < 0) passing[i] = passing_from_tables(c, s->first + i);
}

INLINE double rate_of(const channel_strip *s, size_t cell, double passing, bool is_compound) {
    const reach_water *w = &s->cells->start;
    const wetted held = {w->depth[cell], w->area[cell], w->width[cell], 0, NULL};
    const double speed = fabs(w->velocity[cell]);
    double wave = sqrt(s->with->gravity * greater(passing, held.area * held.width)) / held.width;
    if (is_compound)
        wave = celerity_against(cached_profile(&s->cells->rows, cell, held), wave, -speed);
    const double if_wet = (speed + wave) * s->cells->per_length[cell];
    return held.depth > 0 ? if_wet : 0;
}

KERNEL(find_rates, (const channel_strip *s, const double *passing, double *rates),
       (s, passing, rates)) {
    const double *given = s->job->to->water.of[MASS];
    if (s->cells->is_compound)
        FOR_EACH (i, s->count) rates[i] = rate_of(s, s->first + i, passing[i], true);
    else
        FOR_EACH (i, s->count) rates[i] = rate_of(s, s->first + i, passing[i], false);
    /* Doubles that are not negative are in the order of their bits, and the greatest of integers
     * is a reduction that vectorises. */
    int64_t fastest = 0;
    FOR_EACH (i, s->count) {
        const double rate = rates[i], area = given[s->first + i];
        const double checked = ((rate >= 0) & (area >= 0)) ? rate : INFINITY;
        int64_t bits = 0;
        memcpy(&bits, &checked, sizeof bits);
        fastest = bits > fastest ? bits : fastest;
    }
    memcpy(&s->result->fastest, &fastest, sizeof fastest);
}

swe_status swi_channel_find_rates(const channel_strip *s) {
    double *passing = s->work->scratch[0], *kept = s->op->base.rates;
    find_passing(s->with->isa, s, passing);
    FOR_BOUNDARY_CELLS (cell, s) passing[cell - s->first] = passing_from_tables(s->cells, cell);
    find_rates(s->with->isa, s, passing, kept ? kept + s->first : s->work->scratch[1]);
    return SWE_OK;
}
