#include "operator/cells.h"

#include "core/error.h"
#include "core/kernel.h"

KERNEL(keep_positive, (size_t count, const double *depth, double *radius), (count, depth, radius)) {
    FOR_EACH (i, count) radius[i] = friction_depth(depth[i]);
}

swe_status swi_find_drag(const numerics *with, size_t count, const double *depth,
                         const double *roughness, double *radius, double *drag) {
    const plugin *law = &with->scheme->part[FRICTION];
    keep_positive(with->isa, count, depth, radius);
    swe_friction_batch batch = {BATCH_OF(swe_friction_batch, with->isa, count),
                                .gravity = with->gravity, .radius = radius, .roughness = roughness};
    batch.drag = drag;
    law->friction.drag(law->data, &batch);
    return slot_outcome("friction law", law, batch.status);
}

/* Cells whose discharges, or else velocities, are to take a step of friction. */
typedef struct {
    moving_cells at; /* the water from which explicit friction is found */
    double dt;
    const double *depth, *roughness;
    double *x, *y;
    bool are_velocities;
    double *work[2];
} friction_cells;

/* Two loops, since the roots and the division are too long a chain for the processor to overlap.
 * The drag is in the first of `work`, unless it is Manning's. */
INLINE void slow_cells(bool is_manning, bool are_velocities, double g, friction_cells c) {
    double *resistance = c.work[0];
    FOR_EACH (i, c.at.count) {
        const double h = friction_depth(c.depth[i]);
        const double drag = is_manning ? manning_drag(g, c.roughness[i], h) : resistance[i];
        resistance[i] = (are_velocities ? h : 1) * resistance_of(c.dt, drag, c.x[i], c.y[i]);
    }
    FOR_EACH (i, c.at.count) {
        const double h = friction_depth(c.depth[i]),
                     kept = kept_by_implicit_friction(h * h, resistance[i]);
        c.x[i] *= kept;
        c.y[i] *= kept;
    }
}

KERNEL(slow_down, (const numerics *with, const friction_cells *cells), (with, cells)) {
    const double g = with->gravity;
    if (!with->fuses_friction) slow_cells(false, cells->are_velocities, g, *cells);
    else if (cells->are_velocities) slow_cells(true, true, g, *cells);
    else slow_cells(true, false, g, *cells);
}

/* A step may stop the water but not reverse it. A rate has no such limit. */
KERNEL(slow_down_explicitly, (const friction_cells *cells, bool is_rate), (cells, is_rate)) {
    const friction_cells c = *cells;
    const double *drag = c.work[0];
    FOR_EACH (i, c.at.count) {
        const double u = c.at.u[i], v = c.at.v[i];
        double lost = c.dt * drag[i] * sqrt(u * u + v * v);
        if (c.are_velocities) lost /= friction_depth(c.at.depth[i]);
        if (!is_rate) lost = at_most_to_rest(lost, u, v, c.x[i], c.y[i]);
        c.x[i] -= lost * u;
        c.y[i] -= lost * v;
    }
}

static swe_status apply_friction(const sweep *job, const friction_cells *cells) {
    const numerics *with = job->numerics;
    const bool is_rate = job->mode == SWEEP_RATE,
               is_implicit = !is_rate && job->friction == IMPLICIT_FRICTION;
    if (!is_implicit || !with->fuses_friction)
        TRY(swi_find_drag(with, cells->at.count, is_implicit ? cells->depth : cells->at.depth,
                          cells->roughness, cells->work[1], cells->work[0]));
    if (is_implicit) slow_down(with->isa, with, cells);
    else slow_down_explicitly(with->isa, cells, is_rate);
    return SWE_OK;
}

static swe_status sum_sources(const numerics *with, double time, const moving_cells *cells,
                              double *force_x, double *force_y) {
    memset(force_x, 0, cells->count * sizeof *force_x);
    memset(force_y, 0, cells->count * sizeof *force_y);
    for (size_t k = 0; k < with->scheme->source_count; k++) {
        const plugin *source = &with->scheme->sources[k];
        swe_source_batch batch = {BATCH_OF(swe_source_batch, with->isa, cells->count),
                                  .gravity = with->gravity,
                                  .time = time,
                                  .cell = cells->cell,
                                  .depth = cells->depth,
                                  .velocity_x = cells->u,
                                  .velocity_y = cells->v};
        batch.force_x = force_x;
        batch.force_y = force_y;
        source->source.add(source->data, &batch);
        TRY(slot_outcome("source", source, batch.status));
    }
    return SWE_OK;
}

swe_status swi_find_sources(const numerics *with, double time, const moving_cells *cells,
                            double *force_x, double *force_y) {
    if (!is_rotated(with->frame)) return sum_sources(with, time, cells, force_x, force_y);
    strip u, v;
    for (size_t i = 0; i < cells->count; i++) {
        const plane_xy velocity = vector_on_map(with->frame, cells->u[i], cells->v[i]);
        u[i] = velocity.x;
        v[i] = velocity.y;
    }
    TRY(sum_sources(with, time, &(moving_cells){cells->count, cells->cell, cells->depth, u, v},
                    force_x, force_y));
    for (size_t i = 0; i < cells->count; i++) {
        const plane_xy force = vector_on_grid(with->frame, force_x[i], force_y[i]);
        force_x[i] = force.x;
        force_y[i] = force.y;
    }
    return SWE_OK;
}

typedef struct {
    size_t count;
    double dt;
    double *h, *qx, *qy; /* the result: new values, or rates */
    moving_cells midway;
} target;

KERNEL(gain, (const target *cells, const double *field, double scale), (cells, field, scale)) {
    const target t = *cells;
    FOR_EACH (i, t.count) t.h[i] += t.dt * (scale * field[i]);
}

