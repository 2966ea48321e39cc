/* The common slope limiters. Each takes the jumps behind and ahead of a cell, whose ratio is r, and
 * gives the slope φ(r) times the jump ahead. */
#ifndef SWI_PHYSICS_LIMITERS_H
#define SWI_PHYSICS_LIMITERS_H

#include "core/real.h"

/* A slope, held between zero and `reach` times the gentler jump; zero if their signs differ. */
INLINE real bounded(real slope, real reach, real a, real b) {
    return clamp(slope, lesser(0, reach * greater(a, b)), greater(0, reach * lesser(a, b)));
}

/* Monotonised central (van Leer 1977): φ(r) = max(0, min(2, 2r, (1 + r) / 2)). */
INLINE real half_monotonised_central(real a, real b) {
    return bounded(0.25 * (a + b), REAL(1), a, b);
}

INLINE real monotonised_central(real a, real b) { return 2 * half_monotonised_central(a, b); }

/* Van Leer (1974): φ(r) = (r + |r|) / (1 + |r|). */
INLINE real van_leer_slope(real a, real b) {
    return (a * fabs(b) + fabs(a) * b) / greater(TINY, fabs(a) + fabs(b));
}

/* Superbee (Roe 1985): φ(r) = max(0, min(2r, 1), min(r, 2)). */
INLINE real superbee(real a, real b) {
    const real first = minmod(2 * a, b), second = minmod(a, 2 * b);
    return where(fabs(first) > fabs(second), first, second);
}

#endif
