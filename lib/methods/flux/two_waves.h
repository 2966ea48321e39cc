/* The waves of the fluxes that put one state between a slow and a fast wave. */
#ifndef SWI_METHODS_FLUX_TWO_WAVES_H
#define SWI_METHODS_FLUX_TWO_WAVES_H

#include "methods/flux/physical.h"

/* Defines the `waves` slot from a function of the two sides that gives their speeds. The strengths
 * are the jumps in area to and from the middle state (Chamsri 2004, equation 3.5.2). */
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

#endif
