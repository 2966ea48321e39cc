/* Hancock's predictor: each cell is carried half a step on by its own slopes. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* A_t = −Q_x + q,  Q_t = −(β Q u)_x − g A η_x. */
KERNEL(carry_on,
       (const channel_strip *s, const slopes *slope, const double *gain, const double *force),
       (s, slope, gain, force)) {
    const reach_cells *c = s->cells;
    const double half = 0.5 * s->job->dt, g = s->with->gravity;
    const double *missed = s->work->coarse.count > 0 ? s->work->coarse.push : s->work->zeros;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double area = c->start.area[cell], discharge = c->start.discharge[cell],
                     per_length = c->per_length[cell];
        const double carried = (discharge + 0.5 * slope->upper[DISCHARGE][i]) *
                                   s->work->momentum_velocity[DOWNSTREAM][i] -
                               (discharge - 0.5 * slope->lower[DISCHARGE][i]) *
                                   s->work->momentum_velocity[UPSTREAM][i];
        const double pushed = g * s->work->narrowing[i] * area * slope->mean[LEVEL][i];
        c->midway.area[cell] =
            greater(0, area + half * (gain[i] - per_length * slope->mean[DISCHARGE][i]));
        c->midway.discharge[cell] =
            discharge +
            half * (force[i] + missed[i] + lesser(0, gain[i]) * c->start.velocity[cell] -
                    per_length * (carried + pushed));
    }
}

KERNEL(centre_velocities, (const channel_strip *s), (s)) {
    const cell_faces *face = s->cells->face;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        s->cells->midway.velocity[cell] =
            0.5 * (face[UPSTREAM].water.velocity[cell] + face[DOWNSTREAM].water.velocity[cell]);
    }
}

swe_status swi_channel_predict(const channel_strip *s, const slopes *slope) {
    const reach_water *w = &s->cells->midway;
    const double half = 0.5 * s->job->dt, *force = NULL;
    TRY(swi_channel_sources(s, &s->cells->start, s->job->time, &force));
    carry_on(s->with->isa, s, slope, swi_channel_gains(s), force);
    swi_channel_hold(s, w->area + s->first, w->depth + s->first, w->width + s->first);
    double *discharge = w->discharge + s->first;
    if (s->job->friction == IMPLICIT_FRICTION) TRY(swi_channel_slow_down(s, half, w, discharge));
    if (s->job->friction == EXPLICIT_FRICTION)
        TRY(swi_channel_slow_explicitly(s, half, &s->cells->start, discharge));
    swi_channel_extend(s, slope, w, half);
    centre_velocities(s->with->isa, s);
    return SWE_OK;
}
