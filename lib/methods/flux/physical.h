/* What the fluxes and their slots are built from. */
#ifndef SWI_METHODS_FLUX_PHYSICAL_H
#define SWI_METHODS_FLUX_PHYSICAL_H

#include "core/kernel.h"
#include "physics/fluxes.h"

#include <swe/flux.h>

INLINE side side_at(const swe_face_state *state, size_t i) {
    return (side){state->area[i], state->velocity[i], state->tangential[i], state->pressure[i],
                  state->celerity[i]};
}

INLINE void put_flux(const swe_flux_batch *batch, size_t i, face_flux flux) {
    batch->mass[i] = flux.mass;
    batch->momentum[i] = flux.momentum;
    batch->tangential[i] = flux.tangential;
}

/* Defines a flux's slot from a function of the two sides of one face. */
#define FLUX_SLOT(name, of_one_face)                                                               \
    SLOT(name, swe_flux_batch) {                                                                   \
        const swe_face_state left = *batch->left, right = *batch->right;                           \
        FOR_EACH (i, batch->count)                                                                 \
            put_flux(batch, i, of_one_face(side_at(&left, i), side_at(&right, i)));                \
    }

/* Defines the `waves` slot of a flux that puts one state between two waves, from a function that
 * gives their speeds. The strengths are the jumps in area (Chamsri 2004, equation 3.5.2). */
#define WAVES_SLOT(name, speeds_of)                                                                \
    SLOT(name, swe_wave_batch) {                                                                   \
        const swe_face_state left = *batch->left, right = *batch->right;                           \
        FOR_EACH (i, batch->count) {                                                               \
            side l = side_at(&left, i), r = side_at(&right, i);                                    \
            wave_speeds s = speeds_of(l, r);                                                       \
            double per_span = 1 / greater(TINY, s.fast - s.slow);                                  \
            batch->slow_speed[i] = s.slow;                                                         \
            batch->fast_speed[i] = s.fast;                                                         \
            batch->slow_strength[i] =                                                              \
                (r.area * (s.fast - r.u) - l.area * (s.fast - l.u)) * per_span;                    \
            batch->fast_strength[i] =                                                              \
                (r.area * (r.u - s.slow) - l.area * (l.u - s.slow)) * per_span;                    \
        }                                                                                          \
    }

/* Roe's (1981) average of two sides, for a section of any shape (Crossley 1999, chapter 4). */
typedef struct {
    double u, v, c;
} roe_average;

INLINE roe_average average_of(side l, side r) {
    double root_l = sqrt(l.area), root_r = sqrt(r.area),
           per_sum = 1 / greater(TINY, root_l + root_r);
    double u = (root_l * l.u + root_r * r.u) * per_sum, v = (root_l * l.v + root_r * r.v) * per_sum;

    /* c̃² = ΔP / ΔA, which tends to the mean of c² as the jump vanishes into rounding. */
    double jump = r.area - l.area,
           secant = fabs(r.pressure - l.pressure) / greater(TINY, fabs(jump));
    double c = sqrt(fabs(jump) > 1e-5 * (l.area + r.area) ? secant : 0.5 * (l.c * l.c + r.c * r.c));
    return (roe_average){u, v, c};
}

#endif
