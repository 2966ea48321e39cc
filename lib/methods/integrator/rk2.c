/* The midpoint rule of Runge (1895): y(t + Δt) = y + Δt f(t + Δt/2, y + Δt/2 f(t, y)). */
#include <swe/integrator.h>

enum { START = SWE_VECTOR_START, END = SWE_VECTOR_END, MIDDLE = SWE_VECTOR_WORK };

static void attempt(void *data, swe_attempt *step) {
    (void)data;
    const double t = step->time, dt = step->dt;
    swe_status status = swe_system_euler_step(step->system, t, dt / 2, START, MIDDLE);
    if (status == SWE_OK)
        status = swe_system_stage(step->system, t + dt / 2, dt, START, MIDDLE, END);
    step->status = status;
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
