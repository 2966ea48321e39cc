#include "operator/slopes.h"

#include "core/error.h"
#include "operator/steps.h"
#include "physics/limiters.h"

INLINE size_t variables_of(bool is_channel) { return is_channel ? CHANNEL_VARIABLES : VARIABLES; }

INLINE deltas read_deltas(bool is_channel, strip *of, size_t i) {
    return is_channel ? channel_deltas_at(of, i) : deltas_at(of, i);
}

INLINE void limit_cells(bool is_channel, const slope_stencil *s, size_t first, size_t count,
                        double climbs, strip *slope) {
    FOR_EACH (k, count) {
        const size_t i = first + k;
        const deltas back = read_deltas(is_channel, s->behind, i),
                     forth = read_deltas(is_channel, s->ahead, i + s->next);
        const shallow_cell cell = {s->depth[i], s->per_depth[i],
                                   is_channel ? bend_between(back, forth) : s->bend[i], climbs};
        const deltas found = wet_dry_limited(read_deltas(is_channel, slope, i), cell, back, forth);
        UNROLLED for (size_t n = 0; n < variables_of(is_channel); n++) slope[n][i] = found.of[n];
    }
}

KERNEL(limit_shallows, (const slope_stencil *s, double climbs, strip *slope), (s, climbs, slope)) {
    if (s->is_channel) limit_cells(true, s, s->first, s->count, climbs, slope);
    else limit_cells(false, s, s->first, s->count, climbs, slope);
}

/* Blocks of deep water need no wet–dry limiting. `count` is a multiple of LANES. */
INLINE void limit_blocks(bool is_channel, const slope_stencil *s, double climbs, strip *slope) {
    enum { BLOCK = 8 * LANES };
    for (size_t first = s->first, end = first + s->count; first < end; first += BLOCK) {
        const size_t count = block_length(first, end, BLOCK);
        signs is_shallow = 0;
        FOR_EACH (k, count) {
            const size_t i = first + k;
            const deltas back = read_deltas(is_channel, s->behind, i),
                         forth = read_deltas(is_channel, s->ahead, i + s->next);
            UNROLLED for (size_t n = 0; n < variables_of(is_channel); n++) slope[n][i] =
                monotonised_central(back.of[n], forth.of[n]);
            is_shallow |= sign_of(depth_to_spare(s->depth[i], greatest_jump(back, forth)));
        }
        if (is_shallow < 0) limit_cells(is_channel, s, first, count, climbs, slope);
    }
}

KERNEL(fused_slopes, (const slope_stencil *s, double climbs, strip *slope), (s, climbs, slope)) {
    if (s->is_channel) limit_blocks(true, s, climbs, slope);
    else limit_blocks(false, s, climbs, slope);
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
        limit_shallows(with->isa, s, climbs_steps(with), found->upper);
        if (found->lower != found->upper)
            limit_shallows(with->isa, s, climbs_steps(with), found->lower);
        return SWE_OK;
    }
    swe_bed_shaping batch = {
        BATCH_OF(swe_bed_shaping, with->isa, s->count),
        .depth = s->depth + i,
        .depth_differences = (const double *[]){s->behind[DEPTH] + i, s->ahead[DEPTH] + next},
        .level_differences = (const double *[]){s->behind[LEVEL] + i, s->ahead[LEVEL] + next},
        .depth_slopes = (double *[]){found->lower[DEPTH] + i, found->upper[DEPTH] + i},
        .level_slopes = (double *[]){found->lower[LEVEL] + i, found->upper[LEVEL] + i}};
    bed->bed.shape(bed->data, &batch);
    return slot_outcome("bed treatment", bed, batch.status);
}

swe_status swi_limit_variable(const numerics *with, const slope_stencil *s, size_t variable,
                              const slopes *found) {
    double *lower = found->lower[variable] + s->first, *upper = found->upper[variable] + s->first;
    if (with->drops_slopes) {
        for (size_t i = 0; i < s->count; i++) lower[i] = upper[i] = 0;
        return SWE_OK;
    }
    const plugin *limiter = &with->scheme->part[LIMITER];
    const double *differences[] = {s->behind[variable] + s->first,
                                   s->ahead[variable] + s->first + s->next};
    swe_reconstruction_batch batch = {BATCH_OF(swe_reconstruction_batch, with->isa, s->count),
                                      .differences = differences,
                                      .limiter = &limiter->limiter,
                                      .limiter_data = limiter->data,
                                      .lower = lower,
                                      .upper = upper};
    swi_scheme_slopes(with->scheme)->reconstruct(with->scheme->part[RECONSTRUCTION].data, &batch);
    return batch.status == SWE_OK ? SWE_OK : reconstruction_failed(with->scheme, batch.status);
}

swe_status swi_find_slopes(const numerics *with, const slope_stencil *stencil,
                           const slopes *found) {
    if (with->fuses_slopes && !with->drops_slopes) {
        fused_slopes(with->isa, stencil, climbs_steps(with), found->upper);
        return SWE_OK;
    }
    const size_t first = stencil->first, variables = variables_of(stencil->is_channel);
    for (size_t k = 0; k < variables; k++) TRY(swi_limit_variable(with, stencil, k, found));
    if (!with->drops_slopes) TRY(fit_to_bed(with, stencil, found));
    for (size_t k = 0; k < variables && found->lower != found->upper; k++)
        average(with->isa, stencil->count, found->lower[k] + first, found->upper[k] + first,
                found->mean[k] + first);
    return SWE_OK;
}
