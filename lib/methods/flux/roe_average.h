/* Roe's (1981) average of two sides, for a section of any shape (Crossley 1999, chapter 4). */
#ifndef SWI_METHODS_FLUX_ROE_AVERAGE_H
#define SWI_METHODS_FLUX_ROE_AVERAGE_H

#include "methods/flux/physical.h"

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
