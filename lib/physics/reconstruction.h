/* From a cell's slopes to its water half a step on, and to the water at its faces. */
#ifndef SWI_PHYSICS_RECONSTRUCTION_H
#define SWI_PHYSICS_RECONSTRUCTION_H

#include "physics/water.h"

/* Hancock's predictor (van Leer 1984) carries a cell half a step on by its own slopes. Along x,
 *
 *     h_t = −u h_x − h u_x,   u_t = −u u_x − g η_x,   v_t = −u v_x.
 *
 * This is what the cell loses by one direction, in whose frame the water is given. It takes half
 * slopes, so `ratio` is the whole step's Δt / Δx. */
INLINE primitive predicted_loss(real g, real ratio, primitive w, deltas half_slope) {
    const real carried = ratio * w.u, *d = half_slope.of;
    return (primitive){carried * d[DEPTH] + (ratio * w.depth) * d[U_ALONG],
                       carried * d[U_ALONG] + (g * ratio) * d[LEVEL], carried * d[U_ACROSS]};
}

/* The two directions of a rectangle together. */
INLINE primitive after_half_step(primitive w, primitive by_x, primitive by_y) {
    return (primitive){w.depth - (by_x.depth + by_y.depth), w.u - (by_x.u + by_y.v),
                       w.v - (by_y.u + by_x.v)};
}

/* A cell's water at one of its faces, in that face's frame. */
typedef struct {
    real depth, normal, tangential;
    real bed_rise; /* from the cell's centre */
} side_water;

/* `rise` is the change from the centre to the face. The predictor may have left a negative depth.
 */
INLINE side_water water_at_side(primitive w, deltas rise) {
    return (side_water){greater(0, greater(0, w.depth) + rise.of[DEPTH]), w.u + rise.of[U_ALONG],
                        w.v + rise.of[U_ACROSS], rise.of[LEVEL] - rise.of[DEPTH]};
}

/* The right side's bed less the left's, from the same difference between the centres. */
INLINE real step_between(side_water left, side_water right, real bed_jump) {
    return bed_jump + (right.bed_rise - left.bed_rise);
}

/* The force g h Δη of the level's rise from a centre of depth h ≥ 0 to a side. With the mean of the
 * two depths it is, on a flat bed, just their difference in pressure, so momentum is conserved. */
INLINE real level_force(real g, real h, side_water w) {
    return 0.5 * g * (h + w.depth) * (w.bed_rise + (w.depth - h));
}

#endif
