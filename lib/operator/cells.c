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
        double dt = t.midway.depth[i] > DRY_DEPTH ? t.dt : 0;
        t.qx[i] += dt * force_x[i];
        t.qy[i] += dt * force_y[i];
    }
}

KERNEL(slow_down_explicitly, (const target *cells, const double *drag), (cells, drag)) {
    const target t = *cells;
    FOR_EACH (i, t.count) {
        double u = t.midway.u[i], v = t.midway.v[i];
        double lost = at_most_to_rest(t.dt * drag[i] * sqrt(u * u + v * v), u, v, t.qx[i], t.qy[i]);
        t.qx[i] -= lost * u;
        t.qy[i] -= lost * v;
    }
}

KERNEL(slow_down_at_rate, (const target *cells, const double *drag), (cells, drag)) {
    const target t = *cells;
    FOR_EACH (i, t.count) {
        double u = t.midway.u[i], v = t.midway.v[i], stress = drag[i] * sqrt(u * u + v * v);
        t.qx[i] -= stress * u;
        t.qy[i] -= stress * v;
    }
}

static swe_status apply_sources(const sweep *job, const cell_strip *run, const target *cells) {
    double *force_x = run->work[0], *force_y = run->work[1];
    TRY(swi_find_sources(job->numerics, midway_time(job), &run->midway, force_x, force_y));
    push(job->numerics->isa, cells, force_x, force_y);
    return SWE_OK;
}

static void apply_exchanges(const sweep *job, const cell_strip *run, const target *cells) {
    int32_t isa = job->numerics->isa;
    for (size_t k = 0; k < EXCHANGES; k++) {
        const exchange *e = &job->exchanges[k];
        if (!e->field) continue;
        const double *field = e->field + run->first_cell;
        double *taken = e->taken ? e->taken + run->first_cell : run->work[0];
        if (k < FIRST_LOSS) gain(isa, cells, field, e->scale);
        else if (job->mode == SWEEP_RATE) lose_at_rate(isa, cells, field, taken);
        else lose(isa, cells, field, taken);
        if (k == INFILTRATION) accumulate(isa, run->count, taken, run->infiltrated);
    }
}

static swe_status apply_friction(const sweep *job, const cell_strip *run, const target *cells) {
    const numerics *with = job->numerics;
    const double *roughness = with->roughness + run->first_cell;
    const bool is_rate = job->mode == SWEEP_RATE;
    if (!is_rate && job->friction == IMPLICIT_FRICTION)
        return swi_slow_down(with, &(rubbed_cells){run->count,
                                                   job->dt,
                                                   cells->h,
                                                   roughness,
                                                   cells->qx,
                                                   cells->qy,
                                                   false,
                                                   {run->work[0], run->work[1]}});
    double *drag = run->work[0];
    TRY(swi_find_drag(with, run->count, run->midway.depth, roughness, run->work[1], drag));
    if (is_rate) slow_down_at_rate(with->isa, cells, drag);
    else slow_down_explicitly(with->isa, cells, drag);
    return SWE_OK;
}

static target target_of(const sweep *job, const cell_strip *run) {
    double *const *of = job->to->water.of;
    size_t first = run->first_cell;
    return (target){
        run->count, job->dt, of[MASS] + first, of[MOMENTUM_X] + first, of[MOMENTUM_Y] + first,
        run->midway};
}

void swi_exchange_water(const sweep *job, const cell_strip *run) {
    const target cells = target_of(job, run);
    apply_exchanges(job, run, &cells);
}

swe_status swi_finish_cells(const sweep *job, const cell_strip *run) {
    const target cells = target_of(job, run);
    if (job->numerics->scheme->source_count > 0) TRY(apply_sources(job, run, &cells));
    apply_exchanges(job, run, &cells);
    return job->friction != NO_FRICTION ? apply_friction(job, run, &cells) : SWE_OK;
}
