/* The trapezoidal rule with error control (Shampine, Reichelt and Kierzenka 1999). It damps
 * nothing. Its local error is Δt³ y‴ / 12, with y‴ from the last four nodes. */
#include "methods/integrator/history.h"

enum { KNOWN = AFTER_HISTORY, BEND };

ATTEMPT_SLOT(attempt) {
    history past;
    TRY(swi_history_open(step, &past));
    TRY(swe_system_rate(step->system, step->time, START, KNOWN));
    TRY(COMBINE(step, KNOWN, (1, step->dt / 2), (START, KNOWN)));

    /* The first two steps know too little, and are judged as if they were of first order. */
    const int order = past.nodes > 3 ? 2 : 1;
    TRY(swi_history_predict(&past, order));
    TRY(swe_system_implicit_stage(step->system, step->time + step->dt, step->dt / 2, KNOWN, END));
    TRY(swi_history_difference(&past, order + 1, order == 2 ? 0.5 : 1, KNOWN));
    TRY(judge(step, KNOWN, order, 3));
    TRY(swi_history_bend(&past, 2, BEND));
    return swi_history_push(&past);
}

const swe_integrator swi_integrator_trapezoid = {
    .size = sizeof(swe_integrator),
    .name = "trapezoid",
    .summary = "The trapezoidal rule with error control: implicit, second order, no damping",
    .traits = SWE_THREAD_SAFE | SWE_ADAPTIVE | SWE_IMPLICIT,
    .order = 2,
    .work_vectors = BEND - FIRST_CHANGE + 1,
    .courant_limit = INFINITY,
    .attempt = attempt,
};
