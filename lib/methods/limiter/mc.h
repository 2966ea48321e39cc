/* Monotonised central (van Leer 1977): φ(r) = max(0, min(2, 2r, (1 + r) / 2)). */
#ifndef SWI_METHODS_LIMITER_MC_H
#define SWI_METHODS_LIMITER_MC_H

#include "methods/limiter/slot.h"

/* Half the slope: the rise from a cell's centre to its face. */
INLINE double monotonised_rise(double a, double b) { return bounded(0.25 * (a + b), 1, a, b); }

INLINE double monotonised_central(double a, double b) { return 2 * monotonised_rise(a, b); }

#endif
