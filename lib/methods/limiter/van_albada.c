/* Van Albada, van Leer and Roberts (1982): φ(r) = (r² + r) / (r² + 1), and zero for r < 0, which
 * makes it TVD. */
#include "methods/limiter/slot.h"

INLINE double van_albada(double upwind, double downwind) {
    return greater(0, upwind * downwind) * (upwind + downwind) /
           greater(TINY, upwind * upwind + downwind * downwind);
}

LIMITER_SLOT(limit, van_albada)

const swe_limiter swi_limiter_van_albada = {
    .size = sizeof(swe_limiter),
    .name = "van-albada",
    .summary = "Van Albada's smooth mean, which tends to the gentler slope",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
