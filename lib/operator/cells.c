#include "operator/cells.h"

#include "core/error.h"
#include "core/kernel.h"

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
    return swi_apply_friction(job, &slowed);
}
