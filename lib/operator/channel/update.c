/* Each cell's balance of water and momentum, and its friction. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* A V's is |u| + 4c, which is less than this. The cell's `start` may be new by now. */
static double invariant_of(const reach_cells *c, size_t cell, double g) {
    return fabs(c->old_velocity[cell]) + 3 * sqrt(g * c->old_depth[cell]);
}

/* By may_outrun()'s law. A link may bring water of any speed. */
static double greatest_speed(const channel_strip *s, size_t cell, double area) {
    const reach_cells *c = s->cells;
    const double g = s->with->gravity;
    const double kept =
        lesser(c->old_depth[cell], depth_of_mass(&s->op->channel->mesh, cell, area));
    double fastest = invariant_of(c, cell, g) - 3 * sqrt(g * kept), fall = 0;
    for (const cell_faces *face = c->face; face < c->face + ENDS; face++) {
        const size_t next = face->neighbour[cell];
        if (next == NO_CELL) return INFINITY;
        fastest = greater(fastest, invariant_of(c, next, g));
        fall = greater(fall,
                       fabs(c->bed[next] - c->bed[cell]) * face->scale[cell] * c->per_length[cell]);
    }
    return fastest + g * fall * s->job->dt;
}

INLINE bool may_race(const reach_water *start, size_t cell, double g, double area,
                     double discharge) {
    const double u = start->velocity[cell];
    return may_outrun(g, start->depth[cell], u * u, area, discharge * discharge);
}

/* `held` is the most that the cell had before. */
static double discharge_of_film(const channel_strip *s, size_t cell, double held, double area,
                                double discharge) {
    const reach_water *start = &s->cells->start;
    if (area < NEARLY_EMPTY * held)
        discharge = momentum_of_last_drop(held, start->velocity[cell], area, discharge);
    if (!may_race(start, cell, s->with->gravity, area, discharge)) return discharge;
    const double most = greater(TINY, area) * greatest_speed(s, cell, greater(0, area));
    return clamp(discharge, -most, most);
}

/* `held` is negative but where a cell may have become a film. */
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
        const bool may_be_fast = may_race(&c->start, cell, g, area, discharge);
        held[i] = area < NEARLY_EMPTY * most || may_be_fast ? most : -1;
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
    swi_channel_apply_shares(s);
    balance(s->with->isa, s, base[MASS] + s->first, base[MOMENTUM_X] + s->first, held, &any_film);
    for (size_t i = 0, cell = s->first; any_film && i < s->count; i++, cell++)
        if (held[i] >= 0)
            to[MOMENTUM_X][cell] =
                discharge_of_film(s, cell, held[i], to[MASS][cell], to[MOMENTUM_X][cell]);
}

static swe_status apply_explicit_friction(const channel_strip *s, double *discharge) {
    const double dt = s->job->dt, *friction = NULL;
    TRY(swi_channel_friction(s, midway_water(s), &friction));
    if (s->job->mode == SWEEP_RATE)
        FOR_EACH (i, s->count) discharge[i] -= friction[i];
    else
        FOR_EACH (i, s->count) discharge[i] -= minmod(dt * friction[i], discharge[i]);
    return SWE_OK;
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
    if (s->job->friction != NO_FRICTION) TRY(apply_explicit_friction(s, discharge));
    if (!is_rate) swi_channel_load(s, &s->job->to->water);
    return SWE_OK;
}
