/* Koren (1993): φ(r) = max(0, min(2r, (2 + r) / 3, 2)). The paper's ratio is the inverse of this r.
 * Unlimited, it gives the face value of the parabola through three cells' means. */
#include "methods/limiter/slot.h"

INLINE double koren(double upwind, double downwind) {
    return bounded((upwind + 2 * downwind) / 3, 2, upwind, downwind);
}

LIMITER_SLOT(limit, koren)

const swe_limiter swi_limiter_koren = {
    .size = sizeof(swe_limiter),
    .name = "koren",
    .summary = "Koren's limiter: third-order face values where the flow is smooth",
    .traits = SWE_THREAD_SAFE | SWE_TVD,
    .limit = limit,
};
