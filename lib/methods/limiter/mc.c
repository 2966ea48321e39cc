#include "methods/limiter/slot.h"

LIMITER_SLOT(limit, monotonised_central)

const swe_limiter swi_limiter_mc = {
    .size = sizeof(swe_limiter),
    .name = "mc",
    .summary = "Monotonised central: the central slope, up to twice the gentler one",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
