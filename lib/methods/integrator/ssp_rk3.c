/* Strong-stability-preserving Runge–Kutta of third order (Shu and Osher 1988), with E a forward
 * Euler step: y₂ = 3y/4 + E(E(y))/4, and y(t + Δt) = y/3 + 2 E(y₂)/3. */
#include "methods/integrator/slot.h"

enum { STAGE = SWE_VECTOR_WORK };

/* to = (1 − share) y + share E(stage). The share is rounded so that the two weights sum to one. */
static swe_status step_and_blend(const swe_attempt *step, double time, double share, int32_t to) {
    const double kept = 1 - share;
    TRY(swe_system_euler_step(step->system, time, step->dt, STAGE, END));
    return COMBINE(step, to, (kept, 1 - kept), (START, END));
}

ATTEMPT_SLOT(attempt) {
    const double t = step->time, dt = step->dt;
    TRY(swe_system_euler_step(step->system, t, dt, START, STAGE));
    TRY(step_and_blend(step, t + dt, 1.0 / 4, STAGE));
    return step_and_blend(step, t + dt / 2, 2.0 / 3, END);
}

const swe_integrator swi_integrator_ssp_rk3 = {
    .size = sizeof(swe_integrator),
    .name = "ssp-rk3",
    .summary = "Three-stage strong-stability-preserving Runge-Kutta: third order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 3,
    .work_vectors = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
