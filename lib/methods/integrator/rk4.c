/* The classical method of Kutta (1901): y(t + Δt) = y + Δt (k₁ + 2k₂ + 2k₃ + k₄) / 6. It is written
 * in the whole steps zᵢ = y + Δt kᵢ, of which the stages and the result are means. Each step keeps
 * depths positive, and so the method does. */
#include "methods/integrator/slot.h"

enum { Z1 = SWE_VECTOR_WORK, Z2, Z3, STAGE };

/* to = y + Δt f(t + Δt/2, (y + before) / 2) */
static swe_status step_from_middle(const swe_attempt *step, int32_t before, int32_t to) {
    TRY(COMBINE(step, STAGE, (0.5, 0.5), (START, before)));
    return swe_system_stage(step->system, step->time + step->dt / 2, step->dt, START, STAGE, to);
}

ATTEMPT_SLOT(attempt) {
    /* Rounded so that they sum to one exactly, or every step would lose the same share of water. */
    const double third = 1 - 2.0 / 3, sixth = 0.5 - third;
    TRY(swe_system_euler_step(step->system, step->time, step->dt, START, Z1));
    TRY(step_from_middle(step, Z1, Z2));
    TRY(step_from_middle(step, Z2, Z3));
    TRY(swe_system_stage(step->system, step->time + step->dt, step->dt, START, Z3, END));
    return COMBINE(step, END, (sixth, third, third, sixth), (Z1, Z2, Z3, END));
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
