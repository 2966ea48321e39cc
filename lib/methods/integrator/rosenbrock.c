/* The modified Rosenbrock triple of Shampine and Reichelt (1997): L-stable and of second order,
 * with three solves of W = I − d Δt J and no iteration. */
#include "methods/integrator/adaptive.h"

enum { F0 = SWE_VECTOR_WORK, F1, DRIFT, K1, K2, K3, BEND };

#define ROOT_2 1.4142135623730951

ATTEMPT_SLOT(attempt) {
    swe_system *system = step->system;
    const double t = step->time, dt = step->dt, d = 1 / (2 + ROOT_2), e32 = 6 + ROOT_2;
    TRY(swe_system_linearise(system, t, START));

    /* The drift is d Δt ∂f/∂t. */
    const double soon = t + dt / 1024 > t ? t + dt / 1024 : t + dt, scale = d * dt / (soon - t);
    TRY(swe_system_rate(system, t, START, F0));
    TRY(swe_system_rate(system, soon, START, DRIFT));
    TRY(COMBINE(step, DRIFT, (scale, -scale), (DRIFT, F0)));

    TRY(COMBINE(step, K1, (1, 1), (F0, DRIFT)));
    TRY(swe_system_solve(system, d * dt, K1, K1));
    TRY(COMBINE(step, END, (1, dt / 2), (START, K1)));
    TRY(swe_system_rate(system, t + dt / 2, END, F1));

    TRY(COMBINE(step, K2, (1, -1), (F1, K1)));
    TRY(swe_system_solve(system, d * dt, K2, K2));
    TRY(COMBINE(step, K2, (1, 1), (K2, K1)));
    TRY(COMBINE(step, END, (1, dt), (START, K2)));

    TRY(swe_system_rate(system, t + dt, END, K3));
    TRY(COMBINE(step, K3, (1, -e32, e32, -2, 2, 1), (K3, K2, F1, K1, F0, DRIFT)));
    TRY(swe_system_solve(system, d * dt, K3, K3));
    TRY(COMBINE(step, K3, (dt / 6, -dt / 3, dt / 6), (K1, K2, K3)));
    TRY(judge(step, K3, 2, 5));

    step->first_bend = BEND;
    step->bend_count = 1;
    return COMBINE(step, BEND, (dt / (1 - 2 * d), -dt / (1 - 2 * d)), (K1, K2));
}

const swe_integrator swi_integrator_rosenbrock = {
    .size = sizeof(swe_integrator),
    .name = "rosenbrock",
    .summary =
        "Linearly implicit with error control: second order, and damps what it cannot follow",
    .traits = SWE_THREAD_SAFE | SWE_ADAPTIVE | SWE_IMPLICIT,
    .order = 2,
    .work_vectors = BEND - F0 + 1,
    .courant_limit = INFINITY,
    .attempt = attempt,
};