KERNEL(lose, (const target *cells, const double *field, double *taken), (cells, field, taken)) {
    const target t = *cells;
    const double per_dt = 1 / t.dt;
    FOR_EACH (i, t.count) {
        const double loss = possible_loss(t.h[i], t.dt * field[i]);
        const conserved left = after_loss((conserved){t.h[i], t.qx[i], t.qy[i]}, loss);
        t.h[i] = left.h;
        t.qx[i] = left.qx;
        t.qy[i] = left.qy;
        taken[i] = loss * per_dt;
    }
}

/* As a rate: a dry cell loses no more than it gains. */
KERNEL(lose_at_rate, (const target *cells, const double *field, double *taken),
       (cells, field, taken)) {
    const target t = *cells;
    FOR_EACH (i, t.count) {
        double asked = field[i], gained = greater(0, t.h[i]);
        double loss = t.midway.depth[i] > 0 ? asked : lesser(asked, gained);
        t.h[i] -= loss;
        t.qx[i] -= loss * t.midway.u[i];
        t.qy[i] -= loss * t.midway.v[i];
        taken[i] = loss;
    }
}

KERNEL(accumulate, (size_t count, const double *term, double *sum), (count, term, sum)) {
    FOR_EACH (i, count) sum[i] += term[i];
}

KERNEL(push, (const target *cells, const double *force_x, const double *force_y),
       (cells, force_x, force_y)) {
    const target t = *cells;
    FOR_EACH (i, t.count) {
        double dt = unless_dry(t.midway.depth[i], t.dt);
        t.qx[i] += dt * force_x[i];
        t.qy[i] += dt * force_y[i];
    }
}

static target target_of(const sweep *job, const cell_strip *run) {
    double *const *of = job->to->water.of;
    size_t first = run->first_cell;
    return (target){
        run->count, job->dt, of[MASS] + first, of[MOMENTUM_X] + first, of[MOMENTUM_Y] + first,
        run->midway};
}

void swi_exchange_water(const sweep *job, const cell_strip *run) {
    int32_t isa = job->numerics->isa;
    for (size_t k = 0; k < EXCHANGES; k++) {
        const exchange *e = &job->exchanges[k];
        if (!e->field) continue;
        const target cells = target_of(job, run);
        const double *field = e->field + run->first_cell;
        double *taken = e->taken ? e->taken + run->first_cell : run->work[0];
        if (k < FIRST_LOSS) gain(isa, &cells, field, e->scale);
        else if (job->mode == SWEEP_RATE) lose_at_rate(isa, &cells, field, taken);
        else lose(isa, &cells, field, taken);
        if (k == INFILTRATION) accumulate(isa, run->count, taken, run->infiltrated);
    }
}

swe_status swi_finish_cells(const sweep *job, const cell_strip *run) {
    const numerics *with = job->numerics;
    const target t = target_of(job, run);
    double *const *work = run->work;
    if (with->scheme->source_count > 0) {
        TRY(swi_find_sources(with, midway_time(job), &run->midway, work[0], work[1]));
        push(with->isa, &t, work[0], work[1]);
    }
    swi_exchange_water(job, run);
    if (job->friction == NO_FRICTION) return SWE_OK;
    const double *roughness = with->roughness + run->first_cell;
    const friction_cells slowed = {t.midway, t.dt, t.h,   roughness,
                                   t.qx,     t.qy, false, {work[0], work[1]}};
    return apply_friction(job, &slowed);
}

/* The predictor works on velocities, which a loss of water leaves as they are. */

KERNEL(predict_gain, (const prediction *cells, double dt, const double *field, double scale),
       (cells, dt, field, scale)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) {
        const primitive w =
            after_gain((primitive){c.h[i], c.u[i], c.v[i]}, dt * (scale * field[i]));
        c.h[i] = w.depth;
        c.u[i] = w.u;
        c.v[i] = w.v;
    }
}

KERNEL(predict_loss, (const prediction *cells, double dt, const double *field),
       (cells, dt, field)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) c.h[i] -= dt * field[i];
}

KERNEL(predict_push,
       (const prediction *cells, double dt, const double *force_x, const double *force_y),
       (cells, dt, force_x, force_y)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) {
        double depth = c.start.depth[i];
        double ratio = dt / greater(depth, DRY_DEPTH), per_force = depth > 0 ? ratio : 0;
        c.u[i] += per_force * force_x[i];
        c.v[i] += per_force * force_y[i];
    }
}

swe_status swi_predict_within_cells(const sweep *job, const prediction *cells) {
    const numerics *with = job->numerics;
    const double dt = 0.5 * job->dt;
    strip *work = cells->work;
    if (with->scheme->source_count > 0) {
        TRY(swi_find_sources(with, job->time, &cells->start, work[0], work[1]));
        predict_push(with->isa, cells, dt, work[0], work[1]);
    }
    for (size_t k = 0; k < EXCHANGES; k++) {
        if (!cells->exchanged[k]) continue;
        if (k < FIRST_LOSS)
            predict_gain(with->isa, cells, dt, cells->exchanged[k], job->exchanges[k].scale);
        else predict_loss(with->isa, cells, dt, cells->exchanged[k]);
    }
    if (!cells->roughness) return SWE_OK;

    /* u_t = −drag u |u| / h. Without it a steady sheet's fluxes would be too fast by g S Δt / 2. */
    const friction_cells slowed = {cells->start, dt,       cells->h, cells->roughness,
                                   cells->u,     cells->v, true,     {work[0], work[1]}};
    return apply_friction(job, &slowed);
}
