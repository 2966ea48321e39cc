#include "operator/slopes.h"

#include "core/error.h"
#include "limiter/mc.h"

/* A neighbour's depth and bed, less the cell's. */
typedef struct {
    double depth, bed;
} across;

/* The slopes of depth and level imply one of the bed. Where it strays from the terrain's, the faces
 * get steps that are not there. A thin sheet breaks into waves on them, or is dammed yet driven
 * ever faster. So it may stray from the gentler step to a neighbour only where the water is deep.
 */
INLINE double stray_bed_slope(double slope, double shallowest, across behind, across ahead) {
    double allowed = greater(0, 0.5 * shallowest - greater(fabs(behind.bed), fabs(ahead.bed)));
    double stray = slope - minmod(-behind.bed, ahead.bed);
    return stray - clamp(stray, -allowed, allowed);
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

        /* The level's slope gives way first. It may fall to zero, but grows only by as much as it
         * exceeds the depth's, and not at a shore, so a lake stays flat. The depth's slope never
         * grows. */
        double level = slope[LEVEL][i], depth = slope[DEPTH][i];
        double shallowest = h + lesser(0, lesser(behind.depth, ahead.depth));
        double stray = stray_bed_slope(level - depth, shallowest, behind, ahead);
        double growth = greater(0, lesser(shallowest, fabs(level) - fabs(depth)));
        double off_level = clamp(stray, lesser(level, -growth), greater(level, growth));
        slope[LEVEL][i] = share * (level - off_level);
        slope[DEPTH][i] = share * clamp(depth - minmod(off_level - stray, depth), -2 * h, 2 * h);
        slope[VELOCITY_X][i] *= share;
        slope[VELOCITY_Y][i] *= share;
    }
}

/* Taming changes nothing where no step in depth or level is a twentieth of the depth, so blocks of
 * such cells are spared it. `count` is a multiple of LANES. */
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
            is_shallow |= 20 * step > stencil->depth[i];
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
    if (!(swi_scheme_slopes(scheme)->traits & SWE_USES_LIMITER)) return status;
    return FAIL(status, "%s, or its limiter '%s' did", swe_error_message(),
                scheme->part[LIMITER].name);
}

static swe_status fit_to_bed(const physics *with, const slope_stencil *s, const slopes *found) {
    const plugin *bed = &with->scheme->part[BED];
    const size_t i = s->first, next = i + s->next;
    if (!bed->bed.shape) {
        tame(with->isa, s, i, s->count, found->upper);
        if (found->lower != found->upper) tame(with->isa, s, i, s->count, found->lower);
        return SWE_OK;
    }
    swe_bed_shaping batch = {
        .size = sizeof batch,
        .status = SWE_UNFINISHED,
        .isa = with->isa,
        .count = s->count,
        .depth = s->depth + i,
        .depth_differences = (const double *[]){s->behind[DEPTH] + i, s->ahead[DEPTH] + next},
        .level_differences = (const double *[]){s->behind[LEVEL] + i, s->ahead[LEVEL] + next},
        .depth_slopes = (double *[]){found->lower[DEPTH] + i, found->upper[DEPTH] + i},
        .level_slopes = (double *[]){found->lower[LEVEL] + i, found->upper[LEVEL] + i}};
    bed->bed.shape(bed->data, &batch);
    return slot_outcome("bed treatment", bed, batch.status);
}

swe_status swi_find_slopes(const physics *with, const slope_stencil *stencil, const slopes *found) {
    if (with->drops_slopes) {
        for (size_t k = 0; k < VARIABLES; k++)
            for (size_t i = stencil->first; i < stencil->first + stencil->count; i++)
                found->lower[k][i] = found->upper[k][i] = found->mean[k][i] = 0;
        return SWE_OK;
    }
    if (with->fuses_slopes) {
        fused_slopes(with->isa, stencil, found->upper);
        return SWE_OK;
    }
    const swe_reconstruction *method = swi_scheme_slopes(with->scheme);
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
        method->reconstruct(with->scheme->part[RECONSTRUCTION].data, &batch);
        if (batch.status != SWE_OK) return reconstruction_failed(with->scheme, batch.status);
    }
    TRY(fit_to_bed(with, stencil, found));
    if (found->lower == found->upper) return SWE_OK;
    for (size_t k = 0; k < VARIABLES; k++)
        average(with->isa, stencil->count, found->lower[k] + first, found->upper[k] + first,
                found->mean[k] + first);
    return SWE_OK;
}
