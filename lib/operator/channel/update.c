/* The outflow limiter, each cell's balance of water and momentum, and the rule for films. */
#include "core/error.h"
#include "operator/channel/sweep.h"

INLINE double outflow_of(const reach_cells *c, size_t cell, double dt) {
    return dt * c->per_length[cell] *
           (greater(0, c->face[DOWNSTREAM].mass[cell]) - lesser(0, c->face[UPSTREAM].mass[cell]));
}

KERNEL(compare_outflows, (const channel_strip *s, bool *is_any_short), (s, is_any_short)) {
    const reach_cells *c = s->cells;
    const double dt = s->job->dt, *held = s->job->base->water.of[MASS];
    signs is_short = 0;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        is_short |= sign_of(mass_to_spare(held[cell], outflow_of(c, cell, dt)));
        c->outflow_share[cell] = 1;
        c->old_depth[cell] = c->start.depth[cell];
        c->old_velocity[cell] = c->start.velocity[cell];
    }
    *is_any_short = is_short < 0;
}

/* A cell beside a subdomain has its outflows limited in its own steps. */
swe_status swi_channel_find_outflows(const channel_strip *s) {
    bool is_any_short = false;
    compare_outflows(s->with->isa, s, &is_any_short);
    if (!is_any_short || s->job->mode == SWEEP_RATE) return SWE_OK;
    const double *held = s->job->base->water.of[MASS];
    for (size_t cell = s->first; cell < s->first + s->count; cell++)
        if (is_own(s->with->within, cell))
            s->cells->outflow_share[cell] =
                outflow_share(held[cell], outflow_of(s->cells, cell, s->job->dt));
    return SWE_OK;
}

KERNEL(is_any_limited, (const channel_strip *s, bool *found), (s, found)) {
    const double *share = s->cells->outflow_share;
    int64_t any = 0;
    FOR_EACH (i, s->count) any |= share[s->first + i] < 1;
    *found = any || share[beside(s->cells, s->first, UPSTREAM)] < 1 ||
             share[beside(s->cells, s->first + s->count - 1, DOWNSTREAM)] < 1;
}

/* Limits each flux between two cells by the share of the cell that it leaves. */
static void limit_outflows(const channel_strip *s) {
    const reach_cells *c = s->cells;
    bool any = false;
    is_any_limited(s->with->isa, s, &any);
    for (size_t cell = s->first; any && cell < s->first + s->count; cell++)
        FOR_ENDS (end) {
            const cell_faces *face = &c->face[end];
            if (face->neighbour[cell] == NO_CELL) continue;
            const bool gives = outward_sign(end) * face->mass[cell] > 0;
            const size_t giver = gives ? cell : face->neighbour[cell];
            if (c->outflow_share[giver] < 1)
                limit_face_flux(&face->mass[cell], &face->momentum[cell], c->outflow_share[giver],
                                c->face[gives ? end : 1 - end].water.velocity[giver]);
        }
}

/* Any section but a rectangle is taken for a V, in which a depth turns into the most speed. */
static double speed_from(const channel_strip *s, size_t cell, double depth) {
    const double shape = is_rectangular(table_of(&s->cells->rows, cell)) ? 2 : 2 * sqrt(2);
    return speed_from_depth(s->with->gravity, shape, depth);
}

/* The cell's `start` may be new by now. */
static double invariant_of(const channel_strip *s, size_t cell) {
    return fabs(s->cells->old_velocity[cell]) + speed_from(s, cell, s->cells->old_depth[cell]);
}

/* A boundary that is no wall may bring water of any speed. */
static double within_speed_limit(const channel_strip *s, size_t cell, double area,
                                 double discharge) {
    const reach_cells *c = s->cells;
    double around = 0, fall = 0;
    for (int end = UPSTREAM; end < ENDS; end++) {
        const size_t next = c->face[end].neighbour[cell];
        if (is_wall(s, cell, end)) continue;
        if (next == NO_CELL) return discharge;
        around = greater(around, invariant_of(s, next));
        fall += fabs(c->bed[next] - c->bed[cell]) * c->face[end].scale[cell] * c->per_length[cell];
    }
    const double depth = swi_section_holding(table_of(&c->rows, cell), greater(0, area)).depth;
    const double kept = speed_from(s, cell, lesser(c->old_depth[cell], depth));
    const double limit =
        film_speed_limit(s->with->gravity, s->job->dt, invariant_of(s, cell), kept, around, fall);
    return discharge * share_within_speed(limit, area, fabs(discharge));
}

