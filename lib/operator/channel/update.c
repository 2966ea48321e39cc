/* What each cell can give, its balance of water and momentum, and its friction. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* As on a raster, a cell that would give more than it has gives just that. One beside a part
 * answers for its water in its own steps. */
swe_status swi_channel_find_shares(const channel_strip *s) {
    for (reach_cell *c = s->op->cells + s->first; c < s->op->cells + s->first + s->count; c++) {
        double asked = s->job->dt * c->per_length *
                       (greater(0, c->face[DOWNSTREAM].mass) - lesser(0, c->face[UPSTREAM].mass));
        double available = GIVEN_AT_MOST * s->job->base->water.of[MASS][c - s->op->cells];
        const bool is_overdrawn = s->job->mode != SWEEP_RATE && asked > available &&
                                  is_own(s->with->within, (size_t)(c - s->op->cells));
        c->old_depth = c->start.depth;
        c->old_velocity = c->start.velocity;
        c->share = is_overdrawn ? available / asked : 1;
    }
    return SWE_OK;
}

static void apply_shares(const reach_cell *cells, reach_cell *own) {
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        cell_face *face = &own->face[end];
        if (face->neighbour == NO_CELL) continue;
        bool gives = outward_sign(end) * face->mass > 0;
        const reach_cell *giver = gives ? own : &cells[face->neighbour];
        if (giver->share < 1)
            hold_back(face, giver->share, giver->face[gives ? end : 1 - end].velocity);
    }
}

/* A V's is |u| + 4c, which is less than this. The cell's `start` may be new by now. */
static double invariant_of(const reach_cell *c, double g) {
    return fabs(c->old_velocity) + 3 * sqrt(g * c->old_depth);
}

/* By may_outrun()'s law. A link may bring water of any speed. */
static double greatest_speed(const channel_strip *s, size_t cell, double area) {
    const reach_cell *cells = s->op->cells, *own = &cells[cell];
    const double g = s->with->gravity, *bed = s->op->channel->mesh.bed;
    const double kept = lesser(own->old_depth, depth_of_mass(&s->op->channel->mesh, cell, area));
    double fastest = invariant_of(own, g) - 3 * sqrt(g * kept), fall = 0;
    for (int end = UPSTREAM; end < ENDS; end++) {
        const size_t next = own->face[end].neighbour;
        if (next == NO_CELL) return INFINITY;
        fastest = greater(fastest, invariant_of(&cells[next], g));
        fall = greater(fall, fabs(bed[next] - bed[cell]) * own->face[end].scale * own->per_length);
    }
    return fastest + g * fall * s->job->dt;
}

static void balance(const channel_strip *s, const double *force) {
    const bool is_rate = s->job->mode == SWEEP_RATE;
    double *const *base = s->job->base->water.of, *const *to = s->job->to->water.of;
    for (size_t i = 0, cell = s->first; i < s->count; i++, cell++) {
        reach_cell *own = &s->op->cells[cell];
        apply_shares(s->op->cells, own);
        const cell_face *in = &own->face[UPSTREAM], *out = &own->face[DOWNSTREAM];
        double ratio = s->job->dt * own->per_length, old = is_rate ? 0 : base[MASS][cell];
        double area = old - ratio * (out->mass - in->mass);
        double discharge = (is_rate ? 0 : base[MOMENTUM_X][cell]) - ratio * push_on(own);
        old = greater(old, own->start.area);
        if (!is_rate && area < NEARLY_EMPTY * old)
            discharge = momentum_of_last_drop(old, own->start.velocity, area, discharge);
        if (!is_rate &&
            may_outrun(s->with->gravity, own->start.depth,
                       own->start.velocity * own->start.velocity, area, discharge * discharge)) {
            const double most = greater(TINY, area) * greatest_speed(s, cell, greater(0, area));
            discharge = clamp(discharge, -most, most);
        }
        to[MASS][cell] = area;
        to[MOMENTUM_X][cell] = discharge + (force ? s->job->dt * force[i] : 0);
        own->through = 0.5 * (in->mass + out->mass);
    }
}

void swi_channel_load(channel_operator *op, size_t cell, const water *state) {
    reach_cell *own = &op->cells[cell];
    const double area = state->of[MASS][cell];
    wetted w = section_holding_near(op->channel->cells[cell].shape, greater(0, area), &own->hint);
    if (w.depth <= DRY_DEPTH) state->of[MOMENTUM_X][cell] = 0;
    const double discharge = state->of[MOMENTUM_X][cell];
    own->start = w.depth <= DRY_DEPTH
                     ? (reach_water){.width = w.width}
                     : (reach_water){w.depth, area, w.width, discharge / area, discharge};
}

/* Backward Euler for dQ/dt = −drag Q |Q| / (A R), on the new water in the cells' `start`. */
static swe_status apply_friction(const channel_strip *s) {
    reach_cell *cells = s->op->cells + s->first;
    double *radius = s->work->scratch[RADII], *result = s->job->to->water.of[MOMENTUM_X] + s->first;
    for (size_t i = 0; i < s->count; i++)
        radius[i] = radius_of(section_near(s->op->channel->cells[s->first + i].shape,
                                           cells[i].start.depth, &cells[i].hint));
    TRY(swi_channel_slow_down(s, s->job->dt, radius, s->job->to->water.of[MASS] + s->first,
                              result));
    for (size_t i = 0; i < s->count; i++) {
        reach_water *w = &cells[i].start;
        w->discharge = result[i];
        w->velocity = w->discharge / greater(TINY, w->area); /* to the bit as if loaded afresh */
    }
    return SWE_OK;
}

static swe_status apply_explicit_friction(const channel_strip *s) {
    double *result = s->job->to->water.of[MOMENTUM_X] + s->first;
    const double *friction = NULL;
    TRY(swi_channel_friction(s, false, &friction));
    for (size_t i = 0; i < s->count; i++)
        result[i] -=
            s->job->mode == SWEEP_RATE ? friction[i] : minmod(s->job->dt * friction[i], result[i]);
    return SWE_OK;
}

swe_status swi_channel_update(const channel_strip *s) {
    const double *force = NULL;
    if (s->with->scheme->source_count > 0) TRY(swi_channel_sources(s, false, &force));
    balance(s, force);
    swi_channel_exchange_water(s);
    const bool is_rate = s->job->mode == SWEEP_RATE;
    const bool is_implicit = s->job->friction == IMPLICIT_FRICTION && !is_rate;
    if (s->job->friction != NO_FRICTION && !is_implicit) TRY(apply_explicit_friction(s));
    for (size_t i = 0; !is_rate && i < s->count; i++)
        swi_channel_load(s->op, s->first + i, &s->job->to->water);
    return is_implicit ? apply_friction(s) : SWE_OK;
}
