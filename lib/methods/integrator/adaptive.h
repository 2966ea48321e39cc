/* What the integrators with error control share. */
#ifndef SWI_METHODS_INTEGRATOR_ADAPTIVE_H
#define SWI_METHODS_INTEGRATOR_ADAPTIVE_H

#include "core/maths.h"
#include "methods/integrator/slot.h"

/* By how much a step may grow, between a fifth and `most`, if its error goes as the step to the
 * power `order` + 1. The root is found by bisection, which gives the same bits everywhere. */
static inline double growth(double error, double tolerance, int order, double most) {
    const double safety = 0.85;
    double low = 0.2, high = most;
    for (int round = 0; round < 12; round++) {
        const double middle = 0.5 * (low + high);
        double expected = error;
        for (int k = 0; k <= order; k++) expected *= middle / safety;
        *(expected <= tolerance ? &low : &high) = middle;
    }
    return low;
}

/* Proposes the next step from this one's estimated error, and refuses this one if that is large. */
static inline swe_status judge(swe_attempt *step, int32_t estimate, int order, double most) {
    double error = 0;
    if (step->tolerance == 0) return SWE_OK;
    TRY(swe_system_norm(step->system, estimate, SWE_VECTOR_END, &error));
    step->next_dt = step->dt * growth(error, step->tolerance, order, step->retries > 0 ? 1 : most);
    return error <= step->tolerance ? SWE_OK : SWE_RETRY;
}

#endif
