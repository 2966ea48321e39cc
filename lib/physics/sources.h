/* What happens within a cell: friction, and water that comes or goes. */
#ifndef SWI_PHYSICS_SOURCES_H
#define SWI_PHYSICS_SOURCES_H

#include "physics/water.h"

/* Friction is dQ/dt = −drag Q |Q| / (A R), and in 2D A R = h². Manning's friction slope is
 * n² u |u| / R^(4/3), so his drag is g n² / R^(1/3). */
INLINE real manning_drag(real g, real roughness, real radius) {
    return g * (roughness * roughness) * inverse_cube_root(radius);
}

/* A law is never given a depth of zero. */
INLINE real friction_depth(real h) { return greater(h, DRY_DEPTH); }

/* Δt drag |Q| */
INLINE real resistance_of(real dt, real drag, real qx, real qy) {
    return (dt * sqrt(qx * qx + qy * qy)) * drag;
}

/* The share of Q that is left after a backward Euler step, which is a quadratic and is solved
 * exactly (Xia and Liang 2018). */
INLINE real kept_by_implicit_friction(real area_radius, real resistance) {
    const real halved = 0.5 * area_radius;
    return area_radius / (halved + sqrt(halved * halved + area_radius * resistance));
}

/* The two halves of such a step in 2D. Given velocities, the resistance is to be multiplied by the
 * depth. */
INLINE real manning_resistance(real g, real dt, real roughness, real h, real qx, real qy) {
    return resistance_of(dt, manning_drag(g, roughness, friction_depth(h)), qx, qy);
}

INLINE real kept_at_depth(real h, real resistance) {
    return kept_by_implicit_friction(friction_depth(h) * friction_depth(h), resistance);
}

/* The whole step, on discharges and on velocities. */
INLINE conserved slowed_discharges(real g, real dt, real roughness, conserved w) {
    const real kept = kept_at_depth(w.h, manning_resistance(g, dt, roughness, w.h, w.qx, w.qy));
    return (conserved){w.h, w.qx * kept, w.qy * kept};
}

INLINE primitive slowed_velocities(real g, real dt, real roughness, primitive w) {
    const real resistance = manning_resistance(g, dt, roughness, w.depth, w.u, w.v);
    const real kept = kept_at_depth(w.depth, friction_depth(w.depth) * resistance);
    return (primitive){w.depth, w.u * kept, w.v * kept};
}

/* The share that is left by the exact solution at a fixed depth, which a fractional step takes. */
INLINE real kept_by_exact_friction(real area_radius, real resistance) {
    return area_radius / (area_radius + resistance);
}

/* Explicit friction takes `lost` times the velocity (u, v) from (x, y). It may stop the water, but
 * not turn it round. */
INLINE real at_most_to_rest(real lost, real u, real v, real x, real y) {
    return lesser(lost, greater(0, x * u + y * v) / greater(TINY, u * u + v * v));
}

/* Water that arrives without momentum dilutes the velocity. */
INLINE primitive after_gain(primitive w, real gained) {
    const real h = w.depth + gained, kept = 1 - gained / greater(TINY, greater(gained, h));
    return (primitive){h, w.u * kept, w.v * kept};
}

/* A loss takes no more than there is, and takes its momentum with it. */
INLINE real possible_loss(real held, real asked) { return lesser(asked, greater(0, held)); }

/* Adding zero leaves no −0 in a cell that dries, which only some widths of vector would clear. */
INLINE conserved after_loss(conserved w, real loss) {
    const real kept = 1 - loss / greater(TINY, w.h);
    return (conserved){w.h - loss, w.qx * kept + 0, w.qy * kept + 0};
}

#endif
