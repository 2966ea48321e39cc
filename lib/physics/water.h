/* The water in a cell, and its differences from cell to cell. */
#ifndef SWI_PHYSICS_WATER_H
#define SWI_PHYSICS_WATER_H

#include "core/real.h"
#include "physics/thresholds.h"

/* Per unit of width: the depth, and the discharges along x and y. */
typedef struct {
    real h, qx, qy;
} conserved;

typedef struct {
    real depth, u, v;
} primitive;

INLINE real unless_dry(real h, real value) { return where(h > DRY_DEPTH, value, 0); }

INLINE real inverse_depth(real h) { return unless_dry(h, 1 / greater(DRY_DEPTH, h)); }

/* A dry cell has no depth and no velocity. */
INLINE primitive primitive_of(conserved w) {
    const real per_depth = inverse_depth(w.h);
    return (primitive){unless_dry(w.h, w.h), w.qx * per_depth, w.qy * per_depth};
}

/* The same water with x and y exchanged, so that a rule along x serves along y. */
INLINE primitive transposed(primitive w) { return (primitive){w.depth, w.v, w.u}; }

/* A step leaves no momentum in a dry cell. */
INLINE conserved still_if_dry(conserved w) {
    return (conserved){w.h, unless_dry(w.h, w.qx), unless_dry(w.h, w.qy)};
}

INLINE truth is_flowing(conserved w, real least_speed) {
    return fabs(w.qx) + fabs(w.qy) > least_speed * w.h;
}

/* The CFL rate is the Courant number of a step of one second: Σ (|u·n| + c) / Δ over the directions
 * of a cell. `discharges` is Σ |q·n| / Δ, and `per_length` is Σ 1 / Δ. A negative depth gives NaN.
 */
INLINE real cfl_rate_of(real g, real h, real discharges, real per_length) {
    return discharges / greater(h, DRY_DEPTH) + sqrt((g * per_length * per_length) * h);
}

/* The variables that are reconstructed. Along a line, the velocities are in that line's frame. */
enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, VARIABLES };
enum { U_ALONG = VELOCITY_X, U_ACROSS = VELOCITY_Y };

/* A jump from one cell to another, or a slope: the change over a cell's length. */
typedef struct {
    real of[VARIABLES];
} deltas;

/* The level is differenced as depth plus bed, so that a high datum costs no precision. */
INLINE deltas jump_from(primitive from, primitive to, real bed_rise) {
    const real deeper = to.depth - from.depth;
    return (deltas){{deeper, deeper + bed_rise, to.u - from.u, to.v - from.v}};
}

INLINE real bed_part(deltas d) { return d.of[LEVEL] - d.of[DEPTH]; }

INLINE deltas scaled_by(real factor, deltas c) {
    return (deltas){{factor * c.of[0], factor * c.of[1], factor * c.of[2], factor * c.of[3]}};
}

/* The ghost state behind a wall is the mirror image of the water, whose velocity towards the wall
 * is `outward`. The jump is the same whichever way the line through the wall runs. */
INLINE deltas jump_at_wall(real outward) { return (deltas){.of[U_ALONG] = -2 * outward}; }

/* Beyond an open boundary the bed has a trend of its own, since any false step would dam a thin
 * sheet. This fits the jump to a ghost state to that of the bed. */
INLINE deltas fitted_to_bed(deltas ghost, real bed) {
    ghost.of[DEPTH] = minmod(ghost.of[DEPTH], ghost.of[LEVEL] - bed);
    ghost.of[LEVEL] = bed + ghost.of[DEPTH];
    return ghost;
}

/* The jump to that ghost state, from the last two jumps inside. The gentler one keeps second order,
 * and does not carry a bore beyond. */
INLINE deltas jump_at_open_side(deltas last, deltas before) {
    deltas ghost;
    UNROLLED for (int n = 0; n < VARIABLES; n++) ghost.of[n] = minmod(last.of[n], before.of[n]);
    return fitted_to_bed(ghost, minmod(bed_part(last), bed_part(before)));
}

#endif
