/* Warming and Beam (1976): φ(r) = r. */
#include "methods/limiter/slot.h"

INLINE double beam_warming(double upwind, double downwind) {
    (void)downwind;
    return upwind;
}

LIMITER_SLOT(limit, beam_warming)

const swe_limiter swi_limiter_beam_warming = {
    .size = sizeof(swe_limiter),
    .name = "beam-warming",
    .summary = "Unlimited: the upwind slope. It ripples ahead of a front",
    .traits = SWE_THREAD_SAFE | SWE_ONE_SIDED,
    .limit = limit,
};
