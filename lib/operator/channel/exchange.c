/* Water that comes or goes along a channel: rain, inflows, sinks and infiltration. */
#include "operator/channel/sweep.h"

/* Rain falls on the surveyed width and infiltration leaves through the wet one. Both become flows
 * per length here. */
double swi_channel_exchange_rate(const channel_strip *s, size_t cell) {
    const exchange *e = s->job->exchanges;
    const channel_cell *geometry = &s->op->channel->cells[cell];
    double gain =
        (e[INFLOW].field ? e[INFLOW].field[cell] : 0) - (e[SINK].field ? e[SINK].field[cell] : 0);
    if (!e[RAIN].field && !e[INFILTRATION].field) return gain;
    const double film = 1e-3; /* so that a dry V has a width */
    double width =
        swi_section_at(geometry->shape, greater(film, s->op->cells[cell].start.depth)).width;
    s->op->rain[cell] =
        e[RAIN].field ? e[RAIN].scale * e[RAIN].field[cell] * greater(width, geometry->span) : 0;
    s->op->infiltration[cell] = e[INFILTRATION].field ? e[INFILTRATION].field[cell] * width : 0;
    return gain + s->op->rain[cell] - s->op->infiltration[cell];
}

void swi_channel_exchange_water(const channel_strip *s) {
    const exchange *given = s->job->exchanges;
    if (!given[RAIN].field && !given[INFLOW].field && !given[SINK].field &&
        !given[INFILTRATION].field)
        return;
    sweep per_length = *s->job;
    if (given[RAIN].field) per_length.exchanges[RAIN] = (exchange){s->op->rain, 1, NULL};
    if (given[INFILTRATION].field) per_length.exchanges[INFILTRATION].field = s->op->infiltration;
    strip *scratch = s->work->scratch;
    double *depth = scratch[2], *velocity = scratch[3], *nothing = scratch[4],
           *infiltrated = scratch[5];
    const reach_cell *cells = s->op->cells + s->first;
    for (size_t i = 0; i < s->count; i++) {
        depth[i] = cells[i].midway.depth;
        velocity[i] = cells[i].midway.velocity;
        nothing[i] = infiltrated[i] = 0;
    }
    const cell_strip run = {s->first,
                            s->count,
                            {s->count, NULL, depth, velocity, nothing},
                            {scratch[0], scratch[1]},
                            infiltrated};
    swi_exchange_water(&per_length, &run);
    for (size_t i = 0; i < s->count && (given[RAIN].field || given[INFILTRATION].field); i++) {
        double length = length_of(&s->op->channel->cells[s->first + i]);
        s->result->rained += length * s->op->rain[s->first + i];
        s->result->infiltrated += length * infiltrated[i];
    }
}