INLINE bool may_be_too_fast(const reach_water *start, size_t cell, double g, double area,
                            double discharge) {
    const double u = start->velocity[cell];
    return may_outrun(g, start->depth[cell], u * u, area, discharge * discharge);
}

/* `held` is the most that the cell had before. */
static double discharge_of_film(const channel_strip *s, size_t cell, double held, double area,
                                double discharge) {
    const reach_water *start = &s->cells->start;
    if (has_nearly_emptied(held, area))
        discharge = momentum_of_last_drop(held, start->velocity[cell], area, discharge);
    if (!may_be_too_fast(start, cell, s->with->gravity, area, discharge)) return discharge;
    return within_speed_limit(s, cell, area, discharge);
}

/* `held` gets the area that was in each cell that may have become a film, and −1 for the others. */
KERNEL(balance,
       (const channel_strip *s, const double *old_area, const double *old_discharge, double *held,
        bool *any_film),
       (s, old_area, old_discharge, held, any_film)) {
    const reach_cells *c = s->cells;
    const double dt = s->job->dt, g = s->with->gravity;
    double *const *to = s->job->to->water.of;
    int64_t any = 0;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double in = c->face[UPSTREAM].mass[cell], out = c->face[DOWNSTREAM].mass[cell];
        const double ratio = dt * c->per_length[cell];
        const double area = old_area[i] - ratio * (out - in);
        const double discharge = old_discharge[i] - ratio * push_on(c, cell);
        const double most = greater(old_area[i], c->start.area[cell]);
        const bool may_be_fast = may_be_too_fast(&c->start, cell, g, area, discharge);
        held[i] = has_nearly_emptied(most, area) || may_be_fast ? most : -1;
        any |= held[i] >= 0;
        to[MASS][cell] = area;
        to[MOMENTUM_X][cell] = discharge;
        c->through[cell] = 0.5 * (in + out);
    }
    *any_film = any != 0;
}

static void apply_fluxes(const channel_strip *s) {
    double *const *base = s->job->base->water.of, *const *to = s->job->to->water.of;
    double *held = s->work->scratch[CHANNEL_SCRATCH - 1];
    bool any_film = false;
    if (s->job->mode == SWEEP_RATE) {
        balance(s->with->isa, s, s->work->zeros, s->work->zeros, held, &any_film);
        return;
    }
    limit_outflows(s);
    balance(s->with->isa, s, base[MASS] + s->first, base[MOMENTUM_X] + s->first, held, &any_film);
    for (size_t i = 0, cell = s->first; any_film && i < s->count; i++, cell++)
        if (held[i] >= 0)
            to[MOMENTUM_X][cell] =
                discharge_of_film(s, cell, held[i], to[MASS][cell], to[MOMENTUM_X][cell]);
}

swe_status swi_channel_update(const channel_strip *s) {
    const double dt = s->job->dt, *force = NULL;
    double *discharge = s->job->to->water.of[MOMENTUM_X] + s->first;
    TRY(swi_channel_sources(s, midway_water(s), midway_time(s->job), &force));
    apply_fluxes(s);
    if (s->with->scheme->source_count > 0)
        FOR_EACH (i, s->count) discharge[i] += dt * force[i];
    swi_channel_exchange_water(s);
    const bool is_rate = s->job->mode == SWEEP_RATE;
    if (s->job->friction == IMPLICIT_FRICTION && !is_rate) return swi_channel_load_slowed(s);
    if (s->job->friction != NO_FRICTION)
        TRY(swi_channel_slow_explicitly(s, dt, midway_water(s), discharge));
    if (!is_rate) swi_channel_load(s, &s->job->to->water);
    return SWE_OK;
}
