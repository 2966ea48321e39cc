#include "operator/slopes.h"

#include "core/error.h"
#include "operator/steps.h"
#include "physics/limiters.h"

INLINE void limit_cells(bool has_bend, const slope_stencil *s, size_t first, size_t count,
                        double climbs, strip *slope) {
    FOR_EACH (k, count) {
        const size_t i = first + k;
        const deltas back = deltas_at(s->behind, i), forth = deltas_at(s->ahead, i + s->next);
        const shallow_cell cell = {s->depth[i], s->per_depth[i],
                                   has_bend ? s->bend[i] : bend_between(back, forth), climbs};
        put_deltas(slope, i, wet_dry_limited(deltas_at(slope, i), cell, back, forth));
    }
}

KERNEL(limit_shallows,
       (const slope_stencil *s, size_t first, size_t count, double climbs, strip *slope),
       (s, first, count, climbs, slope)) {
    if (s->bend) limit_cells(true, s, first, count, climbs, slope);
    else limit_cells(false, s, first, count, climbs, slope);
}

/* Blocks of deep water need no wet–dry limiting. `count` is a multiple of LANES. */
KERNEL(fused_slopes, (const slope_stencil *stencil, double climbs, strip *slope),
       (stencil, climbs, slope)) {
    enum { BLOCK = 8 * LANES };
    const size_t end = stencil->first + stencil->count;
    for (size_t first = stencil->first; first < end; first += BLOCK) {
        const size_t count = block_length(first, end, BLOCK);
        signs is_shallow = 0;
        FOR_EACH (k, count) {
            size_t i = first + k;
            deltas back = deltas_at(stencil->behind, i);
            deltas forth = deltas_at(stencil->ahead, i + stencil->next);
            UNROLLED for (size_t n = 0; n < VARIABLES; n++) slope[n][i] =
                monotonised_central(back.of[n], forth.of[n]);
            is_shallow |= sign_of(depth_to_spare(stencil->depth[i], greatest_jump(back, forth)));
        }
        if (is_shallow < 0) limit_shallows_body(stencil, first, count, climbs, slope);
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

static swe_status fit_to_bed(const numerics *with, const slope_stencil *s, const slopes *found) {
    const plugin *bed = &with->scheme->part[BED];
    const size_t i = s->first, next = i + s->next;
    if (!bed->bed.shape) {
        limit_shallows(with->isa, s, i, s->count, climbs_steps(with), found->upper);
        if (found->lower != found->upper)
            limit_shallows(with->isa, s, i, s->count, climbs_steps(with), found->lower);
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

swe_status swi_find_slopes(const numerics *with, const slope_stencil *stencil,
                           const slopes *found) {
    if (with->drops_slopes) {
        for (size_t k = 0; k < VARIABLES; k++)
            for (size_t i = stencil->first; i < stencil->first + stencil->count; i++)
                found->lower[k][i] = found->upper[k][i] = found->mean[k][i] = 0;
        return SWE_OK;
    }
    if (with->fuses_slopes) {
        fused_slopes(with->isa, stencil, climbs_steps(with), found->upper);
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
