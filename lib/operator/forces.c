#include "operator/forces.h"

#include "core/error.h"
#include "core/kernel.h"

KERNEL(keep_positive, (size_t count, const double *depth, double *radius), (count, depth, radius)) {
    FOR_EACH (i, count) radius[i] = greater(depth[i], DRY_DEPTH);
}

swe_status swi_find_drag(const physics *with, size_t count, const double *depth,
                         const double *roughness, double *radius, double *drag) {
    const plugin *law = &with->scheme->part[FRICTION];
    keep_positive(with->isa, count, depth, radius);
    swe_friction_batch batch = {.size = sizeof batch,
                                .status = SWE_UNFINISHED,
                                .isa = with->isa,
                                .count = count,
                                .gravity = with->gravity,
                                .radius = radius,
                                .roughness = roughness};
    batch.drag = drag;
    law->friction.drag(law->data, &batch);
    return slot_outcome("friction law", law, batch.status);
}

swe_status swi_find_sources(const physics *with, double time, const moving_cells *cells,
                            double *force_x, double *force_y) {
    memset(force_x, 0, cells->count * sizeof *force_x);
    memset(force_y, 0, cells->count * sizeof *force_y);
    for (size_t k = 0; k < with->scheme->source_count; k++) {
        const plugin *source = &with->scheme->sources[k];
        swe_source_batch batch = {.size = sizeof batch,
                                  .status = SWE_UNFINISHED,
                                  .isa = with->isa,
                                  .count = cells->count,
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
