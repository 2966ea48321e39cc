#include "methods/limiter/slot.h"

LIMITER_SLOT(limit, van_leer_slope)

const swe_limiter swi_limiter_van_leer = {
    .size = sizeof(swe_limiter),
    .name = "van-leer",
    .summary = "The harmonic mean of the two slopes: smooth, between minmod and mc",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
