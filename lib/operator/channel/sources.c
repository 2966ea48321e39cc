/* What happens within a channel's cells: friction, the scheme's forces, and water that comes or
 * goes. */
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

swe_status swi_channel_drag(const channel_strip *s) {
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
    find_radii(s->with->isa, s, w->area + s->first, w->depth + s->first);
    TRY(swi_channel_drag(s));
    slow_down(s->with->isa, s, dt, s->work->scratch[0], w->area + s->first, discharge);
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
    swi_channel_find_depths(s, w->area + s->first, scratch[0], scratch[1]);
    find_radii(s->with->isa, s, w->area + s->first, scratch[0]);
    TRY(swi_channel_drag(s));
    resist(s->with->isa, s, w, scratch[0], scratch[1]);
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

static bool goes_by_width(const exchange *e) { return e[RAIN].field || e[INFILTRATION].field; }

static bool has_any(const exchange *e) {
    return goes_by_width(e) || e[INFLOW].field || e[SINK].field;
}

static const double *field_of(const channel_strip *s, int kind) {
    const double *field = s->job->exchanges[kind].field;
    return field ? field + s->first : s->work->zeros;
}

/* Rain falls on the surveyed width and infiltration leaves through the wet one. Both become flows
 * per length here. */
void swi_channel_note_exchanges(const channel_strip *s) {
    if (!goes_by_width(s->job->exchanges)) return;
    const reach_cells *c = s->cells;
    const double *rain = field_of(s, RAIN), *infiltration = field_of(s, INFILTRATION);
    const double scale = s->job->exchanges[RAIN].scale;
    for (size_t i = 0, cell = s->first; i < s->count; i++, cell++) {
        const double width = c->start.depth[cell] < WETTED_DEPTH
                                 ? wetted_near(&c->rows, cell, WETTED_DEPTH).width
                                 : c->start.width[cell];
        c->rain[cell] = scale * rain[i] * greater(width, s->op->channel->cells[cell].span);
        c->infiltration[cell] = infiltration[i] * width;
    }
}

const double *swi_channel_gains(const channel_strip *s) {
    if (!has_any(s->job->exchanges)) return s->work->zeros;
    const double *inflow = field_of(s, INFLOW), *sink = field_of(s, SINK);
    const double *rain = s->cells->rain + s->first, *lost = s->cells->infiltration + s->first;
    double *gain = s->work->scratch[CHANNEL_SCRATCH - 1];
    FOR_EACH (i, s->count) gain[i] = inflow[i] - sink[i];
    if (goes_by_width(s->job->exchanges))
        FOR_EACH (i, s->count) gain[i] += rain[i] - lost[i];
    return gain;
}

void swi_channel_exchange_water(const channel_strip *s) {
    const reach_cells *c = s->cells;
    const exchange *given = s->job->exchanges;
    if (!has_any(given)) return;
    sweep per_length = *s->job;
    if (given[RAIN].field) per_length.exchanges[RAIN] = (exchange){c->rain, 1, NULL};
    if (given[INFILTRATION].field) per_length.exchanges[INFILTRATION].field = c->infiltration;
    strip *scratch = s->work->scratch;
    double *infiltrated = memset(scratch[2], 0, s->count * sizeof *infiltrated);
    const reach_water *w = midway_water(s);
    const cell_strip run = {
        s->first,
        s->count,
        {s->count, NULL, w->depth + s->first, w->velocity + s->first, s->work->zeros},
        {scratch[0], scratch[1]},
        infiltrated};
    swi_exchange_water(&per_length, &run);
    if (!goes_by_width(given)) return;
    strip_result sum = *s->result;
    for (size_t i = 0, cell = s->first; i < s->count; i++, cell++) {
        sum.rained += c->length[cell] * c->rain[cell];
        sum.infiltrated += c->length[cell] * infiltrated[i];
    }
    *s->result = sum;
}
