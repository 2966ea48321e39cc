/* Superbee (Roe 1985): φ(r) = max(0, min(2r, 1), min(r, 2)). */
#include "methods/limiter/slot.h"

INLINE double superbee(double a, double b) {
    double first = minmod(2 * a, b), second = minmod(a, 2 * b);
    return fabs(first) > fabs(second) ? first : second;
}

LIMITER_SLOT(limit, superbee)

const swe_limiter swi_limiter_superbee = {
    .size = sizeof(swe_limiter),
    .name = "superbee",
    .summary = "The steepest TVD limiter: keeps fronts sharp, and squares off smooth waves",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
