#include "operator/forces.h"

#include "core/error.h"
#include "core/kernel.h"

KERNEL(keep_positive, (size_t count, const double *depth, double *radius), (count, depth, radius)) {
    FOR_EACH (i, count) radius[i] = friction_depth(depth[i]);
}

swe_status swi_find_drag(const numerics *with, size_t count, const double *depth,
                         const double *roughness, double *radius, double *drag) {
    const plugin *law = &with->scheme->part[FRICTION];
    keep_positive(with->isa, count, depth, radius);
    swe_friction_batch batch = {BATCH_OF(swe_friction_batch, with->isa, count),
                                .gravity = with->gravity, .radius = radius, .roughness = roughness};
    batch.drag = drag;
    law->friction.drag(law->data, &batch);
    return slot_outcome("friction law", law, batch.status);
}

/* Two loops, since the roots and the division are too long a chain for the processor to overlap.
 * The drag is in the first of `work`, unless it is Manning's. */
INLINE void slow_cells(bool is_manning, bool are_velocities, double g, friction_cells c) {
    double *resistance = c.work[0];
    FOR_EACH (i, c.at.count) {
        const double h = friction_depth(c.depth[i]);
        const double drag = is_manning ? manning_drag(g, c.roughness[i], h) : resistance[i];
        resistance[i] = (are_velocities ? h : 1) * resistance_of(c.dt, drag, c.x[i], c.y[i]);
    }
    FOR_EACH (i, c.at.count) {
        const double h = friction_depth(c.depth[i]),
                     kept = kept_by_implicit_friction(h * h, resistance[i]);
        c.x[i] *= kept;
        c.y[i] *= kept;
    }
}

KERNEL(slow_down, (const numerics *with, const friction_cells *cells), (with, cells)) {
    const double g = with->gravity;
    if (!with->fuses_friction) slow_cells(false, cells->are_velocities, g, *cells);
    else if (cells->are_velocities) slow_cells(true, true, g, *cells);
    else slow_cells(true, false, g, *cells);
}

/* A step may stop the water but not reverse it. A rate has no such limit. */
KERNEL(slow_down_explicitly, (const friction_cells *cells, bool is_rate), (cells, is_rate)) {
    const friction_cells c = *cells;
    const double *drag = c.work[0];
    FOR_EACH (i, c.at.count) {
        const double u = c.at.u[i], v = c.at.v[i];
        double lost = c.dt * drag[i] * sqrt(u * u + v * v);
        if (c.are_velocities) lost /= friction_depth(c.at.depth[i]);
        if (!is_rate) lost = at_most_to_rest(lost, u, v, c.x[i], c.y[i]);
        c.x[i] -= lost * u;
        c.y[i] -= lost * v;
    }
}

swe_status swi_apply_friction(const sweep *job, const friction_cells *cells) {
    const numerics *with = job->numerics;
    const bool is_rate = job->mode == SWEEP_RATE,
               is_implicit = !is_rate && job->friction == IMPLICIT_FRICTION;
    if (!is_implicit || !with->fuses_friction)
        TRY(swi_find_drag(with, cells->at.count, is_implicit ? cells->depth : cells->at.depth,
                          cells->roughness, cells->work[1], cells->work[0]));
    if (is_implicit) slow_down(with->isa, with, cells);
    else slow_down_explicitly(with->isa, cells, is_rate);
    return SWE_OK;
}

swe_status swi_find_sources(const numerics *with, double time, const moving_cells *cells,
                            double *force_x, double *force_y) {
    memset(force_x, 0, cells->count * sizeof *force_x);
    memset(force_y, 0, cells->count * sizeof *force_y);
    for (size_t k = 0; k < with->scheme->source_count; k++) {
        const plugin *source = &with->scheme->sources[k];
        swe_source_batch batch = {BATCH_OF(swe_source_batch, with->isa, cells->count),
                                  .gravity = with->gravity,
                                  .time = time,
                                  .cell = cells->cell,
                                  .depth = cells->depth,
                                  .velocity_x = cells->u,
                                  .velocity_y = cells->v};
        batch.force_x = force_x;
        batch.force_y = force_y;
        source->source.add(source->data, &batch);
        TRY(slot_outcome("source", source, batch.status));
    }
    return SWE_OK;
}
