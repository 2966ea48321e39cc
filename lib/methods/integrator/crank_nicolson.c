/* Crank and Nicolson (1947): y₁ = y + Δt (f(t, y) + f(t + Δt, y₁)) / 2, solved by Newton's
 * iteration with the matrix I − Δt J / 2.
 *
 * The δ-form of Douglas and Gunn (1964), as in Chen (2006, equations 6.13 to 6.15), iterates on the
 * same residual. Its matrix is (I − Δt Jₓ / 2) (I − Δt J_y / 2): a solve along each row, and then
 * one along each column. */
#include "methods/integrator/adaptive.h"

enum { KNOWN = SWE_VECTOR_WORK };

ATTEMPT_SLOT(attempt) {
    TRY(swe_system_rate(step->system, step->time, START, KNOWN));
    TRY(COMBINE(step, KNOWN, (1, step->dt / 2), (START, KNOWN)));
    TRY(COMBINE(step, END, (1), (START)));
    return swe_system_implicit_stage(step->system, step->time + step->dt, step->dt / 2, KNOWN, END);
}

const swe_integrator swi_integrator_crank_nicolson = {
    .size = sizeof(swe_integrator),
    .name = "crank-nicolson",
    .summary = "Implicit and of second order, at the step that 'cfl' or 'dt' gives",
    .traits = SWE_THREAD_SAFE | SWE_IMPLICIT,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = INFINITY,
    .attempt = attempt,
};

const swe_integrator swi_integrator_adi = {
    .size = sizeof(swe_integrator),
    .name = "adi",
    .summary = "Crank-Nicolson by alternating directions, in Douglas and Gunn's delta form",
    .traits = SWE_THREAD_SAFE | SWE_IMPLICIT | SWE_ALTERNATING,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = INFINITY,
    .attempt = attempt,
};
