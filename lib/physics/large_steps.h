/* Flow across a step in the bed that is large beside the depth, as at a road or a hollow.
 *
 * Hydrostatic reconstruction carries the low side's velocity on to the step, and so loses its
 * discharge. Here the low cell is joined to the foot of the step by its own wave, and the water
 * keeps its discharge and its energy from there to the top. If it has too little energy for that,
 * it is critical on the step, which is the law of a broad-crested weir.
 *
 * All is for a unit of width, and velocities count from the low side towards the top. */
#ifndef SWI_PHYSICS_LARGE_STEPS_H
#define SWI_PHYSICS_LARGE_STEPS_H

#include "core/real.h"
#include "physics/thresholds.h"

typedef struct {
    real depth, velocity;
} step_water;

/* Above zero if a step is large, and is not a dry bank. The share of a section's area that lies
 * below the step is `shape` times that of its depth: 1 in a rectangle, and up to 2 in a V. */
INLINE real step_size_margin(real shape, real height, real depth_low, real depth_top) {
    return lesser(shape * height - SMALL_STEP * depth_low, greater(depth_low - height, depth_top));
}

/* Above zero if the treatment acts: the water below the step must also be subcritical. */
INLINE real step_margin(real g, real height, step_water low, real depth_top) {
    return lesser(step_size_margin(REAL(1), height, low.depth, depth_top),
                  g * low.depth - low.velocity * low.velocity);
}

/* The same for a face whose right bed lies `step` above its left. */
INLINE real face_step_margin(real g, step_water left, step_water right, real step) {
    const step_water low = {where(step > 0, left.depth, right.depth),
                            where(step > 0, left.velocity, right.velocity)};
    return step_margin(g, fabs(step), low, where(step > 0, right.depth, left.depth));
}

/* A staircase of faces stands for a smooth bank, whose normal is the bed's gradient N. This is the
 * share of the velocity u across a face that comes from flow along that bank. It fades out in water
 * that hardly moves, whose direction is set by roundings. */
typedef struct {
    real along, whole;
} bank_share;

INLINE bank_share parts_along_bank(real u, real v, real n_across, real n_along) {
    return (bank_share){fabs(n_along * (u * n_along - v * n_across)),
                        (n_across * n_across + n_along * n_along) * (fabs(u) + AIMLESS_SPEED) +
                            TINY};
}

INLINE real share_along_bank(real u, real v, real n_across, real n_along) {
    const bank_share parts = parts_along_bank(u, v, n_across, n_along);
    return parts.along / parts.whole;
}

/* Elsewhere step_weight() is zero. */
INLINE truth crosses_bank(real u, real v, real n_across, real n_along) {
    const bank_share parts = parts_along_bank(u, v, n_across, n_along);
    return 2 * parts.along < parts.whole;
}

/* No wave runs back into a supercritical flow, and a flow along a bank meets no step. */
INLINE real step_weight(real g, real height, step_water low, real along_bank) {
    const real per_depth = 1 / (low.depth + TINY);
    return clamp((height * per_depth - SMALL_STEP) * (1 / (LARGE_STEP - SMALL_STEP)), 0, 1) *
           clamp(2 - (2 / g) * (low.velocity * low.velocity) * per_depth, 0, 1) *
           clamp(1 - 2 * along_bank, 0, 1);
}

/* q = √(8g/27) E^(3/2), the most that a specific energy E can carry. */
INLINE real critical_discharge(real g, real energy) {
    return energy * sqrt((8.0 / 27 * g) * energy);
}

/* The subcritical water of this specific energy and discharge, or else the critical. With s the
 * velocity over the critical one, q / q_c = s (3 − s²) / 2. The cubic's root is fitted in
 * y = √(1 − q / q_c), with the right slope at both ends. */
INLINE step_water water_of_energy(real g, real energy, real discharge) {
    const real critical_speed = sqrt((2.0 / 3 * g) * energy);
    const real ratio = clamp(discharge / ((2.0 / 3) * energy * critical_speed + TINY), -1, 1);
    const real y = sqrt(1 - fabs(ratio)), s = ratio * (1 + y * (0.1835 + 0.1498 * y)) / (1 + y);
    return (step_water){energy * (1 - s * s * (1.0 / 3)), s * critical_speed};
}

/* The low side's water once it is on the step. The discharge is estimated from a linear wave into
 * each side, which meet at one energy. */
INLINE step_water water_on_step(real g, real height, step_water low, step_water top) {
    const real over = greater(0, low.depth - height), discharge = low.depth * low.velocity;
    const real c = sqrt(g * low.depth), c_top = sqrt(g * greater(top.depth, over));
    const real u_top = lesser(top.velocity, sqrt(g * top.depth));
    const real energy = over + (0.5 / g) * (low.velocity * low.velocity),
               energy_top = top.depth + (0.5 / g) * (u_top * u_top);
    const real estimate =
        ((energy - energy_top) * c * c_top + discharge * c_top + top.depth * u_top * c) /
        (c + c_top + TINY);
    const real most = critical_discharge(g, lesser(energy, 2 * over));
    const real at_foot = energy + (discharge - clamp(estimate, -most, most)) / (c + TINY);
    return water_of_energy(g, clamp(at_foot, 0, 2 * over), estimate);
}

/* What the flux made of the low side's water on the step. */
typedef struct {
    real mass, momentum;
    real own_momentum; /* less the pressure of the water that it was given */
    real velocity;     /* of that water */
} step_flux;

/* The low cell's flux of momentum, less its own pressure. Its wave adds c (q − m), which pulls its
 * discharge q to the m that passes. That force fades with the flux, so a dry bank has none. */
INLINE real momentum_below_step(real g, step_water low, real weight, step_flux f) {
    const real thrust = f.own_momentum - f.mass * f.velocity, most = 4 * fabs(f.momentum);
    const real by_wave = sqrt(g * low.depth) * (low.depth * low.velocity - f.mass);
    return f.own_momentum + f.mass * (low.velocity - f.velocity) +
           weight * clamp(by_wave - thrust, -most, most);
}

/* What the flux is given for the low side: a `weight` of the way from `plain`, the water of the
 * hydrostatic reconstruction, to the water on the step. */
INLINE step_water lifted_water(real g, real height, step_water low, step_water top, real weight,
                               step_water plain) {
    const step_water on_step = water_on_step(g, height, low, top);
    return (step_water){plain.depth + weight * (on_step.depth - plain.depth),
                        plain.velocity + weight * (on_step.velocity - plain.velocity)};
}

#endif
