/* Friction and the scheme's sources, on a strip of a channel's cells. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* As radius_of(), but few strips have a radius that must be held up. */
KERNEL(find_radii, (const channel_strip *s, const double *area, const double *depth),
       (s, area, depth)) {
    const row_cache *rows = &s->cells->rows;
    double *radius = s->work->radius;
    int64_t any_short = 0;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const section_row row = {.depth = rows->depth[cell],
                                 .perimeter = rows->perimeter[cell],
                                 .lengthening = rows->lengthening[cell],
                                 .least_carrying = rows->least_carrying[cell]};
        const wetted w = {.depth = depth[i], .area = area[i], .row = &row};
        radius[i] = area_over_perimeter(w);
        any_short |= carries_too_little(w.area, radius[i], row.least_carrying);
    }
    if (!any_short) return;
    FOR_EACH (i, s->count)
        radius[i] = held_up(area[i], radius[i], rows->least_carrying[s->first + i]);
}

swe_status swi_channel_drag(const channel_strip *s, const double **drag) {
    *drag = s->work->scratch[0];
    return swi_find_drag(s->with, s->count, s->work->radius, s->with->roughness + s->first,
                         s->work->scratch[1], s->work->scratch[0]);
}

KERNEL(slow_down,
       (const channel_strip *s, double dt, const double *drag, const double *area,
        double *discharge),
       (s, dt, drag, area, discharge)) {
    FOR_EACH (i, s->count) {
        const double area_radius = greater(TINY, area[i] * s->work->radius[i]);
        discharge[i] *= kept_by_implicit_friction(area_radius, dt * drag[i] * fabs(discharge[i]));
    }
}

swe_status swi_channel_slow_down(const channel_strip *s, double dt, const reach_water *w,
                                 double *discharge) {
    const double *drag = NULL;
    find_radii(s->with->isa, s, w->area + s->first, w->depth + s->first);
    TRY(swi_channel_drag(s, &drag));
    slow_down(s->with->isa, s, dt, drag, w->area + s->first, discharge);
    return SWE_OK;
}

KERNEL(resist, (const channel_strip *s, const reach_water *w, const double *drag, double *force),
       (s, w, drag, force)) {
    FOR_EACH (i, s->count)
        force[i] = drag[i] * w->discharge[s->first + i] * fabs(w->velocity[s->first + i]) /
                   greater(TINY, s->work->radius[i]);
}

swe_status swi_channel_friction(const channel_strip *s, const reach_water *w,
                                const double **force) {
    *force = s->work->zeros;
    if (s->job->friction == NO_FRICTION) return SWE_OK;
    strip *scratch = s->work->scratch;
    const double *drag = NULL;
    swi_channel_hold(s, w->area + s->first, scratch[0], scratch[1]);
    find_radii(s->with->isa, s, w->area + s->first, scratch[0]);
    TRY(swi_channel_drag(s, &drag));
    resist(s->with->isa, s, w, drag, scratch[1]);
    *force = scratch[1];
    return SWE_OK;
}

KERNEL(subtract_friction,
       (const channel_strip *s, double dt, const double *force, double *discharge),
       (s, dt, force, discharge)) {
    const bool is_rate = s->job->mode == SWEEP_RATE;
    FOR_EACH (i, s->count)
        discharge[i] -=
            force[i] * (is_rate ? dt : at_most_to_rest(dt, force[i], 0, discharge[i], 0));
}

swe_status swi_channel_slow_explicitly(const channel_strip *s, double dt, const reach_water *w,
                                       double *discharge) {
    const double *force = NULL;
    TRY(swi_channel_friction(s, w, &force));
    subtract_friction(s->with->isa, s, dt, force, discharge);
    return SWE_OK;
}

swe_status swi_channel_sources(const channel_strip *s, const reach_water *w, double time,
                               const double **force) {
    *force = s->work->zeros;
    if (s->with->scheme->source_count == 0) return SWE_OK;
    double *along = s->work->scratch[0], *across = s->work->scratch[1],
           *mean_depth = s->work->scratch[2];
    const double *depth = w->depth + s->first, *width = w->width + s->first;
    for (size_t i = 0; i < s->count; i++) {
        s->work->cell[i] = host_cell(&s->op->channel->mesh, s->first + i);
        mean_depth[i] = w->area[s->first + i] / greater(TINY, width[i]);
    }
    const moving_cells moving = {s->count, s->work->cell, mean_depth, w->velocity + s->first,
                                 s->work->zeros};
    TRY(swi_find_sources(s->with, time, &moving, along, across));
    FOR_EACH (i, s->count) along[i] = depth[i] > 0 ? along[i] * width[i] : 0;
    *force = along;
    return SWE_OK;
}
