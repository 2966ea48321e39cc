/* Forward Euler: y(t + Δt) = y + Δt f(t, y). */
#include "methods/integrator/slot.h"

ATTEMPT_SLOT(attempt) {
    return swe_system_euler_step(step->system, step->time, step->dt, START, END);
}

const swe_integrator swi_integrator_euler = {
    .size = sizeof(swe_integrator),
    .name = "euler",
    .summary = "Forward Euler: first order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
