/* Friction and the scheme's sources, gathered from a strip of a channel's cells. */
#include "core/error.h"
#include "core/kernel.h"
#include "operator/channel/sweep.h"

swe_status swi_channel_drag(const channel_strip *s, const double *radius, const double **drag) {
    *drag = s->work->scratch[0];
    return swi_find_drag(s->with, s->count, radius, s->with->roughness + s->first,
                         s->work->scratch[1], s->work->scratch[0]);
}

KERNEL(slow_down,
       (size_t count, double dt, const double *drag, const double *radius, const double *area,
        double *discharge),
       (count, dt, drag, radius, area, discharge)) {
    FOR_EACH (i, count)
        discharge[i] *= friction_factor(greater(TINY, sqrt(area[i] * radius[i])), dt * drag[i],
                                        fabs(discharge[i]));
}

swe_status swi_channel_slow_down(const channel_strip *s, double dt, const double *radius,
                                 const double *area, double *discharge) {
    const double *drag = NULL;
    TRY(swi_channel_drag(s, radius, &drag));
    slow_down(s->with->isa, s->count, dt, drag, radius, area, discharge);
    return SWE_OK;
}

swe_status swi_channel_friction(const channel_strip *s, bool at_start, const double **force) {
    reach_cell *cells = s->op->cells + s->first;
    double *radius = s->work->scratch[RADII], *found = s->work->scratch[0];
    *force = found;
    if (s->job->friction == NO_FRICTION) {
        memset(found, 0, s->count * sizeof *found);
        return SWE_OK;
    }
    for (size_t i = 0; i < s->count; i++)
        radius[i] = radius_of(section_near(s->op->channel->cells[s->first + i].shape,
                                           (at_start ? cells[i].start : cells[i].midway).depth,
                                           &cells[i].hint));
    const double *drag = NULL;
    TRY(swi_channel_drag(s, radius, &drag));
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = at_start ? &cells[i].start : &cells[i].midway;
        found[i] = drag[i] * w->discharge * fabs(w->velocity) / greater(TINY, radius[i]);
    }
    return SWE_OK;
}

swe_status swi_channel_sources(const channel_strip *s, bool at_start, const double **force) {
    strip *scratch = s->work->scratch;
    const reach_cell *cells = s->op->cells + s->first;
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = at_start ? &cells[i].start : &cells[i].midway;
        s->work->cell[i] = host_cell(&s->op->channel->mesh, s->first + i);
        scratch[2][i] = w->area / greater(TINY, w->width);
        scratch[3][i] = w->velocity;
        scratch[4][i] = 0;
    }
    const moving_cells moving = {s->count, s->work->cell, scratch[2], scratch[3], scratch[4]};
    double time = at_start ? s->job->time : midway_time(s->job);
    TRY(swi_find_sources(s->with, time, &moving, scratch[0], scratch[1]));
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = at_start ? &cells[i].start : &cells[i].midway;
        scratch[0][i] = w->depth > 0 ? scratch[0][i] * w->width : 0;
    }
    *force = scratch[0];
    return SWE_OK;
}
