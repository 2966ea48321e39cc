/* Wet–dry slope limiting: fits a cell's limited slopes to shores, sills and thin sheets. All is
 * along one line through the cell. */
#ifndef SWI_PHYSICS_WET_DRY_H
#define SWI_PHYSICS_WET_DRY_H

#include "physics/water.h"

/* The bend is the size of the bed's second difference. An even slope has none. */
INLINE real bend_between(deltas back, deltas forth) {
    return fabs((back.of[DEPTH] - back.of[LEVEL]) + (forth.of[LEVEL] - forth.of[DEPTH]));
}

INLINE real greatest_jump(deltas back, deltas forth) {
    return greater(greater_size(back.of[DEPTH], forth.of[DEPTH]),
                   greater_size(back.of[LEVEL], forth.of[LEVEL]));
}

/* Below zero where the slopes may need this limiting. */
INLINE real depth_to_spare(real h, real jump) { return h - JUMPS_IN_DEEP_WATER * jump; }

/* A neighbour's depth and bed, less the cell's. */
typedef struct {
    real depth, bed;
} neighbour_rise;

INLINE neighbour_rise rise_ahead(deltas forth) {
    return (neighbour_rise){forth.of[DEPTH], bed_part(forth)};
}

INLINE neighbour_rise rise_behind(deltas back) {
    return (neighbour_rise){-back.of[DEPTH], back.of[DEPTH] - back.of[LEVEL]};
}

INLINE real shallowest_of(real h, neighbour_rise behind, neighbour_rise ahead) {
    return h + lesser(0, lesser(behind.depth, ahead.depth));
}

/* How much of the cell's depth lies below a neighbour's bed, and so cannot flow to it. */
INLINE real hidden_depth(neighbour_rise next) { return lesser(next.bed, -next.depth); }

/* The part of the bed's rise or fall to a neighbour that the depth takes up, as under a flat level.
 */
INLINE real drowned_rise(neighbour_rise next) { return fabs(minmod(next.bed, -next.depth)); }

/* The slopes of depth and level imply one of the bed. Where it strays from the terrain's, the faces
 * get steps that are not there. A thin sheet breaks into waves on them, or is dammed yet driven
 * ever faster. So it may stray from the gentler step to a neighbour only where the water is deep.
 */
INLINE real allowed_stray(real shallowest, neighbour_rise behind, neighbour_rise ahead) {
    return greater(0, 0.5 * shallowest - greater_size(behind.bed, ahead.bed));
}

/* The slope of the level drives all of a cell's depth, but only what stands above a sill can flow.
 * In a hollow that makes energy from nothing, and a lake on rough ground would start to churn. So
 * slopes fade out as the bed hides from half to all of the depth from a neighbour. An even
 * beach has no sill, so no more counts as hidden than a multiple of the bed's bend. */
INLINE real share_of_slopes(real per_depth, real hidden, real bend) {
    return greater(0, 1 - greater(0, 2 * lesser(hidden, STEP_PER_BEND * bend) * per_depth - 1));
}

/* A dry bank's "level" is its bed, which lets a limiter steepen every ripple at the shore. Where
 * cells are uneven or skewed that would make ripples grow, so slopes fade out there. */
INLINE real share_at_shore(real per_depth, real hidden) {
    return fade(hidden * per_depth, SHORE_SLOPES);
}

/* The greater drowned_rise() to the two neighbours, in fewer operations. */
INLINE real greatest_rise(neighbour_rise behind, neighbour_rise ahead) {
    const real hidden = greater(hidden_depth(behind), hidden_depth(ahead));
    return greater(greater(0, hidden),
                   -lesser(greater(behind.bed, -behind.depth), greater(ahead.bed, -ahead.depth)));
}

/* The same, but none on an even ramp. */
INLINE real greatest_step(neighbour_rise behind, neighbour_rise ahead) {
    return lesser(greatest_rise(behind, ahead), STEP_PER_BEND * fabs(behind.bed + ahead.bed));
}

/* The share of its velocity's slope that a cell keeps, where the bed steps by this share of its
 * depth. The velocity jumps at a step, and a slope across that jump would make ripples grow. */
INLINE real velocity_slope_share(real step_over_depth) {
    return clamp(1.5 - 5 * step_over_depth, 0, 1);
}

/* The velocity's slope fades out at a step. On a steep ramp it falls to the gentler jump: a
 * steeper one would give the faces false discharges, and a levee's crest too much energy. */
INLINE real velocity_slope(real slope, real gentler, real per_depth, neighbour_rise behind,
                           neighbour_rise ahead) {

    const real on_ramp = 1 - velocity_slope_share(per_depth * greatest_rise(behind, ahead));
    return velocity_slope_share(per_depth * greatest_step(behind, ahead)) *
           (slope - on_ramp * (slope - minmod(slope, gentler)));
}

/* `h` and `per_depth` are zero in a dry cell. `bend` is the greatest in any direction, since a bank
 * that is a step one way must not be a ramp the other way. `climbs` is 1 if the bed treatment has
 * a rule for large steps, and otherwise 0. */
typedef struct {
    real h, per_depth, bend, climbs;
} shallow_cell;

/* Water that falls to a neighbour by its whole depth is a sheet along that line, and no bank beside
 * it can pond it. If that bank's bend counted, the sheet in a valley would break into waves. */
INLINE real bend_that_ponds(shallow_cell c, deltas back, deltas forth) {
    const real fall = greater(back.of[LEVEL], -forth.of[LEVEL]);
    return greater(bend_between(back, forth), c.bend * lesser(1, 2 - 2 * fall * c.per_depth));
}

INLINE deltas wet_dry_limited(deltas slope, shallow_cell c, deltas back, deltas forth) {
    const neighbour_rise behind = rise_behind(back), ahead = rise_ahead(forth);
    const real hidden = greater(hidden_depth(behind), hidden_depth(ahead));
    const real share = share_of_slopes(c.per_depth, hidden, bend_that_ponds(c, back, forth));

    const real level = slope.of[LEVEL], depth = slope.of[DEPTH];
    const real shallowest = shallowest_of(c.h, behind, ahead);
    const real allowed = allowed_stray(shallowest, behind, ahead);
    real stray = (level - depth) - minmod(-behind.bed, ahead.bed);
    stray -= clamp(stray, -allowed, allowed);

    /* The level's slope gives way first. It may fall to zero, but grows only by as much as it
     * exceeds the depth's, and not at a shore, so a lake stays flat. The depth's slope never grows.
     */
    const real growth = greater(0, lesser(shallowest, fabs(level) - fabs(depth)));
    const real off_level = clamp(stray, lesser(level, -growth), greater(level, growth));
    slope.of[LEVEL] = share * (level - off_level);
    slope.of[DEPTH] = share * clamp(depth - minmod(off_level - stray, depth), -2 * c.h, 2 * c.h);
    slope.of[U_ALONG] =
        share * velocity_slope(slope.of[U_ALONG], minmod(back.of[U_ALONG], forth.of[U_ALONG]),
                               c.climbs * c.per_depth, behind, ahead);
    slope.of[U_ACROSS] *= share;
    return slope;
}

#endif
