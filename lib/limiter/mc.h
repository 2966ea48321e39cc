/* Monotonised central (van Leer 1977): φ(r) = max(0, min(2, 2r, (1 + r) / 2)). */
#ifndef SWI_LIMITER_MC_H
#define SWI_LIMITER_MC_H

#include "limiter/slot.h"

INLINE double monotonised_central(double a, double b) {
    return clamp(0.5 * (a + b), lesser(0, 2 * greater(a, b)), greater(0, 2 * lesser(a, b)));
}

#endif
