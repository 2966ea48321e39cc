/* Fromm (1968): φ(r) = (1 + r) / 2. */
#include "methods/limiter/slot.h"

INLINE double fromm(double upwind, double downwind) { return 0.5 * (upwind + downwind); }

LIMITER_SLOT(limit, fromm)

const swe_limiter swi_limiter_fromm = {
    .size = sizeof(swe_limiter),
    .name = "fromm",
    .summary = "Unlimited: the central slope. It overshoots a little at a front",
    .traits = SWE_THREAD_SAFE | SWE_SYMMETRIC,
    .limit = limit,
};
