/* MUSCL–Hancock (van Leer 1984): each cell is carried half a step on by its own slopes, and the
 * fluxes of those values make the whole step. */
#include "methods/integrator/slot.h"

ATTEMPT_SLOT(attempt) {
    return swe_system_predicted_step(step->system, step->time, step->dt, START, END);
}

const swe_integrator swi_integrator_hancock = {
    .size = sizeof(swe_integrator),
    .name = "hancock",
    .summary = "Hancock's predictor and corrector: second order with one flux a face",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_ONE_STEP,
    .order = 2,
    .courant_limit = 1,
    .attempt = attempt,
};
