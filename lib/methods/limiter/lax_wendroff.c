/* Lax and Wendroff (1960): φ(r) = 1. */
#include "methods/limiter/slot.h"

INLINE double lax_wendroff(double upwind, double downwind) {
    (void)upwind;
    return downwind;
}

LIMITER_SLOT(limit, lax_wendroff)

const swe_limiter swi_limiter_lax_wendroff = {
    .size = sizeof(swe_limiter),
    .name = "lax-wendroff",
    .summary = "Unlimited: the downwind slope. It ripples behind a front",
    .traits = SWE_THREAD_SAFE,
    .limit = limit,
};
