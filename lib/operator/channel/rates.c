/* How fast waves cross each cell, which sets the step. */
#include "operator/channel/sweep.h"

/* A face passes c B of flow for each metre of difference in level, and the cell stores B Δx. Where
 * a face is wider than the cell, as when only it is over the banks, that is the faster rate.
 * A face is no deeper than the deeper of its cells, and no more than twice as deep as either. */
static double wave_speed(const channel_strip *s, size_t cell) {
    const reach_cell *own = &s->op->cells[cell];
    double passed = 0;
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        const cell_face *face = &own->face[end];
        double beside = face->neighbour == NO_CELL ? 0 : s->op->cells[face->neighbour].start.depth;
        wetted w = section_near(s->op->channel->cells[cell].face_shape[end],
                                clamp(beside, own->start.depth, 2 * own->start.depth),
                                &(uint32_t){face->hint});
        passed = greater(passed, w.area * w.width);
    }
    return sqrt(s->with->gravity * greater(passed, own->start.area * own->start.width)) /
           own->start.width;
}

swe_status swi_channel_find_rates(const channel_strip *s) {
    double fastest = 0;
    for (size_t cell = s->first; cell < s->first + s->count; cell++) {
        const reach_cell *own = &s->op->cells[cell];
        double rate = own->start.depth > 0
                          ? (fabs(own->start.velocity) + wave_speed(s, cell)) * own->per_length
                          : 0;
        if (s->op->base.rates) s->op->base.rates[cell] = rate;
        bool is_valid = rate >= 0 && s->job->to->water.of[MASS][cell] >= 0;
        fastest = greater(fastest, is_valid ? rate : INFINITY);
    }
    s->result->fastest = fastest;
    return SWE_OK;
}
