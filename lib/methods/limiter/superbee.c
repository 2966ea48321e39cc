#include "methods/limiter/slot.h"

LIMITER_SLOT(limit, superbee)

const swe_limiter swi_limiter_superbee = {
    .size = sizeof(swe_limiter),
    .name = "superbee",
    .summary = "The steepest TVD limiter: keeps fronts sharp, and squares off smooth waves",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
