#include "operator/predict.h"

#include "core/error.h"
#include "core/kernel.h"

KERNEL(gain, (const prediction *cells, double dt, const double *field, double scale),
       (cells, dt, field, scale)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) {
        const primitive w =
            after_gain((primitive){c.h[i], c.u[i], c.v[i]}, dt * (scale * field[i]));
        c.h[i] = w.depth;
        c.u[i] = w.u;
        c.v[i] = w.v;
    }
}

KERNEL(lose, (const prediction *cells, double dt, const double *field), (cells, dt, field)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) c.h[i] -= dt * field[i];
}

KERNEL(push, (const prediction *cells, double dt, const double *force_x, const double *force_y),
       (cells, dt, force_x, force_y)) {
    const prediction c = *cells;
    FOR_EACH (i, c.start.count) {
        double depth = c.start.depth[i];
        double ratio = dt / greater(depth, DRY_DEPTH), per_force = depth > 0 ? ratio : 0;
        c.u[i] += per_force * force_x[i];
        c.v[i] += per_force * force_y[i];
    }
}

swe_status swi_predict_within_cells(const sweep *job, const prediction *cells) {
    const numerics *with = job->numerics;
    const double dt = 0.5 * job->dt;
    strip *work = cells->work;
    if (with->scheme->source_count > 0) {
        TRY(swi_find_sources(with, job->time, &cells->start, work[0], work[1]));
        push(with->isa, cells, dt, work[0], work[1]);
    }
    for (size_t k = 0; k < EXCHANGES; k++) {
        if (!cells->exchanged[k]) continue;
        if (k < FIRST_LOSS)
            gain(with->isa, cells, dt, cells->exchanged[k], job->exchanges[k].scale);
        else lose(with->isa, cells, dt, cells->exchanged[k]);
    }
    if (!cells->roughness) return SWE_OK;

    /* u_t = −drag u |u| / h. Without it a steady sheet's fluxes would be too fast by g S Δt / 2. */
    const friction_cells slowed = {cells->start, dt,       cells->h, cells->roughness,
                                   cells->u,     cells->v, true,     {work[0], work[1]}};
    return swi_apply_friction(job, &slowed);
}
