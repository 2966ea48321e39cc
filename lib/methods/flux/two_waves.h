/* What the fluxes of two waves share: the flux of Harten, Lax and van Leer (1983), which has one
 * state between a slow and a fast wave, and the waves' strengths. They differ in the speeds. */
#ifndef SWI_METHODS_FLUX_TWO_WAVES_H
#define SWI_METHODS_FLUX_TWO_WAVES_H

#include "methods/flux/physical.h"

typedef struct {
    double slow, fast;
} wave_speeds;

/* F = (s_R (F_L − s_L U_L) − s_L (F_R − s_R U_R)) / (s_R − s_L), with s_L ≤ 0 ≤ s_R. Each bracket
 * is the flux through a wave, as seen from that wave. */
INLINE face_flux flux_between(side l, side r, wave_speeds s) {
    double slow = lesser(0, s.slow), fast = greater(0, s.fast);
    double per_span = 1 / ((fast - slow) + TINY);
    double left = l.area * (l.u - slow), right = r.area * (r.u - fast);
    return (face_flux){(fast * left - slow * right) * per_span,
                       (fast * (left * l.u + l.pressure) - slow * (right * r.u + r.pressure)) *
                           per_span,
                       (fast * (left * l.v) - slow * (right * r.v)) * per_span};
}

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
