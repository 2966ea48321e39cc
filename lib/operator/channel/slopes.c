/* The slopes in a strip of a channel's cells, which may be of any length and may end at
 * boundaries. */
#include "core/error.h"
#include "operator/channel/sweep.h"
#include "operator/steps.h"

enum { DEPTHS, PER_DEPTHS, SHORE_SHARES };

INLINE void put_jump(channel_workspace *work, int end, size_t i, deltas jump) {
    strip *to = end == UPSTREAM ? work->behind : work->ahead;
    UNROLLED for (size_t k = 0; k < CHANNEL_VARIABLES; k++) to[k][i] = jump.of[k];
    to[BED_LEVEL][i] = bed_part(jump);
}

INLINE neighbour_rise rise_towards(channel_workspace *work, int end, size_t i) {
    return end == UPSTREAM ? rise_behind(channel_deltas_at(work->behind, i))
                           : rise_ahead(channel_deltas_at(work->ahead, i));
}

/* All that the strip's `i`th cell needs to know of its neighbours. */
INLINE void find_jumps(const channel_strip *s, size_t i, size_t before, size_t after) {
    const reach_cells *c = s->cells;
    channel_workspace *work = s->work;
    const size_t cell = s->first + i;
    const double depth = c->start.depth[cell], per_depth = inverse_depth(depth);
    double slowest = c->start.velocity[cell], fastest = slowest, hidden = 0;
    FOR_ENDS (end) {
        const size_t next = end == UPSTREAM ? before : after;
        const deltas jump = jump_towards(c, cell, next);
        put_jump(work, end, i, scaled_by(outward_sign(end) * c->face[end].scale[cell], jump));
        slowest = lesser(slowest, c->start.velocity[next]);
        fastest = greater(fastest, c->start.velocity[next]);
        hidden = greater(hidden, hidden_depth(rise_ahead(jump)));
    }
    work->slowest[i] = slowest;
    work->fastest[i] = fastest;
    work->scratch[DEPTHS][i] = depth;
    work->scratch[PER_DEPTHS][i] = per_depth;
    work->scratch[SHORE_SHARES][i] = share_at_shore(per_depth, hidden);
}

KERNEL(find_inner_jumps, (const channel_strip *s), (s)) {
    FOR_INNER_PLACES (i, s) find_jumps(s, i, s->first + i - 1, s->first + i + 1);
}

static swe_status find_jumps_at_boundary(const channel_strip *s, size_t cell) {
    const reach_cells *c = s->cells;
    const size_t i = cell - s->first;
    find_jumps(s, i, beside(c, cell, UPSTREAM), beside(c, cell, DOWNSTREAM));
    for (int end = UPSTREAM; end < ENDS; end++) {
        if (c->face[end].neighbour[cell] != NO_CELL) continue;
        deltas to;
        TRY(swi_channel_ghost_gradient(s, cell, end, &to));
        put_jump(s->work, end, i, scaled_by(outward_sign(end) * c->length[cell], to));
    }
    return SWE_OK;
}

/* A stencil fills whole vectors, so dry cells follow the strip's. */
static size_t pad(channel_workspace *work, size_t count) {
    const size_t bytes = LANES * sizeof(double);
    UNROLLED for (size_t k = 0; k < CHANNEL_SLOPES; k++) {
        memset(work->behind[k] + count, 0, bytes);
        memset(work->ahead[k] + count, 0, bytes);
    }
    memset(work->scratch[DEPTHS] + count, 0, bytes);
    memset(work->scratch[PER_DEPTHS] + count, 0, bytes);
    return (count + LANES - 1) / LANES * LANES;
}

/* Beside a shorter cell, a limiter's greatest slope would carry a face's value past that cell's. */
KERNEL(stay_between_neighbours, (const channel_strip *s, strip *slope), (s, slope)) {
    const cell_faces *face = s->cells->face;
    FOR_EACH (i, s->count) {
        const double back = greater(1, face[UPSTREAM].scale[s->first + i]),
                     front = greater(1, face[DOWNSTREAM].scale[s->first + i]);
        const double twice = 2 / (back * front);
        const double leeway = greater(back, front) < EVEN_SCALE ? INFINITY : 0;
        UNROLLED for (size_t k = LEVEL; k < CHANNEL_SLOPES; k++) {
            const double most = leeway + twice * lesser(fabs(s->work->behind[k][i]) * front,
                                                        fabs(s->work->ahead[k][i]) * back);
            slope[k][i] = clamp(slope[k][i], -most, most);
        }
    }
}

