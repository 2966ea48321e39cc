/* The classical method of Kutta (1901): y(t + Δt) = y + Δt (k₁ + 2k₂ + 2k₃ + k₄) / 6. It is written
 * in the whole steps zᵢ = y + Δt kᵢ, of which the stages and the result are means. Each step keeps
 * depths positive, and so the method does. */
#include <swe/integrator.h>

enum { START = SWE_VECTOR_START, END = SWE_VECTOR_END, Z1 = SWE_VECTOR_WORK, Z2, Z3, STAGE };

/* to = y + Δt f(t + Δt/2, (y + before) / 2) */
static swe_status step_from_middle(const swe_attempt *step, int32_t before, int32_t to) {
    const double halves[] = {0.5, 0.5};
    const int32_t ends[] = {START, before};
    const swe_status status = swe_system_combine(step->system, halves, ends, 2, STAGE);
    if (status != SWE_OK) return status;
    return swe_system_stage(step->system, step->time + step->dt / 2, step->dt, START, STAGE, to);
}

static void attempt(void *data, swe_attempt *step) {
    (void)data;
    /* Rounded so that they sum to one exactly, or every step would lose the same share of water. */
    const double third = 1 - 2.0 / 3, sixth = 0.5 - third, weights[] = {sixth, third, third, sixth};
    const int32_t steps[] = {Z1, Z2, Z3, END};
    const double t = step->time, dt = step->dt;

    swe_status status = swe_system_euler_step(step->system, t, dt, START, Z1);
    if (status == SWE_OK) status = step_from_middle(step, Z1, Z2);
    if (status == SWE_OK) status = step_from_middle(step, Z2, Z3);
    if (status == SWE_OK) status = swe_system_stage(step->system, t + dt, dt, START, Z3, END);
    if (status == SWE_OK) status = swe_system_combine(step->system, weights, steps, 4, END);
    step->status = status;
}

const swe_integrator swi_integrator_rk4 = {
    .size = sizeof(swe_integrator),
    .name = "rk4",
    .summary = "The classical Runge-Kutta method: fourth order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 4,
    .work_vectors = 4,
    .courant_limit = 1,
    .attempt = attempt,
};
