/* Hancock's predictor: each cell is carried half a step on by its own slopes. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* A_t = −Q_x + q,  Q_t = −(Q u)_x − g A η_x, and then friction. Leaves friction's arguments in the
 * scratch strips. */
static void carry_on(const channel_strip *s, const slopes *slope, size_t i, double force) {
    const size_t cell = s->first + i;
    reach_cell *own = &s->op->cells[cell];
    const reach_water now = own->start;
    const double half = 0.5 * s->job->dt, gain = swi_channel_exchange_rate(s, cell);
    double carried =
        (now.discharge + 0.5 * slope->upper[DISCHARGE][i]) * own->face[DOWNSTREAM].velocity -
        (now.discharge - 0.5 * slope->lower[DISCHARGE][i]) * own->face[UPSTREAM].velocity;
    double pushed = s->with->gravity * own->narrowing * now.area * slope->mean[LEVEL][i];
    double area = now.area + half * (gain - own->per_length * slope->mean[DISCHARGE][i]);
    wetted w =
        section_holding_near(s->op->channel->cells[cell].shape, greater(0, area), &own->hint);
    own->midway = (reach_water){.depth = w.depth, .area = w.area, .width = w.width};
    strip *scratch = s->work->scratch;
    scratch[AREAS][i] = w.area;
    scratch[RADII][i] = radius_of(w);
    scratch[DISCHARGES][i] = now.discharge + half * (force + lesser(0, gain) * now.velocity -
                                                     own->per_length * (carried + pushed));
}

swe_status swi_channel_predict(const channel_strip *s, const slopes *slope) {
    reach_cell *cells = s->op->cells + s->first;
    const double half = 0.5 * s->job->dt, *force = NULL, *friction = NULL;
    strip *scratch = s->work->scratch;
    if (s->with->scheme->source_count > 0) TRY(swi_channel_sources(s, true, &force));
    for (size_t i = 0; i < s->count; i++) carry_on(s, slope, i, force ? force[i] : 0);
    if (s->job->friction == EXPLICIT_FRICTION) TRY(swi_channel_friction(s, true, &friction));
    if (s->job->friction == IMPLICIT_FRICTION)
        TRY(swi_channel_slow_down(s, half, scratch[RADII], scratch[AREAS], scratch[DISCHARGES]));
    for (size_t i = 0; i < s->count; i++) {
        reach_water *w = &cells[i].midway;
        w->discharge = scratch[DISCHARGES][i];
        if (friction) w->discharge -= minmod(half * friction[i], w->discharge);
        swi_channel_extend(s, slope, i,
                           half * s->with->gravity * fabs(slope->mean[LEVEL][i]) *
                               cells[i].per_length);
        w->velocity = 0.5 * (cells[i].face[UPSTREAM].velocity + cells[i].face[DOWNSTREAM].velocity);
    }
    return SWE_OK;
}
