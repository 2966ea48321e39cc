/* Strong-stability-preserving Runge–Kutta of second order (Shu and Osher 1988), with E a forward
 * Euler step: y(t + Δt) = y / 2 + E(E(y)) / 2. */
#include "methods/integrator/slot.h"

ATTEMPT_SLOT(attempt) {
    const double t = step->time, dt = step->dt;
    TRY(swe_system_euler_step(step->system, t, dt, START, SWE_VECTOR_WORK));
    TRY(swe_system_euler_step(step->system, t + dt, dt, SWE_VECTOR_WORK, END));
    return COMBINE(step, END, (0.5, 0.5), (START, END));
}

const swe_integrator swi_integrator_ssp_rk2 = {
    .size = sizeof(swe_integrator),
    .name = "ssp-rk2",
    .summary = "Two-stage strong-stability-preserving Runge-Kutta: second order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