/* If depth and level are limited apart, the bed between them moves with every ripple, and flow near
 * the critical breaks into standing waves. So where the water is deep enough, the depth's slope is
 * the level's less the terrain's. */
KERNEL(follow_terrain, (const channel_strip *s, strip *slope), (s, slope)) {
    channel_workspace *work = s->work;
    FOR_EACH (i, s->count) {
        const double depth = work->scratch[DEPTHS][i], kept = work->scratch[SHORE_SHARES][i];
        UNROLLED for (size_t k = 0; k < CHANNEL_VARIABLES; k++) slope[k][i] *= kept;
        const neighbour_rise behind = rise_towards(work, UPSTREAM, i),
                             ahead = rise_towards(work, DOWNSTREAM, i);
        const double allowed = allowed_stray(shallowest_of(depth, behind, ahead), behind, ahead);
        const double stray = slope[LEVEL][i] - kept * slope[BED_LEVEL][i] - slope[DEPTH][i];
        slope[DEPTH][i] =
            clamp(slope[DEPTH][i] + clamp(stray, -allowed, allowed), -2 * depth, 2 * depth);
    }
}

/* Waves change their speed abruptly at the banks. Where a flow passes through the critical there,
 * steep slopes would set it surging, so they give way to minmod's. */
KERNEL(ease_at_banks, (const channel_strip *s, strip *slope), (s, slope)) {
    const channel_workspace *work = s->work;
    const reach_water *w = &s->cells->start;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double deepest =
            w->depth[cell] + greater(0, greater(-work->behind[DEPTH][i], work->ahead[DEPTH][i]));
        const double froude_squared = w->velocity[cell] * w->velocity[cell] * w->width[cell] /
                                      greater(TINY, s->with->gravity * w->area[cell]);
        const double shallowest =
            w->depth[cell] + lesser(0, lesser(-work->behind[DEPTH][i], work->ahead[DEPTH][i]));
        const double per_bank = 1 / s->cells->bankfull[cell];
        const double share = fade(deepest * per_bank, 0.8, 0.95) *
                             fade((deepest - shallowest) * per_bank, 0.05, 0.12) *
                             fade(froude_squared, 0.3, 0.6);
        UNROLLED for (size_t k = 0; k < CHANNEL_SLOPES; k++) slope[k][i] +=
            share *
            (minmod(slope[k][i], minmod(work->behind[k][i], work->ahead[k][i])) - slope[k][i]);
    }
}

/* Beside a large step, the rule of physics/large_steps.h wants an even velocity, not an even
 * discharge. */
KERNEL(even_velocities, (const channel_strip *s, strip *slope), (s, slope)) {
    channel_workspace *work = s->work;
    const reach_water *w = &s->cells->start;
    FOR_EACH (i, s->count) {
        const double step =
            greatest_step(rise_towards(work, UPSTREAM, i), rise_towards(work, DOWNSTREAM, i));
        const double kept = velocity_slope_share(work->scratch[PER_DEPTHS][i] * step);
        work->with_depth[i] =
            (1 - kept) * w->velocity[s->first + i] * w->width[s->first + i] * slope[DEPTH][i];
        slope[DISCHARGE][i] += work->with_depth[i];
    }
}

static void adjust_slopes(const channel_strip *s, strip *slope) {
    if (s->op->is_uneven) stay_between_neighbours(s->with->isa, s, slope);
    if (s->cells->is_compound) ease_at_banks(s->with->isa, s, slope);
    follow_terrain(s->with->isa, s, slope);
    if (climbs_steps(s->with)) even_velocities(s->with->isa, s, slope);
}

swe_status swi_channel_find_slopes(const channel_strip *s, const slopes *found) {
    channel_workspace *work = s->work;
    find_inner_jumps(s->with->isa, s);
    FOR_BOUNDARY_CELLS (cell, s) TRY(find_jumps_at_boundary(s, cell));
    const slope_stencil stencil = {.count = pad(work, s->count),
                                   .depth = work->scratch[DEPTHS],
                                   .per_depth = work->scratch[PER_DEPTHS],
                                   .behind = work->behind,
                                   .ahead = work->ahead,
                                   .is_channel = true};
    TRY(swi_find_slopes(s->with, &stencil, found));
    TRY(swi_limit_variable(s->with, &stencil, BED_LEVEL, found));
    adjust_slopes(s, found->upper);
    if (found->lower == found->upper) return SWE_OK;

    adjust_slopes(s, found->lower);
    for (size_t k = 0; k < CHANNEL_VARIABLES; k++)
        FOR_EACH (i, s->count) found->mean[k][i] = 0.5 * (found->lower[k][i] + found->upper[k][i]);
    return SWE_OK;
}
