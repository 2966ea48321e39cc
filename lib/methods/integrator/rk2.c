/* The midpoint rule of Runge (1895): y(t + Δt) = y + Δt f(t + Δt/2, y + Δt/2 f(t, y)). */
#include "methods/integrator/slot.h"

enum { MIDDLE = SWE_VECTOR_WORK };

ATTEMPT_SLOT(attempt) {
    const double t = step->time, dt = step->dt;
    TRY(swe_system_euler_step(step->system, t, dt / 2, START, MIDDLE));
    return swe_system_stage(step->system, t + dt / 2, dt, START, MIDDLE, END);
}

const swe_integrator swi_integrator_rk2 = {
    .size = sizeof(swe_integrator),
    .name = "rk2",
    .summary = "The midpoint rule: second order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
