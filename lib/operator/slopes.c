#include "operator/slopes.h"

#include "core/error.h"
#include "core/kernel.h"

/* A neighbour's depth and bed, less the cell's. */
typedef struct {
    double depth, bed;
} across;

/* The slopes of depth and level imply one of the bed. If that is steeper than the gentler step to a
 * neighbour, the beds of two cells cross at their face and make a sill that is not in the terrain,
 * behind which a thin sheet is dammed yet driven ever faster. So the excess is held to half the
 * least depth around. */
INLINE double excess_bed_slope(double slope, double h, across behind, across ahead) {
    double shallowest = greater(0, h + lesser(0, lesser(behind.depth, ahead.depth)));
    double steepest = lesser(fabs(behind.bed), fabs(ahead.bed)) + 0.5 * shallowest;
    return slope - clamp(slope, -steepest, steepest);
}

/* The slope of the level drives all of a cell's depth, but only what stands above a sill can flow.
 * In a hollow that makes energy from nothing, and a lake on rough ground would start to churn. So
 * slopes fade out as the bed hides from half to all of the depth from a neighbour. */
INLINE double share_of_slopes(double per_depth, across behind, across ahead) {
    double hidden = greater(lesser(behind.bed, -behind.depth), lesser(ahead.bed, -ahead.depth));
    return clamp(2 - 2 * hidden * per_depth, 0, 1);
}

KERNEL(tame, (const slope_stencil *stencil, double *const *slope), (stencil, slope)) {
    const slope_stencil s = *stencil;
    double *depth = slope[DEPTH], *level = slope[LEVEL];
    double *u = slope[VELOCITY_X], *v = slope[VELOCITY_Y];
    FOR_EACH (k, s.count) {
        size_t i = s.first + k;
        across behind = {-s.behind[DEPTH][i], s.behind[DEPTH][i] - s.behind[LEVEL][i]};
        across ahead = {s.ahead[DEPTH][i], s.ahead[LEVEL][i] - s.ahead[DEPTH][i]};
        double h = s.depth[i], share = share_of_slopes(s.per_depth[i], behind, ahead);

        /* The excess comes off the level's slope as far as that goes, and then off the depth's, so
         * that no slope grows and a flat lake stays flat. */
        double excess = excess_bed_slope(level[i] - depth[i], h, behind, ahead);
        double off_level = minmod(excess, level[i]);
        level[i] = share * (level[i] - off_level);
        depth[i] = share * clamp(depth[i] + (excess - off_level), -2 * h, 2 * h);
        u[i] *= share;
        v[i] *= share;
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
    tame(with->isa, stencil, found->upper);
    if (found->lower[DEPTH] == found->upper[DEPTH]) return SWE_OK;

    tame(with->isa, stencil, found->lower);
    for (size_t k = 0; k < VARIABLES; k++)
        average(with->isa, stencil->count, found->lower[k] + first, found->upper[k] + first,
                found->mean[k] + first);
    return SWE_OK;
}
