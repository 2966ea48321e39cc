/* Monotonised central (van Leer 1977): φ(r) = max(0, min(2, 2r, (1 + r) / 2)). */
#include "limiter/slot.h"

INLINE double monotonised_central(double a, double b) {
    return minmod(0.5 * (a + b), 2 * minmod(a, b));
}

LIMITER_SLOT(limit, monotonised_central)

const swe_limiter swi_limiter_mc = {
    .size = sizeof(swe_limiter),
    .name = "mc",
    .summary = "Monotonised central: the central slope, up to twice the gentler one",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
