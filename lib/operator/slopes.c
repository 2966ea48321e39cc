#include "operator/slopes.h"

#include "core/error.h"
#include "limiter/mc.h"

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
 * slopes fade out as the bed hides from half to all of the depth from a neighbour. An even
 * beach has no sill, so no more counts as hidden than a few times the bed's bend. */
INLINE double share_of_slopes(double per_depth, across behind, across ahead) {
    double hidden = greater(lesser(behind.bed, -behind.depth), lesser(ahead.bed, -ahead.depth));
    hidden = lesser(hidden, 3 * fabs(behind.bed + ahead.bed));
    return greater(0, 1 - greater(0, 2 * hidden * per_depth - 1));
}

KERNEL(tame, (const slope_stencil *s, size_t first, size_t count, strip *slope),
       (s, first, count, slope)) {
    FOR_EACH (k, count) {
        size_t i = first + k, next = i + s->next;
        across behind = {-s->behind[DEPTH][i], s->behind[DEPTH][i] - s->behind[LEVEL][i]};
        across ahead = {s->ahead[DEPTH][next], s->ahead[LEVEL][next] - s->ahead[DEPTH][next]};
        double h = s->depth[i], share = share_of_slopes(s->per_depth[i], behind, ahead);

        /* The excess comes off the level's slope as far as that goes, and then off the depth's, so
         * that no slope grows and a flat lake stays flat. */
        double excess = excess_bed_slope(slope[LEVEL][i] - slope[DEPTH][i], h, behind, ahead);
        double off_level = minmod(excess, slope[LEVEL][i]);
        slope[LEVEL][i] = share * (slope[LEVEL][i] - off_level);
        slope[DEPTH][i] = share * clamp(slope[DEPTH][i] + (excess - off_level), -2 * h, 2 * h);
        slope[VELOCITY_X][i] *= share;
        slope[VELOCITY_Y][i] *= share;
    }
}

/* Taming changes nothing where no step in depth or level is a sixth of the depth, so blocks of such
 * cells are spared it. `count` is a multiple of LANES. */
KERNEL(fused_slopes, (const slope_stencil *stencil, strip *slope), (stencil, slope)) {
    enum { BLOCK = 8 * LANES };
    const size_t end = stencil->first + stencil->count;
    for (size_t first = stencil->first; first < end; first += BLOCK) {
        const size_t count = (end - first < BLOCK ? end - first : BLOCK) / LANES * LANES;
        int64_t is_shallow = 0;
        FOR_EACH (k, count) {
            size_t i = first + k;
            double highest[VARIABLES], lowest[VARIABLES];
            UNROLLED for (size_t n = 0; n < VARIABLES; n++) {
                double behind = stencil->behind[n][i], ahead = stencil->ahead[n][i + stencil->next];
                slope[n][i] = monotonised_central(behind, ahead);
                highest[n] = greater(behind, ahead);
                lowest[n] = lesser(behind, ahead);
            }
            double step = greater(greater(highest[DEPTH], highest[LEVEL]),
                                  -lesser(lowest[DEPTH], lowest[LEVEL]));
            is_shallow |= 6 * step > stencil->depth[i];
        }
        if (is_shallow) tame_body(stencil, first, count, slope);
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
    if (with->fuses_slopes) {
        fused_slopes(with->isa, stencil, found->upper);
        return SWE_OK;
    }
    const plugin *method = &with->scheme->part[RECONSTRUCTION];
    const plugin *limiter = &with->scheme->part[LIMITER];
    size_t first = stencil->first;
    for (size_t k = 0; k < VARIABLES; k++) {
        const double *differences[] = {stencil->behind[k] + first,
                                       stencil->ahead[k] + first + stencil->next};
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
    tame(with->isa, stencil, first, stencil->count, found->upper);
    if (found->lower == found->upper) return SWE_OK;

    tame(with->isa, stencil, first, stencil->count, found->lower);
    for (size_t k = 0; k < VARIABLES; k++)
        average(with->isa, stencil->count, found->lower[k] + first, found->upper[k] + first,
                found->mean[k] + first);
    return SWE_OK;
}
