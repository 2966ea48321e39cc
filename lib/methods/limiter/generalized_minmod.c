/* Generalised minmod (van Leer 1979; Kurganov and Petrova 2007):
 * φ(r) = max(0, min(θ r, (1 + r) / 2, θ)), for θ from 1 to 2. */
#include "core/parameters.h"
#include "methods/limiter/slot.h"

TUNED_SLOT(limit, swe_limiter_batch) {
    const double *a = batch->upwind, *b = batch->downwind;
    double *slope = batch->slope;
    FOR_EACH (i, batch->count)
        slope[i] = bounded(0.5 * (a[i] + b[i]), parameters.theta, a[i], b[i]);
}

const swe_limiter swi_limiter_generalized_minmod = {
    .size = sizeof(swe_limiter),
    .name = "generalized-minmod",
    .summary = "The central slope, up to 'theta' times the gentler one",
    .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
    .limit = limit,
};
