/* Monotonised central (van Leer 1977): φ(r) = max(0, min(2, 2r, (1 + r) / 2)). */
#ifndef SWI_LIMITER_MC_H
#define SWI_LIMITER_MC_H

#include "limiter/slot.h"

INLINE double monotonised_central(double a, double b) { return bounded(0.5 * (a + b), 2, a, b); }

#endif
