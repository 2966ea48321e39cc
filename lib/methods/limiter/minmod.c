/* Minmod (Roe 1986): φ(r) = max(0, min(1, r)). */
#include "methods/limiter/slot.h"

LIMITER_SLOT(limit, minmod)

const swe_limiter swi_limiter_minmod = {
    .size = sizeof(swe_limiter),
    .name = "minmod",
    .summary = "The gentler of the two slopes: the most diffusive TVD limiter",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
