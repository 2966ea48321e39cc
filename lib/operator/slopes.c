#include "operator/slopes.h"

#include "core/error.h"
#include "core/kernel.h"

/* The slopes of depth and level imply one of the bed. If that is steeper than the gentler step to a
 * neighbour, the beds of two cells cross at their face and make a sill that is not in the terrain,
 * behind which a thin sheet is dammed yet driven ever faster. So the excess is held to half the
 * least depth around. It is taken from the level's slope as far as that goes and then from the
 * depth's, so that no slope grows and a flat lake stays flat. */
KERNEL(tame, (const slope_stencil *stencil, double *depth_slope, double *level_slope),
       (stencil, depth_slope, level_slope)) {
    const slope_stencil s = *stencil;
    FOR_EACH (k, s.count) {
        size_t i = s.first + k;
        double h = s.depth[i], behind = s.behind[DEPTH][i], ahead = s.ahead[DEPTH][i];
        double gentler = lesser(fabs(s.behind[LEVEL][i] - behind), fabs(s.ahead[LEVEL][i] - ahead));
        double steepest = gentler + 0.5 * greater(0, h - greater(0, greater(behind, -ahead)));

        double level = level_slope[i], depth = depth_slope[i], bed = level - depth;
        double excess = bed - clamp(bed, -steepest, steepest), from_level = minmod(excess, level);
        level_slope[i] = level - from_level;
        depth_slope[i] = clamp(depth + (excess - from_level), -2 * h, 2 * h);
    }
}

KERNEL(average, (size_t count, const double *a, const double *b, double *mean),
       (count, a, b, mean)) {
    FOR_EACH (i, count) mean[i] = 0.5 * (a[i] + b[i]);
}

static swe_status reconstruction_failed(const swe_scheme *scheme, swe_status left) {
    const plugin *method = &scheme->part[RECONSTRUCTION];
    swe_status status = swi_slot_failed("reconstruction", method, left);
    if (!(method->head.traits & SWE_USES_LIMITER)) return status;
    return FAIL(status, "%s, or its limiter '%s' did", swe_error_message(),
                scheme->part[LIMITER].name);
}

swe_status swi_find_slopes(const physics *with, const slope_stencil *stencil, const slopes *found) {
    const plugin *method = &with->scheme->part[RECONSTRUCTION];
    const plugin *limiter = &with->scheme->part[LIMITER];
    size_t first = stencil->first;
    for (size_t k = 0; k < VARIABLES; k++) {
        const double *differences[] = {stencil->behind[k] + first, stencil->ahead[k] + first};
        swe_reconstruction_batch batch = {.size = sizeof batch,
                                          .status = SWE_UNFINISHED,
                                          .isa = with->isa,
                                          .count = stencil->count,
                                          .differences = differences,
                                          .limiter = &limiter->limiter,
                                          .limiter_data = limiter->data,
                                          .lower = found->lower[k] + first,
                                          .upper = found->upper[k] + first};
        method->reconstruction.reconstruct(method->data, &batch);
        if (batch.status != SWE_OK) return reconstruction_failed(with->scheme, batch.status);
    }
    tame(with->isa, stencil, found->upper[DEPTH], found->upper[LEVEL]);
    if (found->lower[DEPTH] == found->upper[DEPTH]) return SWE_OK;

    tame(with->isa, stencil, found->lower[DEPTH], found->lower[LEVEL]);
    for (size_t k = 0; k < VARIABLES; k++)
        average(with->isa, stencil->count, found->lower[k] + first, found->upper[k] + first,
                found->mean[k] + first);
    return SWE_OK;
}
