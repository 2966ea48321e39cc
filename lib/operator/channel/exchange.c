/* Water that comes or goes along a channel: rain, inflows, sinks and infiltration. */
#include "operator/channel/sweep.h"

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
