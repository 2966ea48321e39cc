/* Van Leer (1974): φ(r) = (r + |r|) / (1 + |r|). */
#include "methods/limiter/slot.h"

INLINE double van_leer(double upwind, double downwind) {
    double a = fabs(upwind), b = fabs(downwind);
    return (upwind * b + a * downwind) / greater(TINY, a + b);
}

LIMITER_SLOT(limit, van_leer)

const swe_limiter swi_limiter_van_leer = {
    .size = sizeof(swe_limiter),
    .name = "van-leer",
    .summary = "The harmonic mean of the two slopes: smooth, between minmod and mc",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
