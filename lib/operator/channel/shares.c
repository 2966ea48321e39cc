/* What each cell can give. */
#include "operator/channel/sweep.h"

INLINE double outflow_of(const reach_cells *c, size_t cell, double dt) {
    return dt * c->per_length[cell] *
           (greater(0, c->face[DOWNSTREAM].mass[cell]) - lesser(0, c->face[UPSTREAM].mass[cell]));
}

KERNEL(compare_outflows, (const channel_strip *s, bool *any_overdrawn), (s, any_overdrawn)) {
    const reach_cells *c = s->cells;
    const double dt = s->job->dt, *held = s->job->base->water.of[MASS];
    signs is_short = 0;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        is_short |= sign_of(mass_to_spare(held[cell], outflow_of(c, cell, dt)));
        c->share[cell] = 1;
        c->old_depth[cell] = c->start.depth[cell];
        c->old_velocity[cell] = c->start.velocity[cell];
    }
    *any_overdrawn = is_short < 0;
}

/* As on a raster, a cell that would give more than it has gives just that. One beside a part
 * answers for its water in its own steps. */
swe_status swi_channel_find_shares(const channel_strip *s) {
    bool any_overdrawn = false;
    compare_outflows(s->with->isa, s, &any_overdrawn);
    if (!any_overdrawn || s->job->mode == SWEEP_RATE) return SWE_OK;
    const double *held = s->job->base->water.of[MASS];
    for (size_t cell = s->first; cell < s->first + s->count; cell++)
        if (is_own(s->with->within, cell))
            s->cells->share[cell] =
                outflow_share(held[cell], outflow_of(s->cells, cell, s->job->dt));
    return SWE_OK;
}

KERNEL(look_for_shares, (const channel_strip *s, bool *found), (s, found)) {
    const double *share = s->cells->share;
    int64_t any = 0;
    FOR_EACH (i, s->count) any |= share[s->first + i] < 1;
    *found = any || share[beside(s->cells, s->first, UPSTREAM)] < 1 ||
             share[beside(s->cells, s->first + s->count - 1, DOWNSTREAM)] < 1;
}

void swi_channel_apply_shares(const channel_strip *s) {
    const reach_cells *c = s->cells;
    bool any = false;
    look_for_shares(s->with->isa, s, &any);
    for (size_t cell = s->first; any && cell < s->first + s->count; cell++)
        FOR_ENDS (end) {
            const cell_faces *face = &c->face[end];
            if (face->neighbour[cell] == NO_CELL) continue;
            const bool gives = outward_sign(end) * face->mass[cell] > 0;
            const size_t giver = gives ? cell : face->neighbour[cell];
            if (c->share[giver] < 1)
                hold_back(&face->mass[cell], &face->momentum[cell], c->share[giver],
                          c->face[gives ? end : 1 - end].water.velocity[giver]);
        }
}
