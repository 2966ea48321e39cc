/* A limited slope from each cell towards each of its sides. */
#include "operator/polygons/slopes.h"
#include "core/error.h"
#include "operator/polygons/fetch.h"
#include "physics/limiters.h"

/* A slot's weights as doubles. A loop that mixed the two widths would need twice the registers. */
typedef struct {
    double of[MOST_SIDES][2][LANES];
} double_weights;

INLINE void widen(size_t slots, const line_weights *weights, double_weights *doubles) {
    FOR_SIDES (k, slots) {
        FOR_LANES (i) doubles->of[k][BEHIND][i] = weights[k].way[BEHIND][i];
        FOR_LANES (i) doubles->of[k][AHEAD][i] = weights[k].way[AHEAD][i];
    }
}

/* The difference along one way of a side's line. */
INLINE double blended(size_t slots, const double_weights *weights, int way, size_t i,
                      jumps_round jumps) {
    double sum = EMPTY_SUM;
    FOR_SIDES (k, slots) sum += weights->of[k][way][i] * jumps.across[k];
    return sum;
}

/* What is kept: the differences behind and ahead of each side, or the slope of `mc` between them,
 * or that with the bounds of slivers on its velocities. */
typedef enum { DIFFERENCES, LIMITED, BOUNDED } blend_result;

/* Velocities are limited in each side's frame, so that turning the mesh changes nothing. */
INLINE void blend_pack(size_t slots, blend_result kept, const polygon_strip *s, size_t pack,
                       size_t sides) {
    const side_slot *slot = s->cells->slots + pack / LANES * slots;
    const line_weights *weights = s->cells->weights + pack / LANES * slots * slots;
    const double *slack = s->cells->slack + pack;
    polygon_workspace *work = s->work;
    size_t later = slot_ahead(slots, s, pack);
    fetch_cells_for_slopes(s, pack);
    for (size_t at = sides; at < sides + slots * LANES; at += LANES, slot++, weights += slots) {
        fetch_slot_for_slopes(slots, s->cells, later++);
        double_weights doubles;
        widen(slots, weights, &doubles);
        FOR_LANES (i) {
            jumps_round jumps[VARIABLES] = {jumps_of(slots, work->across[DEPTH], sides + i),
                                            jumps_of(slots, work->across[LEVEL], sides + i)};
            turn_jumps(slots, work->across, sides + i, normal_in(slot, i), &jumps[VELOCITY_X],
                       &jumps[VELOCITY_Y]);
            UNROLLED for (size_t n = 0; n < VARIABLES; n++) {
                const double behind = blended(slots, &doubles, BEHIND, i, jumps[n]),
                             ahead = blended(slots, &doubles, AHEAD, i, jumps[n]);
                const double slope = monotonised_central(behind, ahead);
                if (kept == DIFFERENCES) {
                    work->behind[n][at + i] = behind;
                    work->ahead[n][at + i] = ahead;
                } else if (kept == BOUNDED && n >= VELOCITY_X) {
                    work->upper[n][at + i] = bounded_velocity(slots, slope, jumps[n], slack[i]);
                } else {
                    work->upper[n][at + i] = slope;
                }
            }
        }
    }
}

INLINE void blend_packs(size_t slots, bool limits, const polygon_strip *s, block b) {
    for (size_t pack = b.first, sides = 0; pack < b.end; pack += LANES, sides += slots * LANES)
        if (!limits) blend_pack(slots, DIFFERENCES, s, pack, sides);
        else if (s->cells->is_skewed && s->cells->packs[pack / LANES].has_sliver)
            blend_pack(slots, BOUNDED, s, pack, sides);
        else blend_pack(slots, LIMITED, s, pack, sides);
}

KERNEL(deep_slopes, (const polygon_strip *s, block b), (s, b)) {
    s->work->counts.deep_slopes++;
    WITH_SLOTS(s->cells, blend_packs, true, s, b);
}

KERNEL(fill_stencil, (const polygon_strip *s, block b), (s, b)) {
    WITH_SLOTS(s->cells, blend_packs, false, s, b);
    const double *depth = s->op->start.depth;
    strip *scratch = s->work->scratch;
    for (size_t pack = b.first, at = 0; pack < b.end; pack += LANES) {
        double per_depth[LANES], bend[LANES] = {0};
        FOR_LANES (i) per_depth[i] = inverse_depth(depth[pack + i]);
        for (size_t k = 0, next = at; k < s->cells->slots_in_pack; k++, next += LANES)
            FOR_LANES (i)
                bend[i] = greater(bend[i], bend_between(deltas_at(s->work->behind, next + i),
                                                        deltas_at(s->work->ahead, next + i)));
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, at += LANES)
            FOR_LANES (i) {
                scratch[OWN_DEPTH][at + i] = depth[pack + i];
                scratch[PER_OWN_DEPTH][at + i] = per_depth[i];
                scratch[OWN_BEND][at + i] = bend[i];
            }
    }
}

static swe_status find_any_slopes(const polygon_strip *s, block b) {
    polygon_workspace *work = s->work;
    work->counts.general_slopes++;
    fill_stencil(s->with->isa, s, b);
    const slope_stencil stencil = {.count = (b.end - b.first) * s->cells->slots_in_pack,
                                   .depth = work->scratch[OWN_DEPTH],
                                   .per_depth = work->scratch[PER_OWN_DEPTH],
                                   .bend = work->scratch[OWN_BEND],
                                   .behind = work->behind,
                                   .ahead = work->ahead};
    const bool linear = s->op->linear;
    const slopes found = {linear ? work->upper : work->lower, work->upper,
                          linear ? work->upper : work->mean};
    return swi_find_slopes(s->with, &stencil, &found);
}

swe_status swi_find_side_slopes(const polygon_strip *s, block b) {
    const block_water kind = swi_find_side_jumps(s, b);
    const bool is_fused = kind != SHALLOW_WATER && s->with->fuses_slopes && !s->with->drops_slopes;
    fetch_distant_cells(s, b);
    if (is_fused && kind == UNIFORM_WATER) {
        s->work->counts.uniform_slopes++;
        fetch_for_uniform_water(s, b);
        for (size_t n = 0; n < VARIABLES; n++)
            memset(s->work->upper[n], 0,
                   (b.end - b.first) * s->cells->slots_in_pack * sizeof(double));
        return SWE_OK;
    }
    if (is_fused) deep_slopes(s->with->isa, s, b);
    else TRY(find_any_slopes(s, b));
    if (s->cells->is_skewed) swi_limit_skewed_slopes(s, b, is_fused);
    return SWE_OK;
}
